"""The reproducing kernel K_{α,s} (Section 2.2), with optional product weights."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from .._support import arguments as check
from .._support.balls import to_fmpq, to_fraction
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.text import brief

Weights = Sequence[int | Fraction] | None


def checked_weights(weights: Any, s: int) -> tuple[Fraction, ...]:
    if weights is None:
        return (Fraction(1),) * s
    values = check.sequence("weights", weights)
    gammas = tuple(check.rational(f"weights[{j}]", gamma) for j, gamma in enumerate(values))
    if len(gammas) != s:
        raise InvalidInput(f"weights must have s = {s} elements, not {len(gammas)}")
    if min(gammas) < 0:
        raise InvalidInput(f"weights must be at least 0, not {brief(min(gammas))}")
    return gammas


@lru_cache(maxsize=16)
def _univariate(alpha: int) -> Any:
    """`symbolic.kernel`, as a polynomial in x, y and |x - y|."""
    import sympy

    from .. import symbolic
    from .._walsh.expressions import as_polynomial

    variables = sympy.symbols("x y distance")
    return as_polynomial(symbolic.kernel(alpha, *variables), *variables)


def kernel(x: Any, y: Any, *, alpha: int, weights: Weights = None) -> Fraction:
    r"""The reproducing kernel $K_{\alpha,s}(x, y) = \prod_j K_\alpha(x_j, y_j)$ of the Sobolev space (Section 2.2).

    $$K_\alpha(x, y) = \sum_{r=0}^{\alpha} \frac{B_r(x) B_r(y)}{(r!)^2}
    + (-1)^{\alpha+1} \frac{B_{2\alpha}(|x - y|)}{(2\alpha)!}$$

    It evaluates the expression `exactnet.symbolic.kernel`, so the first call loads SymPy.

    Args:
        x: An integer or a Fraction in $[0, 1]$, or a sequence of $s$ of them.
        y: Likewise.
        alpha: The smoothness, at least 1.
        weights: Product weights $\gamma_j \ge 0$, which make factor $j$ equal to $1 + \gamma_j (K_\alpha - 1)$.

    Examples:
        >>> kernel(0, Fraction(1, 2), alpha=1) == 1 + 0 + (Fraction(1, 4) - Fraction(1, 2) + Fraction(1, 6)) / 2
        True
    """
    alpha = check.positive("alpha", alpha)
    xs, ys = check.unit_point("x", x, closed=True), check.unit_point("y", y, closed=True)
    check.same_length("x and y", xs, ys)
    product = Fraction(1)
    for u, v, gamma in zip(map(to_fmpq, xs), map(to_fmpq, ys), checked_weights(weights, len(xs)), strict=True):
        checkpoint("evaluating the kernel")
        product *= 1 + gamma * (to_fraction(_univariate(alpha)(u, v, abs(u - v))) - 1)
    return product
