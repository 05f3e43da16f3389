from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import inf
from typing import Any

from sympy import IndexedBase, Max, Sum, Symbol, pi, sin

from exactnet import Cyclotomic, WalshCoefficients, decay_constant, decay_witness, dick_weight
from exactnet._support.balls import ball
from exactnet._support.reals import decimals

from ..toolkit import (
    Assertion,
    Case,
    Coefficient,
    Comparison,
    Formula,
    Json,
    Number,
    Observation,
    Positive,
    Prime,
    Rational,
    Real,
    Verdict,
    all_pairs,
    range_digits,
    statement,
    strings,
)

C = Formula(r"C_\tau =", lambda b, tau: (1 + 1 / b + 1 / (b * (b + 1))) ** Max(0, tau - 2) / (2 * sin(pi / b)) ** tau)
_TAU = Symbol("tau")


def _d_v(b: Any, alpha: Any, v: Any, c: Callable[[Any], Any]) -> Any:
    return Sum(c(_TAU) ** 2 / b ** (2 * (_TAU - v)), (_TAU, v, alpha)) + 2 * c(2 * alpha) / b ** (2 * (alpha - v))


D_V = Formula(
    r"D = \max_{1 \le v \le \alpha} D_v, \ D_v =", lambda b, alpha, v: _d_v(b, alpha, v, IndexedBase("C").__getitem__)
)
_D_V = Formula("", lambda b, alpha, v: _d_v(b, alpha, v, partial(C.of, b)))
M = Formula("M =", lambda D, s: Max(1, D**s))


def explicit_d(b: int, alpha: int) -> Number:
    """The paper cites Baldeaux and Dick for D. This form is proven by being at least the least D."""
    candidates: list[Number] = [_D_V(b=b, alpha=alpha, v=v) for v in range(1, alpha + 1)]
    return max(candidates)


def claim_decay(case: Case, name: str, b: int, alpha: int, constant: Number | None) -> Cyclotomic:
    """Claim that the explicit D, or the user's, serves for all k and l. Return the least D that does."""
    case.since_revision(3)
    least, k = decay_constant(b=b, alpha=alpha), decay_witness(b=b, alpha=alpha)
    found = Coefficient(WalshCoefficients("kernel", alpha, b), (k,), (k,))
    if found.value * b ** (2 * dick_weight(k, alpha, b=b)) != least:
        raise AssertionError(f"the formula and the recursion give different coefficients at k = l = {k}")

    text = f"the largest |K̂_{alpha}(k, l)|·b^(μ(k)+μ(l)) of all, at k = l = {k}, ≤ D"
    compared = Comparison(name, text, least, "≤", explicit_d(b, alpha) if constant is None else constant).decide()
    holds = compared.verdict == Verdict.HOLDS
    remark = "by the generating functions of every-base, and Cauchy–Schwarz" if holds else ""
    witness: Json = {"figures": {"k": k, "least": strings(least.coefficients)}, "evidence": found.to_json()}
    case.claim(Assertion(name, compared.text, holds, **witness, check=found.check, instances=inf, remark=remark))
    return least


@statement(position=150, cases=("b=2,3,17 alpha=2", "b=2 alpha=3"), defaults="b=2 alpha=2")
def decay(
    case: Case, *, b: Prime, alpha: Positive, digits: Positive | None = None, constant: Rational | None = None
) -> None:
    """§4.2, §4.3: the kernel's Walsh coefficients decay.

    |K̂_α(k, l)| ≤ D b^(-μ_α(k) - μ_α(l)) for (k, l) ≠ (0, 0). The paper does not give D. This finds the least D that
    fits a range, and tests an explicit D on that range. Then it tests that D against the least for all k and l.

    Args:
        b: The base.
        alpha: The smoothness.
        digits: Take all k, l < b^digits; by default as many as take half a second.
        constant: Your own D.

    Examples:
        >>> [decay(b=17, alpha=2, constant=d)["everywhere"].verdict.value for d in (116, 115)]
        ['holds', 'fails']
    """
    kernel = WalshCoefficients("kernel", alpha, b)
    digits = range_digits(digits, b, lambda _: 3 * kernel.nanoseconds())
    case.label(b=b, alpha=alpha, digits=digits)
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    largest, where, non_zero = Cyclotomic([], b=b), (0, 0), 0
    for k, l in all_pairs(b, digits):
        if (k or l) and (value := kernel(k, l)):
            non_zero += 1
            square = value * value.conjugate() * b ** (2 * dick_weight((k, l), alpha, b=b))
            if square > largest:
                largest, where = square, (k, l)

    (k, l), found = where, Coefficient(kernel, where[:1], where[1:])
    root = largest ** Fraction(1, 2)
    ratio = decimals(root)
    text = f"the largest |K̂_{alpha}(k, l)|·b^(μ(k)+μ(l)) is {ratio}, at k = {k}, l = {l}"
    data = {"ratio": ratio, "k": k, "l": l, "squared_ratio": strings(largest.coefficients)}
    case.claim(Observation("ratio", text, figures=data, evidence=found.to_json(), check=found.check))

    case.since_revision(2)
    d, text = explicit_d(b, alpha) if constant is None else constant, f"that ratio, for k, l < {b}^{digits}, ≤ D"
    if isinstance(root, int | Fraction) and root != d:  # Reports of revision 2 state it by the end of a ball.
        root = Real(partial(ball, root))
    case.claim(Comparison("bound", text, root, "≤", d, instances=non_zero, slack=True))
    claim_decay(case, "everywhere", b, alpha, constant)
