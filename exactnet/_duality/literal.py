"""Minimum weights straight from the paper: over the whole dual, or by the rank tests of Definition 6."""

from collections.abc import Iterator
from itertools import combinations, count

import numpy as np

from .._net.galois_classes import uncompiled_field
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from .bounds import WeightBounds
from .definition import galois_cost
from .dual import DualNet, first_relation, literal_dual
from .tree import SupportTree

SEARCH_HINT = 'use the method "search"'


def by_definition(bounds: WeightBounds) -> None:
    """φ(P) is the least φ(k) over the non-zero k in P^⊥."""
    for k in literal_dual(bounds.net)._listed(SEARCH_HINT):
        if any(k):
            bounds.offer(k)
    bounds.lower = bounds.upper


def by_rank(bounds: WeightBounds, up_to: int | float) -> None:
    """φ(P) is the least weight of a set of rows that are linearly dependent."""
    net = bounds.net
    if DualNet(net).dimension == 0:
        bounds.lower = bounds.upper
        return
    tree = SupportTree(net.s, net.n, bounds.alpha)
    for weight in count(int(bounds.lower)):
        if weight > up_to:
            return
        tests = tree.count(weight)
        each = 200_000 * (1 + net.m) + min(weight, net.m) ** 2 * net.m * galois_cost(net._field)
        require_affordable(f"{amount(tests)} rank tests", nanoseconds=tests * each, hint=SEARCH_HINT)
        for chosen in row_sets(net.s, net.n, bounds.alpha, weight):
            checkpoint(f"testing sets of rows of weight {weight}")
            with uncompiled_field(net._field) as gf:
                dependent = np.linalg.matrix_rank(gf(net._rows[chosen])) < len(chosen)
            if dependent:
                bounds.offer(first_relation(net, chosen))
                return
        bounds.lower = weight + 1


def row_sets(s: int, n: int, alpha: int | None, weight: int, first: int = 0) -> Iterator[list[int]]:
    """The maximal sets of rows of exactly this weight, from the coordinates `first` and later."""
    if alpha is None:
        yield from map(list, combinations(range(s * n), weight))
    elif weight == 0:
        yield []
    else:
        for j in range(first, s):
            for top in _top_positions(alpha, n, weight):
                # Rows below the alpha highest weigh nothing, so they are all taken.
                below = range(1, top[-1]) if len(top) == alpha else ()
                own = [j * n + a - 1 for a in (*top, *below)]
                for rest in row_sets(s, n, alpha, weight - sum(top), j + 1):
                    yield own + rest


def _top_positions(most: int, highest: int, budget: int) -> Iterator[tuple[int, ...]]:
    """All i_1 > ... > i_v with 1 <= v <= most, i_1 <= highest and a sum within the budget."""
    for a in range(1, min(highest, budget) + 1):
        yield (a,)
        if most > 1:
            yield from ((a, *lower) for lower in _top_positions(most - 1, a - 1, budget - a))
