"""The proof of Theorem 1 uses K̂_α(k, l) = conj(K̂_α(l, k))."""

from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base

from .._identities import OfPair, all_pairs, identity, range_digits
from .._results import Result, auditing
from .._sparsity import Coefficients, pair_cost


def hermitian(
    *,
    b: int,
    alpha: int,
    digits: int | None = None,
    coefficient: OfPair | None = None,
    time_limit: float | None = None,
) -> Result:
    """The symmetry for all k, l < b^digits. `coefficient` replaces K̂_α(k, l) by a function of your own."""
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    digits = range_digits(digits, b, lambda _: 3 * pair_cost(b, 2 * alpha))
    kernel = coefficient or Coefficients("kernel", alpha, b)
    with auditing("hermitian", time_limit, {"b": b, "alpha": alpha, "digits": digits}) as audit:
        text = f"K̂_{alpha}(k, l) = conj K̂_{alpha}(l, k)"
        pairs = all_pairs(b, digits)
        audit.add(identity("identity", text, kernel, lambda k, l: kernel(l, k).conjugate(), pairs, "kernel", alpha))
    return audit.result
