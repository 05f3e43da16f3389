"""e² = N^-2 Σ_{x,y} K(x, y) - 1 by the literal sum over pairs, for any rational points.

∫ K(x, y) dy = 1 for every x, which is why the other terms of the error reduce to -1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from typing import Any

import numpy as np

from .._support.balls import to_fraction
from .._support.clock import checkpoint
from .._walsh.integrands import scaled_bernoulli


@dataclass(frozen=True)
class Coordinate:
    """One coordinate of N points, as Python integers over one denominator, and its weight."""

    numerators: np.ndarray
    denominator: int
    gamma: Fraction


def integer_cost(bits: int) -> int:
    """Estimated nanoseconds for one product of Python integers of this size in a NumPy loop."""
    return 60 + (bits // 30) ** 2 // 3


def pairs_cost(size: int, s: int, alpha: int, bits: int) -> int:
    return size * s * (6 * alpha + 4) * (size * integer_cost(2 * alpha * bits) + 1000)


def _cleared(f: Any, denominator: int) -> tuple[list[int], int]:
    """Integer coefficients c, highest first, and a scale with f(X / denominator) = c(X) / scale."""
    coefficients = [to_fraction(c) / denominator**i for i, c in enumerate(f.coeffs())]
    scale = lcm(*(c.denominator for c in coefficients))
    return [int(c * scale) for c in reversed(coefficients)], scale


def _horner(coefficients: list[int], values: np.ndarray) -> np.ndarray:
    result = np.full(values.shape, coefficients[0], dtype=object)
    for c in coefficients[1:]:
        result = result * values + c
    return result


class _KernelRows:
    """`scale` times the kernel of one coordinate, between one point and all of them."""

    def __init__(self, coordinate: Coordinate, alpha: int) -> None:
        self.x, gamma = coordinate.numerators, coordinate.gamma
        cleared = [_cleared(scaled_bernoulli(r), coordinate.denominator) for r in range(1, alpha + 1)]
        last, last_scale = _cleared(scaled_bernoulli(2 * alpha), coordinate.denominator)
        common = lcm(last_scale, *(scale**2 for _, scale in cleared))
        self.scale = common * gamma.denominator
        self.products = [(common * gamma.numerator // scale**2, _horner(c, self.x)) for c, scale in cleared]
        self.last = [(-1) ** (alpha + 1) * c * (common * gamma.numerator // last_scale) for c in last]

    def row(self, h: int) -> np.ndarray:
        result = self.scale + _horner(self.last, abs(self.x - self.x[h]))
        for factor, bernoulli in self.products:
            result += bernoulli * (factor * bernoulli[h])
        return result


def by_pairs(coordinates: Sequence[Coordinate], alpha: int) -> Fraction:
    kernels, size = [_KernelRows(c, alpha) for c in coordinates], len(coordinates[0].numerators)
    total = 0
    for h in range(size):
        checkpoint("summing over pairs of points", h, size)
        total += np.prod([k.row(h) for k in kernels], axis=0).sum()
    return Fraction(total, size**2 * prod(k.scale for k in kernels)) - 1
