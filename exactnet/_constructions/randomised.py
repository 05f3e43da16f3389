"""Seeded random nets, digital shifts and linear scrambles.

All digits come from `random.Random(seed).randrange`, which takes a base of any size.
"""

import random
from fractions import Fraction
from typing import Any

import numpy as np

from .._net import DigitalNet, ShiftedNet, require_net
from .._net.entries import require_storable, storage_dtype
from .._net.linalg import product
from .._support import arguments as check
from .._support.exceptions import InvalidInput


def _generator(seed: Any) -> random.Random:
    return random.Random(check.integer("seed", seed, 0))


def random_net(*, b: int, s: int, m: int, n: int | None = None, seed: int) -> DigitalNet:
    """A net with independent uniform entries, so it may be singular. n defaults to m."""
    b, s, m, generator = check.prime(b), check.positive("s", s), check.positive("m", m), _generator(seed)
    n = m if n is None else check.positive("n", n)
    require_storable(b, s, n, m, nanoseconds_each=700)
    entries = np.fromiter((generator.randrange(b) for _ in range(s * n * m)), dtype=storage_dtype(b))
    return DigitalNet._of(entries.reshape(s, n, m), b)


def digital_shift(net: DigitalNet, shift: Any = None, *, seed: int | None = None, n: int | None = None) -> ShiftedNet:
    """The points x ⊕ shift, for a given shift or for a seeded one with n digits (the net's n by default).

    >>> net = random_net(b=3, s=2, m=2, seed=1)
    >>> shifted = digital_shift(net, seed=7)
    >>> shifted.point(0) == shifted.shift
    True
    """
    if (shift is None) == (seed is None):
        raise InvalidInput("exactly one of shift and seed must be given")
    if shift is None:
        digits = require_net(net).n if n is None else check.positive("n", n)
        require_storable(net.b, net.s, digits, net.m)
        generator, cells = _generator(seed), net.b**digits
        shift = [Fraction(generator.randrange(cells), cells) for _ in range(net.s)]
    return ShiftedNet(net, shift)


def linear_scramble(net: DigitalNet, *, seed: int, n: int | None = None) -> DigitalNet:
    """The net of the matrices L_j C_j, for seeded lower triangular L_j with a non-zero diagonal.

    It has n rows (the net's n by default) and keeps the t-value of order 1.

    >>> from exactnet import faure, t_value
    >>> t_value(linear_scramble(faure(b=3, s=3, m=4), seed=1, n=9))
    0
    """
    b, generator = require_net(net).b, _generator(seed)
    n = net.n if n is None else check.integer("n", n, net.n)
    require_storable(b, net.s, n, max(net.n, net.m), nanoseconds_each=700)
    entries = []
    for matrix in net._entries:
        lower = np.zeros((n, net.n), dtype=storage_dtype(b))
        for i in range(n):
            for k in range(min(i + 1, net.n)):
                lower[i, k] = generator.randrange(int(i == k), b)
        entries.append(product(lower, matrix, b))
    return DigitalNet._of(np.array(entries), b)
