"""Lays out the rows for the compiled search and runs it on threads that can be stopped."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ..._net import DigitalNet
from ..._support.clock import checkpoint
from ..._support.compile_cache import can_compile
from ..._support.limits import require_affordable
from ..._support.threads import run_stoppably
from ..tree import SupportTree
from . import layout
from .batches import BatchPlan, batch_plan

_BYTES_FOR_ALL_THREADS = 250_000_000
# Estimates in nanoseconds: too short to be worth a thread, worth dividing, and worth batches.
_INLINE_BELOW = 500_000
_UNDIVIDED_BELOW = 4_000_000
_UNBATCHED_BELOW = 400_000
_loaded: set[tuple[type, bool]] = set()


def representation(net: DigitalNet) -> tuple[type, int] | None:
    """The element type and the elements in a row, within the bounds of `rows`; None if there is none."""
    if not can_compile():
        return None
    if net.b == 2 and net.m <= 64:
        return (np.uint32 if net.m <= 32 else np.uint64), 1
    if net.b < 256:
        return np.uint16, -(-net.m // layout.LANES) * layout.LANES
    return (np.int64, net.m) if net.b < 2**31 else None


def is_loaded(net: DigitalNet) -> bool:
    chosen = representation(net)
    return chosen is not None and any(dtype == chosen[0] for dtype, _ in tuple(_loaded))


def _plan(net: DigitalNet, tree: SupportTree, budget: int) -> tuple[int, BatchPlan | None]:
    """The estimate in nanoseconds for a pass that finds nothing, and its batches if they pay."""
    dtype, width = representation(net) or (object, 0)
    # The last row of a set costs nothing, since pairs are found by hashing.
    cost = tree.count(budget - 1) * (15 if width == 1 else 15 + width // 2 if net.b < 256 else 10 * width)
    if dtype in (np.uint32, np.uint64) and cost >= _UNBATCHED_BELOW:
        batches = batch_plan(tree, budget, layout.BATCH_BYTES // np.dtype(dtype).itemsize)
        if batches is not None and batches.nanoseconds < cost:
            return batches.nanoseconds, batches
    return cost, None


def compiled_cost(net: DigitalNet, tree: SupportTree, budget: int) -> int:
    return _plan(net, tree, budget)[0]


@lru_cache(maxsize=64)
def _inverses(b: int) -> np.ndarray:
    return np.array([0] + [pow(x, -1, b) for x in range(1, b if b < 2**16 else 1)], dtype=np.int64)


def _aligned_zeros(size: int, dtype: type) -> np.ndarray:
    """Zeros on cache lines of their own, which no other thread's array shares."""
    raw = np.zeros(size * np.dtype(dtype).itemsize + 256, dtype=np.uint8)
    start = 64 + -raw.ctypes.data % 64
    return raw[start : start + size * np.dtype(dtype).itemsize].view(dtype)


