"""The points of Definition 1, in galois."""

from fractions import Fraction

import numpy as np

from .._support.clock import checkpoint
from .digits import expand
from .field import Field
from .galois_classes import uncompiled_field


def point(matrices: np.ndarray, shift: np.ndarray, field: Field, h: int) -> tuple[Fraction, ...]:
    """x_{h,j} = ξ_1/b + ... + ξ_n/b^n, where ξ = C_j η for the digits η of h, plus the digits of the shift."""
    b, m, x = field.order, matrices.shape[2], []
    with uncompiled_field(field) as gf:
        eta = gf(expand(h, b, m))
        for C_j, shift_j in zip(gf(matrices), gf(shift), strict=True):
            xi = C_j @ eta + shift_j
            x_j = Fraction(0)
            for i, xi_i in enumerate(xi.tolist(), 1):
                checkpoint("computing a point")
                x_j += Fraction(xi_i, b**i)
            x.append(x_j)
    return tuple(x)
