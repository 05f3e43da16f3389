"""The least D in the bound on the kernel's Walsh coefficients of Sections 4.2 and 4.3. docs/walsh.md derives it."""

from flint import fmpq_poly

from .._support.clock import checkpoint
from .._support.exceptions import Undecided
from .._support.limits import require_affordable
from .._support.text import brief
from .coefficients import checked_order, kernel_walsh_coefficient
from .cyclotomic import Cyclotomic, checked_base
from .generating import phi, psi, taylor


def _require_largest_at_ones(alpha: int) -> None:
    """Prove that in every base K̂_α(k, k) b^(2μ_α(k)) is largest at some k = 1 + b + ... + b^(v-1) with v ≤ α.

    Write φ(v) = φ_1·v·q(v), and put v = iθ and γ = ic. Then K̂_α(k, k) is a sum of products of |φ_1|² and of the
    coefficients of q and -ψ, in which each digit but the lowest has at least t².
    """

    def require(condition: object, failure: str) -> None:
        if not condition:
            raise Undecided(f"the least D is not known for alpha = {alpha}, since {failure}")

    (phi_0, phi_1, *of_phi), of_psi = taylor(phi, 2 * alpha), taylor(psi, 2 * alpha)
    require(not phi_0 and of_psi[0] == -1, "K̂(k, k) depends on lower digits")
    require(phi_1 and not any(each % phi_1 for each in of_phi), "φ is no multiple of its first term")
    squared_modulus = phi_1 * phi_1(fmpq_poly([0, -1]))
    of_q = enumerate((each // phi_1 for each in of_phi), 1)
    for n, polynomial in [(0, squared_modulus), *of_q, *enumerate(-each for each in of_psi)]:
        checkpoint("checking the signs of a formula")
        for j, coefficient in enumerate(polynomial.coeffs()):
            is_positive = (n + j) % 4 == (0 if coefficient > 0 else 2)  # v^n γ^j = i^(n+j) θ^n c^j.
            require(is_positive or not coefficient, "a term in the cotangents is not positive")


def _largest(b: int, alpha: int) -> tuple[Cyclotomic, int]:
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    require_affordable(f"the least D for alpha = {brief(alpha)}", nanoseconds=100 * alpha**5)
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
