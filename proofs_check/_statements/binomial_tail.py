"""Section 4.2: Σ_{t>=t_0} q^-t binom(t+k-1, k-1) <= q^-t_0 binom(t_0+k-1, k-1) (1 - 1/q)^-k for q > 1."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise, product
from math import comb
from typing import Any

from flint import fmpq_poly

from exactnet._support import arguments as check
from exactnet._support.balls import to_fmpq, to_fraction
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable

from .._claims import comparison
from .._results import Claim, Result, Verdict, auditing, figures


def binomial_tail(
    *, s: int = 6, digits: int = 40, factor: int | Fraction = 1, time_limit: float | None = None
) -> Result:
    """The inequality for every real q > 1, each k <= s and each t_0 <= digits; `factor` scales its right side."""
    s, digits, factor = (
        check.positive("s", s),
        check.positive("digits", digits),
        check.rational("factor", factor),
    )
    require_affordable("the binomial tails", nanoseconds=s * digits * (s + digits) ** 2 * 200 * s)
    with auditing(
        "binomial-tail", time_limit, {"s": s, "digits": digits, "factor": None if factor == 1 else factor}
    ) as audit:
        cases = list(product(range(1, s + 1), range(1, digits + 1)))
        audit.add(tail_claim(cases, factor), binomial_claim(cases))
    return audit.result


def _negative_point(f: Any) -> Fraction | None:
    """An x in (0, 1) with f(x) < 0, if there is one: f keeps its sign between its isolated real roots."""
    if f.is_zero():
        return None
    import sympy

    exact = sympy.Poly([sympy.Rational(int(c.p), int(c.q)) for c in f.coeffs()[::-1]], sympy.Symbol("x"))
    roots = [root for root in sympy.real_roots(exact.sqf_part(), radicals=False) if 0 < root < 1]
    for left, right in pairwise([sympy.Integer(0), *roots, sympy.Integer(1)]):
        low, high = sympy.Integer(0), sympy.Integer(1)
        while not left < (middle := (low + high) / 2) < right:
            low, high = (middle, high) if middle <= left else (low, middle)
        if exact.eval(middle) < 0:
            return Fraction(int(middle.p), int(middle.q))
    return None


def tail_claim(cases: list[tuple[int, int]], factor: Fraction = Fraction(1)) -> Claim:
    """With x = 1/q the whole series is (1 - x)^-k, so (1 - x)^k times the slack is a polynomial in x."""
    for done, (k, t_0) in enumerate(cases):
        checkpoint("bounding binomial tails", done, len(cases))
        head = fmpq_poly([comb(t + k - 1, k - 1) for t in range(t_0)])
        right = fmpq_poly([to_fmpq(factor * comb(t_0 + k - 1, k - 1))]).left_shift(t_0)
        slack = right - 1 + fmpq_poly([1, -1]) ** k * head
        lowest = next((i for i, c in enumerate(slack.coeffs()) if c), 0)
        if (x := _negative_point(slack.right_shift(lowest))) is not None:
            whole = (1 - x) ** -k
            left, bound = whole - to_fraction(head(to_fmpq(x))), whole * to_fraction(right(to_fmpq(x)))
            return comparison("tail", f"the binomial tail at q = {1 / x}, k = {k}, t_0 = {t_0}", left, "≤", bound)
    text = "the binomial tail inequality, for every real q > 1, "
    text += f"at {len(cases):,} pairs (k, t_0)" if len(cases) > 1 else f"at (k, t_0) = {cases[0]}"
    return Claim("tail", Verdict.HOLDS, text, figures(pairs=len(cases)))


def binomial_claim(cases: Iterable[tuple[int, int]]) -> Claim:
    """The paper's next step: binom(μ + s - 1, s - 1) <= (μ + 1)^(s-1)."""
    ratio = max(Fraction(comb(mu + s - 1, s - 1), (mu + 1) ** (s - 1)) for s, mu in cases)
    return comparison("binomial", "the largest binom(μ+s-1, s-1)/(μ+1)^(s-1)", ratio, "≤", Fraction(1))
