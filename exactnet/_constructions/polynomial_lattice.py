"""Polynomial lattice point sets: coordinate j of point h holds the first n digits of h(x) q_j(x)/p(x) in 1/x."""

from collections.abc import Iterable

import numpy as np

from .._net import DigitalNet
from .._net.entries import require_storable, storage_dtype
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .polynomials import laurent_digits, polynomial


def polynomial_lattice(
    *, b: int, modulus: int, vector: Iterable[int], m: int | None = None, n: int | None = None
) -> DigitalNet:
    """The rule with this modulus p and generating vector (q_1, ..., q_s).

    A polynomial is given as its value at b (galois polynomials are accepted). m and n default to deg p.

    >>> polynomial_lattice(b=2, modulus=0b111, vector=[1, 0b10])
    DigitalNet([[[0, 1], [1, 1]], [[1, 1], [1, 0]]], b=2)
    """
    b = check.prime(b)
    p = polynomial(check.integer("modulus", modulus, b), b)
    generators = check.integers("vector", vector, 0)
    if not generators:
        raise InvalidInput("vector must have at least 1 polynomial")
    m = p.degree() if m is None else check.integer("m", m, 1, p.degree())
    n = p.degree() if n is None else check.positive("n", n)
    require_storable(b, len(generators), n, m)
    digits = np.array([laurent_digits(polynomial(q, b), p, n + m - 1) for q in generators], dtype=storage_dtype(b))
    return DigitalNet._of(np.lib.stride_tricks.sliding_window_view(digits, m, axis=1), b)  # Hankel matrices.
