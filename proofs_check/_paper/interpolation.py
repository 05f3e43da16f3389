from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from exactnet import dick_weight
from exactnet._support import arguments as check
from exactnet._support.limits import require_affordable

from ..toolkit import Case, Formula, Json, Positive, Universal, json_value, python_value, statement

A = Formula(r"A_{\alpha\beta} =", lambda alpha, beta: (alpha - 1) / (beta - 1))
B = Formula(r"B_{\alpha\beta} =", lambda alpha, beta: (beta - alpha) / (beta - 1))
_LIST_UP_TO = 16


def _orders(*, alpha: int = 2, beta: int | None = None) -> Json:
    return {"alpha": alpha, "beta": beta or 2 * alpha}


@statement(position=180, cases="alpha=2,3", complete=_orders)
def interpolation(
    case: Case,
    *,
    alpha: Positive,
    beta: Positive,
    digits: Positive | None = None,
    weights: tuple[Fraction, Fraction] | None = None,
) -> None:
    """§4.2: μ_α interpolates between μ_1 and μ_β.

    μ_α(k) ≥ A μ_β(k) + B μ_1(k) for 1 < α ≤ β, with A = (α-1)/(β-1) and B = (β-α)/(β-1). The weights add over
    coordinates and see only which digits are non-zero, so the k < 2^digits in base 2 stand for every base and
    dimension. Only a k with β non-zero digits tells μ_β from the lower orders, so only those count as instances.

    Args:
        alpha: The lower order.
        beta: The higher order.
        digits: Take every k with this many digits; by default 12, or 2β if β is larger.
        weights: Your own (A, B).

    Examples:
        >>> [interpolation(alpha=12, beta=24, digits=digits).verdict.value for digits in (12, 24)]
        ['not-applicable', 'holds']
    """
    digits = check.integer("digits", digits or (12 if beta <= 12 else 2 * beta), 1, 1000)
    own = weights and tuple(check.rational("weights", value) for value in check.sequence("weights", weights))
    case.label(alpha=alpha, beta=beta, digits=digits, weights=own)
    case.require(1 < alpha <= beta, f"1 < alpha ≤ beta must hold, not alpha = {alpha} and beta = {beta}")
    check.same_length("weights and (A, B)", own or "AB", "AB")
    remark = "" if digits >= beta else f"give at least beta = {beta} digits"
    case.claim(Interpolates("interpolation", alpha, beta, digits, own, remark=remark))


@dataclass
class Interpolates(Universal):
    alpha: int
    beta: int
    digits: int
    own: tuple[Fraction, ...] | None = None

    def __post_init__(self) -> None:
        self._a, self._b = self.own or [Fraction(each(alpha=self.alpha, beta=self.beta)) for each in (A, B)]
        self._inequality = f"μ_{self.alpha} ≥ {self._a}·μ_{self.beta} + {self._b}·μ_1"
        self._patterns = self._equalities = 0

    def range(self) -> Iterable[int]:
        """Every pattern; or, of many digits, those with all their ones at the two ends.

        For a given number of ones, the slack is linear in their positions, so it is least at such a corner.
        """
        n = self.digits
        if n <= _LIST_UP_TO:
            return range(1, 2**n)
        require_affordable(f"the patterns of {n} digits", nanoseconds=n * n * (10_000 + 300 * n))
        return sorted(
            {2**n - 2 ** (n - high) + 2**low - 1 for high in range(n + 1) for low in range(n - high + 1)} - {0}
        )

    def could_refute(self, instance: int) -> bool:
        return instance.bit_count() >= self.beta

    def is_true_at(self, instance: int) -> bool:
        mu_alpha, mu_beta, mu_1 = (dick_weight(instance, order, b=2) for order in (self.alpha, self.beta, 1))
        slack = mu_alpha - self._a * mu_beta - self._b * mu_1
        self._patterns, self._equalities = self._patterns + 1, self._equalities + (slack == 0)
        return bool(slack >= 0)

    def success(self) -> tuple[str, Json]:
        scope = "patterns" if self.digits <= _LIST_UP_TO else "corners, and so on all patterns,"
        text = f"{self._inequality} on all {self._patterns:,} {scope} of {self.digits} digits"
        return f"{text}, with equality on {self._equalities:,}", {
            "patterns": self._patterns,
            "equalities": self._equalities,
        }

    def failure(self, instance: int) -> tuple[str, Json]:
        evidence = json_value({"kind": "interpolation", "k": instance, "weights": (self._a, self._b)})
        return f"{self._inequality} fails at k = {instance} in base 2", evidence

    def named_by(self, evidence: Json) -> Iterable[int]:
        return [check.integer("k", python_value(evidence["k"]), 1, 2**self.digits - 1)]
