from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, product
from math import comb
from typing import Any

import sympy
from flint import fmpq_poly, fmpz_poly

from exactnet._support.balls import to_fmpq, to_fraction
from exactnet._support.limits import require_affordable

from ..toolkit import Case, Comparison, Formula, Json, Positive, Rational, Universal, statement

LEADING = Formula(
    r"(1 - 1/q)^k q^{t_0} \sum_{t \ge t_0} q^{-t} {t + k - 1 \choose k - 1} \le",
    lambda t_0, k: sympy.binomial(t_0 + k - 1, k - 1),
)


@statement(position=200, cases="s=6 digits=40", defaults="")
def binomial_tail(case: Case, *, s: Positive = 6, digits: Positive = 40, factor: Rational = 1) -> None:
    """§4.2: the tail of the binomial series.

    Σ_{t≥t_0} q^-t binom(t+k-1, k-1) ≤ q^-t_0 binom(t_0+k-1, k-1) (1 - 1/q)^-k, for every real q > 1.

    Args:
        s: Take each k ≤ s.
        digits: Take each t_0 ≤ digits.
        factor: Scales the right side.

    Examples:
        >>> binomial_tail(s=3, digits=5).verdict.value, binomial_tail(s=3, factor=Fraction(99, 100)).verdict.value
        ('holds', 'fails')
    """
    case.label(s=s, digits=digits, factor=None if factor == 1 else factor)
    require_affordable("the binomial tails", nanoseconds=s * digits * (2000 * s + 150 * digits + 10 * s * digits))
    pairs = list(product(range(1, s + 1), range(1, digits + 1)))
    case.claim(TailBound("tail", pairs, Fraction(factor)))
    # The paper's next step.
    ratio = max(Fraction(comb(mu + k - 1, k - 1), (mu + 1) ** (k - 1)) for k, mu in pairs)
    case.claim(Comparison("binomial", "the largest binom(μ+s-1, s-1)/(μ+1)^(s-1)", ratio, "≤", 1, instances=len(pairs)))


def _negative_point(f: Any) -> Fraction | None:
    """An x in (0, 1) with f(x) < 0, if there is one: f keeps its sign between its isolated real roots."""
    # Under x = 1/(1 + y), no negative coefficient means no negative value for y > 0.
    if all(c >= 0 for c in fmpz_poly(f.numer().coeffs()[::-1])(fmpz_poly([1, 1])).coeffs()):
        return None
    exact = sympy.Poly([sympy.Rational(int(c.p), int(c.q)) for c in f.coeffs()[::-1]], sympy.Symbol("x"))
    roots = [root for root in sympy.real_roots(exact.sqf_part(), radicals=False) if 0 < root < 1]
    for left, right in pairwise([sympy.Integer(0), *roots, sympy.Integer(1)]):
        low, high = sympy.Integer(0), sympy.Integer(1)
        while not left < (middle := (low + high) / 2) < right:
            low, high = (middle, high) if middle <= left else (low, middle)
        if exact.eval(middle) < 0:
            return Fraction(int(middle.p), int(middle.q))
    return None


@dataclass
class TailBound(Universal):
    """With x = 1/q the whole series is (1 - x)^-k, so (1 - x)^k times the slack is a polynomial in x."""

    pairs: Sequence[tuple[int, int]]
    factor: Fraction = Fraction(1)

    def range(self) -> Iterable[tuple[int, int]]:
        return self.pairs

    def named_by(self, evidence: Json) -> Iterable[tuple[int, int]]:
        return self.pairs

    def _sides(self, k: int, t_0: int) -> tuple[Any, Any]:
        """Each times (1 - x)^k."""
        head = fmpq_poly([comb(t + k - 1, k - 1) for t in range(t_0)])
        right = fmpq_poly([to_fmpq(self.factor * LEADING(t_0=t_0, k=k))]).left_shift(t_0)
        return 1 - fmpq_poly([1, -1]) ** k * head, right

    def is_true_at(self, instance: tuple[int, int]) -> bool:
        left, right = self._sides(*instance)
        slack = right - left
        self._x = _negative_point(slack.right_shift(next((i for i, c in enumerate(slack.coeffs()) if c), 0)))
        return self._x is None

    def success(self) -> tuple[str, Json]:
        scope = f"at {self.count:,} pairs (k, t_0)" if self.count > 1 else f"at (k, t_0) = {self.pairs[0]}"
        return f"the binomial tail inequality, for every real q > 1, {scope}", {"pairs": self.count}

    def failure(self, instance: tuple[int, int]) -> tuple[str, Json | None]:
        assert self._x is not None
        (k, t_0), x = instance, self._x
        left, right = (to_fraction(side(to_fmpq(x))) / (1 - x) ** k for side in self._sides(k, t_0))
        claim = Comparison(
            self.name, f"the binomial tail at q = {1 / x}, k = {k}, t_0 = {t_0}", left, "≤", right
        ).decide()
        return claim.text, claim.evidence
