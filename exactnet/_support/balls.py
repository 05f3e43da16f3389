"""Irrational numbers, decided by ball arithmetic at whatever precision it takes."""

import numbers
import threading
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import isqrt
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq

from .exceptions import Undecided
from .text import decimal_exponent, scientific

_precision_lock = threading.RLock()  # FLINT's working precision is global.
MOST_BITS = 2**17
_BITS_BEYOND_CHANCE = 16


def to_fmpq(x: int | Fraction) -> Any:
    return fmpq(x.numerator, x.denominator)


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` takes a Rational as it is, without Python's gcd, whose time is quadratic."""

    numerator: int
    denominator: int


def to_fraction(x: Any) -> Fraction:
    return Fraction(_LowestTerms(int(x.p), int(x.q)))  # type: ignore[call-overload]


def ball(x: int | Fraction) -> Any:
    return arb(to_fmpq(x))


def enclosures(number: Callable[[], Any]) -> Iterator[tuple[Fraction, Fraction]]:
    """Ever tighter rational bounds on the ball that `number` computes."""
    bits = 128
    while bits <= MOST_BITS:
        with _precision_lock, ctx.workprec(bits):
            value = number()
            bounds = (value.lower().fmpq(), value.upper().fmpq()) if value.is_finite() else None
        if bounds:
            yield to_fraction(bounds[0]), to_fraction(bounds[1])
        bits *= 4
    if not bounds:
        raise Undecided("a number has no finite ball: it may divide by 0, or leave the real domain of a function")
    raise Undecided(f"neither algebra nor ball arithmetic at {MOST_BITS:,} bits settled a comparison")


def rational_between(low: Fraction, high: Fraction) -> Fraction | None:
    """A fraction in this interval that is too short to lie there by chance."""
    if low == high:
        return low
    near = low.limit_denominator(max(1, isqrt(int(1 / (high - low))) >> _BITS_BEYOND_CHANCE))
    return near if low <= near <= high else None


def rounded(number: Callable[[], Any], digits: int = 6) -> str:
    """Correctly rounded decimals of an irrational number."""
    texts = ((scientific(lower, digits), scientific(upper, digits)) for lower, upper in enclosures(number))
    return next(lower for lower, upper in texts if lower == upper)


def rounded_sqrt(square: Fraction, digits: int = 6) -> str:
    """Correctly rounded decimals of a square root, which may be rational and fall on a tie."""
    if square == 0:
        return "0"
    scale = Fraction(10) ** (digits + 2 - decimal_exponent(square) // 2)
    root = isqrt(int(square * scale**2))
    return scientific((root + Fraction(root * root != square * scale**2, 2)) / scale, digits)
