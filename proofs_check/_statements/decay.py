"""Sections 4.2 and 4.3 use |K̂_α(k, l)| <= D b^(-μ_α(k) - μ_α(l)), with a D that the paper does not give."""

from exactnet import Cyclotomic, dick_weight
from exactnet._support.balls import rounded, rounded_sqrt
from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base

from .._claims import coefficient_evidence, strings
from .._identities import all_pairs, range_digits
from .._results import Claim, Result, Verdict, auditing, figures
from .._sparsity import Coefficients, pair_cost


def decay(*, b: int, alpha: int, digits: int | None = None, time_limit: float | None = None) -> Result:
    """The largest |K̂_α(k, l)| b^(μ_α(k) + μ_α(l)) over (0, 0) ≠ (k, l) < b^digits: a lower bound on D."""
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    digits = range_digits(digits, b, lambda _: 3 * pair_cost(b, 2 * alpha))
    kernel = Coefficients("kernel", alpha, b)
    with auditing("decay", time_limit, {"b": b, "alpha": alpha, "digits": digits}) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        largest, where = Cyclotomic([], b=b), (0, 0)
        for k, l in all_pairs(b, digits):
            if (k or l) and (value := kernel(k, l)):
                square = value * value.conjugate() * b ** (2 * dick_weight((k, l), alpha, b=b))
                if (square - largest).sign() > 0:
                    largest, where = square, (k, l)
        if largest.is_rational():
            ratio = rounded_sqrt(largest.to_fraction())
        else:
            ratio = rounded(lambda: largest._real_ball().sqrt())
        k, l = where
        data = figures(ratio=ratio, k=k, l=l) | {"squared_ratio": strings(largest.coefficients)}
        text = f"the largest |K̂_{alpha}(k, l)|·b^(μ(k)+μ(l)) is {ratio}, at k = {k}, l = {l}"
        evidence = coefficient_evidence("kernel", alpha, [k], [l], kernel(k, l))
        audit.add(Claim("ratio", Verdict.OBSERVED, text, data, evidence))
    return audit.result
