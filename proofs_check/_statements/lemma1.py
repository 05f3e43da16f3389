"""Lemma 1: a Chen–Skriganov net has ϰ(P) >= g + 1 and μ_1(P) >= gw + 1."""

from exactnet import DigitalNet

from .._claims import DEFAULT_EFFORT, minimum_claims
from .._paper import net_parameters, optional
from .._results import Result, auditing


def lemma1(
    net: DigitalNet,
    *,
    g: int | None = None,
    hamming_bound: int | None = None,
    nrt_bound: int | None = None,
    method: str = "auto",
    effort: float = DEFAULT_EFFORT,
    time_limit: float | None = None,
) -> Result:
    """Both bounds of Lemma 1, or bounds of your own, on any net with square matrices of size gw.

    >>> from exactnet import chen_skriganov
    >>> lemma1(chen_skriganov(b=5, s=2, g=2, w=2)).verdict.value
    'holds'
    """
    parameters = net_parameters(net, 1, g)
    del parameters["beta"]
    parameters["hamming_bound"] = optional("hamming_bound", hamming_bound)
    parameters["nrt_bound"] = optional("nrt_bound", nrt_bound)
    with auditing("lemma1", time_limit, parameters, P=net) as audit:
        audit.add(*minimum_claims(audit, {"hamming": None, "nrt": 1}, method, effort))
    return audit.result
