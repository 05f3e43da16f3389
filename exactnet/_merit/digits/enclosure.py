"""The method "digits" with its smallest terms bounded instead of computed. docs/errors.md proves the bounds.

A product of terms at one tuple of positions is computed if its bound is large beside what computing it costs.
Otherwise the bound goes into the radius. Floats only make that choice: whatever is chosen, the centre is exact, and
the radius is an upper bound in ball arithmetic.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq, fmpz_poly

from ..._net import DigitalNet
from ..._support.balls import ball, to_fmpq, to_fraction
from ..._support.clock import checkpoint
from ..._support.limits import require_affordable
from ..._support.text import amount
from .code_sums import tuple_cost
from .expansion import Expansion, Part, Table, largest
from .planning import products_of_terms
from .subspaces import Piece, direct_mean, pieces
from .terms import Bundle, bundles, mean_of_terms

# Estimated nanoseconds to bound a product of terms, and to start on computing it.
_TO_BOUND, _TO_START = 40_000, 600_000


class _Term(NamedTuple):
    """One term. Where its exponent is e above the least, it is at most `peak` · b^-e."""

    bundle: Bundle
    excess: np.ndarray  # e, for each tuple of positions
    counts: Any  # Σ x^e over those tuples
    peak: Any
    root_mean_square: Any  # as `peak`, over independent uniform digits


def _terms(expansion: Expansion, part: Part) -> list[_Term]:
    b, found = expansion.b, []
    for bundle in bundles(expansion, part):
        for term in bundle.terms:
            checkpoint("bounding terms")
            least = int(term.exponents.min())
            excess, scale = term.exponents - least, arb(abs(term.coefficient)) / arb(b) ** least
            sizes = scale * largest(term.tables), scale * prod(map(_root_mean_square, term.tables))
            found.append(_Term(replace(bundle, terms=[term]), excess, fmpz_poly(np.bincount(excess).tolist()), *sizes))
    return found


def _root_mean_square(table: Table) -> Any:
    return arb(fmpq(sum(value * value for value in table), len(table))).sqrt()


@dataclass(slots=True)
class _Product:
    """One term from each coordinate. The tuples with e below `cutoff` are in the centre, and `left` bounds the rest."""

    piece: Piece
    terms: tuple[_Term, ...]
    peak: Any
    left: Any
    tuple_cost: int
    cutoff: int = 0

    def tuples(self, cutoff: int) -> list[np.ndarray]:
        """Those that a higher cutoff adds."""
        near = [np.flatnonzero(term.excess < cutoff) for term in self.terms]
        sums = reduce(np.add.outer, (term.excess[i] for term, i in zip(self.terms, near, strict=True)))
        return [i[found] for i, found in zip(near, np.nonzero((self.cutoff <= sums) & (sums < cutoff)), strict=True)]


def _products(piece: Piece, choices: Sequence[list[_Term]], b: int, independent: int) -> Iterator[_Product]:
    """The products of terms in a piece, but for those whose mean is zero since no relation can hold."""
    # Any `uniform` further digits are independent on the subspace, whose zeros take up the other rows.
    uniform = independent - sum(0 if part.free else part.leads[0] - 1 for part in piece.parts)
    share, d, x = ball(piece.share), piece.forms.shape[2], 1 / arb(b)
    wholes = [[(term, term.counts(x)) for term in terms] for terms in choices]
    for chosen in product(*wholes):
        checkpoint("bounding terms")
        terms, sums = zip(*chosen, strict=True)
        centred = [flag for term in terms for flag in term.bundle.centred]
        if any(centred) and len(centred) <= uniform:
            continue
        peak, room = share, 2 * uniform
        for term in terms:  # By Cauchy–Schwarz, two independent sets of digits count by their root mean squares.
            if len(term.bundle.centred) <= room:
                peak, room = peak * term.root_mean_square, room - len(term.bundle.centred)
            else:
                peak *= term.peak
        yield _Product(piece, terms, peak, peak * prod(sums), tuple_cost(b, len(centred), d))


class Enclosure:
    """N^-1 Σ_z Π_j F_j(z_j) lies within `radius` of `centre`. Work done for one threshold serves the next.

    Any `independent` rows of the net must be linearly independent.
    """

    def __init__(self, net: DigitalNet, expansions: Sequence[Expansion], independent: int) -> None:
        count = products_of_terms(net, expansions)
        require_affordable(f"bounding {amount(count)} terms", nanoseconds=_TO_BOUND * count, memory=500 * count)
        self._b, self._spent, self.centre = net.b, 0, Fraction(0)
        self._open: list[_Product] = []
        terms_of = cache(_terms)
        for piece in pieces(net, direct_up_to=0):
            if piece.direct:
                self.centre += piece.share * direct_mean(piece, expansions)
                continue
            self._open += _products(piece, list(map(terms_of, expansions, piece.parts)), net.b, independent)

    @property
    def radius(self) -> Fraction:
        return to_fraction(sum((each.left for each in self._open), arb(0)).upper().fmpq())

    def tighten(self, threshold: Any) -> None:
        """Compute the terms whose bound is above the ball `threshold` for each nanosecond that they cost."""
        b, steps = self._b, []
        for done, each in enumerate(self._open):
            checkpoint("bounding terms", done, len(self._open))
            if each.left > threshold * (_TO_START + each.tuple_cost):
                counts: Any = prod(term.counts for term in each.terms)
                cutoff, added = self._next_cutoff(each, counts, threshold)
                steps.append((each, cutoff, each.peak * counts.right_shift(cutoff)(1 / arb(b)) / arb(b) ** cutoff))
                self._spent += _TO_START + added * each.tuple_cost
        require_affordable("an enclosure this tight", nanoseconds=self._spent, hint="ask for fewer digits")
        total = fmpq(0)
        for done, (each, cutoff, _) in enumerate(steps):
            checkpoint("summing the terms that matter", done, len(steps))
            chosen = [term.bundle for term in each.terms]
            total += to_fmpq(each.piece.share) * mean_of_terms(each.piece.forms, chosen, b, each.tuples(cutoff))
        self.centre += to_fraction(total)
        for each, cutoff, left in steps:
            each.cutoff, each.left = cutoff, left

    def _next_cutoff(self, each: _Product, counts: Any, threshold: Any) -> tuple[int, int]:
        """It, and how many tuples it adds: those above the threshold, and more while they cost less than a start."""
        needed = math.ceil(float((each.peak / (threshold * each.tuple_cost)).log()) / math.log(self._b))
        cutoff, added = each.cutoff, 0
        while cutoff < counts.length():
            more = added + int(counts[cutoff])
            if added and cutoff >= needed and more * each.tuple_cost > _TO_START:
                break
            cutoff, added = cutoff + 1, more
        return cutoff, added


def enclose_error(
    net: DigitalNet, expansions: Sequence[Expansion], alpha: int, tolerance: Fraction
) -> tuple[Fraction, Fraction]:
    """Bounds on e² with upper - lower <= tolerance · lower. The dual's Hamming weight must exceed 2αs."""
    enclosure = Enclosure(net, expansions, independent=2 * alpha * net.s)
    # The first threshold suits an e² of about N^-2α, as in Theorem 1.
    threshold = ball(Fraction(net.b ** (alpha * net.s), net.size ** (2 * alpha) * _TO_START))
    while True:
        enclosure.tighten(threshold)
        radius = enclosure.radius
        lower = enclosure.centre - 1 - radius
        if 2 * radius <= lower * tolerance:
            return lower, lower + 2 * radius
        # The radius falls a little more slowly than the threshold.
        factor = min(Fraction(1, 2), lower * tolerance / (4 * radius)) if lower > 0 else Fraction(1, max(net.b, 16))
        threshold = (threshold * ball(factor)).mid()
