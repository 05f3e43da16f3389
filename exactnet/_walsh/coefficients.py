"""The Walsh coefficients b̂_r(k), b̂_{r,per}(k, l), K̂_α(k, l) and K̂_{α,s}(k, l) of Section 4.1."""

from functools import reduce
from operator import mul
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
from .formulas import in_base
from .integrands import bernoulli_in_x, periodic_bernoulli, sobolev_kernel
from .recursion import recursion

METHODS = ("auto", "formula", "digits", "definition")
_FORMULA_IS_FASTER_UP_TO = 40  # Beyond this degree, the Taylor series of φ and ψ cost more than they save.


def chosen_method(method: str, degree: int) -> str:
    if check.choice("method", method, METHODS) != "auto":
        return method
    return "formula" if degree <= _FORMULA_IS_FASTER_UP_TO else "digits"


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
        method: "definition" integrates SymPy's expression over every cell. "digits" is a recursion on the
            digits, which assumes no sparsity. "formula" expands a generating function. "auto" takes the fastest.

    Examples:
        >>> print(bernoulli_walsh_coefficient(1, 1, b=2))  # The halves give -1/8 and 1/8.
        -1/4
    """
    b, r, k = checked_base(b), check.integer("r", r, 0), check.integer("k", k, 0)
    method = chosen_method(method, r)
    if method == "definition":
        return single_by_cells(bernoulli_antiderivative, r, k, b)
    if method == "digits":
        return recursion(b, r).double(bernoulli_in_x(r), k, 0)
    formulas = in_base(r, b)
    return Cyclotomic._of(formulas.bernoulli(formulas.digits(k))[r], b)


def periodic_bernoulli_walsh_coefficient(r: int, k: int, l: int, *, b: int, method: str = "auto") -> Cyclotomic:
    r"""A Walsh coefficient of a periodic Bernoulli polynomial (Section 4.1):

    $$\hat{b}_{r,\mathrm{per}}(k, l) = \int_0^1 \int_0^1 \frac{\tilde{B}_r(x - y)}{r!} \,
    \overline{\mathrm{wal}_k(x)} \, \mathrm{wal}_l(y) \, dx \, dy.$$

    Args:
        r: The degree.
        k: A non-negative integer.
        l: Another.
        b: The prime base.
        method: "definition" integrates SymPy's expression over every cell. "digits" is a recursion on the
            digits, which assumes no sparsity. "formula" expands a generating function. "auto" takes the fastest.

    Examples:
        Lemma 6: it vanishes where $k$ and $l$ differ in more than $r$ digits.

        >>> [periodic_bernoulli_walsh_coefficient(2, 0b0001, l, b=2) == 0 for l in (0b0111, 0b1111)]
        [False, True]
    """
    b, r = checked_base(b), check.integer("r", r, 0)
    k, l = check.integer("k", k, 0), check.integer("l", l, 0)
    method = chosen_method(method, r)
    if method == "definition":
        return double_by_cells(periodic_cell_integral, r, k, l, b)
    if method == "digits":
        return recursion(b, r).double(periodic_bernoulli(r), k, l)
    formulas = in_base(r, b)
    return Cyclotomic._of(formulas.periodic(formulas.digits(k), formulas.digits(l)), b)


def kernel_walsh_coefficient(k: Index, l: Index, *, b: int, alpha: int, method: str = "auto") -> Cyclotomic:
    r"""A Walsh coefficient of the reproducing kernel (Section 2.3):

    $$\hat{K}_{\alpha,s}(k, l) = \iint K_{\alpha,s}(x, y) \,
    \overline{\mathrm{wal}_k(x)} \, \mathrm{wal}_l(y) \, dx \, dy.$$

    Args:
        k: A non-negative integer, or a sequence of $s$ of them.
        l: Likewise.
        b: The prime base.
        alpha: The smoothness, at least 1.
        method: "definition" integrates SymPy's expression over every cell. "digits" is a recursion on the
            digits, which assumes no sparsity. "formula" expands a generating function. "auto" takes the fastest.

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
    method = chosen_method(method, 2 * alpha)

    def in_one_dimension(k_j: int, l_j: int) -> Cyclotomic:
        if method == "definition":
            return double_by_cells(kernel_cell_integral, alpha, k_j, l_j, b)
        if method == "digits":
            return recursion(b, 2 * alpha).double(sobolev_kernel(alpha), k_j, l_j)
        formulas = in_base(2 * alpha, b)
        return Cyclotomic._of(formulas.kernel(formulas.digits(k_j), formulas.digits(l_j)), b)

    return reduce(mul, map(in_one_dimension, ks, ls))
