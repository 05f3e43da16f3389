"""Seeded random nets, digital shifts and linear scrambles.

All digits come from `random.Random(seed).randrange`, which takes a base of any size.
"""

import random
from typing import Any

import numpy as np

from .._net import DigitalNet, ShiftedNet, require_net
from .._net.digits import fraction
from .._net.entries import require_storable, storage_dtype
from .._net.field import checked_field
from .._net.linalg import exact_dtype
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput

_DIGITS_PER_STEP = 2**16
_ROWS_PER_STEP = 64


def _generator(seed: Any) -> random.Random:
    return random.Random(check.integer("seed", seed, 0))


def random_net(*, b: int, s: int, m: int, n: int | None = None, seed: int) -> DigitalNet:
    """A net whose entries are independent and uniform, so that its matrices may be singular.

    Args:
        b: The base, a prime or a power of one.
        s: The dimension.
        m: The number of columns.
        n: The number of rows; by default $m$.
        seed: A non-negative integer. It gives the same net in every release.

    Examples:
        >>> import random
        >>> generator = random.Random(1)
        >>> random_net(b=5, s=1, m=3, n=1, seed=1).entries.tolist() == [[[generator.randrange(5) for _ in range(3)]]]
        True
    """
    field, s, m, generator = checked_field(b), check.positive("s", s), check.positive("m", m), _generator(seed)
    b, n = field.order, m if n is None else check.positive("n", n)
    require_storable(b, s, n, m, nanoseconds_each=700)
    entries = np.empty(s * n * m, dtype=storage_dtype(b))
    for first in range(0, entries.size, _DIGITS_PER_STEP):
        checkpoint("drawing random matrices", first, entries.size)
        part = entries[first : first + _DIGITS_PER_STEP]
        part[:] = [generator.randrange(b) for _ in range(part.size)]
    return DigitalNet._of(entries.reshape(s, n, m), field)


def digital_shift(net: DigitalNet, shift: Any = None, *, seed: int | None = None, n: int | None = None) -> ShiftedNet:
    r"""The points $x \oplus \sigma$ of a net, for a given shift $\sigma$ or a random one.

    Args:
        net: Any digital net.
        shift: $s$ Fractions in $[0, 1)$ with finitely many base-$b$ digits. Give this or `seed`.
        seed: A non-negative integer, from which a uniform shift is drawn.
        n: The number of digits of a random shift; by default the net's.

    Examples:
        >>> shifted = digital_shift(random_net(b=3, s=2, m=2, seed=1), seed=7)
        >>> shifted.point(0) == shifted.shift
        True
    """
    if (shift is None) == (seed is None):
        raise InvalidInput("exactly one of shift and seed must be given")
    if shift is None:
        digits = require_net(net).n if n is None else check.positive("n", n)
        each_digit = 400 * require_net(net).b.bit_length()
        require_storable(net.b, net.s, digits, net.m, 10 + each_digit // net.m, more_memory=100 * digits)
        generator, cells = _generator(seed), net.b**digits
        shift = [fraction(generator.randrange(cells), cells) for _ in range(net.s)]
    return ShiftedNet(net, shift)


def linear_scramble(net: DigitalNet, *, seed: int, n: int | None = None) -> DigitalNet:
    """The net of the matrices $L_j C_j$, for random lower triangular $L_j$ with a non-zero diagonal.

    It keeps the t-value of order 1. To keep a higher order, scramble before interlacing.

    Args:
        net: Any digital net.
        seed: A non-negative integer. It gives the same $L_j$ in every release.
        n: The number of rows of the result: the net's, which is the default, or more.

    Examples:
        >>> from exactnet import faure, t_value
        >>> t_value(linear_scramble(faure(b=3, s=3, m=4), seed=1, n=9))
        0
    """
    b, generator = require_net(net).b, _generator(seed)
    n = net.n if n is None else check.integer("n", n, net.n)
    each_product = 2 if exact_dtype(net.n * b * b) is np.int64 else 100 + b.bit_length() ** 2 // 500
    each_product *= net._field.e**2
    require_storable(b, net.s, n, net.m, nanoseconds_each=net.n * each_product + 500 * net.n // net.m)
    entries = np.empty((net.s, n, net.m), dtype=storage_dtype(b))
    for j, matrix in enumerate(net._entries):
        for first in range(0, n, _ROWS_PER_STEP):
            checkpoint("scrambling", j * n + first, net.s * n)
            rows = range(first, min(n, first + _ROWS_PER_STEP))
            lower = np.zeros((len(rows), net.n), dtype=storage_dtype(b))
            for row, i in zip(lower, rows, strict=True):
                row[: i + 1] = [generator.randrange(int(i == k), b) for k in range(min(i + 1, net.n))]
            entries[j, rows] = net._field.matmul(lower, matrix)
    return DigitalNet._of(entries, net._field)
