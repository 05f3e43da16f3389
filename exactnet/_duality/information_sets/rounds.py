"""One round: the lightest word with exactly w non-zero digits on an information set.

Such a word combines w rows of the tableau. They are split, in order, into a head, a middle and a tail.
Heads and tails come from tables, and each middle leaves a start of either table. The weight outside
the set is the distance from head + middle to -tail, so the innermost loop only compares symbols.
"""

import threading
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import combinations, product
from math import comb
from typing import NamedTuple

import numpy as np

from ..._support.clock import checkpoint
from ..._support.compile_cache import EntryPoint, can_compile, compiled, is_worth_loading
from ..._support.limits import require_affordable
from ..._support.threads import run_stoppably
from ..bounds import WeightBounds
from ..compiled.layout import HEAD_LANES
from ..dual import Word, first_relation, word_of
from . import tables
from .family import InformationSet

_TABLE_BYTES, _INDEX_BYTES = 2**25, 8
_TASK_COMPARISONS = 2**28  # Of symbols: a few milliseconds, so a task need not look for a stop.
_PREPARING_A_HEAD = 200  # It takes as long as so many comparisons.
# Compiled code makes this many comparisons in a nanosecond; the others are nanoseconds.
_COMPILED_RATE, _NUMPY_COMPARISON, _MIDDLE, _ROUND, _INLINE_BELOW = 150, 2, 5_000, 250_000, 3_000_000


@cache
def _kernel(*dtypes: np.dtype) -> EntryPoint:
    """Each type of symbols and distances has its own, so that it can tell whether it is loaded."""
    return compiled("exactnet._duality.compiled.distances.nearest")


class Split(NamedTuple):
    head: int
    middle: int
    tail: int


class Plan(NamedTuple):
    """Without a split, the words are found from their zeros."""

    nanoseconds: int
    split: Split | None = None
    comparisons: int = 0
    memory: int = 0


