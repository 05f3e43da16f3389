"""The generating functions in two rings: Q(ω) for one base, and polynomials in t and γ for all bases at once."""

from functools import lru_cache
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import brief
from .cyclotomic import reduced
from .generating import Digit, Digits, Formulas, Function, taylor
from .series import Series


class InBase(Formulas):
    """Each value is a polynomial in ω."""

    def __init__(self, order: int, b: int) -> None:
        super().__init__(order, fmpq_poly([1]))
        self.b = b
        self._taylor = lru_cache(maxsize=max(16, 2**17 // (b * (order + 1))))(self._compute_taylor)

    def digits(self, k: int) -> Digits:
        """Those of k, if its coefficients are affordable."""
        size, words = self.b * self.order, 1 + self.order * k.bit_length() // 64
        if size * words > 100:
            work = f"a Walsh coefficient of degree {brief(self.order)} at {brief(k)} in base {self.b}"
            cost = 2 * self.order**4 + min(self.order, k.bit_length()) * self.order**2 * size * (60 + 3 * words)
            require_affordable(work, nanoseconds=cost, memory=self.order * size * (50 + 8 * words))
        return [(position, value) for position, value in enumerate(expand(k, self.b), 1) if value][::-1]

    def _compute_taylor(self, function: Function, kappa: int) -> list[Any]:
        b, by_power = self.b, [0] * self.b
        for xi in range(b):  # 1/(z - 1) = Σ ξ z^ξ / b.
            by_power[-kappa * xi % b] = xi
        gamma, powers = 2 * fmpq_poly(by_power) / b + 1, [self.one]
        for _ in range(self.order):
            checkpoint("computing a Walsh coefficient")
            powers.append(reduced(powers[-1] * gamma, b))
        table = taylor(function, self.order)
        return [sum((c * powers[j] for j, c in enumerate(each.coeffs())), fmpq_poly()) for each in table]

    def factor(self, function: Function, digit: Digit, sign: int) -> Series:
        t = sign / fmpq(self.b) ** digit[0]
        return Series([term * t**n for n, term in enumerate(self._taylor(function, sign * digit[1] % self.b))])


@lru_cache(maxsize=8)
def in_base(order: int, b: int) -> InBase:
    return InBase(order, b)


class InEveryBase(Formulas):
    """Each value is a polynomial, whose variables are a t for each of `positions` and then a γ for each of `values`."""

    def __init__(self, order: int, digits: Digits) -> None:
        self.positions = list(dict.fromkeys(position for position, _ in digits))
        self.values = list(dict.fromkeys(value for _, value in digits))
        self.ring = fmpq_mpoly_ctx.get(("x", len(self.positions) + len(self.values)))
        super().__init__(order, self.ring.constant(1))

    def factor(self, function: Function, digit: Digit, sign: int) -> Series:
        t = sign * self.ring.gen(self.positions.index(digit[0]))
        gamma = sign * self.ring.gen(len(self.positions) + self.values.index(digit[1]))
        table = enumerate(taylor(function, self.order))
        return Series([t**n * sum(c * gamma**j for j, c in enumerate(each.coeffs())) for n, each in table])
