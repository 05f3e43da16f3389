"""The mean of a product of expansions over a net, without visiting its points (the method "digits").

Choose in each coordinate either the free terms or one lead position. The zero prefixes then cut out a
subspace of the net, on which the mean depends only on the relations among a few rows. Subspaces
up to a dimension that is chosen by cost, and does not grow with N, are summed directly.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from .._net import DigitalNet
from .._net.linalg import echelon_form, exact_dtype
from .._support.clock import checkpoint
from .evaluation import evaluation_cost, mean_over_points
from .expansion import Expansion, Part
from .terms import contributing, families

_NEVER = 1e300


class Piece(NamedTuple):
    """Parts of the expansions, and the (s, n, d) rows of the net on the subspace outside which they vanish."""

    forms: np.ndarray
    parts: tuple[Part, ...]
    share: Fraction  # of the net's points that lie in the subspace
    direct: bool


def _restricted(forms: np.ndarray, row: np.ndarray, b: int) -> np.ndarray:
    """The forms on the subspace where `row` vanishes."""
    if not row.any():
        return forms
    column = int(np.flatnonzero(row)[0])
    scaled = row * pow(int(row[column]), -1, b) % b
    return np.delete((forms - forms[:, :, column, None] * scaled) % b, column, axis=2)


def _independent_columns(net: DigitalNet) -> np.ndarray:
    """Dependent columns only repeat every point equally often."""
    return net._entries[:, :, echelon_form(net._rows, net.b)[1]].astype(exact_dtype(net.b**2))


def pieces(net: DigitalNet, direct_up_to: int) -> Iterator[Piece]:
    """A division of all products of terms into pieces."""
    b, s, n, start = net.b, net.s, net.n, _independent_columns(net)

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
            if forms.shape[2] <= direct_up_to:
                yield piece(forms, (*parts, Part(False, range(a, n + 2))))
                return
            yield from divide(forms, (*parts, Part(False, range(a, a + 1))))
            if a <= n:
                forms = _restricted(forms, forms[len(parts), a - 1], b)

    return divide(start, ())


def mean_by_digits(net: DigitalNet, expansions: Sequence[Expansion], direct_up_to: int) -> Fraction:
    """N^-1 Σ_z Π_j F_j(z_j)."""
    total = Fraction(0)
    for done, piece in enumerate(pieces(net, direct_up_to)):
        checkpoint("summing over subspaces", done)
        if piece.direct:
            total += piece.share * mean_over_points(piece.forms, expansions, piece.parts)
            continue
        for chosen in product(*map(families, expansions, piece.parts)):
            total += piece.share * sum(batch.mean() for batch in contributing(piece.forms, chosen, net.b))
    return total


def _census(net: DigitalNet, j: int, expansion: Expansion, rank: int) -> np.ndarray:
    """Families, tuples of positions, and tuples times terms, by lost dimensions and number of digits."""
    pivots, n = echelon_form(net._entries[j].T, net.b)[1], net.n
    kinds = [(0, 0, [len(f) for f in expansion.free])]
    kinds += [(sum(p < a - 1 for p in pivots), a, [len(f) for _, f in expansion.led]) for a in range(1, n + 1)]
    census = np.zeros((3, rank + 1, 2 + max(max(lengths, default=0) for _, _, lengths in kinds)))
    for lost, a, lengths in kinds:
        for length in set(lengths):
            tuples = min(comb(n - a, length), 10**30)
            census[:, lost, length + (a > 0)] += (
                tuples > 0,
                float(tuples),
                float(tuples) * lengths.count(length),
            )
    return census


def _product_census(net: DigitalNet, expansions: Sequence[Expansion]) -> tuple[np.ndarray, np.ndarray]:
    """The census of the product, for rows in general position, and how often a coordinate is entered."""
    rank = _independent_columns(net).shape[2]
    census, entered = np.zeros((3, rank + 1, 1)), np.zeros(rank + 1)
    census[:, 0, 0] = 1
    for j, expansion in enumerate(expansions):
        entered += census[0].max(axis=1)
        own = _census(net, j, expansion, rank)
        combined = np.zeros((3, rank + 1, census.shape[2] + own.shape[2] - 1))
        for lost, k in np.argwhere(own[0]):
            combined[:, lost:, k : k + census.shape[2]] += own[:, lost, k, None, None] * census[:, : rank + 1 - lost]
        census = np.minimum(combined, 1e100)
    return census, entered


def screening_size(net: DigitalNet, expansions: Sequence[Expansion]) -> int:
    """About how many products of terms, at fixed positions, the pieces hold."""
    return int(_product_census(net, expansions)[0][2].sum())


def plan_digits(net: DigitalNet, expansions: Sequence[Expansion]) -> tuple[int, int]:
    """The estimate in nanoseconds, and the dimension up to which direct sums are the cheapest.

    The floats here only steer; they touch no result.
    """
    census, entered = _product_census(net, expansions)
    b, rank = net.b, len(entered) - 1
    with np.errstate(over="ignore", invalid="ignore"):
        d, k = rank - np.arange(rank + 1)[:, None], np.arange(census.shape[2])
        relations = np.maximum(1, k - d)
        words = float(b) ** (np.minimum(relations, k - relations) + np.minimum(0, k - 1 - d))
        costs = census[0] * 5e5 + census[1] * k * k * (k + 5) * 3 + census[2] * (words * k * 12 + 100)
        by_lost = np.nan_to_num(costs.sum(axis=1), nan=_NEVER, posinf=_NEVER)
    options = [(evaluation_cost(expansions, b**rank), rank)]
    for dimension in range(rank):
        direct = int(entered[: rank - dimension].sum()) * evaluation_cost(expansions, b**dimension)
        transforms = 100 * b * b
        options.append((int(min(_NEVER, by_lost[: rank - dimension].sum())) + direct + transforms, dimension))
    return min(options)
