"""Means over a net of products of functions of depths. A value's depth is its number of leading zero digits."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate, pairwise
from math import lcm
from typing import Any

import numpy as np
from flint import fmpz

from .._duality.shapes import shape_enumerator
from .._net import DigitalNet
from .._support.clock import checkpoint
from .pairs.costs import flint_product_cost
from .pairs.singles import balanced_product

METHODS = ("auto", "definition", "points", "ranks")
Table = Sequence[Fraction]  # A function of the depths 0, ..., n.


def nonzero_digits(net: DigitalNet, nanoseconds: int) -> Iterator[np.ndarray]:
    """Which digits are not zero, in blocks of the shape (s, n, points), given the cost of one point."""
    done, e = 0, net._field.e
    points = max(1, min(2**21 // (net.s * net.n * e), 50_000_000 // nanoseconds))
    for digits in net._range().digit_blocks(points * net.s * net.n * e):  # These are digits of the prime field.
        checkpoint("summing over points", done, net.size)
        yield (digits if e == 1 else digits.reshape(net.s, net.n, e, -1).max(axis=2)) != 0
        done += digits.shape[2]


def _cleared(table: Table) -> tuple[np.ndarray, int]:
    scale = lcm(*(value.denominator for value in table))
    return np.array([fmpz(value.numerator * (scale // value.denominator)) for value in table], dtype=object), scale


def _in_the_dual(table: Table, b: int) -> Table:
    """Its Walsh coefficients by μ_1, since [depth >= k] is b^-k times the sum of the wal_l with μ_1(l) <= k."""
    steps = [(value - before) / b**k for k, (before, value) in enumerate(pairwise([Fraction(0), *table]))]
    return list(accumulate(reversed(steps)))[::-1]


class DepthMeans:
    """N^-1 Σ_z Π_j table_j[depth(z_j)] for `count` choices of tables whose values have about `bits` bits."""

    def __init__(self, net: DigitalNet, count: int, bits: int, method: str) -> None:
        self._net, shapes = net, (net.n + 1) ** net.s
        product = flint_product_cost(net.s, net.s * bits)
        # Points of equal depths are taken together, and a block has few distinct ones if there are few shapes.
        self._each = net.s * (net.n + 20) + count * product * min(shapes, 2**12) // 2**12
        costs = {
            "points": net.size * self._each + count * min(net.size, shapes) * product,
            "ranks": shapes * (10_000 + 200 * net.s * net.m + count * flint_product_cost(2, net.s * bits)),
        }
        self.method = min(costs, key=costs.__getitem__) if method == "auto" else method
        self.nanoseconds = costs[self.method] + count * net.s * net.n * 10 * flint_product_cost(10, bits)

    def of(self, choices: Sequence[Sequence[Table]]) -> list[Fraction]:
        net, by_points = self._net, self.method == "points"
        cleared: dict[int, tuple[np.ndarray, int]] = {}
        for key, table in {id(table): table for tables in choices for table in tables}.items():
            checkpoint("tabulating")
            cleared[key] = _cleared(table if by_points else _in_the_dual(table, net.b))
        values = [[cleared[id(table)][0] for table in tables] for tables in choices]
        scales = [balanced_product(cleared[id(table)][1] for table in tables) for tables in choices]
        totals = self._over_points(values) if by_points else self._over_the_dual(values)
        size = net.size if by_points else 1
        return [Fraction(int(total), size * scale) for total, scale in zip(totals, scales, strict=True)]

    def _over_points(self, choices: Sequence[Sequence[np.ndarray]]) -> Any:
        s, n = self._net.s, self._net.n

        def products(nonzero: np.ndarray) -> np.ndarray:
            depths, zero = np.zeros(nonzero[:, 0].shape, dtype=np.min_scalar_type(n)), True
            for i in range(n):
                zero = zero & ~nonzero[:, i]
                depths += zero
            counts = np.ones(depths.shape[1], dtype=np.int64)
            if (n + 1) ** s < 2**63:
                keys = (n + 1) ** np.arange(s) @ depths
                _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
                depths = depths[:, firsts]
            sums = (balanced_product(map(np.take, tables, depths)) @ counts.astype(object) for tables in choices)
            return np.array(list(sums), dtype=object)

        return sum(map(products, nonzero_digits(self._net, self._each)))

    def _over_the_dual(self, choices: Sequence[Sequence[np.ndarray]]) -> list[Any]:
        counts, totals = shape_enumerator(self._net), []
        for done, tables in enumerate(choices):
            checkpoint("summing over the dual", done, len(choices))
            totals.append(reduce(np.matmul, reversed(tables), counts))
        return totals
