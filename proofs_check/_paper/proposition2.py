from dataclasses import replace
from fractions import Fraction

import exactnet as en
from exactnet import DigitalNet
from exactnet._support.balls import ball, rounded
from exactnet._support.text import scientific

from ..toolkit import (
    DEFAULT_EFFORT,
    Case,
    Claim,
    Comparison,
    Formula,
    Json,
    Observation,
    Positive,
    Rational,
    Support,
    Vanishing,
    Verdict,
    WeightAtLeast,
    statement,
)
from ._construction import (
    SIZES_ONLY,
    T_PRIME,
    THEOREM,
    PrimeNet,
    constructed,
    expect_construction,
    net_sizes,
    require_theorem,
    theorem_sizes,
)
from .binomial_tail import TailBound
from .decay import M, claim_decay
from .interpolation import A, B, Interpolates
from .skriganov_count import count_claim

FAR_APART = Formula(r"\varkappa(P) \ge", lambda alpha, s: 2 * alpha * s + 1)
T = Formula("t =", lambda beta, tprime: beta * tprime)
G = Formula("G =", lambda b, s, B: b * (1 - b ** (1 - 2 * B)) ** -s)
_SUM = r"\sum b^{-2\mu_\alpha(k)} \le"
BY_MINIMA = Formula(
    _SUM, lambda G, b, s, A, B, mu_1, mu_beta: G * (mu_1 + 1) ** (s - 1) / b ** (2 * A * mu_beta + 2 * B * mu_1)
)
BY_SIZES = Formula(
    _SUM,
    lambda G, b, s, A, B, t, tprime, g, w, alpha: (
        G * b ** (2 * A * t + 2 * B * tprime) * (g * w + 2) ** (s - 1) / b ** (2 * alpha * g * w)
    ),
)


@statement(position=210, cases=THEOREM, complete=theorem_sizes, nets=constructed)
def proposition2(
    case: Case,
    net: PrimeNet,
    *,
    alpha: Positive,
    beta: Positive | None = None,
    g: Positive | None = None,
    effort: float = DEFAULT_EFFORT,
    constant: Rational | None = None,
) -> None:
    """Proposition 2: the main part of the error.

    Σ |K̂_{α,s}(k, l)| over the non-zero k and l in P^⊥ is O((log N)^(s-1) / N^2α). This tests each step of §4.2 on the
    net, computes the main part exactly, and compares it with the proof's bound for the least D. That the constant in
    the rate stays bounded is only `observed`.

    Args:
        net: Any net with matrices of size βgw × gw.
        alpha: The smoothness.
        beta: The order of the interlacing; by default n/m.
        g: The nodes for each matrix. A net that comes straight from the construction knows its own.
        effort: Estimated seconds for the exact ϰ(P), once its bound is decided.
        constant: Your own D, for the bound of `decay`.

    Examples:
        >>> proposition2(en.optimal_order_net(alpha=2, s=1, w=1), alpha=2)["final-bound"].verdict.value
        'holds'
    """
    p = net_sizes(net, beta, g) | {"alpha": alpha}
    case.label(**p)
    require_theorem(case, p)
    p, beta, m = with_constants(p), p["beta"], net.m

    # The off-diagonal terms vanish if dual words are far apart and far coefficients are zero.
    case.claim(FarApart("hamming", net, None, FAR_APART(**p), effort=effort))
    case.claim(Vanishing("off-diagonal", en.WalshCoefficients("kernel", alpha, net.b), 2 * alpha, remark=SIZES_ONLY))

    least = minima(net, beta)
    p |= least
    case.claim(
        Interpolates("interpolation", alpha, beta, min(net.n, 10 if beta <= 10 else 2 * beta), remark=SIZES_ONLY),
        count_claim(net, p["mu_1"]),
        TailBound("tail", [(net.s, p["mu_1"])]),
        Comparison("mu-beta", "βgw - t + 1 ≤ μ_β(P)", beta * m - p["t"] + 1, "≤", p["mu_beta"]),
        Comparison("mu-1", "gw - t' + 1 ≤ μ_1(P)", m - p["tprime"] + 1, "≤", p["mu_1"]),
        Comparison("mu-1-upper", "μ_1(P) ≤ gw + 1", p["mu_1"], "≤", m + 1),
        Comparison("half", "B > 1/2, that is β ≤ 2(β - α)", beta, "≤", 2 * (beta - alpha), remark=SIZES_ONLY),
    )
    weight_sum, of_sum = en.dick_weight_sum(net, alpha, power=2), f"Σ b^(-2μ_{alpha}(k)) ≤ G"
    case.claim(
        Comparison("sum-bound", f"{of_sum} (μ_1+1)^(s-1)/b^(2Aμ_β+2Bμ_1)", weight_sum, "≤", BY_MINIMA(**p)),
        Comparison("final-bound", f"{of_sum} b^(2At+2Bt') (gw+2)^(s-1)/b^(2αgw)", weight_sum, "≤", BY_SIZES(**p)),
    )

    # K is positive definite, so K̂(k, k) >= 0 and the absolute values can go.
    diagonal = en.kernel_diagonal_sum(net, alpha)
    scaled = over_log_power(diagonal * net.size ** (2 * alpha), net.size, net.s - 1)
    whole = case.claims[0].verdict not in (Verdict.FAILS, Verdict.UNDECIDED)
    text = f"{'main part' if whole else 'a lower bound on the main part:'} Σ K̂(k, k) = {scientific(diagonal)}"
    text += f" = {scaled}·(log N)^{net.s - 1}/N^{2 * alpha}"
    data = {"diagonal": diagonal, "weight_sum": weight_sum, "constant": scaled} | least
    case.claim(Observation("main-part", text, figures=data))
    expect_construction(case, net, p["g"])

    bound = M(D=claim_decay(case, "constant", net.b, alpha, constant), s=net.s) * BY_SIZES(**p)
    text = "with the least D: the main part ≤ max(1, D^s)·G b^(2At+2Bt') (gw+2)^(s-1)/b^(2αgw)"
    needs = ["hamming", "off-diagonal"]
    case.claim(Comparison("least-bound", text, diagonal, "≤", bound, slack=True, needs=needs))


def with_constants(sizes: Json) -> Json:
    """The sizes, with the constants of §4.2 that depend on nothing else."""
    p = sizes | {"A": A(**sizes), "B": B(**sizes), "tprime": T_PRIME(**sizes)}
    return p | {"t": T(**p), "G": G(**p)}


def minima(net: DigitalNet, beta: int) -> dict[str, int]:
    return {"mu_1": int(en.min_dick_weight(net, 1).value), "mu_beta": int(en.min_dick_weight(net, beta).value)}


def over_log_power(value: Fraction, size: int, power: int) -> str:
    """value / (log N)^power, correctly rounded."""
    return rounded(lambda: ball(value) / ball(size).log() ** power) if power and value else scientific(value)


class FarApart(WeightAtLeast):
    """Reports of revision 1 may leave this bound to Lemma 4, as `observed`."""

    verdicts = (*WeightAtLeast.verdicts, Verdict.OBSERVED)

    def _support(self, stated: Claim, *, recompute: bool) -> Support:
        support = super()._support(stated, recompute=recompute)
        if stated.verdict != Verdict.OBSERVED or not support.claim or support.claim.verdict != Verdict.UNDECIDED:
            return support
        text = f"{support.claim.text}; the rest is taken from Lemma 4, not computed (a larger effort searches on)"
        return Support(replace(support.claim, verdict=Verdict.OBSERVED, text=text), support.confirmed, "Lemma 4")
