"""A Walsh coefficient in a mathematician's notation: from digits with symbols, to powers of b and cotangents."""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations
from math import comb
from typing import Any

import sympy

from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief
from .formulas import InEveryBase
from .generating import Digit


def formula(coefficient: Callable[..., Any], order: int, k: Any, l: Any, b: Any) -> Any:
    """`coefficient(formulas, k, l)` for a user's k, l and b, with one term for each product of powers of t."""
    b = _integer_from(2, "b", b)
    k, l = _digits("k", k, b), _digits("l", l, b)
    common, symbols = dict(k).keys() & dict(l).keys(), sympy.Tuple(b, *k, *l).free_symbols
    if [a for a, _ in k if a in common] != [a for a, _ in l if a in common]:
        raise InvalidInput(f"k and l must list their positions in the same order, not as {brief(k)} and {brief(l)}")
    if len(set(map(str, symbols))) < len(symbols):
        raise InvalidInput("two symbols have the same name but different assumptions, so SymPy takes them to differ")
    _require_affordable(order, k + l, b)

    formulas, by_power, terms = InEveryBase(order, k + l), defaultdict[Any, dict[Any, Any]](dict), list[Any]()
    count, cotangents = len(formulas.positions), [_cotangent(value / b) for value in formulas.values]
    for exponents, c in coefficient(formulas, k, l).terms():
        by_power[exponents[:count]][(0,) * count + exponents[count:]] = c
    for of_t, part in by_power.items():
        checkpoint("writing a formula", len(terms), len(by_power))
        constant, factors = _factored(formulas.ring.from_dict(part))
        powers = (b ** (-int(e) * position) for e, position in zip(of_t, formulas.positions, strict=True))
        written = (each for factor in factors for each in _in_cotangents(factor, cotangents))
        terms.append(sympy.Mul(_rational(constant), *powers, *written))
    total = sympy.Add(*terms)
    return total if symbols or total.has(sympy.cot) else sympy.expand(total)


def _cotangent(fraction: Any) -> Any:
    """Of a fraction of π. Past 0, ±1 and the multiples of √3, SymPy's radicals are longer than the cotangent."""
    return sympy.cot(sympy.pi * fraction, evaluate=not fraction.is_Rational or fraction.q in (2, 3, 4, 6))


def _integer_from(least: int, name: str, value: Any) -> Any:
    """An integer, or an expression that may stand for one. Expanded, equal polynomials are written alike."""
    if not (isinstance(value, sympy.Expr) and value.free_symbols):
        return sympy.Integer(check.integer(name, value, least))
    value = sympy.expand(value)
    if value.has(sympy.Float) or value.is_integer is False or (value - least).is_negative:
        raise InvalidInput(f"{name} must be an exact integer of at least {least}, not {brief(value)}")
    return value


def _digits(name: str, index: Any, b: Any) -> list[Digit]:
    """Refuse a list that is no index, whatever its symbols stand for."""
    form = f"{name} must list its non-zero digits as pairs (position, value), highest first"
    try:
        pairs = [(position, value) for position, value in check.sequence(name, index)]
    except (TypeError, ValueError):
        raise InvalidInput(f"{form}, not {brief(index)}") from None
    require_affordable(f"a formula for {len(pairs):,} digits", nanoseconds=1_000_000 * len(pairs) ** 2)
    positions = [_integer_from(1, f"a position in {name}", position) for position, _ in pairs]
    values = [_integer_from(1, f"a digit of {name}", value) for _, value in pairs]
    for (i, high), (j, low) in combinations(enumerate([*positions, sympy.S.Zero]), 2):
        checkpoint("comparing positions")
        if (high - low - (j - i)).is_negative:
            raise InvalidInput(f"{form}, which the positions {brief(positions)} cannot be")
    if too_large := [value for value in values if (value - b).is_nonnegative]:
        raise InvalidInput(f"a digit of {name} must be below b = {brief(b)}, not {brief(too_large[0])}")
    return list(zip(positions, values, strict=True))


def _require_affordable(order: int, digits: list[Digit], b: Any) -> None:
    terms = max(comb(order + n, 2 * n) for n in range(min(len(set(digits)), order, 100) + 1))
    highest = max((int(position) for position, _ in digits if position.is_Integer), default=0)
    bits = order * highest * int(b).bit_length() if b.is_Integer else 0
    cost = 2 * order**4 + terms * (300_000 + bits**2 // 500)
    require_affordable("a formula of this size", nanoseconds=cost, memory=terms * (1000 + bits // 8))


def _factored(polynomial: Any) -> tuple[Any, list[Any]]:
    """Complex conjugate factors stay together, so that cot² + 1 does not become -(i·cot - 1)(i·cot + 1)."""
    constant, powers = polynomial.factor()
    unpaired, factors = [factor for factor, times in powers for _ in range(times)], []
    while unpaired:
        factor = unpaired.pop()
        conjugate = factor.compose(*(-gamma for gamma in factor.context().gens()))
        partner = next((other for other in unpaired if other != factor and conjugate in (other, -other)), None)
        if partner is not None:
            unpaired.remove(partner)
            factor = factor * partner
        factors.append(factor)
    return constant, factors


def _in_cotangents(factor: Any, cotangents: list[Any]) -> tuple[Any, Any]:
    """A polynomial in γ = i·cot, as a power of i and a sum, which is real if it can be."""
    terms = [([int(e) for e in exponents[-len(cotangents) :]], c) for exponents, c in factor.terms()]
    degrees = [sum(exponents) for exponents, _ in terms]
    unit = sympy.I ** degrees[0] if len({degree % 2 for degree in degrees}) == 1 else 1
    monomials = (
        sympy.Mul(_rational(c), sympy.I**degree / unit, *map(pow, cotangents, exponents))
        for (exponents, c), degree in zip(terms, degrees, strict=True)
    )
    return unit, sympy.Add(*monomials)


def _rational(number: Any) -> Any:
    return sympy.Rational(int(number.p), int(number.q))
