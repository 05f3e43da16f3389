from collections.abc import Callable
from contextlib import suppress
from itertools import count
from math import inf
from typing import Any

import sympy

from exactnet import InvalidInput, WalshCoefficients, symbolic
from exactnet._support.clock import checkpoint
from exactnet._support.text import brief

from ..toolkit import Assertion, Case, Coefficient, Formula, Natural, Positive, statement
from . import lemma5, proposition1

Factor = Callable[[Any, Any], Any]

# The names of docs/every-base.md. E = H² lets a factor be written in e^(v/2) as well.
b, v, H, W, z, w, P, Q = sympy.symbols("b v H W z w P Q", cls=sympy.Dummy)
u, E = b * v, H**2


@statement(position=135, only_by_name=True)
def every_base(
    case: Case,
    *,
    alpha: Positive | None = None,
    distance: Natural | None = None,
    phi: Factor | None = None,
    psi: Factor | None = None,
) -> None:
    """Lemmas 5 and 6 and Proposition 1, for every b, α, k and l.

    The Walsh coefficients have generating functions that are built from two factors, φ and ψ. That follows by induction
    on the first digit, whose base and steps SymPy confirms with b a symbol. The orders of φ and ψ at 0 then give the
    sparsity, in prime and composite bases alike.

    Args:
        alpha: Conclude only for this smoothness.
        distance: Your own distance, in place of 2α.
        phi: Your own φ(v, z): a rational function of SymPy's v, exp(v) and z.
        psi: Your own ψ(v, z).

    Examples:
        >>> every_base().verdict.value, every_base(alpha=2, distance=3)["proposition1"].text
        ('holds', 'counterexample at distance 4: b = 2, α = 2, k = 3, l = 12')
    """
    case.require(alpha is None or alpha >= 2, f"alpha must be at least 2, not {alpha}")
    of_phi = _rational("phi", symbolic.phi if phi is None else phi)
    of_psi = _rational("psi", symbolic.psi if psi is None else psi)
    for name, (text, differences) in _induction(of_phi, of_psi).items():
        checkpoint("confirming an identity")
        case.claim(_premise(name, text, all(sympy.cancel(difference) == 0 for difference in differences)))
    orders = {"phi": _order(of_phi), "psi": _order(of_psi)}
    text = "for z ≠ 1, φ vanishes at v = 0 and ψ is regular there"
    case.claim(_premise("orders", text, orders["phi"] >= 1 and orders["psi"] >= 0, **orders))

    premises = [claim.name for claim in case.claims]

    def follows(name: str, text: str) -> Assertion:
        return Assertion(name, text, True, instances=inf, needs=premises, remark="by induction on the first digit")

    def beyond_2_alpha(name: str, function: str, paper: Formula, text: str) -> Assertion:
        if refuted := _least_refuted(paper, alpha, distance):
            return _counterexample(name, function, refuted)
        scope = f"α = {alpha} and every b" if alpha else "every b, α"
        return follows(name, f"{text} for {scope}, k and l with ϰ(k ⊖ l) > {distance or '2α'}")

    case.claim(
        beyond_2_alpha("lemma5", "product", lemma5.DISTANCE, "b̂_τ(k)·conj b̂_τ(l) = 0 at each τ ≤ α,"),
        follows("lemma6", "b̂_r,per(k, l) = 0 for every b, r, k and l with ϰ(k ⊖ l) > r"),
        beyond_2_alpha("proposition1", "kernel", proposition1.DISTANCE, "K̂_α(k, l) = 0"),
    )


def _premise(name: str, text: str, true: bool, **figures: Any) -> Assertion:
    return Assertion(name, text if true else f"it is not so that {text}", true, figures=figures, instances=inf)


def _rational(name: str, factor: Factor) -> Any:
    """The factor as a quotient of polynomials in v, H and z, for which equality can be decided."""
    if not callable(factor):
        raise InvalidInput(f"{name} must be a function of v and z, not {brief(factor)}")
    given = Formula("", lambda v, z: factor(v, z)).expression  # A Formula refuses Python's branches on symbols.
    if isinstance(given, sympy.Expr) and not given.has(sympy.Float):
        expression = given.xreplace({sympy.Symbol("v"): v, sympy.Symbol("z"): z}).rewrite(sympy.exp)
        with suppress(ValueError, ZeroDivisionError, NotImplementedError):
            return sympy.field([v, H, z], sympy.QQ)[0].from_expr(expression.subs(sympy.exp(v / 2), H)).as_expr()
    raise InvalidInput(f"{name} must be a quotient of polynomials over Q in v, exp(v) and z, not {brief(given)}")


