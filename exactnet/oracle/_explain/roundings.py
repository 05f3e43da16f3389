"""The roundings that floats may have been through, inferred from their values alone."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ..._formats.precision import Printing
from ..._points.cells import Grid, digits_within
from ..._points.sample import Sample
from ..._points.table import Rounding
from ..._support.clock import checkpoint

FLOAT32 = "float32"
_MOST_DIGITS = 15  # A double cannot show that it was printed with more.
_LARGEST_EXACT_POWER = 22  # Of 10, as a double.
_MOST_POINTS_BY_HAND = 16  # So few values with one or two decimals were typed, not rounded.


def _shortest_digits(values: np.ndarray) -> np.ndarray | None:
    """The significant digits of the shortest decimal that gives each value; None if one needs too many."""
    sizes = abs(values)
    exponents = np.floor(np.log10(np.where(sizes > 0, sizes, 1))).astype(int)
    digits, open_ = np.zeros(values.shape, dtype=np.int16), sizes > 0
    for count in range(1, _MOST_DIGITS + 1):
        checkpoint("counting the digits of the values")
        powers = 10.0 ** np.clip(count - 1 - exponents[open_], 0, _LARGEST_EXACT_POWER)
        digits[open_] = count
        open_[open_] = np.rint(sizes[open_] * powers) / powers != sizes[open_]
    for value in sizes[open_]:  # Very small values are beyond the exact powers.
        if float(f"{value:.{_MOST_DIGITS}g}") != value:
            return None
    digits[open_] = 1
    return digits


def as_printed(sample: Sample) -> Rounding | None:
    """What printing cost, if all the values are short decimals that are not binary fractions as well."""
    if sample.printing or not sample.is_float or sample.values.itemsize != 8:
        return sample.printing
    for values in map(sample.approximately, (slice(-64, None), slice(None))):
        if (digits := _shortest_digits(values)) is None:
            return None
    assert digits is not None
    return Printing(values, digits).rounding(np.dtype(np.float64))


def _spacings(values: np.ndarray) -> np.ndarray:
    return np.spacing(abs(values).clip(0, 1e30).astype(np.float32)).astype(np.float64)


def as_float32(sample: Sample) -> Rounding | None:
    """One unit in the last place of float32, if every value is such a number."""
    if not sample.is_float:
        return None
    for values in (sample.approximately(rows) for rows in (slice(64), slice(None))):
        if (values.clip(-1e30, 1e30).astype(np.float32) != values).any():
            return None
    return Rounding(FLOAT32, _spacings(values))


def roundings(sample: Sample) -> Iterator[Rounding]:
    """Each rounding that could explain the values and is coarser than the tolerance."""
    printed = as_printed(sample)
    candidates = [as_float32(sample), printed]
    if printed and FLOAT32 not in printed.description and printed.largest > 2**-24:
        radii = printed.radii + _spacings(sample.approximately())
        candidates.append(Rounding(f"{FLOAT32} and then to {printed}", radii))
    return (rounding for rounding in candidates if rounding and rounding.largest > sample.tolerance)


def printing_of(sample: Sample, b: int) -> Rounding | None:
    """The rounding that a count of boxes must allow for. Values on a coarser grid in base b have lost nothing."""
    if sample.has_own_tolerance:
        return None
    is_widened = b & (b - 1) and sample.values.itemsize == 8
    rounding = as_printed(sample) or (as_float32(sample) if is_widened else None)
    if rounding is None or (sample.count <= _MOST_POINTS_BY_HAND and rounding.largest > Fraction(1, 1000)):
        return None
    grid = Grid(sample.exact_in(b), b)
    depth = min(grid.digits, digits_within(int(1 / rounding.largest), b))
    return None if all(grid.cells(j).near_edges(depth) for j in range(sample.s)) else rounding
