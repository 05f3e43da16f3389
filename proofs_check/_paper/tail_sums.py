from fractions import Fraction
from math import prod

from sympy import Product, Sum, symbols

from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable
from exactnet._support.text import brief, scientific

from ..toolkit import Case, Comparison, Formula, Json, Positive, Prime, Rational, statement
from ._construction import theorem_sizes

_I, _V = symbols("i v")
T_BOUND = Formula(r"T_{v,n} \le", lambda b, n, v: Product(1 / (b**_I - 1), (_I, 1, v - 1)) / (b**n * (b - 1)))
U_BOUND = Formula(
    r"U_{v,\alpha,n} \le", lambda b, n, v, alpha: T_BOUND.of(b, n, alpha) / (b ** (alpha - 1) - 1) ** (v - alpha)
)
U_EXACT = Formula(r"v > n:\ U_{v,2,n} =", lambda b, v: 1 / ((b - 1) * (b**2 - 1) ** (v - 1)))
POWER = Formula(r"S_1^s - S_{2,n}^s \le", lambda S_1, S_2, s: (S_1 - S_2) * s * S_1 ** (s - 1))
_SHRINKING = Formula("", lambda b, v: Product((b - 1) / (b**_I - 1), (_I, 1, v - 1)))
B_ALPHA = Formula(
    r"\alpha \ge 3:\ b^n (S_1 - S_{2,n}) \le",
    lambda b, alpha: (
        Sum(_SHRINKING.of(b, _V), (_V, 1, alpha - 1))
        + (b ** (alpha - 1) - 1) / (b ** (alpha - 1) - b) * _SHRINKING.of(b, alpha)
    ),
)
AT_TWO = Formula(r"\alpha = 2:\ S_1 - S_{2,n} \le", lambda b, n: n / b**n + (b + 1) ** (1 - n) / b)
SIMPLIFIED = Formula(r"\alpha = 2:\ S_1 - S_{2,n} \le", lambda b, n: (n + 1) / b**n)


def _sizes(
    *,
    b: int | None = None,
    s: int = 1,
    beta: int | None = None,
    g: int | None = None,
    w: int = 1,
    alpha: int = 2,
    digits: int | None = None,
    n: int | None = None,
) -> Json:
    """n is given, or is that of Theorem 1's net."""
    p = theorem_sizes(b=b, s=s, beta=beta, g=g, w=w, alpha=alpha)  # type: ignore[arg-type]
    return {"b": p["b"], "s": s, "alpha": alpha, "n": n or digits or p["beta"] * p["g"] * w}


@statement(position=220, cases="b=2 s=3 alpha=2,4 digits=10", complete=_sizes)
def tail_sums(case: Case, *, b: Prime, alpha: Positive, n: Positive, s: Positive = 1, factor: Rational = 1) -> None:
    """§4.3: the sums beyond n digits.

    S_1, S_{2,n}, T_{v,n} and U_{v,α,n} are computed in closed form, and compared with each of the paper's bounds.

    Args:
        b: The base.
        alpha: The smoothness.
        n: The digits of a point.
        s: The dimension.
        factor: Scales the bound on S_1 - S_{2,n}.

    Examples:
        >>> tail_sums(b=2, alpha=2, n=10)["split"].figures["s_1"]  # 1 + Σ 2^-a + Σ_{a>c} 2^(c-1) 2^(-a-c)
        '5/2'
    """
    case.label(b=b, s=check.integer("s", s, 1, 1000), alpha=alpha, n=n, factor=None if factor == 1 else factor)
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    case.claim(*tail_claims(TailSums(b, alpha, n), s, factor))


def tail_claims(sums: "TailSums", s: int, factor: int | Fraction = 1) -> list[Comparison]:
    b, alpha, n, s_1, s_2 = sums.b, sums.alpha, sums.n, sums.s_1, sums.s_2

    def at_most(name: str, what: str, bound: Formula, counts: range) -> Comparison:
        ratio = max(sums.beyond(v) / bound(b=b, n=n, v=v, alpha=alpha) for v in counts)
        return Comparison(name, f"the largest {what} over its bound", ratio, "≤", 1, instances=len(counts))

    split, about = "S_1 - S_2,n = Σ (b-1)^v T + Σ (b-1)^v U", f", with S_1 = {scientific(s_1)}"
    power = POWER(S_1=s_1, S_2=s_2, s=s)
    claims = [
        Comparison("split", split, s_1 - s_2, "=", sums.by_digit_count, figures={"s_1": s_1, "s_2": s_2}, detail=about),
        at_most("T", "T_v,n", T_BOUND, range(1, alpha)),
        # For v > n the ratio only falls, by (b^(α-1) - 1)/(b^α - 1) at each step.
        at_most("U", "U_v,α,n", U_BOUND, range(alpha, n + alpha + 2)),
        Comparison("power", "S_1^s - S_2,n^s ≤ (S_1 - S_2,n) s S_1^(s-1)", s_1**s - s_2**s, "≤", power),
    ]
    if alpha > 2:
        return [*claims, Comparison("difference", "S_1 - S_2,n ≤ B_α,b/b^n", s_1 - s_2, "≤", factor * sums.bound)]
    return [
        *claims,
        Comparison("U-exact", "U_n+1,2,n = 1/((b-1)(b²-1)^n)", sums.beyond(n + 1), "=", U_EXACT(b=b, v=n + 1)),
        Comparison("difference", "S_1 - S_2,n ≤ n/b^n + (b+1)^(1-n)/b", s_1 - s_2, "≤", factor * AT_TWO(b=b, n=n)),
        Comparison("simplified", "that bound ≤ (n+1)/b^n", AT_TWO(b=b, n=n), "≤", sums.bound),
    ]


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

    @property
    def bound(self) -> Fraction:
        """The paper's bound on S_1 - S_{2,n}."""
        b, n = self.b, self.n
        return Fraction(SIMPLIFIED(b=b, n=n) if self.alpha == 2 else Fraction(B_ALPHA(b=b, alpha=self.alpha), b**n))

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
