"""WAFOM and P_α: sums over the dual, which Walsh functions turn into means over the points."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import prod
from typing import Any

import numpy as np
from flint import fmpz

from .._duality.dual import DualNet
from .._net import DigitalNet, require_net
from .._net.digits import expand
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.limits import require_affordable
from .._support.text import amount
from .depths import METHODS, DepthMeans, Table, sum_over_points
from .kernel import Weights, checked_weights
from .pairs.costs import flint_product_cost, product_cost
from .pairs.singles import balanced_product

WAFOM_METHODS = ("auto", "definition", "points")
_MOST_PATTERNS = 2**10


def _work(figure: str, method: str, net: DigitalNet) -> str:
    return f'{figure} of {amount(net.size)} points in {net.s} dimensions by the method "{method}"'


def _wafom_by_definition(net: DigitalNet, offset: int) -> Fraction:
    def weight(k: Sequence[int]) -> int:
        return sum(a + offset for k_j in k for a, digit in enumerate(expand(k_j, net.b), 1) if digit)

    return sum((Fraction(1, net.b ** weight(k)) for k in DualNet(net)._listed() if any(k)), Fraction(0))


def _wafom_by_points(net: DigitalNet, offset: int, run: int, each: int) -> Fraction:
    """A point's product depends on how many coordinates have a non-zero digit at each position. It goes by runs."""
    b, s, n = net.b, net.s, net.n

    @cache
    def of_run(first: int, pattern: int) -> Any:
        checkpoint("summing over points")
        counts = expand(pattern, s + 1, min(run, n - first))
        powers = (fmpz(b) ** (a + offset) for a in range(first + 1, n + 1))
        return prod((power + b - 1) ** (s - c) * (power - 1) ** c for c, power in zip(counts, powers, strict=False))

    def looked_up(counts: np.ndarray, first: int) -> np.ndarray:
        patterns, places = np.unique((s + 1) ** np.arange(len(counts)) @ counts, return_inverse=True)
        return np.array([of_run(first, pattern) for pattern in patterns.tolist()], dtype=object)[places]

    def products(digits: np.ndarray) -> Any:
        counts = (digits != 0).sum(axis=0, dtype=np.min_scalar_type(s))
        return balanced_product(looked_up(counts[first : first + run], first) for first in range(0, n, run)).sum()

    scale = b ** (s * sum(a + offset for a in range(1, n + 1)))
    return Fraction(int(sum_over_points(net, products, each)), net.size * scale) - 1


def wafom_with_method(net: DigitalNet, offset: int, method: str) -> tuple[Fraction, str]:
    net, offset = require_net(net), check.integer("offset", offset, 0)
    method, s, n = check.choice("method", method, WAFOM_METHODS), net.s, net.n
    bits = s * n * (n + 1 + 2 * offset) * (net.b - 1).bit_length() // 2
    run = max(1, len(expand(_MOST_PATTERNS, s + 1)) - 1)
    each = 200 + 4 * s * n + flint_product_cost(n // run + 1, bits)
    patterns = min(net.size, (s + 1) ** run)
    costs = {"points": net.size * each + patterns * (3000 * n + each)}
    if method == "definition" or (method == "auto" and s * n <= 2 * net.m):
        costs["definition"] = DualNet(net).size * (20_000 + 1000 * s * n + 3 * product_cost(bits))
    method = min(costs, key=costs.__getitem__) if method == "auto" else method
    reducing = (bits // 30) ** 2 * 2  # The result's greatest common divisor.
    require_affordable(_work("WAFOM", method, net), nanoseconds=costs[method] + reducing, memory=patterns * bits // 8)
    return _wafom_by_points(net, offset, run, each) if method == "points" else _wafom_by_definition(net, offset), method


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
