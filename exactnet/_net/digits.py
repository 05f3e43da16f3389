"""Base-b digits: expansions, ⊕ and ⊖ (Section 2), and the metrics of Definition 3."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import log
from typing import Any

from flint import fmpq, fmpz

from .._support import arguments as check
from .._support.balls import to_fraction
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.text import brief

Index = int | Sequence[int]
# One digit at a time costs quadratic time, so longer numbers are halved, by FLINT's fast arithmetic.
LONG_BITS = 4096
_LONG = 2**LONG_BITS


def _checkpoint_if_slow(bits: int) -> None:
    """Shorter numbers are also converted to report what was proven, when the time is up already."""
    if bits > 2**20:
        checkpoint("converting digits")


def expand(k: int, b: int, length: int | None = None) -> list[int]:
    """The digits of k, least significant first: all of them, or tr_length(k)."""
    digits: list[int] = []
    if k >= _LONG:
        _checkpoint_if_slow(k.bit_length())
        half = max(1, k.bit_length() // (2 * b.bit_length()))
        high, low = divmod(fmpz(k), fmpz(b) ** half)
        digits = expand(int(low), b, half) + expand(int(high), b)
    else:
        while k:
            k, digit = divmod(k, b)
            digits.append(digit)
    return digits if length is None else digits[:length] + [0] * (length - len(digits))


def assemble(digits: Iterable[int], b: int) -> int:
    """The integer with these digits, least significant first."""
    listed = list(digits)
    if (half := len(listed) // 2) * b.bit_length() > LONG_BITS:
        _checkpoint_if_slow(len(listed) * b.bit_length())
        return int(assemble(listed[:half], b) + fmpz(b) ** half * assemble(listed[half:], b))
    k = 0
    for digit in reversed(listed):
        k = k * b + int(digit)
    return k


def digits_needed(denominator: int, b: int) -> int | None:
    """The least n for which the denominator divides b^n, or None if there is none."""
    if (power := check.as_prime_power(b)) is not None:
        p, e = power
        exponent = round(log(denominator, p))  # Only a guess: the denominator must be p^exponent itself.
        return -(-exponent // e) if fmpz(p) ** exponent == denominator else None
    most = denominator.bit_length()  # No prime divides the denominator more often.
    n = bisect_left(range(most), True, key=lambda n: fmpz(b) ** n % denominator == 0)
    return n if n < most else None


def fraction(numerator: int, denominator: int) -> Fraction:
    """`Fraction(numerator, denominator)`, in less than quadratic time."""
    return Fraction(numerator, denominator) if denominator < _LONG else to_fraction(fmpq(numerator, denominator))


def over_one_power(name: str, values: Sequence[Fraction], b: int, least: int = 0) -> tuple[list[int], int]:
    """The numerators of these values over b^n, and that n: the least that serves, from `least` on."""
    n = least
    for value in values:
        if (needed := digits_needed(value.denominator, b)) is None:
            raise InvalidInput(f"{name} must have finitely many base-{b} digits, not {brief(value)}")
        n = max(n, needed)
    power = fmpz(b) ** n
    return [int(power // value.denominator * value.numerator) for value in values], n


def combine(k: int, l: int, b: int, sign: int) -> int:
    """k ⊕ l for sign = 1, and k ⊖ l for sign = -1."""
    length = len(expand(max(k, l), b))
    pairs = zip(expand(k, b, length), expand(l, b, length), strict=True)
    return assemble(((kappa + sign * lam) % b for kappa, lam in pairs), b)


def _combine_points(x: Fraction, y: Fraction, b: int, sign: int) -> Fraction:
    (k, l), n = over_one_power("a point", (x, y), b)
    return fraction(combine(k, l, b, sign), b**n)


def _digitwise(k: Any, l: Any, b: int, sign: int) -> Any:
    p, _ = check.prime_and_exponent(b)  # Addition in F_q is that of the base-p digits.
    scalar = check.is_scalar(k) and check.is_scalar(l)
    ks, ls = ([v] if check.is_scalar(v) else check.sequence(name, v) for name, v in (("k", k), ("l", l)))
    check.same_length("k and l", ks, ls)
    result: list[Any]
    if any(isinstance(value, Fraction) for value in ks + ls):
        points = zip(check.unit_point("k", ks), check.unit_point("l", ls), strict=True)
        result = [_combine_points(x, y, p, sign) for x, y in points]
    else:
        pairs = zip(check.index_vector("k", k), check.index_vector("l", l), strict=True)
        result = [combine(x, y, p, sign) for x, y in pairs]
    return result[0] if scalar else tuple(result)


def digit_add(k: Any, l: Any, *, b: int) -> Any:
    r"""$k \oplus l$: addition in $\mathbb{F}_b$, digit by digit and with no carry (Section 2).

    Args:
        k: A non-negative integer, a Fraction in $[0, 1)$ with finitely many digits, or a sequence of either.
        l: Another of the same kind.
        b: The base: a prime, for arithmetic modulo $b$, or a power of one.

    Examples:
        >>> digit_add(5, 7, b=3)  # 12 ⊕ 21 = 00
        0
        >>> digit_add(Fraction(2, 3), Fraction(7, 9), b=3)  # 0.20 ⊕ 0.21 = 0.11
        Fraction(4, 9)
    """
    return _digitwise(k, l, b, 1)


def digit_subtract(k: Any, l: Any, *, b: int) -> Any:
    r"""$k \ominus l$: subtraction in $\mathbb{F}_b$, digit by digit, which undoes `digit_add`.

    Args:
        k: A non-negative integer, a Fraction in $[0, 1)$ with finitely many digits, or a sequence of either.
        l: Another of the same kind.
        b: The base: a prime, for arithmetic modulo $b$, or a power of one.

    Examples:
        >>> digit_add(digit_subtract((5, 1), (7, 2), b=3), (7, 2), b=3)
        (5, 1)
    """
    return _digitwise(k, l, b, -1)


def positions(k: int, b: int) -> list[int]:
    """The positions a_1 > ... > a_v of the non-zero digits of k."""
    return [a for a, digit in enumerate(expand(k, b), 1) if digit][::-1]


def digit_positions(k: int | Fraction, *, b: int) -> tuple[int, ...]:
    r"""The positions of the non-zero digits of a Walsh index or of a coordinate, the most significant first.

    For $k = \kappa_1 b^{a_1 - 1} + \cdots + \kappa_v b^{a_v - 1}$ they are $a_1 > \dots > a_v$, as in Definition 3.
    For $x = \xi_1 / b + \xi_2 / b^2 + \cdots$ they are the $i$ with $\xi_i \ne 0$.

    Args:
        k: A non-negative integer, or a Fraction in $[0, 1)$ with finitely many digits.
        b: The base.

    Examples:
        >>> digit_positions(0b1011, b=2), digit_positions(Fraction(0b011, 8), b=2)
        ((4, 2, 1), (2, 3))
    """
    b = check.base(b)
    if not isinstance(k, Fraction):
        return tuple(positions(check.integer("k", k, 0), b))
    (numerator,), n = over_one_power("k", check.unit_point("k", k), b)
    return tuple(n + 1 - a for a in positions(numerator, b))


def weight(k: Sequence[int], b: int, alpha: int | None) -> int:
    """μ_alpha(k), or the Hamming weight where alpha is None."""
    if alpha is None:
        return sum(len(positions(k_j, b)) for k_j in k)
    return sum(sum(positions(k_j, b)[:alpha]) for k_j in k)


def weight_name(alpha: int | None) -> str:
    return "Hamming weight" if alpha is None else f"μ_{alpha}"


def hamming_weight(k: Index, *, b: int) -> int:
    r"""$\varkappa(k)$: the number of non-zero digits of $k$ (Definition 3).

    Args:
        k: A non-negative integer, or a sequence of them, whose weights are added.
        b: The base.

    Examples:
        >>> hamming_weight((0b1011, 0b100), b=2)
        4
    """
    return weight(check.index_vector("k", k), check.base(b), None)


def dick_weight(k: Index, alpha: int, *, b: int) -> int:
    r"""$\mu_\alpha(k) = a_1 + \cdots + a_{\min(v, \alpha)}$, the Dick weight (Definition 3).

    Here $a_1 > \dots > a_v$ are the positions of the non-zero digits of $k$, and the units have position 1.

    Args:
        k: A non-negative integer, or a sequence of them, whose weights are added.
        alpha: The order, at least 1.
        b: The base.

    Examples:
        >>> dick_weight(0b1011, 2, b=2) == 4 + 2
        True
    """
    return weight(check.index_vector("k", k), check.base(b), check.positive("alpha", alpha))


def nrt_weight(k: Index, *, b: int) -> int:
    r"""$\mu_1(k)$, the Niederreiter–Rosenbloom–Tsfasman weight: the position of the highest non-zero digit.

    Args:
        k: A non-negative integer, or a sequence of them, whose weights are added.
        b: The base.

    Examples:
        >>> nrt_weight((0b1011, 0, 0b10), b=2) == 4 + 0 + 2
        True
    """
    return dick_weight(k, 1, b=b)
