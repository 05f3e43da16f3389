"""Lays out the rows for the compiled search and runs it on threads that can be stopped."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..._net import DigitalNet
from ..._support.clock import checkpoint
from ..._support.compile_cache import EntryPoint, compiled
from ..._support.limits import require_affordable
from ..._support.threads import run_stoppably
from ..tree import SupportTree
from . import layout
from .batches import BatchPlan, batch_plan
from .representations import field_tables, negative_inverses, representation, step_cost

_BYTES_FOR_ALL_THREADS = 250_000_000
# Estimates in nanoseconds: too short to be worth a thread, worth dividing, and worth batches.
_INLINE_BELOW = 500_000
_UNDIVIDED_BELOW = 4_000_000
_UNBATCHED_BELOW = 400_000
_WORTH_PROGRESS = 400_000_000  # A single thread divides its work only to report on it.


@cache
def kernel(name: str, dtype: type) -> EntryPoint:
    """A function of `walk`. Each type of row has its own, so that it can tell whether it is loaded."""
    return compiled(f"{__package__}.walk.{name}")


def is_loaded(net: DigitalNet) -> bool:
    chosen = representation(net)
    return chosen is not None and any(kernel(name, chosen[0]).is_loaded for name in ("search_paths", "search_batches"))


def _plan(net: DigitalNet, tree: SupportTree, budget: int) -> tuple[int, BatchPlan | None]:
    """The estimate in nanoseconds for a pass that finds nothing, and its batches if they pay."""
    dtype, _ = representation(net) or (object, 0)
    cost = tree.count(budget - 1) * step_cost(net)  # The last row of a set is free, since pairs are found by hashing.
    if dtype in (np.uint32, np.uint64) and cost >= _UNBATCHED_BELOW:
        batches = batch_plan(tree, budget, layout.BATCH_BYTES // np.dtype(dtype).itemsize)
        if batches is not None and batches.nanoseconds < cost:
            return batches.nanoseconds, batches
    return cost, None


def compiled_cost(net: DigitalNet, tree: SupportTree, budget: int) -> int:
    return _plan(net, tree, budget)[0]


def aligned_zeros(size: int, dtype: type) -> np.ndarray:
    """Zeros on cache lines of their own, which no other thread's array shares."""
    raw = np.zeros(size * np.dtype(dtype).itemsize + 256, dtype=np.uint8)
    start = 64 + -raw.ctypes.data % 64
    return raw[start : start + size * np.dtype(dtype).itemsize].view(dtype)


def _within(tree: SupportTree, budget: int) -> SupportTree:
    """The same tree, without the positions that the budget cannot reach."""
    positions = tree.n if tree.alpha is None else min(tree.n, budget)
    return SupportTree(tree.s, positions, tree.alpha and min(tree.alpha, positions + 1))


