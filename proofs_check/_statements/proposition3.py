"""Proposition 3: the discretization part is O((log N)^(sα) / N^3α), with one more log N for α = 2."""

from fractions import Fraction

from exactnet import DigitalNet
from exactnet._merit.means import NetMean
from exactnet._merit.weight_series import weight_series
from exactnet._support import arguments as check
from exactnet._support.text import scientific

from .._claims import over_log_power
from .._paper import net_parameters, unmet_in_theorem1
from .._results import Claim, Result, Verdict, auditing, figures
from .tail_sums import TailSums, tail_claims


def proposition3(
    net: DigitalNet,
    *,
    alpha: int,
    beta: int | None = None,
    g: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """Each step of Section 4.3 on this net, and the exact value of the product that bounds the part."""
    parameters = net_parameters(net, beta, g) | {"alpha": check.positive("alpha", alpha)}
    alpha, s = parameters["alpha"], net.s
    with auditing("proposition3", time_limit, parameters, P=net) as audit:
        unmet = unmet_in_theorem1(**parameters)
        audit.require(not unmet, f"{unmet} (tail-sums checks the sums for any parameters)")
        sums = TailSums(net.b, alpha, net.n)
        audit.add(*tail_claims(sums, s, Fraction(1)))

        over_dual = NetMean(net, [weight_series(net.b, net.n, alpha, power=1, infinite=True)] * s).value() - 1
        h = scientific(over_dual * net.size**alpha / net.n ** (s * alpha))
        text = f"Σ b^(-μ_{alpha}(l)) over P_∞^⊥ - {{0}} = {scientific(over_dual)} = {h}·n^{s * alpha}/N^{alpha}"
        audit.add(Claim("dual-sum", Verdict.OBSERVED, text, figures(value=over_dual, constant=h)))

        majorant, logs = (sums.s_1**s - sums.s_2**s) * over_dual, s * alpha + (alpha == 2)
        constant = over_log_power(majorant * net.size ** (3 * alpha), net.size, logs)
        text = f"the part is at most max(1, D^s)·{scientific(majorant)}"
        text += f"; that factor is {constant}·(log N)^{logs}/N^{3 * alpha}"
        audit.add(Claim("majorant", Verdict.OBSERVED, text, figures(value=majorant, constant=constant)))
    return audit.result
