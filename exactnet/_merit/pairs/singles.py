"""Sums of products over single points, in Python integers."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from .costs import product_cost
from .kernels import Factor, cleared
from .points import Column, blocks


def balanced_product(values: Iterable[Any]) -> Any:
    """The product of numbers or arrays, taken between factors of like size, where Python multiplies fastest."""
    stack: list[Any] = []
    for count, value in enumerate(values, 1):
        while count % 2 == 0:
            value, count = stack.pop() * value, count // 2
        stack.append(value)
    return prod(reversed(stack[:-1]), start=stack[-1])


def block_length(factors: int, bits: int) -> int:
    """How many products of this many factors and bits take about 50 ms."""
    return max(1, min(2**13, 50_000_000 // (200 * factors + product_cost(bits))))


def sum_of_products(columns: Sequence[Column], factors: Sequence[Factor]) -> tuple[int, list[int]]:
    """Σ_x Π_j factor_j(x_j), and the largest value of each factor."""
    total, largest = 0, [0] * len(columns)
    bits = sum(f.denominator.bit_length() * len(f.rows[-1]) for f in factors)
    for block in blocks(len(columns[0].numerators), "summing over points", block_length(len(columns), bits)):
        values = [factor.at(column.numerators[block]) for column, factor in zip(columns, factors, strict=True)]
        largest = [max(most, part.max()) for most, part in zip(largest, values, strict=True)]
        total += balanced_product(values).sum()
    return total, largest


def mean_over_points(columns: Sequence[Column], polynomial: Any) -> Fraction:
    """N^-1 Σ_x Π_j g(x_j), for a polynomial g of the kernels' ring."""
    forms = {denominator: cleared(polynomial, denominator) for denominator in {c.denominator for c in columns}}
    factors, scales = zip(*(forms[column.denominator] for column in columns), strict=True)
    return Fraction(sum_of_products(columns, factors)[0], len(columns[0].numerators) * balanced_product(scales))
