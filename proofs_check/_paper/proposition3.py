from dataclasses import replace

import exactnet as en
from exactnet._support.reals import decimals
from exactnet._support.text import scientific

from ..toolkit import Case, Formula, Observation, Positive, Rational, TValueAtMost, statement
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
from .decay import M, claim_decay
from .proposition2 import over_log_power
from .tail_sums import TailSums, tail_claims

T_ALPHA = Formula(r"\mbox{at order } \alpha,\ t \le", lambda alpha, s, beta: alpha * T_PRIME.of(s, beta))


@statement(position=230, cases=THEOREM, complete=theorem_sizes, nets=constructed)
def proposition3(
    case: Case,
    net: PrimeNet,
    *,
    alpha: Positive,
    beta: Positive | None = None,
    g: Positive | None = None,
    constant: Rational | None = None,
) -> None:
    """Proposition 3: the discretization part of the error.

    It is O((log N)^(sα) / N^3α), with one more log N for α = 2. This tests each step of §4.3, and computes exactly the
    product that bounds the part, with the least D. That the constants in the rate stay bounded is only `observed`.

    Args:
        net: Any net with matrices of size βgw × gw.
        alpha: The smoothness.
        beta: The order of the interlacing; by default n/m.
        g: The nodes for each matrix. A net that comes straight from the construction knows its own.
        constant: Your own D, for the bound of `decay`.

    Examples:
        >>> proposition3(en.optimal_order_net(alpha=2, s=1, w=1), alpha=2)["order"].verdict.value
        'holds'
    """
    p, s = net_sizes(net, beta, g) | {"alpha": alpha}, net.s
    case.label(**p)
    require_theorem(case, p, hint=" (tail-sums checks the sums for any parameters)")
    sums = TailSums(net.b, alpha, net.n)
    case.claim(*(replace(claim, remark=SIZES_ONLY) for claim in tail_claims(sums, s)))

    over_dual = en.dick_weight_sum(net, alpha, infinite=True)
    h = scientific(over_dual * net.size**alpha / net.n ** (s * alpha))
    text = f"Σ b^(-μ_{alpha}(l)) over P_∞^⊥ - {{0}} = {scientific(over_dual)} = {h}·n^{s * alpha}/N^{alpha}"
    case.claim(Observation("dual-sum", text, figures={"value": over_dual, "constant": h}))

    majorant, logs = (sums.s_1**s - sums.s_2**s) * over_dual, s * alpha + (alpha == 2)
    scaled = over_log_power(majorant * net.size ** (3 * alpha), net.size, logs)
    text = f"the part is at most max(1, D^s)·{scientific(majorant)}"
    text += f"; that factor is {scaled}·(log N)^{logs}/N^{3 * alpha}"
    case.claim(Observation("majorant", text, figures={"value": majorant, "constant": scaled}))

    case.since_revision(2)
    case.claim(TValueAtMost("order", net, alpha, T_ALPHA(**p)))
    expect_construction(case, net, p["g"])

    value = decimals(M(D=claim_decay(case, "constant", net.b, alpha, constant), s=s) * majorant)
    case.claim(Observation("least-bound", f"with the least D, the part is at most {value}", figures={"value": value}))
