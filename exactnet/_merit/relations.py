"""The mean of Π_i f_i(z_i) where the digits z_i are linear forms of a uniform vector, for many tuples at once.

With r relations among k forms, the digits run over a code of dimension k - r. The sum over that
code is also b^-r times the sum of the Fourier transforms over the relations, and the smaller of
the two is taken. Both are integers, computed modulo primes whose product exceeds twice their size.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import count, product
from math import prod

import numpy as np

from .._support.arguments import is_prime
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .expansion import Table

_WORDS_AT_ONCE = 2**15
# Residues stay below 2^31, so their products, and sums of up to 2^32 of them, fit int64.
_PRIME_END = 2**31


def _modulo(values: np.ndarray, modulus: int) -> np.ndarray:
    values -= values // modulus * modulus  # NumPy vectorises // by a scalar, but not %.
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
        factors = rows[r + 1 :, column, tuples] * ~dependent[r]
        rows[r + 1 :] = _modulo(rows[r + 1 :] * (pivot + dependent[r]) - factors[:, None] * row, b)
    return dependent


@dataclass(frozen=True)
class Related:
    """Tuples whose forms depend in the same pattern. `relations` has the shape (r, k, tuples)."""

    b: int
    tuples: np.ndarray
    dependent: np.ndarray
    relations: np.ndarray

    @property
    def rank(self) -> int:
        return int((~self.dependent).sum())

    @property
    def words(self) -> int:
        return self.b ** min(self.rank, len(self.relations))

    def sums(self, choices: Sequence[Sequence[Sequence[Table]]]) -> Iterator[np.ndarray]:
        """For each pick of one run of tables from each of `choices`, the sum over the code, tuple by tuple."""
        b, by_fourier = self.b, len(self.relations) < self.rank
        require_affordable("a sum over digits", memory=self.words * 8 * (len(self.dependent) + 12))
        largest = prod(max(prod(max(map(abs, table)) for table in run) for run in runs) for runs in choices)
        primes = _primes(b, 2 * largest * b**self.rank)
        generators = self.relations if by_fourier else self._code()
        residues = np.empty((len(primes), prod(map(len, choices)), len(self.tuples)), dtype=np.int64)
        step = max(1, _WORDS_AT_ONCE // self.words)
        for start in range(0, len(self.tuples), step):
            checkpoint("summing over relations")
            words = _span(generators[:, :, start : start + step], b)
            for residue, p in zip(residues, primes, strict=True):
                residue[:, start : start + step] = _word_sums(words, choices, p, by_fourier)
        modulus = prod(primes)
        scale = pow(b, -len(self.relations), modulus) if by_fourier else 1
        basis = [scale * (modulus // p) * pow(modulus // p, -1, p) for p in primes]
        for pick in range(residues.shape[1]):
            combined = sum(residue[pick].astype(object) * e for residue, e in zip(residues, basis, strict=True))
            yield (np.asarray(combined) + modulus // 2) % modulus - modulus // 2

    def _code(self) -> np.ndarray:
        """Generators of the code: 1 at one independent form, and what the relations then force."""
        b, (free,), (bound,) = self.b, np.nonzero(~self.dependent), np.nonzero(self.dependent)
        inverses = np.array([0, *(pow(x, -1, b) for x in range(1, b))])
        code = np.zeros((len(free), *self.relations.shape[1:]), dtype=np.int64)
        code[np.arange(len(free)), free] = 1
        for relation, own in zip(self.relations, bound, strict=True):
            code[:, own] = -relation[free] * inverses[relation[own]] % b
        return code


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


def _span(generators: np.ndarray, b: int) -> np.ndarray:
    """All words of (dimension, k, tuples) generators, in the shape (k, tuples, words)."""
    words = np.zeros((*generators.shape[1:], 1), dtype=np.intp)
    for generator in generators:
        multiples = generator[:, :, None, None] * np.arange(b)[:, None]
        words = _modulo(words[:, :, None, :] + multiples, b).reshape(*generator.shape, -1)
    return words


def _word_sums(
    words: np.ndarray, choices: Sequence[Sequence[Sequence[Table]]], p: int, by_fourier: bool
) -> list[np.ndarray]:
    def times(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return _modulo(left * right, p)

    def looked_up(run: Sequence[Table], first: int) -> np.ndarray:
        values = [_residues(table, p, by_fourier)[words[first + i]] for i, table in enumerate(run)]
        return reduce(times, values) if values else np.ones(words.shape[1:], dtype=np.int64)

    firsts = np.cumsum([0, *(len(runs[0]) for runs in choices)])
    partial = [[looked_up(run, first) for run in runs] for runs, first in zip(choices, firsts, strict=False)]
    return [reduce(times, pick).sum(axis=1) % p for pick in product(*partial)]


@lru_cache(maxsize=4096)
def _residues(table: Table, p: int, transformed: bool) -> np.ndarray:
    """The table modulo p, or its Fourier transform there: an element of order b stands for ω."""
    b, values = len(table), np.array([value % p for value in table], dtype=np.int64)
    if not transformed:
        return values
    omega = next(root for x in count(2) if (root := pow(x, (p - 1) // b, p)) != 1)
    powers, z = np.array([pow(omega, e, p) for e in range(b)]), np.arange(b)
    return np.array([(values * powers[u * z % b] % p).sum() % p for u in range(b)])


def _primes(b: int, bound: int) -> list[int]:
    """Primes that are 1 modulo b, with a product above the bound."""
    primes: list[int] = []
    for candidate in range((_PRIME_END - 2) // b * b + 1, b, -b):
        if is_prime(candidate):
            primes.append(candidate)
            if prod(primes) > bound:
                return primes
    raise OverflowError(f"too few primes below 2^31 are 1 modulo {b}")