class Workspace:
    """The net's rows as compiled code takes them, and the room that one thread needs to walk a tree."""

    def __init__(self, net: DigitalNet, tree: SupportTree, budget: int, batches: BatchPlan | None = None) -> None:
        chosen = representation(net)
        assert chosen is not None
        self.dtype, width = chosen
        item_bytes, tree = np.dtype(self.dtype).itemsize, _within(tree, budget)
        s, n = (batches.rest if batches else tree).shape
        packed = self.dtype in (np.uint32, np.uint64)
        stride = -(-n // 8) * 8 if packed and not batches else n
        self.positions = tree.n
        self.shape = (s, n, stride, tree.alpha or 0)
        self.most_rows = min(budget, tree.s * tree.n) + 1
        self.levels = min(self.most_rows, net.m) + 2
        self.row_count = layout.SPARE_ROWS + self.levels * s * stride + self.most_rows
        self.tables, self.inverses = field_tables(net._field, self.dtype), negative_inverses(net._field)
        self.width = layout.BATCH_BYTES // item_bytes if batches else width
        self.field = (net.b, self.width, self.row_count * self.width if self.tables.size else 0)
        self.table_size = max(1024, 8 << (s if tree.alpha else n).bit_length())
        bytes_each = self.row_count * self.width * item_bytes + self.tables.nbytes + 8 * self.table_size
        require_affordable(f"searching {s * n:,} rows", memory=bytes_each)
        self.most_threads = max(1, _BYTES_FOR_ALL_THREADS // bytes_each)

        rows = net._entries[:, : self.positions].reshape(-1, net.m)
        self.rows: np.ndarray = np.zeros((len(rows), width), dtype=self.dtype)
        if packed:
            self.rows.view(np.uint8)[:, : -(-net.m // 8)] = np.packbits(rows, axis=1)
        else:
            self.rows[:, : net.m] = rows

    def allocate(self) -> tuple[np.ndarray, tuple[np.ndarray, ...], np.ndarray]:
        """One thread's work array, its (inverses, hash table, stack), and its find."""
        work = aligned_zeros(self.row_count * self.width + self.tables.size, self.dtype)
        work[self.row_count * self.width :] = self.tables
        stack = aligned_zeros(self.levels * layout.FRAME_SIZE, np.int64).reshape(self.levels, -1)
        helpers = (self.inverses, aligned_zeros(self.table_size, np.int64), stack)
        return work, helpers, aligned_zeros(layout.ROWS + self.most_rows, np.int64)


class _Pass:
    """One pass over the tree: the state that its threads share, and what each of them does."""

    def __init__(self, net: DigitalNet, tree: SupportTree, budget: int, floor: int, threads: int) -> None:
        self.all_positions, self.budget, self.floor = tree.n, budget, floor
        tree = _within(tree, budget)
        self.nanoseconds, self.batches = _plan(net, tree, budget)
        self.space = Workspace(net, tree, budget, self.batches)
        self.kernel = kernel("search_batches" if self.batches else "search_paths", self.space.dtype)
        self.tasks = self.batches.tasks if self.batches else self._paths(tree, budget, threads)
        self.shared = aligned_zeros(layout.SHARED_SIZE, np.int64)
        self.shared[layout.BEST] = (budget + 1) << layout.TASK_BITS
        self.finds: list[np.ndarray] = []

    def _paths(self, tree: SupportTree, budget: int, threads: int) -> np.ndarray:
        undivided_below = _UNDIVIDED_BELOW if threads > 1 else _WORTH_PROGRESS
        tasks = tree.tasks(budget) if self.nanoseconds >= undivided_below else [()]
        room = 1 + 2 * max(map(len, tasks))
        flat = ([len(path), *(x for node in path for x in (node.j, node.last))] for path in tasks)
        return np.array([path + [0] * (room - len(path)) for path in flat], dtype=np.int64)

    def work(self) -> None:
        space = self.space
        (s, n, stride, _), width = space.shape, space.width
        work, helpers, found = space.allocate()
        common = (space.field, space.shape, (self.shared, found, self.floor), self.tasks)
        if self.batches:
            chosen = np.zeros((width + 1, space.most_rows), dtype=np.int64)
            self.kernel((work.reshape(-1, width), *helpers), *common, self.batches.tables, space.rows.ravel(), chosen)
        else:
            root = work[layout.SPARE_ROWS * width :][: s * stride * width].reshape(s, stride, width)
            root[:, :n] = space.rows.reshape(s, n, width)
            no_projections = space.rows.ravel(), np.zeros((0, s), np.int64), np.zeros(0, np.int64), self.shared
            self.kernel((work, *helpers), *common, no_projections)
        if found[layout.KEY]:
            self.finds.append(found)

    def poll(self) -> None:
        done = min(int(self.shared[layout.NEXT_TASK]), len(self.tasks))
        checkpoint(f"searching up to weight {self.budget}", done, len(self.tasks))

    def stop(self) -> None:
        # Threads only ever lower the bound, atomically, so none of them can undo this.
        self.shared[layout.BEST] = 0

    def best_rows(self) -> list[int]:
        if not self.finds:
            return []
        found = min(self.finds, key=lambda found: found[layout.KEY])
        j, index = np.divmod(found[layout.ROWS :][: found[layout.COUNT]], self.space.positions)
        return sorted((j * self.all_positions + index).tolist())


def search_compiled(
    net: DigitalNet,
    tree: SupportTree,
    budget: int,
    floor: int,
    report: Callable[[list[int]], None],
    threads: int,
) -> None:
    """Report the lightest dependent set of rows within the budget, or the best so far when stopped."""
    search = _Pass(net, tree, budget, floor, threads)
    try:
        if search.nanoseconds < _INLINE_BELOW and search.kernel.is_loaded:
            search.work()
        else:
            threads = max(1, min(threads, len(search.tasks), search.space.most_threads))
            run_stoppably(search.work, threads, poll=search.poll, stop=search.stop)
    finally:
        if rows := search.best_rows():
            report(rows)
