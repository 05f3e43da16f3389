"""Σ Π_i f_i(z_i), where the digits z_i run over a linear code, for many codes at once.

With r relations among k forms, their values make a code of dimension k - r. The sum over that code is also b^-r times
the sum of the Fourier transforms over the relations, and the smaller of the two is taken. Both are integers, computed
modulo primes whose product exceeds twice their size.

The non-zero words come as lines {t·w : t ≠ 0}. Along a line f_i(t·w_i) is one row of a table, so only the lines are
listed. Where the product is even, t and -t give the same, and half of each line is enough.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, reduce
from itertools import accumulate, count, product
from math import prod

import numpy as np

from ..._support.arguments import is_prime
from ..._support.clock import checkpoint
from ..._support.exceptions import LimitExceeded
from ..._support.limits import require_affordable
from .expansion import Table, is_even, largest
from .relations import Related, modulo

Run = tuple[Table, ...]  # The tables of consecutive digits.
# A sum of 2^7 products of two residues below 2^28 fits int64.
_PRIME_END, _SCALARS_AT_ONCE = 2**28, 2**7
_WORDS_AT_ONCE = 2**14
_LINES_AT_ONCE = 2**15
_LARGEST_TABLE = 2**18


def tuple_cost(b: int, k: int, d: int) -> int:
    """Estimated nanoseconds for one product of k tables, if their forms are in general position in d dimensions."""
    return int(100 * (1 + k * k) + k * k * b ** min(d, max(0, k - d)))


def code_sums(found: Related, choices: Sequence[Sequence[Run]], bins: Sequence[np.ndarray]) -> Iterator[list[int]]:
    """For each pick of one run from each of `choices`, the sums over the codes, added up by bin.

    `bins` has, for each pick, the number of each tuple's bin. The numbers start at 0 and have no gap.
    """
    b, k, by_fourier = found.b, len(found.dependent), len(found.relations) < found.rank
    lines = (b ** min(found.rank, k - found.rank) - 1) // (b - 1)
    require_affordable("a sum over digits", memory=lines * 8 * (3 * k + 2))
    counts = [np.bincount(own) for own in bins]
    bound = prod(max(map(largest, runs)) for runs in choices) * b**found.rank * int(max(map(np.max, counts)))
    primes = _primes(b, (2 * bound).bit_length())
    halved = b > 2 and all(is_even(run) for runs in choices for run in runs)
    scalars = range(1, (b + 1) // 2 if halved else b)
    generators = found.relations if by_fourier else found.code()
    totals = np.zeros((len(primes), len(bins), max(map(len, counts))), dtype=np.int64)
    step = max(1, _LINES_AT_ONCE // max(1, lines))
    for start in range(0, len(found.tuples) if lines else 0, step):
        words = _lines(generators[:, :, start : start + step], b)
        for (total, p), first in product(zip(totals, primes, strict=True), range(0, len(scalars), _SCALARS_AT_ONCE)):
            some = scalars[first : first + _SCALARS_AT_ONCE]
            for by_bin, own, sums in zip(total, bins, _line_sums(words, choices, p, by_fourier, some, b), strict=True):
                np.add.at(by_bin, own[start : start + step], sums.reshape(-1, lines).sum(axis=1) % p)
            total %= p

    modulus = prod(primes)
    scale = pow(b, -len(found.relations), modulus) if by_fourier else 1
    basis = np.array([modulus // p * pow(modulus // p, -1, p) for p in primes], dtype=object)
    for pick, (runs, tuples) in enumerate(zip(product(*choices), counts, strict=True)):
        zero_word = prod(sum(table) if by_fourier else table[0] for run in runs for table in run)
        on_lines = basis @ totals[:, pick, : len(tuples)].astype(object)
        sums = (on_lines * (2 if halved else 1) + tuples.astype(object) * zero_word) * scale
        yield ((sums + modulus // 2) % modulus - modulus // 2).tolist()


def _lines(generators: np.ndarray, b: int) -> np.ndarray:
    """One word on each line of the codes with these (dimension, k, tuples) generators, as (k, tuples · lines)."""
    span, lines = np.zeros((*generators.shape[1:], 1), dtype=np.intp), []
    for done, generator in enumerate(generators, 1):
        lines.append(modulo(span + generator[:, :, None], b))
        if done < len(generators):
            multiples = generator[:, :, None, None] * np.arange(b)[:, None]
            span = modulo(span[:, :, None, :] + multiples, b).reshape(*generator.shape, -1)
    return np.concatenate(lines, axis=2).reshape(generators.shape[1], -1)


def _line_sums(
    words: np.ndarray, choices: Sequence[Sequence[Run]], p: int, by_fourier: bool, scalars: range, b: int
) -> np.ndarray:
    """For each pick and each of the (k, lines) words w, Σ_t Π_i f_i(t·w_i) modulo p."""
    size, step = words.shape[1], _WORDS_AT_ONCE // len(scalars)
    firsts = accumulate((len(runs[0]) for runs in choices), initial=0)
    sources = [
        [_run_values(run, words[first : first + len(run)], p, by_fourier, scalars, b) for run in runs]
        for runs, first in zip(choices, firsts, strict=False)
    ]
    sums = np.empty((prod(map(len, choices)), size), dtype=np.int64)
    for start in range(0, size, step):
        checkpoint("summing over relations")
        part = slice(start, start + step)
        *others, last = [[values(part) for values in runs] for runs in sources]
        left = reduce(lambda xs, ys: [modulo(x * y, p) for x in xs for y in ys], others) if others else [None]
        for row, (x, y) in zip(sums, product(left, last), strict=True):
            row[part] = y.sum(axis=1) if x is None else np.einsum("lt,lt->l", x, y)
    return modulo(sums, p)


def _run_values(
    run: Run, digits: np.ndarray, p: int, by_fourier: bool, scalars: range, b: int
) -> Callable[[slice], np.ndarray]:
    """A function from some of the lines to the (lines, scalars) values of the run's product, modulo p."""
    if not run:
        return lambda part: np.ones((digits[:, part].shape[1], len(scalars)), dtype=np.int64)
    if b * b > _LARGEST_TABLE // 2:
        residues, t = [_residues(table, p, by_fourier) for table in run], np.array(scalars)
        return lambda part: _product([f[z[part, None] * t % b] for f, z in zip(residues, digits, strict=True)], p)
    tables = [_along_lines(table, p, by_fourier, scalars) for table in run]
    return lambda part: _product([f.take(z[part], axis=0) for f, z in zip(tables, digits, strict=True)], p)


