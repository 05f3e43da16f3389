"""Section 4.2: μ_α(k) >= A μ_β(k) + B μ_1(k) for 1 < α <= β, with A = (α-1)/(β-1) and B = (β-α)/(β-1)."""

from fractions import Fraction

from exactnet._net.digits import weight
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable
from exactnet._support.text import amount

from .._paper import interpolation_weights
from .._results import Claim, Result, Verdict, auditing, figures


def interpolation(
    *,
    alpha: int,
    beta: int,
    digits: int = 12,
    weights: tuple[Fraction, Fraction] | None = None,
    time_limit: float | None = None,
) -> Result:
    """The inequality, or the one with your `weights` (A, B), for every k with at most `digits` digits.

    The metrics add over coordinates and see only which digits are non-zero, so the k < 2^digits
    in base 2 stand for every base and dimension.
    """
    alpha, beta = check.positive("alpha", alpha), check.positive("beta", beta)
    digits = check.integer("digits", digits, 1, 1000)
    own = weights and tuple(check.rational("weights", value) for value in weights)
    parameters = {"alpha": alpha, "beta": beta, "digits": digits, "weights": own}
    with auditing("interpolation", time_limit, parameters) as audit:
        audit.require(1 < alpha <= beta, f"1 < alpha ≤ beta must hold, not alpha = {alpha} and beta = {beta}")
        require_affordable(f"going through {amount(2**digits)} digit patterns", nanoseconds=2**digits * 25_000)
        audit.add(interpolation_claim(alpha, beta, digits, own))
    return audit.result


def interpolation_claim(alpha: int, beta: int, digits: int, weights: tuple[Fraction, ...] | None = None) -> Claim:
    a, b = weights or interpolation_weights(alpha, beta)
    inequality, tight = f"μ_{alpha} ≥ {a}·μ_{beta} + {b}·μ_1", 0
    for k in range(1, 2**digits):
        checkpoint("going through digit patterns", k, 2**digits)
        slack = weight([k], 2, alpha) - a * weight([k], 2, beta) - b * weight([k], 2, 1)
        if slack < 0:
            evidence = {"kind": "interpolation"} | figures(k=k, weights=(a, b))
            return Claim("interpolation", Verdict.FAILS, f"{inequality} fails at k = {k} in base 2", evidence=evidence)
        tight += slack == 0
    text = f"{inequality} on all {2**digits - 1:,} patterns of {digits} digits, with equality on {tight:,}"
    return Claim("interpolation", Verdict.HOLDS, text, figures(patterns=2**digits - 1, equalities=tight))
