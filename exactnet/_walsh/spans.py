"""At which Hamming distances ϰ(k ⊖ l) a Walsh coefficient can be non-zero, for all k and l at once.

For F(x, y) = conj(wal_k(x)) wal_l(y), the state is the moments ∫∫ x^i y^j F together with
∫∫_{x>y} (x - y)^p F, and each coefficient is one linear form in it. A new lowest digit pair (κ, λ)
maps states linearly, by Σ_{ξ,η} ω^(λη - κξ) A(ξ, η), where A(ξ, η) squeezes F into the cell (ξ, η).

The characters with κ = λ span the functions of η - ξ. Those with κ ≠ λ span the functions whose
sum is zero on each line η - ξ = z. Both spaces have rational bases, so the span of the states at
each distance follows by linear algebra over Q. A form vanishes on all those states exactly when
it vanishes on their span. More digits only enlarge the spans, and once they stay the same for one
digit they stay the same for ever.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import brief
from .integrands import Integrand

Rows = list[list[Any]]


def _basis(rows: Rows) -> Rows:
    if not rows:
        return []
    reduced, rank = fmpq_mat(rows).rref()
    return list(reduced.tolist()[:rank])


def _monomials(degree: int) -> list[tuple[int, int]]:
    return [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]


@lru_cache(maxsize=16)
def _digit_maps(b: int, degree: int, power: int) -> tuple[list[Any], list[Any]]:
    """Bases of the maps for κ = λ and for κ ≠ λ. A(ξ, η) is linear in a few features of (ξ, η)."""
    monomials, xi = _monomials(degree), np.arange(b).astype(object)
    line_sums, gram = [], None
    for z in range(b):
        checkpoint("spanning the digit maps", z, b)
        eta = (xi + z) % b
        columns = [xi**e * eta**f for e, f in monomials]
        columns += [np.where(xi > eta, (xi - eta) ** e, 0) for e in range(power + 1)]
        features = np.array([*columns, np.full(b, int(z == 0), dtype=object)]).T
        line_sums.append(features.sum(axis=0).tolist())
        differences = fmpz_mat((features - features[0]).tolist())
        square = differences.transpose() * differences  # It has the same row space, and few rows.
        gram = square if gram is None else gram + square
    assert gram is not None
    equal, different = ([_map_of(f, b, degree, power) for f in _basis(rows)] for rows in (line_sums, gram.tolist()))
    return equal, different


def _map_of(features: Sequence[Any], b: int, degree: int, power: int) -> Any:
    """The matrix by which a row of states is multiplied, up to the common factor b^-2."""
    index = {monomial: i for i, monomial in enumerate(_monomials(degree))}
    last = len(index)
    matrix = fmpq_mat(last + 1, last + 1)
    for (i, j), target in index.items():
        for (u, v), source in index.items():
            if u <= i and v <= j:
                matrix[source, target] = features[index[i - u, j - v]] * fmpq(comb(i, u) * comb(j, v), b ** (i + j))
    for (u, v), source in index.items():
        if u + v <= power:
            ways = comb(power, u + v) * comb(u + v, v) * (-1) ** v
            matrix[source, last] = features[last + power - u - v] * fmpq(ways, b**power)
    matrix[last, last] = features[-1] / b**power
    return matrix


def spans_cost(b: int, degree: int) -> int:
    size = (degree + 2) ** 2 // 2
    return b * b * size * 700 + degree * degree * size**3 * 100


@lru_cache(maxsize=32)
def _state_spans(b: int, degree: int, power: int, cap: int, digits: int | None) -> list[Rows]:
    require_affordable(f"spanning the Walsh coefficients in base {brief(b)}", nanoseconds=spans_cost(b, degree))
    equal, different = _digit_maps(b, degree, power)
    start = [fmpq(1, (i + 1) * (j + 1)) for i, j in _monomials(degree)] + [fmpq(1, (power + 1) * (power + 2))]
    spans: list[Rows] = [_basis([start])] + [[] for _ in range(cap)]
    length = 0
    while digits is None or length < digits:
        checkpoint("spanning the Walsh coefficients")
        images: list[Rows] = [[] for _ in spans]
        for distance, span in enumerate(spans):
            for maps, target in ((equal, distance), (different, min(distance + 1, cap))):
                images[target] += [row for each in maps if span for row in (fmpq_mat(span) * each).tolist()]
        grown = [_basis(rows) for rows in images]
        if grown == spans:
            break
        spans, length = grown, length + 1
    return spans


def distances_with_non_zero(f: Integrand, b: int, cap: int, digits: int | None) -> set[int]:
    """The distances at which f has a non-zero coefficient with k, l < b^digits, or with any k and l.

    `cap` stands for every distance from `cap` on.
    """
    form = [f.polynomial.get(monomial, 0) for monomial in _monomials(f.degree)] + [f.jump]
    spans = _state_spans(b, f.degree, f.power, cap, digits)
    return {
        distance
        for distance, span in enumerate(spans)
        if any(sum(c * x for c, x in zip(form, state, strict=True)) != 0 for state in span)
    }
