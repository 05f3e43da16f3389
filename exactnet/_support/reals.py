"""Exact numbers beyond the rationals. Balls tell two of them apart, and algebra shows that two are equal."""

import math
import numbers
import operator
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from flint import acb, arb, ctx, fmpq, fmpz

from .balls import enclosures, rational_between, to_fmpq, to_fraction
from .exceptions import InvalidInput, Undecided
from .text import brief, scientific

_T = TypeVar("_T")
_HASHED_DIGITS = 17
_LARGEST_PRINTED = 24  # Operations and leaves.


class Inexact(InvalidInput, TypeError):
    """A float has met an exact number."""


def exact(value: Any) -> Any:
    """An `fmpq` or an `Exact`; or None for what is no number at all."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, Exact):
        return value._plain()
    if isinstance(value, numbers.Rational | fmpz):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Number | arb | acb):
        raise Inexact(
            f"a number must be exact, not {brief(value)}; write Fraction(1, b**k) for b**-k and Fraction(x, y) for "
            "x / y, and take roots and logarithms in a Formula"
        )
    if type(value).__module__.startswith("sympy.") and getattr(value, "is_number", False):
        from .evaluation import evaluate

        return evaluate(value.as_expr(), {})
    return None


def public(number: Any) -> Any:
    """An `fmpq` as an integer or a Fraction."""
    if not isinstance(number, fmpq):
        return number
    return int(number.p) if number.q == 1 else to_fraction(number)


def _operator(function: Callable[[Any, Any], Any], *, reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: "Exact", other: Any) -> Any:
        if (operand := exact(other)) is None:
            return NotImplemented
        return public(function(operand, self._plain()) if reflected else function(self._plain(), operand))

    return method


def applied(name: str, *operands: Any) -> "Exact":
    """The function or constant that SymPy calls `name`, at these exact numbers."""
    is_real = name in ("Abs", "re", "im") or (name != "I" and all(map(_is_real, operands)))
    return (Real if is_real else Complex)(_Operation(name, operands))


def _is_real(x: Any) -> bool:
    return isinstance(x, fmpq) or x._is_real()


def as_real(x: Any) -> Any:
    if _is_real(x):
        return x
    if x.imag:
        raise InvalidInput(f"only real numbers are ordered, not {brief(x)}; take abs() or .real")
    return exact(x.real)


def simplified(x: Any) -> Any:
    """The fraction that a real number equals, if it is a short one and algebra shows that; else the number."""
    if isinstance(x, Real):
        with suppress(Undecided):
            near = rational_between(*next(enclosures(x._ball)))
            return to_fmpq(near) if near is not None and x == near else x
    return x


def power(base: Any, exponent: Any) -> Any:
    exponent = simplified(exponent)
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return applied("Pow", base, exponent) if isinstance(base, _Computed) else exact(base ** int(exponent.p))
    base = simplified(base)  # A ball around 0 has no root.
    if isinstance(exponent, fmpq) and isinstance(base, fmpq) and base >= 0 and exponent.q < 2**31:
        root = fmpq(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
        if root ** int(exponent.q) == base:
            return root ** int(exponent.p)
    return applied("Pow", base, exponent)


def _divide(x: Any, y: Any) -> Any:
    return x * power(y, fmpq(-1))


def floor(x: Any) -> Any:
    return fmpq(math.floor(public(x)))


def modulo(x: Any, y: Any) -> Any:
    return x - y * floor(x / y)


def _difference(x: Any, y: Any) -> Any:
    if getattr(x, "b", None) and getattr(y, "b", x.b) != x.b:  # Two cyclotomic fields meet only in C.
        return applied("Add", x, -y)
    return exact(x - y)


def equal(x: Any, y: Any) -> bool:
    return not _difference(x, y)


def order(x: Any, y: Any) -> int:
    """-1, 0 or 1, as x lies below, at or above y."""
    difference = _difference(as_real(x), as_real(y))
    return int(difference > 0) - int(difference < 0) if isinstance(difference, fmpq) else difference.sign()


def rounded_by(step: Callable[[Fraction], _T], x: Any) -> _T:
    """A monotone step function of the rationals, at a real number, which may lie on a step."""
    if isinstance(x := as_real(exact(x)), fmpq):
        return step(to_fraction(x))
    for low, high in enclosures(x._ball):
        if step(low) == step(high):
            break
        if (near := rational_between(low, high)) is not None and x == near:
            return step(near)
    return step(low)


def decimals(x: Any) -> str:
    """Six digits of each part, correctly rounded."""
    try:
        real, imaginary = (rounded_by(scientific, part) for part in (x.real, x.imag))
    except Undecided:
        return str(x._ball())
    return real if imaginary == "0" else f"{real} + {imaginary}·i".replace("+ -", "- ")


def latex_decimals(x: Any) -> str:
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", decimals(x).replace("e+00", "")).replace("·i", r"\,i")


class Exact:
    """Python's operators for a number that has a ball and a SymPy expression. Each is exact, or raises."""

    __slots__ = ()
    __sympy__ = False  # SymPy's operators then leave the work to these, and do not take the number's float.

    def _ball(self) -> Any:
        """An `arb` if `_is_real`, and else an `acb`, at the working precision."""
        raise NotImplementedError

    def _is_real(self) -> bool:
        raise NotImplementedError

    def _plain(self) -> Any:
        """An `fmpq` if it is plainly rational."""
        return self

    def _size(self) -> int:
        """About the length of its expression."""
        raise NotImplementedError

    __add__ = __radd__ = _operator(partial(applied, "Add"))
    __mul__ = __rmul__ = _operator(partial(applied, "Mul"))
    __sub__ = _operator(lambda x, y: x + -y)
    __rsub__ = _operator(lambda x, y: x + -y, reflected=True)
    __truediv__, __rtruediv__ = _operator(_divide), _operator(_divide, reflected=True)
    __pow__ = _operator(power)
    __mod__, __rmod__ = _operator(modulo), _operator(modulo, reflected=True)
    __floordiv__ = _operator(lambda x, y: floor(x / y))
    __rfloordiv__ = _operator(lambda x, y: floor(x / y), reflected=True)
    __eq__ = _operator(equal)
    __lt__ = _operator(lambda x, y: order(x, y) < 0)
    __le__ = _operator(lambda x, y: order(x, y) <= 0)
    __gt__ = _operator(lambda x, y: order(x, y) > 0)
    __ge__ = _operator(lambda x, y: order(x, y) >= 0)

    def __rpow__(self, base: Any) -> Any:
        if (caller := sys._getframe(1)).f_code is Fraction.__pow__.__code__:  # Python 3.11 passes on only its float.
            base = caller.f_locals[caller.f_code.co_varnames[0]]
        return _operator(power, reflected=True)(self, base)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return applied("Abs", self)

    @property
    def real(self) -> Any:
        """The real part."""
        return self if self._is_real() else applied("re", self)

    @property
    def imag(self) -> Any:
        """The imaginary part."""
        return 0 if self._is_real() else applied("im", self)

    def conjugate(self) -> Any:
        """The complex conjugate."""
        return self if self._is_real() else applied("conjugate", self)

    def __floor__(self) -> int:
        return rounded_by(math.floor, self)

    def __ceil__(self) -> int:
        return rounded_by(math.ceil, self)

    def __int__(self) -> int:
        return rounded_by(int, self)

    def __round__(self, digits: int | None = None) -> Any:
        return rounded_by(partial(round, ndigits=digits), self)

    def __float__(self) -> float:
        return rounded_by(float, self) + 0.0  # Never -0.0.

    def __complex__(self) -> complex:
        """Each part is correctly rounded, however much the terms cancel."""
        return complex(float(self.real), float(self.imag))

    def _hash_of_digits(self) -> int:
        """For a number that is known not to be rational."""
        parts = (self.real, self.imag)
        return hash(tuple(Decimal(rounded_by(partial(scientific, digits=_HASHED_DIGITS), part)) for part in parts))


