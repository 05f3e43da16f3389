"""Families of nets in which each row is chosen independently of the others: all scrambles, and all shifts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .._net import DigitalNet, ShiftedNet, require_net
from .._net.digits import expand
from .._net.entries import require_storable, storage_dtype
from .._net.field import Field
from .._net.linalg import exact_dtype
from .._support import arguments as check
from .._support.clock import checkpoint

_ENTRIES_AT_ONCE = 2**15


def digits_of(numbers: np.ndarray, b: int, count: int) -> np.ndarray:
    """The lowest digits of each number along a new last axis, the least significant first."""
    dtype = exact_dtype(b ** (count + 1))
    return numbers.astype(dtype)[:, None] // np.array([b**i for i in range(count)], dtype=dtype) % b


def batches(start: int, stop: int, entries_each: int) -> Iterator[np.ndarray]:
    """The numbers from start up to stop, in arrays of bounded size."""
    step = max(1, _ENTRIES_AT_ONCE // entries_each)
    for first in range(start, stop, step):
        yield np.array(range(first, min(stop, first + step)), dtype=exact_dtype(stop))


class Choices(NamedTuple):
    """The values of one row: the combinations of `basis` by the digits of `first`, `first` + 1, and so on."""

    basis: np.ndarray
    first: int
    size: int


def any_combination(rows: np.ndarray, b: int) -> Choices:
    return Choices(rows, 0, b ** len(rows))


def using_the_last(rows: np.ndarray, b: int) -> Choices:
    """The combinations in which the last row has a factor that is not zero."""
    return Choices(rows, b ** (len(rows) - 1), (b - 1) * b ** (len(rows) - 1))


@dataclass(frozen=True)
class Product:
    """The nets with one of its choices in each row. `rows` has them by (coordinate, row); the last runs fastest."""

    field: Field
    shape: tuple[int, int, int]
    rows: dict[tuple[int, int], Choices]

    @property
    def size(self) -> int:
        return math.prod(choices.size for choices in self.rows.values())

    def __iter__(self) -> Iterator[DigitalNet]:
        field, dtype = self.field, exact_dtype(2 * self.size)
        for batch in batches(0, self.size, math.prod(self.shape)):
            checkpoint("listing nets")
            numbers = batch.astype(dtype)
            entries = np.empty((len(numbers), *self.shape), dtype=storage_dtype(field.order))
            for (j, i), (basis, first, size) in reversed(self.rows.items()):
                numbers, own = numbers // size, numbers % size
                entries[:, j, i] = field.matmul(digits_of(own + first, field.order, len(basis)), basis)
            yield from (DigitalNet._of(each, field) for each in entries)


def all_linear_scrambles(net: DigitalNet, n: int | None = None) -> Iterator[DigitalNet]:
    r"""The net $(L_1 C_1, \dots, L_s C_s)$ for every choice of lower triangular $L_j$ with a non-zero diagonal, lazily.

    Each choice counts once, even where two give the same net. So a mean over them is the mean under `linear_scramble`.

    Args:
        net: Any digital net.
        n: The number of rows of the results: the net's, which is the default, or more.

    Examples:
        >>> list(all_linear_scrambles(DigitalNet([[[1]]], b=2), n=2))
        [DigitalNet([[[1], [0]]], b=2), DigitalNet([[[1], [1]]], b=2)]
    """
    n = require_net(net).n if n is None else check.integer("n", n, require_net(net).n)
    require_storable(net.b, net.s, n, net.m, nanoseconds_each=1000 * net.n)
    rows = {
        (j, i): using_the_last(matrix[: i + 1], net.b) if i < net.n else any_combination(matrix, net.b)
        for j, matrix in enumerate(net._entries)
        for i in range(n)
    }
    return iter(Product(net._field, (net.s, n, net.m), rows))


def all_digital_shifts(net: DigitalNet, n: int | None = None) -> Iterator[ShiftedNet]:
    """The net under each of the $b^{sn}$ digital shifts with $n$ digits, lazily.

    Args:
        net: Any digital net.
        n: The number of digits of a shift; by default the net's.

    Examples:
        >>> [str(*shifted.shift) for shifted in all_digital_shifts(DigitalNet([[[1]]], b=2), n=2)]
        ['0', '1/4', '1/2', '3/4']
    """
    n = require_net(net).n if n is None else check.positive("n", n)
    require_storable(require_net(net).b, net.s, n, net.m)
    cells = net.b**n
    shifts = (expand(number, cells, net.s)[::-1] for number in range(cells**net.s))
    return (ShiftedNet(net, [Fraction(cell, cells) for cell in shift]) for shift in shifts)
