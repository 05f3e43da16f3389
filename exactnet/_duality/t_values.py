"""t-values of every order (Definition 6): of a net, of its initial parts and of its projections."""

from dataclasses import dataclass
from itertools import combinations
from math import comb

from .._net import DigitalNet, require_net
from .._net.linalg import elimination_cost
from .._support import arguments as check
from .._support.clock import Proven, checkpoint, deadline, proving
from .._support.compile_cache import many_runs_ahead
from .._support.exceptions import Undecided
from .._support.limits import require_affordable
from .._support.text import amount
from .bounds import WeightBounds
from .minimum import NO_WITNESS_MEETS, reporting, tighten

_MOST_SIZES = 100  # There are 2^100 projections by then, and counting on would be long work itself.


def t_from_weight(net: DigitalNet, alpha: int, weight: int | float) -> int:
    """The order alpha t-value of a net with μ_alpha(P) = weight: max(0, αm + 1 - min(weight, n + 1)).

    Rows beyond n count as zero, so row n + 1 alone is a dependent set of weight n + 1.

    Args:
        net: It supplies n and m.
        alpha: The order.
        weight: The minimum weight. A lower bound on it gives an upper bound on t.

    Examples:
        >>> from exactnet import min_dick_weight, sobol
        >>> net = sobol(s=4, m=6)
        >>> t_from_weight(net, 1, min_dick_weight(net, 1).value) == t_value(net, method="definition")
        True
    """
    return max(0, alpha * net.m + 1 - int(min(weight, net.n + 1)))


def tighten_for_t(bounds: WeightBounds, method: str = "auto", threads: int | None = None) -> None:
    """Weights above αm or n do not affect t, so they are not searched. Definition 6 tests ranks."""
    assert bounds.alpha is not None
    up_to = min(bounds.alpha * bounds.net.m, bounds.net.n)
    tighten(bounds, "rank" if method == "definition" else method, up_to=up_to, threads=threads)


def t_bounds(net: DigitalNet, alpha: int, method: str, threads: int | None) -> WeightBounds:
    bounds = WeightBounds(require_net(net), alpha)

    def proven() -> Proven:
        return Proven(t_from_weight(net, alpha, bounds.upper), "t", t_from_weight(net, alpha, bounds.lower))

    with reporting(proven):
        tighten_for_t(bounds, method, threads)
        if proven().lower != proven().upper:
            raise Undecided(NO_WITNESS_MEETS)
    return bounds


def t_value(
    net: DigitalNet,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> int:
    r"""The least t for which the net is an order $\alpha$ digital (t, m, s)-net (Definition 6).

    That is $\max(0, \alpha m + 1 - \min(\mu_\alpha(P), n + 1))$: rows beyond n count as zero.

    Args:
        net: Any digital net.
        alpha: The order; 1 gives the classical t-value.
        method: As in `min_dick_weight`, except that "definition" means the rank tests of Definition 6.
        time_limit: Seconds after which `Undecided` is raised, with proven bounds on t.
        threads: As in `min_hamming_weight`.

    Examples:
        >>> from exactnet import faure, optimal_order_net
        >>> t_value(faure(b=5, s=5, m=4)), t_value(optimal_order_net(alpha=2, s=1, w=1), alpha=4)
        (0, 3)
    """
    alpha = check.positive("alpha", alpha)
    with deadline(time_limit):
        return t_from_weight(net, alpha, t_bounds(net, alpha, method, threads).upper)


def t_values_by_m(
    net: DigitalNet,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> dict[int, int]:
    """The t-value of the first $b^m$ points, for each m from 1 to `net.m`.

    Args:
        net: Any digital net, taken as the start of a sequence.
        alpha: The order.
        method: As in `t_value`.
        time_limit: Seconds for all of them. `Undecided` names the m that was reached, and bounds its t.
        threads: As in `min_hamming_weight`.

    Returns:
        A mapping from m to t.

    Examples:
        Sobol's first two coordinates are a (0, 2)-sequence.

        >>> from exactnet import sobol
        >>> t_values_by_m(sobol(s=2, m=4))
        {1: 0, 2: 0, 3: 0, 4: 0}
    """
    values: dict[int, int] = {}
    alpha = check.positive("alpha", alpha)

    def proven() -> Proven:
        return Proven(0, f"t at m = {len(values) + 1}", alpha * (len(values) + 1))

    with deadline(time_limit), proving(proven):
        for m in range(1, require_net(net).m + 1):
            try:
                values[m] = t_value(net.truncate(m=m), alpha, method, threads=threads)
            except Undecided as reason:
                raise Undecided(f"at m = {m}, {reason}", reason.lower, reason.upper) from None
            if m < net.m:
                with reporting(proven):
                    checkpoint("going through the sizes", m, net.m)
    return values


@dataclass(frozen=True)
class ProjectionTValues:
    """The t-values of a net's projections.

    Attributes:
        values: A mapping from tuples of coordinates, counted from 0, to t.
        worst: The first tuple with the largest t.
        t: That largest t.

    Examples:
        >>> from exactnet import sobol
        >>> net = sobol(s=5, m=6)
        >>> found = projection_t_values(net, 2)
        >>> found.t == found.values[found.worst] == t_value(net.project(found.worst))
        True
    """

    values: dict[tuple[int, ...], int]
    worst: tuple[int, ...]
    t: int


def _least_cost(net: DigitalNet) -> int:
    """Estimated nanoseconds for a t-value whose search is short."""
    return 200_000 + 60_000 * net.m + elimination_cost(net.b, net.m, net.m)


def projection_t_values(
    net: DigitalNet,
    k: int,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> ProjectionTValues:
    """The t-value of each projection on up to k coordinates.

    Args:
        net: Any digital net.
        k: The most coordinates in a projection.
        alpha: The order.
        method: As in `t_value`.
        time_limit: Seconds for all of them. `Undecided` bounds the largest t.
        threads: As in `min_hamming_weight`.

    Examples:
        The first and the third matrix share their first row.

        >>> found = projection_t_values(DigitalNet([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 0], [1, 1]]], b=2), 2)
        >>> found.worst, found.t
        ((0, 2), 1)
    """
    sizes = range(1, min(check.positive("k", k), require_net(net).s) + 1)
    alpha = check.positive("alpha", alpha)
    total = sum(comb(net.s, size) for size in sizes[:_MOST_SIZES])
    work = f"the t-values of {'over ' * (len(sizes) > _MOST_SIZES)}{amount(total)} projections"
    require_affordable(work, nanoseconds=total * _least_cost(net))
    values: dict[tuple[int, ...], int] = {}
    largest = 0
    with (
        reporting(lambda: Proven(largest, "the largest t", alpha * net.m), "the time limit was reached"),
        deadline(time_limit),
        many_runs_ahead(total // 20),  # Most searches end well before their estimate.
    ):
        for size in sizes:
            for coordinates in combinations(range(net.s), size):
                checkpoint("going through the projections", len(values), total)
                values[coordinates] = t_value(net.project(coordinates), alpha, method, threads=threads)
                largest = max(largest, values[coordinates])
    return ProjectionTValues(values, max(values, key=values.__getitem__), largest)
