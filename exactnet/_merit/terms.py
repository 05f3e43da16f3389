"""The mean over a subspace of one product of terms, summed over all positions of their factors."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from .._net.digits import expand
from .._net.linalg import product as matrix_product
from .._support.clock import checkpoint
from .expansion import Expansion, Factors, Part, Table
from .relations import Related, eliminate, related

_TUPLES_AT_ONCE = 2**15


class Term(NamedTuple):
    coefficient: Fraction
    tables: tuple[Table, ...]
    degrees: tuple[int, ...]


@dataclass(frozen=True)
class Family:
    """Terms of one coordinate with equally many digits. `rows` lists their positions, counted from 0."""

    terms: list[Term]
    rows: np.ndarray
    centred: tuple[bool, ...]

    def exponents(self, term: Term) -> np.ndarray:
        return (self.rows + 1) @ np.array(term.degrees, dtype=np.int64)


@lru_cache(maxsize=256)
def _positions(n: int, lead: int | None, count: int) -> np.ndarray:
    front = () if lead is None else (lead - 1,)
    rows = [(*front, *rest) for rest in combinations(range(lead or 0, n), count)]
    return np.array(rows, dtype=np.int64).reshape(len(rows), len(front) + count)


def families(expansion: Expansion, part: Part, *, separately: bool = False) -> list[Family]:
    """The terms of a part that is either the free terms or one lead, by their number of factors."""
    lead = None if part.free else part.leads[0]
    found: list[tuple[Fraction, tuple[Table, ...], Factors]]
    if lead is None:
        found = [(c, (), factors) for factors, c in expansion.free.items()]
    elif lead > expansion.n:
        found, lead = [(expansion.at_zero, (), ())], None
    else:
        found = [(c[lead - 1], (table,), factors) for (table, factors), c in expansion.led.items()]
    groups: dict[tuple[int, int], list[Term]] = defaultdict(list)
    for number, (c, front, factors) in enumerate(found):
        if c and len(factors) <= expansion.n - (lead or 0):
            tables, degrees = [f.table for f in factors], [f.degree for f in factors]
            groups[len(factors), number * separately].append(Term(c, (*front, *tables), (*[0] * len(front), *degrees)))
    return [
        Family(terms, _positions(expansion.n, lead, count), (False,) * (lead is not None) + (True,) * count)
        for (count, _), terms in groups.items()
    ]


def series_value(coefficients: Sequence[int], b: int) -> Fraction:
    """Σ_e coefficients[e] b^-e."""
    return Fraction(int(fmpz_poly(list(coefficients)[::-1])(b)) * b, b ** len(coefficients))


@dataclass(frozen=True)
class Batch:
    """Tuples of positions that contribute. `picks[j]` indexes the rows of family j."""

    families: Sequence[Family]
    picks: list[np.ndarray]
    related: Related

    @property
    def nanoseconds(self) -> int:
        terms = prod(len(family.terms) for family in self.families)
        return len(self.related.tuples) * self.related.words * (terms + 2) * len(self.related.dependent) * 10

    def mean(self) -> Fraction:
        b, total = self.related.b, Fraction(0)
        sums = self.related.sums([[term.tables for term in family.terms] for family in self.families])
        for terms, values in zip(product(*(family.terms for family in self.families)), sums, strict=True):
            parts = zip(self.families, terms, self.picks, strict=True)
            exponents = np.sum([family.exponents(term)[pick] for family, term, pick in parts], axis=0)
            by_exponent = np.zeros(exponents.max() + 1, dtype=object)
            np.add.at(by_exponent, exponents, values)
            total += prod(term.coefficient for term in terms) * series_value(by_exponent.tolist(), b)
        return total / b**self.related.rank


def contributing(
    forms: np.ndarray, chosen: Sequence[Family], b: int, only: np.ndarray | None = None
) -> Iterator[Batch]:
    """The tuples, among all or `only` these, in which every centred digit occurs in a relation.

    In any other tuple some centred digit is independent of the rest, and the mean is zero.
    """
    if only is not None and not len(only):
        return
    shape = [len(family.rows) for family in chosen]
    centred = np.array([flag for family in chosen for flag in family.centred], dtype=bool)
    forms = forms.astype(np.int32 if b < 2**15 else np.int64)
    # Forms that are independent in a few combinations of their columns are independent.
    enough = len(centred) + len(expand(1000, b))
    sketch = None
    if centred.any() and enough < forms.shape[2]:
        mixing = np.random.default_rng(0).integers(b, size=(forms.shape[2], enough))
        sketch = matrix_product(forms, mixing, b).astype(forms.dtype)

    def gathered(source: np.ndarray, picks: Sequence[np.ndarray]) -> np.ndarray:
        parts = [own.T[:, family.rows[pick].T] for own, family, pick in zip(source, chosen, picks, strict=True)]
        return np.ascontiguousarray(np.concatenate(parts, axis=1).transpose(1, 0, 2))

    count = prod(shape) if only is None else len(only)
    for start in range(0, count, _TUPLES_AT_ONCE):
        checkpoint("looking for relations among rows")
        numbers = np.arange(start, min(count, start + _TUPLES_AT_ONCE))
        picks = list(np.unravel_index(numbers if only is None else only[numbers], shape))
        if sketch is not None:
            doubtful = eliminate(gathered(sketch, picks), enough, b).any(axis=0)
            picks = [pick[doubtful] for pick in picks]
        if len(picks[0]):
            for found in related(gathered(forms, picks), centred, b):
                yield Batch(chosen, [pick[found.tuples] for pick in picks], found)
