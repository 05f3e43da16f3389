"""Algebra on SymPy's constants, for what no ball can show: that a number is 0, or that it is not rational.

An algebraic number that is not 0 cannot be very small. Write it as U/L, with algebraic integers U and L in a field of
degree at most d, whose conjugates are at most 2^u and 2^l in size. The norm of U is an integer, so U = 0 or
|U| >= 2^(-u(d-1)); and if U/L is rational, its denominator divides the norm of L, which is at most 2^(ld).

Any other number is a quotient of polynomials in π, the logarithms of primes and the like. It is 0 if every algebraic
coefficient of the numerator is. If one is not, nothing follows.
"""

import math
from collections import defaultdict
from typing import Any

import sympy
from flint import fmpz
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from .balls import MOST_BITS, enclosures
from .clock import checkpoint
from .evaluation import evaluate
from .exceptions import Undecided
from .reals import applied

_FACTOR_BITS = 32
_MOST_TERMS_EXPANDED = 16
_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)


def _half_turns(x: Any) -> Any:
    """q, if x is exp(iπq) or a trigonometric function at πq, for a rational q."""
    if not isinstance(x, (sympy.exp, *_CIRCULAR)):
        return None
    q = x.args[0] / (sympy.pi * sympy.I if isinstance(x, sympy.exp) else sympy.pi)
    return q if q.is_Rational else None


def _is_algebraic(x: Any) -> bool:
    if x.is_Add or x.is_Mul or isinstance(x, sympy.conjugate):
        return all(map(_is_algebraic, x.args))
    if x.is_Pow:
        return bool(x.exp.is_Rational) and _is_algebraic(x.base)
    return bool(x.is_Rational) or x is sympy.I or _half_turns(x) is not None


def _degree(x: Any) -> int:
    order = math.lcm(4, *(2 * _half_turns(each).q for each in x.atoms(sympy.exp, *_CIRCULAR)))
    roots = {(each.base, each.exp.q) for each in x.atoms(sympy.Pow)}
    return int(fmpz(order).euler_phi()) * math.prod(q for _, q in roots) ** (2 if x.has(sympy.conjugate) else 1)


def _heights(x: Any) -> tuple[int, int]:
    """u and l."""
    if x.is_Rational:
        return (abs(x.p) - 1).bit_length(), (x.q - 1).bit_length()
    if x.is_Mul:
        tops, bottoms = zip(*map(_heights, x.args), strict=True)
        return sum(tops), sum(bottoms)
    if x.is_Add:
        content, whole = x.primitive()  # One common denominator is far less than the product of all.
        terms, (top, bottom) = list(map(_heights, whole.args)), _heights(content)
        common = sum(l for _, l in terms)
        return top + max(u + common - l for u, l in terms) + len(terms).bit_length(), bottom + common
    if x.is_Pow:  # The q-th root of U/L is that of U·L^(q-1), over L.
        (u, l), p, q = _heights(x.base), x.exp.p, x.exp.q
        u = -(-(u + (q - 1) * l) // q)
        return (p * u, p * l) if p > 0 else (-p * l, -p * u)
    if isinstance(x, sympy.conjugate):
        return _heights(x.args[0])
    return (1, 1) if isinstance(x, _CIRCULAR) else (0, 0)  # A quotient of two of 2, 2 sin and 2 cos; a root of unity.


def _algebraic_is_zero(x: Any) -> bool | None:
    """None if the bound is out of reach."""
    if x.is_Rational:
        return bool(x == 0)
    u, l = _heights(x)
    bits = u * (_degree(x) - 1) + l
    if bits >= MOST_BITS:
        return None
    balls = enclosures(applied("Abs", evaluate(x, {}))._ball)
    return next(low <= 0 for low, high in balls if low > 0 or high * 2**bits < 1)


def _with_prime_logarithms(x: Any) -> Any:
    def split(n: int) -> Any:
        return sympy.Add(*(e * sympy.log(int(p)) for p, e in fmpz(n).factor_smooth(_FACTOR_BITS)))

    return sympy.expand_log(x).replace(
        lambda each: isinstance(each, sympy.log) and each.args[0].is_Rational,
        lambda each: split(each.args[0].p) - split(each.args[0].q),
    )


def _in_few_constants(x: Any) -> Any:
    """The same number, with all that is not algebraic written in exponentials and logarithms where it can be."""
    x = _with_prime_logarithms(x).replace(
        lambda each: each.is_Pow and not each.exp.is_Rational and each.base != 0,
        lambda each: sympy.exp(sympy.expand(each.exp * _with_prime_logarithms(sympy.log(each.base)))),
    )
    return x.replace(
        lambda each: isinstance(each, TrigonometricFunction | HyperbolicFunction) and not _is_algebraic(each),
        lambda each: each.rewrite(type(each), sympy.exp),
    )


def is_zero(x: Any) -> bool:
    """Whether algebra shows that a finite number is 0."""
    checkpoint("settling a tie")
    if _is_algebraic(x):
        known = _algebraic_is_zero(x)
        if known is not None or any(len(each.args) > _MOST_TERMS_EXPANDED for each in x.atoms(sympy.Add)):
            return bool(known)
    coefficients: dict[Any, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand(_in_few_constants(x).as_numer_denom()[0])):
        algebraic, rest = sympy.sift(sympy.Mul.make_args(term), _is_algebraic, binary=True)
        coefficients[sympy.Mul(*rest)] += sympy.Mul(*algebraic)
    return all(map(_algebraic_is_zero, coefficients.values()))


def denominator_bits(x: Any) -> int | None:
    """If a real number is rational, its denominator is at most 2 to this power. None says that it is irrational."""
    if not _is_algebraic(x):
        x = sympy.cancel(_in_few_constants(x))
    if _is_algebraic(x) and (bits := _heights(x)[1] * _degree(x)) < MOST_BITS:
        return bits
    if not _is_algebraic(x) and not x.free_symbols:
        quotient, found = sympy.parallel_poly_from_expr(x.as_numer_denom())
        logs = [each for each in found.gens if isinstance(each, sympy.log) and each.args[0].is_prime]
        # π, e and log p are transcendental, and 1 and the logarithms of the primes are independent over Q.
        if len(found.gens) == 1 and found.gens[0] in (sympy.pi, sympy.E, *logs):
            return None
        if len(logs) == len(found.gens) and all(each.total_degree() <= 1 for each in quotient):
            return None
    raise Undecided("a set or a dict must know whether a Real is rational, and algebra does not say; use a list")
