"""Polynomial lattice point sets: coordinate j of point h holds the first n digits of h(x) q_j(x)/p(x) in 1/x."""

from collections.abc import Iterable

import numpy as np

from .._net import DigitalNet
from .._net.entries import require_storable, storage_dtype
from .._net.field import common_field, field_of
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .polynomials import laurent_digits, polynomial


def polynomial_lattice(
    *, b: int, modulus: int, vector: Iterable[int], m: int | None = None, n: int | None = None
) -> DigitalNet:
    r"""The polynomial lattice point set with the modulus $p$ and the generating vector $(q_1, \dots, q_s)$.

    Coordinate $j$ of point $h$ has as its digits the coefficients of $x^{-1}, \dots, x^{-n}$ in $h(x) q_j(x) / p(x)$.
    A polynomial is given as its value at $b$, or as a galois polynomial.

    Args:
        b: The base, a prime or a power of one.
        modulus: $p$, of degree at least 1.
        vector: The $q_j$.
        m: The number of columns: the degree of $p$, which is the default, or fewer.
        n: The number of rows; by default the degree of $p$.

    Examples:
        >>> polynomial_lattice(b=2, modulus=0b111, vector=[1, 0b10])  # 1/(x² + x + 1) = 0.011011...
        DigitalNet([[[0, 1], [1, 1]], [[1, 1], [1, 0]]], b=2)
    """
    vector = check.sequence("vector", vector)
    field = common_field(b, map(field_of, [modulus, *vector]), "the polynomials")
    b = field.order
    p = polynomial(check.integer("modulus", modulus, b), field)
    generators = check.integers("vector", vector, 0)
    if not generators:
        raise InvalidInput("vector must have at least 1 polynomial")
    m = p.degree() if m is None else check.integer("m", m, 1, p.degree())
    n = p.degree() if n is None else check.positive("n", n)
    length = n + m - 1
    require_storable(b, len(generators), n, m, 10 + 1000 * (n + p.degree()) // (n * m), more_memory=200 * length)
    digits = np.empty((len(generators), length), dtype=storage_dtype(b))
    for j, q in enumerate(generators):
        checkpoint("expanding a polynomial lattice", j, len(generators))
        digits[j] = laurent_digits(polynomial(q, field), p, length, field)
    return DigitalNet._of(np.lib.stride_tricks.sliding_window_view(digits, m, axis=1), field)  # Hankel matrices.
