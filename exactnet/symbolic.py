"""The paper's functions as SymPy expressions, each stated once.

`import exactnet` does not load SymPy, so import this module by name.
"""

from typing import Any

import sympy

from ._support import arguments as check
from ._support.exceptions import InvalidInput
from ._support.text import brief
from ._walsh.coefficients import checked_order

__all__ = ["bernoulli", "kernel"]


def _exact(name: str, value: Any) -> Any:
    if not isinstance(value, sympy.Expr):
        return sympy.Rational(check.rational(name, value))
    if value.has(sympy.Float):
        raise InvalidInput(f"{name} must be exact, but {brief(value)} holds a float")
    return value


def bernoulli(r: int, x: Any) -> Any:
    """The Bernoulli polynomial B_r(x)."""
    return sympy.bernoulli(check.integer("r", r, 0), _exact("x", x))


def kernel(alpha: int, x: Any, y: Any, distance: Any = None) -> Any:
    """K_α(x, y), where `distance` stands for |x - y|.

    >>> kernel(1, 0, sympy.Rational(1, 2))
    23/24
    """
    alpha, x, y = checked_order("alpha", alpha, 1), _exact("x", x), _exact("y", y)
    distance = sympy.Abs(x - y) if distance is None else _exact("distance", distance)
    products = sum(bernoulli(r, x) * bernoulli(r, y) / sympy.factorial(r) ** 2 for r in range(alpha + 1))
    return products + (-1) ** (alpha + 1) * bernoulli(2 * alpha, distance) / sympy.factorial(2 * alpha)
