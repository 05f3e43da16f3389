"""Points under test, with how far each value may be off. Floats are taken as the rational numbers that they are."""

import copy
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from .._net.digits import expand
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.limits import positive_number
from .._support.text import brief
from .intake import values_of
from .table import Rounding

WORD = 2**61  # Values below 2 in size, in this many cells, can be added and subtracted in 64 bits.
_DEFAULT_EPSILONS = 4
_parts = np.frompyfunc(lambda x: (int(x.numerator), int(x.denominator)), 1, 2)


def _floor_of_product(values: np.ndarray, count: int) -> np.ndarray:
    """⌊value · count⌋, exactly, for doubles below 2 in size and a count of at most `WORD`."""
    if count & (count - 1) == 0:
        return np.floor(values * float(count)).astype(np.int64)  # A power of 2 only changes the exponent.
    fractions, exponents = np.frexp(values)
    mantissas = (fractions * 2.0**53).astype(np.int64)
    (top, bottom), (upper, lower) = (mantissas >> 31, mantissas & (2**31 - 1)), divmod(count, 2**31)
    # The product without its last 31 bits is high · 2^31 + middle, and `places` more bits must go.
    high, middle = top * upper, top * lower + bottom * upper + (bottom * lower >> 31)
    places = np.minimum(22 - exponents.astype(np.int64), 94)
    early = np.minimum(places, 31)
    return ((high << (31 - early)) + (middle >> early)) >> (places - early)


class Sample:
    """`scale` divides integers, and `in_range` marks the values in [0, 1).

    `printing` is how the values are known to have been printed. Nothing allows for it unless it is asked to.
    """

    def __init__(
        self,
        points: Any,
        *,
        tolerance: Any = None,
        scale: int | None = None,
        default_scale: int | None = None,
        printing: Rounding | None = None,
    ) -> None:
        self.values, float_type, own_scale, own_printing = values_of(points)
        self.printing = printing or own_printing
        if self.printing and not (
            isinstance(self.printing, Rounding) and self.printing.radii.shape == self.values.shape
        ):
            raise InvalidInput("rounding must be that of the table which holds the points")
        self.is_float = self.values.dtype.kind == "f"
        self.is_whole = isinstance(self.values.flat[0], int | np.integer)
        if scale is not None and (own_scale or not self.is_whole):
            raise InvalidInput("scale applies only to points given as integers")
        self.scale = own_scale or 1 if scale is None else check.positive("scale", scale)
        if self.is_whole and scale is None and own_scale is None:
            if default_scale is None and self.values.any():
                raise InvalidInput("points given as integers need their scale, such as b^n")
            self.scale = default_scale or 1
        self.in_range = np.asarray((self.values >= 0) & (self.values < self.scale), dtype=bool)
        self.tolerance, self.has_own_tolerance = Fraction(0), tolerance is not None
        if tolerance is not None:
            if not positive_number("tolerance", tolerance, or_zero=True) < 1:
                raise InvalidInput(f"tolerance must be below 1, not {brief(tolerance)}")
            self.tolerance = Fraction(tolerance if isinstance(tolerance, Fraction) else float(tolerance))
        elif float_type is not None:
            self.tolerance = Fraction(_DEFAULT_EPSILONS, 2 ** int(np.finfo(float_type).nmant))

    @property
    def count(self) -> int:
        return len(self.values)

    @property
    def s(self) -> int:
        return self.values.shape[1]

    def value(self, row: int, j: int) -> float | Fraction:
        value = self.values[row, j]
        return float(value) if self.is_float else Fraction(int(value) if self.is_whole else value) / self.scale

    def rearranged(self, move: Callable[[np.ndarray], np.ndarray]) -> "Sample":
        """Some or all of the values, taken to other places."""
        moved = copy.copy(self)
        moved.values, moved.in_range = move(self.values), move(self.in_range)
        moved.printing = self.printing and replace(self.printing, radii=move(self.printing.radii))
        return moved

    def part(self, rows: Any = slice(None), coordinates: Any = slice(None)) -> "Sample":
        return self.rearranged(lambda table: table[rows][:, coordinates])

    def exact_in(self, b: int) -> "Sample":
        """With no tolerance, if none was asked for and floats can hold the points of base b."""
        if self.has_own_tolerance or b & (b - 1):
            return self
        exact = copy.copy(self)
        exact.tolerance = Fraction(0)
        return exact

    def approximately(self, rows: Any = slice(None)) -> np.ndarray:
        """Finite doubles near the values. They may propose an explanation, and never decide one."""
        if self.is_float:
            return np.nan_to_num(self.values[rows].astype(np.float64), posinf=0, neginf=0).clip(-1e100, 1e100)
        bound = 10**100 * self.scale
        return (self.values[rows].astype(object).clip(-bound, bound) / self.scale).astype(np.float64)

    def denominators(self) -> set[int]:
        """Every value has a denominator that divides one of these."""
        if self.is_whole:
            return {self.scale}
        if not self.is_float:
            return {value.denominator for value in self.values.flat}
        finite = self.values[np.isfinite(self.values)]
        if (abs(finite) < 2).all() and (np.ldexp(finite.astype(np.longdouble), 53) % 1 == 0).all():
            return {2**53}
        return {2 ** max(0, np.finfo(finite.dtype).nmant + 1 - int(np.frexp(finite)[1].min()))}

    def ratios(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The numerators and denominators of some of the finite values, or of floats, as Python integers."""
        if values.dtype.kind != "f":
            numerators, denominators = _parts(values)
            return numerators, denominators * self.scale
        if values.dtype.itemsize > 8:
            return np.frompyfunc(np.longdouble.as_integer_ratio, 1, 2)(values)  # type: ignore[return-value]
        mantissas, exponents = np.frexp(values.astype(np.float64))
        up, down = (np.maximum(places, 0).astype(object) for places in (exponents - 53, 53 - exponents))
        return (mantissas * 2.0**53).astype(np.int64).astype(object) << up, 1 << down

    def floors(self, values: np.ndarray, count: int) -> np.ndarray:
        """⌊value · count⌋ for such values: machine words where they are safe, else Python integers."""
        is_float = values.dtype.kind == "f"
        end = 2 if is_float else 2 * self.scale
        small = count <= WORD and bool(((values > -end) & (values < end)).all())
        if small and is_float and values.itemsize <= 8:
            return _floor_of_product(values.astype(np.float64), count)
        if small and self.is_whole and not is_float and count % self.scale == 0:
            return values.astype(np.int64) * (count // self.scale)
        numerators, denominators = self.ratios(values)
        return (numerators * count // denominators).astype(np.int64 if small else object)  # type: ignore[no-any-return]

    def require_in_range(self) -> None:
        if not self.in_range.all():
            row, j = np.argwhere(~self.in_range)[0].tolist()
            value = self.value(row, j)
            hint = "; if it was rounded up, give more digits" if self.is_float and value == 1 else ""
            raise InvalidInput(f"points must lie in [0, 1), but points[{row}][{j}] is {brief(value)}{hint}")

    def exponent(self, b: int) -> int:
        """The m with N = b^m."""
        m = len(expand(self.count, b)) - 1
        if b**m != self.count:
            powers = f"{brief(b**m)} or {brief(b ** (m + 1))}"
            raise InvalidInput(
                f"the number of points must be a power of b = {brief(b)}, such as {powers}, not {self.count}"
            )
        return m
