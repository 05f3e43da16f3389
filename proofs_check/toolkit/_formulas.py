"""Bounds, stated once as SymPy expressions and evaluated without a float."""

import inspect
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import repeat
from typing import Any

from flint import arb, fmpq

from exactnet import InvalidInput
from exactnet._support import arguments as check
from exactnet._support.balls import enclosures, to_fmpq, to_fraction
from exactnet._support.clock import checkpoint


@dataclass(frozen=True)
class Real:
    """A number that may be irrational, as a side of a `Comparison`.

    Args:
        ball: Returns a python-flint `arb` that encloses it at the working precision.

    Examples:
        >>> from proofs_check.toolkit import Comparison
        >>> Comparison("pi", "π", Real(arb.pi), "<", Fraction(22, 7)).decide().verdict.value
        'holds'
    """

    ball: Callable[[], Any]


Number = int | Fraction | Real


def ends(number: Number) -> Iterator[tuple[Fraction, Fraction]]:
    """Ever tighter rational bounds on a number."""
    if isinstance(number, Real):
        return enclosures(number.ball)
    return repeat((check.rational("a side of a comparison", number),) * 2)


class Formula:
    """A bound or constant, stated once: statements evaluate it, and LaTeX tables print it.

    Calling it gives an integer or a Fraction where the arithmetic is rational, and otherwise a number that a
    `Comparison` decides by ball arithmetic. Values that the formula does not name are ignored.

    Args:
        lead: LaTeX for what stands before the formula in a table.
        of: Makes the SymPy expression from symbols that are named after its arguments. It may use arithmetic,
            `Min`, `Max`, `floor`, `ceiling`, `binomial`, `Sum`, `Product`, `sin`, `log` and `pi`.

    Examples:
        >>> from sympy import ceiling
        >>> bound = Formula(r"t' \\le", lambda t, alpha: ceiling(t / alpha))
        >>> bound(t=7, alpha=2), bound.expression
        (4, ceiling(t/alpha))
    """

    def __init__(self, lead: str, of: Callable[..., Any]) -> None:
        self.lead, self.of = lead, of

    @cached_property
    def expression(self) -> Any:
        """The SymPy expression."""
        import sympy

        return sympy.sympify(self.of(*map(sympy.Symbol, inspect.signature(self.of).parameters)), strict=True)

    def __call__(self, **values: Any) -> Any:
        value = _value(self.expression, values)
        if isinstance(value, arb):
            return Real(lambda: _value(self.expression, values))
        return int(value.p) if value.q == 1 else to_fraction(value)


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return base ** int(exponent.p)
    if isinstance(exponent, fmpq) and isinstance(base, fmpq) and base >= 0 and exponent.q < 2**31:
        root = fmpq(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
        if root ** int(exponent.q) == base:  # Balls could never show that it equals a rational number.
            return root ** int(exponent.p)
    return arb(base) ** arb(exponent)


def _binomial(n: Any, k: Any) -> Any:
    if not isinstance(k, fmpq) or k.q != 1:
        raise InvalidInput(f"a binomial coefficient must have an integer below, not {k}")
    return math.prod(((n - i) / (i + 1) for i in range(int(k.p))), start=fmpq(int(k >= 0)))


def _extreme(of_rationals: Callable[..., Any], of_balls: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *x: of_rationals(x) if all(isinstance(each, fmpq) for each in x) else reduce(of_balls, map(arb, x))


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "Add": lambda *terms: sum(terms, fmpq(0)),
    "Mul": lambda *factors: math.prod(factors, start=fmpq(1)),
    "Pow": _power,
    "Max": _extreme(max, arb.max),
    "Min": _extreme(min, arb.min),
    "floor": lambda x: x.floor() + fmpq(0),
    "ceiling": lambda x: x.ceil() + fmpq(0),
    "binomial": _binomial,
    "sin": lambda x: arb(x).sin(),
    "log": lambda x: arb(x).log(),
    "Pi": arb.pi,
}


def _value(expression: Any, values: dict[str, Any]) -> Any:
    """A rational number or a ball. SymPy's own evaluation would order irrational numbers by their floats."""
    kind = type(expression).__name__
    if expression.is_Symbol:
        value = values[expression.name]
        return value.ball() if isinstance(value, Real) else to_fmpq(check.rational(expression.name, value))
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if kind in ("Sum", "Product"):
        checkpoint("evaluating a bound")
        *inner, (index, first, last) = expression.args
        term = expression.func(*inner) if len(inner) > 1 else inner[0]
        indices = range(int(_value(first, values).ceil()), int(_value(last, values).floor()) + 1)
        return _OPERATIONS["Add" if kind == "Sum" else "Mul"](
            *(_value(term, values | {index.name: i}) for i in indices)
        )
    if kind not in _OPERATIONS:
        raise InvalidInput(f"a formula cannot be evaluated exactly if it holds {kind}, as in {expression}")
    return _OPERATIONS[kind](*(_value(part, values) for part in expression.args))
