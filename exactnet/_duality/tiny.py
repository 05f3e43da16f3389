"""Minimum weights of tiny nets in microseconds, for lemmas that try every net of a size.

A set of indices h is an integer with one bit for each. On k rows that are independent, exactly b^(m-k) indices
give k zeros, and on dependent rows more do.
"""

from functools import lru_cache

import numpy as np

from .._net import DigitalNet
from .._net.field import Field
from .literal import row_sets
from .tree import SupportTree

_MOST_POINTS, _LARGEST_SIZE = 1024, 64
_MOST_SETS, _MOST_SETS_OF_ONE_MATRIX = 3000, 100  # The second bounds the memory of the cache.

Option = tuple[int, int, int]  # For some rows of one matrix: (their weight, their common zeros, b^their number).


@lru_cache(maxsize=256)
def is_tiny(b: int, s: int, n: int, m: int, alpha: int | None, ceiling: int) -> bool:
    if max(s, n, m, ceiling) > _LARGEST_SIZE or b**m > _MOST_POINTS:
        return False
    sets, of_one = (SupportTree(size, n, alpha).count(ceiling - 1) for size in (s, 1))
    return sets <= _MOST_SETS and of_one <= _MOST_SETS_OF_ONE_MATRIX


@lru_cache(maxsize=16)
def _indices(b: int, m: int) -> np.ndarray:
    return np.indices((b,) * m).reshape(m, -1)


@lru_cache(maxsize=64)
def _sets_of_one_matrix(n: int, alpha: int | None, ceiling: int) -> list[tuple[int, list[int]]]:
    return [(weight, rows) for weight in range(1, ceiling) for rows in row_sets(1, n, alpha, weight)]


@lru_cache(maxsize=2048)
def _options(field: Field, m: int, alpha: int | None, ceiling: int, dtype: np.dtype, entries: bytes) -> list[Option]:
    """The maximal sets of rows of one matrix, lightest first. Nets in a list share most of their matrices."""
    b, matrix = field.order, np.frombuffer(entries, dtype).reshape(-1, m)
    zeros = [int.from_bytes(row) for row in np.packbits(field.matmul(matrix, _indices(b, m)) == 0, axis=1)]
    options = []
    for weight, rows in _sets_of_one_matrix(len(matrix), alpha, ceiling):
        common = -1
        for row in rows:
            common &= zeros[row]
        options.append((weight, common, b ** len(rows)))
    return options


def tiny_minimum(net: DigitalNet, alpha: int | None, ceiling: int) -> int:
    """The lesser of the minimum weight and the ceiling."""
    field, m, size, least = net._field, net.m, net.size, ceiling
    independent: list[Option] = [(0, -1, 1)]  # Sets from the matrices so far.
    for matrix in net._entries if alpha is None else net._entries[:, : ceiling - 1]:
        options = _options(field, m, alpha, ceiling, matrix.dtype, matrix.tobytes())
        for weight, zeros, share in independent[:]:
            for own_weight, own_zeros, own_share in options:
                if weight + own_weight >= least:
                    break
                common = zeros & own_zeros
                if common.bit_count() * share * own_share == size:
                    independent.append((weight + own_weight, common, share * own_share))
                else:
                    least = weight + own_weight
    return least
