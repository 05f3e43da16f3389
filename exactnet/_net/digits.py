"""Base-b digits: expansions, ⊕ and ⊖ (Section 2), and the metrics of Definition 3."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief

Index = int | Sequence[int]


def expand(k: int, b: int, length: int | None = None) -> list[int]:
    """The digits of k, least significant first: all of them, or tr_length(k)."""
    digits: list[int] = []
    while k if length is None else len(digits) < length:
        k, digit = divmod(k, b)
        digits.append(digit)
    return digits


def assemble(digits: Iterable[int], b: int) -> int:
    """The integer with these digits, least significant first."""
    k = 0
    for digit in reversed(list(digits)):
        k = k * b + int(digit)
    return k


def digits_needed(denominator: int, b: int) -> int | None:
    """The least n for which the denominator divides b^n, or None if there is none."""
    n = 0
    while denominator % b == 0:
        denominator, n = denominator // b, n + 1
    return n if denominator == 1 else None


def combine(k: int, l: int, b: int, sign: int) -> int:
    """k ⊕ l for sign = 1, and k ⊖ l for sign = -1."""
    length = len(expand(max(k, l), b))
    pairs = zip(expand(k, b, length), expand(l, b, length), strict=True)
    return assemble(((kappa + sign * lam) % b for kappa, lam in pairs), b)


def _combine_points(x: Fraction, y: Fraction, b: int, sign: int) -> Fraction:
    scale = 1
    for value in (x, y):
        n = digits_needed(value.denominator, b)
        if n is None:
            raise InvalidInput(f"a point must have finitely many base-{b} digits, not {brief(value)}")
        scale = max(scale, b**n)
    return Fraction(combine(int(x * scale), int(y * scale), b, sign), scale)


def _digitwise(k: Any, l: Any, b: int, sign: int) -> Any:
    b = check.prime(b)
    scalar = check.is_scalar(k) and check.is_scalar(l)
    ks, ls = ([v] if check.is_scalar(v) else check.sequence(name, v) for name, v in (("k", k), ("l", l)))
    check.same_length("k and l", ks, ls)
    result: list[Any]
    if any(isinstance(value, Fraction) for value in ks + ls):
        points = zip(check.unit_point("k", ks), check.unit_point("l", ls), strict=True)
        result = [_combine_points(x, y, b, sign) for x, y in points]
    else:
        pairs = zip(check.index_vector("k", k), check.index_vector("l", l), strict=True)
        result = [combine(x, y, b, sign) for x, y in pairs]
    return result[0] if scalar else tuple(result)


def digit_add(k: Any, l: Any, *, b: int) -> Any:
    """k ⊕ l: digitwise addition modulo b, of integers, of Fractions in [0, 1), or of vectors of either.

    >>> digit_add(5, 7, b=3)  # 12 ⊕ 21 = 00
    0
    """
    return _digitwise(k, l, b, 1)


def digit_subtract(k: Any, l: Any, *, b: int) -> Any:
    """k ⊖ l: digitwise subtraction modulo b, the inverse of `digit_add`.

    >>> digit_add(digit_subtract((5, 1), (7, 2), b=3), (7, 2), b=3)
    (5, 1)
    """
    return _digitwise(k, l, b, -1)


def positions(k: int, b: int) -> list[int]:
    """The positions a_1 > ... > a_v of the non-zero digits of k."""
    return [a for a, digit in enumerate(expand(k, b), 1) if digit][::-1]


def weight(k: Sequence[int], b: int, alpha: int | None) -> int:
    """μ_alpha(k), or the Hamming weight where alpha is None."""
    if alpha is None:
        return sum(len(positions(k_j, b)) for k_j in k)
    return sum(sum(positions(k_j, b)[:alpha]) for k_j in k)


def weight_name(alpha: int | None) -> str:
    return "Hamming weight" if alpha is None else f"μ_{alpha}"


def hamming_weight(k: Index, *, b: int) -> int:
    """ϰ(k): the number of non-zero digits, summed over the coordinates.

    >>> hamming_weight((0b1011, 0b100), b=2)
    4
    """
    return weight(check.index_vector("k", k), check.prime(b), None)


def dick_weight(k: Index, alpha: int, *, b: int) -> int:
    """μ_alpha(k): the sum of the alpha highest positions of non-zero digits, summed over the coordinates.

    >>> dick_weight(0b1011, 2, b=2) == 4 + 2
    True
    """
    return weight(check.index_vector("k", k), check.prime(b), check.positive("alpha", alpha))


def nrt_weight(k: Index, *, b: int) -> int:
    """μ_1(k): the position of the highest non-zero digit, summed over the coordinates."""
    return dick_weight(k, 1, b=b)
