"""Proposition 2: the main part Σ_{k,l in P^⊥ - {0}} |K̂_{α,s}(k, l)| is O((log N)^(s-1) / N^2α)."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactnet import DigitalNet, min_dick_weight
from exactnet._duality.bounds import WeightBounds
from exactnet._duality.minimum import tighten
from exactnet._merit.means import NetMean
from exactnet._merit.shift_kernel import shift_kernel
from exactnet._merit.weight_series import weight_series
from exactnet._support import arguments as check
from exactnet._support.balls import ball, enclosures
from exactnet._support.limits import SECOND, positive_number
from exactnet._support.text import scientific

from .._claims import DEFAULT_EFFORT, comparison, minimum_claim, over_log_power
from .._paper import interpolation_weights, net_parameters, unmet_in_theorem1
from .._results import Audit, Claim, Result, Verdict, auditing, figures
from .._sparsity import Coefficients, vanishing_everywhere
from .binomial_tail import tail_claim
from .interpolation import interpolation_claim
from .skriganov_count import count_claim


def proposition2(
    net: DigitalNet,
    *,
    alpha: int,
    beta: int | None = None,
    g: int | None = None,
    effort: float = DEFAULT_EFFORT,
    time_limit: float | None = None,
) -> Result:
    """Each step of Section 4.2 on this net, and the exact main part. Its constant is only `observed`."""
    parameters = net_parameters(net, beta, g) | {"alpha": check.positive("alpha", alpha)}
    alpha, beta = parameters["alpha"], parameters["beta"]
    with auditing("proposition2", time_limit, parameters, P=net) as audit:
        unmet = unmet_in_theorem1(**parameters)
        audit.require(not unmet, unmet)

        # The off-diagonal terms vanish if dual words are far apart and far coefficients are zero.
        audit.add(_far_apart(net, 2 * alpha * net.s + 1, positive_number("effort", effort, or_zero=True)))
        audit.add(vanishing_everywhere("off-diagonal", Coefficients("kernel", alpha, net.b), 2 * alpha))

        mu_1, mu_beta = (int(min_dick_weight(net, order).value) for order in (1, beta))
        audit.add(
            interpolation_claim(alpha, beta, min(net.n, 10)),
            count_claim(net, mu_1),
            tail_claim([(net.s, mu_1)]),
        )
        weight_sum = NetMean(net, [weight_series(net.b, net.n, alpha, power=2)] * net.s).value() - 1
        _explicit_bounds(audit, net, weight_sum, mu_1, mu_beta)

        # K is positive definite, so K̂(k, k) >= 0 and the absolute values can go.
        diagonal = NetMean(net, [shift_kernel(net.b, net.n, alpha, over_cells=True)] * net.s).value() - 1
        constant = over_log_power(diagonal * net.size ** (2 * alpha), net.size, net.s - 1)
        role = "a lower bound on the main part:" if audit.claims[0].verdict == Verdict.FAILS else "main part"
        text = f"{role} Σ K̂(k, k) = {scientific(diagonal)} = {constant}·(log N)^{net.s - 1}/N^{2 * alpha}"
        data = figures(diagonal=diagonal, weight_sum=weight_sum, constant=constant, mu_1=mu_1, mu_beta=mu_beta)
        audit.add(Claim("main-part", Verdict.OBSERVED, text, data))
    return audit.result


def _far_apart(net: DigitalNet, bound: int, effort: float) -> Claim:
    """Where the search costs too much, a constructed net falls back on Lemma 4, and says so."""
    bounds, built = WeightBounds(net, None), net._construction
    by_lemma = built is not None and built.g + 1 >= bound
    tighten(bounds, up_to=bound - 1, effort=effort * SECOND if by_lemma else math.inf)
    claim = minimum_claim("hamming", bounds, bound)
    if claim.verdict != Verdict.UNDECIDED:
        return claim
    text = f"{claim.text}; the rest is taken from Lemma 4, not computed (a larger effort searches on)"
    return replace(claim, verdict=Verdict.OBSERVED, text=text)


def _explicit_bounds(audit: Audit, net: DigitalNet, weight_sum: Fraction, mu_1: int, mu_beta: int) -> None:
    b, s, m, alpha, beta = net.b, net.s, net.m, audit.parameters["alpha"], audit.parameters["beta"]
    a, b_weight = interpolation_weights(alpha, beta)
    t_prime = s * (beta - 1) // 2

    for name, text, low, high in (
        ("mu-beta", "βgw - t + 1 ≤ μ_β(P)", beta * (m - t_prime) + 1, mu_beta),
        ("mu-1", "gw - t' + 1 ≤ μ_1(P)", m - t_prime + 1, mu_1),
        ("mu-1-upper", "μ_1(P) ≤ gw + 1", mu_1, m + 1),
        ("half", "B > 1/2, that is β ≤ 2(β - α)", beta, 2 * (beta - alpha)),
    ):
        audit.add(comparison(name, text, low, "≤", high))

    def with_g(count: int, exponent: Fraction) -> Any:
        """G · count^(s-1) / b^exponent."""
        g = b * (1 - ball(b) ** -ball(2 * b_weight - 1)) ** -s
        return g * count ** (s - 1) / ball(b) ** ball(exponent)

    bounds = {
        "sum-bound": ("G (μ_1+1)^(s-1)/b^(2Aμ_β+2Bμ_1)", mu_1 + 1, 2 * a * mu_beta + 2 * b_weight * mu_1),
        "final-bound": (
            "G b^(2At+2Bt') (gw+2)^(s-1)/b^(2αgw)",
            m + 2,
            2 * alpha * m - 2 * a * beta * t_prime - 2 * b_weight * t_prime,
        ),
    }
    for name, (formula, count, exponent) in bounds.items():
        # The bound is irrational, so it is replaced by a rational number on the far side of it.
        balls = enclosures(lambda count=count, exponent=exponent: with_g(count, exponent))  # type: ignore[misc]
        right = next(low if weight_sum <= low else high for low, high in balls if not low < weight_sum <= high)
        audit.add(comparison(name, f"Σ b^(-2μ_{alpha}(k)) ≤ {formula}", weight_sum, "≤", right))