class _Pass:
    """One pass over the tree: the state that its threads share, and what each of them does."""

    def __init__(self, net: DigitalNet, tree: SupportTree, budget: int, floor: int) -> None:
        chosen = representation(net)
        assert chosen is not None
        self.dtype, width = chosen
        item_bytes = np.dtype(self.dtype).itemsize
        self.all_positions = tree.n
        self.positions = tree.n if tree.alpha is None else min(tree.n, budget)
        tree = SupportTree(tree.s, self.positions, tree.alpha and min(tree.alpha, self.positions + 1))
        self.nanoseconds, self.batches = _plan(net, tree, budget)
        self.form = (self.dtype, self.batches is not None)

        s, n = (self.batches.rest if self.batches else tree).shape
        packed = self.dtype in (np.uint32, np.uint64)
        stride = -(-n // 8) * 8 if packed and not self.batches else n
        self.shape = (s, n, stride, tree.alpha or 0)
        self.field = (net.b, layout.BATCH_BYTES // item_bytes if self.batches else width)
        self.budget, self.floor = budget, floor
        self.most_rows = min(budget, tree.s * tree.n) + 1
        self.levels = min(self.most_rows, net.m) + 2
        self.row_count = layout.SPARE_ROWS + self.levels * s * stride + self.most_rows
        self.table_size = max(1024, 8 << (s if tree.alpha else n).bit_length())
        self.bytes_each = self.row_count * self.field[1] * item_bytes + 8 * self.table_size
        require_affordable(f"searching {s * n:,} rows", memory=self.bytes_each)

        rows = net._entries[:, : self.positions].reshape(-1, net.m)
        self.rows: np.ndarray = np.zeros((len(rows), width), dtype=self.dtype)
        if packed:
            self.rows.view(np.uint8)[:, : -(-net.m // 8)] = np.packbits(rows, axis=1)
        else:
            self.rows[:, : net.m] = rows
        self.tasks = self.batches.tasks if self.batches else self._paths(tree, budget)
        self.shared = _aligned_zeros(layout.SHARED_SIZE, np.int64)
        self.shared[layout.BEST] = (budget + 1) << layout.TASK_BITS
        self.finds: list[np.ndarray] = []

    def _paths(self, tree: SupportTree, budget: int) -> np.ndarray:
        tasks = tree.tasks(budget) if self.nanoseconds >= _UNDIVIDED_BELOW else [()]
        room = 1 + 2 * max(map(len, tasks))
        flat = ([len(path), *(x for node in path for x in (node.j, node.last))] for path in tasks)
        return np.array([path + [0] * (room - len(path)) for path in flat], dtype=np.int64)

    def work(self) -> None:
        from . import walk

        (s, n, stride, _), width = self.shape, self.field[1]
        work = _aligned_zeros(self.row_count * width, self.dtype).reshape(-1, width)
        stack = _aligned_zeros(self.levels * layout.FRAME_SIZE, np.int64).reshape(self.levels, -1)
        helpers = (_inverses(self.field[0]), _aligned_zeros(self.table_size, np.int64), stack)
        found = _aligned_zeros(layout.ROWS + self.most_rows, np.int64)
        common = (self.field, self.shape, (self.shared, found, self.floor), self.tasks)
        if self.batches:
            chosen = np.zeros((width + 1, self.most_rows), dtype=np.int64)
            walk.search_batches((work, *helpers), *common, self.batches.tables, self.rows.ravel(), chosen)
        else:
            work[layout.RECIPROCAL_ROW] = 2**16 // self.field[0]
            root = work[layout.SPARE_ROWS :][: s * stride].reshape(s, stride, width)
            root[:, :n] = self.rows.reshape(s, n, width)
            walk.search_paths((work.ravel(), *helpers), *common)
        _loaded.add(self.form)
        if found[layout.KEY]:
            self.finds.append(found)

    def poll(self) -> None:
        done = min(int(self.shared[layout.NEXT_TASK]), len(self.tasks))
        checkpoint(f"searching up to weight {self.budget}" if done else "compiling", done, len(self.tasks))

    def stop(self) -> None:
        # Threads only ever lower the bound, atomically, so none of them can undo this.
        self.shared[layout.BEST] = 0

    def best_rows(self) -> list[int]:
        if not self.finds:
            return []
        found = min(self.finds, key=lambda found: found[layout.KEY])
        j, index = np.divmod(found[layout.ROWS :][: found[layout.COUNT]], self.positions)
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
    search = _Pass(net, tree, budget, floor)
    try:
        if search.nanoseconds < _INLINE_BELOW and search.form in _loaded:
            search.work()
        else:
            threads = max(1, min(threads, len(search.tasks), _BYTES_FOR_ALL_THREADS // search.bytes_each))
            run_stoppably(search.work, threads, poll=search.poll, stop=search.stop)
    finally:
        if rows := search.best_rows():
            report(rows)
