"""Linear algebra modulo a prime of any size on NumPy arrays, by FLINT where that is the faster."""

from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from flint import fmpz_mod_ctx, fmpz_mod_mat, nmod_mat

from .._support.arguments import is_prime
from .._support.clock import checkpoint
from .._support.limits import require_affordable

_INT64_END = 2**63
_NEGLIGIBLE_ENTRIES = 10_000
_LONGEST_JOB = 400_000_000  # Nanoseconds.


def exact_dtype(bound: int) -> Any:
    """int64 where it holds every value up to `bound` in size, and Python integers otherwise."""
    return np.int64 if bound < _INT64_END else object


def require_prime(b: int) -> None:
    """A guard against a slip of ours: F_q is not the integers modulo q, and FLINT would abort the process."""
    if not is_prime(b):
        raise AssertionError(f"arithmetic modulo {b} was asked for, which is no field")


def product(left: np.ndarray, right: np.ndarray, b: int) -> np.ndarray:
    """left @ right modulo b, for entries in 0..b-1."""
    require_prime(b)
    dtype = exact_dtype(max(1, left.shape[-1]) * b * b)
    return (left.astype(dtype) @ right.astype(dtype)) % b


def _suits_numpy(b: int, rows: int, columns: int) -> bool:
    """At middling sizes in a small base, the whole elimination takes less time than converting for FLINT."""
    return b < 256 and min(rows, columns) >= 16 and rows * columns <= 10**6


def elimination_cost(b: int, rows: int, columns: int) -> int:
    """Estimated nanoseconds for `echelon_form`."""
    bits = b.bit_length()
    if _suits_numpy(b, rows, columns):
        return min(rows, columns) * (20_000 + rows * columns * (4 + bits) // 16)
    picoseconds_each_step = 150 + 10 * bits if b < _INT64_END else 100 * bits
    return rows * columns * (600 + 2 * bits + min(rows, columns) * picoseconds_each_step // 1000)


def elimination_memory(b: int, rows: int, columns: int) -> int:
    return rows * columns * 32 * (1 + b.bit_length() // 64)


def _flint_matrix(b: int, *shape_and_entries: Any) -> Any:
    return nmod_mat(*shape_and_entries, b) if b < _INT64_END else fmpz_mod_mat(*shape_and_entries, fmpz_mod_ctx(b))


class _Block:
    """Some rows in reduced row echelon form."""

    def __init__(self, rows: Any, b: int) -> None:
        (self.rows, rank), self._b = rows.rref(), b
        columns = iter(range(rows.ncols()))
        self.pivots = [next(column for column in columns if int(self.rows[i, column])) for i in range(rank)]

    @cached_property
    def _selection(self) -> Any:
        selection = _flint_matrix(self._b, self.rows.ncols(), self.rows.nrows())
        for i, pivot in enumerate(self.pivots):
            selection[pivot, i] = 1
        return selection

    def cleared_from(self, rows: Any) -> Any:
        """Other rows, less the combinations of these that make them zero in the pivot columns."""
        checkpoint("eliminating")
        return rows - rows * self._selection * self.rows


def _reduced_blocks(matrix: np.ndarray, b: int) -> list[_Block]:
    """The reduced row echelon form, with its rows in any order. FLINT cannot be stopped, so it gets short jobs."""
    require_prime(b)
    height, width = matrix.shape
    step = max(1, height)
    if matrix.size > _NEGLIGIBLE_ENTRIES:
        require_affordable(
            f"eliminating in a {height:,} × {width:,} matrix",
            nanoseconds=elimination_cost(b, height, width),
            memory=elimination_memory(b, height, width),
        )
        while step > 1 and elimination_cost(b, step, width) > _LONGEST_JOB:
            step = -(-step // 2)
    blocks: list[_Block] = []
    for start in range(0, height, step):
        part = matrix[start : start + step]
        rows = _flint_matrix(b, *part.shape, part.ravel().tolist())
        for earlier in blocks:
            rows = earlier.cleared_from(rows)
        if (block := _Block(rows, b)).pivots:
            for earlier in blocks:
                earlier.rows = block.cleared_from(earlier.rows)
            blocks.append(block)
        if start + step < height:
            checkpoint("eliminating", start + step, height)
    return blocks


def _echelon_form_in_numpy(matrix: np.ndarray, b: int) -> tuple[np.ndarray, list[int]]:
    """Gauss–Jordan. Only the pivot's row and column are reduced, so an entry grows by under b² at each step."""
    require_prime(b)
    work = np.array(matrix, dtype=np.min_scalar_type((min(matrix.shape) + 1) * b * b), order="C")
    pivots: list[int] = []
    for column in range(work.shape[1]):
        if (top := len(pivots)) == len(work):
            break
        factors = work[:, column] % b
        if factors[row := top + int(factors[top:].argmax())]:
            pivot = work[row, column:] % b * pow(int(factors[row]), -1, b) % b
            work[:, column:] += (b - factors)[:, None] * pivot
            work[row] = work[top]
            work[top, :column], work[top, column:] = 0, pivot
            pivots.append(column)
    return (work[: len(pivots)] % b).astype(np.int64), pivots


def echelon_form(matrix: np.ndarray, b: int) -> tuple[np.ndarray, list[int]]:
    """The non-zero rows of the reduced row echelon form, and their pivot columns."""
    if _suits_numpy(b, *matrix.shape):
        return _echelon_form_in_numpy(matrix, b)
    blocks, width = _reduced_blocks(matrix, b), matrix.shape[1]
    pivots = sorted(pivot for block in blocks for pivot in block.pivots)
    rows = np.zeros((len(pivots), width), dtype=exact_dtype(b * b))
    for block in blocks:
        if len(blocks) > 1:
            checkpoint("eliminating")
        values = list(map(int, block.rows.entries()[: len(block.pivots) * width]))
        rows[np.searchsorted(pivots, block.pivots)] = np.array(values, dtype=rows.dtype).reshape(-1, width)
    return rows, pivots


def rank(matrix: np.ndarray, b: int) -> int:
    return sum(len(block.pivots) for block in _reduced_blocks(matrix, b))


def first_dependence(rows: np.ndarray, b: int) -> list[int] | None:
    """The shortest u, ending in 1, with u @ rows[:len(u)] = 0; None if the rows are independent."""
    places: dict[int, tuple[Any, int]]
    if _suits_numpy(b, *rows.shape):
        reduced, pivots = _echelon_form_in_numpy(rows.T, b)
        places = {pivot: (reduced, i) for i, pivot in enumerate(pivots)}
    else:
        blocks = _reduced_blocks(rows.T, b)
        places = {pivot: (block.rows, i) for block in blocks for i, pivot in enumerate(block.pivots)}
    last = next(column for column in count() if column not in places)
    if last == len(rows):
        return None
    return [-int(reduced[i, last]) % b for reduced, i in map(places.__getitem__, range(last))] + [1]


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
