"""Polynomials over F_b, written as their value at b, and their expansions in 1/x."""

from typing import Any

from flint import fmpz_mod_poly_ctx

from .._net.digits import expand


def polynomial(value: int, b: int) -> Any:
    return fmpz_mod_poly_ctx(b)(expand(value, b))


def laurent_digits(numerator: Any, denominator: Any, count: int) -> list[int]:
    """u_1, ..., u_count in numerator/denominator = a polynomial + Σ_l u_l x^-l."""
    quotient = (numerator % denominator).left_shift(count) // denominator
    digits = [int(c) for c in quotient.coeffs()]
    return [0] * (count - len(digits)) + digits[::-1]
