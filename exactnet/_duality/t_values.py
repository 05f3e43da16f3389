"""t-values of every order (Definition 6): of a net, of its initial parts and of its projections."""

from dataclasses import dataclass
from itertools import combinations
from math import comb

from .._net import DigitalNet, require_net
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.exceptions import Undecided
from .._support.limits import require_affordable
from .._support.text import amount
from .bounds import WeightBounds
from .minimum import NO_WITNESS_MEETS, stopped, tighten


def t_from_weight(net: DigitalNet, alpha: int, weight: int | float) -> int:
    """The order alpha t-value of a net with μ_alpha(P) = weight: max(0, αm + 1 - min(weight, n + 1)).

    Rows beyond n count as zero, so row n + 1 alone is a dependent set of weight n + 1.

    Args:
        net: It supplies n and m.
        alpha: The order.
        weight: The minimum weight. A lower bound on it gives an upper bound on t.

    Example:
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
    try:
        tighten_for_t(bounds, method, threads)
        if t_from_weight(net, alpha, bounds.lower) != t_from_weight(net, alpha, bounds.upper):
            raise Undecided(NO_WITNESS_MEETS)
    except (Undecided, KeyboardInterrupt) as reason:
        lower, upper = (t_from_weight(net, alpha, value) for value in (bounds.upper, bounds.lower))
        raise stopped(reason, "t", lower, upper) from None
    return bounds


def t_value(
    net: DigitalNet,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> int:
    """The least t for which the net is an order alpha digital (t, m, s)-net.

    That is max(0, αm + 1 - min(μ_α(P), n + 1)). The options are those of `min_hamming_weight`,
    except that "definition" means the rank tests of Definition 6.

    >>> from exactnet import optimal_order_net
    >>> t_value(optimal_order_net(alpha=2, s=1, w=1), alpha=4)
    3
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
    """{m: the t-value of the first b^m points}, for m from 1 to `net.m`.

    On `Undecided` the message names the m that was reached, and the bounds are for that m.
    """
    values = {}
    with deadline(time_limit):
        for m in range(1, require_net(net).m + 1):
            try:
                values[m] = t_value(net.truncate(m=m), alpha, method, threads=threads)
            except Undecided as reason:
                raise Undecided(f"at m = {m}, {reason}", reason.lower, reason.upper) from None
    return values


@dataclass(frozen=True)
class ProjectionTValues:
    """`values` maps coordinates, counted from 0, to t. `worst` is the first with the largest, `t`."""

    values: dict[tuple[int, ...], int]
    worst: tuple[int, ...]
    t: int


def projection_t_values(
    net: DigitalNet,
    k: int,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> ProjectionTValues:
    """The t-value of each projection on up to k coordinates. `Undecided` bounds the largest of them.

    >>> found = projection_t_values(DigitalNet([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 0], [1, 1]]], b=2), 2)
    >>> found.worst, found.t
    ((0, 2), 1)
    """
    sizes = range(1, min(check.positive("k", k), require_net(net).s) + 1)
    alpha = check.positive("alpha", alpha)
    total = sum(comb(net.s, size) for size in sizes)
    require_affordable(f"the t-values of {amount(total)} projections", nanoseconds=total * 30_000 * net.m)
    values: dict[tuple[int, ...], int] = {}
    try:
        with deadline(time_limit):
            for size in sizes:
                for coordinates in combinations(range(net.s), size):
                    checkpoint("going through the projections", len(values), total)
                    values[coordinates] = t_value(net.project(coordinates), alpha, method, threads=threads)
    except (Undecided, KeyboardInterrupt) as reason:
        cause = Undecided("the time limit was reached") if isinstance(reason, Undecided) else reason
        raise stopped(cause, "the largest t", max(values.values(), default=0), alpha * net.m) from None
    worst = max(values, key=values.__getitem__)
    return ProjectionTValues(values, worst, values[worst])
