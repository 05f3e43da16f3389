"""Consecutive points in blocks, as digits, machine words or exact numerators.

A block is a fixed table of the first points, digitally shifted by one later point.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpz

from .._support.clock import checkpoint
from .digits import LONG_BITS, assemble, expand
from .linalg import exact_dtype, product, require_prime

_DIGITS_PER_BLOCK = 2**21
_WORDS_PER_BLOCK = 2**16


@dataclass(frozen=True)
class PointRange:
    """The points start..stop-1 of the net with these (s, n, m) entries, shifted by these (s, n) digits."""

    b: int
    entries: np.ndarray
    shift: np.ndarray
    start: int
    stop: int

    def __post_init__(self) -> None:
        require_prime(self.b)

    @property
    def fits_words(self) -> bool:
        return self.b == 2 and self.entries.shape[1] <= 64

    @property
    def denominator(self) -> int:
        return self.b ** self.entries.shape[1]

    def part(self, first: int, end: int) -> "PointRange":
        """The points first..end-1 of this range."""
        return replace(self, start=self.start + first, stop=min(self.stop, self.start + end))

    def truncated(self, digits: int) -> "PointRange":
        return replace(self, entries=self.entries[:, :digits], shift=self.shift[:, :digits])

    def digits_at(self, h: int) -> np.ndarray:
        index = np.array(expand(h, self.b), dtype=exact_dtype(self.b))
        used = np.flatnonzero(index)
        return (product(self.entries[:, :, used], index[used], self.b) + self.shift) % self.b

    def _table_shape(self, size: int) -> list[int]:
        """How many multiples of each leading column a table of at most `size` points takes."""
        size = max(1, min(size, self.stop - self.start))
        shape: list[int] = []
        while size > 1 and len(shape) < self.entries.shape[2]:
            shape.append(min(self.b, size))
            size //= self.b
        return shape or [1]

    def _slices(self, shape: list[int]) -> Iterator[tuple[int, slice]]:
        """For each block, the index whose point shifts the table and the part of the table that is used."""
        unit = self.b ** (len(shape) - 1)
        h = self.start
        while h < self.stop:
            base = h - h % unit
            before_carry = self.b - base // unit % self.b
            end = min(self.stop, base + unit * min(shape[-1], before_carry))
            yield base, slice(h - base, end - base)
            h = end

    def digit_blocks(self, digits_per_block: int = _DIGITS_PER_BLOCK) -> Iterator[np.ndarray]:
        """Arrays of shape (s, n, points)."""
        b, (s, n, _) = self.b, self.entries.shape
        dtype = np.min_scalar_type(2 * b) if b < 2**31 else np.dtype(object)

        def add(left: np.ndarray, right: np.ndarray) -> np.ndarray:
            total = left + right.astype(dtype)
            # Where the sum is below b, the unsigned difference wraps round and loses the minimum.
            return total % b if dtype.hasobject else np.minimum(total, total - dtype.type(b), out=total)

        shape = self._table_shape(digits_per_block // (s * n))
        table = np.zeros((s, n, 1), dtype=dtype)
        for column, count in enumerate(shape[: self.entries.shape[2]]):
            multiples = product(self.entries[:, :, column, None], np.arange(count)[None, :], b)
            table = add(table[:, :, None, :], multiples[:, :, :, None]).reshape(s, n, -1)
        for base, part in self._slices(shape):
            yield add(table[:, :, part], self.digits_at(base)[:, :, None])

    def word_blocks(self) -> Iterator[np.ndarray]:
        """Numerators over 2^n as uint64 arrays of shape (s, points). It needs `fits_words`."""
        s, n, _ = self.entries.shape
        columns = np.zeros((s, self.entries.shape[2]), dtype=np.uint64)
        shift = np.zeros(s, dtype=np.uint64)
        for i in range(n):
            columns = 2 * columns + self.entries[:, i].astype(np.uint64)
            shift = 2 * shift + self.shift[:, i].astype(np.uint64)
        shape = self._table_shape(_WORDS_PER_BLOCK // s)
        table = np.zeros((s, 1), dtype=np.uint64)
        for column in range(shape.count(2)):
            table = np.hstack([table, table ^ columns[:, column, None]])
        for base, part in self._slices(shape):
            used = [i for i in range(base.bit_length()) if base >> i & 1]
            yield table[:, part] ^ (np.bitwise_xor.reduce(columns[:, used], axis=1) ^ shift)[:, None]

    def numerator_blocks(self) -> Iterator[np.ndarray]:
        """Numerators over b^n as arrays of Python integers, of shape (points, s)."""
        if self.fits_words:
            return (words.T.astype(object) for words in self.word_blocks())
        return (numerators(digits, self.b).T for digits in self.digit_blocks())

    def all_numerators(self) -> np.ndarray:
        blocks = [np.empty((0, self.entries.shape[0]), dtype=object)]
        for block in self.numerator_blocks():
            checkpoint("computing points")
            blocks.append(block)
        return np.concatenate(blocks)


def digit_groups(digits: np.ndarray, b: int, below: int) -> Iterator[tuple[np.ndarray, int]]:
    """Runs of digits along axis 1, from the top, as (value, b^length), with b^length <= max(b, below)."""
    n = digits.shape[1]
    length = max(1, len(expand(below, b)) - 1)
    dtype = np.uint32 if b**length < 2**32 else exact_dtype(b**length)
    for first in range(0, n, length):
        last = min(n, first + length)
        value = digits[:, first].astype(dtype)
        for i in range(first + 1, last):
            value *= b
            np.add(value, digits[:, i], out=value, casting="unsafe")  # A digit fits any type that b fits.
        yield value, b ** (last - first)


def numerators(digits: np.ndarray, b: int) -> np.ndarray:
    """The Python integers whose digits, most significant first, lie along axis 1."""
    if digits.size and digits.shape[1] * b.bit_length() > 4 * LONG_BITS:
        each = np.moveaxis(digits[:, ::-1], 1, -1)
        values = [assemble(own.tolist(), b) for own in each.reshape(-1, digits.shape[1])]
        return np.array(values, dtype=object).reshape(each.shape[:-1])
    groups = digit_groups(digits, b, 2**63 - 1)
    total = next(groups)[0].astype(object)
    for value, radix in groups:
        total = total * radix + value.astype(object)
    return total


def split_digits(values: np.ndarray, b: int, n: int) -> np.ndarray:
    """The inverse of `numerators`: the n digits of each value along a new axis 1."""
    digits = np.empty((values.shape[0], n, *values.shape[1:]), dtype=np.uint8 if b < 256 else exact_dtype(b))
    if n * b.bit_length() > LONG_BITS:
        power = fmpz(b) ** n
        for place, value in np.ndenumerate(values):
            digits[place[0], :, *place[1:]] = expand(int(int(value) % power), b, n)[::-1]
        return digits
    rest = values.astype(exact_dtype(b**n))
    for i in reversed(range(n)):
        digits[:, i], rest = rest % b, rest // b
    return digits
