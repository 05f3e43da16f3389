"""The generating functions of the Walsh coefficients of Section 4.1. docs/every-base.md proves them.

A non-zero digit κ at position a has t = b^-a and z = ω^-κ. With products over non-zero digits,

    Σ_r b̂_r(k) u^r        = Π φ(ut, z),
    Σ_r b̂_r,per(k, l) u^r = [k = l] + Σ_i ψ(ut_i, z_i) · Π_{k above i} φ(ut, z) · Π_{l above i} φ(-ut, 1/z),

where i runs over the digits below the lowest position at which k and l differ. Every Taylor coefficient of φ and ψ is
a polynomial in γ = (z + 1)/(z - 1) = i·cot(πκ/b), and γ changes its sign when z becomes 1/z.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from flint import fmpq_poly

from .series import Series

Digit = tuple[Any, Any]  # Its position and its value.
Digits = Sequence[Digit]  # Those of an index that are not zero, highest first.
Function = Callable[..., Any]


def phi(v: Any, z: Any, exp: Function) -> Any:
    return (exp(v) - 1) / (z * exp(v) - 1)


def psi(v: Any, z: Any, exp: Function) -> Any:
    return (1 - z) * (exp(v) - 1) / (v * (z * exp(v) - 1))


@lru_cache(maxsize=16)
def taylor(function: Function, order: int) -> list[Any]:
    """The coefficients of v^0, ..., v^order, as polynomials in γ."""
    # With d = z - 1 and v = du, each coefficient in u is a polynomial in d, and 1/d = (γ - 1)/2.
    zero, d, reciprocal = fmpq_poly(), fmpq_poly([0, 1]), fmpq_poly([-1, 1]) / 2
    in_d = function(Series([zero, d] + [zero] * order), 1 + d, Series.exp).terms
    return [fmpq_poly([in_d[n][n - j] for j in range(n + 1)])(reciprocal) for n in range(order + 1)]


class Formulas(ABC):
    """The coefficients of one order in u, in the ring in which a subclass writes t and γ."""

    def __init__(self, order: int, one: Any) -> None:
        self.order, self.one = order, one

    @abstractmethod
    def factor(self, function: Function, digit: Digit, sign: int) -> Series:
        """function(ut, z) for the sign 1, and function(-ut, 1/z) for the sign -1."""

    def _product(self, digits: Digits, sign: int, order: int) -> Series:
        if len(digits) > order:  # φ vanishes at v = 0.
            return Series([0 * self.one] * (order + 1))
        product = Series([self.one] + [0 * self.one] * order)
        for digit in digits:
            product *= self.factor(phi, digit, sign)
        return product

    def bernoulli(self, k: Digits) -> list[Any]:
        """b̂_r(k), for each r up to the order."""
        return self._product(k, 1, self.order).terms

    def periodic(self, k: Digits, l: Digits) -> Any:
        """b̂_r,per(k, l), where r is the order."""
        own_k, own_l, shared = list(k), list(l), []
        while own_k and own_l and own_k[-1] == own_l[-1]:
            shared.append(own_k.pop())
            own_l.pop()
        total = self.one * int(self.order == 0 and not own_k and not own_l)
        if not shared:
            return total
        above = self._product(own_k, 1, self.order) * self._product(own_l, -1, self.order)
        for digit in reversed(shared):
            if not any(above.terms):
                break
            total = total + above.last_term_times(self.factor(psi, digit, 1))
            above *= self.factor(phi, digit, 1) * self.factor(phi, digit, -1)
        return total

    def kernel(self, k: Digits, l: Digits) -> Any:
        """K̂_α(k, l) by equation (2), where 2α is the order. The series of l holds (-1)^τ conj b̂_τ(l)."""
        alpha = self.order // 2
        of_k, of_l = self._product(k, 1, alpha).terms, self._product(l, -1, alpha).terms
        products = sum((-1) ** tau * of_k[tau] * of_l[tau] for tau in range(alpha + 1))
        return products + (-1) ** (alpha + 1) * self.periodic(k, l)
