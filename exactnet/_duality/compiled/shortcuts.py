"""Tests with which the compiled search skips a subtree. Each proves it free of dependent sets, or it is walked."""

from typing import Any

from ..._support.compile_cache import inlined
from .intrinsics import equal_in_batch, item
from .rows import line_key, reduce_rows, take_pivot


@inlined
def _seen_before(table: Any, key: int, stamp: int) -> bool:
    """Insert a key into a hash set of (stamp, key) pairs, in which other stamps mark empty slots."""
    mask = table.size - 2
    slot = (key * 0x5851F42D4C957F2D >> 32) & mask
    while item(table, slot) == stamp:
        if item(table, slot + 1) == key:
            return True
        slot = (slot + 2) & mask
    table[slot], table[slot + 1] = stamp, key
    return False


@inlined
def may_hold_a_pair(
    work: Any, inverses: Any, table: Any, field: Any, shape: Any, stamp: int, level: int, j: int, a: int
) -> bool:
    """Whether two rows that weigh 2 together, after position a of coordinate j, may be proportional."""
    s, n, stride, alpha = shape
    if alpha > 1 or a == n:
        j, a = j + 1, 0
    # The rows of weight 1 are `row`, and then those from `following` to `end` in steps of `step`.
    row, end = level + j * stride + a, level + (s * stride if alpha else n)
    following, step = (row - a + stride, stride) if alpha else (row + 1, 1)
    while row < end:
        chained = alpha == 1 and a + 1 < n
        if work.ndim == 2:
            equal, other = equal_in_batch(work, row, row + 1) if chained else 0, following
            while other < end:
                equal |= equal_in_batch(work, row, other)
                other += step
            if equal != 0:
                return True
        else:
            key = line_key(work, row, field, inverses)
            if _seen_before(table, key, stamp) or (chained and key == line_key(work, row + 1, field, inverses)):
                return True
        row, following, a = following, following + step, 0
    return False


@inlined
def are_independent(work: Any, field: Any, inverses: Any, source: int, spare: int, first: int, end: int) -> bool:
    """Whether the rows first..end-1 of one coordinate are independent. It overwrites those at `spare`."""
    for a in range(first + 1, end):
        if reduce_rows(work, source, spare, a, end, take_pivot(work, source + a - 1, field, inverses), field):
            return False
        source = spare
    return True
