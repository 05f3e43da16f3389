"""Linear functions modulo b, fixed by their values at the earliest rows that determine them.

`_net.linalg` reduces by FLINT, which cannot prefer rows, and whose conversions cost more than these small systems.
"""

from typing import NamedTuple

import numpy as np

from .._net.linalg import exact_dtype


class Interpolation(NamedTuple):
    """For y = design @ x: y is `weights` @ y[basis], and x is `solver` @ y[basis] plus columns of `unseen`."""

    basis: list[int]
    weights: np.ndarray
    solver: np.ndarray
    unseen: np.ndarray


def interpolation(design: np.ndarray, b: int) -> Interpolation:
    """By column operations. The solver leaves the last columns unused where it can."""
    count, width = design.shape
    table = np.vstack([design, np.eye(width, dtype=int)]).astype(np.uint8 if b == 2 else exact_dtype(2 * b * b))
    basis, used = [], np.zeros(width, dtype=bool)
    for c in range(width):
        if (rows := table[:count, c].nonzero()[0]).size:
            column = table[:, c] * pow(int(table[rows[0], c]), -1, b) % b
            multiples = column[:, None] * table[rows[0]]
            table = table ^ multiples if b == 2 else (table - multiples) % b
            table[:, c], used[c] = column, True
            basis.append(int(rows[0]))
    return Interpolation(basis, table[:count, used], table[count:, used], table[count:, ~used])
