from exactnet import WalshCoefficients

from ..toolkit import Case, Formula, Natural, Positive, Prime, Vanishing, statement
from ._sparsity import METHODS, claim_sparsity

DISTANCE = Formula(
    r"\hat{b}_\tau(k) \overline{\hat{b}_\tau(l)} = 0 \mbox{ if } \varkappa(k \ominus l) >", lambda alpha: 2 * alpha
)


@statement(position=90, cases="b=2,5 alpha=2", defaults="b=2 alpha=2", methods=METHODS)
def lemma5(
    case: Case,
    *,
    b: Prime,
    alpha: Positive,
    digits: Positive | None = None,
    distance: Natural | None = None,
    method: str = "auto",
) -> None:
    """Lemma 5: products of Bernoulli coefficients are sparse.

    b̂_τ(k) conj(b̂_τ(l)) = 0 for every τ ≤ α whenever ϰ(k ⊖ l) > 2α.

    Args:
        b: The base.
        alpha: The smoothness.
        digits: Take only k, l < b^digits. Without it, the least range that has such a pair, and then all k and l.
        distance: Your own distance, in place of 2α.
        method: "enumeration" computes each coefficient; "spans" covers them all by exact linear algebra.

    Examples:
        >>> lemma5(b=3, alpha=2).verdict.value, lemma5(b=3, alpha=2, distance=3).verdict.value
        ('holds', 'fails')
    """
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    distance = DISTANCE(alpha=alpha) if distance is None else distance
    claim_sparsity(case, [WalshCoefficients("product", tau, b) for tau in range(alpha + 1)], distance, digits, method)
    # The proof's step: already one factor vanishes once its index has more than α non-zero digits.
    for tau in range(alpha + 1):
        case.claim(Vanishing(f"factor-{tau}", WalshCoefficients("single", tau, b), distance // 2, digits))
