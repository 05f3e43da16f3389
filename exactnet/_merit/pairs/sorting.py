"""The method "sorted": the sum over pairs of distinct indices in about N log^(s-1) N products.

Within a sweep every kernel separates. So a point meets all the earlier points of the other side at once,
through their running sums, of which there is one for each choice of a product in each coordinate.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import starmap
from math import prod

import numpy as np

from ..._support.clock import checkpoint
from ..._support.compile_cache import compiled
from .columns import Column, blocks
from .costs import Cost, Shape, product_cost
from .kernels import Separated
from .layout import PRIME_BITS, PRIME_LANES
from .remainders import batches_for, joined
from .singles import balanced_product
from .sweeps import Sweep, completed, divided, everyone, sweep_count
from .tasks import add_up

add_sweep = compiled(f"{__package__}.compiled_modular.add_sweep")
_WORK = "summing over sorted points"
_TERMS_PER_CALL = 2**22
_TERMS_PER_BLOCK = 2**16
# Beyond this, the Chinese remainder theorem would cost more than it saves.
_MOST_BITS = 2**20


def _sweeping(shape: Shape) -> int:
    return sweep_count(shape.size, shape.s) * (60 * shape.size + 40_000 * shape.s)


def python_cost(shape: Shape) -> Cost:
    terms, bits = shape.rank**shape.s, shape.s * shape.bits
    each = shape.size * (terms * (250 + bits // 10 + product_cost(bits) // 2) + 200 * shape.s * shape.rank)
    nanoseconds = sweep_count(shape.size, shape.s) * each + _sweeping(shape) + shape.factors.nanoseconds
    memory = 6 * min(shape.size * terms, max(terms, _TERMS_PER_BLOCK)) * (40 + bits // 7) + 100 * shape.size * shape.s
    return Cost(nanoseconds, memory + shape.factors.memory)


def compiled_cost(shape: Shape) -> Cost | None:
    """None if the sum is too long."""
    bits = shape.s * shape.bits + 2 * shape.size.bit_length()
    if bits > _MOST_BITS:
        return None
    terms, residues = shape.rank**shape.s, 2 * shape.size * shape.s * shape.rank * PRIME_LANES
    each = sweep_count(shape.size, shape.s) * shape.size * (50 + 4 * terms) + _sweeping(shape)
    each += residues * (2 + 2 * shape.degree) + shape.size * shape.s * (200 + shape.bits // shape.degree)
    batches = bits // (PRIME_BITS * PRIME_LANES) + 1
    return Cost(batches * (each + 10**6), 4 * residues + 200 * shape.size * shape.s + 400 * terms)


def _sweep_in_python(tables: Sequence[np.ndarray], sweep: Sweep, progress: tuple[int, int]) -> int:
    larger, smaller = tables[-1]
    terms = prod(table.shape[2] for table in tables)
    starts, length = sweep.starts, max(1, _TERMS_PER_BLOCK // terms)
    sides = [sweep.larger[0] == 0, sweep.larger[0] == 1] if len(tables) > 1 else [np.ones(len(starts), dtype=bool)]
    total, carried = 0, [0] * len(sides)
    for first in range(0, len(starts), length):
        checkpoint(_WORK, *progress)
        block = slice(first, first + length)
        points, group_starts = sweep.points[block], starts[block] - first
        weights = np.ones((len(points), 1, 1), dtype=object)
        for j, is_larger in enumerate(sweep.larger[:, block]):
            factors = tables[j][1 - is_larger, points][:, None, :]
            weights = (weights * factors if j else factors).reshape(len(points), -1, 1)
        for side, (giving, taking) in enumerate(zip(sides, reversed(sides), strict=True)):
            giving, taking = giving[block], taking[block]
            # Row 0 is zero, and row 1 holds what the group that is under way gave in earlier blocks.
            running = np.zeros((giving.sum() + 2, weights.shape[1], larger.shape[1]), dtype=object)
            running[1], running[2:] = carried[side], weights[giving] * smaller[points[giving]][:, None, :]
            np.cumsum(running, axis=0, out=running)
            before = 1 + np.cumsum(giving) - giving
            before_group = np.where(group_starts < 0, 0, before[np.maximum(group_starts, 0)])
            met = running[before[taking]] - running[before_group[taking]]
            total += (met @ larger[points[taking]][:, :, None]).ravel() @ weights[taking].ravel()
            carried[side] = running[-1] - running[before_group[-1]]
    return total


def sum_in_python(columns: Sequence[Column], kernels: Sequence[Separated]) -> int:
    tables = [kernel.table(column) for column, kernel in zip(columns, kernels, strict=True)]
    ranks = [column.ranks for column in columns]
    count = sweep_count(len(ranks[0]), len(ranks))
    sweeps = completed(everyone(ranks[-1]), ranks)
    return sum(_sweep_in_python(tables, sweep, (done, count)) for done, sweep in enumerate(sweeps))


def _residues(columns: Sequence[Column], kernels: Sequence[Separated], primes: np.ndarray) -> np.ndarray:
    """The factors modulo the primes, indexed by point, coordinate, larger or smaller, product and prime."""
    size, rank = len(columns[0].numerators), max(len(kernel.larger) for kernel in kernels)
    table = np.zeros((size, len(columns), 2, rank, PRIME_LANES), dtype=np.uint32)
    for block in blocks(size, "reducing the points modulo primes", 2**11):
        for j, (column, kernel) in enumerate(zip(columns, kernels, strict=True)):
            residues = column.modulo(primes, block)
            for side, factors in enumerate((kernel.larger, kernel.smaller)):
                for r, factor in enumerate(factors):
                    table[block, j, side, r] = factor.modulo(primes, *residues)
    return table


def _sweep_modulo(
    table: np.ndarray, moduli: np.ndarray, ranks: Sequence[np.ndarray], start: Sweep
) -> Iterator[tuple[np.ndarray, int]]:
    terms = table.shape[3] ** len(ranks)
    weights, result = np.empty((terms, PRIME_LANES), dtype=np.uint64), np.empty(PRIME_LANES, dtype=np.uint64)
    running, length = np.empty((2, terms, PRIME_LANES), dtype=np.uint64), max(1, _TERMS_PER_CALL // (terms + 10))
    for sweep in completed(start, ranks):
        for first in range(0, len(sweep.points), length):
            end = min(len(sweep.points), first + length)
            add_sweep(table, moduli, tuple(sweep), (first, end), weights, running, result)
            yield result.astype(object), end - first


def sum_compiled(columns: Sequence[Column], kernels: Sequence[Separated], largest: Sequence[int], threads: int) -> int:
    """By the Chinese remainder theorem, from enough primes for any sum of values within `largest`."""
    ranks = [column.ranks for column in columns]
    size, s, whole = len(ranks[0]), len(ranks), everyone(ranks[-1])
    batches = batches_for(size * size * balanced_product(largest))

    def modulo(done: int, moduli: np.ndarray) -> np.ndarray:
        run = partial(_sweep_modulo, _residues(columns, kernels, moduli[0]), moduli, ranks)
        work = f"{_WORK} (pass {done + 1:,} of {len(batches):,})"
        return add_up(divided(whole, ranks[0]) if s > 1 else [whole], run, threads, work, size * sweep_count(size, s))

    return joined(batches, starmap(modulo, enumerate(batches)), 2 * s)