@dataclass(frozen=True, eq=False, repr=False)
class _Computed(Exact):
    ball: Callable[[], Any]

    def _ball(self) -> Any:
        if not isinstance(value := self.ball(), arb | acb | fmpq | fmpz | int):
            raise Inexact(f"the ball of a Real must be an arb, not {brief(value)}")
        return arb(value) if self._is_real() else acb(value)

    def _is_real(self) -> bool:
        return isinstance(self, Real)

    def _size(self) -> int:
        return self.ball.size if isinstance(self.ball, _Operation) else _LARGEST_PRINTED + 1

    def to_sympy(self) -> Any:
        """The number as a SymPy expression. One that is known only by its ball becomes a symbol."""
        from sympy import Symbol

        if isinstance(self.ball, _Operation):
            return self.ball.folded("sympy", _expression)
        return Symbol(f"ball_{id(self.ball)}", real=True)

    def _sign(self) -> int:
        """The sign of a real number, and that of the modulus of any other."""
        for attempt, (low, high) in enumerate(enclosures(self._ball if self._is_real() else abs(self)._ball)):
            if low > 0 or high < 0 or low == high:
                break
            if attempt == 1:  # Algebra is slower than a second ball, and cannot see whether the number is defined.
                from .ties import is_zero

                if is_zero(self.to_sympy()):
                    return 0
        return (low > 0) - (high < 0)

    def __bool__(self) -> bool:
        return bool(self._sign())

    def __hash__(self) -> int:
        """An equal integer or Fraction has the same hash, so it must be known whether there is one."""
        from .ties import denominator_bits

        if self.imag:
            return self._hash_of_digits()
        real = self.real
        if (bits := denominator_bits(real.to_sympy())) is not None:
            low, _ = next(ends for ends in enclosures(real._ball) if (ends[1] - ends[0]) * 4 ** (bits + 1) < 1)
            if real == (near := low.limit_denominator(2**bits)):
                return hash(near)
        return real._hash_of_digits()

    def __str__(self) -> str:
        return decimals(self)

    def __repr__(self) -> str:
        expression = f" {self.to_sympy()}" if self._size() <= _LARGEST_PRINTED else ""
        return f"<{type(self).__name__}{expression} ≈ {self}>"

    def _repr_latex_(self) -> str:
        from sympy import latex

        expression = latex(self.to_sympy()) if self._size() <= _LARGEST_PRINTED else ""
        return rf"${expression} \approx {latex_decimals(self)}$"


