"""The sum over pairs in about N log^(s-1) N products, for any rational points.

K_α(x, y) = Σ_i x^i v_i(y) + [x > y] Σ_i x^i u_i(y), so each term separates once the order of x and y
is known. In the last coordinate, running sums give that order. In the others, a pair with x > y is
counted at the highest bit in which the ranks of x and y differ.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import comb, lcm, prod
from typing import NamedTuple

import numpy as np
from flint import fmpq_poly

from .._support.balls import to_fraction
from .._support.clock import checkpoint
from .._walsh.integrands import Polynomial, of_difference, sobolev_kernel
from .pairs import Coordinate, integer_cost


def sorting_cost(size: int, s: int, alpha: int, bits: int) -> int:
    levels, terms = size.bit_length(), 2 * alpha + 1
    passes = comb(levels + s - 1, s - 1)
    each = size * terms ** (s - 1) * integer_cost(alpha * s * bits)
    return (passes * each * 5 + (levels + 1) ** (s - 1) * 15_000) * terms


def sorting_memory(size: int, s: int, alpha: int, bits: int) -> int:
    terms = 2 * alpha + 1
    return size * (6 * terms ** (s - 1) + 3 * s * terms) * (40 + alpha * s * bits // 6)


class _Side(NamedTuple):
    """Points on one side of the pairs. Only equal groups pair up; row r of the factors meets row r."""

    points: np.ndarray
    groups: np.ndarray
    factors: np.ndarray

    def where(self, keep: np.ndarray) -> "_Side":
        return _Side(self.points[keep], self.groups[keep], self.factors[:, keep])

    def times(self, values: np.ndarray) -> "_Side":
        products = self.factors[:, None, :] * values[None, :, self.points]
        return self._replace(factors=products.reshape(-1, len(self.points)))


class _Separated:
    """`scale` times the kernel of one coordinate, as the arrays x^i, v_i(y) and u_i(y)."""

    def __init__(self, coordinate: Coordinate, alpha: int) -> None:
        form, x = sobolev_kernel(alpha), coordinate.numerators

        def weighted(polynomial: Polynomial) -> dict[tuple[int, int], Fraction]:
            terms = polynomial.items()
            return {e: coordinate.gamma * to_fraction(c) / coordinate.denominator ** sum(e) for e, c in terms}

        everywhere = weighted(form.polynomial)
        everywhere[0, 0] += 1 - coordinate.gamma
        above = weighted(of_difference(fmpq_poly([form.jump]).left_shift(form.power)))
        self.scale = lcm(*(c.denominator for c in (*everywhere.values(), *above.values())))
        self.powers = np.array([x**i for i in range(2 * alpha + 1)], dtype=object)
        self.v, self.u = np.zeros_like(self.powers), np.zeros_like(self.powers[:-1])
        for target, terms in ((self.v, everywhere), (self.u, above)):
            for (i, j), c in terms.items():
                target[i] += int(c * self.scale) * self.powers[j]
        self.rank = np.argsort(np.argsort(x, kind="stable"))  # Ties may go either way: the jump is 0 there.


def _sum_in_last(kernel: _Separated, xs: _Side, ys: _Side) -> int:
    size = len(kernel.rank)
    keys = ys.groups * size + kernel.rank[ys.points]
    order = np.argsort(keys)
    ys, keys, start = ys.where(order), keys[order], xs.groups * size
    first, below, end = (np.searchsorted(keys, start + offset) for offset in (0, kernel.rank[xs.points], size))
    total = 0
    running = np.zeros((len(ys.factors), len(keys) + 1), dtype=object)
    for of_y, stop in ((kernel.v, end), (kernel.u, below)):
        for power, values in zip(kernel.powers, of_y, strict=False):
            checkpoint("summing over sorted points")
            np.cumsum(ys.factors * values[ys.points], axis=1, out=running[:, 1:])
            total += ((running[:, stop] - running[:, first]) * xs.factors).sum(axis=0) @ power[xs.points]
    return total


def _sum(kernels: Sequence[_Separated], xs: _Side, ys: _Side) -> int:
    kernel, others = kernels[0], kernels[1:]
    if not others:
        return _sum_in_last(kernel, xs, ys)
    total = _sum(others, xs.times(kernel.powers), ys.times(kernel.v))
    xs, ys, size = xs.times(kernel.powers[:-1]), ys.times(kernel.u), len(kernel.rank)
    for bit in range((size - 1).bit_length()):
        x_high, y_high = kernel.rank[xs.points] >> bit, kernel.rank[ys.points] >> bit
        x_keys, y_keys = xs.groups * size + x_high // 2, ys.groups * size + y_high // 2
        x_keep, y_keep = x_high % 2 == 1, y_high % 2 == 0
        shared = np.intersect1d(x_keys[x_keep], y_keys[y_keep])
        if len(shared):
            upper, lower = (
                side._replace(groups=np.searchsorted(shared, keys)).where(keep & np.isin(keys, shared))
                for side, keys, keep in ((xs, x_keys, x_keep), (ys, y_keys, y_keep))
            )
            total += _sum(others, upper, lower)
    return total


def by_sorting(coordinates: Sequence[Coordinate], alpha: int) -> Fraction:
    kernels, size = [_Separated(c, alpha) for c in coordinates], len(coordinates[0].numerators)
    if size >= 2**31:  # Keys are below size².
        raise OverflowError("sorting takes fewer than 2^31 points")
    everyone = _Side(np.arange(size), np.zeros(size, dtype=np.int64), np.ones((1, size), dtype=object))
    return Fraction(_sum(kernels, everyone, everyone), size**2 * prod(k.scale for k in kernels)) - 1
