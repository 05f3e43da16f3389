"""Checks on arguments. Each returns the value in plain Python types or names the rule that it breaks."""

import numbers
import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import fmpz

from .clock import checkpoint
from .exceptions import InvalidInput
from .limits import require_affordable
from .text import brief

# Primality is proven, not guessed, and the proof takes minutes beyond this size.
_MAX_BASE_BITS = 1024


def integer(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    try:
        if isinstance(value, bool):
            raise TypeError
        number = operator.index(value)
    except TypeError:
        raise InvalidInput(f"{name} must be an integer, not {brief(value)}") from None
    if least is not None and number < least:
        raise InvalidInput(f"{name} must be at least {brief(least)}, not {brief(number)}")
    if most is not None and number > most:
        raise InvalidInput(f"{name} must be at most {brief(most)}, not {brief(number)}")
    return number


def positive(name: str, value: Any) -> int:
    return integer(name, value, 1)


def sequence(name: str, values: Any) -> list[Any]:
    if isinstance(values, range):
        length = max(0, (values.stop - values.start) // values.step)
        require_affordable(f"listing {name}", memory=100 * length)
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            return list(values)
        except TypeError:
            pass
    raise InvalidInput(f"{name} must be a sequence, not {brief(values)}")


def integers(name: str, values: Any, least: int | None = None, most: int | None = None) -> tuple[int, ...]:
    return tuple(integer(f"{name}[{i}]", v, least, most) for i, v in enumerate(sequence(name, values)))


def is_scalar(value: Any) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0


def index_vector(name: str, k: Any) -> tuple[int, ...]:
    """A vector in N_0^s; a scalar stands for s = 1."""
    vector = (integer(name, k, 0),) if is_scalar(k) else integers(name, k, 0)
    if not vector:
        raise InvalidInput(f"{name} must have at least 1 coordinate")
    return vector


def same_length(names: str, first: Sequence[Any], second: Sequence[Any]) -> None:
    if len(first) != len(second):
        raise InvalidInput(f"{names} must have the same length, not {len(first)} and {len(second)}")


def rational(name: str, value: Any) -> Fraction:
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    raise InvalidInput(f"{name} must be exact (an integer or a Fraction), not {brief(value)}")


def unit_point(name: str, x: Any, *, closed: bool = False) -> tuple[Fraction, ...]:
    """A rational point of [0, 1)^s, or of [0, 1]^s if `closed`; a scalar stands for s = 1."""
    point = tuple(rational(name, value) for value in ([x] if is_scalar(x) else sequence(name, x)))
    if not point:
        raise InvalidInput(f"{name} must have at least 1 coordinate")
    for value in point:
        if value < 0 or value > 1 or (value == 1 and not closed):
            raise InvalidInput(f"{name} must lie in [0, 1{']' if closed else ')'}, not {brief(value)}")
    return point


def choice(name: str, value: Any, options: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise InvalidInput(f"{name} must be one of {', '.join(options)}, not {brief(value)}")
    return value


@lru_cache(maxsize=1024)
def is_prime(number: int) -> bool:
    if number.bit_length() > _MAX_BASE_BITS:
        raise InvalidInput(f"a base must be below 2^{_MAX_BASE_BITS}, not {brief(number)}")
    return number > 1 and bool(fmpz(number).is_prime())


def least_prime_from(bound: int) -> int:
    while not is_prime(bound):
        checkpoint("looking for a prime")
        bound += 1
    return bound


@lru_cache(maxsize=1024)
def as_prime_power(number: int) -> tuple[int, int] | None:
    """The prime p and the e with p^e = number, if there are such."""
    if is_prime(number):
        return number, 1
    for e in range(2, number.bit_length() if number > 1 else 0):
        if (root := int(fmpz(number).root(e))) ** e == number and is_prime(root):
            return root, e
    return None


def least_prime_power_from(bound: int) -> int:
    while not as_prime_power(bound):
        checkpoint("looking for a prime power")
        bound += 1
    return bound


def prime_and_exponent(value: Any, name: str = "b") -> tuple[int, int]:
    b = integer(name, value)
    if (found := as_prime_power(b)) is None:
        nearest = brief(least_prime_power_from(max(b, 2)))
        raise InvalidInput(f"{name} must be a prime or a power of a prime, not {brief(b)}; the next is {nearest}")
    return found


def base(value: Any, name: str = "b") -> int:
    """A base in which digits are only read, which needs no field."""
    return integer(name, value, 2)


def prime(value: Any, name: str = "b") -> int:
    b = integer(name, value)
    if not is_prime(b):
        nearest = least_prime_from(max(b, 2))
        raise InvalidInput(f"{name} must be a prime, not {brief(b)}; the next prime is {brief(nearest)}")
    return b
