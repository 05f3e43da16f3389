"""The bases that some points may be in. These are proposals, and floats may make them."""

from fractions import Fraction

import numpy as np
from flint import fmpz

from ..._points.sample import Sample
from ..._support.arguments import is_prime

_LARGEST_TRIED = 300


def prime_under(power: int) -> int | None:
    """The prime of which this number is a power."""
    factors = fmpz(power).factor() if power > 1 else []
    return int(factors[0][0]) if len(factors) == 1 else None


def fills_blocks(values: np.ndarray, b: int) -> bool:
    """Whether the first values fall into blocks of b, each with every first digit once. One repeat may be an error."""
    digits = np.floor(values[: 24 * b] * b + 1e-5 * b).clip(0, b - 1)
    if np.ptp(np.bincount(digits.astype(int), minlength=b)) > 4:
        return False
    order = np.argsort(digits, kind="stable")
    repeats = digits[order[1:]] == digits[order[:-1]]
    first, second = order[:-1][repeats], order[1:][repeats]
    unparted = (np.arange(b)[:, None] - first - 1) % b >= second - first
    return bool(unparted.sum(axis=1).min() <= len(digits) // (8 * b))


def likely_bases(sample: Sample) -> list[int]:
    """From the first digits of the first coordinates, from denominators, and from the number of points."""
    values = sample.part(slice(24 * _LARGEST_TRIED), slice(2)).approximately()
    primes = [b for b in range(2, min(_LARGEST_TRIED, sample.count // 2) + 1) if is_prime(b)]
    found: list[int | None] = [b for b in primes if any(fills_blocks(column, b) for column in values.T)]
    for value in values[:3].flat:
        simple = Fraction(value).limit_denominator(10**5)
        found += [prime_under(simple.denominator)] if abs(simple - value) < 1e-14 else []
    found.append(prime_under(sample.count))
    return [b for b in dict.fromkeys(found) if b][:4]