def _product(factors: list[np.ndarray], p: int) -> np.ndarray:
    return reduce(lambda x, y: modulo(np.multiply(x, y, out=x), p), factors)


@lru_cache(maxsize=256)
def _along_lines(table: Table, p: int, transformed: bool, scalars: range) -> np.ndarray:
    """f(t·z) modulo p, with a row for each z and a column for each t."""
    return _residues(table, p, transformed)[np.outer(range(len(table)), scalars) % len(table)]


@lru_cache(maxsize=4096)
def _residues(table: Table, p: int, transformed: bool) -> np.ndarray:
    """The table modulo p, or its Fourier transform there: an element of order b stands for ω."""
    b, values = len(table), np.array([value % p for value in table], dtype=np.int64)
    if not transformed:
        return values
    omega = next(root for x in count(2) if (root := pow(x, (p - 1) // b, p)) != 1)
    powers, z = np.array([pow(omega, e, p) for e in range(b)]), np.arange(b)
    transform = np.empty(b, dtype=np.int64)
    for u in range(b):
        checkpoint("transforming a table of digits")
        transform[u] = (values * powers[u * z % b] % p).sum() % p
    return transform


@cache
def _primes(b: int, bits: int) -> tuple[int, ...]:
    """Primes that are 1 modulo b, with a product of more than this many bits."""
    primes: list[int] = []
    for candidate in range((_PRIME_END - 2) // b * b + 1, b, -b):
        if is_prime(candidate):
            primes.append(candidate)
            if prod(primes).bit_length() > bits:
                return tuple(primes)
    raise LimitExceeded(f'the method "digits" needs more primes that are 1 modulo {b} than there are below 2^28')
