"""The expansion of Σ_k b^(-power·μ_α(k)) wal_k(z), whose mean over a net is that sum over its dual."""

from fractions import Fraction
from math import prod

from ..._support.clock import checkpoint
from .expansion import Expansion, Factor


def weight_series(b: int, n: int, alpha: int, power: int, *, infinite: bool = False) -> Expansion:
    """The sum over k < b^n or, with `infinite`, over all k in N_0, which needs power·α > 1.

    A non-zero digit of k at position i sums to b - 1 if z_i = 0 and to -1 otherwise. Below the α
    highest, at position a, the digits are free and sum to b^(a-1) [z_1 = ... = z_(a-1) = 0].
    """
    character = (b - 1, *[-1] * (b - 1))
    factor, x = Factor(character, power), Fraction(1, b**power)

    def beyond(count: int, position: int) -> Fraction:
        """The sum over `count` non-zero digits of k above this position, where the digits of z are 0."""
        checkpoint("expanding the series of weights")
        return x ** (count * position) * prod((b - 1) * x**i / (1 - x**i) for i in range(1, count + 1))

    high = [beyond(count, n) if infinite or count == 0 else Fraction(0) for count in range(alpha)]
    free = {(factor,) * v: sum(high[: alpha - v], Fraction(0)) for v in range(alpha)}
    led = {
        (character, (factor,) * v): [high[alpha - 1 - v] * x**a * b ** (a - 1) for a in range(1, n + 1)]
        for v in range(alpha)
        if high[alpha - 1 - v]
    }
    at_zero = Fraction(0)
    if infinite:  # All α highest digits lie beyond n: a geometric series in the lowest of their positions.
        ratio = b * x**alpha
        at_zero = Fraction(b - 1, b) * beyond(alpha - 1, 0) * ratio ** (n + 1) / (1 - ratio)
    return Expansion(b, n, free, led, at_zero)
