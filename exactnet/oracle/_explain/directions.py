"""Matrices and Sobol' direction numbers from points that may be scrambled.

Two indices whose values share k digits differ by a vector that the first k rows send to zero. That fixes the
matrix up to a linear scramble, and an upper triangular one with a unit diagonal completely.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from ..._constructions.sobol_recurrence import Direction, joe_kuo, sobol_net
from ..._net.digits import assemble
from ..._net.linalg import solve
from ..._points.cells import Grid, digits_within
from ..._support import arguments as check
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.text import brief
from .._decide.affine import Affine
from .._decide.indices import Coordinate, Indices
from .fits import fitted

_PAIRS_PER_DEPTH = 24
_table = cache(joe_kuo)


def _steps_by_depth(grid: Grid, j: int, indices: Indices, most: int) -> list[np.ndarray]:
    """Entry k has differences of indices whose values share just k digits; the last, `most` digits or all judged."""
    b, given = grid.b, grid.cells(j, slice(indices.count))
    depth = min(most, given.depth(4))
    low, cells = given.snapped(2).at(depth)
    is_sure = (low == cells) | (2 * np.count_nonzero(low != cells) > len(low))
    rows = np.flatnonzero(is_sure & ~given.ignored)
    rows = rows[np.argsort(cells[rows])]
    cells, together, steps = cells[rows], np.arange(len(rows) - 1), []
    for k in range(depth + 1):
        checkpoint("recovering the matrices", j, grid.sample.s)
        unit = b ** max(0, depth - k - 1)
        parting = (cells[together] // unit != cells[together + 1] // unit) | (k == depth)
        pairs, together = together[parting], together[~parting]
        pairs = pairs[:: -(-len(pairs) // _PAIRS_PER_DEPTH) or 1]
        first, second = (indices.take(rows[ends]).digits for ends in (pairs, pairs + 1))
        steps.append((first - second) % b)
        if not together.size and k < depth:
            return [*steps, steps[0][:0]]
    return steps


def matrix_of(grid: Grid, j: int, indices: Indices, *, triangular: bool = False) -> np.ndarray | None:
    """A matrix that would group the indices as coordinate j does. It is a proposal, and is not tested here."""
    b, m = grid.b, indices.columns
    steps = _steps_by_depth(grid, j, indices, m if triangular else grid.digits)
    identity, rows = np.eye(m, dtype=int), []
    for k in range(m if triangular else max(1, len(steps) - 1)):
        parting = steps[k][: None if b == 2 else 1] if k < len(steps) - 1 else identity[:0]
        zeros = np.vstack([*steps[k + 1 :], identity[: k * triangular]])
        ones = np.vstack([parting, identity[k : k + triangular]])
        row = solve(np.vstack([zeros, ones]), np.repeat([0, 1], [len(zeros), len(ones)]), b)
        if row is None:
            return None
        rows.append(row)
    return np.array(rows, dtype=object if b > 2**31 else np.int64)


def any_matrix(grid: Grid, j: int, indices: Indices, net: Coordinate) -> Coordinate | None:
    """The matrix that gives coordinate j as it stands. It is that of `net` where the indices leave it open."""
    fit = fitted(grid, indices, j, net, "matrix", 1)
    return fit.model.image if fit and isinstance(fit.model, Affine) else None


def _triangular_proposals(grid: Grid, j: int, indices: Indices) -> Iterator[np.ndarray]:
    identity = np.eye(indices.columns, dtype=np.int64)
    if found := any_matrix(grid, j, indices, Coordinate.unshifted(identity)):  # Unscrambled points tell more.
        entries = found.with_rows(indices.columns).entries
        if (np.tril(entries) == identity).all():
            yield entries
    if (matrix := matrix_of(grid, j, indices, triangular=True)) is not None:
        yield matrix


def sobol_coordinate(direction: Direction, m: int) -> Coordinate:
    return Coordinate.of(sobol_net([direction], m, m), 1)


def _next_number(a: int, numbers: list[int]) -> int:
    degree = len(numbers)
    following = numbers[0] ^ numbers[0] << degree
    for i in range(1, degree):
        following ^= (a >> (degree - 1 - i) & 1) * numbers[-i] << i
    return following


def columns_seen(indices: Indices) -> int:
    """How many leading columns these indices are sure to show: those of the largest aligned block among them."""
    b, m = indices.b, digits_within(indices.count, indices.b)
    return m if -indices.start % b**m + b**m <= indices.count else m - 1


def direction_of(grid: Grid, j: int, indices: Indices, change: str) -> Direction | None:
    """A primitive polynomial and initial numbers that give coordinate j under this change, at every point.

    The polynomial of Joe and Kuo comes first. Another must have about its degree, or be confirmed by two more
    numbers than it needs, since one of high degree would fit any triangular matrix.
    """
    seen, standard = columns_seen(indices), _table(2 ** j.bit_length())[j - 1]
    most = max(seen - 2, len(standard.initial) + 1)
    for matrix in _triangular_proposals(grid, j, indices):
        numbers = [assemble(matrix[k::-1, k].tolist(), 2) for k in range(indices.columns)]
        for a, initial in (standard, *_table(2**most)):
            degree = len(initial)
            if degree > most:
                break
            if degree < seen and _next_number(a, numbers[:degree]) != numbers[degree]:
                continue
            direction = Direction(a, (*numbers[:degree], *initial[len(numbers) :]))
            fit = fitted(grid, indices, j, sobol_coordinate(direction, indices.columns), change, 1)
            if fit and (fit.rounding or not fit.misses.size):
                return direction
            if degree >= indices.columns:
                break  # The polynomial plays no part, so no other can do better.
    return None


def directions_to_text(directions: Mapping[int, Direction]) -> str:
    """As in "2:1:1,1/3:1:1,3,7": each coordinate with its a and its initial numbers."""
    return "/".join(f"{j}:{a}:{','.join(map(str, initial))}" for j, (a, initial) in directions.items())


def directions_from_text(text: str, s: int) -> list[Direction]:
    """Joe and Kuo's table for s coordinates, with the changes that `directions_to_text` wrote."""
    table = joe_kuo(s - 1)
    for entry in text.split("/"):
        if not re.fullmatch(r"[0-9]{1,9}:[0-9]{1,18}:[0-9]{1,18}(,[0-9]{1,18})*", entry):
            raise InvalidInput(f"direction numbers must read COORDINATE:A:M1,M2,..., as in 2:1:1,3, not {brief(entry)}")
        j, a, *initial = map(int, re.split("[:,]", entry))
        check.integer("the coordinate of direction numbers", j, 1, len(table))
        if a >= 2 ** (len(initial) - 1) or any(m % 2 == 0 or m >= 2**k for k, m in enumerate(initial, 1)):
            raise InvalidInput(f"in {brief(entry)}, each m_k must be odd and below 2^k, and a below 2^(degree - 1)")
        table[j - 1] = Direction(a, tuple(initial))
    return table
