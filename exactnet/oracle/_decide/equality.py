"""How far each value is from the net's. The fine grid settles most, and exact fractions the rest."""

import math
from fractions import Fraction

import numpy as np

from ..._net import PointSet
from ..._points.cells import Grid
from ..._support.clock import checkpoint
from .indices import Coordinate, Indices, numerators

_VALUES_AT_ONCE = 2**17


def _largest(gaps: np.ndarray, denominators: np.ndarray) -> Fraction:
    sizes = (gaps / denominators).astype(float)  # Rounding is monotone, so the largest is among these.
    leading = sizes == sizes.max()
    return max(Fraction(*pair) for pair in set(zip(gaps[leading], denominators[leading], strict=True)))


def _exact_numerators(net: PointSet, indices: Indices, rows: np.ndarray, js: np.ndarray) -> np.ndarray:
    found = np.empty(len(rows), dtype=object)
    for j in np.unique(js).tolist():
        found[js == j] = Coordinate.of(net, j).cells(indices.take(rows[js == j]), net.n).astype(object)
    return found


def errors(grid: Grid, net: PointSet, indices: Indices) -> tuple[np.ndarray, Fraction]:
    """Which values in [0, 1) are beyond the tolerance, and the largest distance of any of them from the net's."""
    sample, count, tolerance = grid.sample, grid.count, grid.sample.tolerance
    depth = min(net.n, grid.digits)
    points = net._range(indices.start, indices.start + indices.count, indices.order).truncated(depth * net._field.e)
    wrong, largest = np.zeros(sample.values.shape, dtype=bool), Fraction(0)
    allowed, step = math.floor(tolerance * count), max(1, _VALUES_AT_ONCE // sample.s)
    for first in range(0, sample.count, step):
        checkpoint("comparing points", first, sample.count)
        inside = sample.in_range[first : first + step]
        values = np.where(inside, sample.values[first : first + step], 0)
        values = values.astype(object) if values.dtype.kind == "u" else values  # They are negated below.
        cells = sample.floors(values, count)
        own = numerators(points.part(first, first + step)).T.astype(cells.dtype) * grid.b ** (grid.digits - depth)
        # A gap of whole cells is off by less than one cell, and by nothing if both ends are on the grid.
        gaps, is_exact = np.where(inside, abs(cells - own), 0), ~inside
        if depth == net.n:
            is_exact |= cells == -sample.floors(-values, count)
        wrong[first : first + step] = gaps > allowed
        largest = max(largest, Fraction(int(gaps.max(initial=0, where=is_exact)), count))
        may_be_largest = gaps >= max(gaps.max(), math.floor(largest * count)) - 1
        rows, js = np.nonzero(~is_exact & (may_be_largest | (gaps == allowed) | (gaps == allowed + 1)))
        if rows.size:
            right, unit = own[rows, js].astype(object), count
            if depth < net.n:
                right, unit = _exact_numerators(net, indices, first + rows, js), net.b**net.n
            found, denominators = sample.ratios(values[rows, js])
            gaps, denominators = abs(found * unit - right * denominators), denominators * unit
            wrong[first + rows, js] = gaps * tolerance.denominator > denominators * tolerance.numerator
            largest = max(largest, _largest(gaps, denominators))
    return wrong, largest
