"""Linear relations among a few forms over F_b, for many tuples of forms at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np


def modulo(values: np.ndarray, modulus: int) -> np.ndarray:
    """Reduce in place. NumPy vectorises // by a scalar, but not %."""
    values -= values // modulus * modulus
    return values


def eliminate(rows: np.ndarray, width: int, b: int) -> np.ndarray:
    """Reduce each of the (k, columns, tuples) rows by the earlier ones, with pivots in the first `width`
    columns. Returns which rows depend on earlier ones, in the shape (k, tuples). The type must hold b².
    """
    dependent = np.zeros((len(rows), rows.shape[2]), dtype=bool)
    tuples = np.arange(rows.shape[2])
    for r, row in enumerate(rows):
        column = (row[:width] != 0).argmax(axis=0)
        pivot = row[column, tuples]
        dependent[r] = pivot == 0
        if r + 1 < len(rows):
            factors = rows[r + 1 :, column, tuples] * ~dependent[r]
            rows[r + 1 :] = modulo(rows[r + 1 :] * (pivot + dependent[r]) - factors[:, None] * row, b)
    return dependent


@cache
def _cofactors(columns: int, order: int) -> tuple[np.ndarray, np.ndarray]:
    """Each set of `order` columns, and where each of its subsets with one fewer stands among the smaller sets."""
    smaller = {subset: i for i, subset in enumerate(combinations(range(columns), order - 1))}
    subsets = list(combinations(range(columns), order))
    return np.array(subsets), np.array([[smaller[s[:i] + s[i + 1 :]] for i in range(order)] for s in subsets])


def minors(rows: np.ndarray, b: int) -> np.ndarray:
    """The r × r minors of (r, k, tuples) rows, up to one common sign, in the shape (sets of columns, tuples)."""
    found = np.ones((1, rows.shape[2]), dtype=np.int64)
    for order, row in enumerate(rows, 1):
        columns, smaller = _cofactors(rows.shape[1], order)
        terms = row[columns] * found[smaller]
        found = modulo(terms[:, ::2].sum(axis=1) - terms[:, 1::2].sum(axis=1), b)
    return found


def complementary_minors(rows: np.ndarray, b: int) -> np.ndarray:
    """What `minors` of k - r other rows are multiplied by, in Laplace's expansion of the determinant of all k."""
    signs = np.array([(-1) ** sum(subset) for subset in combinations(range(rows.shape[1]), len(rows))])
    return (minors(rows, b) * signs[:, None])[::-1]  # Taking complements reverses the order of the sets.


@dataclass(frozen=True)
class Related:
    """Tuples whose forms depend in the same pattern. `relations` has the shape (r, k, tuples)."""

    b: int
    tuples: np.ndarray
    dependent: np.ndarray
    relations: np.ndarray

    @property
    def rank(self) -> int:
        return len(self.dependent) - len(self.relations)

    def code(self) -> np.ndarray:
        """Generators of the values that the forms take: 1 at one independent form, and what the relations force."""
        b, (free,), (bound,) = self.b, np.nonzero(~self.dependent), np.nonzero(self.dependent)
        code = np.zeros((len(free), *self.relations.shape[1:]), dtype=np.int64)
        code[np.arange(len(free)), free] = 1
        for relation, own in zip(self.relations, bound, strict=True):
            code[:, own] = -relation[free] * _inverses(b)[relation[own]] % b
        return code


@cache
def _inverses(b: int) -> np.ndarray:
    return np.array([0, *(pow(x, -1, b) for x in range(1, b))])


def related(forms: np.ndarray, must_relate: np.ndarray, b: int) -> Iterator[Related]:
    """Among (k, d, tuples) forms, the tuples in which each form of `must_relate` occurs in a relation."""
    k, d, size = forms.shape
    rows = np.concatenate([forms, np.repeat(np.eye(k, dtype=forms.dtype)[:, :, None], size, axis=2)], axis=1)
    dependent = eliminate(rows, d, b)
    relations = rows[:, d:] * dependent[:, None]
    remaining = np.flatnonzero(relations.any(axis=0)[must_relate].all(axis=0))
    while len(remaining):
        pattern = dependent[:, remaining[0]]
        same = (dependent[:, remaining] == pattern[:, None]).all(axis=0)
        yield Related(b, remaining[same], pattern, relations[pattern][:, :, remaining[same]].astype(np.int64))
        remaining = remaining[~same]
