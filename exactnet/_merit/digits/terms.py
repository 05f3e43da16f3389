"""The mean over a subspace of one product of terms, summed over all positions of their factors."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations, product
from math import comb, prod
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpz, fmpz_poly

from ..._net.digits import expand
from ..._net.linalg import product as matrix_product
from ..._support.balls import to_fmpq
from ..._support.clock import checkpoint
from ..._support.limits import require_affordable
from .code_sums import code_sums
from .expansion import Expansion, Factors, Part, Table
from .relations import Related, complementary_minors, eliminate, minors, modulo, related

Picks = Sequence[np.ndarray]  # For each coordinate, indices into the rows of its bundle.
_TUPLES_AT_ONCE = 2**15
_WORTH_SCREENING = 300


class Term(NamedTuple):
    coefficient: Any  # fmpq
    tables: tuple[Table, ...]
    exponents: np.ndarray  # At each tuple of positions, the term has the factor b^-exponent.


@dataclass(frozen=True, eq=False)
class Bundle:
    """Terms of one coordinate with equally many digits. `rows` lists their positions, counted from 0."""

    terms: list[Term]
    rows: np.ndarray
    centred: tuple[bool, ...]


def _positions(n: int, lead: int | None, count: int) -> np.ndarray:
    front, tuples = () if lead is None else (lead - 1,), comb(n - (lead or 0), count)
    require_affordable("listing the positions of digits", memory=tuples * 8 * (count + 10))
    rows = chain.from_iterable((*front, *rest) for rest in combinations(range(lead or 0, n), count))
    return np.fromiter(rows, dtype=np.int64).reshape(tuples, len(front) + count)


def bundles(expansion: Expansion, part: Part) -> tuple[Bundle, ...]:
    """The terms of a part that is either the free terms or one lead, by their number of factors."""
    lead = None if part.free else part.leads[0]
    found: list[tuple[Fraction, tuple[Table, ...], Factors]]
    if lead is None:
        found = [(c, (), factors) for factors, c in expansion.free.items()]
    elif lead > expansion.n:
        found, lead = [(expansion.at_zero, (), ())], None
    else:
        found = [(c[lead - 1], (table,), factors) for (table, factors), c in expansion.led.items()]
    groups = defaultdict(list)
    for c, front, factors in found:
        if c and len(factors) <= expansion.n - (lead or 0):
            groups[len(factors)].append((to_fmpq(c), front, factors))
    listed = []
    for count, group in groups.items():
        checkpoint("listing the positions of digits")
        rows, terms = _positions(expansion.n, lead, count), []
        for coefficient, front, factors in group:
            checkpoint("listing the positions of digits")
            degrees = np.array([0] * len(front) + [f.degree for f in factors], dtype=np.int64)
            terms.append(Term(coefficient, (*front, *(f.table for f in factors)), (rows + 1) @ degrees))
        listed.append(Bundle(terms, rows, (False,) * (lead is not None) + (True,) * count))
    return tuple(listed)


def mean_of_terms(forms: np.ndarray, chosen: Sequence[Bundle], b: int, only: Picks | None = None) -> Any:
    """The mean of the product of one bundle from each coordinate, at all tuples of positions or `only` at these.

    A tuple contributes only if every centred digit occurs in a relation. In any other, some centred digit is
    independent of the rest, and the mean is zero.
    """
    forms = forms.astype(np.int32 if b < 2**15 else np.int64)
    centred = np.array([flag for bundle in chosen for flag in bundle.centred], dtype=bool)
    total = fmpq(0)
    for picks in _screened(forms, chosen, b, only):
        for found in related(_gathered(forms, chosen, picks), centred, b):
            total += _mean_of_related(found, chosen, [pick[found.tuples] for pick in picks])
    return total


def _mean_of_related(found: Related, chosen: Sequence[Bundle], picks: Picks) -> Any:
    b = found.b
    if not len(found.relations):  # The digits are independent leads, so there is one tuple, and the mean factors.
        means = (
            sum(t.coefficient * prod(fmpq(sum(table), b) for table in t.tables) for t in bundle.terms)
            for bundle in chosen
        )
        return prod(means)
    products = list(product(*(bundle.terms for bundle in chosen)))
    exponents = (sum(term.exponents[pick] for term, pick in zip(terms, picks, strict=True)) for terms in products)
    occurring, bins = zip(*map(_ranked, exponents), strict=True)
    all_sums = code_sums(found, [[term.tables for term in bundle.terms] for bundle in chosen], bins)
    total = fmpq(0)
    for terms, used, sums in zip(products, occurring, all_sums, strict=True):
        by_power = np.zeros(used[-1] - used[0] + 1, dtype=object)
        by_power[used[-1] - used] = sums
        value = fmpq(fmpz_poly(by_power.tolist())(b), fmpz(b) ** (int(used[-1]) + found.rank))
        total += prod(term.coefficient for term in terms) * value
    return total


def _ranked(values: Any) -> tuple[np.ndarray, np.ndarray]:
    """The distinct values in order, and the place of each value among them. For small values it beats `np.unique`."""
    occurs = np.bincount(values) > 0
    return np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[values]


def _gathered(forms: np.ndarray, chosen: Sequence[Bundle], picks: Picks) -> np.ndarray:
    """The (k, d, tuples) forms of these tuples."""
    parts = [own.T[:, bundle.rows[pick].T] for own, bundle, pick in zip(forms, chosen, picks, strict=True)]
    return np.ascontiguousarray(np.concatenate(parts, axis=1).transpose(1, 0, 2))


def _all_picks(chosen: Sequence[Bundle], at_once: int) -> Iterator[Picks]:
    shape = [len(bundle.rows) for bundle in chosen]
    for start in range(0, prod(shape), at_once):
        yield np.unravel_index(np.arange(start, min(prod(shape), start + at_once)), shape)


@lru_cache(maxsize=256)
def _mixing(b: int, d: int, width: int) -> np.ndarray:
    """A d × width matrix of full rank. Forms that are independent after it are independent."""
    return np.vstack([np.eye(width, dtype=np.int64), np.random.default_rng(0).integers(b, size=(d - width, width))])


def _screened(forms: np.ndarray, chosen: Sequence[Bundle], b: int, only: Picks | None) -> Iterator[Picks]:
    """The tuples in batches, less many that cheap tests prove to be independent."""
    k, d = sum(len(bundle.centred) for bundle in chosen), forms.shape[2]
    needs_relation = any(any(bundle.centred) for bundle in chosen)
    sizes = [len(bundle.rows) for bundle in chosen]
    batches: Iterator[Picks]
    if only is not None:
        batches = ([pick[i : i + _TUPLES_AT_ONCE] for pick in only] for i in range(0, len(only[0]), _TUPLES_AT_ONCE))
    # A determinant is a sum of at most 252 products of two minors, so it fits int64.
    elif needs_relation and k <= min(d, 10) and 3 < b < 2**27 and min(prod(sizes[:-1]), sizes[-1]) > 8:
        batches = _singular(matrix_product(forms, _mixing(b, d, k), b), chosen, b)
    else:
        batches = _all_picks(chosen, _TUPLES_AT_ONCE)
    enough, sketch = k + len(expand(1000, b)), None
    for picks in batches:
        checkpoint("looking for relations among rows")
        if needs_relation and enough < d and len(picks[0]) > _WORTH_SCREENING:
            if sketch is None:
                sketch = matrix_product(forms, _mixing(b, d, enough), b).astype(forms.dtype)
            doubtful = eliminate(_gathered(sketch, chosen, picks), enough, b).any(axis=0)
            picks = [pick[doubtful] for pick in picks]
        if len(picks[0]):
            yield picks


def _singular(square: np.ndarray, chosen: Sequence[Bundle], b: int) -> Iterator[Picks]:
    """The tuples whose k forms in k columns have determinant 0. One product of matrices gives all determinants."""
    last = complementary_minors(_gathered(square[-1:], chosen[-1:], [np.arange(len(chosen[-1].rows))]), b)
    for picks in _all_picks(chosen[:-1], max(1, 8 * _TUPLES_AT_ONCE // last.shape[1])):
        determinants = np.einsum("ci,cj->ij", minors(_gathered(square[:-1], chosen[:-1], picks), b), last)
        earlier, final = np.nonzero(modulo(determinants, b) == 0)
        for i in range(0, max(1, len(final)), _TUPLES_AT_ONCE):
            yield [*(pick[earlier[i : i + _TUPLES_AT_ONCE]] for pick in picks), final[i : i + _TUPLES_AT_ONCE]]
