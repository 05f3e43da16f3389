"""Lemma 6: b̂_{r,per}(k, l) = 0 whenever ϰ(k ⊖ l) > r."""

from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base

from .._paper import optional
from .._results import Result, auditing
from .._sparsity import Coefficients, audit_sparsity


def lemma6(
    *,
    b: int,
    r: int,
    digits: int | None = None,
    distance: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
) -> Result:
    """Lemma 6, with the options of `proposition1`."""
    b, r = checked_base(b), checked_order("r", r, 1)
    digits, distance = optional("digits", digits, 1), optional("distance", distance)
    with auditing("lemma6", time_limit, {"b": b, "r": r, "digits": digits, "distance": distance}) as audit:
        audit.require(r >= 2, f"r must be at least 2, not {r}")
        families = [Coefficients("periodic", r, b)]
        audit_sparsity(audit, families, r if distance is None else distance, digits, method)
    return audit.result
