"""What the method "digits" will cost, and which subspaces it should sum over their points.

The floats here only steer; they touch no result.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import comb

import numpy as np

from ..._net import DigitalNet
from ..._net.linalg import echelon_form
from ..._support.clock import checkpoint
from .evaluation import evaluation_cost
from .expansion import Expansion, largest
from .limbs import limbs_cost
from .subspaces import Plan, independent_columns

_NEVER = 1e300
_BUNDLES, _TUPLES, _TERMS_AT_TUPLES, _TERMS = range(4)


def _census(net: DigitalNet, j: int, expansion: Expansion, rank: int) -> np.ndarray:
    """The four counts above for one coordinate, by lost dimensions and number of digits."""
    pivots, n = echelon_form(net._entries[j].T, net.b)[1], net.n
    free, led = Counter(map(len, expansion.free)), Counter(len(factors) for _, factors in expansion.led)
    census = np.zeros((4, rank + 1, 2 + max(free | led)))
    for a in range(n + 1):
        for length, terms in (led if a else free).items():
            if tuples := float(min(comb(n - a, length), 10**30)):
                census[:, bisect_left(pivots, a - 1), length + (a > 0)] += (1, tuples, tuples * terms, terms)
    return census


def _product_census(net: DigitalNet, expansions: Sequence[Expansion]) -> tuple[np.ndarray, np.ndarray]:
    """The census of the product, for rows in general position, and how often a coordinate is entered."""
    rank = independent_columns(net).shape[2]
    census, entered = np.zeros((4, rank + 1, 1)), np.zeros(rank + 1)
    census[:, 0, 0] = 1
    for j, expansion in enumerate(expansions):
        entered += census[_BUNDLES].max(axis=1)
        own = _census(net, j, expansion, rank)
        combined = np.zeros((4, rank + 1, census.shape[2] + own.shape[2] - 1))
        for lost, k in np.argwhere(own[_BUNDLES]):
            checkpoint("planning the sum over digits", j, net.s)
            combined[:, lost:, k : k + census.shape[2]] += own[:, lost, k, None, None] * census[:, : rank + 1 - lost]
        census = np.minimum(combined, 1e100)
    return census, entered


def products_of_terms(net: DigitalNet, expansions: Sequence[Expansion]) -> int:
    """About how many products of one term from each coordinate the pieces hold."""
    return int(_product_census(net, expansions)[0][_TERMS, :-1].sum())


def _bits(expansion: Expansion) -> int:
    """The size of the largest product of table values in a term."""
    runs = ([lead, *(factor.table for factor in factors)] for lead, factors in expansion.led)
    return max(map(largest, runs), default=1).bit_length()


def _relations_cost(census: np.ndarray, b: int, expansions: Sequence[Expansion]) -> list[int]:
    """For each dimension, the nanoseconds that all its pieces take by relations."""
    d, k = np.arange(census.shape[1])[::-1, None], np.arange(census.shape[2])
    s, primes = len(expansions), 1 + (sum(map(_bits, expansions)) + np.minimum(k, d) * b.bit_length()) / 28
    with np.errstate(over="ignore", invalid="ignore"):
        relations = np.maximum(1, k - d)
        chance = float(b) ** np.minimum(0, k - 1 - d)  # that a tuple has a relation
        words = float(b) ** np.minimum(relations, k - relations)
        by_determinants = (s > 1) & (b > 3) & (k <= np.minimum(d, 10))
        screening = k * k * (k + 5) * 3 * np.where(by_determinants, 2 / b, 1) + 10
        costs = census[_BUNDLES] * 4e5 + census[_TUPLES] * screening
        each = 0.7 if s > 1 else 1.5  # Products of terms share the values of their factors.
        costs += census[_TERMS_AT_TUPLES] * chance * (words * k * primes * each + 100)
        return [int(min(cost, _NEVER)) for cost in np.nan_to_num(costs.sum(axis=1), nan=_NEVER)[::-1]]


def plan_digits(net: DigitalNet, expansions: Sequence[Expansion]) -> tuple[int, Plan]:
    """The estimate in nanoseconds, and the cheapest plan."""
    census, entered = _product_census(net, expansions)
    b, rank = net.b, len(entered) - 1
    transforms = 100 * b * b
    # Each list is indexed by dimension. `above[d]` is the cost of all larger subspaces.
    above = [*list(accumulate(_relations_cost(census, b, expansions)[:0:-1], initial=transforms))[:0:-1], 0]
    leaves = census[_BUNDLES].max(axis=1)[::-1]
    best, in_limbs = (evaluation_cost(expansions, b**rank), Plan(rank)), 0
    at_zero = int(entered.sum()) * net.s * 30_000
    for d in range(rank + 1):
        if b**d > best[0]:
            break
        checkpoint("planning the sum over digits")
        in_limbs += int(leaves[d]) * limbs_cost(expansions, b**d) if d else 0
        best = min(best, (above[d] + in_limbs + at_zero, Plan(0, d)))
        if 0 < d < rank:
            best = min(best, (above[d] + int(entered[: rank - d].sum()) * evaluation_cost(expansions, b**d), Plan(d)))
    return best
