"""The least D in the bound on the kernel's Walsh coefficients of Sections 4.2 and 4.3. docs/walsh.md derives it."""

from functools import lru_cache
from itertools import accumulate
from typing import Any

from .._support.clock import checkpoint
from .._support.exceptions import Undecided
from .._support.limits import require_affordable
from .._support.text import brief
from .coefficients import checked_order, kernel_walsh_coefficient
from .cyclotomic import Cyclotomic, checked_base
from .formulas import InEveryBase
from .generating import phi, taylor


@lru_cache(maxsize=16)
def _require_largest_at_ones(alpha: int) -> None:
    """Prove that in every base K̂_α(k, k) b^(2μ_α(k)) is largest at some k = 1 + b + ... + b^(v-1) with v ≤ α."""

    def require(condition: Any, failure: str) -> None:
        if not condition:
            raise Undecided(f"the least D is not known for alpha = {alpha}, since {failure}")

    digits = [(i, i) for i in range(alpha + 1)]  # Each has a t and a γ of its own.
    formulas = InEveryBase(2 * alpha, digits)
    diagonals = [formulas.kernel(digits[:v], digits[:v]) for v in range(1, alpha + 2)]
    # If φ vanishes at 0, a digit below these α + 1 only brings terms of an order above 2α.
    require(not taylor(phi, 2 * alpha)[0] and diagonals[-1] == diagonals[-2], "K̂(k, k) depends on lower digits")
    for v, diagonal in enumerate(diagonals[:-1], 1):
        for exponents, coefficient in diagonal.terms():
            checkpoint("checking the signs of a formula")
            of_t, of_gamma = exponents[:v], sum(exponents[len(digits) :])
            require(of_gamma % 4 == (0 if coefficient > 0 else 2), "a term in the cotangents is not positive")
            # Raising the j highest digits by one position divides the term by b^(Σ_{i≤j} (e_i - 2)).
            require(min(accumulate(e - 2 for e in of_t)) >= 0, "a term grows with the positions of the digits")


def _largest(b: int, alpha: int) -> tuple[Cyclotomic, int]:
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    terms = 5 ** min(alpha, 100)
    require_affordable(f"the least D for alpha = {brief(alpha)}", nanoseconds=10_000 * terms, memory=200 * terms)
    _require_largest_at_ones(alpha)
    largest, where = Cyclotomic([], b=b), 0
    for v in range(1, alpha + 1):
        k = (b**v - 1) // (b - 1)
        ratio = kernel_walsh_coefficient(k, k, b=b, alpha=alpha) * b ** (v * (v + 1))
        if ratio > largest:
            largest, where = ratio, k
    return largest, where


def decay_constant(*, b: int, alpha: int) -> Cyclotomic:
    r"""The least $D$ for which all $(k, l) \ne (0, 0)$ satisfy the bound of Sections 4.2 and 4.3:

    $$|\hat{K}_\alpha(k, l)| \le D \, b^{-\mu_\alpha(k) - \mu_\alpha(l)}.$$

    It is a real number, and `decay_witness` gives a $k = l$ that attains it.

    Args:
        b: The prime base.
        alpha: The smoothness.

    Raises:
        Undecided: If the formula for $\hat{K}_\alpha(k, k)$ lacks a property that the proof needs.

    Examples:
        >>> print(decay_constant(b=2, alpha=2), round(float(decay_constant(b=17, alpha=2)), 4))
        121/480 115.3847
    """
    return _largest(b, alpha)[0]


def decay_witness(*, b: int, alpha: int) -> int:
    r"""A $k$ for which $\hat{K}_\alpha(k, k) \, b^{2 \mu_\alpha(k)}$ equals `decay_constant`.

    Args:
        b: The prime base.
        alpha: The smoothness.

    Examples:
        >>> decay_witness(b=2, alpha=2), decay_witness(b=17, alpha=2)
        (1, 18)
    """
    return _largest(b, alpha)[1]
