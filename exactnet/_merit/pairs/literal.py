"""The method "definition": a SymPy expression, evaluated at every point or pair of points.

Importing this module loads SymPy.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Any

import numpy as np
import sympy

from ..._support.clock import checkpoint
from .columns import Column

# d = |x - y|, a = |x - 1/2| and a_y = |y - 1/2|.
SYMBOLS = x, y, d, a, a_y = sympy.symbols("x y d a a_y")
POLYNOMIALS = sympy.ring(SYMBOLS, sympy.QQ)[0]


@lru_cache(maxsize=64)
def _cleared(expression: Any) -> tuple[dict[tuple[int, ...], int], int, int]:
    """The integer coefficients of a multiple of the expression, that multiple, and the degree."""
    scale, polynomial = POLYNOMIALS.from_expr(expression).clear_denoms()
    degree = max(map(sum, polynomial), default=0)
    return {exponents: int(c) for exponents, c in polynomial.terms()}, int(scale), degree


def _values(expression: Any, column: Column, one: int, others: Any) -> tuple[Any, int]:
    """The values for x = one and y = others, all as integers over a denominator."""
    terms, scale, degree = _cleared(expression)
    half, one, others = column.denominator, 2 * one, 2 * others
    at_x: dict[tuple[int, ...], int] = defaultdict(int)
    for (of_x, of_y, of_d, of_a, of_a_y), c in terms.items():
        missing = degree - of_x - of_y - of_d - of_a - of_a_y
        at_x[of_y, of_d, of_a_y] += c * one**of_x * abs(one - half) ** of_a * (2 * half) ** missing
    variables = others, abs(one - others), abs(others - half)
    values = sum(
        prod((v**e for v, e in zip(variables, powers, strict=True) if e), start=c) for powers, c in at_x.items()
    )
    return values, scale * (2 * half) ** degree


def mean_over_points(expressions: Sequence[Any], columns: Sequence[Column]) -> Fraction:
    """N^-1 Σ_x Π_j g_j(x_j)."""
    size, total = len(columns[0].numerators), Fraction(0)
    for h in range(size):
        checkpoint("summing over points", h, size)
        each = zip(expressions, columns, strict=True)
        total += prod(Fraction(*_values(g, column, column.numerators[h], 0)) for g, column in each)
    return total / size


def mean_over_pairs(expressions: Sequence[Any], columns: Sequence[Column], weights: Sequence[Fraction]) -> Fraction:
    """N^-2 Σ_{x,y} Π_j (1 + γ_j (k_j(x_j, y_j) - 1))."""
    size, total = len(columns[0].numerators), 0
    for h in range(size):
        products, denominator = np.ones(size, dtype=object), 1
        for expression, column, gamma in zip(expressions, columns, weights, strict=True):
            checkpoint("summing over pairs of points", h, size)
            values, one = _values(expression, column, column.numerators[h], column.numerators)
            products *= values if gamma == 1 else gamma.denominator * one + gamma.numerator * (values - one)
            denominator *= gamma.denominator * one
        total += products.sum()
    return Fraction(total, denominator * size**2)
