"""Nested scrambles: any two values must share as many leading digits as the net's do.

It is enough to test a few pairs. A value near an edge may lie in either of two cells, and each pair rules out some
of its four choices, so a consistent choice is a problem of 2-satisfiability, which is solved exactly.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._points.cells import Cells
from ..._support.clock import checkpoint
from .affine import Conflict
from .indices import Coordinate, Indices, powers

_CELLS_KEPT = 1024
_MOST_RIVALS = 3  # Of four values that want one cell or its neighbours, one must fail.


class Nested(NamedTuple):
    """For each component: where the scramble takes the cells of `level` digits. `depth` digits were judged."""

    depth: int
    level: int
    images: list[dict[int, int]]


class _Component(NamedTuple):
    """The cells of b^depth that one component has in the net, and in the values' lower and upper choices."""

    b: int
    depth: int
    own: np.ndarray
    choices: np.ndarray


class _Pairs(NamedTuple):
    """`allowed[p, y, z]` says whether the rows `rows[p]` may take the choices y and z."""

    rows: np.ndarray
    allowed: np.ndarray


def shared_digits(first: np.ndarray, second: np.ndarray, b: int, depth: int) -> np.ndarray:
    """How many leading digits two cells of b^depth have in common. No scramble changes it."""
    units = powers(b, depth + 1)
    shared = np.zeros(np.broadcast(first, second).shape, dtype=np.int64)
    for step in (2**k for k in reversed(range(depth.bit_length()))):
        tried = np.minimum(shared + step, depth)
        unit = units[tried]
        shared = np.where(first // unit == second // unit, tried, shared)
    return shared


def _digits_at(places: range, cells: np.ndarray, b: int, depth: int) -> np.ndarray:
    """The cells that the digits at these places make on their own."""
    if len(places) == depth:
        return cells
    total = np.zeros_like(cells)
    for place in places:
        total = total * b + cells // b ** (depth - 1 - place) % b
    return total


def _rivals(part: _Component, order: np.ndarray) -> np.ndarray:
    """Pairs of rows from different cells of the net, where it branches, that may lie in one cell."""
    b, depth, own, choices = part
    shared = shared_digits(own[order[:-1]], own[order[1:]], b, depth)
    parting = np.flatnonzero(shared < depth)
    rows, levels = np.concatenate([order[parting], order[parting + 1]]), np.tile(shared[parting] + 1, 2)
    # A leading 1 makes the numbers of cells at different levels differ.
    units, top = powers(b, depth + 1)[levels].astype(own.dtype), b**depth
    one_each = np.unique((top + own[rows]) // units, return_index=True)[1]
    rows, (low, high) = rows[one_each], (top + choices[:, rows[one_each]]) // units[one_each]
    rows, wanted = np.concatenate([rows, rows[low != high]]), np.concatenate([low, high[low != high]])
    turn = np.argsort(wanted)
    rows, wanted = rows[turn], wanted[turn]
    gaps = range(1, _MOST_RIVALS + 1)
    return np.vstack([np.column_stack([rows[:-gap], rows[gap:]])[wanted[:-gap] == wanted[gap:]] for gap in gaps])


def _share_as_many(pair: Sequence[np.ndarray], own: np.ndarray, b: int, depth: int) -> np.ndarray:
    if b == 2:  # The differences must have the same highest bit.
        found, due = pair[0] ^ pair[1], own[0] ^ own[1]
        return np.asarray(found ^ due <= found & due, dtype=bool)
    return shared_digits(pair[0], pair[1], b, depth) == shared_digits(own[0], own[1], b, depth)  # type: ignore[no-any-return]


def _pairs_at_risk(part: _Component) -> _Pairs:
    """If neighbours in the net's order are right, each cell of the net stays whole. Rivals keep the cells apart."""
    checkpoint("grouping the points")
    b, depth, own, choices = part
    order = np.argsort(own)
    rows = np.array([order[:-1], order[1:]])
    if b > 2:  # With two branches, any rivals are neighbours.
        rows = np.hstack([rows, _rivals(part, order).T])
    due, (low, high) = own[rows], (cells[rows] for cells in choices)
    allowed = np.array([[_share_as_many((y[0], z[1]), due, b, depth) for z in (low, high)] for y in (low, high)])
    at_risk = np.flatnonzero(~allowed.all(axis=(0, 1)))
    return _Pairs(rows[:, at_risk].T, allowed[:, :, at_risk].transpose(2, 0, 1))


def _satisfy(pairs: _Pairs, chosen: np.ndarray) -> Conflict | None:
    """Change `chosen` until every pair is allowed.

    One row of a pair that is not must change. That forces each row which then disagrees with it to change, and so
    on. If no row is forced twice, fewer pairs disagree than before. If that fails for both rows, nothing can serve.
    """
    ends = pairs.rows.ravel()
    by_row = np.argsort(ends)
    starts = np.concatenate([[0], np.cumsum(np.bincount(ends))])

    def disagrees(pair: int) -> bool:
        first, second = pairs.rows[pair]
        return not pairs.allowed[pair, chosen[first], chosen[second]]

    def change(row: int, tried: set[int]) -> bool:
        changed = [row]
        chosen[row] ^= 1
        for current in changed:
            for end in by_row[starts[current] : starts[current + 1]].tolist():
                if disagrees(end // 2):
                    if (other := int(ends[end ^ 1])) in changed:
                        chosen[changed] ^= 1
                        tried.update(changed)
                        return False
                    changed.append(other)
                    chosen[other] ^= 1
        return True

    for pair in np.flatnonzero(~pairs.allowed[np.arange(len(pairs.rows)), *chosen[pairs.rows.T]]).tolist():
        checkpoint("placing values that lie near edges")
        tried: set[int] = set()
        if disagrees(pair) and not any(change(row, tried) for row in pairs.rows[pair].tolist()):
            return Conflict(tuple(sorted(tried)))
    return None


def _hopeless_pair(part: _Component, pairs: _Pairs, where: str) -> Conflict | None:
    """The earliest two rows that no choice puts right."""
    if not len(rows := pairs.rows[~pairs.allowed.any(axis=(1, 2))]):
        return None
    b, depth, own, choices = part
    first, second = sorted(rows[rows.max(axis=1).argmin()].tolist())
    due = int(shared_digits(own[[first]], own[[second]], b, depth)[0])
    shared = shared_digits(choices[:, [first]], choices[:, second], b, depth)
    reason = ""
    if shared.max() < due:
        reason = f"should share a cell of width {b}^-{shared.max() + 1}{where}, and do not"
    elif shared.min() > due:
        reason = f"share a cell of width {b}^-{due + 1}{where}, and should not"
    return Conflict((first, second), reason)


def _top_levels(depth: int, parts: list[_Component], chosen: np.ndarray) -> Nested:
    b, level = parts[0].b, min(part.depth for part in parts)
    while level > 1 and (b**level > _CELLS_KEPT or b ** (level - 1) >= len(chosen)):
        level -= 1
    images = []
    for part in parts:
        unit = b ** (part.depth - level)
        cells, rows = np.unique((part.own // unit).astype(np.min_scalar_type(b**level)), return_index=True)
        images.append(dict(zip(cells.tolist(), (part.choices[chosen[rows], rows] // unit).tolist(), strict=True)))
    return Nested(depth, level, images)


def fit_nested(cells: Cells, indices: Indices, net: Coordinate, interlacing: int) -> Nested | Conflict:
    """Whether the values may be a nested scramble of `net`, made on its components before they were interlaced."""
    b, rows = cells.b, np.flatnonzero(~cells.ignored)
    depth = min(cells.depth(1), net.n) if net.is_open else cells.depth(1)
    own, choices = net.cells(indices, depth)[rows], np.array([end[rows] for end in cells.at(depth)])
    chosen = np.asarray(cells.likeliest(depth)[rows] != choices[0], dtype=np.int8)
    parts, pairs = [], []
    for component in range(max(1, min(interlacing, depth))):
        places = range(component, depth, interlacing)
        parts.append(_Component(b, len(places), *(_digits_at(places, x, b, depth) for x in (own, choices))))
        pairs.append(_pairs_at_risk(parts[-1]))
        if conflict := _hopeless_pair(parts[-1], pairs[-1], f" in component {component}" * (interlacing > 1)):
            break
    else:
        conflict = _satisfy(_Pairs(*map(np.concatenate, zip(*pairs, strict=True))), chosen)
    if conflict:
        return conflict._replace(rows=tuple(rows[list(conflict.rows)].tolist()))
    return _top_levels(depth, parts, chosen)
