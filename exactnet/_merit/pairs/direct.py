"""The method "pairs": the product of kernel values for each of the N(N-1)/2 pairs of distinct indices."""

from collections.abc import Iterator, Sequence
from math import isqrt

import numpy as np

from ..._support.clock import checkpoint
from ..._support.compile_cache import compiled
from ..._support.machine_code import processor
from .columns import Column, blocks
from .costs import Cost, Shape, product_cost
from .kernels import Separated
from .layout import MOST_ROWS, NARROW_BITS, PAIR_LANES, WIDE_BITS
from .program import Operands, Program, limbs_for
from .singles import balanced_product
from .tasks import add_up

Tile = tuple[int, int, int, int]  # The first and the end of its rows, then of its columns.
TILE_ADDERS = {bits: compiled(f"{__package__}.compiled_direct.tile_adder", bits) for bits in (NARROW_BITS, WIDE_BITS)}
_WORK = "summing over pairs of points"
_STEPS_PER_TILE = 2**27
# A column of a product must fit the accumulator, which holds 2^12 wide limbs.
_MOST_BITS = 2000 * WIDE_BITS


def python_cost(shape: Shape) -> Cost:
    each = shape.s * (2 * shape.rank + 5) * shape.step + product_cost(shape.s * shape.bits)
    rows = shape.size * shape.s * (4000 + 2000 * shape.rank)
    return Cost(shape.pairs * each + rows + shape.factors.nanoseconds, shape.factors.memory)


def compiled_cost(shape: Shape, precision: int | None) -> Cost | None:
    """None if the numbers are too long. The limb is taken to have 40 bits, between its two widths."""
    kept = shape.s * shape.bits if precision is None else min(shape.s * shape.bits, 2 * precision)
    if max(kept // 2, shape.rank * shape.longest) > _MOST_BITS:
        return None
    limbs, total = shape.bits // 40 + 1, kept // 40 + 1
    steps = shape.s * shape.rank * (limbs + 1) * (limbs + 6) // 3 + total * (shape.s * shape.bits // 40 + 1) // 2
    cells = shape.size * shape.s * (1 + 2 * shape.rank * limbs)
    nanoseconds = shape.pairs * (steps + 4 * shape.s) // 12 + 100 * cells + shape.factors.nanoseconds
    return Cost(nanoseconds + 20_000 * shape.s * limbs, 16 * cells + shape.factors.memory // shape.s)


def sum_in_python(columns: Sequence[Column], kernels: Sequence[Separated]) -> int:
    def values(column: Column, factors: np.ndarray, i: int, others: np.ndarray) -> np.ndarray:
        larger, smaller = factors
        below = column.ranks[others] < column.ranks[i]
        result = np.empty(len(others), dtype=object)
        result[below] = smaller[others[below]] @ larger[i]
        result[~below] = larger[others[~below]] @ smaller[i]
        return result

    size, total = len(columns[0].numerators), 0
    tables = [kernel.table(column) for column, kernel in zip(columns, kernels, strict=True)]
    bits = sum(kernel.scale.bit_length() for kernel in kernels)
    length = max(1, 100_000_000 // (500 * len(columns) + product_cost(bits)))
    for i in range(size):
        for start in range(0, i, length):
            checkpoint(_WORK, i * i, size * size)
            others = np.arange(start, min(i, start + length))
            total += balanced_product(values(*both, i, others) for both in zip(columns, tables, strict=True)).sum()
    return total


def _limbs(values: np.ndarray, most: int, bits: int) -> list[np.ndarray]:
    """At most `most` limbs of each value, in two's complement."""
    count = most if values.min() < 0 else min(most, limbs_for(values.max(), bits))
    limbs = []
    for _ in range(count):
        limbs.append((values & (1 << bits) - 1).astype(np.uint64))
        values = values >> bits
    return limbs


def _table(
    columns: Sequence[Column], kernels: Sequence[Separated], largest: Sequence[int], bits: int
) -> tuple[np.ndarray, list[Operands]]:
    """A row of words for each point, and where each coordinate lies in it."""
    words: list[np.ndarray] = []
    operands = []
    for column, kernel, most in zip(columns, kernels, largest, strict=True):
        limbs = limbs_for(most << kernel.signed, bits)
        larger, smaller = ([_limbs(values, limbs, bits) for values in side.T] for side in kernel.table(column))
        operands.append(Operands(len(words), [*map(len, larger)], [*map(len, smaller)], limbs, most, kernel.signed))
        words += [column.ranks.astype(np.uint64), *(limb for factor in larger + smaller for limb in factor)]
    table = np.empty((len(words[0]), len(words)), dtype=np.uint64)
    for block in blocks(len(table), _WORK, 1024):
        table[block] = np.array([word[block] for word in words]).T
    return table, operands


def _vectors(*shape: int) -> np.ndarray:
    """Zero vectors that start on a cache line."""
    count = int(np.prod(shape)) * PAIR_LANES
    room = np.zeros(count + 8, dtype=np.uint64)
    start = -room.ctypes.data % 64 // 8
    return room[start : start + count].reshape(*shape, PAIR_LANES)


def _tiles(size: int, steps: int) -> Iterator[Tile]:
    pairs = _STEPS_PER_TILE // steps
    width = max(1, min(MOST_ROWS, isqrt(pairs)) // PAIR_LANES) * PAIR_LANES
    height = max(1, min(MOST_ROWS, pairs // width))
    for column in range(0, size, width):
        for row in range(column, size, height):
            yield row, min(size, row + height), column, min(size, column + width)


def _native_limb_bits() -> int:
    """The widest limb for the processor that code is compiled for."""
    features = processor()[2].split(",")
    return WIDE_BITS if {"+avx512f", "+avx512ifma"} <= set(features) else NARROW_BITS


def sum_compiled(
    columns: Sequence[Column],
    kernels: Sequence[Separated],
    largest: Sequence[int],
    threads: int,
    precision: int | None = None,
    bits: int | None = None,
) -> tuple[int, int]:
    """The sum, and a bound on its distance from the true one: zero, unless there is a `precision`."""
    bits = bits or _native_limb_bits()
    table, operands = _table(columns, kernels, largest, bits)
    program = Program(operands, bits, precision)
    result, signs, size = program.result, 1 + any(kernel.signed for kernel in kernels), len(table)

    def run(tile: Tile) -> Iterator[tuple[int, int]]:
        # A lane of a tile adds up at most 2^17 products, so one more limb holds their sum.
        totals = _vectors(signs, result.limbs + 1)
        others, registers = _vectors(table.shape[1] + 1), _vectors(program.registers)
        TILE_ADDERS[bits](table, program.instructions, result.first, tile, others, registers, totals)
        sizes = [sum(limb << bits * i for i, limb in enumerate(limbs)) for limbs in totals.sum(axis=2).tolist()]
        yield sizes[0] - sum(sizes[1:]), int(np.clip(np.arange(*tile[:2]) - tile[2], 0, tile[3] - tile[2]).sum())

    pairs = size * (size - 1) // 2
    return add_up(_tiles(size, program.steps), run, threads, _WORK, pairs) << result.shift, pairs * result.loss
