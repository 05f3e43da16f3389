"""WAFOM as a mean over the points.

Up to a power of b, a point's term is the product over the positions a of (B + b - 1)^(s-c) (B - 1)^c, where
B = b^(a + offset) and c coordinates have a non-zero digit there. The counts c of a run of positions make a *pattern*,
whose product is looked up. Long sums are taken modulo primes in compiled code, and short ones in FLINT's integers.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import starmap
from math import prod
from typing import Any

import numpy as np
from flint import fmpz

from .._net import DigitalNet
from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.compile_cache import can_compile, compiled, is_worth_loading
from .depths import nonzero_digits
from .pairs.costs import Cost, flint_product_cost
from .pairs.layout import PRIME_BITS, PRIME_LANES
from .pairs.remainders import batches_for, joined
from .pairs.singles import balanced_product

_add_products = compiled(f"{__package__}.pairs.compiled_modular.add_products")
_MOST_PATTERNS = 2**10
_BLOCK_BYTES = 10**7  # The digits of a block of points, and their copies.
_POINTS_AT_ONCE = 256
_MOST_TABLE_BYTES = 2**27


class WafomSum:
    """The sum over a net's points, with its cost known before the work starts."""

    def __init__(self, net: DigitalNet, offset: int) -> None:
        self._net, self._offset, (s, n) = net, offset, (net.s, net.n)
        self.bits = s * n * (n + 1 + 2 * offset) * (net.b - 1).bit_length() // 2
        self._run = min(n, max(1, len(expand(_MOST_PATTERNS, s + 1)) - 1))
        self._runs, patterns = -(-n // self._run), (s + 1) ** self._run
        batches = (self.bits + s * n + net.size.bit_length()) // (PRIME_BITS * PRIME_LANES) + 1
        self._each, met = 200 + 2 * s * n + flint_product_cost(self._runs, self.bits), min(net.size, patterns)
        self.cost = Cost(net.size * self._each + met * (3000 * n + self._each), met * self.bits // 8)
        entries, each = batches * self._runs * patterns * PRIME_LANES, 50 + 2 * s * n + 2 * batches * self._runs
        modular = Cost(net.size * each + 10 * entries + batches * (10**6 + 10**4 * (s + n)), 4 * entries)
        saving = self.cost.nanoseconds - modular.nanoseconds
        self._is_modular = can_compile() and modular.memory <= _MOST_TABLE_BYTES and is_worth_loading(saving)
        if self._is_modular:
            self.cost, self._each = modular, each
        self.cost = self.cost._replace(memory=self.cost.memory + min(_BLOCK_BYTES, 5 * net.size * s * n))

    def value(self) -> Fraction:
        net = self._net
        scale = net.size * net.b ** (net.s * sum(self._exponents()))
        return Fraction(self._modulo_primes() if self._is_modular else self._in_integers(), scale) - 1

    def _exponents(self) -> range:
        return range(self._offset + 1, self._offset + self._net.n + 1)

    def _patterns(self) -> Iterator[np.ndarray]:
        """For blocks of points, arrays of the shape (runs, points). A run's first count is its lowest digit."""
        s = self._net.s
        for nonzero in nonzero_digits(self._net, self._each):
            counts = nonzero.sum(axis=0, dtype=np.min_scalar_type(s))
            patterns = np.zeros((self._runs, counts.shape[1]), dtype=np.uint32)
            for i in range(self._run):
                patterns[: len(counts[i :: self._run])] += counts[i :: self._run] * np.uint32((s + 1) ** i)
            yield patterns

    def _in_integers(self) -> int:
        b, s = self._net.b, self._net.s

        @cache
        def of_run(run: int, pattern: int) -> Any:
            checkpoint("summing over points")
            powers = (fmpz(b) ** exponent for exponent in self._exponents()[run * self._run :])
            each = zip(expand(pattern, s + 1, self._run), powers, strict=False)
            return prod((power + b - 1) ** (s - c) * (power - 1) ** c for c, power in each)

        def looked_up(run: int, patterns: np.ndarray) -> np.ndarray:
            distinct, places = np.unique(patterns, return_inverse=True)
            return np.array([of_run(run, pattern) for pattern in distinct.tolist()], dtype=object)[places]

        products = (balanced_product(starmap(looked_up, enumerate(block))) for block in self._patterns())
        return int(sum(block.sum() for block in products))

    def _table(self, primes: np.ndarray) -> np.ndarray:
        """The products modulo some primes, by run, pattern and prime."""
        checkpoint("tabulating")
        b, s, n = self._net.b, self._net.s, self._net.n
        powers = np.array([[pow(b, exponent, p) for p in primes.tolist()] for exponent in self._exponents()], object)
        factors = np.ones((self._runs * self._run, s + 1, PRIME_LANES), dtype=np.uint64)
        for base, by_count in ((powers - 1, factors[:n]), (powers + b - 1, factors[:n, ::-1])):
            residues, power = (base % primes.astype(object)).astype(np.uint64), np.uint64(1)
            for c in range(1, s + 1):
                power = power * residues % primes
                by_count[:, c] = by_count[:, c] * power % primes
        table = factors[:: self._run]
        for i in range(1, self._run):
            table = (factors[i :: self._run, :, None] * table[:, None] % primes).reshape(self._runs, -1, PRIME_LANES)
        return table.astype(np.uint32)

    def _modulo_primes(self) -> int:
        net = self._net
        largest = prod(fmpz(net.b) ** exponent + net.b - 1 for exponent in self._exponents()) ** net.s
        batches = batches_for(2 * net.size * int(largest))
        tables, sums = [self._table(moduli[0]) for moduli in batches], np.zeros((len(batches), PRIME_LANES), np.uint64)
        products = np.empty((_POINTS_AT_ONCE, PRIME_LANES), dtype=np.uint64)
        for patterns in self._patterns():
            for table, moduli, total in zip(tables, batches, sums, strict=True):
                _add_products(table, moduli, patterns, products, total)
        return joined(batches, sums, self._runs - 1)
