"""Bounds, stated once as SymPy expressions and evaluated without a float."""

import inspect
import math
import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from types import FrameType
from typing import Any

from flint import fmpq

from exactnet import Cyclotomic, InvalidInput
from exactnet._support.evaluation import evaluate
from exactnet._support.reals import Real, equal, exact, public, simplified
from exactnet._support.text import brief

Number = int | Fraction | Cyclotomic | Real
_SYMBOLS_ONLY = (
    "a Formula is given symbols, which Python's conditions and functions such as max, range and gcd cannot take: "
    "write Piecewise((0, Eq(b, 2)), (m, True)) for `0 if b == 2 else m`, and use SymPy's Max, Mod and Sum"
)
# SymPy answers these about a symbol without its number, so that b == 2 is always false.
_QUESTIONS = ("__eq__", "__ne__", "__bool__", "getit", "gcd", "lcm")  # `getit` answers x.is_even and the like.
_PLAIN_CALL = re.compile(r"\w*wrapper|_func|__(new|neg|abs|r?pow|r?floordiv)__|sqrt|root|numerator|denominator")
_watching = threading.RLock()


def number(name: str, value: Any) -> Any:
    """An argument that must be an exact number, as `exact` gives it."""
    if isinstance(value, float) and value == math.inf:
        raise InvalidInput(f"{name} must be exact, not inf; cap the minimum weight of an empty dual with min()")
    if isinstance(value, bool) or (found := exact(value)) is None:
        raise InvalidInput(f"{name} must be exact (an integer, a Fraction, a Cyclotomic or a Real), not {brief(value)}")
    return found


class Formula:
    """A bound or constant, stated once: statements evaluate it, and LaTeX tables print it.

    Call it with exact numbers. It gives an integer or a Fraction where the arithmetic is rational, a `Cyclotomic` where
    it stays in that field, and otherwise a `Real`. Values that the formula does not name are ignored.

    Args:
        lead: LaTeX for what stands before the formula in a table.
        of: Makes the SymPy expression from symbols that are named after its arguments. It may use arithmetic, `Min`,
            `Max`, `floor`, `ceiling`, `Abs`, `Mod`, `binomial`, factorials, `Sum`, `Product`, `exp`, `log`, the
            trigonometric functions, `pi` and `I`. A case split is a `Piecewise`: Python's `if` is refused.

    Examples:
        >>> from sympy import Eq, Piecewise, ceiling
        >>> bound = Formula(r"t' \\le", lambda t, alpha: ceiling(t / alpha))
        >>> bound(t=7, alpha=2), bound.expression
        (4, ceiling(t/alpha))
        >>> split = Formula("", lambda b, m: Piecewise((0, Eq(b, 2)), (m, True)))
        >>> split(b=2, m=5), split(b=3, m=5)
        (0, 5)
    """

    def __init__(self, lead: str, of: Callable[..., Any]) -> None:
        self.lead, self.of = lead, of

    @cached_property
    def _symbols(self) -> list[Any]:
        import sympy

        return [sympy.Symbol(name) for name in inspect.signature(self.of).parameters]

    @property
    def expression(self) -> Any:
        """The SymPy expression."""
        return self._built[0]

    @cached_property
    def _built(self) -> tuple[Any, bool]:
        """The expression, and whether nothing but SymPy's operators and classes went into it."""
        import sympy

        try:
            built, calls = _watched(self.of, self._symbols)
        except (TypeError, KeyError, ValueError) as error:
            raise InvalidInput(f"{_SYMBOLS_ONLY} ({type(error).__name__}: {error})") from error
        questions = [operands for name, operands in calls if name in _QUESTIONS]
        if any(any(map(_free_in, about)) and about[1:] != about[:1] for about in questions):
            raise InvalidInput(_SYMBOLS_ONLY)
        expression = sympy.sympify(built, strict=True)
        # `_require_same_branch` cannot give a number for the index of a sum, so no set or dict may be asked for one.
        looked_up = {symbol for name, about in calls if name == "__hash__" for symbol in _free_in(about[0])}
        if looked_up & _indices_in(expression):
            raise InvalidInput(_SYMBOLS_ONLY)
        return expression, all(_PLAIN_CALL.fullmatch(name) for name, _ in calls)

    def __call__(self, **values: Any) -> Any:
        expression, is_plain = self._built
        used = sorted(symbol.name for symbol in expression.free_symbols)
        if missing := [name for name in used if name not in values]:
            raise InvalidInput(f"the formula {brief(expression)} needs a value for {missing[0]}")
        value = evaluate(expression, {name: number(name, values[name]) for name in used})
        if not is_plain:
            self._require_same_branch(values, value)
        return public(value)

    def _require_same_branch(self, values: dict[str, Any], value: Any) -> None:
        """A look-up such as `{2: 0}.get(b, m)` may hide a question, so the function is given the numbers too."""
        import sympy

        numbers = {}
        for symbol in set(self._symbols) - _indices_in(self.expression):
            with suppress(InvalidInput):  # A value that the expression does not name may be anything.
                if isinstance(given := simplified(exact(values.get(symbol.name))), fmpq):
                    numbers[symbol] = sympy.Rational(int(given.p), int(given.q))
        direct = _outcome(lambda: self.of(*(numbers.get(symbol, symbol) for symbol in self._symbols)))
        if direct == _outcome(lambda: self.expression.xreplace(numbers)):
            return
        rest = {symbol.name: number(symbol.name, values.get(symbol.name)) for symbol in _free_in(direct)}
        if direct is None or not equal(evaluate(direct, rest), value):
            raise InvalidInput(_SYMBOLS_ONLY)

    def __repr__(self) -> str:
        return f"<Formula {brief(self.expression)}>"

    def _repr_latex_(self) -> str:
        from sympy import latex

        return rf"$\displaystyle {self.lead} {latex(self.expression)}$"


def _free_in(expression: Any) -> Any:
    return getattr(expression, "free_symbols", ())


def _indices_in(expression: Any) -> Any:
    return {atom for atom in expression.atoms() if atom.is_Symbol} - expression.free_symbols


def _outcome(build: Callable[[], Any]) -> Any:
    """None if SymPy gives up, as it does at the larger of two equal logarithms."""
    import sympy

    try:
        return sympy.sympify(build(), strict=True)
    except (ArithmeticError, TypeError, ValueError, LookupError):
        return None


def _watched(function: Callable[..., Any], symbols: list[Any]) -> Any:
    """The function's value, and the name and first two operands of each call that it makes into a library."""
    import sympy

    calls = []

    def watch(frame: FrameType, *_: Any) -> None:
        code = frame.f_code
        if (_in_library(frame) or code.co_name in _QUESTIONS) and not _in_library(frame.f_back):
            calls.append((code.co_name, [frame.f_locals[name] for name in code.co_varnames[: code.co_argcount][:2]]))

    def __bool__(expression: Any) -> bool:  # What Python takes it for anyway, but in a call that can be watched.
        return True

    with _watching:
        tracer, is_outermost = sys.gettrace(), "__bool__" not in vars(sympy.Expr)
        sympy.Expr.__bool__ = __bool__
        sys.settrace(watch)
        try:
            return function(*symbols), calls
        finally:
            sys.settrace(tracer)
            if is_outermost:
                del sympy.Expr.__bool__


def _in_library(frame: Any) -> bool:
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    if package in sys.stdlib_module_names:  # A user's file may have such a name too.
        return bool(frame.f_code.co_filename.startswith((sys.base_prefix, "<frozen")))
    return package in ("sympy", "mpmath", "exactnet")
