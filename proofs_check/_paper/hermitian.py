from exactnet import WalshCoefficients

from ..toolkit import Case, Identity, OfPair, Positive, Prime, range_digits, statement


@statement(position=80, cases=("b=3 alpha=3", "b=5 alpha=2"), defaults="b=2 alpha=2")
def hermitian(
    case: Case, *, b: Prime, alpha: Positive, digits: Positive | None = None, coefficient: OfPair | None = None
) -> None:
    """After equation (1): K̂_α(k, l) = conj K̂_α(l, k).

    Args:
        b: The base.
        alpha: The smoothness.
        digits: Take all k, l < b^digits; by default as many as take half a second.
        coefficient: Your own K̂_α(k, l).

    Examples:
        >>> hermitian(b=3, alpha=2, digits=2).verdict.value
        'holds'
    """
    kernel = WalshCoefficients("kernel", alpha, b)
    digits = range_digits(digits, b, lambda _: 3 * kernel.nanoseconds())
    case.label(b=b, alpha=alpha, digits=digits)
    text, of = f"K̂_{alpha}(k, l) = conj K̂_{alpha}(l, k)", coefficient or kernel
    case.claim(Identity("identity", kernel, digits, text, lambda k, l: of(l, k).conjugate(), own=coefficient))
