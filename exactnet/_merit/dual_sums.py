"""WAFOM and P_α: sums over the dual, which Walsh functions turn into means over the points."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import prod

from .._duality.dual import DualNet
from .._net import DigitalNet, require_net
from .._net.digits import expand
from .._support import arguments as check
from .._support.clock import deadline
from .._support.limits import require_affordable
from .._support.text import amount
from .depths import METHODS, DepthMeans, Table
from .kernel import Weights, checked_weights
from .pairs.costs import product_cost
from .wafom_sums import WafomSum

WAFOM_METHODS = ("auto", "definition", "points")


def _work(figure: str, method: str, net: DigitalNet) -> str:
    return f'{figure} of {amount(net.size)} points in {net.s} dimensions by the method "{method}"'


def _wafom_by_definition(net: DigitalNet, offset: int) -> Fraction:
    def weight(k: Sequence[int]) -> int:
        return sum(a + offset for k_j in k for a, digit in enumerate(expand(k_j, net.b), 1) if digit)

    return sum((Fraction(1, net.b ** weight(k)) for k in DualNet(net)._listed() if any(k)), Fraction(0))


def wafom_with_method(net: DigitalNet, offset: int, method: str) -> tuple[Fraction, str]:
    net, offset = require_net(net), check.integer("offset", offset, 0)
    method, s, n, points = check.choice("method", method, WAFOM_METHODS), net.s, net.n, WafomSum(net, offset)
    costs = {"points": points.cost.nanoseconds}
    if method == "definition" or (method == "auto" and s * n <= 2 * net.m):
        costs["definition"] = DualNet(net).size * (20_000 + 1000 * s * n + 3 * product_cost(points.bits))
    method = min(costs, key=costs.__getitem__) if method == "auto" else method
    reducing = (points.bits // 30) ** 2 * 2  # The result's greatest common divisor.
    require_affordable(_work("WAFOM", method, net), nanoseconds=costs[method] + reducing, memory=points.cost.memory)
    return points.value() if method == "points" else _wafom_by_definition(net, offset), method


def wafom(net: DigitalNet, offset: int = 0, method: str = "auto", *, time_limit: float | None = None) -> Fraction:
    r"""The Walsh figure of merit, exactly.

    $$\mathrm{WAFOM} = \sum_{k \in P^\perp \setminus \{0\}} b^{-\sum (a + \text{offset})},$$

    where $a$ runs over the positions of the non-zero digits of $k$, counted from 1 in each coordinate.
    It depends on the net's number of rows, n, even where those are zero.

    Args:
        net: A digital net.
        offset: 0 for Matsumoto, Saito and Matoba's figure, and 1 for Yoshiki's.
        method: "points" takes time linear in N, "definition" lists the dual, and "auto" is the cheaper.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        The dual of this net has one word but zero, with a digit at position 1 of each coordinate.

        >>> net = DigitalNet([[[1]], [[1]]], b=2)
        >>> wafom(net), wafom(net, offset=1)
        (Fraction(1, 4), Fraction(1, 16))
    """
    with deadline(time_limit):
        return wafom_with_method(net, offset, method)[0]


def _p_alpha_by_definition(net: DigitalNet, alpha: int, gammas: Sequence[Fraction]) -> Fraction:
    """P_∞^⊥ is P^⊥ with any digits beyond n, and those of each coordinate give a geometric series."""
    b, n = net.b, net.n
    beyond = Fraction(b - 1, b ** (alpha * n)) / (1 - Fraction(b, b**alpha))

    def factor(k_j: int, gamma: Fraction) -> Fraction:
        return (gamma / b ** (alpha * (len(expand(k_j, b)) - 1)) if k_j else 1) + gamma * beyond

    return sum((prod(map(factor, k, gammas), start=Fraction(1)) for k in DualNet(net)._listed()), Fraction(0)) - 1


def _walsh_series(b: int, n: int, alpha: int) -> Table:
    """Σ_{k>0} b^(-α ⌊log_b k⌋) wal_k(z) by the depth of z. The k of l + 1 digits cancel if l passes that depth."""
    ratio = Fraction(b, b**alpha)
    whole_levels = accumulate(((b - 1) * ratio**l for l in range(n)), initial=Fraction(0))
    return [
        *(total - ratio**depth for depth, total in zip(range(n), whole_levels, strict=False)),
        (b - 1) / (1 - ratio),
    ]


def p_alpha_with_method(net: DigitalNet, alpha: int, weights: Weights, method: str) -> tuple[Fraction, str]:
    alpha, gammas = check.integer("alpha", alpha, 2), checked_weights(weights, require_net(net).s)
    bits = (alpha - 1) * net.n * (net.b - 1).bit_length() + max(max(g.as_integer_ratio()) for g in gammas).bit_length()
    reducing = (net.s * bits // 30) ** 2 * 2 + len(set(gammas)) * net.n * (10_000 + (bits // 30) ** 2 * 4)
    if check.choice("method", method, METHODS) == "definition":
        require_affordable(_work("P_α", method, net), nanoseconds=DualNet(net).size * (20_000 * net.s + reducing // 20))
        return _p_alpha_by_definition(net, alpha, gammas), method
    means = DepthMeans(net, 1, bits, method)
    require_affordable(_work("P_α", means.method, net), nanoseconds=means.nanoseconds + reducing)
    series = _walsh_series(net.b, net.n, alpha)
    tables = {gamma: [1 + gamma * value for value in series] for gamma in set(gammas)}
    return means.of([[tables[gamma] for gamma in gammas]])[0] - 1, means.method


def p_alpha(
    net: DigitalNet, alpha: int, weights: Weights = None, method: str = "auto", *, time_limit: float | None = None
) -> Fraction:
    r"""The figure $P_\alpha$ of a digital net, exactly.

    $$P_\alpha = \sum_{k \in P_\infty^\perp \setminus \{0\}} \;
    \prod_{j : k_j \ne 0} \gamma_j \, b^{-\alpha \lfloor \log_b k_j \rfloor}$$

    No root is taken, so for $\alpha = 2$ this is the merit that LatNet Builder prints for P2 with the norm type 2.

    Args:
        net: A digital net.
        alpha: An integer, at least 2.
        weights: Rational product weights $\gamma_j \ge 0$; by default all are 1.
        method: "points" takes time linear in N. "ranks" takes $(n+1)^s$ steps, whatever N. "auto" is the cheaper
            of these, and "definition" lists the dual.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        For the $b^m$ points $h/b^m$, the dual holds the multiples of $b^m$, so $P_2 = b^{1-2m}$.

        >>> from exactnet import faure
        >>> p_alpha(faure(b=3, s=1, m=4), 2) == Fraction(1, 3**7)
        True
    """
    with deadline(time_limit):
        return p_alpha_with_method(net, alpha, weights, method)[0]
