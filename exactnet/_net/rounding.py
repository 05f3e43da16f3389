"""Export to floats: each coordinate becomes the nearest float that is below 1, ties to even."""

from fractions import Fraction
from typing import Any

import numpy as np

from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount, brief
from .blocks import PointRange, digit_groups, numerators
from .digits import fraction

_LIMB_BITS = 32
_LIMBS = 3
# Below this, 96 binary places hold too few significant bits to round by.
_LEAST_FAST_VALUE = 2.0**-41


def float_type(dtype: Any) -> np.dtype:
    try:
        resolved = np.dtype(dtype)
    except TypeError:
        resolved = np.dtype(object)
    if resolved not in (np.float16, np.float32, np.float64):
        raise InvalidInput(f"dtype must be float16, float32 or float64, not {brief(dtype)}")
    return resolved


def nearest_float(x: Fraction, dtype: np.dtype) -> float:
    """The definition: x in [0, 1] rounded to the spacing that the type has around x."""
    info = np.finfo(dtype)
    exponent = x.numerator.bit_length() - x.denominator.bit_length()
    exponent -= x < Fraction(2) ** exponent
    spacing = Fraction(2) ** (max(exponent, info.minexp) - info.nmant)
    return float(round(x / spacing) * spacing)


def _in_limbs(b: int, n: int) -> bool:
    """Whether `_long_division` serves. With very many digits a block has too few points for its calls to pay."""
    return b < 2**31 and n < 10_000


def to_floats(points: PointRange, dtype: np.dtype) -> np.ndarray:
    s, n, _ = points.entries.shape
    count = points.stop - points.start
    require_affordable(
        f"an array of {amount(count)} points",
        memory=count * s * dtype.itemsize,
        nanoseconds=count * s * (1 if points.fits_words else n if _in_limbs(points.b, n) else 200 * n),
        hint="take a part with start and stop",
    )
    result = np.empty((count, s), dtype=dtype)
    can_round_to_one = points.b**n > 2 ** np.finfo(dtype).nmant
    by_words = points.fits_words and (n <= 53 or dtype == np.float64)
    done = 0
    for block in points.word_blocks() if by_words else points.digit_blocks():
        checkpoint("rounding points", done, count)
        part = result[done : done + block.shape[-1]]
        part.T[...] = _round_words(block, n) if by_words else _round_digits(block, points.b, dtype)
        if can_round_to_one:
            np.minimum(part, np.nextafter(dtype.type(1), dtype.type(0)), out=part)
        done += len(part)
    return result


def _round_words(words: np.ndarray, n: int) -> np.ndarray:
    if n <= 53:
        return words.view(np.int64) * 2.0**-n
    # Both halves convert exactly, so the one addition is the only rounding.
    return ((words >> 32).view(np.int64) * 2.0**32 + (words & 0xFFFFFFFF).view(np.int64)) * 2.0**-n


def _round_digits(digits: np.ndarray, b: int, dtype: np.dtype) -> np.ndarray:
    """The fractions with these (s, n, points) digits, as floats that convert to `dtype` correctly."""
    denominator = b ** digits.shape[1]
    if denominator <= 2**53:
        # Exact operands, and IEEE division rounds correctly.
        values = next(digit_groups(digits, b, denominator))[0] / float(denominator)
        doubtful = np.zeros(values.shape, dtype=bool)
    elif _in_limbs(b, digits.shape[1]):
        values = _long_division(digits, b)
        doubtful = (values < _LEAST_FAST_VALUE) & (values > 0)
    else:
        values = (numerators(digits, b) / denominator).astype(np.float64)  # Python rounds int / int well.
        doubtful = np.zeros(values.shape, dtype=bool)
    if dtype != np.float64:
        # Rounding twice goes wrong only where the double falls exactly between two narrower floats.
        narrow = np.nextafter(values, 0).astype(dtype)
        doubtful |= narrow != np.nextafter(values, 2).astype(dtype)
    where = np.nonzero(doubtful)
    if where[0].size:
        exact = numerators(digits[where[0], :, where[1]], b)
        values[where] = [nearest_float(fraction(numerator, denominator), dtype) for numerator in exact]
    return values


def _long_division(digits: np.ndarray, b: int) -> np.ndarray:
    """Round from ⌊2^96 x⌋, found exactly in limbs, and from whether the division left a remainder."""
    limbs = [np.zeros(digits[:, 0].shape, dtype=np.uint64) for _ in range(_LIMBS)]
    inexact = np.zeros(limbs[0].shape, dtype=bool)
    for group, radix in reversed(list(digit_groups(digits, b, 2**31))):
        remainder = group.astype(np.uint64)
        for limb in limbs:
            remainder <<= _LIMB_BITS
            remainder |= limb
            np.floor_divide(remainder, radix, out=limb)
            remainder -= limb * radix
        inexact |= remainder != 0
    high = (limbs[0] << 16 | limbs[1] >> 16).view(np.int64)
    low = ((limbs[1] & 0xFFFF) << 33 | limbs[2] << 1 | inexact).view(np.int64)
    return high * 2.0**-48 + low * 2.0**-97
