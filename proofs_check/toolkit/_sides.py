"""The two sides of a comparison: whether it is true, and how a report states it."""

from collections.abc import Iterator, Mapping, Set
from fractions import Fraction
from itertools import repeat
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from exactnet import InvalidInput, to_text
from exactnet._support import arguments as check
from exactnet._support.balls import enclosures, to_fraction
from exactnet._support.evaluation import RELATIONS
from exactnet._support.reals import as_real, equal, exact, order, public, simplified
from exactnet._support.text import brief, scientific

from ._formulas import number
from ._results import Json, json_value, shortened, shown

_SIDE = "a side of a comparison"
SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "<": "<", ">": ">"}
_SPELLINGS = {sign: spelling for spelling, sign in SIGNS.items()}
# A report states an irrational side to this part of its size. Its last digits depend on the order of operations.
_TOLERANCE = Fraction(1, 10**25)
_TRIES_FOR_DIGITS = 3
_SHORT = 10**6
_LONGEST_STATED = 4000  # Characters. `verify` computes such a side again.
_SAME_GAP = Fraction(1, 10**20)


class Sides(NamedTuple):
    """Two real numbers are held as Fractions that compare as they do. Anything else is held as text."""

    left: Any
    relation: str
    right: Any
    true: bool
    detail: str = ""

    @property
    def are_real(self) -> bool:
        return isinstance(self.left, Fraction)

    def is_closer(self, other: "Sides") -> bool:
        """For their size; and if that is the same, as with 0 ≤ 1 and 0 ≤ 5, by their distance."""
        for ours, theirs in zip(self._gaps(), other._gaps(), strict=True):
            if abs(ours - theirs) > theirs * _SAME_GAP:
                return ours < theirs
        return False

    def _gaps(self) -> tuple[Fraction, Fraction]:
        distance = abs(self.right - self.left)
        return distance and distance / max(abs(self.left), abs(self.right)), distance

    def to_json(self) -> Json:
        left, right = (to_text(side) if self.are_real else side for side in (self.left, self.right))
        return {"left": left, "relation": SIGNS[self.relation], "right": right}

    def text(self, *, fractions: bool = True) -> str:
        """Short integers are shown exactly, and short fractions on request."""

        def of(side: Any) -> str:
            if not self.are_real:
                return shortened(side)
            is_short = abs(side.numerator) < _SHORT and side.denominator < (_SHORT if fractions else 2)
            return str(side) if is_short else scientific(side)

        return f"{of(self.left)} {SIGNS[self.relation] if self.true else 'against'} {of(self.right)}{self.detail}"


def compared(left: Any, relation: str, right: Any) -> Sides:
    sign = SIGNS.get(relation, relation) if isinstance(relation, str) else relation
    relation = _SPELLINGS[check.choice("relation", sign, list(_SPELLINGS))]
    if relation not in ("==", "!=") or (_is_real(left) and _is_real(right)):
        x, y = _stand_ins(as_real(number(_SIDE, left)), as_real(number(_SIDE, right)))
        return Sides(x, relation, y, RELATIONS[relation](x, y))
    where = next(_differences(left, right), None)
    left, right = (shortened(_stated(side), _LONGEST_STATED) for side in (left, right))
    return Sides(left, relation, right, (where is None) == (relation == "=="), where or "")


def _is_real(side: Any) -> bool:
    return (value := exact(side)) is not None and (isinstance(value, fmpq) or not value.imag)


def _ends(x: Any) -> Iterator[tuple[Fraction, Fraction]]:
    """Ever tighter rational bounds on a real number, from the first that gives its digits."""
    if isinstance(x, fmpq):
        return repeat((to_fraction(x),) * 2)
    tries = enumerate(enclosures(x._ball))
    return (
        (low, high) for i, (low, high) in tries if i >= _TRIES_FOR_DIGITS or 4 * (high - low) <= abs(low) * _TOLERANCE
    )


def _stand_ins(x: Any, y: Any) -> tuple[Fraction, Fraction]:
    """An irrational number gives way to the end of its ball that faces the other number."""
    x, y = simplified(x), simplified(y)
    if isinstance(x, fmpq) and isinstance(y, fmpq):
        return to_fraction(x), to_fraction(y)
    if order(x, y) == 0:
        both, _ = next(_ends(y if isinstance(y, fmpq) else x))
        return both, both
    return next(
        (high, other_low) if high < other_low else (low, other_high)
        for (low, high), (other_low, other_high) in zip(_ends(x), _ends(y), strict=False)
        if high < other_low or other_high < low
    )


def could_be_stated(side: Any, own: Fraction, stated: Fraction) -> bool:
    """Whether a report may give this number for a side whose stand-in is `own`."""
    if isinstance(x := as_real(number(_SIDE, side)), fmpq):
        return stated == own
    low, high = next(enclosures(x._ball))  # Reports of revision 2 take an end of the first ball, however wide.
    return abs(stated - own) <= max(abs(own) * _TOLERANCE, high - low)


