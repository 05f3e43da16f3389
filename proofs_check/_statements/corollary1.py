"""Corollary 1: K̂_{α,s}(k, l) = 0 whenever ϰ(k ⊖ l) > 2αs."""

from exactnet import digit_subtract, hamming_weight, kernel_walsh_coefficient
from exactnet._support import arguments as check
from exactnet._support.text import amount, word_text
from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base
from exactnet._walsh.spans import distances_with_non_zero

from .._claims import coefficient_evidence
from .._paper import optional
from .._results import Claim, Result, Verdict, auditing, figures
from .._sparsity import Coefficients, non_zero_pair, pairs_beyond, require_pairs


def corollary1(
    *,
    b: int,
    alpha: int,
    s: int,
    digits: int | None = None,
    distance: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """Corollary 1 for all vectors, or for those with components below b^digits.

    K̂_{α,s} is a product in a field, so it is non-zero exactly when each factor is. Its largest
    distance is therefore s times the largest distance that is computed for one coordinate.
    """
    b, alpha, s = checked_base(b), checked_order("alpha", alpha, 1), check.integer("s", s, 1, 1000)
    digits, distance = optional("digits", digits, 1), optional("distance", distance)
    parameters = {"b": b, "s": s, "alpha": alpha, "digits": digits, "distance": distance}
    with auditing("corollary1", time_limit, parameters) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        beyond = 2 * alpha * s if distance is None else distance
        if digits is not None:
            require_pairs(audit, b, digits, beyond, s)
        kernel, cap = Coefficients("kernel", alpha, b), beyond // s + 1
        largest = max(distances_with_non_zero(kernel.integrand, b, cap, digits))
        k, l = ((index,) * s for index in non_zero_pair(kernel, largest, digits, or_more=largest == cap))
        reached = hamming_weight(digit_subtract(k, l, b=b), b=b)
        value = kernel_walsh_coefficient(k, l, b=b, alpha=alpha)
        evidence = coefficient_evidence("kernel", alpha, k, l, value) | {"distance": reached}
        example = f"K̂({word_text(k)}, {word_text(l)}) ≠ 0 at distance {reached}"
        if reached > beyond:
            audit.add(Claim("vanishing", Verdict.FAILS, f"counterexample: {example}", evidence=evidence))
        else:
            pairs = None if digits is None else pairs_beyond(b, digits * s, beyond)
            scope = f"k, l in N_0^{s}" if pairs is None else f"{amount(pairs)} pairs of {digits} digits"
            text = f"K̂_{alpha},{s}(k, l) = 0 for all {scope} with ϰ(k ⊖ l) > {beyond} [spans]"
            audit.add(Claim("vanishing", Verdict.HOLDS, text, figures(pairs=pairs)))
            audit.add(Claim("sharp", Verdict.HOLDS, f"the largest distance: {example}", evidence=evidence))
    return audit.result
