"""The paper's functions, their integrals over cells and their Walsh coefficients, as SymPy expressions.

`exactnet.kernel` and the Walsh coefficients by the method "definition" evaluate the first two.
`import exactnet` does not load SymPy, so import this module by name.
"""

from collections.abc import Callable
from typing import Any

import sympy

from ._support import arguments as check
from ._support.clock import checkpoint
from ._support.exceptions import InvalidInput
from ._support.limits import require_affordable
from ._support.text import brief
from ._walsh import generating
from ._walsh.notation import formula

__all__ = [
    "bernoulli",
    "bernoulli_coefficient",
    "cell_integral",
    "corner_integral",
    "kernel",
    "kernel_coefficient",
    "periodic_bernoulli",
    "periodic_bernoulli_coefficient",
    "phi",
    "psi",
]


def _exact(name: str, value: Any) -> Any:
    if not isinstance(value, sympy.Expr):
        return sympy.Rational(check.rational(name, value))
    if value.has(sympy.Float):
        raise InvalidInput(f"{name} must be exact, but {brief(value)} holds a float")
    return value


def _order(name: str, value: Any, least: int) -> Any:
    return value if isinstance(value, sympy.Expr) and value.free_symbols else check.integer(name, value, least)


def bernoulli(r: Any, x: Any) -> Any:
    """The Bernoulli polynomial $B_r(x)$.

    Args:
        r: The degree. With a SymPy symbol, the polynomial stays unevaluated.
        x: An integer, a Fraction, or a SymPy expression without floats.

    Examples:
        >>> x = sympy.Symbol("x")
        >>> bernoulli(2, x)
        x**2 - x + 1/6
        >>> sympy.expand(bernoulli(5, x + 1) - bernoulli(5, x))
        5*x**4
    """
    if isinstance(r := _order("r", r, 0), int):
        require_affordable(f"the Bernoulli polynomial of degree {brief(r)}", nanoseconds=2 * r**3)
    checkpoint("stating Bernoulli polynomials")
    return sympy.bernoulli(r, _exact("x", x))


def periodic_bernoulli(r: int, x: Any) -> Any:
    r"""$\tilde{B}_r(x) = B_r(x - \lfloor x \rfloor)$, the Bernoulli polynomial extended periodically (Section 4.1).

    Args:
        r: The degree.
        x: As in `bernoulli`.

    Examples:
        >>> periodic_bernoulli(1, sympy.Rational(-1, 4)) == bernoulli(1, sympy.Rational(3, 4))
        True
    """
    x = _exact("x", x)
    return bernoulli(r, x - sympy.floor(x))


def kernel(alpha: Any, x: Any, y: Any, distance: Any = None) -> Any:
    r"""The reproducing kernel of the Sobolev space of smoothness $\alpha$ in one dimension (Section 2.2).

    $$K_\alpha(x, y) = \sum_{r=0}^{\alpha} \frac{B_r(x) B_r(y)}{(r!)^2}
    + (-1)^{\alpha+1} \frac{B_{2\alpha}(|x - y|)}{(2\alpha)!}$$

    Args:
        alpha: The smoothness, at least 1. With a SymPy symbol, the sum stays unevaluated, as printed above.
        x: An integer, a Fraction, or a SymPy expression without floats.
        y: Likewise.
        distance: What to write for $|x - y|$. With `x - y`, the result is the polynomial that holds for $y \le x$.

    Examples:
        >>> kernel(1, 0, sympy.Rational(1, 2))
        23/24
        >>> x, y = sympy.symbols("x y")
        >>> sympy.expand(kernel(1, x, y, distance=x - y))
        x**2/2 - x + y**2/2 + 4/3
    """
    alpha, x, y = _order("alpha", alpha, 1), _exact("x", x), _exact("y", y)
    distance = sympy.Abs(x - y) if distance is None else _exact("distance", distance)

    def term(r: Any) -> Any:
        return bernoulli(r, x) * bernoulli(r, y) / sympy.factorial(r) ** 2

    if isinstance(alpha, int):
        require_affordable(f"the kernel for alpha = {brief(alpha)}", nanoseconds=100_000 * alpha**2 + 2 * alpha**4)
        products = sympy.Add(*map(term, range(alpha + 1)))
    else:
        r = sympy.Dummy("r")
        products = sympy.Sum(term(r), (r, 0, alpha))
    return products + (-1) ** (alpha + 1) * bernoulli(2 * alpha, distance) / sympy.factorial(2 * alpha)


