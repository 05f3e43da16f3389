"""Every verdict and witness of the oracle. With `exactnet._points`, this is all that an "ok" rests on.

`equality` compares values with the net's. `affine` and `nested` fit one coordinate under a scramble, and `scrambles`
holds the fit against every row. `boxes` counts points, and `blocks` does so for each aligned block.

A value stands for every number within the tolerance of it. Points pass if some such numbers are right in all the
digits that the tolerance resolves, and a witness holds for all such numbers. The one exception is `Cells.snapped`.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..._net import ORDERS, PointSet, require_point_set
from ..._points.cells import Cells, Grid
from ..._points.sample import Sample
from ..._points.table import Rounding
from ..._support import arguments as check
from ..._support.exceptions import InvalidInput
from ..._support.text import brief
from .affine import Affine, Conflict
from .blocks import TooFewDigits, uneven_block
from .equality import errors
from .indices import Coordinate, Indices
from .scrambles import SCRAMBLES, Scramble, Witness, first_conflict, fit_scramble, scramble_of, settled, witness_of

__all__ = ["TooFewDigits", "Verdict", "decide"]

UP_TO = (*SCRAMBLES, "t-value")
_LARGEST_ORDER = 10**4
_SPARE_DIGITS = 8  # With so many free digits, no nested scramble is linear by chance.
_ROWS_PER_ROUNDED_ROW = 16


class Verdict:
    """Whether the points of a grid are those of a net at some indices, up to one of `UP_TO` or as they are.

    `wrong` marks the values in [0, 1) that are not the net's own, and `fits` says whether those values are right.
    """

    def __init__(self, grid: Grid, net: PointSet, indices: Indices, up_to: str | None, interlacing: int) -> None:
        self.grid, self.sample, self.net, self.indices = grid, grid.sample, net, indices
        self.up_to, self.interlacing = up_to, interlacing
        self.wrong, self.largest_error = errors(grid, net, indices)
        self.kinds = UP_TO[: UP_TO.index(up_to) + 1][: len(SCRAMBLES)] if up_to else ()
        self.scramble = self._simplest_scramble() if up_to else None
        self.fits = self.scramble is not None or not self.wrong.any()
        self._uneven = None
        if up_to == "t-value" and not self.fits:
            self._uneven = uneven_block(grid, net, indices.start) if self.sample.in_range.all() else None
            self.fits = self._uneven is None
        elif self.scramble and self.scramble.kind == "nested" and up_to == "nested" and self._has_rounded_rows():
            self.kinds, self.scramble, self.fits = SCRAMBLES[:2], None, False

    @property
    def ok(self) -> bool:
        return self.fits and bool(self.sample.in_range.all())

    @property
    def count(self) -> int:
        return self.sample.count

    def _simplest_scramble(self) -> Scramble | None:
        depth = self.grid.cells(0, slice(1)).depth
        if not self.wrong.any():
            return Scramble("none", depth(1), self.interlacing, (Fraction(0),) * self.net.s)
        if depth(2) < self.interlacing:
            raise TooFewDigits.of(self.grid, "judge a scramble")
        nets = [Coordinate.of(self.net, j) for j in range(self.net.s)]
        for kind in self.kinds:
            fits = []
            for j, net in enumerate(nets):
                fit = fit_scramble(kind, settled(self.grid.cells(j), kind), self.indices, net, self.interlacing)
                if isinstance(fit, Conflict):
                    break
                fits.append(fit)
            else:
                return scramble_of(kind, fits, nets, self.indices.field, self.interlacing)
        return None

    def _has_rounded_rows(self) -> bool:
        """Whether doubles are a linear scramble but for a few rounded to float32, which only pass as a nested one."""
        assert self.scramble is not None
        spare_digits = self.scramble.digits - self.indices.columns * self.interlacing
        if self.sample.values.dtype != np.float64 or spare_digits < _SPARE_DIGITS:
            return False
        for j, values in enumerate(self.sample.values.T):
            cells, is_float32 = self.grid.cells(j), values.clip(0, 1).astype(np.float32) == values
            others = replace(cells, ignored=cells.ignored | is_float32)
            if 2 * others.ignored.sum() > self.count:
                return False
            net = Coordinate.of(self.net, j)
            fit = fit_scramble("linear", settled(others, "linear"), self.indices, net, self.interlacing)
            if not (isinstance(fit, Affine) and _is_float32_of(fit.image.enclosure(self.indices, cells.digits), cells)):
                return False
        return True

    def conflict(self, j: int, kind: str | None = None, *, earliest: bool = True) -> Conflict | None:
        """Rows that rule out a kind of scramble in coordinate j: by default, the widest that is allowed."""
        kind, search = kind or self.kinds[-1], first_conflict if earliest else fit_scramble
        cells = settled(self.grid.cells(j), kind)
        found = search(kind, cells, self.indices, Coordinate.of(self.net, j), self.interlacing)
        return found if isinstance(found, Conflict) else None

    @cached_property
    def witness(self) -> Witness | None:
        if self.fits or not self.up_to or self._uneven:
            return self._uneven
        for j in range(self.net.s):
            if conflict := self.conflict(j):
                # Two points that are wrongly grouped are the easiest to check.
                pair = self.kinds[-1] != "nested" and self.conflict(j, "nested")
                conflict = pair if pair and pair.reason else conflict
                return witness_of(conflict, self.kinds[-1], j, self.indices.start)
        return None


def _is_float32_of(enclosure: tuple[np.ndarray, np.ndarray], cells: Cells) -> bool:
    """Whether few values miss their cells, and none by more than float32 can cost."""
    slack, (low, high) = cells.b**cells.digits >> 24, enclosure
    is_few = _ROWS_PER_ROUNDED_ROW * cells.misses(low, high).size <= len(low)
    return is_few and not cells.misses(low - slack, high + slack).size


def decide(
    points: Any,
    net: PointSet,
    *,
    start: int = 0,
    order: str = "natural",
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    up_to: str | None = None,
    interlacing: int = 1,
    rounding: Rounding | None = None,
) -> Verdict:
    """The verdict of `compare` on the same arguments, with no search for a cause. It may raise `TooFewDigits`."""
    net = require_point_set(net)
    sample = Sample(points, tolerance=tolerance, scale=scale, default_scale=net.b**net.n, printing=rounding)
    start = check.integer("start", start, 0, net.size - 1)
    up_to = None if up_to is None else check.choice("up_to", up_to, UP_TO)
    interlacing = check.integer("interlacing", interlacing, 1, _LARGEST_ORDER)
    if sample.s != net.s:
        hint = "; the table looks transposed" if sample.count == net.s else ""
        raise InvalidInput(f"points must have s = {net.s} coordinates, as the net has, not {sample.s}{hint}")
    if start + sample.count > net.size:
        raise InvalidInput(
            f"there are {sample.count} points from index {brief(start)}, but the net has only {brief(net.size)}"
        )
    indices = Indices(net._field, check.choice("order", order, ORDERS), start, sample.count)
    return Verdict(Grid(sample, net.b, net.n), net, indices, up_to, interlacing)
