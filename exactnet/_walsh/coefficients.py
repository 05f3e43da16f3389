"""The Walsh coefficients b̂_r(k), b̂_{r,per}(k, l), K̂_α(k, l) and K̂_{α,s}(k, l) of Section 4.1."""

from typing import Any

from .._net.digits import Index
from .._support import arguments as check
from .._support.limits import require_affordable
from .._support.text import brief
from .cells import double_by_cells, kernel_cell_integral, periodic_cell_integral, single_by_cells
from .cyclotomic import Cyclotomic, checked_base
from .integrands import periodic_bernoulli, scaled_bernoulli, sobolev_kernel
from .recursion import recursion

_METHODS = ("auto", "digits", "definition")


def checked_order(name: str, value: Any, least: int) -> int:
    order = check.integer(name, value, least)
    if order > 20:
        require_affordable(f"polynomials for {name} = {brief(order)}", nanoseconds=20 * order**4)
    return order


def bernoulli_walsh_coefficient(r: int, k: int, *, b: int, method: str = "auto") -> Cyclotomic:
    """b̂_r(k) = ∫ B_r(x)/r! conj(wal_k(x)) dx.

    "definition" integrates cell by cell; "digits" and "auto" use a recursion on the digits.

    >>> print(bernoulli_walsh_coefficient(1, 1, b=2))
    -1/4
    """
    b, r, k = checked_base(b), checked_order("r", r, 0), check.integer("k", k, 0)
    if check.choice("method", method, _METHODS) == "definition":
        return single_by_cells(scaled_bernoulli(r), k, b)
    return recursion(b, r).single(scaled_bernoulli(r), k)


def periodic_bernoulli_walsh_coefficient(r: int, k: int, l: int, *, b: int, method: str = "auto") -> Cyclotomic:
    """b̂_{r,per}(k, l) = ∫∫ B̃_r(x - y)/r! conj(wal_k(x)) wal_l(y) dx dy."""
    b, r = checked_base(b), checked_order("r", r, 0)
    k, l = check.integer("k", k, 0), check.integer("l", l, 0)
    if check.choice("method", method, _METHODS) == "definition":
        return double_by_cells(periodic_cell_integral, r, k, l, b)
    return recursion(b, r).double(periodic_bernoulli(r), k, l)


def kernel_walsh_coefficient(k: Index, l: Index, *, b: int, alpha: int, method: str = "auto") -> Cyclotomic:
    """K̂_α(k, l) = ∫∫ K_α(x, y) conj(wal_k(x)) wal_l(y) dx dy; for vectors, the product K̂_{α,s}(k, l).

    >>> c = kernel_walsh_coefficient(1, 2, b=3, alpha=2)
    >>> print(c)
    -107/2916·ω
    >>> c.conjugate() == kernel_walsh_coefficient(2, 1, b=3, alpha=2, method="definition")
    True
    """
    b, alpha = checked_base(b), checked_order("alpha", alpha, 1)
    ks, ls = check.index_vector("k", k), check.index_vector("l", l)
    check.same_length("k and l", ks, ls)
    pairs = zip(ks, ls, strict=True)
    if check.choice("method", method, _METHODS) == "definition":
        factors = (double_by_cells(kernel_cell_integral, alpha, k_j, l_j, b) for k_j, l_j in pairs)
    else:
        factors = (recursion(b, 2 * alpha).double(sobolev_kernel(alpha), k_j, l_j) for k_j, l_j in pairs)
    product = next(factors)
    for factor in factors:
        product *= factor
    return product