def _geometric(ratio: Any, ratio_to_the_b: Any) -> Any:
    return (ratio_to_the_b - 1) / (ratio - 1)


def _triangle(diagonal: Any) -> Any:
    """Σ_{ξ>η} (zE)^ξ (wE)^-η, summed over ξ first, given Σ_ξ (z/w)^ξ."""
    return (W * _geometric(1 / (w * E), 1 / W) - z * E * diagonal) / (z * E - 1)


def _induction(phi: Any, psi: Any) -> dict[str, tuple[str, list[Any]]]:
    """Each part of the argument, with the expressions that must vanish."""

    def below_diagonal(u: Any, exp_u: Any, products: Any, periodic: Any) -> Any:
        return ((exp_u - 1) * products / u - periodic) / u

    def step(diagonal: Any, periodic: Any) -> Any:
        products = phi * phi.xreplace({v: -v, H: 1 / H, z: 1 / w}) * Q
        by_cells = diagonal * below_diagonal(v, E, Q, P) + _triangle(diagonal) * (E - 1) ** 2 / (v**2 * E) * Q
        return by_cells / b**2 - below_diagonal(u, W, products, periodic)

    x, y, t = sympy.symbols("x y t", positive=True)
    base = [
        sympy.integrate(sympy.exp(t * x), (x, 0, 1)) - (sympy.exp(t) - 1) / t,
        sympy.integrate(sympy.exp(t * (x - y)), (y, 0, x), (x, 0, 1)) - below_diagonal(t, sympy.exp(t), 1, 1),
    ]
    single = _geometric(z * E, W) / b * (E - 1) / v - (W - 1) / u * phi
    return {
        "base": ("both generating functions are 1 at k = l = 0", base),
        "single": ("a first digit multiplies Σ b̂_r(k) u^r by φ", [single]),
        "equal": ("equal first digits add the term with ψ to Σ b̂_r,per(k, l) u^r", [step(b, P + psi * Q).subs(w, z)]),
        "different": ("different first digits make Σ b̂_r,per(k, l) u^r zero", [step(0, 0)]),
        "zero": ("a digit 0 has φ = 1 and ψ = 0", [phi.subs(z, 1) - 1, psi.subs(z, 1)]),
    }


def _order(factor: Any) -> int | float:
    """A lower bound on the order at v = 0, for every root of unity z ≠ 1."""

    def leading(polynomial: Any) -> tuple[int, Any]:
        function = polynomial.subs(H, sympy.exp(v / 2))
        derivatives = ((n, sympy.expand(function.diff(v, n).subs(v, 0))) for n in count())
        return next((n, value) for n, value in derivatives if value != 0)

    if factor == 0:
        return inf
    (above, _), (below, divisor) = map(leading, sympy.fraction(sympy.cancel(factor)))
    may_vanish = any(each not in (z, z - 1) for each, _ in sympy.factor_list(divisor)[1])
    return -inf if may_vanish else above - below


def _least_refuted(paper: Formula, alpha: int | None, distance: int | None) -> int | None:
    """The least α in question at which the claimed distance is below the 2α that the orders give."""

    def is_enough(at: Any) -> bool:
        return bool(sympy.expand((paper.of(at) if distance is None else distance) - 2 * at).is_nonnegative)

    if is_enough(alpha or 2 + sympy.Symbol("n", integer=True, nonnegative=True)):
        return None
    return alpha or next(at for at in count(max(2, (distance or 0) // 2)) if not is_enough(at))


def _counterexample(name: str, function: str, alpha: int) -> Assertion:
    """k has α digits 1, and l has α more above them."""
    family, k = WalshCoefficients(function, alpha, 2), 2**alpha - 1
    found = Coefficient(family, (k,), (k << alpha,))
    text = f"counterexample at distance {found.distance}: b = 2, α = {alpha}, k = {brief(k)}, l = {brief(k << alpha)}"
    return Assertion(name, text, False, evidence=found.to_json(), check=found.check)
