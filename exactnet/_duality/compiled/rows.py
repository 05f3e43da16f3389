"""Row operations for the compiled search. The type of the work array selects the representation.

- uint32, uint64: base 2, one word a row, so m <= 32 or m <= 64.
- the same with two axes: a batch, in which a row holds one word for each of several searches.
- uint8: the fields of order up to 9, and 16, one lane a digit, by the tables of `layout`.
- uint16: a prime b < 256, one lane a digit. Then x + factor·y <= 250 + 250² fits a lane. The table is ⌊2^16 / b⌋.
- int64: one word a digit. For a prime b < 2^31, x + factor·y < 2^63. Other fields have tables of sums and products.

Rows are numbered through the work array. `field` is (b, the elements in a row, where in that array the tables
begin, or 0). Where b is small, `inverses` holds -1/x for each x.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import overload

from ..._support.compile_cache import inlined
from ..._support.machine_code import OPTIONS
from .intrinsics import (
    equal_in_batch,
    fold_scaled_digits,
    item,
    multiply_add_digits,
    non_zero_digits,
    reduce_batch,
    reduce_words,
    trailing_zeros,
)
from .layout import VECTOR_BYTES

_MIX = 0x3C79AC492BA7B653


def _by_representation(words: Any, lanes: Any, wide: Any, batch: Any = None) -> Callable[..., Any]:
    """One name for several implementations, of which numba compiles the one that fits."""

    def operation(*arguments: Any) -> Any:
        raise TypeError("a row operation runs in compiled code only")

    @overload(operation, jit_options={"forceinline": True, **OPTIONS}, strict=False)
    def choose(*arguments: Any) -> Any:
        work = arguments[0]
        by_type = {types.uint8: lanes, types.uint16: lanes, types.int64: wide}
        return batch if work.ndim == 2 else by_type.get(work.dtype, words)

    return operation


@inlined
def _lanes(work: Any) -> int:
    return VECTOR_BYTES // work.itemsize


@inlined
def _plus_multiple(work: Any, x: int, factor: int, y: int, field: Any) -> int:
    b, _, sums = field
    if sums == 0:
        return (x + factor * y) % b
    return item(work, sums + x * b + item(work, sums + (b + factor) * b + y))


@inlined
def _leading_lane(work: Any, row: int, width: int) -> int:
    """The column of the first non-zero digit of a row, or -1."""
    for start in range(0, width, _lanes(work)):
        mask = non_zero_digits(work, row * width + start)
        if mask != 0:
            return start + trailing_zeros(mask)
    return -1


@inlined
def _leading_digit(work: Any, row: int, width: int) -> int:
    for column in range(width):
        if item(work, row * width + column) != 0:
            return column
    return -1


@inlined
def _negative_inverse(value: int, b: int, inverses: Any) -> int:
    if value < inverses.size:
        return item(inverses, value)
    low, high, x, y = value, b, 1, 0
    while low > 1:
        quotient = high // low
        low, high, x, y = high - quotient * low, low, y - quotient * x, x
    return -x % b


def _word_at(work: Any, row: int, field: Any, inverses: Any) -> int:
    return item(work, row)


def _pivot_of_lanes(work: Any, row: int, field: Any, inverses: Any) -> int:
    width = field[1]
    column = _leading_lane(work, row, width)
    factor = item(inverses, item(work, row * width + column))
    for start in range(0, width, _lanes(work)):
        multiply_add_digits(work, (start, row * width + start, width + start), factor, field)
    return column


def _pivot_of_digits(work: Any, row: int, field: Any, inverses: Any) -> int:
    b, width, _ = field
    column = _leading_digit(work, row, width)
    factor = _negative_inverse(item(work, row * width + column), b, inverses)
    for i in range(width):
        work[width + i] = _plus_multiple(work, 0, factor, item(work, row * width + i), field)
    return column


# take_pivot(work, row, field, inverses) prepares elimination by a non-zero row and returns a token for it.
take_pivot = _by_representation(_word_at, _pivot_of_lanes, _pivot_of_digits, lambda work, row, field, inverses: row)


def _reduce_words(work: Any, source: int, target: int, first: int, end: int, pivot: int, field: Any) -> bool:
    # Whole aligned vectors, so that a load never straddles two earlier stores.
    step = _lanes(work)
    start, zeros = first & -step, 0
    wanted = -1 << (first - start)
    while start + step < end:
        zeros |= reduce_words(work, source + start, target + start, pivot) & wanted
        start, wanted = start + step, -1
    zeros |= reduce_words(work, source + start, target + start, pivot) & wanted & ~(-1 << (end - start))
    return zeros != 0


def _reduce_lanes(work: Any, source: int, target: int, first: int, end: int, pivot: int, field: Any) -> bool:
    width = field[1]
    any_zero = False
    for i in range(first, end):
        x, z = (source + i) * width, (target + i) * width
        factor = item(work, x + pivot)
        non_zero = multiply_add_digits(work, (x, width, z), factor, field)
        start = _lanes(work)
        while start < width:
            non_zero |= multiply_add_digits(work, (x + start, width + start, z + start), factor, field)
            start += _lanes(work)
        any_zero |= non_zero == 0
    return any_zero


def _reduce_digits(work: Any, source: int, target: int, first: int, end: int, pivot: int, field: Any) -> bool:
    width = field[1]
    any_zero = False
    for i in range(first, end):
        x, z = (source + i) * width, (target + i) * width
        factor, non_zero = item(work, x + pivot), 0
        for column in range(width):
            digit = _plus_multiple(work, item(work, x + column), factor, item(work, width + column), field)
            work[z + column] = digit
            non_zero |= digit
        any_zero |= non_zero == 0
    return any_zero


def _reduce_batch(work: Any, source: int, target: int, first: int, end: int, pivot: int, field: Any) -> bool:
    return reduce_batch(work, source + first, target + first, end - first, pivot) != 0


# reduce_rows(work, source, target, first, end, pivot, field) eliminates the pivot from the rows
# source + first .. source + end - 1, writes them at `target`, and tells whether one became zero.
# Except in a batch, it needs first < end.
reduce_rows = _by_representation(_reduce_words, _reduce_lanes, _reduce_digits, _reduce_batch)


def _zero_lane_of_batch(work: Any, row: int, field: Any) -> int:
    mask = equal_in_batch(work, row, 0)
    return trailing_zeros(mask) if mask != 0 else -1


# zero_lane(work, row, field) is the first lane in which the row is zero (0 outside a batch), or -1.
zero_lane = _by_representation(
    lambda work, row, field: 0 if item(work, row) == 0 else -1,
    lambda work, row, field: 0 if _leading_lane(work, row, field[1]) < 0 else -1,
    lambda work, row, field: 0 if _leading_digit(work, row, field[1]) < 0 else -1,
    _zero_lane_of_batch,
)


def _key_of_lanes(work: Any, row: int, field: Any, inverses: Any) -> int:
    width = field[1]
    factor = item(inverses, item(work, row * width + _leading_lane(work, row, width)))
    key = fold_scaled_digits(work, row * width, factor, field)
    start = _lanes(work)
    while start < width:
        key = key * _MIX + fold_scaled_digits(work, row * width + start, factor, field)
        start += _lanes(work)
    return key


def _key_of_digits(work: Any, row: int, field: Any, inverses: Any) -> int:
    b, width, _ = field
    factor = _negative_inverse(item(work, row * width + _leading_digit(work, row, width)), b, inverses)
    key = 0
    for column in range(width):
        key = key * _MIX + _plus_multiple(work, 0, factor, item(work, row * width + column), field)
    return key


# line_key(work, row, field, inverses) is a hash on which proportional non-zero rows agree.
line_key = _by_representation(_word_at, _key_of_lanes, _key_of_digits)