class Complex(_Computed):
    """What a complex `Cyclotomic` and a `Real` combine to. It has `abs`, `real`, `imag`, arithmetic and `==`."""


@dataclass(frozen=True, eq=False, repr=False)
class Real(_Computed):
    r"""An exact real number that may be irrational, such as the value of a `Formula` or `abs` of a `Cyclotomic`.

    It combines and compares with integers, Fractions, Cyclotomics and SymPy's exact numbers, and refuses floats. A
    comparison is exact, or raises `Undecided` at a tie that algebra does not settle.

    Args:
        ball: Returns a python-flint `arb` that encloses it at the working precision. Algebra knows nothing of a number
            that you make in this way.

    Examples:
        >>> from exactnet import Cyclotomic
        >>> chord = abs(1 - Cyclotomic.root_of_unity(b=3))
        >>> chord, chord**2 == 3, chord < Fraction(7, 4)
        (<Real sqrt(3) ≈ 1.73205e+00>, True, True)
        >>> Real(arb.pi) < Fraction(22, 7)
        True
    """

    def sign(self) -> int:
        """-1, 0 or 1, exactly."""
        return self._sign()


class _Operation:
    """The ball of a number that was computed from others. It keeps them, for algebra."""

    def __init__(self, name: str, operands: tuple[Any, ...]) -> None:
        self.name, self.operands = name, operands
        sizes = (1 + x.height_bits() // 16 if isinstance(x, fmpq) else x._size() for x in operands)
        self.size = min(1 + sum(sizes), _LARGEST_PRINTED + 1)
        self._known: dict[object, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Operation, (self.name, self.operands)

    def __call__(self) -> Any:
        return self.folded(ctx.prec, _ball)

    def folded(self, key: object, value_of: Callable[..., Any]) -> Any:
        """A value that follows from those of the operands. A long sum is too deep for recursion."""
        stack = [self]
        while stack:
            top = stack[-1]
            inner = (getattr(x, "ball", None) for x in top.operands)
            if key in top._known:
                stack.pop()
            elif waiting := [each for each in inner if isinstance(each, _Operation) and key not in each._known]:
                stack += waiting
            else:
                top._known[key] = value_of(top.name, *top.operands)
        return self._known[key]


_ON_BALLS: dict[str, Callable[..., Any]] = {
    "Add": operator.add,
    "Mul": operator.mul,
    "Pow": operator.pow,
    "Abs": abs,
    "Max": arb.max,
    "Min": arb.min,
    "re": lambda x: x.real,
    "im": lambda x: x.imag,
    "pi": arb.pi,
    "E": arb.const_e,
    "EulerGamma": arb.const_euler,
    "I": lambda: acb(0, 1),
}


def _ball(name: str, *operands: Any) -> Any:
    balls = [arb(x) if isinstance(x, fmpq) else x._ball() for x in operands]
    if not all(ball.is_finite() for ball in balls):
        return arb.nan()
    return _ON_BALLS[name](*balls) if name in _ON_BALLS else getattr(balls[0], name)()


def _expression(name: str, *operands: Any) -> Any:
    """SymPy would decide signs by floats, so it is given none to decide."""
    import sympy

    parts = [sympy.Rational(int(x.p), int(x.q)) if isinstance(x, fmpq) else x.to_sympy() for x in operands]
    if name in ("Max", "Min"):
        return parts[(order(*operands) < 0) == (name == "Max")]
    if name == "Abs":
        x = parts[0]
        return x * operands[0].sign() if _is_real(operands[0]) else sympy.sqrt(x * x.conjugate())
    if name in ("re", "im"):
        x = parts[0]
        return (x + x.conjugate()) / 2 if name == "re" else (x - x.conjugate()) / (2 * sympy.I)
    return getattr(sympy, name)(*parts) if parts else getattr(sympy, name)
