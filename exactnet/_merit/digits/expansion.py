"""Functions of the n digits of one coordinate, as sums of terms in a few digits each."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm, prod
from typing import Any, NamedTuple

from ..._support.clock import checkpoint

Table = tuple[int, ...]


class Factor(NamedTuple):
    """b^(-degree·i) · table[z_i] at a position i. The table sums to zero."""

    table: Table
    degree: int


Factors = tuple[Factor, ...]


@dataclass(frozen=True, eq=False)
class Expansion:
    """F(z) = Σ free[f] · ⟨f⟩_0 + Σ_a [z_1 = ... = z_(a-1) = 0] Σ led[lead, f][a-1] · lead[z_a] · ⟨f⟩_a
    + [z = 0] · at_zero, where ⟨f⟩_a sums the product of the factors f over all positions a < i_1 < i_2 < ....
    """

    b: int
    n: int
    free: dict[Factors, Fraction] = field(default_factory=lambda: defaultdict(Fraction))
    led: dict[tuple[Table, Factors], list[Fraction]] = field(default_factory=dict)
    at_zero: Fraction = Fraction(0)

    def weighted(self, gamma: Fraction) -> "Expansion":
        """1 + γ (F - 1)."""
        if gamma == 1:
            return self
        free = {factors: gamma * c for factors, c in self.free.items()}
        free[()] += 1 - gamma
        led = {key: [gamma * c for c in by_position] for key, by_position in self.led.items()}
        return Expansion(self.b, self.n, free, led, gamma * self.at_zero)


class Part(NamedTuple):
    """Some of an expansion: its free terms or not, and its terms led from `leads`, with n + 1 for `at_zero`."""

    free: bool
    leads: range

    @classmethod
    def whole(cls, n: int) -> "Part":
        return cls(True, range(1, n + 2))


@lru_cache(maxsize=4096)
def _size_and_parity(table: Table) -> tuple[int, int]:
    mirrored = (table[0], *table[:0:-1])
    return max(map(abs, table)), 1 if mirrored == table else -1 if mirrored == tuple(-v for v in table) else 0


def largest(tables: Iterable[Table]) -> int:
    """The largest size of a product of one value from each table."""
    return prod(_size_and_parity(table)[0] for table in tables)


def is_even(tables: Iterable[Table]) -> bool:
    """True if each table is even or odd, and their product stays the same when all digits are negated."""
    return prod(_size_and_parity(table)[1] for table in tables) == 1


def primitive(values: Any) -> tuple[Fraction, Table]:
    """A scale and a table of coprime integers. Proportional values get the same table, and zeros scale 0."""
    checkpoint("expanding the kernel")
    exact = [Fraction(value) for value in values]
    first = next((value for value in exact if value), None)
    if first is None:
        return Fraction(0), ()
    scale = Fraction(gcd(*(v.numerator for v in exact)), lcm(*(v.denominator for v in exact)))
    scale = scale if first > 0 else -scale
    return scale, tuple(int(value / scale) for value in exact)
