"""Exact numbers in Q(ω), where ω = exp(2πi/b) for a prime b."""

import numbers
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly

from .._support import arguments as check
from .._support.balls import enclosures, to_fmpq, to_fraction
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.reals import Exact, decimals, latex_decimals, power, public
from .._support.text import brief, to_text

_LONGEST_PRINTED = 200  # Characters.


def checked_base(b: Any) -> int:
    b = check.prime(b)
    if b > 1000:
        require_affordable(f"a number with {brief(b - 1)} coefficients", memory=400 * b)
    return b


@lru_cache(maxsize=16)
def _minimal_polynomial(b: int) -> Any:
    return fmpq_poly([1] * b)


def reduced(polynomial: Any, b: int) -> Any:
    """The remainder of a polynomial in ω, by ω^b = 1 and 1 + ω + ... + ω^(b-1) = 0."""
    while polynomial.degree() >= b:
        polynomial = polynomial.truncate(b) + polynomial.right_shift(b)
    if polynomial.degree() == b - 1:
        polynomial = polynomial - _minimal_polynomial(b) * polynomial[b - 1]
    return polynomial


class Cyclotomic(Exact):
    r"""An exact number $\sum_i c_i \omega^i$ with rational $c_i$, where $\omega = \exp(2 \pi \sqrt{-1} / b)$.

    Walsh functions and Walsh coefficients take these values. Arithmetic and `==` are exact, also with integers,
    Fractions and Reals, and real ones are ordered. `abs`, `real` and `imag` are exact too, and may give a `Real`.
    Floats are refused. `complex(number)` rounds each part correctly, and so does `float` for a real one.

    Args:
        coefficients: $c_0, c_1, \dots$, as integers or Fractions, and any number of them.
        b: A prime.

    Examples:
        >>> omega = Cyclotomic([0, 1], b=3)
        >>> 1 + omega + omega**2 == 0, omega.conjugate() == 1 / omega
        (True, True)
        >>> 1 < abs(1 - omega) < 2
        True
    """

    __slots__ = ("_b", "_polynomial")

    def __init__(self, coefficients: Iterable[int | Fraction], *, b: int) -> None:
        self._b = checked_base(b)
        values = (check.rational("a coefficient", c) for c in check.sequence("coefficients", coefficients))
        self._polynomial = reduced(fmpq_poly([to_fmpq(value) for value in values]), self._b)

    @classmethod
    def _of(cls, polynomial: Any, b: int) -> "Cyclotomic":
        number = object.__new__(cls)
        number._b, number._polynomial = b, reduced(polynomial, b)
        return number

    @classmethod
    def root_of_unity(cls, exponent: int = 1, *, b: int) -> "Cyclotomic":
        r"""A power of $\omega$.

        Args:
            exponent: Any integer.
            b: A prime.

        Examples:
            >>> Cyclotomic.root_of_unity(b=2) == -1
            True
        """
        b = checked_base(b)
        return cls._of(fmpq_poly([1]).left_shift(check.integer("exponent", exponent) % b), b)

    @property
    def b(self) -> int:
        r"""The prime for which $\omega^b = 1$."""
        return self._b

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        r"""The $b - 1$ coefficients of $1, \omega, \dots, \omega^{b-2}$, which are unique."""
        return tuple(to_fraction(self._polynomial[i]) for i in range(self._b - 1))

    def is_rational(self) -> bool:
        """Whether the number is rational."""
        return bool(self._polynomial.degree() < 1)

    def to_fraction(self) -> Fraction:
        """The number as a Fraction, if it is rational."""
        if not self.is_rational():
            raise InvalidInput(f"the number must be rational, not {brief(self)}")
        return to_fraction(self._polynomial[0])

    def _operand(self, other: Any) -> Any:
        if isinstance(other, Cyclotomic):
            if other._b != self._b:
                raise InvalidInput(f"both numbers must have the same base, not {self._b} and {other._b}")
            return other._polynomial
        if isinstance(other, numbers.Rational | fmpq):
            return fmpq_poly([fmpq(int(other.numerator), int(other.denominator))])
        return None

    def __add__(self, other: Any) -> Any:
        operand = self._operand(other)
        return super().__add__(other) if operand is None else self._of(self._polynomial + operand, self._b)

    __radd__ = __add__

    def __neg__(self) -> "Cyclotomic":
        return self._of(-self._polynomial, self._b)

    def __sub__(self, other: Any) -> Any:
        operand = self._operand(other)
        return super().__sub__(other) if operand is None else self._of(self._polynomial - operand, self._b)

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        operand = self._operand(other)
        return super().__mul__(other) if operand is None else self._of(self._polynomial * operand, self._b)

    __rmul__ = __mul__

    def _inverse(self) -> "Cyclotomic":
        if not self:
            raise ZeroDivisionError("division by zero in Q(ω)")
        if not self.is_rational():
            # The coefficients of the inverse have about b times as many bits.
            bits = sum(c * c for c in self._polynomial.numer().coeffs()).bit_length() - 1
            require_affordable(f"an inverse in Q(ω_{self._b})", nanoseconds=30 * self._b**2 * int(bits))
        one, inverse, _ = self._polynomial.xgcd(_minimal_polynomial(self._b))
        return self._of(inverse / one[0], self._b)

    def __truediv__(self, other: Any) -> Any:
        operand = self._operand(other)
        return super().__truediv__(other) if operand is None else self * self._of(operand, self._b)._inverse()

    def __rtruediv__(self, other: Any) -> Any:
        return self._inverse().__mul__(other)

    def _height(self) -> int:
        """The bits of the longest numerator, or of the denominator."""
        return int(max(self._polynomial.numer().height_bits(), self._polynomial.denom().bit_length()))

    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, Fraction | Exact):
            return super().__pow__(exponent)
        base = self._inverse() if check.integer("exponent", exponent) < 0 else self
        result = self._of(fmpq_poly([1]), self._b)
        bits = bin(abs(exponent))[2:]
        for done, bit in enumerate(bits):
            checkpoint("taking a power", done, len(bits))
            if (height := result._height()) > 100 * base._height():  # No root of unity: each step doubles it.
                size = len(result._polynomial) * height << (len(bits) - done)
                require_affordable(f"the power {brief(exponent)}", nanoseconds=10 * size, memory=size)
            result = result * result * (base if bit == "1" else 1)
        return result

    def conjugate(self) -> "Cyclotomic":
        r"""The complex conjugate, in which $\omega$ becomes $\omega^{b-1}$."""
        values = self._polynomial.numer().coeffs()
        mirrored = values[:1] + [0] * (self._b - len(values)) + values[:0:-1]
        return self._of(fmpq_poly(mirrored, self._polynomial.denom()), self._b)

    def __eq__(self, other: object) -> Any:
        if isinstance(other, Cyclotomic) and other._b != self._b:
            # The fields of two primes share only the rationals.
            return self.is_rational() and self._polynomial == other._polynomial
        operand = self._operand(other)
        return super().__eq__(other) if operand is None else bool(self._polynomial == operand)

    def __hash__(self) -> int:
        return hash(self.to_fraction()) if self.is_rational() else self._hash_of_digits()

    def __bool__(self) -> bool:
        return not self._polynomial.is_zero()

    def _plain(self) -> Any:
        return self._polynomial[0] if self.is_rational() else self

    def _is_real(self) -> bool:
        return bool(self._polynomial == self.conjugate()._polynomial)

    def _size(self) -> int:
        return sum(4 + c.height_bits() // 16 for c in self._polynomial.coeffs() if c)

    def _ball(self) -> Any:
        def part(wave: Any) -> Any:
            terms = enumerate(self._polynomial.coeffs())
            return sum((arb(c) * wave(fmpq(2 * i, self._b)) for i, c in terms if c), arb(0))

        return part(arb.cos_pi_fmpq) if self._is_real() else acb(part(arb.cos_pi_fmpq), part(arb.sin_pi_fmpq))

    @property
    def real(self) -> "Cyclotomic":
        """The real part."""
        return self._of((self._polynomial + self.conjugate()._polynomial) / 2, self._b)

    def __abs__(self) -> Any:
        if self._is_real():
            return self * self.sign()
        return public(power((self * self.conjugate())._plain(), fmpq(1, 2)))

    def sign(self) -> int:
        """-1, 0 or 1, exactly, for a real number."""
        if not self._is_real():
            raise InvalidInput(f"only a real number has a sign, not {brief(self)}")
        if not self:
            return 0
        return next(1 if low > 0 else -1 for low, high in enclosures(self._ball) if low > 0 or high < 0)

    def to_sympy(self) -> Any:
        """The number as a SymPy expression."""
        import sympy

        omega = sympy.exp(2 * sympy.pi * sympy.I / self._b)
        terms = enumerate(self.coefficients)
        return sympy.Add(*(sympy.Rational(c.numerator, c.denominator) * omega**i for i, c in terms))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_cyclotomic, (self.coefficients, self._b)

    def __str__(self) -> str:
        terms = [to_text(c) + ("", "·ω", f"·ω^{i}")[min(i, 2)] for i, c in enumerate(self.coefficients) if c]
        return " + ".join(terms).replace("+ -", "- ") or "0"

    def __repr__(self) -> str:
        text = str(self)
        return f"<{text if len(text) <= _LONGEST_PRINTED else 'about ' + decimals(self)} in Q(ω_{self._b})>"

    def _repr_latex_(self) -> str:
        text, field = str(self), rf"\mathbb{{Q}}(\omega_{{{self._b}}})"
        if len(text) > _LONGEST_PRINTED:
            return rf"$\approx {latex_decimals(self)} \in {field}$"
        text = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", re.sub(r"\^(\d+)", r"^{\1}", text))
        text = re.sub(r"(?<!\d)1·|·", "", text).replace("ω", rf"\omega_{{{self._b}}}")
        return f"${text}$" if self.is_rational() else rf"${text} \approx {latex_decimals(self)}$"


def _unpickle_cyclotomic(coefficients: tuple[Fraction, ...], b: int) -> Cyclotomic:
    """Pickles name this function, so its name and its arguments are fixed."""
    return Cyclotomic(coefficients, b=b)
