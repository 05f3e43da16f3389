"""The functions of (x, y) whose Walsh coefficients the paper uses, as a polynomial plus a truncated power."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from math import comb, factorial
from typing import Any

from flint import fmpq, fmpq_poly

from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import brief

Polynomial = dict[tuple[int, int], Any]


@dataclass(frozen=True, eq=False)
class Integrand:
    """Σ polynomial[i, j] x^i y^j, plus jump · (x - y)^power where x > y."""

    polynomial: Polynomial
    jump: Any
    power: int

    @property
    def degree(self) -> int:
        return max(self.power, *(i + j for i, j in self.polynomial))


@lru_cache(maxsize=256)
def scaled_bernoulli(r: int) -> Any:
    """B_r(x) / r!, by FLINT: the fast methods do not load SymPy."""
    require_affordable(f"a polynomial of degree {brief(r)}", nanoseconds=20 * r**2, memory=r**2 * r.bit_length())
    return fmpq_poly.bernoulli_poly(r) / factorial(r)


def of_difference(f: Any) -> Polynomial:
    """f(x - y)."""
    size = len(f)
    require_affordable(f"expanding a polynomial of degree {size - 1}", nanoseconds=15 * size**3, memory=size**3)
    result: Polynomial = {}
    for q, c in enumerate(f.coeffs()):
        checkpoint("expanding a polynomial", q, size)
        if c:
            result |= {(i, q - i): c * comb(q, i) * (-1) ** (q - i) for i in range(q + 1)}
    return result


def total(*polynomials: Polynomial) -> Polynomial:
    result: Polynomial = defaultdict(fmpq)
    for polynomial in polynomials:
        checkpoint("adding polynomials")
        for monomial, c in polynomial.items():
            result[monomial] += c
    return {monomial: c for monomial, c in result.items() if c}


@lru_cache(maxsize=64)
def bernoulli_in_x(tau: int) -> Integrand:
    """B_τ(x) / τ!, whose coefficient at (k, l) is b̂_τ(k) for l = 0 and zero otherwise."""
    return Integrand(total({(i, 0): c for i, c in enumerate(scaled_bernoulli(tau).coeffs())}), fmpq(0), 0)


@lru_cache(maxsize=64)
def bernoulli_product(tau: int) -> Integrand:
    """B_τ(x) B_τ(y) / (τ!)²."""
    terms = list(enumerate(scaled_bernoulli(tau).coeffs()))
    return Integrand(total({(i, j): c * d for i, c in terms for j, d in terms}), fmpq(0), 0)


@lru_cache(maxsize=64)
def periodic_bernoulli(r: int) -> Integrand:
    """B̃_r(x - y) / r!. It is B_r(z + 1) / r! for z = x - y < 0, and B_r(z + 1) - B_r(z) = r z^(r-1)."""
    below = of_difference(scaled_bernoulli(r)(fmpq_poly([1, 1])))
    return Integrand(below, fmpq(-1, factorial(r - 1)) if r else fmpq(0), max(0, r - 1))


@lru_cache(maxsize=64)
def sobolev_kernel(alpha: int) -> Integrand:
    """K_α(x, y). For x < y it has B_2α(-z) with z = x - y, and B_2α(-z) - B_2α(z) = 2α z^(2α-1)."""
    sign = (-1) ** (alpha + 1)
    below = of_difference(sign * scaled_bernoulli(2 * alpha)(fmpq_poly([0, -1])))
    products = (bernoulli_product(r).polynomial for r in range(alpha + 1))
    return Integrand(total(below, *products), fmpq(-sign, factorial(2 * alpha - 1)), 2 * alpha - 1)
