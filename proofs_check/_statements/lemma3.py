"""Lemma 3: an order α (t, m, s)-net is an order α' net with t' = ⌈t α'/α⌉, for every α' < α."""

from exactnet import DigitalNet, t_value
from exactnet._net import require_net
from exactnet._support import arguments as check

from .._claims import t_claim
from .._paper import optional
from .._results import Result, auditing


def lemma3(
    net: DigitalNet,
    *,
    alpha: int,
    t: int | None = None,
    t_bound: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
) -> Result:
    """Lemma 3 for any net, from its least order alpha t-value or from a larger `t`.

    `t_bound` replaces the bound at every lower order by one of your own.
    """
    alpha, t = check.positive("alpha", alpha), optional("t", t)
    parameters = {
        "b": require_net(net).b,
        "s": net.s,
        "m": net.m,
        "alpha": alpha,
        "t_bound": optional("t_bound", t_bound),
    }
    with auditing("lemma3", time_limit, parameters, P=net) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        audit.require(net.n >= alpha * net.m, f"n must be at least alpha·m = {alpha * net.m}, not {net.n}")
        least = t_value(net, alpha, method)
        t = audit.parameters["t"] = least if t is None else t
        audit.require(least <= t <= alpha * net.m, f"t must lie between {least} and alpha·m = {alpha * net.m}, not {t}")
        audit.add(*(t_claim(audit, f"order_{lower}", "P", lower, method) for lower in range(1, alpha)))
    return audit.result
