"""Minimum weights ϰ(P) and μ_α(P) of a net, each with a dual word that attains it."""

import math
from dataclasses import dataclass

from .._net import DigitalNet, require_net
from .._net.digits import weight_name
from .._support import arguments as check
from .._support.clock import deadline
from .._support.exceptions import Interrupted, Undecided
from .._support.limits import SECOND, limit, positive_number
from .._support.threads import thread_count
from .bounds import WeightBounds
from .certificates.method import by_certificate
from .dual import DualNet, Word
from .enumeration import by_enumeration, enumeration_cost
from .enumerators import enumerator_by_points, macwilliams_cost
from .literal import by_definition, by_rank
from .search import by_search, search_cost, search_pass

METHODS = ("auto", "search", "enumeration", "macwilliams", "rank", "definition", "certificate")
NO_WITNESS_MEETS = 'no witness meets the certificate\'s bound (the method "auto" searches on)'
_NEGLIGIBLE_NANOSECONDS = 2_000_000


@dataclass(frozen=True)
class MinimumWeight:
    """A minimum over the non-zero words of P^⊥: `math.inf` and no witness if there are none."""

    value: int | float
    witness: Word | None
    method: str


def tighten(
    bounds: WeightBounds,
    method: str = "auto",
    *,
    up_to: int | float = math.inf,
    threads: int | None = None,
    effort: int | float = math.inf,
) -> None:
    """Make the bounds meet, or prove that the minimum exceeds `up_to`.

    Under "auto" and "search", steps estimated at over `effort` nanoseconds are left out.
    """
    workers = thread_count(threads)
    if check.choice("method", method, METHODS) not in ("auto", "certificate"):
        bounds.method = method
    if method == "definition":
        by_definition(bounds)
    elif method == "rank":
        by_rank(bounds, up_to)
    elif method == "enumeration":
        by_enumeration(bounds)
    else:
        bounds.offer_obvious_words()
        if method == "macwilliams":
            _by_macwilliams(bounds, up_to, workers)
        elif method == "search":
            by_search(bounds, up_to, workers, effort)
        elif method == "auto" or not by_certificate(bounds):
            _by_cheapest_method(bounds, up_to, workers, effort)


def tighten_bounds(
    bounds: WeightBounds,
    method: str = "auto",
    *,
    up_to: int | float = math.inf,
    effort: float = math.inf,
    threads: int | None = None,
) -> None:
    """Improve what is known of a minimum weight, in place. To decide a bound costs less than the minimum.

    Args:
        bounds: What is known so far. It stays valid if `Undecided` or Ctrl-C ends the work.
        method: As in `min_hamming_weight`.
        up_to: Stop once the minimum is known, or is proven to exceed this.
        effort: Under "auto" and "search", leave out steps estimated at more seconds than this.
        threads: As in `min_hamming_weight`.

    Example:
        >>> from exactnet import WeightBounds, sobol
        >>> bounds = WeightBounds(sobol(s=2, m=10), alpha=1)  # A (0, 10, 2)-net.
        >>> tighten_bounds(bounds, up_to=4)
        >>> 4 < bounds.lower <= 11 == bounds.upper
        True
    """
    tighten(
        bounds, method, up_to=up_to, threads=threads, effort=positive_number("effort", effort, or_zero=True) * SECOND
    )


def _by_macwilliams(bounds: WeightBounds, up_to: int | float, threads: int) -> None:
    """The enumerator gives the value. It names no word, so the search then fetches one of that weight."""
    up_to = min(up_to, bounds.upper)
    value = min(enumerator_by_points(bounds.net, bounds.alpha, up_to).keys() - {0}, default=up_to + 1)
    bounds.lower = value
    if value <= up_to and value < bounds.upper:
        search_pass(bounds, int(value), threads)
    if bounds.lower != value or bounds.upper < value:
        raise AssertionError(f"the enumerator gives the minimum {value}, but the search disagrees")


def _by_cheapest_method(bounds: WeightBounds, up_to: int | float, threads: int, effort: int | float) -> None:
    """The search may end long before its estimate, so it goes first while its passes are the cheaper."""
    net, alpha = bounds.net, bounds.alpha
    if bounds.exact or bounds.lower > up_to:
        return
    up_to = min(up_to, bounds.upper - 1)
    costs = {}
    if (searching := search_cost(net, alpha, int(up_to))) > _NEGLIGIBLE_NANOSECONDS:
        if by_certificate(bounds, min(max(searching, SECOND), limit("max_seconds") * SECOND)):
            if bounds.exact or bounds.lower > up_to:
                return
            up_to = min(up_to, bounds.upper - 1)
        costs["macwilliams"] = macwilliams_cost(net, alpha, up_to)
        if net.s * net.n - net.m < 64:
            costs["enumeration"] = enumeration_cost(DualNet(net))
    affordable = min(effort, limit("max_seconds") * SECOND)
    rival = min((method for method in costs if costs[method] <= affordable), key=costs.__getitem__, default=None)
    before = bounds.lower, bounds.upper
    by_search(bounds, up_to, threads, effort if rival is None else costs[rival])
    if (bounds.lower, bounds.upper) != before:
        bounds.method = "search"
    if rival is not None and not bounds.exact and bounds.lower <= up_to:
        tighten(bounds, rival, up_to=up_to, threads=threads)


def stopped(reason: BaseException, quantity: str, lower: int | float, upper: int | float) -> BaseException:
    """The exception that hands the proven bounds to the caller."""
    kind, cause = (Undecided, str(reason)) if isinstance(reason, Undecided) else (Interrupted, "interrupted")
    return kind(f"{cause}; proven so far: {lower} <= {quantity} <= {upper}", lower, upper)


def _minimum(
    net: DigitalNet, alpha: int | None, method: str, time_limit: float | None, threads: int | None
) -> MinimumWeight:
    bounds = WeightBounds(require_net(net), alpha)
    try:
        with deadline(time_limit):
            tighten(bounds, method, threads=threads)
            if not bounds.exact:
                raise Undecided(NO_WITNESS_MEETS)
    except (Undecided, KeyboardInterrupt) as reason:
        bounds.offer_obvious_words()
        raise stopped(reason, weight_name(alpha), bounds.lower, bounds.upper) from None
    return MinimumWeight(bounds.upper, bounds.witness, bounds.method)


def min_hamming_weight(
    net: DigitalNet, method: str = "auto", time_limit: float | None = None, *, threads: int | None = None
) -> MinimumWeight:
    """ϰ(P): the least number of non-zero digits in a non-zero word of P^⊥.

    `method` is "search", "enumeration", "macwilliams", "rank", "definition", "certificate" or "auto". After
    `time_limit` seconds it raises `Undecided`, with proven bounds.

    >>> min_hamming_weight(DigitalNet([[[1, 1]], [[1, 2]], [[1, 3]], [[1, 4]]], b=5))
    MinimumWeight(value=3, witness=(1, 3, 1, 0), method='search')
    """
    return _minimum(net, None, method, time_limit, threads)


def min_dick_weight(
    net: DigitalNet,
    alpha: int,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> MinimumWeight:
    """μ_alpha(P); alpha = 1 is the NRT weight. The options are those of `min_hamming_weight`.

    >>> from exactnet import dick_weight, optimal_order_net
    >>> least = min_dick_weight(optimal_order_net(alpha=2, s=1, w=1), 4)
    >>> least.value, dick_weight(least.witness, 4, b=17)
    (14, 14)
    """
    return _minimum(net, check.positive("alpha", alpha), method, time_limit, threads)
