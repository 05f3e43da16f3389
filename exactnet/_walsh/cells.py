"""Walsh coefficients by their definition: wal_k is constant on cells, so integrate cell by cell.

The integrands and their integrals are those of `exactnet.symbolic`, which is loaded at first use.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpq_poly

from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from .cyclotomic import Cyclotomic
from .expressions import as_polynomial, at_first_variable

CellIntegral = Callable[[int, int], Any]
_HINT = 'use the method "digits"'
_REMEMBERED = 2**16


@lru_cache(maxsize=64)
def bernoulli_antiderivative(r: int) -> Any:
    """∫_0^x B_r(t) / r! dt."""
    import sympy

    from .. import symbolic

    x = sympy.Symbol("x")
    integrand = symbolic.bernoulli(r, x) / sympy.factorial(r)
    return as_polynomial(sympy.Poly(integrand, x).integrate().as_expr(), x)


@lru_cache(maxsize=64)
def _corner_integrals(function: str, order: int) -> tuple[Any, Any]:
    """Of K_order(x, y) or of B̃_order(x - y) / order!: the polynomial for y <= x, and that for x <= y."""
    import sympy

    from .. import symbolic

    x, y = sympy.symbols("x y")
    if function == "kernel":
        f = symbolic.kernel(order, x, y)
    else:
        f = symbolic.periodic_bernoulli(order, x - y) / sympy.factorial(order)
    below, above = symbolic.corner_integral(f, x, y)
    return as_polynomial(below, x, y), as_polynomial(above, x, y)


def _on_grid(below: Any, above: Any, cells: int) -> CellIntegral:
    """The integral over [i/cells, (i+1)/cells) × [j/cells, (j+1)/cells), from the corner integrals."""
    from ..symbolic import _from_corners

    @lru_cache(maxsize=1024)
    def in_y(i: int, is_below: bool) -> Any:
        return at_first_variable(below if is_below else above, fmpq(i, cells))

    @lru_cache(maxsize=_REMEMBERED)
    def corner(i: int, j: int) -> Any:
        return in_y(i, j <= i)(fmpq(j, cells))

    return lru_cache(maxsize=_REMEMBERED)(lambda i, j: _from_corners(corner, i, i + 1, j, j + 1))


@lru_cache(maxsize=8)
def periodic_cell_integral(r: int, cells: int) -> CellIntegral:
    """Of B̃_r(x - y) / r!."""
    return _on_grid(*_corner_integrals("periodic", r), cells)


@lru_cache(maxsize=8)
def kernel_cell_integral(alpha: int, cells: int) -> CellIntegral:
    """Of K_α(x, y)."""
    return _on_grid(*_corner_integrals("kernel", alpha), cells)


def cell_exponents(k: int, b: int, n: int) -> list[int]:
    """The e with wal_k = ω^e on each of the b^n cells, from left to right."""
    exponents = [0]
    for kappa in expand(k, b, n):
        exponents = [(e + kappa * xi) % b for e in exponents for xi in range(b)]
    return exponents


def single_by_cells(antiderivative: Callable[[int], Any], r: int, k: int, b: int) -> Cyclotomic:
    """∫ f(x) conj(wal_k(x)) dx, where f has the degree r and `antiderivative(r)` is its integral from 0."""
    n = len(expand(k, b))
    cells = b**n
    cost = cells * (10_000 + 1000 * r)
    require_affordable(f"integrating over {amount(cells)} cells", nanoseconds=cost, memory=20 * cells, hint=_HINT)
    F, by_power = antiderivative(r), [fmpq(0)] * b
    for i, exponent in enumerate(cell_exponents(k, b, n)):
        checkpoint("integrating over cells", i, cells)
        by_power[-exponent % b] += F(fmpq(i + 1, cells)) - F(fmpq(i, cells))
    return Cyclotomic._of(fmpq_poly(by_power), b)


def double_cost(k: int, l: int, b: int, order: int) -> int:
    return b ** (2 * len(expand(max(k, l), b))) * 1000 * (order + 2)


def double_by_cells(integrals: Callable[[int, int], CellIntegral], order: int, k: int, l: int, b: int) -> Cyclotomic:
    """∫∫ f(x, y) conj(wal_k(x)) wal_l(y) dx dy, where `integrals(order, cells)` integrates f over a cell."""
    n = len(expand(max(k, l), b))
    cost = double_cost(k, l, b, order) + 60 * order**4  # The second term is SymPy's.
    require_affordable(f"integrating over {amount(b ** (2 * n))} cells", nanoseconds=cost, hint=_HINT)
    integral, of_y = integrals(order, b**n), cell_exponents(l, b, n)
    by_power = [fmpq(0)] * b
    for i, of_x in enumerate(cell_exponents(k, b, n)):
        checkpoint("integrating over cells", i, b**n)
        for j, exponent in enumerate(of_y):
            by_power[(exponent - of_x) % b] += integral(i, j)
    return Cyclotomic._of(fmpq_poly(by_power), b)
