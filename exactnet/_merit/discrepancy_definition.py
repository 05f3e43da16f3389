"""Kernels as SymPy expressions, the six kinds' or a user's, with their integrals, and D² straight from these.

D² = Π_j c_j - (2/N) Σ_x Π_j g_j(x_j) + N^-2 Σ_{x,y} Π_j k_j(x_j, y_j), where g(x) = ∫ k(x, y) dy and c = ∫ g(x) dx.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import prod
from typing import Any

import sympy
from sympy import Rational

from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief
from .pairs.columns import Column
from .pairs.literal import POLYNOMIALS, a, a_y, d, mean_over_pairs, mean_over_points, x, y

Definition = tuple[Any, Any, Any]  # (c, g, k), with d = |x - y|, a = |x - 1/2| and a_y = |y - 1/2|.
_HALF = Rational(1, 2)
_INSIDE_BARS = {d: x - y, a: x - _HALF, a_y: y - _HALF}
_RULE = "must be a SymPy polynomial in x, y, Abs(x - y), Abs(x - 1/2) and Abs(y - 1/2), with rational coefficients"

_D, _A, _A_Y = (sympy.Abs(form) for form in _INSIDE_BARS.values())
KERNELS = {
    "l2-star": 1 - sympy.Max(x, y),
    "centered": 1 + _A / 2 + _A_Y / 2 - _D / 2,
    "wrap-around": Rational(3, 2) - _D + _D**2,
    "mixture": Rational(15, 8) - _A / 4 - _A_Y / 4 - 3 * _D / 4 + _D**2 / 2,
    "extreme": sympy.Min(x, y) - x * y,
    "periodic": Rational(1, 2) - _D + _D**2,
}


def by_definition(columns: Sequence[Column], definitions: Sequence[Definition]) -> Fraction:
    cs, gs, ks = zip(*definitions, strict=True)
    whole = prod(Fraction(c.p, c.q) for c in cs)
    return whole - 2 * mean_over_points(gs, columns) + mean_over_pairs(ks, columns, [Fraction(1)] * len(ks))


def _polynomial(part: Any) -> Any:
    """A user's expression as one of `POLYNOMIALS`. A symbol counts by its name, whatever is assumed of it."""
    if part.is_Rational:
        return POLYNOMIALS(part)
    if part.is_Symbol and part.name in ("x", "y"):
        return POLYNOMIALS(sympy.Symbol(part.name))
    if part.is_Add:
        return sum(map(_polynomial, part.args))
    if part.is_Mul:
        return prod(map(_polynomial, part.args))
    if part.is_Pow and part.exp.is_Integer and part.exp > 0:
        base = _polynomial(part.base)
        degree = int(part.exp) * max(1, *map(sum, base), 0)
        require_affordable(f"a kernel of degree {brief(degree)}", nanoseconds=1000 * degree**5)
        return base ** int(part.exp)
    if isinstance(part, sympy.Max | sympy.Min) and len(part.args) == 2:
        first, second = map(_polynomial, part.args)
        distance = _absolute(first - second, part)
        return (first + second + (distance if isinstance(part, sympy.Max) else -distance)) / 2
    if isinstance(part, sympy.Abs):
        return _absolute(_polynomial(part.args[0]), part)
    raise InvalidInput(f"a kernel {_RULE}, but it holds {brief(part)}")


def _absolute(inner: Any, part: Any) -> Any:
    for symbol, form in _INSIDE_BARS.items():
        if inner == POLYNOMIALS(form) * inner.LC:
            return POLYNOMIALS(symbol) * abs(inner.LC)
    raise InvalidInput(f"a kernel {_RULE}, but it holds {brief(part)}")


def _piece(k: Any, signs: Sequence[int]) -> Any:
    """k where x - y, x - 1/2 and y - 1/2 have these signs."""
    bars = zip(_INSIDE_BARS.items(), signs, strict=True)
    return k.compose([(POLYNOMIALS(symbol), POLYNOMIALS(sign * form)) for (symbol, form), sign in bars])


def _integral(polynomial: Any, variable: Any, low: Any, high: Any) -> Any:
    generator, place = POLYNOMIALS(variable), POLYNOMIALS.symbols.index(variable)
    primitive = generator * POLYNOMIALS({powers: c / (powers[place] + 1) for powers, c in polynomial.terms()})
    return primitive.compose(generator, POLYNOMIALS(high)) - primitive.compose(generator, POLYNOMIALS(low))


@lru_cache(maxsize=256)
def _definition(expression: Any) -> Definition:
    checkpoint("integrating the kernel")
    k = _polynomial(expression)
    skew = k - POLYNOMIALS({(j, i, of_d, m, l): c for (i, j, of_d, l, m), c in k.terms()})
    if any(_piece(skew, (1, *signs)) for signs in [(1, 1), (1, -1), (-1, -1)]):
        raise InvalidInput(f"a kernel must be symmetric in x and y, but {brief(expression)} is not")

    def over_y(cuts: Sequence[Any], signs: Sequence[Sequence[int]]) -> Any:
        return sum(_integral(_piece(k, own), y, *ends) for ends, own in zip(pairwise(cuts), signs, strict=True))

    below = over_y((0, x, _HALF, 1), [(1, -1, -1), (-1, -1, -1), (-1, -1, 1)])
    above = over_y((0, _HALF, x, 1), [(1, 1, -1), (1, 1, 1), (-1, 1, 1)])
    # g is continuous at 1/2, so the division leaves no remainder.
    g = (above + below) / 2 + POLYNOMIALS(a) * (above - below).exquo(POLYNOMIALS(2 * x - 1))
    c = _integral(below, x, 0, _HALF) + _integral(above, x, _HALF, 1)
    return c.as_expr(), g.as_expr(), k.as_expr()


def definitions_of(kernel: Any, s: int) -> list[Definition]:
    """For each coordinate, from one kernel for all or from a sequence of s."""
    kernels = (
        [kernel] * s if isinstance(kernel, sympy.Poly) or check.is_scalar(kernel) else check.sequence("kernel", kernel)
    )
    if len(kernels) != s:
        raise InvalidInput(f"kernel must be one expression, or s = {s} of them, not {len(kernels)}")
    for k in kernels:
        if isinstance(k, bool) or not isinstance(k, sympy.Expr | sympy.Poly | int | Fraction):
            raise InvalidInput(f"a kernel {_RULE}, not {brief(k)}")
    return [_definition(sympy.sympify(k).as_expr()) for k in kernels]
