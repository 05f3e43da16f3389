"""Digits as an affine function of the index's digits: digital shifts, linear scrambles, and any matrix.

The values at a basis of the indices fix such a function. A value near an edge may lie in either of two cells, which
can differ in every digit, so each choice of cells at the basis is tried, and the others are judged by cells.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..._net.field import Field
from ..._points.cells import Cells
from .indices import Coordinate, Indices, cells_of, digits_of

_MOST_IN_DOUBT = 8  # With more such values at the basis, only the choices that move all alike are tried.


class Conflict(NamedTuple):
    """Rows whose values cannot all be right. `reason` completes "the indices ...", if there is a plain one."""

    rows: tuple[int, ...]
    reason: str = ""


class Affine(NamedTuple):
    """The values are those of `image`. For a linear scramble, its digits are `matrix` times the net's, shifted."""

    image: Coordinate
    matrix: np.ndarray | None = None


class Interpolation(NamedTuple):
    """For y = design @ x: y is `weights` @ y[basis], and x is `solver` @ y[basis] plus columns of `unseen`."""

    basis: list[int]
    weights: np.ndarray
    solver: np.ndarray
    unseen: np.ndarray


def interpolation(design: np.ndarray, field: Field) -> Interpolation:
    """By column operations, from the earliest rows that can serve, which FLINT's elimination cannot prefer."""
    count, width = design.shape
    table = np.vstack([design, np.eye(width, dtype=int)])
    table = table.astype(np.uint8) if field.order == 2 else table
    basis, used = [], np.zeros(width, dtype=bool)
    for c in range(width):
        if (rows := table[:count, c].nonzero()[0]).size:
            if field.order == 2:
                column = table[:, c]
                table = table ^ column[:, None] * table[rows[0]]
            else:
                column = field.multiply(table[:, c], field.inverse(table[rows[0], c : c + 1]))
                table = field.subtract(table, field.multiply(column[:, None], table[rows[0]]))
            table[:, c], used[c] = column, True
            basis.append(int(rows[0]))
    return Interpolation(basis, table[:count, used], table[count:, used], table[count:, ~used])


def _scrambling_matrix(before: np.ndarray, after: np.ndarray, field: Field, interlacing: int) -> np.ndarray | None:
    """A lower triangular L with a non-zero diagonal that takes differences of the rows `before` to those `after`.

    It mixes only digits that are `interlacing` places apart, and is the identity where the rows leave it open.
    """
    depth = before.shape[1]
    before, after = (field.subtract(digits[1:], digits[:1]) for digits in (before, after))
    matrix = np.eye(depth, dtype=before.dtype)
    for component in range(min(interlacing, depth) if len(before) else 0):
        places = np.arange(component, depth, interlacing)
        for row, pivot in zip(*field.row_reduce(np.hstack([before[:, places], after[:, places]])), strict=True):
            source, image = np.split(row, 2)
            # L keeps the place of the first non-zero digit, and any map that does so is such an L.
            if pivot >= len(places) or not image[pivot] or image[:pivot].any():
                return None
            matrix[places, places[pivot]] = field.add(matrix[places, places[pivot]], field.subtract(image, source))
    return matrix


def _choices(low: np.ndarray, likeliest: np.ndarray, high: np.ndarray, most: int) -> Iterator[np.ndarray]:
    """The cells that some values may lie in. Upwards comes first, which is right for values on a grid."""
    in_doubt = np.flatnonzero(low != high).tolist()
    yield high
    if in_doubt:
        yield from (likeliest, low)
    for count in range(1, len(in_doubt) if len(in_doubt) <= most else 0):
        for lowered in map(list, combinations(in_doubt, count)):
            cells = high.copy()
            cells[lowered] = low[lowered]
            yield cells


def fit_in_digits(
    depth: int, kind: str, cells: Cells, indices: Indices, net: Coordinate, interlacing: int, most_in_doubt: int
) -> tuple[Affine | Conflict, bool]:
    """In the first `depth` digits; and whether every choice of cells was open to it."""
    field, b, net = indices.field, indices.b, net.with_rows(depth)
    low, high = cells.at(depth)
    rows = np.flatnonzero(~cells.ignored)
    rows = rows[np.argsort((low != high)[rows], kind="stable")]
    ones = np.ones((indices.count, 1), dtype=int)
    design = {"shift": ones, "linear": np.hstack([ones, indices.digits]), "matrix": indices.digits}[kind]
    chosen, weights, solver, _ = interpolation(design[rows], field)
    basis, own = rows[chosen], net.digits_at(indices)
    conflict: set[int] = set()
    for choice in _choices(low[basis], cells.likeliest(depth)[basis], high[basis], most_in_doubt):
        digits = digits_of(choice, b, depth)
        change = field.subtract(digits, own[basis])
        predicted = cells_of(field.add(own[rows], field.matmul(weights, change)), b)
        if (missed := np.flatnonzero((predicted < low[rows]) | (predicted > high[rows]))).size:
            simplest = missed[np.count_nonzero(weights[missed], axis=1).argmin()]
            conflict |= {int(rows[simplest]), *basis[np.flatnonzero(weights[simplest])].tolist()}
        elif kind == "shift":
            return Affine(Coordinate(net.entries, field.add(net.shift, change[0]), True)), True
        elif kind == "matrix":
            added = np.pad(field.matmul(solver, change).T, [(0, 0), (0, net.entries.shape[1] - indices.columns)])
            return Affine(Coordinate(field.add(net.entries, added), net.shift, True)), True
        elif (matrix := _scrambling_matrix(own[basis], digits, field, interlacing)) is not None:
            shift = field.add(digits[0], field.matmul(matrix, field.subtract(net.shift, own[basis[0]])))
            return Affine(Coordinate(field.matmul(matrix, net.entries), shift, True), matrix), True
        else:
            conflict |= set(basis.tolist())
    return Conflict(tuple(sorted(conflict))), int((low[basis] != high[basis]).sum()) <= most_in_doubt


def fit_affine(kind: str, cells: Cells, indices: Indices, net: Coordinate, interlacing: int) -> Affine | Conflict:
    """A "shift" or "linear" scramble of `net` that gives a few values, or else any "matrix" in its place.

    If too many independent values are near edges, slightly coarser cells decide. If they are near those edges too,
    they are on a grid, and have all moved the same way.
    """
    for margin in (2, 2 * max(4, cells.b)):
        depth = min(cells.depth(margin), net.n) if net.is_open else cells.depth(margin)
        found, is_final = fit_in_digits(depth, kind, cells, indices, net, interlacing, _MOST_IN_DOUBT)
        if is_final:
            break
    return found
