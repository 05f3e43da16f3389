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
_TASK_COMPARISONS = 2**29  # Of symbols: a few milliseconds, so a task need not look for a stop.
# Compiled code makes this many comparisons in a nanosecond; the others are nanoseconds.
_COMPILED_RATE, _NUMPY_COMPARISON, _TASK, _ROUND, _INLINE_BELOW = 150, 1, 15_000, 150_000, 3_000_000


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
        nanoseconds = _ROUND + middles * _TASK + heads * entry_bytes // 6 + entries * (20 + entry_bytes) + comparing
        if nanoseconds < best.nanoseconds:
            best = Plan(nanoseconds, Split(head, middle, tail), comparisons, 4 * entries * (entry_bytes + _INDEX_BYTES))
        if (fitting := fitting + 1) == 4:  # Longer middles only add tasks.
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


class _Task(NamedTuple):
    middle: dict[int, int]
    heads: slice
    tail_count: int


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
        self.nearest = _kernel(rows.dtype, self.distance_type)
        self.supply, self.lock, self.stopped = enumerate(self._tasks()), threading.Lock(), False
        self.done, self.total = 0, tables.count(b, len(rows), self.w) // (b - 1 if split.middle else 1)
        self.floor, self.ceiling = bounds.lower, bounds.upper
        # (weight, the task's number, head, task): a tie goes to the earlier task, whichever thread had it.
        self.finds: list[tuple[int, int, int, _Task]] = []

    def _tasks(self) -> Iterator[_Task]:
        b, k, (head, middle, tail) = self.net.b, len(self.rows), self.split
        for rows in combinations(range(head, k - tail), middle):
            head_count = tables.count(b, min(rows, default=k), head)
            tail_count = tables.count(b, k - 1 - max(rows, default=0), tail)
            step = HEAD_LANES * max(1, _TASK_COMPARISONS // (HEAD_LANES * (tail_count + 1000) * self.rows.shape[1]))
            for coefficients in product(*(range(1, b if i else 2) for i in range(middle))):
                for start in range(0, head_count, step):
                    heads = slice(start, min(start + step, head_count))
                    yield _Task(dict(zip(rows, coefficients, strict=True)), heads, tail_count)

    def _heads_of(self, task: _Task) -> np.ndarray:
        """The blocks of the task's heads, with its middle added."""
        field, middle = self.net._field, None
        blocks = self.heads[task.heads.start // HEAD_LANES : -(-task.heads.stop // HEAD_LANES)]
        for row, coefficient in task.middle.items():
            multiple = self.rows[row] if coefficient == 1 else tables.multiply(self.rows[row], coefficient, field)
            middle = multiple if middle is None else tables.add(middle, multiple, field)
        return blocks if middle is None else tables.add(blocks, middle[:, None].repeat(HEAD_LANES, axis=1), field)

    def run(self, threads: int) -> None:
        is_loaded = self.nearest.is_loaded
        if not (can_compile() and (is_loaded or is_worth_loading(self.plan.comparisons * _NUMPY_COMPARISON))):
            self._take_tasks(tables.nearest_in_numpy, self._poll)
        elif self.plan.nanoseconds < _INLINE_BELOW and is_loaded:
            self._take_tasks(self.nearest)
        else:
            run_stoppably(lambda: self._take_tasks(self.nearest), threads, poll=self._poll, stop=self._stop)

    def _take_tasks(self, nearest: Callable[..., None], between: Callable[[], None] = lambda: None) -> None:
        lightest = self.ceiling
        while True:
            with self.lock:
                number, task = (0, None) if self.stopped else next(self.supply, (0, None))
            if task is None:
                return
            heads, head_count = self._heads_of(task), task.heads.stop - task.heads.start
            least = np.empty(len(heads) * HEAD_LANES, dtype=self.distance_type)
            nearest(heads, self.tails[: task.tail_count], self.net.b == 2, tables.DIFFERING_BITS, least)
            head = int(least[:head_count].argmin())
            if (weight := self.w + int(least[head])) < lightest:
                lightest = weight
                self.finds.append((weight, number, head, task))
                if weight <= self.floor:
                    self._stop()
            self.done += head_count * task.tail_count
            between()

    def _poll(self) -> None:
        checkpoint(_describe(self.w), self.done, self.total)

    def _stop(self) -> None:
        self.stopped = True

    def lightest_word(self) -> Word | None:
        """It is checked against the net's rows, so a fault in the tables cannot make a false witness."""
        if not self.finds:
            return None
        (weight, _, head, task), b, k = min(self.finds), self.net.b, len(self.rows)
        field, symbols = self.net._field, self._heads_of(task)[head // HEAD_LANES, :, head % HEAD_LANES]
        tail = int(tables.differences(symbols, self.tails[: task.tail_count], b == 2).sum(axis=1).argmin())
        coefficients = tables.coefficients_at(task.heads.start + head, self.split.head, b) | task.middle
        coefficients |= {k - 1 - row: c for row, c in tables.coefficients_at(tail, self.split.tail, b).items()}
        digits = np.zeros(len(self.net._rows), dtype=np.int64)
        digits[self.chosen.inside[list(coefficients)]] = list(coefficients.values())
        digits[self.chosen.outside] = field.matmul(digits[self.chosen.inside], self.chosen.tableau)
        support = np.flatnonzero(digits)
        if len(support) != weight or field.matmul(digits[support], self.net._rows[support]).any():
            raise AssertionError(f"an information set gave no dual word of weight {weight}, as it claimed")
        return word_of(self.net, field.multiply(digits, field.inverse(digits[support[-1]])))  # It ends in 1.
