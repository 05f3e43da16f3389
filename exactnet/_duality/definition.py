"""The dual net of Definition 2 in galois: the null space of the matrix (C_1^T | ... | C_s^T).

A word k stands for the vector (tr_n(k_1), ..., tr_n(k_s)) of its s·n digits.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._net import DigitalNet
from .._net.digits import expand
from .._net.field import Field
from .._net.galois_classes import uncompiled_field
from .._support.limits import require_affordable

_WORDS_PER_BLOCK = 256


def annihilates(net: DigitalNet, k: Sequence[int]) -> bool:
    """Whether C_1^T tr_n(k_1) ⊕ ... ⊕ C_s^T tr_n(k_s) = 0."""
    with uncompiled_field(net._field) as gf:
        total = gf.Zeros(net.m)
        for C_j, k_j in zip(gf(net.entries), k, strict=True):
            total = total + C_j.T @ gf(expand(k_j, net.b, net.n))
        return not total.any()


def galois_cost(field: Field) -> int:
    """Estimated nanoseconds for a product and a sum in uncompiled galois."""
    if field.e == 1:
        return 400 + field.p.bit_length() ** 2 // 200
    return field.e * (1000 if field.p == 2 else 12_000)


def null_space_cost(net: DigitalNet) -> int:
    """Estimated nanoseconds: each pivot costs a few calls, and a pass over the matrix beside an identity."""
    rows = net.s * net.n
    return rows * 500_000 + rows**2 * (rows + net.m) * galois_cost(net._field)


def null_space(net: DigitalNet) -> np.ndarray:
    """The basis of P^⊥ in which each vector ends in a 1, at a place where the others have 0."""
    require_affordable("a null space in galois", nanoseconds=null_space_cost(net), hint='use the method "auto"')
    with uncompiled_field(net._field) as gf:
        transposes: Any = np.hstack([C_j.T for C_j in gf(net.entries)])
        return transposes.null_space().row_reduce(eye="right").view(np.ndarray)


def linear_combinations(basis: np.ndarray, field: Field) -> Iterator[np.ndarray]:
    """Every combination of these rows. Number h has the coefficients η_i - η_(i+1), for the base-p digits η of h.

    For q = p^e they are the coefficients of each row times 1, x, ..., x^(e-1), whose integers are the powers of p.
    """
    p, size = field.p, field.order ** len(basis)
    step = _WORDS_PER_BLOCK if field.e == 1 else 4  # Only there does galois multiply matrices quickly.
    for first in range(0, size, step):
        with uncompiled_field(field) as gf:
            rows = gf(basis)[:, None] * gf([[p**i] for i in range(field.e)])
            numbers = range(first, min(size, first + step))
            eta = gf([expand(h, p, field.e * len(basis) + 1) for h in numbers])
            block = (eta[:, :-1] - eta[:, 1:]) @ rows.reshape(-1, basis.shape[1])
        yield from block.view(np.ndarray)
