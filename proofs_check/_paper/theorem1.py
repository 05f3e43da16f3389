from dataclasses import replace
from decimal import Decimal

import exactnet as en

from ..toolkit import (
    Case,
    Claim,
    Comparison,
    Formula,
    Number,
    Observation,
    Positive,
    Rational,
    Support,
    WeightAtLeast,
    statement,
)
from ._construction import (
    SIZES_ONLY,
    PrimeNet,
    constructed,
    expect_construction,
    net_sizes,
    require_theorem,
    theorem_sizes,
)
from .decay import M, claim_decay, explicit_d
from .proposition2 import BY_MINIMA, BY_SIZES, FAR_APART, minima, with_constants
from .tail_sums import POWER, TailSums

SPLIT = Formula(r"e^2 \le", lambda main, M, tail, dual: main + 2 * M * tail * dual)
_GIVEN_D = " — conditional on D"


@statement(
    position=240,
    cases=("alpha=2 s=1 w=1..4", "alpha=3 s=1 w=1,2", "alpha=2 s=2 w=1"),
    defaults="w=1..3",
    complete=theorem_sizes,
    nets=constructed,
)
def theorem1(
    case: Case,
    net: PrimeNet,
    *,
    alpha: Positive,
    beta: Positive | None = None,
    g: Positive | None = None,
    constant: Rational | None = None,
) -> None:
    """Theorem 1: the worst-case error has the optimal order.

    e(H_{α,s}; P) ≤ C (log N)^((s-1)/2) / N^α, with C independent of w. No finite run can settle a rate, so the exact
    error and the least C that fits it are `observed`. What can fail is the proof's chain of bounds: from the D of
    `decay`, through equation (1), §4.2 and §4.3, to an explicit bound on e². Each link shows its slack. Last come the
    proof that this D serves, and the bound with the least D that does.

    Args:
        net: Any net with matrices of size βgw × gw.
        alpha: The smoothness.
        beta: The order of the interlacing; by default n/m.
        g: The nodes for each matrix. A net that comes straight from the construction knows its own.
        constant: Your own D.

    Examples:
        >>> result = theorem1(en.optimal_order_net(alpha=2, s=1, w=2), alpha=2)
        >>> result["error"].figures["constant"], result["bound"].verdict.value
        ('3.61958e-01', 'holds')
    """
    p, s = net_sizes(net, beta, g) | {"alpha": alpha}, net.s
    case.label(**p)
    require_theorem(case, p)
    case.require(constant is None or constant > 0, "D must be positive")
    error = en.worst_case_error(net, alpha)
    scale = f"N^{alpha}" + (f"/(log N)^({s - 1}/2)" if s > 1 else "")
    text = f"N = {net.b}^{net.m}: e = {error.decimal()}, e·{scale} = {error.normalised()} [{error.method}]"
    data = {"squared_error": error.squared, "error": error.decimal(), "constant": error.normalised()}
    case.claim(Observation("error", text, figures=data | {"method": error.method, "basis": error.basis}))

    case.since_revision(2)
    case.claim(WeightAtLeast("hamming", net, None, FAR_APART(**p), effort=None))
    p = with_constants(p) | minima(net, p["beta"])
    m = M(D=explicit_d(net.b, alpha) if constant is None else constant, s=s)
    diagonal, weight_sum = en.kernel_diagonal_sum(net, alpha), en.dick_weight_sum(net, alpha, power=2)
    # The paper's constant for the sum over P_∞^⊥ is not explicit, so that sum keeps its exact value.
    sums, dual = TailSums(net.b, alpha, net.n), en.dick_weight_sum(net, alpha, infinite=True)
    tail, tail_bound = sums.s_1**s - sums.s_2**s, POWER(S_1=sums.s_1, S_2=sums.s_1 - sums.bound, s=s)

    def link(name: str, text: str, left: Number, right: Number, remark: str = "", *needs: str) -> None:
        case.claim(Link(name, f"{name}, {text}", left, "≤", right, slack=True, remark=remark, needs=needs))

    text = "(1), §4.3: e² ≤ Σ K̂(k, k) + 2M·(S_1^s - S_2,n^s)·Σ b^(-μ_α), with M = max(1, D^s)"
    link("split", text, error.squared, SPLIT(main=diagonal, M=m, tail=tail, dual=dual), "", "hamming")
    link("decay", "§4.2: Σ K̂(k, k) ≤ M·Σ b^(-2μ_α)", diagonal, m * weight_sum)
    link("counting", "§4.2: Σ b^(-2μ_α) ≤ its bound by μ_1(P) and μ_β(P)", weight_sum, BY_MINIMA(**p))
    link("propagation", "§4.2: that bound ≤ the bound by t and t'", BY_MINIMA(**p), BY_SIZES(**p))
    link("tail", "§4.3: S_1^s - S_2,n^s ≤ its bound", tail, tail_bound, SIZES_ONLY)
    slacks = {claim.name: Decimal(claim.figures["slack"]) for claim in case.claims if "left" in (claim.evidence or ())}
    links = [claim.name for claim in case.claims[2:]]

    def whole_chain(name: str, text: str, m: Number, needs: list[str]) -> None:
        bound = SPLIT(main=m * BY_SIZES(**p), M=m, tail=tail_bound, dual=dual)
        whole = Link(name, f"{text}: e² ≤ the end of this chain", error.squared, "≤", bound, slack=True)
        # It can fail by itself, but holds only by way of its links.
        case.claim(replace(whole, needs=needs) if whole.decide().verdict == "holds" else whole)

    whole_chain("bound", "bound, in all", m, links)
    worst = max(slacks, key=slacks.__getitem__)
    case.claim(Observation("loss", f"the proof loses most in the link {worst}", figures={"link": worst}, needs=links))
    expect_construction(case, net, p["g"])

    least = claim_decay(case, "constant", net.b, alpha, constant)
    whole_chain("least-bound", "with the least D", M(D=least, s=s), ["hamming", "counting", "propagation", "tail"])


class Link(Comparison):
    """Reports of revision 2 remark that some links are conditional on D."""

    def confirm(self, stated: Claim) -> Support:
        support = super().confirm(stated)
        if support.claim and stated.text.endswith(_GIVEN_D):
            return support._replace(claim=replace(support.claim, text=support.claim.text + _GIVEN_D))
        return support
