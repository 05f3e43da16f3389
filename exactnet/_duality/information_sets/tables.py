"""Tables of the linear combinations of a few rows. An entry is a line of symbols: digits, or in base 2 four each."""

from math import comb
from typing import Any

import numpy as np

from ..._net.field import Field
from ..._support.clock import checkpoint
from ..compiled.layout import HEAD_LANES, TABLE_SIZE

BASE_END = 2**15  # The sum of two digits fits 16 bits.
_SYMBOLS_AT_ONCE = 2**18
DIFFERING_BITS = np.bitwise_count(np.arange(TABLE_SIZE)[:, None] ^ np.arange(TABLE_SIZE))


def symbols_for(digits: int, b: int) -> int:
    return max(1, -(-digits // 4) if b == 2 else digits)


def symbol_type(b: int) -> np.dtype:
    return np.min_scalar_type(2 * (b - 1))


def as_symbols(rows: np.ndarray, b: int) -> np.ndarray:
    places = np.array([1, 2, 4, 8] if b == 2 else [1], dtype=symbol_type(b))
    digits = np.zeros((len(rows), symbols_for(rows.shape[1], b), len(places)), dtype=places.dtype)
    digits.reshape(len(rows), -1)[:, : rows.shape[1]] = rows
    return digits @ places


def add(x: np.ndarray, y: np.ndarray, field: Field) -> np.ndarray:
    if field.p == 2:
        return x ^ y
    if field.e > 1:
        return field.add(x, y).astype(x.dtype)
    total = x + y
    return np.minimum(total, total - field.p, out=total)  # The difference wraps round where the total is below p.


def multiply(rows: np.ndarray, factors: np.ndarray | int, field: Field) -> np.ndarray:
    return rows if field.order == 2 else field.multiply(rows, factors).astype(rows.dtype)


def count(b: int, rows: int, size: int) -> int:
    """The number of combinations of `size` out of so many rows, with non-zero coefficients."""
    return comb(rows, size) * (b - 1) ** size


def counted_off(lengths: np.ndarray) -> np.ndarray:
    """0, 1, ..., length - 1 for each length in turn."""
    return np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths, lengths)


def combinations_of(rows: np.ndarray, size: int, field: Field) -> np.ndarray:
    """Those combinations, in the order of their last row, then its coefficient, and so on.

    So the combinations of the first few rows are the start of the table.
    """
    b, table = field.order, np.zeros((1, rows.shape[1]), dtype=rows.dtype)
    if size:
        multiples = multiply(rows[:, None], np.arange(1, b)[:, None], field).reshape(len(rows) * (b - 1), -1)
    for used in range(size):
        lasts = len(rows) - (size - 1 - used)  # The later rows need room.
        lengths = np.repeat([count(b, last, used) for last in range(lasts)], b - 1)
        table = add(
            table.take(counted_off(lengths), axis=0), np.repeat(multiples[: len(lengths)], lengths, axis=0), field
        )
    return table


def coefficients_at(index: int, size: int, b: int) -> dict[int, int]:
    """{row: coefficient} for one entry of such a table."""
    coefficients = {}
    for left in range(size, 0, -1):
        last = left - 1
        while count(b, last + 1, left) <= index:
            last += 1
        step, index = divmod(index - count(b, last, left), count(b, last, left - 1))
        coefficients[last] = step + 1
    return coefficients


def in_lanes(table: np.ndarray) -> np.ndarray:
    """Entry [i, c, e] is symbol c of the table's entry i·HEAD_LANES + e. Zero entries fill up the last block."""
    spare = np.zeros((-len(table) % HEAD_LANES, table.shape[1]), dtype=table.dtype)
    return np.concatenate([table, spare]).reshape(-1, HEAD_LANES, table.shape[1]).swapaxes(1, 2).copy()


def differences(x: np.ndarray, y: np.ndarray, is_binary: bool) -> np.ndarray:
    """In how many digits each two symbols differ."""
    return np.bitwise_count(x ^ y) if is_binary else x != y


def nearest_in_numpy(heads: np.ndarray, tails: np.ndarray, counts: np.ndarray, bits: np.ndarray, least: Any) -> None:
    """Write the distance from each head to the nearest of its block's tails. `compiled.distances` is its twin."""
    least[:] = np.iinfo(least.dtype).max
    step = max(1, _SYMBOLS_AT_ONCE // heads[0].size)
    for block, count, own in zip(heads, counts.tolist(), least, strict=True):
        for start in range(0, count, step):
            checkpoint("weighing the words on an information set")
            some = tails[start : min(start + step, count), :, None]
            np.minimum(own, differences(block, some, len(bits) > 0).sum(1, least.dtype).min(axis=0), out=own)
