"""Nets, fractions and floats at their exact values, as integers over one denominator for each coordinate."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from numbers import Rational
from typing import Any

import numpy as np
from flint import fmpz

from ..._net import PointSet
from ..._support import arguments as check
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.text import brief

Points = PointSet | Iterable[Any]
_READING = "reading the points"
BLOCK = 2**13


@dataclass(frozen=True, eq=False)
class Column:
    """One coordinate of N points, as Python integers over one denominator."""

    numerators: np.ndarray
    denominator: int

    @cached_property
    def ranks(self) -> np.ndarray:
        """Each point's place in increasing order. Ties go either way, as a kernel is continuous."""
        checkpoint("sorting the points")
        excess = self.denominator.bit_length() - 64
        order = np.argsort((self.numerators >> excess if excess > 0 else self.numerators).astype(np.uint64))
        if excess > 0:  # What is nearly in order sorts in linear time.
            order = order[np.argsort(self.numerators[order], kind="stable")]
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(order))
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


@dataclass(frozen=True)
class ExactPoints:
    """N points of [0, 1]^s. Their sizes are known before any is listed, so that work can be refused first."""

    size: int
    denominators: tuple[int, ...]
    _scaled: Callable[[Sequence[int]], Iterable[np.ndarray]]  # ⌊x_j · denominator_j⌋, for each j.

    @property
    def s(self) -> int:
        return len(self.denominators)

    def columns(self) -> list[Column]:
        return list(map(Column, self._scaled(self.denominators), self.denominators))

    def rounded(self, bits: int) -> "ExactPoints":
        """The points with each coordinate whose denominator passes 2^bits rounded down to that many bits."""
        return replace(self, denominators=tuple(min(d, 1 << bits) for d in self.denominators))


def blocks(size: int, work: str, length: int = BLOCK) -> Iterator[slice]:
    """Ranges of points, with a checkpoint before each."""
    for start in range(0, size, length):
        checkpoint(work, start, size)
        yield slice(start, start + length)


def _scaled_net(net: PointSet, count: int, denominators: Sequence[int]) -> Iterator[np.ndarray]:
    parts, done, own = [], 0, net.b**net.n
    for block in net._range(0, count).numerator_blocks():
        checkpoint("listing the points", done, count)
        parts.append(block)
        done += len(block)
    for column, denominator in zip(np.concatenate(parts).T, denominators, strict=True):
        yield column if denominator == own else column * denominator // own


def first_points(net: PointSet, count: int) -> ExactPoints:
    return ExactPoints(count, (net.b**net.n,) * net.s, partial(_scaled_net, net, count))


def _scaled_floats(odd: np.ndarray, bits: np.ndarray, denominators: Sequence[int]) -> Iterator[np.ndarray]:
    for j, denominator in enumerate(denominators):
        checkpoint(_READING, j, len(denominators))
        shifts = denominator.bit_length() - 1 - bits[:, j]
        values = odd[:, j] >> np.clip(-shifts, 0, 63)
        yield values.astype(object) << np.maximum(shifts, 0).astype(object)


def _of_floats(values: np.ndarray) -> ExactPoints:
    """Each value is an odd number over 2^bits."""
    outside = ~((values >= 0) & (values <= 1))
    if outside.any():
        h, j = np.argwhere(outside)[0].tolist()
        raise InvalidInput(f"points[{h}] must lie in [0, 1], not {float(values[h, j])!r}")
    fractions, exponents = np.frexp(values.astype(np.float64))
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    zeros = np.bitwise_count((mantissas & -mantissas) - 1).astype(np.int64)
    bits = np.where(mantissas == 0, 0, 53 - exponents - zeros)
    denominators = tuple(1 << most for most in bits.max(axis=0).tolist())
    return ExactPoints(len(values), denominators, partial(_scaled_floats, mantissas >> zeros, bits))


def _scaled_fractions(columns: list[tuple[Fraction, ...]], denominators: Sequence[int]) -> Iterator[np.ndarray]:
    for column, denominator in zip(columns, denominators, strict=True):
        parts = (column[block] for block in blocks(len(column), _READING, 256))
        yield np.array([x.numerator * denominator // x.denominator for part in parts for x in part], dtype=object)


def _common_denominator(values: Iterable[Fraction]) -> int:
    """Taken in pairs, since unrelated denominators give a result of a size proportional to their number."""
    multiples = [fmpz(denominator) for denominator in {x.denominator for x in values}]
    while len(multiples) > 1:
        checkpoint(_READING)
        multiples = [p.lcm(q) for p, q in zip(multiples[::2], [*multiples[1::2], 1], strict=False)]
    return int(multiples[0])


def _exact_value(name: str, value: Any) -> Any:
    if isinstance(value, Rational):
        return value
    if not isinstance(value, float | np.floating | Decimal):
        raise InvalidInput(f"{name} must be a real number (an integer, a Fraction or a float), not {brief(value)}")
    if (isinstance(value, Decimal) and value.is_nan()) or not 0 <= value <= 1:
        raise InvalidInput(f"{name} must lie in [0, 1], not {value}")
    return Fraction(*value.as_integer_ratio())


def _of_rows(rows: list[Any], floats: bool) -> ExactPoints:
    points: list[tuple[Fraction, ...]] = []
    for block in blocks(len(rows), _READING):
        for h, row in enumerate(rows[block], block.start):
            name = f"points[{h}]"
            values = [row] if check.is_scalar(row) else check.sequence(name, row)
            points.append(check.unit_point(name, [_exact_value(name, x) if floats else x for x in values], closed=True))
            check.same_length(f"points[0] and {name}", points[0], points[h])
    columns = list(zip(*points, strict=True))
    return ExactPoints(len(rows), tuple(map(_common_denominator, columns)), partial(_scaled_fractions, columns))


def exact_points(points: Any, *, floats: bool) -> ExactPoints:
    """A net, or rows of numbers, where a number alone is a point of [0, 1]. Floats are refused unless allowed."""
    if isinstance(points, PointSet):
        return first_points(points, points.size)
    if hasattr(points, "__array__"):  # A data frame would iterate over the names of its columns.
        if np.ma.is_masked(points):
            raise InvalidInput("points must not have masked values")
        points = np.asarray(points)
        if points.ndim not in (1, 2):
            raise InvalidInput(f"points must have the shape (N, s), not {brief(points.shape)}")
        if floats and points.size and points.dtype.kind == "f" and points.dtype.itemsize <= 8:
            return _of_floats(points.reshape(len(points), -1))
    rows = check.sequence("points", points)
    if not rows:
        raise InvalidInput("points must hold at least 1 point")
    return _of_rows(rows, floats)
