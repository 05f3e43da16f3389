"""Lemma 4: the construction has ϰ(P) >= g + 1 and μ_β(P) >= max(0, β(gw - ⌊s(β-1)/2⌋)) + 1."""

from collections.abc import Iterable

from exactnet import DigitalNet, DualNet, deinterlace_index, interlace_index
from exactnet._support.clock import checkpoint
from exactnet._support.text import word_text

from .._claims import DEFAULT_EFFORT, minimum_claims, strings
from .._interlaced import underlying
from .._paper import net_parameters, optional
from .._results import Claim, Result, Verdict, auditing, figures

_LIST_UP_TO = 1000


def lemma4(
    net: DigitalNet,
    *,
    beta: int | None = None,
    g: int | None = None,
    q: DigitalNet | None = None,
    hamming_bound: int | None = None,
    dick_bound: int | None = None,
    method: str = "auto",
    effort: float = DEFAULT_EFFORT,
    time_limit: float | None = None,
) -> Result:
    """Both bounds of Lemma 4, or bounds of your own, and P^⊥ = E_β(Q^⊥), on any net of size βgw × gw.

    `q` is the net that P should be the interlacing of.

    >>> from exactnet import optimal_order_net
    >>> result = lemma4(optimal_order_net(alpha=2, s=1, w=1))
    >>> result.verdict.value, result["dick"].figures["value"], result["dick"].figures["bound"]
    ('holds', 14, 13)
    """
    parameters = net_parameters(net, beta, g)
    beta = parameters["beta"]
    parameters["hamming_bound"] = optional("hamming_bound", hamming_bound)
    parameters["dick_bound"] = optional("dick_bound", dick_bound)
    q = underlying(net, beta, q)
    with auditing("lemma4", time_limit, parameters, P=net, Q=q) as audit:
        try:
            duals = [_duals_correspond(DualNet(net), DualNet(q), beta)]
        finally:  # Out of time, the minima still report the bounds that come for free.
            audit.add(*minimum_claims(audit, {"hamming": None, "dick": beta}, method, effort))
        audit.add(*duals)
    return audit.result


def _duals_correspond(of_p: DualNet, of_q: DualNet, beta: int) -> Claim:
    """E_β only moves digits, so it is linear and bases settle the matter. Small duals are listed whole."""
    b, listed = of_p.net.b, max(of_p.size, of_q.size) <= _LIST_UP_TO

    def words(dual: DualNet) -> Iterable[tuple[int, ...]]:
        for word in dual if listed else dual.basis:
            checkpoint("comparing the duals")
            yield word

    stray = next((k for k in words(of_q) if interlace_index(k, beta, b=b) not in of_p), None)
    if stray is None and of_p.dimension != of_q.dimension:
        stray = next(k for word in words(of_p) if (k := deinterlace_index(word, beta, b=b)) not in of_q)
    if stray is not None:
        text = f"P^⊥ ≠ E_{beta}(Q^⊥): for k = {word_text(stray)}, just one of k in Q^⊥ and E(k) in P^⊥ is true"
        return Claim("duals", Verdict.FAILS, text, evidence={"kind": "stray-word", "word": strings(stray)})
    method = "enumeration" if listed else "basis"
    text = f"P^⊥ = E_{beta}(Q^⊥), with {b}^{of_p.dimension} words [{method}]"
    return Claim("duals", Verdict.HOLDS, text, figures(dimension=of_p.dimension, method=method))
