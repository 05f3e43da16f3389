"""Walsh coefficients by splitting [0, 1) at its first digit. Nothing about sparsity is assumed.

Write x = (ξ + x')/b and k = κ + b k', so that wal_k(x) = ω^(κξ) wal_k'(x'), and likewise
y, η, l, λ. With S_e(κ) = Σ_ξ ξ^e ω^(-κξ), the moments M_p(k) = ∫ x^p conj(wal_k) satisfy

    M_p(k) = b^(-p-1) Σ_e binom(p, e) S_e(κ) M_(p-e)(k').

For J(k, l) = ∫∫_{x>y} (x - y)^p conj(wal_k(x)) wal_l(y), equal cells give b [κ = λ] J(k', l'), and
cells with ξ > η give Σ_e binom(p, e) T_e(κ, λ) ∫∫ (x' - y')^(p-e) ..., a sum of products of moments.
The total is scaled by b^(-p-2). Here T_e(κ, λ) = Σ_{ξ>η} (ξ - η)^e ω^(λη - κξ).
"""

from functools import lru_cache
from math import comb
from typing import Any

from flint import fmpq, fmpq_poly

from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .cyclotomic import Cyclotomic, reduced
from .integrands import Integrand

_ZERO = fmpq_poly()


class DigitRecursion:
    """The recursion in one base for polynomials up to one degree, with its recent values."""

    def __init__(self, b: int, degree: int) -> None:
        self.b, self.degree = b, degree
        remember = lru_cache(maxsize=max(16, 2**17 // (b * (degree + 1))))
        self._power_sum = remember(self._compute_power_sum)
        self._triangle_sums = remember(self._compute_triangle_sums)
        self._moments = remember(self._compute_moments)
        self._difference_moments = remember(self._compute_difference_moments)
        self._truncated = remember(self._compute_truncated)

    def _compute_power_sum(self, e: int, kappa: int) -> Any:
        checkpoint("computing a Walsh coefficient")
        by_power = [0] * self.b
        for xi in range(self.b):
            by_power[-kappa * xi % self.b] += xi**e
        return reduced(fmpq_poly(by_power), self.b)

    def _compute_triangle_sums(self, p: int, kappa: int, lam: int) -> list[Any]:
        """binom(p, e) T_e. With d = ξ - η the sum over η is geometric; 1/(ω^δ - 1) = S_1(-δ)/b."""
        b, s = self.b, self._power_sum
        if kappa == lam:  # The term d = 0 of S_0 is not in the triangle.
            sums = [b * (s(e, kappa) - int(e == 0)) - s(e + 1, kappa) for e in range(p + 1)]
        else:
            sums = [(s(e, lam) - s(e, kappa)) * s(1, (kappa - lam) % b) / b for e in range(p + 1)]
        return [reduced(value, b) * comb(p, e) for e, value in enumerate(sums)]

    def _compute_moments(self, k: int, sign: int) -> list[Any]:
        """M_p(k) for sign = 1, and its conjugate for sign = -1."""
        b = self.b
        if k == 0:
            return [fmpq_poly([fmpq(1, p + 1)]) for p in range(self.degree + 1)]
        inner = self._moments(k // b, sign)
        sums = [self._power_sum(e, sign * k % b) for e in range(self.degree + 1)]
        return [
            reduced(sum((sums[e] * inner[p - e] * comb(p, e) for e in range(p + 1)), _ZERO), b) / b ** (p + 1)
            for p in range(self.degree + 1)
        ]

    def _compute_difference_moments(self, p: int, k: int, l: int) -> list[Any]:
        """∫∫ (x - y)^q conj(wal_k(x)) wal_l(y) for q = 0..p."""
        of_x, of_y = self._moments(k, 1), self._moments(l, -1)
        terms = ((of_x[q - j] * of_y[j] * (comb(q, j) * (-1) ** j) for j in range(q + 1)) for q in range(p + 1))
        return [reduced(sum(parts, _ZERO), self.b) for parts in terms]

    def _compute_truncated(self, p: int, k: int, l: int) -> Any:
        b = self.b
        if k == l == 0:
            return fmpq_poly([fmpq(1, (p + 1) * (p + 2))])
        total = self._truncated(p, k // b, l // b) * b if k % b == l % b else _ZERO
        differences = self._difference_moments(p, k // b, l // b)
        for e, triangle in enumerate(self._triangle_sums(p, k % b, l % b)):
            total = total + triangle * differences[p - e]
        return reduced(total, b) / b ** (p + 2)

    def _prepare(self, k: int, l: int, power: int) -> None:
        """Work up from the highest digits, so that long indices never recurse deeply."""
        b, n = self.b, len(expand(max(k, l), self.b))
        if b * n * self.degree < 100:
            return
        words = 1 + n * self.degree * b.bit_length() // 64
        each_digit = (self.degree + 1) ** 2 * (4000 + 3 * b * words)
        power_sums = min(n, b) * (self.degree + 2) * b * 2000
        work = f"a Walsh coefficient of {n:,} digits in base {b}"
        require_affordable(work, nanoseconds=n * each_digit + power_sums, memory=300 * (self.degree + 1) * b * words)
        for i in reversed(range(n)):
            checkpoint("computing a Walsh coefficient", n - i, n)
            self._truncated(power, k // b**i, l // b**i)
            self._difference_moments(power, k // b**i, l // b**i)

    def double(self, f: Integrand, k: int, l: int) -> Cyclotomic:
        """∫∫ f(x, y) conj(wal_k(x)) wal_l(y) dx dy."""
        self._prepare(k, l, f.power)
        total = self._truncated(f.power, k, l) * f.jump
        of_x, of_y = self._moments(k, 1), self._moments(l, -1)
        for (i, j), c in f.polynomial.items():
            if not (of_x[i].is_zero() or of_y[j].is_zero()):
                total = total + of_x[i] * of_y[j] * c
        return Cyclotomic._of(total, self.b)


@lru_cache(maxsize=8)
def recursion(b: int, degree: int) -> DigitRecursion:
    return DigitRecursion(b, degree)
