"""A user's polynomial in s variables, and its Walsh coefficients."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from math import perm, prod
from typing import Any

from flint import fmpq_poly

from .._net.digits import Index
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief
from .cells import single_by_cells
from .coefficients import chosen_method
from .cyclotomic import Cyclotomic, checked_base
from .formulas import in_base
from .integrands import Integrand
from .recursion import recursion

Monomials = dict[tuple[int, ...], Fraction]


def monomials(f: Any) -> Monomials:
    if hasattr(f, "gens") and hasattr(f, "as_dict"):
        if f.domain.is_FiniteField or not all(variable.is_Symbol for variable in f.gens):
            raise InvalidInput(f"f must be a polynomial in symbols with rational coefficients, not {brief(f)}")
        f = f.as_dict()
    if not isinstance(f, Mapping):
        raise InvalidInput(f"f must map exponents to coefficients or be a sympy.Poly, not {brief(f)}")
    terms: Monomials = {}
    for key, c in f.items():
        exponents = check.index_vector("the exponents of f", key)
        check.same_length("all exponents of f", next(iter(terms), exponents), exponents)
        terms[exponents] = terms.get(exponents, 0) + check.rational("a coefficient of f", c)
    return terms


def walsh_coefficient(f: Any, k: Index, *, b: int, method: str = "auto") -> Cyclotomic:
    r"""A Walsh coefficient of a polynomial in $s$ variables (Section 2.3):

    $$\hat{f}(k) = \int_{[0,1)^s} f(x) \, \overline{\mathrm{wal}_k(x)} \, dx.$$

    Args:
        f: A dict from tuples of exponents to rational coefficients, or a `sympy.Poly`.
        k: A sequence of $s$ non-negative integers, or one integer for $s = 1$.
        b: The prime base.
        method: As in `bernoulli_walsh_coefficient`.

    Examples:
        >>> print(walsh_coefficient({(2,): 1}, (3,), b=2), walsh_coefficient({(1, 1): 1}, (1, 2), b=2))  # x² and xy
        1/16 1/32
    """
    b, terms, ks = checked_base(b), monomials(f), check.index_vector("k", k)
    check.same_length("the exponents of f and k", next(iter(terms), ks), ks)
    degree = max(map(max, terms), default=0)
    require_affordable(f"a polynomial of degree {brief(degree)}", nanoseconds=degree**3, memory=degree**2)
    method = chosen_method(method, degree)

    @cache
    def of_power(p: int, k_j: int) -> Cyclotomic:
        if method == "definition":
            return single_by_cells(lambda _: fmpq_poly([1]).left_shift(p).integral(), p, k_j, b)
        if method == "digits":
            return recursion(b, degree).double(Integrand({(p, 0): 1}, 0, 0), k_j, 0)
        formulas = in_base(degree, b)
        of_bernoulli = formulas.bernoulli(formulas.digits(k_j))
        # A polynomial is Σ_r (∫ f^(r)) B_r / r!.
        return Cyclotomic._of(sum(of_bernoulli[r] * perm(p, r) / (p - r + 1) for r in range(p + 1)), b)

    return Cyclotomic([], b=b) + sum(c * prod(map(of_power, exponents, ks)) for exponents, c in terms.items())
