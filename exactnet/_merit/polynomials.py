"""Polynomials with rational coefficients as integrands: their QMC error and their norm in H_{α,s}."""

from fractions import Fraction
from functools import cache
from math import perm, prod
from typing import Any

import numpy as np
from flint import fmpq_poly

from .._net import DigitalNet, PointSet, require_point_set, to_prime_field
from .._support import arguments as check
from .._support.balls import to_fraction
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount, brief
from .._walsh.polynomials import Monomials, monomials
from .guarantee import hamming_exceeds
from .kernel import Weights, checked_weights
from .pairs.costs import integer_cost


def monomials_on(net: PointSet, f: Any) -> Monomials:
    terms = monomials(f)
    for exponents in terms:
        if len(exponents) != net.s:
            raise InvalidInput(f"f must have s = {net.s} variables, not {len(exponents)}")
    return terms


def integral(terms: Monomials) -> Fraction:
    return sum((c / prod(p + 1 for p in exponents) for exponents, c in terms.items()), Fraction(0))


def _grid_moment(p: int, cells: int) -> Fraction:
    """The mean of x^p over x = 0, 1/cells, ..., by Faulhaber's formula."""
    checkpoint("averaging over the grid")
    bernoulli = fmpq_poly.bernoulli_poly(p + 1)
    return to_fraction(bernoulli(cells) - bernoulli(0)) / ((p + 1) * cells ** (p + 1))


def _mean_over_points(net: PointSet, terms: Monomials) -> Fraction:
    sums, done = dict.fromkeys(terms, 0), 0
    for block in net._range().numerator_blocks():
        checkpoint("summing over points", done, net.size)
        for exponents in terms:
            sums[exponents] += (block ** np.array(exponents, dtype=object)).prod(axis=1).sum()
        done += len(block)
    return sum((c * sums[e] / net.b ** (net.n * sum(e)) for e, c in terms.items()), Fraction(0)) / net.size


def integration_error(net: PointSet, f: Any, method: str = "auto") -> Fraction:
    r"""The error of a QMC rule on a polynomial, exactly.

    $$I(f; P) - I(f) = \frac1N \sum_x f(x) - \int_{[0,1]^s} f(x)\,dx$$

    Args:
        net: A net or a shifted net.
        f: A dict from tuples of exponents to rational coefficients, or a `sympy.Poly`.
        method: "definition" sums over the points. A monomial of total degree d involves at most d digits at a
            time, so where the dual's Hamming weight exceeds d, "auto" takes its mean over the whole grid.

    Examples:
        >>> integration_error(DigitalNet([[[1]]], b=3), {(2,): 1})  # (0 + 1/9 + 4/9)/3 - 1/3
        Fraction(-4, 27)
    """
    terms = monomials_on(require_point_set(net), f)
    degree = max(map(sum, terms), default=0)
    each = len(terms) * net.s * 2 * integer_cost(degree * net.n * net.b.bit_length())
    require_affordable(f"a polynomial of degree {brief(degree)}", nanoseconds=each)
    cost = net.size * (each + 100 * net.s)
    bits = net.n * net.b.bit_length()
    grid_cost = sum(p * p * (p // 50 + 2 * bits) for exponents in terms for p in exponents)
    by_grid = check.choice("method", method, ("auto", "definition")) == "auto" and cost > max(10**6, grid_cost)
    if by_grid and isinstance(net, DigitalNet) and hamming_exceeds(to_prime_field(net), degree, min(cost, 10**10))[0]:
        require_affordable(f"averaging a polynomial of degree {degree} over the grid", nanoseconds=grid_cost)
        means = (c * prod(_grid_moment(p, net.b**net.n) for p in exponents) for exponents, c in terms.items())
        return sum(means, Fraction(0)) - integral(terms)
    require_affordable(f"summing a polynomial of degree {degree} over {amount(net.size)} points", nanoseconds=cost)
    return _mean_over_points(net, terms) - integral(terms)


def squared_norm(f: Any, alpha: int, *, weights: Weights = None) -> Fraction:
    r"""The squared norm $\langle f, f \rangle_{\alpha,s}$ of a polynomial in the Sobolev space (Section 2.2).

    It is a product over the coordinates for monomials, and in one coordinate

    $$\langle f, g \rangle_\alpha = \sum_{r=0}^{\alpha-1} \int f^{(r)} \int g^{(r)} + \int f^{(\alpha)} g^{(\alpha)}.$$

    Args:
        f: A polynomial, as for `integration_error`.
        alpha: The smoothness, at least 1.
        weights: Rational $\gamma_j > 0$, which divide every term of coordinate j but that of $r = 0$.

    Examples:
        >>> squared_norm({(2,): 1}, alpha=2) == Fraction(1, 3) ** 2 + 1**2 + 2**2
        True
    """
    terms, alpha = monomials(f), check.positive("alpha", alpha)
    if not terms:
        return Fraction(0)
    gammas = checked_weights(weights, len(next(iter(terms))))
    if 0 in gammas:
        raise InvalidInput("weights must be positive for a norm, not 0")

    @cache
    def inner(p: int, q: int, gamma: Fraction) -> Fraction:
        """⟨x^p, x^q⟩_α. The weight divides every term but that of the two means."""
        orders = range(min(alpha - 1, p, q) + 1)
        means = [Fraction(perm(p, r) * perm(q, r), (p - r + 1) * (q - r + 1)) for r in orders]
        last = Fraction(perm(p, alpha) * perm(q, alpha), p + q - 2 * alpha + 1) if min(p, q) >= alpha else 0
        return means[0] + (sum(means[1:], Fraction(0)) + last) / gamma

    products = (c * d * prod(map(inner, e, g, gammas)) for e, c in terms.items() for g, d in terms.items())
    return sum(products, Fraction(0))