def _side(f: Any, x: Any, y: Any, *, below: bool) -> Any:
    """The polynomial that f is in the unit square below the diagonal, where y < x, or above it."""
    z = x - y
    resolved = {sympy.Abs(z): z if below else -z, sympy.floor(z): 0 if below else -1}
    try:
        return sympy.ring([x, y], sympy.QQ)[0].from_expr(f.xreplace(resolved))
    except ValueError:
        raise InvalidInput(
            f"f must be a polynomial in {x}, {y}, |{z}| and floor({z}) with rational coefficients, not {brief(f)}"
        ) from None


def corner_integral(f: Any, x: Any, y: Any) -> tuple[Any, Any]:
    r"""$F(x, y) = \int_0^x \int_0^y f(t, u) \, du \, dt$ in the unit square.

    Args:
        f: A polynomial with rational coefficients in $x$, $y$, $|x - y|$ and $\lfloor x - y \rfloor$, such as
            `kernel(alpha, x, y)` or `periodic_bernoulli(r, x - y)`.
        x: A SymPy symbol.
        y: Another.

    Returns:
        The polynomial that $F$ is for $y \le x$, and the one for $x \le y$.

    Examples:
        >>> x, y = sympy.symbols("x y")
        >>> below, above = corner_integral(kernel(2, x, y), x, y)
        >>> below.subs(x, 1), above.subs(y, 1)  # The kernel has the mean 1 in each variable.
        (y, x)
    """
    if not (isinstance(x, sympy.Symbol) and isinstance(y, sympy.Symbol) and x != y):
        raise InvalidInput(f"x and y must be two different SymPy symbols, not {brief(x)} and {brief(y)}")
    below, above = (_side(_exact("f", f), x, y, below=side) for side in (True, False))
    cost = 15 * max(map(sum, [*below, *above]), default=0) ** 4
    require_affordable("a symbolic integral of this degree", nanoseconds=cost)
    pieces = []
    for own, other, longer, shorter in ((below, above, x, y), (above, below, y, x)):
        checkpoint("integrating symbolically")
        own, other = (sympy.Poly.from_dict(dict(side), x, y, domain=sympy.QQ) for side in (own, other))
        # The rectangle lies on its corner's own side, but for the triangle 0 < longer < shorter.
        rectangle = own.integrate(x).integrate(y)
        up_to_diagonal = (other - own).integrate(longer).as_expr(shorter, shorter)
        triangle = sympy.Poly(up_to_diagonal, shorter).integrate()
        pieces.append(rectangle.as_expr() + triangle.as_expr())
    return pieces[0], pieces[1]


def _from_corners(F: Callable[[Any, Any], Any], left: Any, right: Any, bottom: Any, top: Any) -> Any:
    """The integral over [left, right) × [bottom, top), from the corner integral F."""
    return F(right, top) - F(left, top) - F(right, bottom) + F(left, bottom)


def cell_integral(f: Any, x_range: tuple[Any, Any, Any], y_range: tuple[Any, Any, Any]) -> Any:
    r"""$\int_{x_0}^{x_1} \int_{y_0}^{y_1} f(x, y) \, dy \, dx$ over a rectangle in the unit square.

    A Walsh function is constant on the cells of a grid, so a Walsh coefficient is a finite sum of these.

    Args:
        f: As in `corner_integral`.
        x_range: `(x, x_0, x_1)`, as for `sympy.integrate`. The ends are exact numbers in $[0, 1]$, or expressions.
        y_range: `(y, y_0, y_1)`.

    Examples:
        >>> x, y = sympy.symbols("x y")
        >>> cell_integral(abs(x - y), (x, 0, 1), (y, 0, 1))  # The mean distance between two points.
        1/3
    """
    (x, left, right), (y, bottom, top) = _checked_range("x_range", x_range), _checked_range("y_range", y_range)
    below, above = corner_integral(f, x, y)

    def F(u: Any, v: Any) -> Any:
        return sympy.Piecewise((below.xreplace({x: u, y: v}), v <= u), (above.xreplace({x: u, y: v}), True))

    return _from_corners(F, left, right, bottom, top)


def _checked_range(name: str, given: Any) -> tuple[Any, Any, Any]:
    parts = check.sequence(name, given)
    if len(parts) != 3:
        raise InvalidInput(f"{name} must be a symbol and two ends, not {brief(given)}")
    symbol, *ends = parts
    low, high = (_exact(f"an end of {name}", end) for end in ends)
    if any(end.is_number and not 0 <= end <= 1 for end in (low, high)):
        raise InvalidInput(f"the ends of {name} must lie in [0, 1], not {brief(ends)}")
    return symbol, low, high


