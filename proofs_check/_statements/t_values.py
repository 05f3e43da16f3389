"""Chen–Skriganov nets have t = 0 (Section 3.2), so P has order β and t = β min(gw, ⌊s(β-1)/2⌋)."""

from exactnet import DigitalNet
from exactnet._net import require_net
from exactnet._support import arguments as check

from .._claims import t_claim
from .._interlaced import underlying
from .._paper import optional
from .._results import Result, auditing


def t_values(
    net: DigitalNet,
    *,
    beta: int | None = None,
    q: DigitalNet | None = None,
    t_bound: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
) -> Result:
    """t = 0 for the net Q behind P, and P's order β t-value beside the paper's bound or your own."""
    require_net(net)
    beta = max(1, net.n // net.m) if beta is None else check.positive("beta", beta)
    parameters = {"b": net.b, "s": net.s, "beta": beta, "m": net.m, "t_bound": optional("t_bound", t_bound)}
    with auditing("t-values", time_limit, parameters, P=net) as audit:
        audit.require(net.n == beta * net.m, f"n must be beta·m = {beta * net.m}, not {net.n}")
        audit.nets["Q"] = underlying(net, beta, q)
        audit.add(t_claim(audit, "chen_skriganov", "Q", 1, method), t_claim(audit, "t", "P", beta, method))
    return audit.result
