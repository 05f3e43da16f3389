"""The dual net of Definition 2 in galois: the null space of the matrix (C_1^T | ... | C_s^T).

A word k stands for the vector (tr_n(k_1), ..., tr_n(k_s)) of its s·n digits.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._net import DigitalNet
from .._net.digits import expand
from .._net.galois_classes import uncompiled_field
from .._support.limits import require_affordable

_WORDS_PER_BLOCK = 256


def annihilates(net: DigitalNet, k: Sequence[int]) -> bool:
    """Whether C_1^T tr_n(k_1) ⊕ ... ⊕ C_s^T tr_n(k_s) = 0."""
    with uncompiled_field(net.b) as gf:
        total = gf.Zeros(net.m)
        for C_j, k_j in zip(gf(net.entries), k, strict=True):
            total = total + C_j.T @ gf(expand(k_j, net.b, net.n))
        return not total.any()


def null_space_cost(net: DigitalNet) -> int:
    """Estimated nanoseconds: each pivot costs a few calls, and a pass over the matrix beside an identity."""
    rows = net.s * net.n
    return rows * 500_000 + rows**2 * (rows + net.m) * (400 + net.b.bit_length() ** 2 // 200)


def null_space(net: DigitalNet) -> np.ndarray:
    """The basis of P^⊥ in which each vector ends in a 1, at a place where the others have 0."""
    require_affordable("a null space in galois", nanoseconds=null_space_cost(net), hint='use the method "auto"')
    with uncompiled_field(net.b) as gf:
        transposes: Any = np.hstack([C_j.T for C_j in gf(net.entries)])
        return transposes.null_space().row_reduce(eye="right").view(np.ndarray)


def linear_combinations(basis: np.ndarray, b: int) -> Iterator[np.ndarray]:
    """Every combination of these rows. Number h has the coefficients η_i - η_(i+1), for the digits η of h."""
    size = b ** len(basis)
    for first in range(0, size, _WORDS_PER_BLOCK):
        with uncompiled_field(b) as gf:
            eta = gf([expand(h, b, len(basis) + 1) for h in range(first, min(size, first + _WORDS_PER_BLOCK))])
            block = (eta[:, :-1] - eta[:, 1:]) @ gf(basis)
        yield from block.view(np.ndarray)
