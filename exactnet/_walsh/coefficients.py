"""The Walsh coefficients b̂_r(k), b̂_{r,per}(k, l), K̂_α(k, l) and K̂_{α,s}(k, l) of Section 4.1."""

from typing import Any

from .._net.digits import Index
from .._support import arguments as check
from .._support.limits import require_affordable
from .._support.text import brief
from .cells import (
    bernoulli_antiderivative,
    double_by_cells,
    kernel_cell_integral,
    periodic_cell_integral,
    single_by_cells,
)
from .cyclotomic import Cyclotomic, checked_base
from .integrands import periodic_bernoulli, scaled_bernoulli, sobolev_kernel
from .recursion import recursion

METHODS = ("auto", "digits", "definition")


def checked_order(name: str, value: Any, least: int) -> int:
    """An order for which the kernel can be written out in monomials."""
    order = check.integer(name, value, least)
    if order > 20:
        require_affordable(f"polynomials for {name} = {brief(order)}", nanoseconds=20 * order**4)
    return order


def bernoulli_walsh_coefficient(r: int, k: int, *, b: int, method: str = "auto") -> Cyclotomic:
    r"""A Walsh coefficient of a Bernoulli polynomial (Section 4.1):

    $$\hat{b}_r(k) = \int_0^1 \frac{B_r(x)}{r!} \, \overline{\mathrm{wal}_k(x)} \, dx.$$

    Args:
        r: The degree.
        k: A non-negative integer.
        b: The prime base.
        method: "definition" integrates SymPy's expression over every cell. "digits" and "auto" use a recursion on the
            digits, which assumes no sparsity.

    Examples:
        >>> print(bernoulli_walsh_coefficient(1, 1, b=2))  # The halves give -1/8 and 1/8.
        -1/4
    """
    b, r, k = checked_base(b), check.integer("r", r, 0), check.integer("k", k, 0)
    if check.choice("method", method, METHODS) == "definition":
        return single_by_cells(bernoulli_antiderivative, r, k, b)
    return recursion(b, r).single(scaled_bernoulli(r), k)


def periodic_bernoulli_walsh_coefficient(r: int, k: int, l: int, *, b: int, method: str = "auto") -> Cyclotomic:
    r"""A Walsh coefficient of a periodic Bernoulli polynomial (Section 4.1):

    $$\hat{b}_{r,\mathrm{per}}(k, l) = \int_0^1 \int_0^1 \frac{\tilde{B}_r(x - y)}{r!} \,
    \overline{\mathrm{wal}_k(x)} \, \mathrm{wal}_l(y) \, dx \, dy.$$

    Args:
        r: The degree.
        k: A non-negative integer.
        l: Another.
        b: The prime base.
        method: "definition" integrates SymPy's expression over every cell. "digits" and "auto" use a recursion on the
            digits, which assumes no sparsity.

    Examples:
        Lemma 6: it vanishes where $k$ and $l$ differ in more than $r$ digits.

        >>> [periodic_bernoulli_walsh_coefficient(2, 0b0001, l, b=2) == 0 for l in (0b0111, 0b1111)]
        [False, True]
    """
    b, r = checked_base(b), check.integer("r", r, 0)
    k, l = check.integer("k", k, 0), check.integer("l", l, 0)
    if check.choice("method", method, METHODS) == "definition":
        return double_by_cells(periodic_cell_integral, r, k, l, b)
    return recursion(b, r).double(periodic_bernoulli(r), k, l)


def kernel_walsh_coefficient(k: Index, l: Index, *, b: int, alpha: int, method: str = "auto") -> Cyclotomic:
    r"""A Walsh coefficient of the reproducing kernel (Section 2.3):

    $$\hat{K}_{\alpha,s}(k, l) = \iint K_{\alpha,s}(x, y) \,
    \overline{\mathrm{wal}_k(x)} \, \mathrm{wal}_l(y) \, dx \, dy.$$

    Args:
        k: A non-negative integer, or a sequence of $s$ of them.
        l: Likewise.
        b: The prime base.
        alpha: The smoothness, at least 1.
        method: "definition" integrates SymPy's expression over every cell. "digits" and "auto" use a recursion on the
            digits, which assumes no sparsity.

    Examples:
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
    if check.choice("method", method, METHODS) == "definition":
        factors = (double_by_cells(kernel_cell_integral, alpha, k_j, l_j, b) for k_j, l_j in pairs)
    else:
        factors = (recursion(b, 2 * alpha).double(sobolev_kernel(alpha), k_j, l_j) for k_j, l_j in pairs)
    product = next(factors)
    for factor in factors:
        product *= factor
    return product
