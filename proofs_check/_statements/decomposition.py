"""Equation (2): K̂_α(k, l) = Σ_{τ<=α} b̂_τ(k) conj(b̂_τ(l)) + (-1)^(α+1) b̂_{2α,per}(k, l)."""

from functools import cache, partial

from flint import fmpq_poly

from exactnet import (
    Cyclotomic,
    bernoulli_walsh_coefficient,
    kernel_walsh_coefficient,
    periodic_bernoulli_walsh_coefficient,
)
from exactnet._support.limits import SECOND
from exactnet._walsh.cells import double_cost
from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base
from exactnet._walsh.integrands import scaled_bernoulli

from .._identities import OfPair, all_pairs, identity, range_digits
from .._results import Claim, Result, auditing, holds_if
from .._sparsity import pair_cost


def decomposition(
    *,
    b: int,
    alpha: int,
    digits: int | None = None,
    coefficient: OfPair | None = None,
    time_limit: float | None = None,
) -> Result:
    """Equation (2) for all k, l < b^digits. `coefficient` replaces K̂_α(k, l) by a function of your own.

    The left side is integrated cell by cell where that takes seconds; the right side comes from the digits.
    """
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)

    def by_cells(n: int) -> bool:
        return b ** (2 * n) * double_cost(b**n - 1, 0, b, alpha) <= 10 * SECOND

    def cost(n: int) -> int:
        return 3 * pair_cost(b, 2 * alpha) + (double_cost(b**n - 1, 0, b, alpha) // 10 if by_cells(n) else 0)

    digits = range_digits(digits, b, cost)
    method = "definition" if by_cells(digits) else "digits"
    single = cache(partial(bernoulli_walsh_coefficient, b=b))

    def right(k: int, l: int) -> Cyclotomic:
        periodic = (-1) ** (alpha + 1) * periodic_bernoulli_walsh_coefficient(2 * alpha, k, l, b=b)
        return sum((single(tau, k) * single(tau, l).conjugate() for tau in range(alpha + 1)), periodic)

    with auditing("decomposition", time_limit, {"b": b, "alpha": alpha, "digits": digits}) as audit:
        left = coefficient or partial(kernel_walsh_coefficient, b=b, alpha=alpha, method=method)
        text = f"K̂_{alpha} [{'yours' if coefficient else method}] = Σ b̂_τ conj b̂_τ ± b̂_{2 * alpha},per"
        audit.add(identity("identity", text, left, right, all_pairs(b, digits), "kernel", alpha))
        audit.add(_periodic_extension(2 * alpha))
    return audit.result


def _periodic_extension(degree: int) -> Claim:
    """For z = x - y < 0 the paper's remark before (2) reads B_r(-z) = (-1)^r B_r(z + 1)."""
    bernoullis = enumerate(map(scaled_bernoulli, range(degree + 1)))
    true = all(f(fmpq_poly([0, -1])) == (-1) ** r * f(fmpq_poly([1, 1])) for r, f in bernoullis)
    return Claim("extension", holds_if(true), f"B_r(|x - y|) = ±B̃_r(x - y) as polynomials, for r ≤ {degree}")
