"""Digits as an affine function of the index's digits: digital shifts, linear scrambles and other matrices."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._net.linalg import echelon_form, exact_dtype, product
from ._indices import Coordinate, Indices, cells_of, digits_of
from ._interpolation import interpolation
from ._reading import Column

_MOST_DOUBTFUL = 6  # Beyond this many, values in doubt are all read upwards, as they stand, or downwards.
_ATTEMPTS = 6
_GRID_MARGIN = 2**16  # One shift can put all the values just below edges, so only a far coarser grid is believed.


def _readings(low: np.ndarray, own: np.ndarray, high: np.ndarray) -> Iterator[np.ndarray]:
    """The cells that some values may lie in. Upwards comes first, which is right for values on a grid."""
    doubtful = np.flatnonzero(low != high)
    yield high
    if doubtful.size:
        yield from (own, low)
    for count in range(1, doubtful.size if doubtful.size <= _MOST_DOUBTFUL else 0):
        for chosen in itertools.combinations(doubtful.tolist(), count):
            cells = high.copy()
            cells[list(chosen)] = low[list(chosen)]
            yield cells


@dataclass(frozen=True)
class AffineFit:
    """`misfits` counts the values that `coordinate` misses. `conflict` has places whose values cannot all be right."""

    coordinate: Coordinate
    misfits: int
    conflict: tuple[int, ...]


def fit_affine(
    column: Column, indices: Indices, base: Coordinate, *, shift: bool, matrix: bool, allowance: int = 0
) -> AffineFit:
    """`base` with its `shift`, its `matrix` or both changed so that it misses as few values as could be found.

    What the indices leave open stays as in `base`. Rounding can carry into any digit, so the fit is made from
    values that are far from an edge, and is judged by cells and not by digits. If up to `allowance` values may
    be wrong, several sets of values are tried.
    """
    b = column.b
    depth = min(column.depth(), len(base.entries)) if base.is_open else column.depth()
    base = base.with_rows(depth)
    entries = base.entries[:, : indices.columns].astype(exact_dtype(b * b))
    low, high = column.snapped(_GRID_MARGIN).at(depth)
    known = (product(indices.digits, entries.T, b) + base.shift) % b
    design = np.hstack([np.ones((len(low), int(shift)), dtype=int), indices.digits[:, : matrix * indices.columns]])
    places = np.flatnonzero(~column.ignored).tolist()
    safe, unit = np.asarray(low == high, dtype=bool), b ** (column.digits - depth)
    middle = column.low + (column.high - column.low) // 2
    own = np.clip(middle // unit, low, high).astype(low.dtype)
    # A value in doubt is likelier to be in its own cell the farther it is from the edge.
    clearance = np.minimum(middle % unit, -middle % unit) // max(1, column.width // 8)
    doubt = np.where(safe, -8, -clearance).tolist()

    def attempts() -> Iterator[tuple[int, tuple[int, ...], np.ndarray]]:
        shuffler = random.Random(0)
        for attempt in range(_ATTEMPTS if allowance else 1):
            if attempt:
                shuffler.shuffle(places)
            # Where nearly all values are on a grid, the few others are the suspects.
            order = places if attempt and 4 * safe.sum() < len(safe) else sorted(places, key=doubt.__getitem__)
            chosen, weights, solver, _ = interpolation(design[order], b)
            basis = [order[k] for k in chosen]
            for cells in itertools.islice(_readings(low[basis], own[basis], high[basis]), 3 if attempt else None):
                change = (digits_of(np.clip(cells, 0, None), b, depth) - known[basis]) % b
                predicted = cells_of((known[order] + product(weights, change, b)) % b, b)
                missed = np.flatnonzero((predicted < low[order]) | (predicted > high[order]))
                conflict: set[int] = set()
                if missed.size:
                    simplest = missed[np.count_nonzero(weights[missed], axis=1).argmin()]
                    conflict = {order[simplest], *(basis[k] for k in np.flatnonzero(weights[simplest]))}
                yield missed.size, tuple(sorted(conflict)), product(solver, change, b)

    best = None
    for candidate in attempts():
        best = candidate if best is None or candidate[0] < best[0] else best
        if not best[0]:
            break
    assert best is not None
    misfits, conflict, coefficients = best
    if matrix:
        entries = (entries + coefficients[int(shift) :].T) % b
    sigma = (base.shift + coefficients[0]) % b if shift else base.shift
    return AffineFit(Coordinate(entries, sigma, is_open=depth < column.digits), misfits, conflict)


def scrambling_matrix(own: Coordinate, found: Coordinate, indices: Indices, interlacing: int) -> np.ndarray | None:
    """A lower triangular L with a non-zero diagonal that takes differences of `own` points to those `found`.

    It is square, with a row for each digit found, and mixes only digits that are `interlacing` places apart.
    Where these indices leave L open, it is the identity. None if there is no such L.
    """
    b, depth = indices.b, len(found.entries)
    steps = (indices.digits - indices.digits[0]) % b
    steps = steps[interpolation(steps, b).basis]
    before, after = (product(steps, c.with_rows(depth).entries[:, : indices.columns].T, b) for c in (own, found))
    matrix = np.eye(depth, dtype=exact_dtype(b * b))
    for component in range(min(interlacing, depth) if len(steps) else 0):
        digits = np.arange(component, depth, interlacing)
        for row, pivot in zip(*echelon_form(np.hstack([before[:, digits], after[:, digits]]), b), strict=True):
            source, image = np.split(row, 2)
            # L keeps the place of the first non-zero digit, and any map that does so is such an L.
            if pivot >= len(digits) or not image[pivot] or image[:pivot].any():
                return None
            matrix[digits, digits[pivot]] = (matrix[digits, digits[pivot]] + image - source) % b
    return matrix