@lru_cache(maxsize=4096)
def plan_round(b: int, k: int, outside: int, w: int, compiling: bool) -> Plan:
    """The cheapest way through round w for a tableau of k rows and `outside` columns."""
    best = Plan(_ROUND + comb(k, w) * comb(outside, w - 1) * (40_000 + 200 * outside**2))
    if b >= tables.BASE_END:
        return best
    entry_bytes, fitting = tables.symbols_for(outside, b) * tables.symbol_type(b).itemsize, 0
    for middle in range(w + 1):
        head = (w - middle) // 2 if middle else w
        tail = w - middle - head
        entries = tables.count(b, k - w + head, head) + tables.count(b, k - w + tail, tail)
        if entries * (entry_bytes + _INDEX_BYTES) > _TABLE_BYTES:
            continue
        multiples = b - 1 if middle else 1  # The middle's first coefficient is 1.
        middles = tables.count(b, k - head - tail, middle) // multiples
        heads = tables.count(b, k - tail, head + middle) // multiples
        tails = tables.count(b, k - head, tail + middle) // multiples
        comparisons = (tables.count(b, k, w) // multiples + tails * HEAD_LANES // 2) * entry_bytes
        comparing = comparisons // _COMPILED_RATE if compiling else comparisons * _NUMPY_COMPARISON
        preparing = middles * _MIDDLE + heads * entry_bytes // 2 + entries * (30 + 2 * entry_bytes)
        nanoseconds = _ROUND + preparing + comparing
        if nanoseconds < best.nanoseconds:
            best = Plan(nanoseconds, Split(head, middle, tail), comparisons, 4 * entries * (entry_bytes + _INDEX_BYTES))
        if (fitting := fitting + 1) == 4:  # Longer middles only add overhead.
            break
    return best


def run_round(bounds: WeightBounds, chosen: InformationSet, threads: int) -> None:
    """Offer the lightest word of the set's next round, or the lightest so far when stopped."""
    w = chosen.rounds + 1
    plan = plan_round(bounds.net.b, len(chosen.inside), len(chosen.outside), w, can_compile())
    if plan.split is None:
        _by_zeros(bounds, chosen, w)
    else:
        require_affordable("the tables of an information set", memory=plan.memory)
        scan = _Scan(bounds, chosen, plan, plan.split)
        try:
            scan.run(threads)
        finally:
            bounds.offer(scan.lightest_word())
    chosen.rounds = w


def _by_zeros(bounds: WeightBounds, chosen: InformationSet, w: int) -> None:
    """For a large base. Up to a factor, a word of minimum weight is fixed by k - 1 of its zeros.

    Here k - w of those lie inside the set, so the other w - 1 are tried in place of the coefficients.
    """
    outside = chosen.outside.tolist()
    for inside in combinations(chosen.inside.tolist(), w):
        for rest in combinations(outside, len(outside) - (w - 1)):
            checkpoint(_describe(w))
            bounds.offer(first_relation(bounds.net, sorted([*inside, *rest])))
            if bounds.exact:
                return


def _describe(w: int) -> str:
    return f"weighing the words with {w} digits on an information set"


class _Blocks(NamedTuple):
    """A task. Each of its blocks has one middle, up to HEAD_LANES consecutive heads, and a start of the tails."""

    first_heads: np.ndarray
    head_counts: np.ndarray
    tail_counts: np.ndarray
    middle_rows: np.ndarray
    middle_coefficients: np.ndarray

    @classmethod
    def of(cls, runs: list[tuple[int, ...]]) -> "_Blocks":
        """From runs of heads of any length, each as (start, stop, tails, *the middle's rows, *their coefficients)."""
        table = np.array(runs)
        sizes = -((table[:, 0] - table[:, 1]) // HEAD_LANES)
        table, middle = table.repeat(sizes, axis=0), (table.shape[1] - 3) // 2
        first = table[:, 0] + HEAD_LANES * tables.counted_off(sizes)
        counts = np.minimum(table[:, 1] - first, HEAD_LANES)
        return cls(first, counts, table[:, 2].copy(), table[:, 3 : 3 + middle], table[:, 3 + middle :])


class _Scan:
    """The tables of one round, and what its threads share."""

    def __init__(self, bounds: WeightBounds, chosen: InformationSet, plan: Plan, split: Split) -> None:
        self.net = bounds.net
        self.chosen, self.plan, self.split, self.w = chosen, plan, split, sum(split)
        b, field, spare = self.net.b, self.net._field, len(chosen.inside) - self.w
        rows = self.rows = tables.as_symbols(chosen.tableau, b)
        self.heads = tables.in_lanes(tables.combinations_of(rows[: spare + split.head], split.head, field))
        negatives = tables.multiply(rows[::-1], field.p - 1, field)
        self.tails = tables.combinations_of(negatives[: spare + split.tail], split.tail, field)
        self.distance_type = np.min_scalar_type(len(chosen.outside))
        self.differing_bits = tables.DIFFERING_BITS if b == 2 else tables.DIFFERING_BITS[:0]
        self.nearest = _kernel(rows.dtype, self.distance_type)
        self.supply, self.lock, self.stopped = enumerate(self._tasks()), threading.Lock(), False
        self.done, self.total = 0, tables.count(b, len(rows), self.w) // (b - 1 if split.middle else 1)
        self.floor, self.ceiling = bounds.lower, bounds.upper
        # (weight, the task's number, head, task): a tie goes to the earlier task, whichever thread had it.
        self.finds: list[tuple[int, int, int, _Blocks]] = []

    def _tasks(self) -> Iterator[_Blocks]:
        b, (k, symbols), (head, middle, tail) = self.net.b, self.rows.shape, self.split
        runs, work = [], 0
        for rows in combinations(range(head, k - tail), middle):
            head_count = tables.count(b, rows[0] if rows else k, head)
            tail_count = tables.count(b, k - 1 - rows[-1], tail) if rows else 1
            block_work = HEAD_LANES * (tail_count + _PREPARING_A_HEAD) * symbols
            step = HEAD_LANES * max(1, _TASK_COMPARISONS // block_work)
            for coefficients in product(*(range(1, b if i else 2) for i in range(middle))):
                for start in range(0, head_count, step):
                    stop = min(start + step, head_count)
                    runs.append((start, stop, tail_count, *rows, *coefficients))
                    work += block_work * -((start - stop) // HEAD_LANES)
                    if 2 * work >= _TASK_COMPARISONS:
                        yield _Blocks.of(runs)
                        runs, work = [], 0
        if runs:
            yield _Blocks.of(runs)

    def _heads_of(self, task: _Blocks) -> np.ndarray:
        """The heads of each block, with its middle added."""
        field, middles = self.net._field, np.zeros_like(self.rows[:1])
        for rows, coefficients in zip(task.middle_rows.T, task.middle_coefficients.T, strict=True):
            middles = tables.add(middles, tables.multiply(self.rows[rows], coefficients[:, None], field), field)
        return tables.add(self.heads[task.first_heads // HEAD_LANES], middles[:, :, None], field)

    def run(self, threads: int) -> None:
        is_loaded = self.nearest.is_loaded
        if not (can_compile() and (is_loaded or is_worth_loading(self.plan.comparisons * _NUMPY_COMPARISON))):
            self._take_tasks(tables.nearest_in_numpy)
        elif self.plan.nanoseconds < _INLINE_BELOW and is_loaded:
            self._take_tasks(self.nearest)
        else:
            run_stoppably(lambda: self._take_tasks(self.nearest), threads, poll=self._poll, stop=self._stop)

    def _take_tasks(self, nearest: Callable[..., None]) -> None:
        lightest = self.ceiling
        while True:
            with self.lock:
                number, task = (0, None) if self.stopped else next(self.supply, (0, None))
            if task is None:
                return
            least = np.empty((len(task.first_heads), HEAD_LANES), dtype=self.distance_type)
            nearest(self._heads_of(task), self.tails, task.tail_counts, self.differing_bits, least)
            least[np.arange(HEAD_LANES) >= task.head_counts[:, None]] = np.iinfo(least.dtype).max
            head = int(least.argmin())
            if (weight := self.w + int(least.flat[head])) < lightest:
                lightest = weight
                self.finds.append((weight, number, head, task))
                if weight <= self.floor:
                    self._stop()
            self.done += int(task.head_counts @ task.tail_counts)

    def _poll(self) -> None:
        checkpoint(_describe(self.w), self.done, self.total)

    def _stop(self) -> None:
        self.stopped = True

    def lightest_word(self) -> Word | None:
        """It is checked against the net's rows, so a fault in the tables cannot make a false witness."""
        if not self.finds:
            return None
        (weight, _, head, task), b, k = min(self.finds), self.net.b, len(self.rows)
        field, (block, lane) = self.net._field, divmod(head, HEAD_LANES)
        task = _Blocks(*(column[block : block + 1] for column in task))
        symbols, tails = self._heads_of(task)[0, :, lane], self.tails[: task.tail_counts[0]]
        tail = int(tables.differences(symbols, tails, b == 2).sum(axis=1).argmin())
        coefficients = tables.coefficients_at(int(task.first_heads[0]) + lane, self.split.head, b)
        coefficients |= zip(task.middle_rows[0].tolist(), task.middle_coefficients[0].tolist(), strict=True)
        coefficients |= {k - 1 - row: c for row, c in tables.coefficients_at(tail, self.split.tail, b).items()}
        digits = np.zeros(len(self.net._rows), dtype=np.int64)
        digits[self.chosen.inside[list(coefficients)]] = list(coefficients.values())
        digits[self.chosen.outside] = field.matmul(digits[self.chosen.inside], self.chosen.tableau)
        support = np.flatnonzero(digits)
        if len(support) != weight or field.matmul(digits[support], self.net._rows[support]).any():
            raise AssertionError(f"an information set gave no dual word of weight {weight}, as it claimed")
        return word_of(self.net, field.multiply(digits, field.inverse(digits[support[-1]])))  # It ends in 1.
