"""One coordinate of the sample against one of a net, under one change of its values, allowing for a few misses."""

import random
from typing import Any, NamedTuple

import numpy as np

from ..._points.cells import Cells, Grid, digits_within
from .._decide.affine import Affine, Conflict, fit_in_digits
from .._decide.indices import Coordinate, Indices, powers, scattered_rows
from .._decide.nested import Nested
from .._decide.scrambles import SCRAMBLES, fit_scramble, settled
from .arithmetic import ARITHMETIC, Line, fit_line, may_be_in_line
from .families import Source
from .roundings import roundings

_ROWS_PER_MISS = 8
_COARSEST_ROUNDING = 200  # Two decimals are off by up to 1/200.
_DRAWS, _SPARE_ROWS = 6, 6
_ROWS_GLANCED_AT = 48
_COORDINATES_SHOWING_DIGITS = 8

Model = Coordinate | Affine | Nested | Line


class Fit(NamedTuple):
    """The `model` gives every value but those in the rows `misses`. If these are only rounded, `rounding` says how."""

    model: Model
    misses: np.ndarray
    rounding: str | None = None


def enclosure(model: Model, indices: Indices, cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """The cells in which a model puts the points."""
    assert not isinstance(model, Nested)
    if isinstance(model, Line):
        return model.enclosure(indices, cells)
    return (model.image if isinstance(model, Affine) else model).enclosure(indices, cells.digits)


def _tested(model: Model, grid: Grid, j: int, cells: Cells, indices: Indices, rows: np.ndarray) -> Fit | None:
    """None if the model misses many of these rows, and not through rounding."""
    low, high = enclosure(model, indices, cells)
    missed = cells.misses(low, high)
    cells, low, high, reach = cells.take(missed), low[missed], high[missed], grid.count // _COARSEST_ROUNDING
    if missed.size and not cells.misses(low - reach, high + reach).size:
        for rounding in roundings(grid.sample.part(rows[missed], [j])):
            slack = grid.sample.floors(rounding.radii[:, 0], grid.count) + 1
            if rounding.largest * _COARSEST_ROUNDING < 2 and not cells.misses(low - slack, high + slack).size:
                return Fit(model, missed, rounding.description)
    return Fit(model, missed) if _ROWS_PER_MISS * missed.size <= len(rows) else None


def _from_a_few_rows(change: str, cells: Cells, indices: Indices, net: Coordinate, interlacing: int) -> Affine | None:
    """A scramble that misses few values of the probe, from one of a few draws of rows."""
    cells, indices, generator = cells.take(indices.probe), indices.take(indices.probe), random.Random(0)
    usable, size = np.flatnonzero(~cells.ignored).tolist(), digits_within(indices.last + 1, indices.b) + _SPARE_ROWS
    depth = min(cells.depth(2), net.n) if net.is_open else cells.depth(2)
    for _ in range(
        _DRAWS if indices.count >= _ROWS_PER_MISS and not cells.misses(0, cells.b**cells.digits).size else 0
    ):
        rows = generator.sample(usable, min(size, 2 * len(usable) // 3))
        found, _ = fit_in_digits(depth, change, cells.take(rows), indices.take(rows), net, interlacing, 1)
        if (
            isinstance(found, Affine)
            and _ROWS_PER_MISS * cells.misses(*enclosure(found, indices, cells)).size <= indices.count
        ):
            return found
    return None


def _fitted_at(rows: Any, grid: Grid, indices: Indices, j: int, net: Coordinate, change: tuple[str, int]) -> Fit | None:
    cells, (name, interlacing) = grid.cells(j, rows), change
    model: Model | Conflict | None = net
    if name in ("matrix", *SCRAMBLES):
        if not (cells := settled(cells, name)).depth(2):
            return None  # With no digit to judge, anything would fit.
        if not isinstance(model := fit_scramble(name, cells, indices, net, interlacing), Conflict):
            return Fit(model, np.arange(0))
        model = _from_a_few_rows(name, cells, indices, net, interlacing) if name in ("shift", "linear") else None
    elif name in ARITHMETIC:
        some = cells.take(indices.probe), indices.take(indices.probe)
        model = fit_line(*some, net, scales=name == "scaled", wraps=name == "modulo")
    assert not isinstance(model, Conflict)
    return None if model is None else _tested(model, grid, j, cells, indices, np.arange(grid.sample.count)[rows])


def fitted(grid: Grid, indices: Indices, j: int, net: Coordinate, change: str, interlacing: int) -> Fit | None:
    """How "none", a "matrix", or one of `SCRAMBLES` and `ARITHMETIC` makes coordinate j out of `net`."""
    probe = indices.probe
    if len(probe) < indices.count and not _fitted_at(probe, grid, indices.take(probe), j, net, (change, interlacing)):
        return None
    return _fitted_at(slice(indices.count), grid, indices, j, net, (change, interlacing))


def digits_shown(grid: Grid) -> int | None:
    """The fewest digits that hold most differences of values, if that is fewer than can be resolved."""
    rows, depths = scattered_rows(grid.sample.count, 128), []
    for j in range(min(grid.sample.s, _COORDINATES_SHOWING_DIGITS)):
        cells = grid.cells(j, rows)
        steps, width = cells.low - cells.low[len(rows) // 2], 2 * cells.width
        for depth in range(1, cells.depth(16) + 1):
            if 4 * np.count_nonzero((steps + width) % grid.b ** (grid.digits - depth) > 2 * width) < len(steps):
                depths.append(depth)
                break
    return max(depths, default=None)


def grouping(cells: np.ndarray, b: int, depth: int) -> np.ndarray:
    """For cells along the last axis, how many leading digits each two share."""
    heads = cells[..., None, :] // powers(b, depth)[:, None]
    return (heads[..., :, None] == heads[..., None, :]).sum(axis=-3, dtype=np.int8)  # type: ignore[no-any-return]


class Glance(NamedTuple):
    """A few values of one coordinate, for a quick test that spares most fits and decides nothing."""

    values: np.ndarray
    groups: np.ndarray
    depth: int

    @classmethod
    def of_sample(cls, grid: Grid, j: int, count: int, most_digits: int) -> "Glance":
        cells = grid.cells(j, scattered_rows(count, _ROWS_GLANCED_AT))
        depth = min(digits_within(256, grid.b) + 1, cells.depth(8), most_digits)
        return cls(cells.approximately(), grouping(cells.at(depth)[1].clip(0), grid.b, depth), depth)

    @classmethod
    def of_source(cls, source: Source, i: int, indices: Indices, depth: int) -> "Glance":
        b, fine = source.b, digits_within(2**20, source.b) + 1
        cells = source.coordinate(i).cells(indices.take(scattered_rows(indices.count, _ROWS_GLANCED_AT)), fine)
        return cls(cells / b**fine, grouping(cells // b ** (fine - depth), b, depth), depth)

    def may_come_from(self, own: "Glance", change: str) -> bool:
        """It allows for many wrong values."""
        if change in ARITHMETIC:
            return may_be_in_line(self.values, own.values, scales=change == "scaled")
        sharing = np.count_nonzero(self.groups + own.groups) - len(own.groups) * bool(self.depth)
        return bool(3 * np.count_nonzero(self.groups != own.groups) <= sharing)