def _stated(side: Any) -> str:
    if isinstance(side, Mapping):
        return "{" + ", ".join(f"{shown(json_value(key))}: {_stated(value)}" for key, value in side.items()) + "}"
    if isinstance(side, Set):
        return "{" + ", ".join(sorted(map(_stated, side))) + "}"
    if isinstance(side, tuple | list):
        return shown(list(map(_stated, side)))
    return shown(json_value(side.as_expr() if _is_sympy(side) else side))


def library(value: Any) -> str:
    """Asked by name, so that none is imported for it."""
    return type(value).__module__.partition(".")[0]


def _is_sympy(value: Any) -> bool:
    return library(value) == "sympy" and hasattr(value, "as_expr")


def _differences(left: Any, right: Any, at: str = "") -> Iterator[str]:
    """Where two things of the same sort differ, in words."""
    if isinstance(left, Set) and isinstance(right, Set):
        yield from sorted(f"; only one has {shortened(_stated(each))}{at}" for each in _key(left) ^ _key(right))
    elif isinstance(left, tuple | list) and isinstance(right, tuple | list):
        if len(left) != len(right):
            for each in (*left, *right):
                list(_differences(each, each))  # It must be exact all the same.
            yield f"; their lengths differ{at}"
        found = [_differences(x, y, f"{at} at [{i}]") for i, (x, y) in enumerate(zip(left, right, strict=False))]
        yield from [where for each in found for where in each]
    elif exact(left) is not None and exact(right) is not None:
        if not equal(number(_SIDE, left), number(_SIDE, right)):
            yield at and f"; they differ{at}: {shortened(_stated(left))} and {shortened(_stated(right))}"
    elif type(left) is type(right) and library(left) == "galois" and hasattr(left, "degree"):
        if left != right:
            yield at and f"; they differ{at}"
    else:
        ours, theirs = _terms(left, right)
        found = [_differences(ours.get(key, 0), theirs.get(key, 0), f"{at} at {key}") for key in {**ours, **theirs}]
        yield from [where for each in found for where in each]


def _key(item: Any) -> Any:
    """A member of a set, or a weight, in types whose hashes agree where their values do."""
    if isinstance(item, Set):
        return frozenset(map(_key, item))
    if isinstance(item, tuple):
        return tuple(map(_key, item))
    return item if type(item) in (int, Fraction) else public(number(_SIDE, item))


def _terms(*sides: Any) -> list[Mapping[Any, Any]]:
    """Each polynomial as an enumerator: its coefficients, by their monomials or, in one variable, their degrees."""
    symbols = sorted({symbol for side in sides if _is_sympy(side) for symbol in _variables(side)}, key=str)
    if len(symbols) > 1 and not all(_is_sympy(side) or exact(side) is not None for side in sides):
        raise InvalidInput(f"an enumerator equals a polynomial in one variable only, not in {brief(symbols)}")
    if len(set(map(str, symbols))) < len(symbols):
        raise InvalidInput(f"two symbols have one name and different assumptions, among {brief(symbols)}")
    terms = [_coefficients(side, symbols) for side in sides]
    if len({isinstance(key, tuple) and len(key) for each in terms for key in each}) > 1:
        raise InvalidInput("both enumerators must count by one weight, or both by tuples of one length")
    return terms


def _variables(side: Any) -> Any:
    return side.free_symbols | {each for each in side.gens if each.is_Symbol} if side.is_Poly else side.free_symbols


def _coefficients(side: Any, symbols: list[Any]) -> Mapping[Any, Any]:
    if isinstance(side, Mapping):
        terms: dict[Any, Any] = {_key(weight): count for weight, count in side.items()}
        if len(terms) < len(side):
            raise InvalidInput(f"an enumerator must list each weight once, unlike {brief(side)}")
        return terms
    if isinstance(side, fmpz_poly | fmpq_poly):
        return dict(enumerate(side.coeffs()))
    if exact(side) is not None:
        return {0 if len(symbols) <= 1 else (0,) * len(symbols): public(number(_SIDE, side))}
    if _is_sympy(side) and symbols and not (side.is_Poly and side.domain.is_FiniteField):
        import sympy

        # SymPy would drop a float that cancels, and round in the coefficient of another term.
        if not side.has(sympy.Float) and (whole := sympy.cancel(side.as_expr().doit())).is_polynomial(*symbols):
            found = sympy.Poly(whole, *symbols).terms()
            return {degrees[0] if len(symbols) == 1 else degrees: value for degrees, value in found}
    raise InvalidInput(
        f"{_SIDE} must be exact: a number, a polynomial with exact coefficients, an enumerator, or on both sides a "
        f"sequence or a set of these; not {brief(side)}"
    )
