"""Which index each row is taken to have, and the cells that a matrix gives those indices."""

import random
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..._net import DigitalNet, PointSet
from ..._net.blocks import PointRange, digit_groups
from ..._net.digits import expand
from ..._net.field import Field
from ..._net.linalg import exact_dtype
from ..._points.cells import cell_type
from ..._support.clock import checkpoint

_PROBE_SIZE = 192
_FIRST_ROWS, _RANDOM_ROWS = 16, 128
_ROWS_AT_ONCE = 2**14


@lru_cache(maxsize=256)
def powers(b: int, depth: int) -> np.ndarray:
    """b^(depth-1) down to 1."""
    return np.array([b**k for k in reversed(range(depth))], dtype=cell_type(b ** max(1, depth)))


def digits_of(cells: np.ndarray, b: int, depth: int) -> np.ndarray:
    """The digits of cells among b^depth, from the top, along a new last axis."""
    weights = powers(b, depth)
    return (cells.astype(weights.dtype)[..., None] // weights % b).astype(exact_dtype(b * b))


def cells_of(digits: np.ndarray, b: int) -> np.ndarray:
    """The inverse of `digits_of`."""
    weights = powers(b, digits.shape[-1])
    return digits.astype(weights.dtype) @ weights  # type: ignore[no-any-return]


@lru_cache(maxsize=64)
def scattered_rows(count: int, most: int) -> list[int]:
    return sorted(random.Random(0).sample(range(count), min(count, most)))


def numerators(points: PointRange) -> np.ndarray:
    """In the shape (s, N), and as machine words if those are safe."""
    dtype, found = cell_type(points.denominator), []
    if dtype is object:
        return points.all_numerators().T
    for block in points.word_blocks() if points.fits_words else points.digit_blocks():
        checkpoint("computing the net's points")
        words = block if points.fits_words else next(digit_groups(block, points.b, points.denominator))[0]
        found.append(words.astype(dtype))
    return np.concatenate(found, axis=1)


@dataclass(frozen=True, eq=False)
class Indices:
    """Row r of `count` has the number start + r in this order, or else start + steps[r]."""

    field: Field
    order: str
    start: int
    count: int
    steps: np.ndarray | None = None
    least_columns: int = 1

    @property
    def b(self) -> int:
        return self.field.order

    @property
    def offsets(self) -> np.ndarray:
        """Of each row's number from `start`."""
        return np.arange(self.count) if self.steps is None else self.steps

    @cached_property
    def last(self) -> int:
        return self.start + (self.count - 1 if self.steps is None or not self.count else int(self.steps.max()))

    @cached_property
    def columns(self) -> int:
        """How many digits the greatest index has."""
        return max(self.least_columns, len(expand(max(0, self.last), self.b)))

    def take(self, rows: Any) -> "Indices":
        steps = np.asarray(rows, dtype=np.int64) if self.steps is None else self.steps[rows]
        return replace(self, count=len(steps), steps=steps, least_columns=self.columns)

    def first(self, count: int) -> "Indices":
        return replace(self, count=count, steps=None if self.steps is None else self.steps[:count])

    @cached_property
    def probe(self) -> np.ndarray:
        """A few rows from all over the range, with those on both sides of each carry into a new digit."""
        if self.count <= _PROBE_SIZE:
            return np.arange(self.count)
        rows = {*range(_FIRST_ROWS), self.count - 1, *scattered_rows(self.count, _RANDOM_ROWS)}
        for unit in (self.b**c for c in range(self.columns)):
            carry = -self.start % unit
            rows |= {carry - 1, carry, carry + unit - 1, carry + unit}
        return np.array(sorted(row for row in rows if 0 <= row < self.count))

    @cached_property
    def digits(self) -> np.ndarray:
        """For each row, the vector that the matrices multiply. The Gray code is that of the prime under b."""
        p, e = self.field.p, self.field.e
        numbers = self.offsets.astype(cell_type(max(self.b**self.columns, self.start))) + self.start
        digits = digits_of(numbers, p, e * self.columns)[:, ::-1]
        if self.order == "gray":
            digits = -np.diff(digits, append=0, axis=1)
        return self.field.elements(digits.reshape(self.count, self.columns, e))


@dataclass(frozen=True, eq=False)
class Coordinate:
    """One coordinate of a digitally shifted net. Its digits after the last row are zero, or unknown if it `is_open`."""

    entries: np.ndarray
    shift: np.ndarray
    is_open: bool = False

    @classmethod
    def of(cls, net: PointSet, j: int) -> "Coordinate":
        return cls(net._entries[j], net._shift_digits[j])

    @classmethod
    def unshifted(cls, entries: np.ndarray) -> "Coordinate":
        return cls(entries, np.zeros(len(entries), dtype=entries.dtype))

    @property
    def n(self) -> int:
        return len(self.entries)

    def with_rows(self, n: int) -> "Coordinate":
        """Cut to n rows, or filled up with zeros."""
        entries = np.zeros((n, self.entries.shape[1]), dtype=self.entries.dtype)
        shift = np.zeros(n, dtype=self.shift.dtype)
        entries[: self.n], shift[: self.n] = self.entries[:n], self.shift[:n]
        return replace(self, entries=entries, shift=shift)

    def digits_at(self, indices: Indices) -> np.ndarray:
        """A row of n digits for each of a few indices."""
        products = indices.field.matmul(indices.digits, self.entries[:, : indices.columns].T)
        return indices.field.add(products, self.shift)

    def cells(self, indices: Indices, depth: int) -> np.ndarray:
        """For each index, the cell of b^depth in which the point lies if unknown digits are zero."""
        b, dtype = indices.b, cell_type(indices.b**depth)
        entries, shift = self.entries[:depth, : indices.columns], self.shift[:depth]
        if not len(entries) or not indices.count:
            return np.zeros(indices.count, dtype=dtype)
        if indices.count > _ROWS_AT_ONCE and indices.steps is not None:
            checkpoint("computing the net's points")
            parts = np.array_split(np.arange(indices.count), -(-indices.count // _ROWS_AT_ONCE))
            return np.concatenate([self.cells(indices.take(rows), depth) for rows in parts])
        if indices.steps is None:
            net = PointSet()
            net._assign(indices.field, DigitalNet._of(entries[None], indices.field)._entries, shift[None].copy())
            found = numerators(net._range(indices.start, indices.start + indices.count, indices.order))[0]
        elif b == 2 and dtype is not object:
            found = np.bitwise_xor.reduce(indices.digits * cells_of(entries.T, b), axis=1) ^ cells_of(shift, b)
        else:
            found = cells_of(Coordinate(entries, shift).digits_at(indices), b)
        return found.astype(dtype) * b ** (depth - len(entries))  # type: ignore[no-any-return]

    def enclosure(self, indices: Indices, depth: int) -> tuple[np.ndarray, np.ndarray]:
        """The first and last cell of b^depth in which each point lies."""
        low = self.cells(indices, depth)
        return low, low + (indices.b ** max(0, depth - self.n) - 1) if self.is_open else low
