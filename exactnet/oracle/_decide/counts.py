"""The t-value of b^m points, where a tolerance or a rounding may leave a value on either side of an edge."""

from dataclasses import dataclass, replace

import numpy as np

from ..._points.cells import Grid
from ..._points.sample import Sample
from ..._points.table import Rounding
from ..._support.limits import require_affordable
from ..._support.text import amount, scientific
from .blocks import TooFewDigits
from .boxes import Box, Sides, by_rank, least_t
from .wording import as_html

_STRIPS = 20  # Of a cell, to tell how near its edges the values are.
_LEAST_POINTS_TO_CROWD = 8


@dataclass(frozen=True)
class BoxCount:
    """The points are a (t, m, s)-net.

    Attributes:
        t: The least such t. Binary floats count as they stand, and printed decimals at the precision printed.
        m: There are $b^m$ points.
        box: It shows that t - 1 fails, and is None for t = 0.
        generator_t: The t-value before rounding, where rounding alone has moved values over edges. Else None.
        remarks: What a reader should know beside the number.

    Examples:
        >>> import numpy as np
        >>> from exactnet.oracle import count_boxes
        >>> found = count_boxes(np.array([0.5 - 2**-30, 0.75 + 2**-30, 0.01, 0.6], dtype=np.float32), b=2)
        >>> found.t, found.generator_t
        (2, 0)
    """

    t: int
    m: int
    box: Box | None
    generator_t: int | None = None
    remarks: tuple[str, ...] = ()

    def _repr_html_(self) -> str:
        return as_html("\n".join(self._lines()))

    def _lines(self, heading: str = "") -> list[str]:
        failure = [f"t = {self.t - 1} fails: {self.box}"] * bool(self.box)
        return [f"t = {self.t}{heading}", *failure, *(f"remark: {remark}" for remark in self.remarks)]


def _count(sides: Sides) -> BoxCount | None:
    """The least t for any choice of sides: those taken attain it, and none does better. None if that is not proven."""
    t, unfair = least_t(sides)
    return BoxCount(t, sides.depth, unfair and unfair.box) if unfair is None or unfair.is_certain else None


def _count_exactly(cells: np.ndarray, b: int, m: int) -> BoxCount:
    found = _count(Sides(b, m, cells, cells, cells))
    assert found is not None
    return found


def _as_they_stand(sample: Sample, b: int, m: int) -> np.ndarray:
    """The cells, in the shape (s, N). A value within the tolerance below an edge is taken as on it."""
    if not sample.tolerance:
        return np.array([sample.floors(values, b**m) for values in sample.values.T], dtype=np.int64)
    grid = Grid(sample, b, m)
    return np.array([grid.cells(j).at(m)[1] for j in range(sample.s)], dtype=np.int64)


def _require_clear_sides(sample: Sample, b: int, m: int) -> None:
    """Taking a value as on an edge is safe on a coarse grid, or where none would be near an edge by chance."""
    grid, tolerance = Grid(sample, b, m), sample.tolerance
    if 2 * tolerance * b**m >= 1:
        raise TooFewDigits(
            f"within the tolerance {scientific(tolerance, 2)} these values cannot tell cells of width {b}^-{m} apart; "
            "give wider floats or exact points"
        )
    columns = [grid.cells(j) for j in range(sample.s)]
    for cells in columns if not sample.has_own_tolerance and sample.count >= _LEAST_POINTS_TO_CROWD else ():
        strips = cells.high.astype(object) * (_STRIPS * b**m) // grid.count % _STRIPS if not cells.near_edges(m) else ()
        if set(strips) == {0, _STRIPS - 1}:
            raise TooFewDigits(
                "the values lie close to the edges of the boxes but not within the tolerance of them, as if they "
                "had been printed with few digits; give a tolerance, or more digits"
            )
    is_crowded = _STRIPS * tolerance * b**m * sample.values.size > 1
    is_off_grid = not all(cells.near_edges(max(m, cells.depth(8))) for cells in columns)
    if is_crowded and is_off_grid and any(np.not_equal(*cells.at(m)).any() for cells in columns):
        raise TooFewDigits(
            f"the points have more digits than the tolerance {scientific(tolerance, 2)} resolves, and some lie "
            "within it of a box's edge, so their side cannot be told; give wider floats or exact points"
        )


def _before(rounding: Rounding, sample: Sample, b: int, m: int) -> Sides | None:
    """None if the rounding is too coarse to tell the cells apart. Values that are all near an edge were on it."""
    if 2 * rounding.largest * b**m >= 1:
        return None
    grid = Grid(sample, b, m, rounding)
    columns = [grid.cells(j) for j in range(sample.s)]
    sides = by_rank(columns, m, b**m)
    return sides._replace(low=sides.high, taken=sides.high) if all(own.near_edges(m) for own in columns) else sides


def _as_printed(sample: Sample, b: int, m: int, rounding: Rounding) -> BoxCount:
    cells, sides = _as_they_stand(sample, b, m), _before(rounding, sample, b, m)
    if sides and (found := _count(sides)):
        if (sides.taken == cells).all() or (literal := _count_exactly(cells, b, m).t) == found.t:
            return found
        remark = f"the values look rounded to {rounding} and are judged at that precision; as they stand, t = {literal}"
        return replace(found, generator_t=found.t, remarks=(remark,))
    if (found := _count_exactly(cells, b, m)).t:
        raise TooFewDigits(
            f"the values look printed with few digits ({rounding}), too few to tell on which side of the edges of "
            f"cells of width {b}^-{m} they lie; give more digits, or a tolerance of 0 to count them as they stand"
        )
    return found


def _with_generator_t(found: BoxCount, sample: Sample, b: int, cells: np.ndarray) -> BoxCount:
    """Binary floats are exact in base 2, but rounding to their type can have put some on the edge above."""
    values = sample.values.astype(np.float64)
    kind = np.dtype(np.float32) if sample.values.itemsize == 8 and (values.astype(np.float32) == values).all() else None
    kind = kind or sample.values.dtype
    on_edges = (values * b**found.m == cells.T) & (cells.T > 0)
    if not on_edges.any() or not (np.ldexp(values, np.finfo(kind).nmant + 1) % 1).any():
        return found
    sides = _before(Rounding(kind.name, np.spacing(values.astype(kind)).astype(np.float64) / 2), sample, b, found.m)
    if sides is None or (before := _count(sides)) is None:
        remark = f"rounding to {kind.name} may have moved values over edges, so the generator's t-value may be lower"
        return replace(found, remarks=(remark,))
    if before.t >= found.t:
        return found
    moved = int((sides.taken != cells).sum())
    remark = f"rounding to {kind.name} has put {moved:,} value{'s' * (moved != 1)} on the edge of a box"
    return replace(found, generator_t=before.t, remarks=(f"{remark}; before that, the generator has t = {before.t}",))


def count_points(sample: Sample, b: int, m: int, printing: Rounding | None, *, with_generator: bool = True) -> BoxCount:
    """For b^m points in [0, 1), which are judged at the precision of their `printing` if they have one."""
    require_affordable(f"counting {amount(sample.count)} points", memory=60 * sample.values.size)
    sample = sample.exact_in(b)
    if printing:
        return _as_printed(sample, b, m, printing)
    if sample.tolerance:
        _require_clear_sides(sample, b, m)
    found = _count_exactly(cells := _as_they_stand(sample, b, m), b, m)
    is_binary = sample.is_float and sample.values.itemsize <= 8 and not (sample.tolerance or sample.has_own_tolerance)
    return _with_generator_t(found, sample, b, cells) if with_generator and is_binary and found.t else found
