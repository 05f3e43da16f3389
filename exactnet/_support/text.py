"""Exact numbers as text, at any size."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpz


def to_text(number: int | Fraction) -> str:
    """All the digits of an integer or a fraction. Unlike `str`, it does not stop at 4,300 digits.

    Args:
        number: An integer or a Fraction.

    Examples:
        >>> len(to_text(10**5000))
        5001
        >>> to_text(Fraction(-2, 6))
        '-1/3'
    """
    if type(number) is int and number.bit_length() <= 64:
        return str(number)
    numerator = str(fmpz(int(number.numerator)))
    return numerator if number.denominator == 1 else f"{numerator}/{fmpz(int(number.denominator))}"


def from_text(text: str) -> Fraction:
    """The inverse of `to_text`."""
    numerator, _, denominator = text.partition("/")
    return Fraction(int(fmpz(numerator.removeprefix("+"))), int(fmpz(denominator or "1")))


def word_text(word: Sequence[int]) -> str:
    return "(" + ", ".join(map(to_text, word)) + ")"


def brief(value: object) -> str:
    """A value for a one-line message: quoted if it is text, and shortened if it is long."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        text = to_text(value)
    elif isinstance(value, tuple | list):
        text = "(" + ", ".join(brief(item) for item in value[:12]) + (", …)" if len(value) > 12 else ")")
    else:
        text = " ".join(repr(value).split())
    return text if len(text) <= 70 else f"{text[:30]}…{text[-20:]} ({len(text):,} characters)"


def json_number(number: int | Fraction) -> int | str:
    """An integer that every JSON reader keeps whole stays one; anything else becomes a string."""
    return int(number) if number.denominator == 1 and abs(number.numerator) < 2**53 else to_text(number)


def printable(text: str) -> str:
    """Text with control characters escaped, so that it cannot steer a terminal or break a line."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def scientific(number: int | Fraction, digits: int = 6, direction: str = "nearest") -> str:
    """A rational number in scientific notation, correctly rounded (ties to even) at any magnitude.

    `direction` may also be "down" or "up", in size, for the ends of an enclosure.

    >>> scientific(Fraction(2, 3 * 10**400), 4)
    '6.667e-401'
    """
    if number == 0:
        return "0"
    size = abs(Fraction(number))
    exponent = decimal_exponent(size)
    rounding: Any = {"nearest": round, "down": math.floor, "up": math.ceil}[direction]
    mantissa = rounding(size / Fraction(10) ** (exponent - digits + 1))
    if mantissa == 10**digits:
        mantissa, exponent = mantissa // 10, exponent + 1
    text = to_text(mantissa)
    return f"{'-' if number < 0 else ''}{text[0]}{'.' if digits > 1 else ''}{text[1:]}e{exponent:+03d}"


def decimal_exponent(size: Fraction) -> int:
    """The integer e with 10^e <= size < 10^(e+1)."""
    exponent = (size.numerator.bit_length() - size.denominator.bit_length()) * 30103 // 100000
    while size < Fraction(10) ** exponent:
        exponent -= 1
    while size >= Fraction(10) ** (exponent + 1):
        exponent += 1
    return exponent


def amount(count: int) -> str:
    """A count for a message: exact while it is short."""
    if count.bit_length() > 100_000:
        return f"about 2^{count.bit_length()}"
    return f"{count:,}" if count < 10**18 else scientific(count, 2)
