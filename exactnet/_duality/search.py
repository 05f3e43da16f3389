"""The search for the lightest dependent set of rows, in passes of growing budget.

A finished pass proves a lower bound. Within a pass each find lowers the budget, so a budget that
is too generous costs little, and the passes can grow geometrically.
"""

import math
from bisect import bisect_right

from .._net import DigitalNet
from .._support.clock import checkpoint
from .._support.compile_cache import is_worth_loading
from .bounds import WeightBounds
from .compiled.representations import representation
from .compiled.search import compiled_cost, is_loaded, search_compiled
from .dual import first_relation
from .python_search import search_in_python
from .tree import SupportTree

_HOPELESS_SETS, _SETS_AT_A_GLANCE, _UNLIKELY = 10**20, 150, 10
_MOST_GROWTH = 64  # Of the budget from pass to pass, so that choosing it counts no huge tree.


def python_cost(net: DigitalNet, tree: SupportTree, budget: int) -> int:
    """Under μ_1 a set has few children, but all the rows that still fit are reduced for it."""
    rows_each = 1 + min(budget, tree.n) // (2 * tree.s + 2) if tree.alpha == 1 else 1
    in_the_field = min(net._field.e, 2) if net.b <= 256 else net._field.e**2  # Small fields have tables.
    return tree.count(budget) * rows_each * (4000 + 400 * net.m) * in_the_field


def search_cost(net: DigitalNet, alpha: int | None, budget: int) -> int:
    """Estimated nanoseconds for a pass that finds nothing. Hopeless passes are not told apart."""
    tree, smaller = SupportTree(net.s, net.n, alpha), 63
    while smaller < budget and tree.count(smaller) < _HOPELESS_SETS:  # Counting a huge tree is long work itself.
        smaller = 2 * smaller + 1
    budget = min(budget, smaller)
    return (python_cost if representation(net) is None else compiled_cost)(net, tree, budget)


def _sets_allowed(done: int) -> int:
    """The size of the next pass. Short passes are mostly overhead, so they grow faster than long ones."""
    return 4000 if done == 1 else max(500_000, min(30 * done, 10**8), 6 * done)


def by_search(bounds: WeightBounds, up_to: int | float, threads: int, effort: int | float = math.inf) -> None:
    """Settle the minimum if it is at most `up_to`, skipping passes estimated at over `effort` nanoseconds."""
    net = bounds.net
    tree = SupportTree(net.s, net.n, bounds.alpha)
    while bounds.open_up_to(up_to):
        checkpoint("searching for dependent rows")
        floor = int(bounds.lower)
        budgets = range(floor, int(min(up_to, bounds.upper - 1, _MOST_GROWTH * (floor + 8))) + 1)
        allowed = _sets_allowed(tree.count(floor - 1))
        budgets = budgets[: max(1, bisect_right(budgets, allowed, key=tree.count))]
        if floor == 1 and tree.count(budgets[-1]) * net.b ** budgets[-1] * _UNLIKELY < net.size:
            # By chance alone no word is this light, so a longer pass in Python would only delay the compiled ones.
            budgets = budgets[: max(1, bisect_right(budgets, _SETS_AT_A_GLANCE, key=tree.count))]
        while budgets and search_cost(net, bounds.alpha, budgets[-1]) > effort:
            budgets = budgets[:-1]
        if not budgets:
            return
        search_pass(bounds, budgets[-1], threads)


def search_pass(bounds: WeightBounds, budget: int, threads: int) -> None:
    """Find the lightest word within the budget. It needs budget < bounds.upper, after the obvious words."""
    net, floor = bounds.net, int(bounds.lower)
    tree = SupportTree(net.s, net.n, bounds.alpha)
    # Passes this small never run in batches, whose order breaks ties differently from Python's.
    small = not is_worth_loading(python_cost(net, tree, budget))
    finds: list[list[int]] = []
    try:
        if representation(net) is None or (small and not is_loaded(net)):
            search_in_python(net, tree, budget, floor, finds.append)
        else:
            search_compiled(net, tree, budget, floor, finds.append, threads)
    finally:
        # Only the last find counts, also when stopped: an earlier one may hold a word that ties with it,
        # and the witness would then depend on which search ran.
        if finds:
            word = first_relation(net, finds[-1])
            if word is None:
                raise AssertionError(f"the search took the independent rows {finds[-1]} for dependent")
            bounds.offer(word)
    bounds.exclude_below(budget + 1)
