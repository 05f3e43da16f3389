import numpy as np

from exactnet import WalshCoefficients

from ..toolkit import (
    Case,
    Formula,
    Natural,
    Picture,
    Positive,
    Prime,
    all_pairs,
    distances_from,
    range_digits,
    statement,
)
from ._sparsity import METHODS, claim_sparsity

DISTANCE = Formula(r"\hat{\mathcal{K}}_\alpha(k, l) = 0 \mbox{ if } \varkappa(k \ominus l) >", lambda alpha: 2 * alpha)


def _picture(*, b: int = 2, alpha: int = 2, digits: int | None = None) -> Picture:
    kernel, distance = WalshCoefficients("kernel", alpha, b), DISTANCE(alpha=alpha)
    digits = range_digits(digits or max(distance + 1, 7 if b == 2 else 0), b, lambda _: kernel.nanoseconds())
    cells = np.array([distances > distance for distances in distances_from(b, digits)], dtype=np.uint8)
    for k, l in all_pairs(b, digits):
        cells[k, l] += 2 * bool(kernel(k, l))
    legend = (
        ("#ffffff", f"zero, within distance {distance}"),
        ("#c6dbef", f"zero, as Proposition 1 forces beyond distance {distance}"),
        ("#08306b", f"non-zero, within distance {distance}"),
        ("#e31a1c", f"non-zero beyond distance {distance}: a counterexample"),
    )
    return Picture(rf"$\hat{{K}}_{{{alpha}}}(k, l)$ in base {b}, each computed exactly", cells, legend)


@statement(
    position=130, cases=("b=2,3 alpha=2,3", "b=17 alpha=2"), defaults="b=2 alpha=2", methods=METHODS, picture=_picture
)
def proposition1(
    case: Case,
    *,
    b: Prime,
    alpha: Positive,
    digits: Positive | None = None,
    distance: Natural | None = None,
    method: str = "auto",
) -> None:
    """Proposition 1: the kernel's Walsh coefficients are sparse.

    K̂_α(k, l) = 0 whenever ϰ(k ⊖ l) > 2α. A non-zero coefficient at distance 2α shows that this is sharp.

    Args:
        b: The base.
        alpha: The smoothness.
        digits: Take only k, l < b^digits. Without it, the least range that has such a pair, and then all k and l.
        distance: Your own distance, in place of 2α.
        method: "enumeration" computes each coefficient; "spans" covers them all by exact linear algebra.

    Examples:
        >>> proposition1(b=2, alpha=2).verdict.value, proposition1(b=2, alpha=2, distance=3).verdict.value
        ('holds', 'fails')
    """
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    distance = DISTANCE(alpha=alpha) if distance is None else distance
    claim_sparsity(case, [WalshCoefficients("kernel", alpha, b)], distance, digits, method)
