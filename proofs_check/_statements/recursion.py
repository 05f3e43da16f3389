"""The identity in the proof of Lemma 6, for k, l >= 1 and r > 2, with f = b̂_{r-1,per}:

b̂_{r,per}(k, l) = -b^(-a_1) [ f(k', l)/(1 - ω^-κ_1) + (1/2 + 1/(ω^-κ_1 - 1)) f(k, l)
                              + Σ_{c>=1} Σ_θ f(θ b^(c+a_1-1) + k, l) / (b^c (ω^θ - 1)) ].
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from math import prod

from exactnet import Cyclotomic
from exactnet._net.digits import expand
from exactnet._walsh.coefficients import checked_order
from exactnet._walsh.cyclotomic import checked_base

from .._identities import OfPair, all_pairs, identity, range_digits
from .._results import Result, auditing
from .._sparsity import Coefficients, pair_cost


def recursion(
    *,
    b: int,
    r: int,
    digits: int | None = None,
    coefficient: OfPair | None = None,
    time_limit: float | None = None,
) -> Result:
    """The identity for all 1 <= k, l < b^digits. `coefficient` replaces its left side by your own."""
    b, r = checked_base(b), checked_order("r", r, 1)
    digits = range_digits(digits, b, lambda n: (b - 1) * (r + 2 + n) * pair_cost(b, r) // 2)
    with auditing("recursion", time_limit, {"b": b, "r": r, "digits": digits}) as audit:
        audit.require(r > 2, f"r must be at least 3, not {r}")
        left, right = coefficient or Coefficients("periodic", r, b), partial(_right_side, b, r)
        text = f"b̂_{r},per from b̂_{r - 1},per, with the infinite tail summed exactly,"
        audit.add(identity("identity", text, left, right, all_pairs(b, digits, first=1), "periodic", r))
    return audit.result


@cache
def _reciprocal(exponent: int, b: int) -> Cyclotomic:
    return 1 / (Cyclotomic.root_of_unity(exponent, b=b) - 1)


def _right_side(b: int, r: int, k: int, l: int) -> Cyclotomic:
    f, a_1 = Coefficients("periodic", r - 1, b), len(expand(k, b))
    kappa_1, k_prime = divmod(k, b ** (a_1 - 1))

    def term(c: int) -> Cyclotomic:
        parts = (f(theta * b ** (c + a_1 - 1) + k, l) * _reciprocal(theta, b) for theta in range(1, b))
        return sum(parts, Cyclotomic([], b=b))

    # Once the new digit lies above those of l, f is the coefficient of a piecewise polynomial of
    # degree r on ever finer cells, and so a polynomial of degree at most r in b^-c.
    settled = max(1, len(expand(l, b)) - a_1 + 1)
    tail = sum((term(c) / b**c for c in range(1, settled)), _polynomial_tail(term, settled, b, r))
    reciprocal = _reciprocal(-kappa_1, b)
    return -(-reciprocal * f(k_prime, l) + (Fraction(1, 2) + reciprocal) * f(k, l) + tail) / b**a_1


def _polynomial_tail(term: Callable[[int], Cyclotomic], first: int, b: int, degree: int) -> Cyclotomic:
    """Σ_{c>=first} b^-c term(c), where term(c) is a polynomial in b^-c. One spare value tests that it is.

    The summands v_c are then a sum of geometric series with the ratios x_e = b^-(e+1). Replacing
    v_c by v_(c+1) - x v_c removes the series of ratio x, and Σ v = (v_first + Σ of the new)/(1 - x).
    """
    ratios = [Fraction(1, b ** (e + 1)) for e in range(degree + 1)]
    values, total = (
        [term(c) * Fraction(1, b**c) for c in range(first, first + degree + 2)],
        Cyclotomic([], b=b),
    )
    for e, x in enumerate(ratios):
        total += values[0] * (1 / prod(1 - ratio for ratio in ratios[: e + 1]))
        values = [later - x * value for value, later in pairwise(values)]
    if values[0]:
        raise AssertionError("the terms of the tail are not a polynomial in b^-c")
    return total
