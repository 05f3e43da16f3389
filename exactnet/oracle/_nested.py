"""Nested scrambles: for each k, the first k digits must group the indices as the net's do."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._support.clock import checkpoint
from ._indices import Coordinate, Indices, powers
from ._reading import Column, cell_type

_CELLS_KEPT = 1024
_INTERLACED_MARGIN = 32


class Clash(NamedTuple):
    """Two places whose values share their first `digits` digits, or do not, while the net's do the opposite."""

    places: tuple[int, int]
    digits: int
    should_share: bool
    component: int = 0


@dataclass(frozen=True)
class NestedFit:
    """For each component: where the scramble takes the cells of `level` digits. `depth` digits were judged."""

    depth: int
    level: int
    images: list[dict[int, int]]


class _Groups(NamedTuple):
    """The points, sorted by the net's value, in groups with equal leading digits."""

    keys: np.ndarray
    first: np.ndarray  # Where each group starts among the sorted points.
    low: np.ndarray  # The greatest `low` in each group.
    high: np.ndarray

    def merged(self, unit: int) -> tuple["_Groups", np.ndarray]:
        """The groups with equal keys // unit, and how many of these groups each one holds."""
        keys = self.keys // unit
        starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        if len(starts) == len(keys):
            return self._replace(keys=keys), np.ones(len(keys), dtype=int)
        low, high = np.maximum.reduceat(self.low, starts), np.minimum.reduceat(self.high, starts)
        return _Groups(keys[starts], self.first[starts], low, high), np.diff(starts, append=len(keys))


def agreement(cells: np.ndarray, b: int, depth: int) -> np.ndarray:
    """For cells of b^depth along the last axis: how many leading digits each two share. No scramble changes it."""
    heads = cells[..., None, :] // powers(b, depth)[:, None]
    return (heads[..., :, None] == heads[..., None, :]).sum(axis=-3, dtype=np.int8)  # type: ignore[no-any-return]


def _distinct_cells(least: np.ndarray, most: np.ndarray) -> np.ndarray | tuple[int, int]:
    """A cell of its own for each group, from `least` to `most`; or else two groups that need the same."""
    if (least == most).all() and np.diff(np.sort(least)).all():
        return least
    # A group near an edge has two cells to choose from. Taking the lowest free one in turn never does harm.
    turn, steps = np.argsort(least + most), np.arange(len(least))
    taken = np.maximum.accumulate(least[turn] - steps) + steps
    if (crowded := np.flatnonzero(taken > most[turn])).size:
        return turn[crowded[0] - 1], turn[crowded[0]]
    cells = np.empty_like(taken)
    cells[turn] = taken
    return cells  # type: ignore[no-any-return]


