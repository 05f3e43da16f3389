"""One coordinate of the sample against one of the net, under one change that a generator may make."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ._affine import fit_affine, scrambling_matrix
from ._arithmetic import Line, fit_line
from ._indices import Coordinate, Indices
from ._nested import Clash, NestedFit, fit_nested
from ._reading import Column, Reading
from ._rounding import roundings

SCRAMBLES = ("shift", "linear", "nested")  # Each includes those before it.
ARITHMETIC = ("constant", "modulo", "scaled")
_COARSEST_ROUNDING = 200  # Two decimals are off by up to 1/200.


class Change(NamedTuple):
    """`name` is "none", "matrix" for other matrices, or one of `SCRAMBLES` and `ARITHMETIC`."""

    name: str
    interlacing: int = 1


@dataclass(frozen=True, eq=False)
class Fit:
    """The values are the `model`, made from the coordinate `net`, except at the positions `misses`.

    If those are merely rounded, `rounding` says how. `matrix` is that of a linear scramble.
    """

    change: Change
    net: Coordinate
    model: Coordinate | Line | NestedFit
    matrix: np.ndarray | None = None
    misses: list[int] = field(default_factory=list)
    rounding: str | None = None

    def enclosure(self, indices: Indices, column: Column) -> tuple[np.ndarray, np.ndarray]:
        """The cells in which the model puts the points."""
        if isinstance(self.model, Line):
            return self.model.enclosure(indices, column)
        assert isinstance(self.model, Coordinate)
        return self.model.enclosure(indices, column.digits)

    def entries(self) -> list[tuple[int, int, int, int]]:
        """Where the matrix found is not the net's: (row, column, expected, found)."""
        assert isinstance(self.model, Coordinate)
        found = self.model.entries
        own = self.net.with_rows(len(found)).entries[:, : found.shape[1]]
        return [(i, c, int(own[i, c]), int(found[i, c])) for i, c in np.argwhere(own != found).tolist()]


def _rounding_of(reading: Reading, j: int, rows: np.ndarray, low: np.ndarray, high: np.ndarray) -> str | None:
    """The rounding that took the points in these cells to the values in these rows."""
    part = reading.sample.part(rows, [j])
    bounds = reading.bounds and reading.bounds[j : j + 1]
    for rounding in roundings(part):
        if rounding.largest * _COARSEST_ROUNDING < 2:
            column = Reading(part, reading.b, reading.digits, rounding, bounds).column(0)
            if not column.misses(low, high).any():
                return rounding.description
    return None


def tested(fit: Fit, reading: Reading, j: int, column: Column, indices: Indices, allowance: int) -> Fit | None:
    """The fit with its misses at these indices; None if there are over `allowance`, and not from rounding."""
    if isinstance(fit.model, NestedFit):
        found = fit_nested(column, indices, fit.net, fit.change.interlacing)
        return None if isinstance(found, Clash) else replace(fit, model=found)
    low, high = fit.enclosure(indices, column)
    missed = np.flatnonzero(column.misses(low, high))
    rounding = None
    if missed.size and allowance:
        low, high = low[missed], high[missed]
        distance = max((column.low[missed] - high).max(), (low - column.high[missed]).max())
        if int(distance) * _COARSEST_ROUNDING <= reading.count:
            rounding = _rounding_of(reading, j, np.arange(reading.sample.count)[indices.rows][missed], low, high)
    if missed.size > allowance and not rounding:
        return None
    return replace(
        fit, misses=(missed if indices.positions is None else indices.positions[missed]).tolist(), rounding=rounding
    )


def fitted(
    change: Change, net: Coordinate, reading: Reading, j: int, column: Column, probe: Indices, allowance: int
) -> Fit | None:
    """How the change makes coordinate j, which is `column` at the indices `probe`, out of `net`."""
    model: Coordinate | Line | NestedFit | None = net
    matrix = None
    if change.name == "nested":
        model = NestedFit(0, 0, [])
    elif change.name in ARITHMETIC:
        model = fit_line(column, probe, net, scales=change.name == "scaled", wraps=change.name == "modulo")
    elif change.name != "none":
        shifts, mixes = change.name != "matrix", change.name != "shift"
        found = fit_affine(column, probe, net, shift=shifts, matrix=mixes, allowance=allowance)
        model = found.coordinate if found.misfits <= allowance else None
        if model and change.name == "linear":
            matrix = scrambling_matrix(net, found.coordinate, probe, change.interlacing)
            model = None if matrix is None else model
    return None if model is None else tested(Fit(change, net, model, matrix), reading, j, column, probe, allowance)
