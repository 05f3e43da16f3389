"""Lemma 5: b̂_τ(k) conj(b̂_τ(l)) = 0 for every τ <= α whenever ϰ(k ⊖ l) > 2α."""

from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base

from .._paper import optional
from .._results import Result, auditing
from .._sparsity import Coefficients, audit_sparsity, vanishing_everywhere


def lemma5(
    *,
    b: int,
    alpha: int,
    digits: int | None = None,
    distance: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
) -> Result:
    """Lemma 5, with the options of `proposition1`."""
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    digits, distance = optional("digits", digits, 1), optional("distance", distance)
    with auditing("lemma5", time_limit, {"b": b, "alpha": alpha, "digits": digits, "distance": distance}) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        families = [Coefficients("product", tau, b) for tau in range(alpha + 1)]
        audit_sparsity(audit, families, 2 * alpha if distance is None else distance, digits, method)
        # The proof's step: already one factor vanishes once its index has more than α non-zero digits.
        half = alpha if distance is None else distance // 2
        for tau in range(alpha + 1):
            audit.add(vanishing_everywhere(f"factor-{tau}", Coefficients("single", tau, b), half, digits))
    return audit.result
