"""Points one coordinate at a time, as integers over a common denominator."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..._points.exact import ExactPoints
from ..._support.clock import checkpoint
from ..._support.limits import require_affordable

BLOCK = 2**13
_BYTES_PER_COLUMN = 5000  # With its arrays and its share of a kernel.


@dataclass(frozen=True, eq=False)
class Column:
    """One coordinate of N points, as Python integers over one denominator."""

    numerators: np.ndarray
    denominator: int

    @cached_property
    def order(self) -> np.ndarray:
        """The points in increasing order. Ties go either way."""
        checkpoint("sorting the points")
        excess = self.denominator.bit_length() - 64
        order = np.argsort((self.numerators >> excess if excess > 0 else self.numerators).astype(np.uint64))
        if excess > 0:  # What is nearly in order sorts in linear time.
            order = order[np.argsort(self.numerators[order], kind="stable")]
        return order

    @cached_property
    def ranks(self) -> np.ndarray:
        """Each point's place in that order. Ties do not matter, as a kernel is continuous."""
        ranks = np.empty_like(self.order)
        ranks[self.order] = np.arange(len(ranks))
        return ranks

    def modulo(self, primes: np.ndarray, block: slice) -> tuple[np.ndarray, np.ndarray]:
        """Some numerators t, and |2t - denominator|, with one column of residues for each prime."""
        numerators, length = self.numerators[block], (self.denominator.bit_length() + 31) // 32
        words = np.frombuffer(b"".join([t.to_bytes(4 * length) for t in numerators]), dtype=">u4").reshape(-1, length)
        residues = np.zeros((len(words), 1), dtype=np.uint64)
        for word in words.T:
            residues = (residues << 32 | word[:, None]) % primes
        doubled = (2 * residues + np.array([-self.denominator % p for p in primes.tolist()], dtype=np.uint64)) % primes
        return residues, np.where(numerators[:, None] <= self.denominator // 2, primes - doubled, doubled)


def require_room(s: int) -> None:
    """Call it ahead of an estimate, since that itself takes time for each coordinate."""
    require_affordable(f"holding {s:,} coordinates", memory=s * _BYTES_PER_COLUMN)


def columns_of(points: ExactPoints) -> list[Column]:
    return list(map(Column, points.numerators(), points.denominators))


def rows_of(columns: Sequence[Column]) -> list[tuple[Fraction, ...]]:
    return list(zip(*([Fraction(t, c.denominator) for t in c.numerators] for c in columns), strict=True))


def blocks(size: int, work: str, length: int = BLOCK) -> Iterator[slice]:
    """Ranges of points, with a checkpoint before each."""
    for start in range(0, size, length):
        checkpoint(work, start, size)
        yield slice(start, start + length)
