from functools import partial

from exactnet import WalshCoefficients

from ..toolkit import Case, Natural, Positive, Prime, statement
from ._sparsity import METHODS, claim_sparsity, with_degree


@statement(position=120, cases=("b=3 r=2,3", "b=17 r=4"), complete=partial(with_degree, 2), methods=METHODS)
def lemma6(
    case: Case,
    *,
    b: Prime,
    r: Positive,
    digits: Positive | None = None,
    distance: Natural | None = None,
    method: str = "auto",
) -> None:
    """Lemma 6: periodic Bernoulli coefficients are sparse.

    b̂_{r,per}(k, l) = 0 whenever ϰ(k ⊖ l) > r.

    Args:
        b: The base.
        r: The degree.
        digits: Take only k, l < b^digits. Without it, the least range that has such a pair, and then all k and l.
        distance: Your own distance, in place of r.
        method: "enumeration" computes each coefficient; "spans" covers them all by exact linear algebra.

    Examples:
        >>> lemma6(b=3, r=3).verdict.value, lemma6(b=3, r=3, distance=2).verdict.value
        ('holds', 'fails')
    """
    case.require(r >= 2, f"r must be at least 2, not {r}")
    claim_sparsity(case, [WalshCoefficients("periodic", r, b)], r if distance is None else distance, digits, method)
