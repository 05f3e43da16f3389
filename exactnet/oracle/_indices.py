"""Which index each point is taken to have, and the cells that a matrix gives those indices."""

import random
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._net import DigitalNet
from .._net.blocks import digit_groups
from .._net.digits import expand
from .._net.linalg import exact_dtype, product
from .._support.clock import checkpoint
from ._reading import cell_type

_PROBE_SIZE = 192


@lru_cache(maxsize=256)
def powers(b: int, depth: int) -> np.ndarray:
    return np.array([b**k for k in reversed(range(depth))], dtype=cell_type(b ** max(1, depth)))


def digits_of(cells: np.ndarray, b: int, depth: int) -> np.ndarray:
    """The digits of cells among b^depth, from the top, along a new last axis."""
    weights = powers(b, depth)
    return (cells.astype(weights.dtype)[..., None] // weights % b).astype(exact_dtype(b * b))


def cells_of(digits: np.ndarray, b: int) -> np.ndarray:
    """The inverse of `digits_of`."""
    weights = powers(b, digits.shape[-1])
    return digits.astype(weights.dtype) @ weights  # type: ignore[no-any-return]


@dataclass(frozen=True, eq=False)
class Indices:
    """The `count` indices from `start` on in an order, or only those at `positions` among them.

    The point at position p is row p of the sample, or row `pairing[p]` if the points are permuted.
    """

    b: int
    order: str
    start: int
    count: int
    pairing: np.ndarray | None = None
    positions: np.ndarray | None = field(default=None, repr=False)

    @cached_property
    def columns(self) -> int:
        """How many digits the last index has."""
        return max(1, len(expand(self.start + self.count - 1, self.b)))

    @property
    def rows(self) -> Any:
        chosen = slice(self.count) if self.positions is None else self.positions
        return chosen if self.pairing is None else self.pairing[chosen]

    def position(self, k: int) -> int:
        return k if self.positions is None else int(self.positions[k])

    def at(self, positions: Any) -> "Indices":
        return replace(self, positions=np.asarray(positions, dtype=np.int64))

    def probe(self, extra: Iterable[int] = ()) -> "Indices":
        """A few positions from all over the range. Their digits span, affinely, the same space as those of all."""
        if self.count <= _PROBE_SIZE:
            return self.at(range(self.count))
        chosen = {*range(16), self.count - 1, *extra, *random.Random(0).sample(range(self.count), _PROBE_SIZE - 64)}
        for unit in (self.b**c for c in range(self.columns)):
            carry = -self.start % unit
            chosen |= {carry - 1, carry, carry + unit - 1, carry + unit}
        return self.at(sorted(position for position in chosen if 0 <= position < self.count))

    @cached_property
    def digits(self) -> np.ndarray:
        """The vector that the matrices multiply, for each of the `positions`."""
        assert self.positions is not None
        indices = self.positions.astype(cell_type(self.start + self.count)) + self.start
        digits = digits_of(indices, self.b, self.columns)[:, ::-1]
        return -np.diff(digits, append=0, axis=1) % self.b if self.order == "gray" else digits

    def cells(self, entries: np.ndarray, shift: np.ndarray) -> np.ndarray:
        """For each index, the numerator of the point that this matrix and digital shift give it."""
        b, entries = self.b, entries[:, : self.columns]
        if self.positions is not None and b == 2 and cell_type(2 ** len(entries)) is not object:
            return np.bitwise_xor.reduce(self.digits * cells_of(entries.T, b), axis=1) ^ cells_of(shift, b)  # type: ignore[no-any-return]
        if self.positions is not None:
            return cells_of((product(self.digits, entries.T, b) + shift) % b, b)
        dtype = cell_type(b ** len(entries))
        if not len(entries):
            return np.zeros(self.count, dtype=dtype)
        net = DigitalNet._of(entries[None], b)
        points = net._range(self.start, self.start + self.count, self.order)
        points = replace(points, shift=shift[None].astype(points.shift.dtype))
        if dtype is object:
            blocks = (block[:, 0] for block in points.numerator_blocks())
        elif points.fits_words:
            blocks = (block[0] for block in points.word_blocks())
        else:
            blocks = (next(digit_groups(block, b, points.denominator))[0][0] for block in points.digit_blocks())
        found = []
        for block in blocks:
            checkpoint("computing the net's points")
            found.append(block.astype(dtype))
        return np.concatenate(found)


@dataclass(frozen=True, eq=False)
class Coordinate:
    """One coordinate of a digitally shifted net. Its digits after the last row are zero, or unknown if it `is_open`."""

    entries: np.ndarray
    shift: np.ndarray
    is_open: bool = False

    def with_rows(self, n: int) -> "Coordinate":
        """Cut to n rows, or filled up with zeros."""
        entries = np.zeros((n, self.entries.shape[1]), dtype=self.entries.dtype)
        shift = np.zeros(n, dtype=self.shift.dtype)
        entries[: len(self.entries)], shift[: len(self.shift)] = self.entries[:n], self.shift[:n]
        return replace(self, entries=entries, shift=shift)

    def digits_used(self, columns: int) -> int:
        """The last digit that is not zero for some index with this many digits, or 1."""
        return int(np.nonzero(self.entries[:, :columns])[0].max(initial=0)) + 1

    def enclosure(self, indices: Indices, digits: int) -> tuple[np.ndarray, np.ndarray]:
        """The first and last cell of b^digits in which each point lies."""
        cells = indices.cells(self.entries[:digits], self.shift[:digits]).astype(cell_type(indices.b**digits))
        unit = indices.b ** max(0, digits - len(self.entries))
        low = cells * unit
        return low, low + (unit - 1) if self.is_open else low
