"""The method "auto": which method takes the next step, by estimates that depend on the net alone.

They ignore what is loaded and how many threads there are, so that the witness does not depend on those either.
"""

import math

from .._support.exceptions import LimitExceeded
from .._support.limits import SECOND, limit
from .bounds import WeightBounds
from .certificates.method import by_certificate
from .dual import DualNet
from .enumeration import enumeration_cost
from .information_sets.method import InformationSetSearch, is_hamming
from .macwilliams_cost import macwilliams_cost
from .search import by_search, python_cost, search_cost
from .tree import SupportTree

_NEGLIGIBLE_NANOSECONDS = 2_000_000
_MOST_SETS_A_NANOSECOND = 2
# Until its compiled code is loaded, a short pass of the search runs in Python. It is charged up to so many
# nanoseconds for that: few where the search will be needed anyway, and more where the loading can be spared.
_LOADING_IF_NEEDED, _LOADING_IF_SPARED = 5_000_000, 50_000_000


def tighten_while_cheapest(bounds: WeightBounds, up_to: int | float, threads: int, effort: int | float) -> str | None:
    """Use the methods that may end long before their estimate. Returns the other method, if any, that should finish."""
    net, alpha = bounds.net, bounds.alpha
    if not bounds.open_up_to(up_to):
        return None
    searching = search_cost(net, alpha, int(min(up_to, bounds.upper - 1)))
    if searching <= _NEGLIGIBLE_NANOSECONDS:
        _search(bounds, up_to, threads, effort)
        return None
    by_certificate(bounds, min(max(searching, SECOND), limit("max_seconds") * SECOND))
    if not bounds.open_up_to(up_to):
        return None
    rival, cost = _cheapest_rival(bounds, min(up_to, bounds.upper - 1), effort)
    if is_hamming(bounds):
        _search_or_use_sets(bounds, up_to, threads, cost, effort)
    else:
        _search(bounds, up_to, threads, min(cost, effort))
    return rival if bounds.open_up_to(up_to) else None


def _cheapest_rival(bounds: WeightBounds, up_to: int | float, effort: int | float) -> tuple[str | None, int | float]:
    """The cheapest affordable method that always takes its whole time, and that time."""
    net, affordable = bounds.net, min(effort, limit("max_seconds") * SECOND)
    costs = {"macwilliams": macwilliams_cost(net, bounds.alpha, up_to)}
    least_dimension = max(0, net.s * net.n - net.m)  # The true one takes an elimination.
    if least_dimension < 64 and enumeration_cost(net, least_dimension) <= affordable:
        costs["enumeration"] = enumeration_cost(net, DualNet(net).dimension)
    rival = min(costs, key=costs.__getitem__)
    return (rival, costs[rival]) if costs[rival] <= affordable else (None, math.inf)


def _search(bounds: WeightBounds, up_to: int | float, threads: int, effort: int | float) -> None:
    before = bounds.lower, bounds.upper
    by_search(bounds, up_to, threads, effort)
    if (bounds.lower, bounds.upper) != before:
        bounds.method = "search"


def _search_or_use_sets(
    bounds: WeightBounds, up_to: int | float, threads: int, rival_cost: int | float, effort: int | float
) -> None:
    """Each step goes to the one that raises the lower bound sooner, until the rival would have finished."""
    net, sets, searched = bounds.net, InformationSetSearch(bounds), 0
    tree = SupportTree(net.s, net.n, bounds.alpha)
    while bounds.open_up_to(up_to):
        lower, allowed = int(bounds.lower), min(effort, rival_cost - sets.spent - searched)
        schedule = sets.schedule(up_to, allowed)
        searching = charged = tree.count(lower - 1) // _MOST_SETS_A_NANOSECOND
        if schedule.nanoseconds > min(charged, allowed):  # Only then does it take a true estimate, which is slow.
            searching, ahead = search_cost(net, bounds.alpha, lower), int(min(lower + 3, up_to, bounds.upper - 1))
            needed = search_cost(net, bounds.alpha, ahead) < sets.excluding(ahead).nanoseconds
            loading = min(python_cost(net, tree, lower), _LOADING_IF_NEEDED if needed else _LOADING_IF_SPARED)
            charged = max(searching, loading)
        if schedule.nanoseconds <= min(charged, allowed):
            try:
                sets.advance(schedule, threads)
            except LimitExceeded:  # The search needs far less memory.
                return _search(bounds, up_to, threads, allowed)
        elif searching <= allowed:
            _search(bounds, lower, threads, allowed)
            searched += charged
        else:
            return
