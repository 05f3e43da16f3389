"""SymPy's expressions as exact numbers. SymPy's own evaluation would order irrational numbers by their floats."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Any

from flint import fmpq

from .clock import checkpoint
from .exceptions import InvalidInput
from .reals import applied, as_real, equal, exact, floor, modulo, order, power, public, simplified

RELATIONS = {
    "<=": operator.le,
    "<": operator.lt,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
# SymPy and FLINT have the same names for these.
_FUNCTIONS = {
    *("exp", "log", "gamma", "zeta", "sin", "cos", "tan", "cot", "sec", "csc", "sinc", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"),
}
_OF_THE_RECIPROCAL = {"asec": "acos", "acsc": "asin", "acoth": "atanh", "asech": "acosh", "acsch": "asinh"}
_CONSTANTS = {"Pi": "pi", "Exp1": "E", "EulerGamma": "EulerGamma", "ImaginaryUnit": "I"}


def _binomial(n: Any, k: Any) -> Any:
    if not isinstance(k := simplified(k), fmpq) or k.q != 1:
        raise InvalidInput(f"a binomial coefficient must have an integer below, not {k}")
    return math.prod(((n - i) / (i + 1) for i in range(int(k.p))), start=fmpq(int(k >= 0)))


def _extreme(name: str, *numbers: Any) -> Any:
    if all(isinstance(x, fmpq) for x in numbers):
        return max(numbers) if name == "Max" else min(numbers)
    return reduce(partial(applied, name), map(as_real, numbers))


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "Add": lambda *terms: sum(terms, fmpq(0)),
    "Mul": lambda *factors: math.prod(factors, start=fmpq(1)),
    "Pow": power,
    "Max": partial(_extreme, "Max"),
    "Min": partial(_extreme, "Min"),
    "floor": floor,
    "ceiling": lambda x: -floor(-x),
    "frac": lambda x: x - floor(x),
    "Mod": modulo,
    "Abs": abs,
    "sign": lambda x: order(x, fmpq(0)),
    "re": lambda x: public(x).real,
    "im": lambda x: public(x).imag,
    "conjugate": lambda x: public(x).conjugate(),
    "binomial": _binomial,
    "acot": lambda x: applied("atan", exact(1 / x)) if x else applied("pi") / 2,
}


def evaluate(expression: Any, values: Mapping[str, Any]) -> Any:
    """An `fmpq` or an `Exact`, given those for the symbols; or the truth of a condition."""
    kind = type(expression).__name__
    if expression.is_Symbol and expression.name in values:
        return values[expression.name]
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if kind in _CONSTANTS:
        return applied(_CONSTANTS[kind])
    if kind in ("Sum", "Product"):
        checkpoint("evaluating a bound")
        *inner, (index, first, last) = expression.args
        term = expression.func(*inner) if len(inner) > 1 else inner[0]
        indices = range(math.ceil(public(evaluate(first, values))), math.floor(public(evaluate(last, values))) + 1)
        terms = (evaluate(term, {**values, index.name: fmpq(i)}) for i in indices)
        return exact(_OPERATIONS["Add" if kind == "Sum" else "Mul"](*terms))
    if kind == "Piecewise":
        for piece, condition in expression.args:
            if evaluate(condition, values):
                return evaluate(piece, values)
        raise InvalidInput(f"no condition is true in {expression}; end it with (value, True)")
    parts = [evaluate(part, values) for part in expression.args]
    if kind in ("Equality", "Unequality"):
        return equal(*parts) == (kind == "Equality")
    if expression.is_Relational:
        return RELATIONS[expression.rel_op](order(*parts), 0)
    if expression.is_Boolean:
        return bool(expression.func(*(bool(part) for part in parts)))
    if kind in _OPERATIONS:
        return exact(_OPERATIONS[kind](*parts))
    return _function(expression, [simplified(part) for part in parts])


def _function(expression: Any, arguments: list[Any]) -> Any:
    import sympy

    kind = type(expression).__name__
    if kind in _FUNCTIONS and len(arguments) == 1:
        return applied(kind, *arguments)
    if kind in _OF_THE_RECIPROCAL:
        return applied(_OF_THE_RECIPROCAL[kind], exact(1 / arguments[0]))
    if expression.is_Function and all(isinstance(x, fmpq) for x in arguments):
        # At rational numbers SymPy needs no float: factorials, harmonic numbers, Bernoulli polynomials and so on.
        value = expression.func(*(sympy.Rational(int(x.p), int(x.q)) for x in arguments))
        if type(value) is not type(expression):
            return evaluate(value, {})
    if kind == "factorial":
        return applied("gamma", exact(arguments[0] + 1))
    raise InvalidInput(f"a formula cannot be evaluated exactly if it holds {kind}, as in {expression}")
