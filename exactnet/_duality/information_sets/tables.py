"""Tables of the linear combinations of a few rows, as digits and as bit planes."""

from math import comb

import numpy as np

from ..compiled.layout import HEAD_LANES

BASE_END = 2**15  # The sum of two digits fits 16 bits.
_PAIRS_AT_ONCE = 2**16


def words_for(digits: int) -> int:
    return max(1, -(-digits // 64))


def digit_type(b: int) -> np.dtype:
    return np.min_scalar_type(2 * (b - 1))


def padded(rows: np.ndarray, b: int) -> np.ndarray:
    """The rows in small integers, filled up with zeros to whole words."""
    digits = np.zeros((len(rows), 64 * words_for(rows.shape[1])), dtype=digit_type(b))
    digits[:, : rows.shape[1]] = rows
    return digits


def add(x: np.ndarray, y: np.ndarray, b: int) -> np.ndarray:
    if b == 2:
        return x ^ y
    total = x + y
    return np.minimum(total, total - b, out=total)  # The difference wraps round where the total is below b.


def count(b: int, rows: int, size: int) -> int:
    """The number of combinations of `size` out of so many rows, with non-zero coefficients."""
    return comb(rows, size) * (b - 1) ** size


def combinations_of(rows: np.ndarray, size: int, b: int) -> np.ndarray:
    """Those combinations, in the order of their last row, then its coefficient, and so on.

    So the combinations of the first few rows are the start of the table.
    """
    table = padded(np.zeros((1, rows.shape[1])), b)
    if size:
        multiples = padded((rows[:, None] * np.arange(1, b)[:, None] % b).reshape(len(rows) * (b - 1), -1), b)
    for used in range(size):
        lasts = len(rows) - (size - 1 - used)  # The later rows need room.
        lengths = np.repeat([count(b, last, used) for last in range(lasts)], b - 1)
        earlier = np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths, lengths)
        table = add(table.take(earlier, axis=0), np.repeat(multiples[: len(lengths)], lengths, axis=0), b)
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


def bit_planes(digits: np.ndarray, b: int) -> np.ndarray:
    """Entry [i, p, e] holds bit p of the i-th 64 digits of entry e. Zero entries fill up the last vector."""
    entries, words, bits = len(digits), digits.shape[1] // 64, (b - 1).bit_length()
    planes = np.zeros((words, bits, entries + -entries % HEAD_LANES), dtype=np.uint64)
    for p in range(bits):
        flags = digits if b == 2 else (digits & (1 << p)).astype(bool)
        planes[:, p, :entries] = np.packbits(flags).view(np.uint64).reshape(entries, words).T
    return planes


def distances(heads: np.ndarray, tails: np.ndarray) -> np.ndarray:
    """Entry [e, f] is the number of digits in which head e and tail f differ."""
    differences = np.bitwise_or.reduce(heads[:, :, :, None] ^ tails[:, :, None, :], axis=1)
    return np.bitwise_count(differences).sum(axis=0, dtype=np.uint32)


def nearest_in_numpy(heads: np.ndarray, tails: np.ndarray, tail_count: int, least: np.ndarray) -> None:
    """Write the distance from each head to the nearest of the first tails. `compiled.distances` is its twin."""
    step = max(1, _PAIRS_AT_ONCE // (tail_count * heads.shape[0] * heads.shape[1]))
    for start in range(0, len(least), step):
        least[start : start + step] = distances(heads[:, :, start : start + step], tails[:, :, :tail_count]).min(axis=1)
