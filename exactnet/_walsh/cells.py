"""Walsh coefficients by their definition: wal_k is constant on cells, so integrate cell by cell."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpq_poly

from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from .cyclotomic import Cyclotomic
from .integrands import scaled_bernoulli

CellIntegral = Callable[[int, int], Any]
_HINT = 'use the method "digits"'


def interval_integrals(f: Any, cells: int) -> list[Any]:
    """The integral of the polynomial f over each [i/cells, (i+1)/cells)."""
    antiderivative = f.integral()
    return [antiderivative(fmpq(i + 1, cells)) - antiderivative(fmpq(i, cells)) for i in range(cells)]


def difference_integrals(positive: Any, negative: Any, cells: int) -> CellIntegral:
    """The integral of f(x - y) over cell (i, j), where f is one polynomial for x > y and another for x < y.

    It is a second difference of the F with F'' = f and F(0) = F'(0) = 0.
    """
    above, below = positive.integral().integral(), negative.integral().integral()
    at = {d: (above if d > 0 else below)(fmpq(d, cells)) for d in range(-cells, cells + 1)}
    by_offset = {d: at[d + 1] - 2 * at[d] + at[d - 1] for d in range(1 - cells, cells)}
    return lambda i, j: by_offset[i - j]


@lru_cache(maxsize=8)
def periodic_cell_integral(r: int, cells: int) -> CellIntegral:
    """Of B̃_r(x - y) / r!."""
    return difference_integrals(scaled_bernoulli(r), scaled_bernoulli(r)(fmpq_poly([1, 1])), cells)


@lru_cache(maxsize=8)
def kernel_cell_integral(alpha: int, cells: int) -> CellIntegral:
    """Of K_α(x, y) = Σ_{r <= α} B_r(x) B_r(y) / (r!)² + (-1)^(α+1) B_2α(|x - y|) / (2α)!."""
    factors = [interval_integrals(scaled_bernoulli(r), cells) for r in range(alpha + 1)]
    last = (-1) ** (alpha + 1) * scaled_bernoulli(2 * alpha)
    of_distance = difference_integrals(last, last(fmpq_poly([0, -1])), cells)

    @lru_cache(maxsize=2**16)
    def integral(i: int, j: int) -> Any:
        return sum((factor[i] * factor[j] for factor in factors), of_distance(i, j))

    return integral


def cell_exponents(k: int, b: int, n: int) -> list[int]:
    """The e with wal_k = ω^e on each of the b^n cells, from left to right."""
    exponents = [0]
    for kappa in expand(k, b, n):
        exponents = [(e + kappa * xi) % b for e in exponents for xi in range(b)]
    return exponents


def single_by_cells(f: Any, k: int, b: int) -> Cyclotomic:
    """∫ f(x) conj(wal_k(x)) dx."""
    n = len(expand(k, b))
    require_affordable(f"integrating over {amount(b**n)} cells", nanoseconds=b**n * 5000, hint=_HINT)
    by_power = [fmpq(0)] * b
    for exponent, integral in zip(cell_exponents(k, b, n), interval_integrals(f, b**n), strict=True):
        by_power[-exponent % b] += integral
    return Cyclotomic._of(fmpq_poly(by_power), b)


def double_cost(k: int, l: int, b: int, order: int) -> int:
    return b ** (2 * len(expand(max(k, l), b))) * 1000 * (order + 2)


def double_by_cells(integrals: Callable[[int, int], CellIntegral], order: int, k: int, l: int, b: int) -> Cyclotomic:
    """∫∫ f(x, y) conj(wal_k(x)) wal_l(y) dx dy, where `integrals(order, cells)` integrates f over a cell."""
    n = len(expand(max(k, l), b))
    cost = double_cost(k, l, b, order)
    require_affordable(f"integrating over {amount(b ** (2 * n))} cells", nanoseconds=cost, hint=_HINT)
    integral, of_y = integrals(order, b**n), cell_exponents(l, b, n)
    by_power = [fmpq(0)] * b
    for i, of_x in enumerate(cell_exponents(k, b, n)):
        checkpoint("integrating over cells", i, b**n)
        for j, exponent in enumerate(of_y):
            by_power[(exponent - of_x) % b] += integral(i, j)
    return Cyclotomic._of(fmpq_poly(by_power), b)