def phi(v: Any, z: Any) -> Any:
    r"""The factor $\varphi(v, z)$ of one digit in the generating functions of the Walsh coefficients.

    Args:
        v: An exact number or expression. It is $u \, b^{-a}$ for a digit at the position $a$.
        z: Likewise. It is $\omega^{-\kappa}$ for the digit $\kappa$.

    Examples:
        >>> phi(*sympy.symbols("v z"))
        (exp(v) - 1)/(z*exp(v) - 1)
    """
    return generating.phi(_exact("v", v), _exact("z", z), sympy.exp)


def psi(v: Any, z: Any) -> Any:
    r"""The factor $\psi(v, z)$ of a digit that $k$ and $l$ share, in the generating function of the periodic part.

    Args:
        v: As in `phi`, but not 0, where $\psi$ has a removable singularity.
        z: As in `phi`.

    Examples:
        >>> psi(*sympy.symbols("v z"))
        (1 - z)*(exp(v) - 1)/(v*(z*exp(v) - 1))
    """
    return generating.psi(_exact("v", v), _exact("z", z), sympy.exp)


def bernoulli_coefficient(r: int, k: Any, *, b: Any) -> Any:
    r"""A formula for $\hat{b}_r(k)$, the Walsh coefficient of $B_r(x) / r!$ (Section 4.1).

    Args:
        r: The degree, an integer.
        k: The non-zero digits of $k$ as pairs (position, value), highest first, so $k = \sum \kappa \, b^{a-1}$
            over its pairs $(a, \kappa)$. Any entry may be a SymPy expression. The formula holds wherever the
            positions decrease as they are written, and the values lie between 1 and $b - 1$.
        b: The base: any integer from 2, prime or not, or a SymPy expression.

    Examples:
        >>> b, a, kappa = sympy.symbols("b a kappa")
        >>> bernoulli_coefficient(1, [(a, kappa)], b=b)
        (I*cot(pi*kappa/b) - 1)/(2*b**a)
    """
    return formula(lambda formulas, k, _: formulas.bernoulli(k)[-1], check.integer("r", r, 0), k, [], b)


def periodic_bernoulli_coefficient(r: int, k: Any, l: Any, *, b: Any) -> Any:
    r"""A formula for $\hat{b}_{r,\mathrm{per}}(k, l)$, the Walsh coefficient of $\tilde{B}_r(x - y) / r!$.

    Args:
        r: The degree, an integer.
        k: As in `bernoulli_coefficient`.
        l: Likewise. The pairs that $k$ and $l$ write alike at their low ends are the digits that they share. The
            formula holds wherever the next two pairs differ, in their position or in their value.
        b: As in `bernoulli_coefficient`.

    Examples:
        >>> b, a, kappa, lam = sympy.symbols("b a kappa lambda")
        >>> periodic_bernoulli_coefficient(2, [(a, kappa)], [(a, kappa)], b=b)
        (3*cot(pi*kappa/b)**2 + 1)/(12*b**(2*a))
        >>> periodic_bernoulli_coefficient(2, [(a, kappa)], [(a, lam)], b=b)  # For κ ≠ λ.
        0
    """
    return formula(generating.Formulas.periodic, check.integer("r", r, 0), k, l, b)


def kernel_coefficient(alpha: int, k: Any, l: Any, *, b: Any) -> Any:
    r"""A formula for $\hat{K}_\alpha(k, l)$, the Walsh coefficient of the kernel in one dimension (Section 2.3).

    Args:
        alpha: The smoothness, an integer from 1.
        k: As in `bernoulli_coefficient`.
        l: As in `periodic_bernoulli_coefficient`.
        b: As in `bernoulli_coefficient`.

    Examples:
        >>> b, a, kappa = sympy.symbols("b a kappa")
        >>> kernel_coefficient(1, [(a, kappa)], [(a, kappa)], b=b)
        (3*cot(pi*kappa/b)**2 + 2)/(6*b**(2*a))
        >>> kernel_coefficient(2, [(1, 1)], [(1, 1)], b=2)
        121/1920
    """
    return formula(generating.Formulas.kernel, 2 * check.positive("alpha", alpha), k, l, b)
