from functools import cache, partial

import sympy

from exactnet import Cyclotomic, WalshCoefficients, bernoulli_walsh_coefficient, symbolic
from exactnet._support.limits import SECOND

from ..toolkit import Assertion, Case, Identity, OfPair, Positive, Prime, range_digits, statement


@statement(position=70, cases=("b=2 alpha=3", "b=3 alpha=2"), defaults="b=2 alpha=2")
def decomposition(
    case: Case, *, b: Prime, alpha: Positive, digits: Positive | None = None, coefficient: OfPair | None = None
) -> None:
    """Equation (2): the kernel's Walsh coefficients from Bernoulli's.

    K̂_α(k, l) = Σ_{τ≤α} b̂_τ(k) conj(b̂_τ(l)) + (-1)^(α+1) b̂_{2α,per}(k, l). The left side is integrated cell by cell
    where that takes seconds, and the right side comes from the digits.

    Args:
        b: The base.
        alpha: The smoothness.
        digits: Take all k, l < b^digits; by default as many as take half a second.
        coefficient: Your own K̂_α(k, l).

    Examples:
        >>> decomposition(b=3, alpha=2, digits=1)["identity"].figures["pairs"]
        9
    """
    kernel, periodic = WalshCoefficients("kernel", alpha, b), WalshCoefficients("periodic", 2 * alpha, b)

    def by_cells(n: int) -> bool:
        return b ** (2 * n) * kernel.nanoseconds(b**n - 1) <= 10 * SECOND

    digits = range_digits(
        digits, b, lambda n: 3 * kernel.nanoseconds() + by_cells(n) * kernel.nanoseconds(b**n - 1) // 10
    )
    case.label(b=b, alpha=alpha, digits=digits)
    single = cache(partial(bernoulli_walsh_coefficient, b=b, method="digits"))

    def right(k: int, l: int) -> Cyclotomic:
        products = (single(tau, k) * single(tau, l).conjugate() for tau in range(alpha + 1))
        return sum(products, (-1) ** (alpha + 1) * periodic(k, l))

    left = coefficient or (kernel.by_definition if by_cells(digits) else None)
    how = "yours" if coefficient else "definition" if left else "digits"
    text = f"K̂_{alpha} [{how}] = Σ b̂_τ conj b̂_τ ± b̂_{2 * alpha},per"
    case.claim(Identity("identity", kernel, digits, text, right, own=left))

    # For z = x - y < 0 the paper's remark before (2) reads B_r(-z) = (-1)^r B_r(z + 1).
    z, degrees = sympy.Symbol("z"), range(2 * alpha + 1)
    true = all(sympy.expand(symbolic.bernoulli(r, -z) - (-1) ** r * symbolic.bernoulli(r, z + 1)) == 0 for r in degrees)
    text = f"B_r(|x - y|) = ±B̃_r(x - y) as polynomials, for r ≤ {2 * alpha}"
    case.claim(Assertion("extension", text, true, instances=len(degrees)))
