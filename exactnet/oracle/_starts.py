"""Proposals for the first index and for a pairing of permuted points. Each is tested elsewhere, on every point."""

import random
from collections.abc import Iterator, Sequence

import numpy as np

from .._net.digits import assemble
from .._net.linalg import exact_dtype, product
from .._support.clock import checkpoint
from ._families import Target
from ._indices import Coordinate, Indices, digits_of
from ._interpolation import interpolation
from ._nested import agreement
from ._reading import Reading, digits_within
from ._sample import WORD

_OWN_COORDINATES, _NET_COORDINATES = 4, 6
_MOST_ALIASES = 64
_LARGEST_BASE_TO_LIFT = 64
_STARTS_SCANNED = 2**16


def by_grouping(reading: Reading, target: Target, order: str) -> Iterator[int]:
    """Starts under which the points are grouped as the net's are, found digit by digit from the last.

    An aligned block of b^k points is a digital shift of the first, so how it is grouped depends neither on a
    scramble nor on the higher digits of the start. Those digits cannot be told once one block holds all points.
    """
    b, count = reading.b, reading.sample.count
    if b > _LARGEST_BASE_TO_LIFT:
        return
    nets = [target.coordinate(i) for i in range(min(target.s, _NET_COORDINATES))]
    residues, proposed = [0], 0
    last = min(target.m, digits_within(WORD, b))
    for level in range(1, last + 1):
        span = b**level
        window = min(count, max(32, 3 * span))
        if level == 1 or window > max(32, 3 * span // b):
            positions = np.array(sorted({0, window - 1, *random.Random(level).sample(range(window), min(window, 40))}))
            columns = [reading.column(j, positions) for j in range(min(reading.sample.s, _OWN_COORDINATES))]
            depth = min(target.n, digits_within(1024, b) + 1, *(column.depth(8) for column in columns))
            found = agreement(np.array([column.at(depth)[1] for column in columns]), b, depth)
            usable = ~np.any([column.ignored for column in columns], axis=0)
        scores = {}
        for residue in (low + digit * span // b for digit in range(b) for low in residues):
            checkpoint("looking for the first index")
            blocks, within = np.divmod(positions + residue, span)
            indices = Indices(b, order, 0, span).at(within)
            cells = np.array([indices.cells(net.entries[:depth], net.shift[:depth]) for net in nets])
            together = (blocks[:, None] == blocks) & usable[:, None] & usable
            differs = ((found[:, None] != agreement(cells, b, depth)) & together).sum(axis=3)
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


def by_digits(reading: Reading, nets: Sequence[Coordinate], order: str) -> Iterator[int]:
    """Starts that give one point its digits, if the first coordinates are `nets`."""
    b, rows = reading.b, np.arange(min(reading.sample.count, 16))
    pairs = [(reading.column(j, rows), net) for j, net in enumerate(nets[: reading.sample.s])]
    finest = min(min(column.depth(1), len(net.entries)) for column, net in pairs)
    for depth in {finest, finest - 1, 3 * finest // 4} - {0, -1}:
        checkpoint("looking for the first index")
        matrix = np.vstack([net.entries[:depth] for _, net in pairs]).astype(exact_dtype(2 * b))
        basis, weights, solver, unseen = interpolation(np.diff(matrix, prepend=0) % b if order == "gray" else matrix, b)
        unseen = unseen if b ** unseen.shape[1] <= _MOST_ALIASES else unseen[:, :0]
        aliases = product(digits_of(np.arange(b ** unseen.shape[1]), b, unseen.shape[1]), unseen.T, b)
        low, high = np.array([column.at(depth) for column, _ in pairs]).transpose(1, 0, 2)
        shift = np.array([net.shift[:depth] for _, net in pairs])
        doubts = (low != high).sum(axis=0) + len(pairs) * np.any([column.ignored for column, _ in pairs], axis=0)
        for row in {0, int(doubts.argmin()), len(rows) - 1}:
            digits = (digits_of(high[:, row].clip(0), b, depth) - shift).ravel() % b
            if (product(weights, digits[basis], b) == digits).all():
                for index in (product(solver, digits[basis], b) + aliases) % b:
                    yield assemble(index.tolist(), b) - row


def _with_these_steps(table: np.ndarray, count: int, rows: np.ndarray, found: np.ndarray, blur: float) -> np.ndarray:
    """The starts below `count` at which these rows of the table differ as `found` do: modulo 1, or up to a factor."""
    steps, turned, scaled = found - found[0], np.arange(count), np.arange(count)
    far, noise = abs(steps).argmax(), blur + 1e-12 * abs(found).max()
    for row, step in zip(rows[1:], steps[1:], strict=True):
        gaps = table[turned + row] - table[turned + rows[0]] - step
        turned = turned[abs(gaps - np.rint(gaps)) <= noise]
        own, longest = (table[scaled + end] - table[scaled + rows[0]] for end in (row, rows[far]))
        scaled = scaled[(abs(own * steps[far] - longest * step) <= noise) & (longest != 0)]
    return np.concatenate([turned, scaled])


def by_distances(reading: Reading, nets: Sequence[Coordinate], order: str, size: int) -> Iterator[int]:
    """Low starts under which the values are as far apart as the net's. Two sets of rows allow for a wrong point."""
    b, count = reading.b, min(reading.sample.count, size)
    rows = np.unique(np.geomspace(1, min(max(count // 2, min(count, 8)), 4096), 40).astype(int)) - 1
    starts, depth = min(_STARTS_SCANNED, size - int(rows[-1])), digits_within(2**50, b)
    if len(rows) < 6 or not depth:
        return
    tables = [net.enclosure(Indices(b, order, 0, starts + int(rows[-1])), depth)[0] / b**depth for net in nets]
    for part in (rows[::2], rows[1::2]) if len(rows) >= 12 else (rows,):
        votes = np.zeros(starts, dtype=int)
        for j in range(min(reading.sample.s, 3)):
            checkpoint("looking for the first index")
            column, fitting = reading.column(j, part), np.zeros(starts, dtype=bool)
            blur = 8 * min(column.width, reading.count) / reading.count
            blur += 4 * max(1, np.ptp(column.approximately())) * float(b) ** -len(nets[0].entries) * nets[0].is_open
            for table in tables[max(0, j - 1) : j + 2]:
                fitting[_with_these_steps(table, starts, part, column.approximately(), blur)] = True
            votes += fitting
        if votes.any():
            yield from np.flatnonzero(votes == votes.max())[:3].tolist()
        if votes.max() >= min(reading.sample.s, 3):
            return


def _ranking(coordinates: Iterator[tuple[np.ndarray, int]]) -> np.ndarray:
    """The order of some points by as many coordinates as it takes. Cells within the width given count as equal."""
    ranks: np.ndarray | int = 0
    for cells, width in coordinates:
        checkpoint("sorting the points")
        order, labels = np.argsort(cells), np.empty(len(cells), dtype=np.int64)
        labels[order] = np.cumsum(np.diff(cells[order], prepend=cells[order[:1]]) > width)
        if labels.max() == len(cells) - 1 and isinstance(ranks, int):
            return order
        ranks = np.unique(ranks * len(cells) + labels, return_inverse=True)[1]
        if ranks.max() == len(cells) - 1:
            break
    return np.argsort(ranks)


def pairings(reading: Reading, nets: Sequence[Coordinate], indices: Indices) -> Iterator[np.ndarray]:
    """For each index, the row with the same rank when both are sorted: with close values taken as equal, and not."""
    width = reading.column(0).width
    for blur in {width, 0}:
        first = _ranking((net.enclosure(indices, reading.digits)[0], blur) for net in nets)
        second = _ranking(((c.low + c.high) // 2, blur) for c in map(reading.column, range(len(nets))))
        pairing = np.empty_like(first)
        pairing[first] = second
        yield pairing
