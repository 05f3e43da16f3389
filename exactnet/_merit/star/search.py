"""The search for the best box, among regions of cells that threads take from one heap, the most promising first."""

import heapq
import threading
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..._support.clock import checkpoint, deadline
from ..._support.compile_cache import compiled
from ..._support.exceptions import LimitExceeded, Undecided
from ..._support.threads import run_stoppably
from .cells import Cells, StarDiscrepancy, better, margin
from .layout import TAKEN, Grid, Stack

_search = compiled(f"{__package__}.compiled_search.search")
_sweep = compiled(f"{__package__}.compiled_sweep.sweep")
_WORK = "searching for the worst box"
_SHARE_OF_THE_SEARCH = 0.75  # Of a time limit.
_MOST_POINTS = 2**30
_SHARE_BITS = 16
_BOXES_AT_ONCE = 256
# A turn grows with the heap, so that early turns spread over the cube, and later ones finish their regions.
_STEPS_PER_WAITING_REGION = 2**12
_MOST_STEPS = 2**24
_MOST_WAITING = 2**15
_STEPS_PER_DIVE = 2  # Times s² N, which is about the cost of the way down to one box.


class _Region(NamedTuple):
    negated_bound: float
    closed: bool
    low: list[int]
    high: list[int]


def _list_room(size: int, s: int) -> int:
    """Each split leaves either part at most 1 - 1/(2s) of the entries. The last N places serve the first region."""
    return (4 * s + 1) * s * size + 1 + size


def _slot_count(size: int, s: int) -> int:
    """Each split halves one of the s lists."""
    return 2 * (s * size.bit_length() + 1)


def is_loaded() -> bool:
    return _search.is_loaded


def memory_of_a_thread(size: int, s: int) -> int:
    return 8 * _list_room(size, s) + 24 * _slot_count(size, s) * s + 120 * size * (s == 2)


def _grid(cells: Cells) -> Grid:
    edges = np.ones((cells.s, cells.size + 2))
    for row, floats in zip(edges, cells.floats, strict=True):
        row[: len(floats)] = floats
    shares = np.array([0] + [-(-(2**_SHARE_BITS) // k) / 2**_SHARE_BITS for k in range(1, cells.s + 1)])
    orders, values = np.array(cells.orders, dtype=np.uint32), np.take_along_axis(edges, cells.ranks, axis=1)
    return Grid(margin(cells.s), orders, cells.ranks.astype(np.int32), values, edges, shares)


def _stack(size: int, s: int) -> Stack:
    slots, room = _slot_count(size, s), _list_room(size, s)
    low, high, starts = (np.empty((slots, width), dtype=np.int64) for width in (s, s, s + 1))
    points, ways = np.empty(room, dtype=np.uint32), np.empty(room, dtype=np.int32)
    inside, nodes = np.empty(slots, dtype=np.int64), np.empty((4 * (size + 2) * (s == 2), 3))
    return Stack(np.empty(slots), low, high, inside, starts, points, ways, np.empty((4, s)), nodes)


class Search:
    """`box` is the best so far. No other passes both `floor` and the bounds of the regions not yet done."""

    def __init__(self, cells: Cells, floor: float = 0.0) -> None:
        if cells.size >= _MOST_POINTS:
            raise LimitExceeded("the search numbers points in 32 bits, so it takes fewer than 2^30 of them")
        self._cells, self._grid, self._best = cells, _grid(cells), np.array([floor])
        self._floor, self._ceiling = Fraction(floor), Fraction(1)
        self.box = StarDiscrepancy(Fraction(0), (Fraction(1),) * cells.s, True, cells.size, cells.size)
        lowest, last = [0] * cells.s, [len(edges) - 1 for edges in cells.edges]
        self._cubes = _Region(-1.0, False, lowest, [c - 1 for c in last]), _Region(-1.0, True, lowest, last)
        self._waiting = list(self._cubes)
        self._under_way: list[_Region] = []
        self._changed, self._stopped = threading.Condition(), False

    def bounds(self) -> tuple[Fraction, Fraction]:
        with self._changed:
            regions = self._waiting[:1] + self._under_way
            highest = [Fraction(self._grid.margin - region.negated_bound) for region in regions]
            return self.box.value, min(self._ceiling, max([self.box.value, self._floor, *highest]))

    def run(self, threads: int, time_limit: float | None = None) -> StarDiscrepancy:
        """A search that is cut short has a weak upper bound, so the last part of the time goes to lowering that."""
        with suppress(Undecided), deadline(time_limit and time_limit * _SHARE_OF_THE_SEARCH):
            return self._finish(threads)
        while True:
            lower, upper = self.bounds()
            above = Search(self._cells, floor=float(lower + upper) / 2)
            box = above._finish(threads)
            if box.value >= above._floor - Fraction(self._grid.margin) / 2:  # Then no better box was dropped.
                return box
            self._ceiling = above.bounds()[1]

    def _finish(self, threads: int) -> StarDiscrepancy:
        checkpoint(_WORK)
        run_stoppably(self._work, threads, poll=lambda: checkpoint(_WORK), stop=self._stop)
        return self.box

    def _stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify_all()

    def _take(self) -> _Region | None:
        with self._changed:
            while not self._stopped and (self._waiting or self._under_way):
                if not self._waiting:
                    self._changed.wait()
                elif -self._waiting[0].negated_bound < self._best[0] - self._grid.margin:
                    self._waiting.clear()
                else:  # The last region of a full heap is a small one, which adds few others.
                    is_full = len(self._waiting) > _MOST_WAITING
                    self._under_way.append(self._waiting.pop() if is_full else heapq.heappop(self._waiting))
                    return self._under_way[-1]
            return None

    def _work(self) -> None:
        size, s = self._cells.size, self._cells.s
        stack, found = _stack(size, s), np.empty((_BOXES_AT_ONCE + size * (s == 2), s + 1), dtype=np.int64)
        while (region := self._take()) is not None:
            stack.low[0], stack.high[0] = region.low, region.high
            budget = _STEPS_PER_DIVE * s * s * size + min(_MOST_STEPS, _STEPS_PER_WAITING_REGION * len(self._waiting))
            # In two dimensions the search only makes a start, which gives the sweeps a good box to beat.
            turn = _sweep if s == 2 and region not in self._cubes else _search
            rows = turn(self._grid, stack, region.closed, self._best, budget, found)
            box = self._cells.best_of(found[:rows, :s].T, found[:rows, s], region.closed) if rows else self.box
            with self._changed:
                self.box = better(self.box, box)
                for slot in np.flatnonzero(stack.bounds != TAKEN).tolist():
                    bound = min(float(stack.bounds[slot]), -region.negated_bound)
                    left = _Region(-bound, region.closed, stack.low[slot].tolist(), stack.high[slot].tolist())
                    heapq.heappush(self._waiting, left)
                self._under_way.remove(region)
                self._changed.notify_all()
