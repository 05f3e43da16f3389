"""The reproducing kernel K_{α,s} (Section 2.2), with optional product weights."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .._support import arguments as check
from .._support.balls import to_fmpq, to_fraction
from .._support.exceptions import InvalidInput
from .._support.text import brief
from .._walsh.coefficients import checked_order
from .._walsh.integrands import scaled_bernoulli

Weights = Sequence[int | Fraction] | None


def checked_weights(weights: Any, s: int) -> tuple[Fraction, ...]:
    if weights is None:
        return (Fraction(1),) * s
    values = check.sequence("weights", weights)
    gammas = tuple(check.rational(f"weights[{j}]", gamma) for j, gamma in enumerate(values))
    if len(gammas) != s:
        raise InvalidInput(f"weights must have s = {s} elements, not {len(gammas)}")
    if min(gammas) < 0:
        raise InvalidInput(f"weights must be at least 0, not {brief(min(gammas))}")
    return gammas


def kernel(x: Any, y: Any, *, alpha: int, weights: Weights = None) -> Fraction:
    """K_{α,s}(x, y) = Π_j K_α(x_j, y_j) at rational scalars or tuples, where

        K_α(x, y) = Σ_{r=0}^{α} B_r(x) B_r(y) / (r!)² + (-1)^(α+1) B_2α(|x - y|) / (2α)!.

    With weights γ_j, factor j is 1 + γ_j (K_α - 1).

    >>> kernel(0, Fraction(1, 2), alpha=1)
    Fraction(23, 24)
    """
    alpha = checked_order("alpha", alpha, 1)
    xs, ys = check.unit_point("x", x, closed=True), check.unit_point("y", y, closed=True)
    check.same_length("x and y", xs, ys)
    product = Fraction(1)
    for u, v, gamma in zip(map(to_fmpq, xs), map(to_fmpq, ys), checked_weights(weights, len(xs)), strict=True):
        value = sum(scaled_bernoulli(r)(u) * scaled_bernoulli(r)(v) for r in range(alpha + 1))
        value += (-1) ** (alpha + 1) * scaled_bernoulli(2 * alpha)(abs(u - v))
        product *= 1 + gamma * (to_fraction(value) - 1)
    return product
