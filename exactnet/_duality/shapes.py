"""The dual words of each shape, counted by ranks."""

from itertools import product

import numpy as np

from .._net import DigitalNet, require_net
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount


def shape_enumerator(net: DigitalNet) -> np.ndarray:
    """The number of words k in P^⊥ with μ_1(k_j) = l_j for every j, for each shape l.

    Args:
        net: Any digital net.

    Returns:
        An array of Python integers, indexed by l in {0, ..., n}^s.

    Example:
        The dual of this net is (0, 0), (1, 2) and (2, 1).

        >>> shape_enumerator(DigitalNet([[[1]], [[1]]], b=3)).tolist()
        [[1, 0], [0, 2]]
    """
    s, n = require_net(net).s, net.n
    shapes = (n + 1) ** s
    require_affordable(
        f"counting dual words of {amount(shapes)} shapes",
        nanoseconds=shapes * (20_000 + 500 * s * net.m) * net._field.e**2,
        memory=shapes * (100 + s * n * net.b.bit_length() // 4),
    )
    # The words with μ_1(k_j) <= l_j are the relations among the first l_j rows of each matrix.
    counts = np.empty((n + 1,) * s, dtype=object)
    for front in product(range(n + 1), repeat=s - 1):
        checkpoint("counting dual words")
        rows = np.concatenate([net._entries[j, :l_j] for j, l_j in enumerate((*front, n))])
        pivots = net._field.row_reduce(rows.T)[1]
        sizes = range(sum(front), sum(front) + n + 1)
        counts[front] = [net.b ** (size - sum(pivot < size for pivot in pivots)) for size in sizes]
    for axis in range(s):  # Inclusion and exclusion.
        counts = np.diff(counts, axis=axis, prepend=0)
    return counts
