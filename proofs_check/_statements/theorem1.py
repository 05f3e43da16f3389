"""Theorem 1: e(H_{α,s}; P) <= C (log N)^((s-1)/2) / N^α, with C independent of w."""

from exactnet import DigitalNet, worst_case_error
from exactnet._support import arguments as check

from .._paper import net_parameters, unmet_in_theorem1
from .._results import Claim, Result, Verdict, auditing, figures


def theorem1(
    net: DigitalNet,
    *,
    alpha: int,
    beta: int | None = None,
    g: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """The hypotheses, then the exact error and the least C that fits it. No finite run can settle a rate.

    >>> from exactnet import optimal_order_net
    >>> theorem1(optimal_order_net(alpha=2, s=1, w=2), alpha=2)["error"].figures["constant"]
    '3.61958e-01'
    """
    parameters = net_parameters(net, beta, g) | {"alpha": check.positive("alpha", alpha)}
    with auditing("theorem1", time_limit, parameters, P=net) as audit:
        unmet = unmet_in_theorem1(**parameters)
        audit.require(not unmet, unmet)
        error = worst_case_error(net, alpha)
        scale = f"N^{alpha}" + (f"/(log N)^({net.s - 1}/2)" if net.s > 1 else "")
        grounds = error.method + (", using Lemma 4" if "Lemma 4" in error.basis else "")
        text = f"N = {net.b}^{net.m}: e = {error.decimal()}, e·{scale} = {error.normalised()} [{grounds}]"
        data = figures(squared_error=error.squared, error=error.decimal(), constant=error.normalised())
        audit.add(Claim("error", Verdict.OBSERVED, text, data | figures(method=error.method, basis=error.basis)))
    return audit.result
