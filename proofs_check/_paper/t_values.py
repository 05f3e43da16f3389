from sympy import Min, floor

from exactnet import DigitalNet

from ..toolkit import Case, Formula, Natural, Positive, TValueAtMost, statement
from ._construction import ENUMERATED, SEARCHED, PrimeNet, constructed, dealt, expect_construction, sizes, underlying

T = Formula("t =", lambda beta, m, s: beta * Min(m, floor(s * (beta - 1) / 2)))


@statement(position=50, cases=ENUMERATED[:1] + SEARCHED, complete=sizes, nets=constructed)
def t_values(
    case: Case,
    net: PrimeNet,
    *,
    beta: Positive | None = None,
    q: DigitalNet | None = None,
    t_bound: Natural | None = None,
    method: str = "auto",
) -> None:
    """§3.2, §3.3: the t-values of the paper's nets.

    The Chen–Skriganov net Q has t = 0, so its interlacing P has order β with t = β min(gw, ⌊s(β-1)/2⌋).

    Args:
        net: P, any net with βm rows.
        beta: The order of the interlacing; by default n/m.
        q: Q; by default the net whose interlacing P is.
        t_bound: Your own bound on the t-value of P.
        method: As in `exactnet.t_value`.

    Examples:
        >>> import exactnet as en
        >>> t_values(en.optimal_order_net(alpha=2, s=1, w=1))["t"].text
        'P at order 4: t = 3 ≤ 4, slack 1, witness (102883) [search]'
    """
    beta = beta or max(1, net.n // net.m)
    case.label(b=net.b, s=net.s, beta=beta, m=net.m)
    case.require(net.n == beta * net.m, f"n must be beta·m = {beta * net.m}, not {net.n}")
    q = case.nets["Q"] = underlying(net, beta, q) or dealt(net, beta)
    case.claim(
        TValueAtMost("chen_skriganov", q, 1, 0, method=method, label="Q"),
        TValueAtMost("t", net, beta, T(beta=beta, m=net.m, s=net.s) if t_bound is None else t_bound, method=method),
    )
    expect_construction(case, net, None, t_bound)
