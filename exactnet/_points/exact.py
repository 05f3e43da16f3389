"""Points of [0, 1]^s at their exact values, as integers over one denominator for each coordinate."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from flint import fmpz

from .._net import PointSet
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.text import brief
from .intake import READING, values_of

_FRACTIONS_AT_ONCE = 256  # Their common denominator can be very long.


@dataclass(frozen=True)
class ExactPoints:
    """N points. Their sizes are known before any is listed, so that work can be refused first."""

    size: int
    denominators: tuple[int, ...]
    _scaled: Callable[[Sequence[int]], Iterable[np.ndarray]]

    @property
    def s(self) -> int:
        return len(self.denominators)

    def numerators(self) -> list[np.ndarray]:
        """For each coordinate j, the N values ⌊x_j · denominators[j]⌋ as Python integers."""
        return list(self._scaled(self.denominators))

    def rounded(self, bits: int) -> "ExactPoints":
        """The points with each coordinate whose denominator passes 2^bits rounded down to that many bits."""
        return replace(self, denominators=tuple(min(d, 1 << bits) for d in self.denominators))


def _scaled_net(net: PointSet, count: int, denominators: Sequence[int]) -> Iterator[np.ndarray]:
    own = net.b**net.n
    for column, denominator in zip(net._range(0, count).all_numerators().T, denominators, strict=True):
        yield column if denominator == own else column * denominator // own


def first_points(net: PointSet, count: int) -> ExactPoints:
    return ExactPoints(count, (net.b**net.n,) * net.s, partial(_scaled_net, net, count))


def _scaled_floats(odd: np.ndarray, bits: np.ndarray, denominators: Sequence[int]) -> Iterator[np.ndarray]:
    for j, denominator in enumerate(denominators):
        checkpoint(READING, j, len(denominators))
        shifts = denominator.bit_length() - 1 - bits[:, j]
        values = odd[:, j] >> np.clip(-shifts, 0, 63)
        yield values.astype(object) << np.maximum(shifts, 0).astype(object)


def _of_floats(values: np.ndarray) -> ExactPoints:
    """Each value is an odd number over 2^bits."""
    fractions, exponents = np.frexp(values.astype(np.float64))
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    zeros = np.bitwise_count((mantissas & -mantissas) - 1).astype(np.int64)
    bits = np.where(mantissas == 0, 0, 53 - exponents - zeros)
    denominators = tuple(1 << most for most in bits.max(axis=0).tolist())
    return ExactPoints(len(values), denominators, partial(_scaled_floats, mantissas >> zeros, bits))


def _scaled_fractions(columns: list[list[Fraction]], denominators: Sequence[int]) -> Iterator[np.ndarray]:
    for column, denominator in zip(columns, denominators, strict=True):
        numerators = np.empty(len(column), dtype=object)
        for h, x in enumerate(column):
            if h % _FRACTIONS_AT_ONCE == 0:
                checkpoint(READING, h, len(column))
            numerators[h] = x.numerator * denominator // x.denominator
        yield numerators


def _common_denominator(values: Iterable[Fraction]) -> int:
    """Taken in pairs, since unrelated denominators give a result of a size proportional to their number."""
    multiples = [fmpz(denominator) for denominator in {x.denominator for x in values}]
    while len(multiples) > 1:
        checkpoint(READING)
        multiples = [p.lcm(q) for p, q in zip(multiples[::2], [*multiples[1::2], 1], strict=False)]
    return int(multiples[0])


def exact_points(points: Any, *, floats: bool = True) -> ExactPoints:
    """Points in any form that `values_of` takes. With `floats` false, a float among them is refused."""
    if isinstance(points, PointSet):
        return first_points(points, points.size)
    values, float_type, *_ = values_of(points)
    if float_type is not None and not floats:
        raise InvalidInput(f"points must be exact (integers or Fractions), not {float_type}")
    if (outside := ~((values >= 0) & (values <= 1))).any():
        h, j = np.argwhere(outside)[0].tolist()
        value = float(values[h, j]) if values.dtype.kind == "f" else values.item(h, j)
        raise InvalidInput(f"points[{h}] must lie in [0, 1], not {brief(value)}")
    if values.dtype.kind == "f" and values.itemsize <= 8:
        return _of_floats(values)
    if values.dtype.kind == "f":
        values = np.frompyfunc(lambda x: Fraction(*x.as_integer_ratio()), 1, 1)(values)
    columns = values.T.tolist()
    return ExactPoints(len(values), tuple(map(_common_denominator, columns)), partial(_scaled_fractions, columns))
