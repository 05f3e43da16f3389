import math
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy

from exactnet import symbolic
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable

from ..toolkit import Assertion, Case, Formula, Positive, statement

SymbolicKernel = Callable[[Any, Any, Any], Any]
KERNEL = Formula(r"\mathcal{K}_\alpha(x, y) =", lambda alpha, x, y: symbolic.kernel(alpha, x, y))


@statement(position=60, cases="alpha=2,3", defaults="alpha=2")
def reproducing(case: Case, *, alpha: Positive, kernel: SymbolicKernel | None = None) -> None:
    """§2.2: K_α is the reproducing kernel of H_α.

    That is ⟨f, K_α(·, y)⟩_α = f(y), for every f in H_α and every y. K is a polynomial on either side of y, so
    integration by parts leaves only ∫f and the values of f and its first α - 1 derivatives at 0, y and 1. These are
    taken as free symbols.

    Args:
        alpha: The smoothness.
        kernel: Your own kernel, as a function of SymPy's x, y and |x - y|.

    Examples:
        >>> reproducing(alpha=2).verdict.value
        'holds'
    """
    require_affordable("integrating by parts", nanoseconds=100_000 * alpha**4)
    residual = _residual(alpha, kernel or partial(symbolic.kernel, alpha))
    text = f"⟨f, K_{alpha}(·, y)⟩ - f(y) = {residual}, for symbolic f and y"
    case.claim(Assertion("identity", text, residual == 0, figures={"residual": str(residual)}, instances=math.inf))


def _residual(alpha: int, kernel: SymbolicKernel) -> Any:
    x, y = sympy.symbols("x y")
    f = sympy.Function("f")

    def derivative(r: int, at: Any) -> Any:
        return sympy.Function(f"f{r}" if r else "f")(at)

    sides = [(0, y, y - x), (y, 1, x - y)]
    pieces = [(low, high, sympy.Poly(kernel(x, y, distance), x)) for low, high, distance in sides]
    mean = sympy.Integral(f(x), (x, 0, 1))
    inner = sympy.Integer(0)
    for r in range(alpha):
        checkpoint("integrating by parts")
        of_f = derivative(r - 1, 1) - derivative(r - 1, 0) if r else mean
        antiderivatives = [(low, high, piece.diff((x, r)).integrate().as_expr()) for low, high, piece in pieces]
        inner += of_f * sum(g.subs(x, high) - g.subs(x, low) for low, high, g in antiderivatives)
        for low, high, piece in pieces:
            g = piece.diff((x, alpha + r)).as_expr()
            ends = (g.subs(x, end) * derivative(alpha - 1 - r, end) for end in (high, low))
            inner += (-1) ** r * (next(ends) - next(ends))
    # What remains is ±∫ f ∂^2α K, which is a multiple of ∫f only if that derivative is one constant.
    left, right = (piece.diff((x, 2 * alpha)).as_expr() for _, _, piece in pieces)
    if left == right and not left.has(x):
        inner += (-1) ** alpha * left * mean
    else:
        inner += (-1) ** alpha * (sympy.Integral(f(x) * left, (x, 0, y)) + sympy.Integral(f(x) * right, (x, y, 1)))
    # K(·, y) must itself lie in H_α, so its first α - 1 derivatives may not jump at y.
    gap = pieces[1][2] - pieces[0][2]
    jumps = sum(sympy.Symbol(f"jump{r}") * gap.diff((x, r)).as_expr().subs(x, y) for r in range(alpha))
    return sympy.expand(inner + jumps - f(y))
