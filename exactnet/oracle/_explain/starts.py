"""Proposals for the indices of some rows: the first, the stride, or a shuffle. Each is tested elsewhere."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..._points.cells import Grid, digits_within
from ..._points.sample import WORD
from ..._support.clock import checkpoint
from .._decide.affine import interpolation
from .._decide.indices import Coordinate, Indices, cells_of, digits_of
from .families import Source
from .fits import grouping

_OWN_COORDINATES, _NET_COORDINATES = 4, 6
_MOST_ALIASES = 64
_LARGEST_BASE_TO_LIFT = 64
_STARTS_SCANNED, _STRIDES_SCANNED = 2**16, 2**10
_FIRST_ROWS = 16


def by_grouping(grid: Grid, source: Source, run: Indices) -> Iterator[int]:
    """Starts under which a run of points is grouped as the net's are, found digit by digit from the last.

    An aligned block of b^k points is a digital shift of the first, so how it is grouped depends neither on a
    scramble nor on the higher digits of the start. Those digits cannot be told once one block holds all points.
    """
    b, count = grid.b, int(np.argmax(run.offsets != np.arange(run.count))) or run.count
    nets = [source.coordinate(i) for i in range(min(source.s, _NET_COORDINATES))]
    residues, proposed = [0], 0
    last = min(source.m, digits_within(WORD, b)) if b <= _LARGEST_BASE_TO_LIFT and count > 1 else 0
    for level in range(1, last + 1):
        span = b**level
        window = min(count, max(32, 3 * span))
        if level == 1 or window > max(32, 3 * span // b):
            rows = np.array(sorted({0, window - 1, *random.Random(level).sample(range(window), min(window, 40))}))
            columns = [grid.cells(j, rows) for j in range(min(grid.sample.s, _OWN_COORDINATES))]
            depth = min(source.n, digits_within(1024, b) + 1, *(cells.depth(8) for cells in columns))
            found = grouping(np.array([cells.at(depth)[1].clip(0) for cells in columns]), b, depth).astype(np.int8)
            usable = ~np.any([cells.ignored for cells in columns], axis=0)
        scores = {}
        for residue in (low + digit * span // b for digit in range(b) for low in residues):
            checkpoint("looking for the first index")
            blocks, within = np.divmod(rows + residue, span)
            indices = Indices(run.field, run.order, 0, len(rows), within)
            own = grouping(np.array([net.cells(indices, depth) for net in nets]), b, depth).astype(np.int8)
            together = (blocks[:, None] == blocks) & usable[:, None] & usable
            differs = ((found[:, None] != own) & together).sum(axis=3)
            # A coordinate that fits but for one point counts half.
            points = (differs.sum(axis=2) == 0).astype(int) + (differs.sum(axis=2) == 2 * differs.max(axis=2))
            scores[residue] = int(points.max(axis=1).sum())
        least = 1 if span <= 16 else max(1, *scores.values())  # Small blocks can fit a wrong coordinate by chance.
        residues = sorted(residue for residue, score in scores.items() if score >= least)
        settled = [residue for residue in residues if residue + count <= span or level == last]
        yield from sorted(settled, key=lambda residue: -scores[residue])[:3]
        proposed += len(settled[:3])
        residues = [residue for residue in residues if residue not in settled][: max(16, b)]
        if not residues or proposed >= 6:
            return


def by_digits(grid: Grid, nets: Sequence[Coordinate], indices: Indices) -> Iterator[tuple[int, int]]:
    """Pairs of a row and an index that gives it its digits, if the first coordinates are `nets`."""
    field, b, rows = indices.field, grid.b, np.arange(min(indices.count, _FIRST_ROWS))
    columns = [grid.cells(j, rows) for j in range(len(nets))]
    finest = min(min(cells.depth(1), net.n) for cells, net in zip(columns, nets, strict=True))
    for depth in {finest, 3 * finest // 4} - {0}:
        checkpoint("looking for the first index")
        basis, weights, solver, unseen = interpolation(np.vstack([net.entries[:depth] for net in nets]), field)
        unseen = unseen if b ** unseen.shape[1] <= _MOST_ALIASES else unseen[:, :0]
        aliases = field.matmul(digits_of(np.arange(b ** unseen.shape[1]), b, unseen.shape[1]), unseen.T)
        low, high = np.array([cells.at(depth) for cells in columns]).transpose(1, 0, 2)
        shift = np.array([net.shift[:depth] for net in nets])
        doubts = (low != high).sum(axis=0) + len(nets) * np.any([cells.ignored for cells in columns], axis=0)
        for row in {*rows[:3].tolist(), *np.argsort(doubts)[:2].tolist(), len(rows) - 1}:
            digits = field.subtract(digits_of(high[:, row].clip(0), b, depth), shift).ravel()
            if (field.matmul(weights, digits[basis]) == digits).all():
                vectors = field.coefficients(field.add(field.matmul(solver, digits[basis]), aliases))
                places = vectors.reshape(len(aliases), -1)[:, ::-1]
                places = np.cumsum(places, axis=1) % field.p if indices.order == "gray" else places
                yield from ((row, index) for index in cells_of(places, field.p).tolist())


def strides_by_grouping(grid: Grid, source: Source, indices: Indices) -> list[int]:
    """The least strides under which, from the start given, the first points are grouped as the net's are."""
    b, rows = grid.b, np.arange(min(indices.count, _FIRST_ROWS))
    strides = np.arange(2, min(_STRIDES_SCANNED, (b**source.m - indices.start) // indices.count) + 1)
    for j in range(min(grid.sample.s, source.s, _OWN_COORDINATES)):
        cells, steps = grid.cells(j, rows), np.outer(strides, rows)
        depth = min(source.n, digits_within(256, b) + 1, cells.depth(8))
        own = source.coordinate(j).cells(replace(indices, count=steps.size, steps=steps.ravel()), depth)
        alike = grouping(own.reshape(steps.shape), b, depth) == grouping(cells.at(depth)[1].clip(0), b, depth)
        strides = strides[alike.all(axis=(1, 2))]
    return strides[:4].tolist()  # type: ignore[no-any-return]


def _with_these_steps(table: np.ndarray, count: int, rows: np.ndarray, found: np.ndarray, blur: float) -> np.ndarray:
    """The starts below `count` at which these rows of the table differ as `found` do: modulo 1, or up to a factor."""
    steps, every = found - found[0], table[rows[0] : rows[0] + count]
    far, noise = abs(steps).argmax(), blur + 1e-12 * abs(found).max()
    longest, turned, scaled = table[rows[far] : rows[far] + count] - every, np.arange(count), np.arange(count)
    scaled = scaled[longest != 0] if steps[far] else scaled[:0]
    for row, step in zip(rows[:0:-1], steps[:0:-1], strict=True):  # Far rows rule out the most.
        gaps = table[row:][turned] - every[turned] - step
        turned = turned[abs(gaps - np.rint(gaps)) <= noise]
        own = table[row:][scaled] - every[scaled]
        scaled = scaled[abs(own * steps[far] - longest[scaled] * step) <= noise]
    return np.concatenate([turned, scaled])


def by_distances(grid: Grid, nets: Sequence[Coordinate], run: Indices, size: int) -> Iterator[int]:
    """Low starts under which the values are as far apart as the net's. Two sets of rows allow for a wrong point."""
    b, count = grid.b, min(run.count, size)
    rows = np.unique(np.geomspace(1, min(max(count // 2, min(count, 8)), 4096), 40).astype(int)) - 1
    starts, depth = min(_STARTS_SCANNED, size - int(rows[-1])), min(nets[0].n, digits_within(2**50, b))
    if len(rows) < 6 or not depth:
        return
    tables = [net.cells(Indices(run.field, run.order, 0, starts + int(rows[-1])), depth) / b**depth for net in nets]
    for part in (rows[::2], rows[1::2]) if len(rows) >= 12 else (rows,):
        votes = np.zeros(starts, dtype=int)
        for j in range(min(grid.sample.s, 3)):
            checkpoint("looking for the first index")
            cells, fitting = grid.cells(j, part), np.zeros(starts, dtype=bool)
            blur = 8 * min(cells.width, grid.count) / grid.count
            blur += 4 * max(1, np.ptp(cells.approximately())) * float(b) ** -nets[0].n * nets[0].is_open
            for table in tables[max(0, j - 1) : j + 2]:
                fitting[_with_these_steps(table, starts, part, cells.approximately(), blur)] = True
            votes += fitting
        if votes.any():
            yield from np.flatnonzero(votes == votes.max())[:3].tolist()
        if votes.max() >= min(grid.sample.s, 3):
            return


def _ranking(coordinates: Iterator[np.ndarray], width: int) -> np.ndarray:
    """The order of some points by as many coordinates as it takes. Cells within the width count as equal."""
    ranks: np.ndarray | int = 0
    for cells in coordinates:
        checkpoint("sorting the points")
        order, labels = np.argsort(cells), np.empty(len(cells), dtype=np.int64)
        labels[order] = np.cumsum(np.diff(cells[order], prepend=cells[order[:1]]) > width)
        if labels.max() == len(cells) - 1 and isinstance(ranks, int):
            return order
        ranks = np.unique(ranks * len(cells) + labels, return_inverse=True)[1]
        if ranks.max() == len(cells) - 1:
            break
    return np.argsort(ranks, kind="stable")


def shuffles(grid: Grid, nets: Sequence[Coordinate], indices: Indices) -> Iterator[np.ndarray]:
    """For each row, the step with the same rank when both are sorted: with close values taken as equal, and not."""
    for width in {grid.cells(0, indices.probe).width, 0}:
        steps = np.empty(indices.count, dtype=np.int64)
        rows = _ranking((grid.cells(j).middle for j in range(len(nets))), width)
        steps[rows] = _ranking((net.cells(indices, grid.digits) for net in nets), width)
        yield steps
