from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from math import prod

from exactnet import Cyclotomic, WalshCoefficients, nrt_weight

from ..toolkit import Case, Identity, OfPair, Positive, Prime, range_digits, statement
from ._sparsity import with_degree


@statement(position=110, cases=("b=2,3,5 r=3", "b=3 r=4"), complete=partial(with_degree, 3))
def recursion(
    case: Case, *, b: Prime, r: Positive, digits: Positive | None = None, coefficient: OfPair | None = None
) -> None:
    """Lemma 6, its induction: b̂_r,per from b̂_(r-1),per.

    For k, l ≥ 1 and r > 2, with f = b̂_{r-1,per}, the coefficient b̂_{r,per}(k, l) is -b^(-a_1) times
    f(k', l)/(1 - ω^-κ_1) + (1/2 + 1/(ω^-κ_1 - 1)) f(k, l) + Σ_{c≥1} Σ_θ f(θ b^(c+a_1-1) + k, l)/(b^c (ω^θ - 1)).

    Args:
        b: The base.
        r: The degree.
        digits: Take all 1 ≤ k, l < b^digits; by default as many as take half a second.
        coefficient: Your own left side.

    Examples:
        >>> recursion(b=3, r=3, digits=2)["identity"].instances == 8**2
        True
    """
    family = WalshCoefficients("periodic", r, b)
    digits = range_digits(digits, b, lambda n: (b - 1) * (r + 2 + n) * family.nanoseconds() // 2)
    case.label(b=b, r=r, digits=digits)
    case.require(r > 2, f"r must be at least 3, not {r}")
    text = f"b̂_{r},per from b̂_{r - 1},per, with the infinite tail summed exactly,"
    case.claim(Identity("identity", family, digits, text, partial(_right_side, b, r), own=coefficient, first=1))


@cache
def _reciprocal(exponent: int, b: int) -> Cyclotomic:
    return 1 / (Cyclotomic.root_of_unity(exponent, b=b) - 1)


def _right_side(b: int, r: int, k: int, l: int) -> Cyclotomic:
    f, a_1 = WalshCoefficients("periodic", r - 1, b), nrt_weight(k, b=b)
    kappa_1, k_prime = divmod(k, b ** (a_1 - 1))

    def term(c: int) -> Cyclotomic:
        parts = (f(theta * b ** (c + a_1 - 1) + k, l) * _reciprocal(theta, b) for theta in range(1, b))
        return sum(parts, Cyclotomic([], b=b))

    # Once the new digit lies above those of l, f is the coefficient of a piecewise polynomial of
    # degree r on ever finer cells, and so a polynomial of degree at most r in b^-c.
    settled = max(1, nrt_weight(l, b=b) - a_1 + 1)
    tail = sum((term(c) / b**c for c in range(1, settled)), _polynomial_tail(term, settled, b, r))
    reciprocal = _reciprocal(-kappa_1, b)
    return -(-reciprocal * f(k_prime, l) + (Fraction(1, 2) + reciprocal) * f(k, l) + tail) / b**a_1


def _polynomial_tail(term: Callable[[int], Cyclotomic], first: int, b: int, degree: int) -> Cyclotomic:
    """Σ_{c>=first} b^-c term(c), where term(c) is a polynomial in b^-c. One spare value tests that it is.

    The summands v_c are then a sum of geometric series with the ratios x_e = b^-(e+1). Replacing
    v_c by v_(c+1) - x v_c removes the series of ratio x, and Σ v = (v_first + Σ of the new)/(1 - x).
    """
    ratios = [Fraction(1, b ** (e + 1)) for e in range(degree + 1)]
    values = [term(c) / b**c for c in range(first, first + degree + 2)]
    total = Cyclotomic([], b=b)
    for e, x in enumerate(ratios):
        total += values[0] * (1 / prod(1 - ratio for ratio in ratios[: e + 1]))
        values = [later - x * value for value, later in pairwise(values)]
    if values[0]:
        raise AssertionError("the terms of the tail are not a polynomial in b^-c")
    return total
