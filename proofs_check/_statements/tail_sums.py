"""Section 4.3: the sums S_1, S_{2,n}, T_{v,n} and U_{v,α,n} in closed form, against the paper's bounds."""

from fractions import Fraction
from math import prod

from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable
from exactnet._support.text import brief, scientific

from .._claims import comparison
from .._results import Claim, Result, auditing, figures


class TailSums:
    """Each infinite sum is its closed form over all positions, less the finite part with a_1 <= n."""

    def __init__(self, b: int, alpha: int, n: int) -> None:
        require_affordable(
            f"the sums for n = {brief(n)}",
            nanoseconds=n * (n + alpha) * (9000 + (n * alpha * b.bit_length()) ** 2 // 300),
        )
        self.b, self.alpha, self.n = b, alpha, n
        # finite[v] sums b^-(a_1 + ... + a_min(v,α)) over n >= a_1 > ... > a_v > 0.
        self._finite = [Fraction(1)] + [Fraction(0)] * n
        for a in range(n, 0, -1):
            checkpoint("summing over positions")
            for v in range(n - a + 1, 0, -1):
                self._finite[v] += self._finite[v - 1] / (b**a if v <= alpha else 1)

    def _product(self, count: int) -> Fraction:
        return Fraction(1, prod(self.b**i - 1 for i in range(1, count + 1)))

    def beyond(self, v: int) -> Fraction:
        """T_{v,n} for v < α, and U_{v,α,n} for v >= α."""
        whole = self._product(min(v, self.alpha)) / (self.b**self.alpha - 1) ** max(0, v - self.alpha)
        return whole - (self._finite[v] if v <= self.n else 0)

    def bound(self, v: int) -> Fraction:
        """The paper's bound on `beyond`."""
        b, alpha = self.b, self.alpha
        return self._product(min(v, alpha) - 1) / (b**self.n * (b - 1) * (b ** (alpha - 1) - 1) ** max(0, v - alpha))

    @property
    def s_1(self) -> Fraction:
        """By the position a of the α-th highest digit, below which all b^(a-1) choices weigh the same."""
        b, alpha = self.b, self.alpha
        short = sum((b - 1) ** v * self._product(v) for v in range(alpha))
        return short + (b - 1) ** alpha * self._product(alpha - 1) / (b**alpha - b)

    @property
    def s_2(self) -> Fraction:
        return sum(((self.b - 1) ** v * part for v, part in enumerate(self._finite)), Fraction(0))

    @property
    def by_digit_count(self) -> Fraction:
        """Σ_v (b-1)^v times T or U. For v > max(n, α) the terms are geometric."""
        b, last = self.b, max(self.n, self.alpha) + 1
        terms = [(b - 1) ** v * self.beyond(v) for v in range(1, last + 1)]
        return sum(terms[:-1], Fraction(0)) + terms[-1] / (1 - Fraction(b - 1, b**self.alpha - 1))


def tail_sums(
    *, b: int, alpha: int, n: int, s: int = 1, factor: int | Fraction = 1, time_limit: float | None = None
) -> Result:
    """The bounds of Section 4.3 for any prime b and any n; `factor` scales the bound on S_1 - S_{2,n}."""
    b, alpha, n = check.prime(b), check.positive("alpha", alpha), check.positive("n", n)
    s, factor = check.integer("s", s, 1, 1000), check.rational("factor", factor)
    parameters = {"b": b, "s": s, "alpha": alpha, "n": n, "factor": None if factor == 1 else factor}
    with auditing("tail-sums", time_limit, parameters) as audit:
        audit.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        audit.add(*tail_claims(TailSums(b, alpha, n), s, factor))
    return audit.result


def tail_claims(sums: TailSums, s: int, factor: Fraction) -> list[Claim]:
    b, alpha, n, s_1, s_2 = sums.b, sums.alpha, sums.n, sums.s_1, sums.s_2

    def largest_ratio(counts: range) -> Fraction:
        return max(sums.beyond(v) / sums.bound(v) for v in counts)

    identity = comparison("split", "S_1 - S_2,n = Σ (b-1)^v T + Σ (b-1)^v U", s_1 - s_2, "=", sums.by_digit_count)
    text = f"{identity.text}, with S_1 = {scientific(s_1)}"
    claims = [
        Claim(identity.name, identity.verdict, text, figures(s_1=s_1, s_2=s_2), identity.evidence),
        comparison("T", "the largest T_v,n over its bound", largest_ratio(range(1, alpha)), "≤", Fraction(1)),
        # For v > n the ratio only falls, by (b^(α-1) - 1)/(b^α - 1) at each step.
        comparison(
            "U",
            "the largest U_v,α,n over its bound",
            largest_ratio(range(alpha, n + alpha + 2)),
            "≤",
            Fraction(1),
        ),
        comparison(
            "power",
            "S_1^s - S_2,n^s ≤ (S_1 - S_2,n) s S_1^(s-1)",
            s_1**s - s_2**s,
            "≤",
            (s_1 - s_2) * s * s_1 ** (s - 1),
        ),
    ]
    if alpha == 2:
        middle = Fraction(n, b**n) + Fraction(1, b * (b + 1) ** (n - 1))
        return [
            *claims,
            comparison(
                "U-exact",
                "U_n+1,2,n = 1/((b-1)(b²-1)^n)",
                sums.beyond(n + 1),
                "=",
                Fraction(1, (b - 1) * (b * b - 1) ** n),
            ),
            comparison("difference", "S_1 - S_2,n ≤ n/b^n + (b+1)^(1-n)/b", s_1 - s_2, "≤", factor * middle),
            comparison("simplified", "that bound ≤ (n+1)/b^n", middle, "≤", Fraction(n + 1, b**n)),
        ]
    products = [prod(Fraction(b - 1, b**i - 1) for i in range(1, v)) for v in range(1, alpha + 1)]
    constant = sum(products[:-1]) + Fraction(b ** (alpha - 1) - 1, b ** (alpha - 1) - b) * products[-1]
    return [
        *claims,
        comparison("difference", "S_1 - S_2,n ≤ B_α,b/b^n", s_1 - s_2, "≤", factor * constant / b**n),
    ]
