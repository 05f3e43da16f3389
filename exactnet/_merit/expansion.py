"""Functions of the n digits of one coordinate, as sums of terms in a few digits each."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

Table = tuple[int, ...]


class Factor(NamedTuple):
    """b^(-degree·i) · table[z_i] at a position i. The table sums to zero."""

    table: Table
    degree: int


Factors = tuple[Factor, ...]


@dataclass(frozen=True)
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


def primitive(values: Any) -> tuple[Fraction, Table]:
    """A scale and a table of coprime integers. Proportional values get the same table, and zeros scale 0."""
    exact = [Fraction(value) for value in values]
    first = next((value for value in exact if value), None)
    if first is None:
        return Fraction(0), ()
    scale = Fraction(gcd(*(v.numerator for v in exact)), lcm(*(v.denominator for v in exact)))
    scale = scale if first > 0 else -scale
    return scale, tuple(int(value / scale) for value in exact)
