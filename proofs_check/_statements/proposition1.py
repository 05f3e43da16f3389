"""Proposition 1: K̂_α(k, l) = 0 whenever ϰ(k ⊖ l) > 2α."""

from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base

from .._paper import optional
from .._results import Result, auditing
from .._sparsity import Coefficients, audit_sparsity


def proposition1(
    *,
    b: int,
    alpha: int,
    digits: int | None = None,
    distance: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
) -> Result:
    """Proposition 1 for every pair k, l < b^digits, and that 2α (or a `distance` of your own) is sharp.

    Without `digits` it covers 2α + 1 digits and then all k and l. "enumeration" computes each
    coefficient; "spans" covers them all by exact linear algebra.

    >>> proposition1(b=2, alpha=2).verdict.value, proposition1(b=2, alpha=2, distance=3).verdict.value
    ('holds', 'fails')
    """
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    digits, distance = optional("digits", digits, 1), optional("distance", distance)
    with auditing(
        "proposition1", time_limit, {"b": b, "alpha": alpha, "digits": digits, "distance": distance}
    ) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        families = [Coefficients("kernel", alpha, b)]
        audit_sparsity(audit, families, 2 * alpha if distance is None else distance, digits, method)
    return audit.result
