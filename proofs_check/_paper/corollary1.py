import math

from exactnet import WalshCoefficients
from exactnet._support import arguments as check
from exactnet._support.text import amount, word_text

from ..toolkit import (
    Assertion,
    Case,
    Coefficient,
    Formula,
    Natural,
    Positive,
    Prime,
    non_zero_pair,
    pairs_beyond,
    statement,
)
from ._sparsity import require_pairs

DISTANCE = Formula(
    r"\hat{\mathcal{K}}_{\alpha,s}(k, l) = 0 \mbox{ if } \varkappa(k \ominus l) >", lambda alpha, s: 2 * alpha * s
)


@statement(position=140, cases="b=3,67 s=2 alpha=2", defaults="b=2 s=2 alpha=2")
def corollary1(
    case: Case,
    *,
    b: Prime,
    alpha: Positive,
    s: Positive,
    digits: Positive | None = None,
    distance: Natural | None = None,
) -> None:
    """Corollary 1: sparsity in s dimensions.

    K̂_{α,s}(k, l) = 0 whenever ϰ(k ⊖ l) > 2αs. It is a product in a field, so it is non-zero exactly when each factor
    is. Its largest distance is therefore s times the largest distance that is computed for one coordinate.

    Args:
        b: The base.
        alpha: The smoothness.
        s: The dimension.
        digits: Take only vectors with components below b^digits, and not all.
        distance: Your own distance, in place of 2αs.

    Examples:
        >>> corollary1(b=2, alpha=2, s=3)["sharp"].evidence["distance"]
        12
    """
    case.label(b=b, s=check.integer("s", s, 1, 1000))
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    beyond = DISTANCE(alpha=alpha, s=s) if distance is None else distance
    if digits is not None:
        require_pairs(case, b, digits, beyond, s)
    pairs = None if digits is None else pairs_beyond(b, digits * s, beyond)
    kernel, too_far = WalshCoefficients("kernel", alpha, b), beyond // s + 1
    largest = max(kernel.non_zero_distances(too_far, digits))
    k, l = non_zero_pair(kernel, largest, digits, or_more=largest == too_far)
    found = Coefficient(kernel, (k,) * s, (l,) * s)
    example = f"K̂({word_text(found.k)}, {word_text(found.l)}) ≠ 0 at distance {found.distance}"
    evidence = found.to_json() | {"distance": found.distance}
    if found.distance > beyond:
        case.claim(Assertion("vanishing", f"counterexample: {example}", False, evidence=evidence, check=found.check))
        return
    scope = f"k, l in N_0^{s}" if pairs is None else f"{amount(pairs)} pairs of {digits} digits"
    text = f"K̂_{alpha},{s}(k, l) = 0 for all {scope} with ϰ(k ⊖ l) > {beyond} [spans]"
    short = "" if found.distance == beyond else f"so {beyond} itself is not reached"
    case.claim(
        Assertion("vanishing", text, largest < too_far, figures={"pairs": pairs}, instances=pairs or math.inf),
        Assertion(
            "sharp",
            f"the largest distance: {example}",
            bool(found.value),
            evidence=evidence,
            check=found.check,
            remark=short,
        ),
    )
