"""How far each value is from the net's. The fine grid settles most, and exact fractions the rest."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .._support.clock import checkpoint
from ._indices import Coordinate, Indices
from ._reading import Reading

_ROWS_AT_ONCE = 2**14


def _largest(gaps: np.ndarray, denominators: np.ndarray) -> Fraction:
    sizes = (gaps / denominators).astype(float)  # Rounding is monotone, so the largest is among these.
    leading = (sizes == sizes.max()) & (gaps != 0)
    return max(
        (Fraction(*pair) for pair in set(zip(gaps[leading], denominators[leading], strict=True))), default=Fraction(0)
    )


def distances(reading: Reading, nets: Sequence[Coordinate], indices: Indices) -> tuple[np.ndarray, Fraction]:
    """Which values in [0, 1) are beyond the tolerance, and the largest distance of any of them."""
    sample, count = reading.sample, reading.count
    wrong, largest = np.zeros(sample.values.shape, dtype=bool), Fraction(0)
    allowed = math.floor(sample.tolerance * count)
    for j, net in enumerate(nets):
        checkpoint("comparing points", j, sample.s)
        part, inside = sample.part(coordinates=slice(j, j + 1)), sample.in_range[:, j]
        values = np.where(inside, part.values[:, 0], 0)
        values = values.astype(object) if values.dtype.kind == "u" else values  # They are negated below.
        cells = sample.floors(values, count)
        # A gap of whole cells is off by less than one cell, and by nothing if both ends are on the grid.
        gaps = np.where(inside, abs(cells - net.enclosure(indices, reading.digits)[0]), 0)
        exact = ~inside
        if len(net.entries) <= reading.digits:
            exact = exact | (cells == -sample.floors(-values, count))
        wrong[:, j] = gaps > allowed
        largest = max(largest, Fraction(int(gaps.max(initial=0, where=exact)), count))
        doubtful = np.flatnonzero(~exact & (((gaps >= allowed) & (gaps <= allowed + 1)) | (gaps >= gaps.max() - 1)))
        for first in range(0, len(doubtful), _ROWS_AT_ONCE):
            checkpoint("comparing points", j, sample.s)
            rows = doubtful[first : first + _ROWS_AT_ONCE]
            numerators = indices.at(rows).cells(net.entries, net.shift).astype(object)[:, None]
            errors = part.errors(rows, numerators, reading.b ** len(net.entries))
            wrong[rows, j], largest = part.beyond(errors)[:, 0], max(largest, _largest(*errors))
    return wrong, largest
