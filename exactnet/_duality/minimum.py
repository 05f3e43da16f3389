"""Minimum weights ϰ(P) and μ_α(P) of a net, each with a dual word that attains it."""

import html
import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from .._net import DigitalNet, require_net
from .._net.digits import weight_name
from .._support import arguments as check
from .._support.clock import Proven, deadline, reporting
from .._support.exceptions import LimitExceeded, Undecided
from .._support.limits import SECOND, positive_number
from .._support.threads import thread_count
from .bounds import WeightBounds, shown
from .certificates.method import by_certificate
from .choice import tighten_while_cheapest
from .dual import Word
from .enumeration import by_enumeration
from .information_sets.method import by_information_sets, is_hamming
from .literal import by_definition, by_rank
from .macwilliams import enumerator_by_points
from .search import by_search, search_pass
from .tiny import is_tiny, tiny_minimum

WEIGHT_METHODS = (
    "auto", "search", "enumeration", "macwilliams", "rank", "definition", "certificate", "information-sets",
)
NO_WITNESS_MEETS = 'no witness meets the certificate\'s bound (the method "auto" searches on)'


@dataclass(frozen=True)
class MinimumWeight:
    r"""A minimum weight over the non-zero words of $P^\perp$, with its evidence.

    Attributes:
        value: The minimum, or `math.inf` if the dual is {0}.
        witness: A dual word of that weight, or None if the dual is {0}.
        method: The method that proved that no word is lighter.

    Examples:
        >>> from exactnet import DualNet, hamming_weight, sobol
        >>> net = sobol(s=3, m=5)
        >>> least = min_hamming_weight(net)
        >>> least.witness in DualNet(net), hamming_weight(least.witness, b=2) == least.value
        (True, True)
    """

    value: int | float
    witness: Word | None
    method: str

    def __repr__(self) -> str:
        return f"MinimumWeight(value={self.value}, witness={shown(self.witness)}, method={self.method!r})"

    def _repr_html_(self) -> str:
        if self.witness is None:
            return "<p>The minimum weight is <b>∞</b>, since the dual is {0}.</p>"
        word, method = shown(self.witness).replace(",)", ")"), html.escape(self.method)
        return f"<p>The minimum weight is <b>{self.value}</b>, at <i>k</i> = {word}, by the method “{method}”.</p>"

    def __getstate__(self) -> dict[str, Any]:
        return {"value": self.value, "witness": self.witness, "method": self.method}

    def __getattr__(self, name: str) -> Any:
        """The value of a tiny net takes far less time than its evidence, so that waits until it is read."""
        if name not in ("witness", "method") or "_asked" not in vars(self):
            raise AttributeError(f"'MinimumWeight' object has no attribute {name!r}", name=name, obj=self)
        found = _with_evidence(*self._asked)
        if found.value != self.value:
            raise AssertionError(f"counting gives the minimum {self.value}, but the search gives {found.value}")
        vars(self).update(vars(found))
        return vars(self)[name]


def tighten(
    bounds: WeightBounds,
    method: str = "auto",
    *,
    up_to: int | float = math.inf,
    threads: int | None = None,
    effort: int | float = math.inf,
) -> None:
    """Make the bounds meet, or prove that the minimum exceeds `up_to`.

    Under "auto", "search" and "information-sets", steps estimated at over `effort` nanoseconds are left out.
    """
    workers = thread_count(threads)
    if check.choice("method", method, WEIGHT_METHODS) not in ("auto", "certificate"):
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
        elif method == "information-sets" and is_hamming(bounds):
            by_information_sets(bounds, up_to, workers, effort)
        elif method in ("search", "information-sets"):
            bounds.method = "search"
            by_search(bounds, up_to, workers, effort)
        elif method == "certificate" and by_certificate(bounds):
            return
        elif rival := tighten_while_cheapest(bounds, up_to, workers, effort):
            tighten(bounds, rival, up_to=min(up_to, bounds.upper - 1), threads=workers)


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
        effort: Under "auto", "search" and "information-sets", leave out steps estimated at more seconds than this.
        threads: As in `min_hamming_weight`.

    Examples:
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


def _minimum(
    net: DigitalNet, alpha: int | None, method: str, time_limit: float | None, threads: int | None
) -> MinimumWeight:
    heaviest = (require_net(net).m + 1) * min(alpha or 1, net.n)  # Any m + 1 rows are dependent.
    by_default = (method, time_limit, threads) == ("auto", None, None)
    if not (by_default and is_tiny(net.b, net.s, net.n, net.m, alpha, heaviest + 1)):
        return _with_evidence(net, alpha, method, time_limit, threads)
    value, found = tiny_minimum(net, alpha, heaviest + 1), object.__new__(MinimumWeight)
    vars(found).update(value=value if value <= heaviest else math.inf, _asked=(net, alpha, "auto", None, 1))
    return found


def _with_evidence(
    net: DigitalNet, alpha: int | None, method: str, time_limit: float | None, threads: int | None
) -> MinimumWeight:
    bounds = WeightBounds(net, alpha)
    with reporting(lambda: Proven(bounds.lower, weight_name(alpha), bounds.upper)):
        try:
            with deadline(time_limit):
                tighten(bounds, method, threads=threads)
        except (Undecided, KeyboardInterrupt):
            if method in ("definition", "rank", "enumeration"):  # The others begin with these words.
                with deadline(0), suppress(Undecided, LimitExceeded):  # Only if it takes no time.
                    bounds.offer_obvious_words()
            raise
        if not bounds.exact:
            raise Undecided(NO_WITNESS_MEETS)
    return MinimumWeight(bounds.upper, bounds.witness, bounds.method)


def min_hamming_weight(
    net: DigitalNet, method: str = "auto", time_limit: float | None = None, *, threads: int | None = None
) -> MinimumWeight:
    r"""The minimum Hamming weight $\varkappa(P)$: the fewest non-zero digits in a non-zero word of $P^\perp$.

    Args:
        net: Any digital net. The check matrix of a linear code is a net with one row to a coordinate.
        method: One of `WEIGHT_METHODS`. All give the same value; "auto" chooses by estimated time.
        time_limit: Seconds after which to give up.
        threads: How many to use; by default `EXACTNET_THREADS`, or all cores. The result does not depend on it.

    Returns:
        The minimum, a dual word that attains it, and the method that proved it.

    Raises:
        Undecided: The time limit was reached, or no witness meets the bound of the method "certificate".
            Its `lower` and `upper` are proven bounds. Ctrl-C raises `Interrupted`, with the same.
        LimitExceeded: The method asked for would pass the limit on time or memory.

    Examples:
        A Reed–Solomon code meets the Singleton bound, m + 1.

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
    r"""The minimum Dick weight $\mu_\alpha(P)$: the least $\mu_\alpha(k)$ over the non-zero $k \in P^\perp$.

    Args:
        net: Any digital net.
        alpha: How many of the highest non-zero positions count in each coordinate; 1 gives the NRT weight.
        method: As in `min_hamming_weight`, except that "information-sets" means "search" unless n = 1.
        time_limit: As in `min_hamming_weight`, with the same exceptions.
        threads: As in `min_hamming_weight`.

    Returns:
        The minimum, a dual word that attains it, and the method that proved it.

    Examples:
        >>> from exactnet import dick_weight, optimal_order_net
        >>> least = min_dick_weight(optimal_order_net(alpha=2, s=1, w=1), 4)
        >>> least.value, dick_weight(least.witness, 4, b=17)
        (14, 14)
    """
    return _minimum(net, check.positive("alpha", alpha), method, time_limit, threads)
