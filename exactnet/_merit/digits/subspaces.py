"""The mean of a product of expansions over a net, without visiting its points (the method "digits").

Choose in each coordinate either the free terms or one lead position. The zero prefixes then cut out a
subspace of the net, on which the mean depends only on the relations among a few rows. Subspaces
up to a dimension that is chosen by cost, and does not grow with N, are summed directly.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate, product
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..._net import DigitalNet
from ..._net.linalg import echelon_form, exact_dtype
from ..._support.balls import to_fmpq, to_fraction
from ..._support.clock import checkpoint
from .evaluation import mean_over_points
from .expansion import Expansion, Factors, Part
from .limbs import mean_by_limbs
from .terms import bundles, mean_of_terms


class Piece(NamedTuple):
    """Parts of the expansions, and the (s, n, d) rows of the net on the subspace outside which they vanish."""

    forms: np.ndarray
    parts: tuple[Part, ...]
    share: Fraction  # of the net's points that lie in the subspace
    direct: bool


class Plan(NamedTuple):
    """Up to which dimension a subspace is summed over its points: with all its leads at once, or else in limbs."""

    direct_up_to: int
    limbs_up_to: int = 0


def _restricted(forms: np.ndarray, row: np.ndarray, b: int) -> np.ndarray:
    """The forms on the subspace where `row` vanishes."""
    if not row.any():
        return forms
    column = int(np.flatnonzero(row)[0])
    scaled = row * pow(int(row[column]), -1, b) % b
    return np.delete((forms - forms[:, :, column, None] * scaled) % b, column, axis=2)


def independent_columns(net: DigitalNet) -> np.ndarray:
    """Dependent columns only repeat every point equally often."""
    return net._entries[:, :, echelon_form(net._rows, net.b)[1]].astype(exact_dtype(net.b**2))


def pieces(net: DigitalNet, direct_up_to: int) -> Iterator[Piece]:
    """A division of all products of terms into pieces."""
    b, s, n, start = net.b, net.s, net.n, independent_columns(net)

    def piece(forms: np.ndarray, parts: tuple[Part, ...]) -> Piece:
        whole = (Part.whole(n),) * (s - len(parts))
        d = forms.shape[2]
        return Piece(forms, parts + whole, Fraction(b**d, b ** start.shape[2]), d <= direct_up_to)

    def divide(forms: np.ndarray, parts: tuple[Part, ...]) -> Iterator[Piece]:
        if len(parts) == s or forms.shape[2] <= direct_up_to:
            yield piece(forms, parts)
            return
        yield from divide(forms, (*parts, Part(True, range(0))))
        for a in range(1, n + 2):
            checkpoint("summing over subspaces")
            if forms.shape[2] <= direct_up_to:
                yield piece(forms, (*parts, Part(False, range(a, n + 2))))
                return
            yield from divide(forms, (*parts, Part(False, range(a, a + 1))))
            if a <= n:
                forms = _restricted(forms, forms[len(parts), a - 1], b)

    return divide(start, ())


@lru_cache(maxsize=16)
def _values_at_zero(expansion: Expansion) -> list[Fraction]:
    """At z = 0: the free terms, then for each a up to n + 1 the sum of the terms led from a or later."""
    b, n = expansion.b, expansion.n

    @cache
    def after(factors: Factors) -> list[Fraction]:
        """⟨f⟩_a for a from 0 to n."""
        if not factors:
            return [Fraction(1)] * (n + 1)
        checkpoint("evaluating terms at zero")
        (table, degree), rest = factors[0], after(factors[1:])
        terms = (Fraction(table[0], b ** (degree * i)) * rest[i] for i in range(n, 0, -1))
        return list(accumulate(terms, initial=Fraction(0)))[::-1]

    led = [(lead[0], c, after(factors)) for (lead, factors), c in expansion.led.items() if lead[0]]
    by_lead = (sum((value * c[a - 1] * sums[a] for value, c, sums in led), Fraction(0)) for a in range(n, 0, -1))
    free = sum((c * after(factors)[0] for factors, c in expansion.free.items()), Fraction(0))
    return [free, *reversed(list(accumulate(by_lead, initial=expansion.at_zero))), Fraction(0)]


def direct_mean(piece: Piece, expansions: Sequence[Expansion]) -> Fraction:
    """The mean of a piece's parts over its subspace, point by point."""
    if piece.forms.shape[2]:
        return mean_over_points(piece.forms, expansions, piece.parts)
    parts = zip(map(_values_at_zero, expansions), piece.parts, strict=True)
    return Fraction(prod(part.free * at[0] + at[part.leads.start] - at[part.leads.stop] for at, part in parts))


def mean_by_digits(net: DigitalNet, expansions: Sequence[Expansion], plan: Plan) -> Fraction:
    """N^-1 Σ_z Π_j F_j(z_j)."""
    b, total, bundles_of = net.b, fmpq(0), lru_cache(maxsize=512 if net.s > 1 else 0)(bundles)
    for piece in pieces(net, plan.direct_up_to):
        if piece.direct:
            mean = to_fmpq(direct_mean(piece, expansions))
        elif piece.forms.shape[2] <= plan.limbs_up_to:
            mean = mean_by_limbs(piece.forms, list(map(bundles_of, expansions, piece.parts)), b)
        else:
            products = product(*map(bundles_of, expansions, piece.parts))
            mean = sum(mean_of_terms(piece.forms, chosen, b) for chosen in products)
        total += to_fmpq(piece.share) * mean
    return to_fraction(total)
