"""Polynomials over F_b, written as their value at b, and their expansions in 1/x."""

from functools import cache
from typing import Any

from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from .._net.digits import assemble, expand
from .._net.field import Field


@cache
def _in_flint(field: Field) -> Any:
    assert field.polynomial is not None
    return fq_default_ctx(modulus=fmpz_mod_poly_ctx(field.p)(expand(field.polynomial, field.p)))


def polynomial(value: int, field: Field) -> Any:
    digits = expand(value, field.order)
    if field.e == 1:
        return fmpz_mod_poly_ctx(field.p)(digits)
    element = _in_flint(field)
    return fq_default_poly_ctx(element)([element(expand(digit, field.p)) for digit in digits])


def coefficients(f: Any, field: Field) -> list[int]:
    """Those of a FLINT polynomial as galois's integers, the constant first."""
    return [int(c) if field.e == 1 else assemble(c.to_list(), field.p) for c in f.coeffs()]


def laurent_digits(numerator: Any, denominator: Any, count: int, field: Field) -> list[int]:
    """u_1, ..., u_count in numerator/denominator = a polynomial + Σ_l u_l x^-l."""
    digits = coefficients((numerator % denominator).left_shift(count) // denominator, field)
    return [0] * (count - len(digits)) + digits[::-1]
