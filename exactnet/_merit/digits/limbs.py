"""The mean of a product of bundles over the points of a small subspace, with no rank test and no long integer.

At each point a coordinate's terms add up to a long number in base b. It is held as limbs, one array over the points
for each few digits. The sum over points of the products of two such numbers is then one product of matrices.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from math import comb, lcm, prod
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpz, fmpz_poly

from ..._net.blocks import PointRange
from ..._net.digits import expand
from ..._net.linalg import exact_dtype
from ..._support.clock import checkpoint
from .expansion import Expansion, is_even, largest
from .terms import Bundle

_LIMB_END = 2**25
_POINTS_AT_ONCE = 2**13


def _limb_digits(b: int) -> int:
    return max(1, len(expand(_LIMB_END, b)) - 1)


def limbs_cost(expansions: Sequence[Expansion], points: int) -> int:
    """Estimated nanoseconds for one subspace."""
    b, n, s = expansions[0].b, expansions[0].n, len(expansions)
    led = [(factors, largest([lead, *(f.table for f in factors)])) for lead, factors in expansions[0].led]
    products = s * sum(comb(n, len(factors)) for factors, _ in led)
    limbs = 1 + n * max((sum(f.degree for f in factors) for factors, _ in led), default=0) // _limb_digits(b)
    in_words = all(size * b * _LIMB_END < 2**63 for _, size in led)
    per_point = products * (3 if in_words else 60) + limbs**2 * (s - 1) ** 2 // 3
    return 500_000 + products * 8_000 + points * per_point // 2


class _Numbers(NamedTuple):
    """Σ_i limbs[i] · radix^i at each point. No limb is larger in size than `bound`."""

    limbs: np.ndarray
    bound: int

    def carried(self, radix: int) -> "_Numbers":
        """The same numbers, with limbs hardly above the radix."""
        limbs, bound = self
        while bound > radix + radix // 4:
            limbs = np.concatenate([limbs, limbs[:1] * 0])
            carries = limbs[:-1] // radix
            limbs[1:] += carries
            limbs[:-1] -= np.multiply(carries, radix, out=carries)
            bound = radix + bound // radix + 1
        return _Numbers(limbs.astype(exact_dtype(bound), copy=False), bound)

    def times(self, other: "_Numbers", radix: int) -> "_Numbers":
        bound = self.bound * other.bound * min(len(self.limbs), len(other.limbs))
        limbs = np.zeros((len(self.limbs) + len(other.limbs) - 1, self.limbs.shape[1]), dtype=exact_dtype(2 * bound))
        for i, limb in enumerate(self.limbs.astype(limbs.dtype, copy=False)):
            limbs[i : i + len(other.limbs)] += limb * other.limbs
        return _Numbers(limbs, bound).carried(radix)


def _signed_digits(number: int, base: int) -> Iterator[tuple[int, int]]:
    """The places and values of the non-zero digits, taken between -base/2 and base/2. A coefficient has few."""
    place = 0
    while number:
        digit = 2 - number % 4 if base == 2 and number % 2 else (number + base // 2) % base - base // 2
        if digit:
            yield place, digit
        number, place = (number - digit) // base, place + 1


class _Coordinate:
    """The sum of some bundles of one coordinate, as `scale` times a whole number."""

    def __init__(self, bundles: Sequence[Bundle], b: int) -> None:
        length = _limb_digits(b)
        terms = [(bundle, term) for bundle in bundles for term in bundle.terms]
        denominator = lcm(*(int(term.coefficient.q) for _, term in terms))
        digits = [list(_signed_digits(int((term.coefficient * denominator).p), b)) for _, term in terms]
        lowest = min(own[0][0] - int(term.exponents.max()) for own, (_, term) in zip(digits, terms, strict=True))
        self.radix, self.scale = b**length, fmpq(b) ** lowest / denominator
        # For each term its tables, and for each tuple of positions the limbs that get a multiple of their product.
        self._terms: list[tuple[list[np.ndarray], list[list[int]], list[list[tuple[int, int]]]]] = []
        bounds: dict[int, int] = defaultdict(int)
        for own, (bundle, term) in zip(digits, terms, strict=True):
            size, additions = largest(term.tables), []
            for exponent in term.exponents.tolist():
                checkpoint("laying terms out in limbs")
                places = ((divmod(place - exponent - lowest, length), digit) for place, digit in own)
                additions.append([(limb, digit * b**within) for (limb, within), digit in places])
                for limb, multiplier in additions[-1]:
                    bounds[limb] += abs(multiplier) * size
            tables = [np.array(table, dtype=exact_dtype(size)) for table in term.tables]
            self._terms.append((tables, bundle.rows.tolist(), additions))
        self._count, self._bound = max(bounds) + 1, max(bounds.values())

    def at(self, digits: np.ndarray) -> _Numbers:
        """The values at the points whose digits are the columns of an (n, points) array."""
        limbs = np.zeros((self._count, digits.shape[1]), dtype=exact_dtype(2 * self._bound + self.radix))
        one: Any = np.ones(1, dtype=limbs.dtype)
        for tables, tuples, additions in self._terms:
            # Neighbouring tuples start with the same positions, so they share the product of all but the last table.
            front = None
            for rows, own in zip(tuples, additions, strict=True):
                if rows[:-1] != front:
                    front = rows[:-1]
                    values = (table.take(digits[row]) for table, row in zip(tables, front, strict=False))
                    shared = reduce(np.multiply, values, one)
                value = shared * tables[-1].take(digits[rows[-1]]) if rows else shared
                for limb, multiplier in own:
                    limbs[limb] += value * multiplier
        return _Numbers(limbs, self._bound).carried(self.radix)


_prepared = lru_cache(maxsize=8)(_Coordinate)  # Neighbouring subspaces share most of their parts.


def mean_by_limbs(forms: np.ndarray, bundles: Sequence[tuple[Bundle, ...]], b: int) -> Any:
    """The mean of Π_j (the sum of `bundles[j]`) over the points of the net with these (s, n, d) entries."""
    if not all(bundles):
        return fmpq(0)
    (s, n, d), coordinates = forms.shape, [_prepared(own, b) for own in bundles]
    radix, size = coordinates[0].radix, b**d
    # If all terms are even, a point whose index starts with a digit up to b/2 also stands for its negative.
    halved = b > 2 and d > 0 and all(is_even(t.tables) for own in bundles for bundle in own for t in bundle.terms)
    single, stop = (size // b, size // b * (b + 1) // 2) if halved else (size, size)
    points = PointRange(b, forms, np.zeros((s, n), dtype=np.uint8), 0, stop)
    total, done = fmpz(0), 0
    for digits in points.digit_blocks(_POINTS_AT_ONCE * s * n):
        checkpoint("summing over the points of a subspace")
        *others, last = (c.at(own) for c, own in zip(coordinates, digits, strict=True))
        weights = 1 + (np.arange(digits.shape[2]) >= max(0, min(single - done, digits.shape[2])))
        left = reduce(lambda x, y: x.times(y, radix), others) if others else _Numbers(np.ones_like(weights)[None], 1)
        total += _sum_of_products(_Numbers(left.limbs * weights, 2 * left.bound), last, radix)
        done += digits.shape[2]
    return total * prod(each.scale for each in coordinates) / size


def _sum_of_products(left: _Numbers, right: _Numbers, radix: int) -> Any:
    step, total = (2**63 - 1) // (left.bound * right.bound), fmpz(0)  # So many products fit int64 together.
    for start in range(0, left.limbs.shape[1], step):
        by_pair = np.einsum("ip,jp->ij", left.limbs[:, start : start + step], right.limbs[:, start : start + step])
        total += fmpz_poly([fmpz_poly(row)(radix) for row in by_pair.tolist()])(radix)
    return total
