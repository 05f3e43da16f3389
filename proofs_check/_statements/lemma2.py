"""Lemma 2: interlacing a (t', m, αs)-net gives an order α net with t = α min(m, t' + ⌊s(α-1)/2⌋)."""

from exactnet import DigitalNet, interlace, t_value
from exactnet._net import require_net
from exactnet._support import arguments as check

from .._claims import DEFAULT_EFFORT, minimum_claims, t_claim
from .._paper import optional
from .._results import Result, auditing


def lemma2(
    q: DigitalNet,
    *,
    alpha: int,
    t_bound: int | None = None,
    dick_bound: int | None = None,
    method: str = "auto",
    effort: float = DEFAULT_EFFORT,
    time_limit: float | None = None,
) -> Result:
    """Lemma 2 for the net Q, whose t' is computed, and its interlacing P of order alpha."""
    alpha = check.positive("alpha", alpha)
    parameters = {"b": require_net(q).b, "s": q.s // alpha, "m": q.m, "alpha": alpha}
    own = {"t_bound": optional("t_bound", t_bound), "dick_bound": optional("dick_bound", dick_bound)}
    with auditing("lemma2", time_limit, parameters | own, Q=q) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        audit.require(q.s % alpha == 0, f"the dimension of Q must be a multiple of alpha = {alpha}, not {q.s}")
        audit.require(q.n == q.m, f"the matrices of Q must be square, not {q.n} × {q.m}")
        audit.parameters["t_prime"] = t_value(q, method=method)
        audit.nets["P"] = interlace(q, alpha)
        audit.add(t_claim(audit, "t", "P", alpha, method), *minimum_claims(audit, {"dick": alpha}, method, effort))
    return audit.result
