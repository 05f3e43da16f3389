"""Sums of products over single points."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np
from flint import fmpz

from .columns import BLOCK, Column, blocks
from .costs import flint_product_cost
from .kernels import Factor, cleared

_LONG_BITS = 20_000  # From here on, FLINT multiplies so much faster that converting pays.
_as_flint = np.frompyfunc(fmpz, 1, 1)


def balanced_product(values: Iterable[Any]) -> Any:
    """The product of numbers or arrays, taken between factors of like size, where Python multiplies fastest."""
    stack: list[Any] = []
    for count, value in enumerate(values, 1):
        while count % 2 == 0:
            value, count = stack.pop() * value, count // 2
        stack.append(value)
    return prod(reversed(stack[:-1]), start=stack[-1])


def sum_of_products(columns: Sequence[Column], factors: Sequence[Factor]) -> tuple[int, list[int]]:
    """Σ_x Π_j factor_j(x_j), and the largest value of each factor."""
    total, largest = 0, [0] * len(columns)
    bits = sum(f.denominator.bit_length() * len(f.rows[-1]) for f in factors)
    length = max(1, min(BLOCK, 100_000_000 // flint_product_cost(len(columns), bits)))
    for block in blocks(len(columns[0].numerators), "summing over points", length):
        values = [factor.at(column.numerators[block]) for column, factor in zip(columns, factors, strict=True)]
        largest = [max(most, part.max()) for most, part in zip(largest, values, strict=True)]
        total += int(balanced_product(map(_as_flint, values) if bits > _LONG_BITS else values).sum())
    return total, largest


def mean_over_points(columns: Sequence[Column], polynomials: Sequence[Any]) -> Fraction:
    """N^-1 Σ_x Π_j g_j(x_j), for polynomials g_j of the kernels' ring."""
    factors, scales = zip(*map(cleared, polynomials, (column.denominator for column in columns)), strict=True)
    return Fraction(sum_of_products(columns, factors)[0], len(columns[0].numerators) * balanced_product(scales))