def _group(
    b: int, own: np.ndarray, depth: int, low: np.ndarray, high: np.ndarray, digits: int, *, whole: bool
) -> Clash | tuple[int, dict[int, int]]:
    """Give each group of the net's cells of b^depth a cell of its own, from the top down.

    A value lies in the cells `low` to `high` of b^digits. If the net's values are `whole`, equal ones must
    stay equal in all digits. The result is a level and the images of its cells.
    """
    order = np.argsort(own)
    points = _Groups(own[order], np.arange(len(order)), low[order], high[order])

    def torn(groups: _Groups, k: int, level: int) -> Clash:
        members = order[groups.first[k] : groups.first[k + 1] if k + 1 < len(groups.first) else None]
        return Clash((int(members[high[members].argmin()]), int(members[low[members].argmax()])), level, True)

    leaves = points.merged(1)[0]

    def separates(level: int) -> bool:
        keys = leaves.keys // b ** (depth - level)
        return not (keys[1:] == keys[:-1]).any()

    last = bisect_left(range(depth), True, key=separates)
    levels = [leaves.merged(b ** (depth - last))]
    while len(levels) <= last:
        checkpoint("grouping the points")
        levels.append(levels[-1][0].merged(b))

    cells: Any = np.zeros(1, dtype=low.dtype)
    kept = 0, {0: 0}
    for level in range(1, last + 1):
        checkpoint("grouping the points")
        groups, unit = levels[last - level][0], b ** (digits - level)
        corner = np.repeat(cells * b, levels[last - level + 1][1])
        least, most = np.maximum(groups.low // unit, corner), np.minimum(groups.high // unit, corner + (b - 1))
        if (empty := np.flatnonzero(least > most)).size:
            return torn(groups, empty[0], level)
        cells = _distinct_cells(least, most)
        if isinstance(cells, tuple):
            first, second = order[groups.first[list(cells)]].tolist()
            return Clash((first, second), level, False)
        if level == 1 or b**level <= _CELLS_KEPT:
            kept = level, dict(zip(groups.keys.tolist(), cells.tolist(), strict=True))
    unit = 1 if whole else b ** (digits - depth)
    if (empty := np.flatnonzero(leaves.low // unit > leaves.high // unit)).size:
        ends = int(leaves.low[empty[0]]), int(leaves.high[empty[0]])
        apart = next(k for k in range(digits + 1) if ends[0] // b ** (digits - k) != ends[1] // b ** (digits - k))
        return torn(leaves, empty[0], apart)
    return kept


def _component(cells: np.ndarray, b: int, depth: int, places: range) -> np.ndarray:
    """The cells that the digits at these places make on their own."""
    total = np.zeros_like(cells)
    for place in places:
        total = total * b + cells // b ** (depth - 1 - place) % b
    return total


def _fit_interlaced(
    column: Column, places: np.ndarray, indices: Indices, net: Coordinate, interlacing: int
) -> NestedFit | Clash:
    """Digits are dealt out to the components, so each value needs one reading. One in a clash gets its other."""
    b, depth = column.b, column.depth(_INTERLACED_MARGIN)
    depth = min(depth, len(net.entries)) if net.is_open else depth
    low, high = (end[places] for end in column.at(depth))
    cells, doubtful = (part[places] for part in column.likeliest(depth))
    net = net.with_rows(depth)
    parts = [range(component, depth, interlacing) for component in range(min(interlacing, depth))]
    own = [indices.cells(net.entries[part], net.shift[part])[places] for part in parts]
    first_clash = None
    while True:
        kept = []
        for component, part in enumerate(parts):
            found = _component(cells, b, depth, part)
            result = _group(b, own[component], len(part), found, found, len(part), whole=True)
            if isinstance(result, Clash):
                break
            kept.append(result)
        else:
            return _common_level(b, depth, kept)
        first_clash = first_clash or result._replace(component=component)
        place = next((place for place in result.places if doubtful[place]), None)
        if place is None:
            return first_clash
        cells[place], doubtful[place] = low[place] + high[place] - cells[place], False


def _common_level(b: int, depth: int, kept: list[tuple[int, dict[int, int]]]) -> NestedFit:
    level = min((own for own, _ in kept), default=0)
    images = [{x // b ** (own - level): y // b ** (own - level) for x, y in cells.items()} for own, cells in kept]
    return NestedFit(depth, level, images)


def fit_nested(column: Column, indices: Indices, net: Coordinate, interlacing: int) -> NestedFit | Clash:
    """Whether, within their uncertainty, the values are a nested scramble of `net` made before interlacing."""
    b, places = column.b, np.flatnonzero(~column.ignored)
    low, high = (end[places] for end in column.snapped(2 if len(places) >= 64 else 256).at(column.digits))
    result: NestedFit | Clash
    if (outside := np.flatnonzero(low > high)).size:
        result = Clash((int(outside[0]), int(outside[0])), 0, True)
    elif not places.size:
        result = NestedFit(0, 0, [])
    elif interlacing > 1:
        result = _fit_interlaced(column, places, indices, net, interlacing)
    else:
        resolved = column.depth(margin=1)
        depth = min(resolved, len(net.entries))
        whole = not net.is_open and not net.entries[depth:, : indices.columns].any()
        own = indices.cells(net.entries[:depth], net.shift[:depth])[places].astype(cell_type(b**depth))
        grouped = _group(b, own, depth, low, high, column.digits, whole=whole)
        result = grouped if isinstance(grouped, Clash) else _common_level(b, resolved, [grouped])
    if isinstance(result, Clash):
        first, second = sorted(int(places[k]) for k in result.places)
        return result._replace(places=(first, second))
    return result
