"""In which cell of b^m each value counts, when rounding or a tolerance leaves it on either side of an edge."""

from dataclasses import dataclass

import numpy as np

from .._formats.precision import Rounding
from .._support.exceptions import InvalidInput
from .._support.text import scientific
from ._reading import Reading, digits_within, grid_digits
from ._sample import WORD, Sample


@dataclass(frozen=True)
class Sides:
    """Each value lies in the cell `low` or `high`, and most likely in `likely`. The arrays have the shape (s, N)."""

    low: np.ndarray
    high: np.ndarray
    likely: np.ndarray


def _on_grid(reading: Reading, depth: int) -> bool:
    unit = reading.b ** (reading.digits - depth)
    columns = map(reading.column, range(reading.sample.s))
    return all((column.high // unit * unit >= column.low).all() for column in columns)


def as_they_stand(sample: Sample, b: int, m: int) -> np.ndarray:
    """The cells, in the shape (s, N). A value within the tolerance below an edge is taken as on it."""
    if not sample.tolerance:
        return np.array([sample.floors(values, b**m) for values in sample.values.T], dtype=np.int64)
    reading = Reading(sample, b, grid_digits(sample, b, m))
    return np.array([reading.column(j).at(m)[1] for j in range(sample.s)], dtype=np.int64)


def _refuse_coarse_rounding(sample: Sample, cells: int) -> None:
    """Values that all crowd round the edges, on both sides, were on them before they lost digits."""
    for values in sample.values.T if sample.count >= 8 else ():
        twentieths = sample.floors(values, 20 * cells) % 20
        below, above = twentieths == 19, twentieths == 0
        if (below | above).all() and below.any() and above.any():
            part = Sample(values, tolerance=sample.tolerance, scale=None)
            if (part.cells(slice(None), 20 * cells) % 20 == 19).any():
                raise InvalidInput(
                    "the values lie close to the edges of the boxes but not within the tolerance of them, as if they "
                    "had been printed with few digits; give a tolerance, or more digits"
                )


def snapped(sample: Sample, b: int, m: int, *, own_tolerance: bool) -> np.ndarray:
    """The cells as they stand, unless the tolerance leaves them in doubt."""
    cells, tolerance = b**m, sample.tolerance
    if 2 * tolerance * cells >= 1:
        raise InvalidInput(
            f"within the tolerance {scientific(tolerance, 2)} these values cannot tell cells of width {b}^-{m} apart; "
            "give wider floats or exact points"
        )
    found = as_they_stand(sample, b, m)
    if not tolerance:
        return found
    reading = Reading(sample, b, grid_digits(sample, b, m))
    if sample.is_float and b > 2 and not own_tolerance and not _on_grid(reading, m):
        _refuse_coarse_rounding(sample, cells)
    # Snapping is safe on a coarse grid. Off it, it is safe only if a value is unlikely to be near an edge by chance.
    if 20 * tolerance * cells * sample.values.size > 1:
        near_an_edge = any((reading.column(j).at(m)[0] != found[j]).any() for j in range(sample.s))
        if near_an_edge and not _on_grid(reading, max(m, sample.resolved_digits(b, 16) or 0)):
            raise InvalidInput(
                f"the points have more digits than the tolerance {scientific(tolerance, 2)} resolves, and some lie "
                "within it of a box's edge, so their side cannot be told; give wider floats or exact points"
            )
    return found


def sits_on_a_grid(sample: Sample, b: int, rounding: Rounding) -> bool:
    """Whether, as they stand, the values are multiples of a power of 1/b that is coarser than the rounding."""
    reading = Reading(sample, b, digits_within(WORD, b))
    return _on_grid(reading, min(reading.digits, digits_within(int(1 / rounding.largest), b)))


def before_rounding(sample: Sample, b: int, m: int, rounding: Rounding) -> Sides | None:
    """None if the rounding is too coarse to tell the cells apart.

    Values that are all near an edge were on it. Otherwise, since rounding keeps their order and a net has its
    r-th smallest value in cell r, each takes the side that is nearer to its rank.
    """
    if 2 * rounding.largest * b**m >= 1:
        return None
    reading = Reading(sample, b, digits_within(WORD, b), rounding)
    columns = map(reading.column, range(sample.s))
    low, high = np.array([column.at(m) for column in columns], dtype=np.int64).transpose(1, 0, 2)
    if _on_grid(reading, m):
        return Sides(high, high, high)
    ranks = np.argsort(np.argsort(sample.values.T, axis=1, kind="stable"), axis=1)
    return Sides(low, high, np.clip(ranks, low, high))
