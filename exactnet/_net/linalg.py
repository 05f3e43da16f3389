"""Linear algebra modulo a prime of any size on NumPy arrays, by FLINT."""

from typing import Any

import numpy as np
from flint import fmpz_mod_ctx, fmpz_mod_mat, nmod_mat

_INT64_END = 2**63


def exact_dtype(bound: int) -> Any:
    """int64 where it holds every value up to `bound` in size, and Python integers otherwise."""
    return np.int64 if bound < _INT64_END else object


def product(left: np.ndarray, right: np.ndarray, b: int) -> np.ndarray:
    """left @ right modulo b, for entries in 0..b-1."""
    dtype = exact_dtype(max(1, left.shape[-1]) * b * b)
    return (left.astype(dtype) @ right.astype(dtype)) % b


def _flint_rref(matrix: np.ndarray, b: int) -> tuple[Any, int]:
    entries = matrix.ravel().tolist()
    if b < _INT64_END:
        return nmod_mat(*matrix.shape, entries, b).rref()
    return fmpz_mod_mat(*matrix.shape, entries, fmpz_mod_ctx(b)).rref()


def echelon_form(matrix: np.ndarray, b: int) -> tuple[np.ndarray, list[int]]:
    """The non-zero rows of the reduced row echelon form, and their pivot columns."""
    (reduced, rank), width = _flint_rref(matrix, b), matrix.shape[1]
    values = [int(entry) for entry in reduced.entries()[: rank * width]]
    rows = np.array(values, dtype=exact_dtype(b * b)).reshape(rank, width)
    return rows, [int(np.flatnonzero(row)[0]) for row in rows]


def rank(matrix: np.ndarray, b: int) -> int:
    return len(echelon_form(matrix, b)[1])


def relations(rows: np.ndarray, b: int) -> np.ndarray:
    """A basis of the vectors u with u @ rows = 0."""
    reduced, pivots = echelon_form(rows.T, b)
    free = sorted(set(range(len(rows))) - set(pivots))
    basis = np.zeros((len(free), len(rows)), dtype=reduced.dtype)
    basis[np.arange(len(free)), free] = 1
    basis[:, pivots] = -reduced[:, free].T % b
    return basis


def first_dependence(rows: np.ndarray, b: int) -> list[int] | None:
    """The shortest u, ending in 1, with u @ rows[:len(u)] = 0; None if the rows are independent."""
    reduced, rank = _flint_rref(rows.T, b)
    last = next((i for i in range(rank) if not int(reduced[i, i])), rank)
    return None if last == len(rows) else [-int(reduced[i, last]) % b for i in range(last)] + [1]


def solve(matrix: np.ndarray, target: np.ndarray, b: int) -> list[int] | None:
    """One x with matrix @ x = target, zero in its free entries, or None if there is none."""
    width = matrix.shape[1]
    reduced, pivots = echelon_form(np.column_stack([matrix.astype(object), target.astype(object)]), b)
    if width in pivots:
        return None
    solution = [0] * width
    for row, pivot in zip(reduced, pivots, strict=True):
        solution[pivot] = int(row[width])
    return solution
