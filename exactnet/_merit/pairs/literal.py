"""The method "definition": a SymPy expression, evaluated at every point or pair of points.

Importing this module loads SymPy.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Any

import numpy as np
import sympy

from ..._support.clock import checkpoint
from .points import Column

# d = |x - y|, a = |x - 1/2| and a_y = |y - 1/2|.
SYMBOLS = x, y, d, a, a_y = sympy.symbols("x y d a a_y")


@lru_cache(maxsize=64)
def _on_integers(expression: Any) -> tuple[Callable[..., Any], int, int]:
    """f, scale and degree with f(x·unit, y·unit, ..., unit) = scale · unit^degree · expression, free of fractions."""
    unit = sympy.Symbol("unit")
    scale, polynomial = sympy.Poly(expression, *SYMBOLS, domain="QQ").clear_denoms()
    homogeneous = sympy.collect(polynomial.homogenize(unit).as_expr(), [y, d, a_y])
    return sympy.lambdify([*SYMBOLS, unit], homogeneous, modules="math"), int(scale), polynomial.total_degree()


def _values(expression: Any, column: Column, left: Any, right: Any) -> tuple[Any, int]:
    """The values between some numerators and others, as integers over a denominator."""
    function, scale, degree = _on_integers(expression)
    half, left, right = column.denominator, 2 * left, 2 * right
    from_middle = abs(right - half) if expression.has(a_y) else 0
    return function(left, right, abs(left - right), abs(left - half), from_middle, 2 * half), scale * (
        2 * half
    ) ** degree


def mean_over_points(expression: Any, columns: Sequence[Column]) -> Fraction:
    """N^-1 Σ_x Π_j g(x_j)."""
    size, total = len(columns[0].numerators), Fraction(0)
    for h in range(size):
        checkpoint("summing over points", h, size)
        total += prod(Fraction(*_values(expression, column, column.numerators[h], 0)) for column in columns)
    return total / size


def mean_over_pairs(expression: Any, columns: Sequence[Column], weights: Sequence[Fraction]) -> Fraction:
    """N^-2 Σ_{x,y} Π_j (1 + γ_j (k(x_j, y_j) - 1))."""
    size, total = len(columns[0].numerators), 0
    for h in range(size):
        products, denominator = np.ones(size, dtype=object), 1
        for column, gamma in zip(columns, weights, strict=True):
            checkpoint("summing over pairs of points", h, size)
            values, one = _values(expression, column, column.numerators[h], column.numerators)
            products *= values if gamma == 1 else gamma.denominator * one + gamma.numerator * (values - one)
            denominator *= gamma.denominator * one
        total += products.sum()
    return Fraction(total, denominator * size**2)
