"""Points under test. Floats are taken as the exact rational numbers that they are."""

import copy
import numbers
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from .._net.blocks import PointRange
from .._net.digits import expand
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import positive_number
from .._support.text import brief

_DEFAULT_EPSILONS = 4
_VALUES_AT_ONCE = 2**15
WORD = 2**61  # Values below 2 in size, in this many cells, can be added and subtracted in 64 bits.
_parts = np.frompyfunc(lambda x: (int(x.numerator), int(x.denominator)), 1, 2)


def _array(points: Any) -> np.ndarray:
    if isinstance(points, np.ndarray) or hasattr(points, "__array__"):
        array = np.asarray(points)
    else:
        rows = [
            [row] if check.is_scalar(row) else check.sequence("a point", row)
            for row in check.sequence("points", points)
        ]
        for h, row in enumerate(rows):
            if len(row) != len(rows[0]) or not all(map(check.is_scalar, row)):
                raise InvalidInput(f"points must have the shape (N, s), but points[{h}] is {brief(row)}")
        array = np.array(rows, dtype=object)
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2 or not array.size:
        raise InvalidInput(f"points must have the shape (N, s), with N and s at least 1, not {array.shape}")
    if array.dtype.kind not in "fiuO":
        raise InvalidInput(f"points must be floats, integers or Fractions, not {array.dtype}")
    if array.dtype.hasobject:
        kinds = {type(value) for value in array.flat}
        if wrong := [kind for kind in kinds if not issubclass(kind, numbers.Real | Decimal) or kind is bool]:
            raise InvalidInput(f"points must be floats, integers or Fractions, not {wrong[0].__name__}")
        floats = [kind for kind in kinds if issubclass(kind, float | np.floating)]
        if floats and any(issubclass(kind, Fraction | Decimal) for kind in kinds):
            raise InvalidInput("points must be all exact or all floats, not a mixture")
        if floats:
            if any(isinstance(value, int) and value.bit_length() > 1000 for value in array.flat):
                raise InvalidInput("an integer among float points must fit a float")
            return array.astype(np.result_type(*floats))
        if Decimal in kinds and not all(value.is_finite() for value in array.flat if isinstance(value, Decimal)):
            raise InvalidInput("a Decimal among the points must be finite")
    return array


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
    """`scale` divides integers. `in_range` marks the values in [0, 1); the others count as 0 in arithmetic."""

    def __init__(self, points: Any, *, tolerance: Any, scale: int | None, default_scale: int | None = None) -> None:
        self.values = values = _array(points)
        self.count, self.s = values.shape
        self.is_float = values.dtype.kind == "f"
        whole = not self.is_float and (
            not values.dtype.hasobject or all(isinstance(value, numbers.Integral) for value in values.flat)
        )
        if scale is not None and not whole:
            raise InvalidInput("scale applies only to points given as integers")
        if scale is None and whole and default_scale is None and values.any():
            raise InvalidInput("points given as integers need their scale, such as b^n")
        self.scale = (default_scale or 1 if whole else 1) if scale is None else check.positive("scale", scale)
        if not self.is_float:
            self.values = values if whole else np.frompyfunc(Fraction, 1, 1)(values)
        self._whole = whole
        self.in_range = np.asarray((self.values >= 0) & (self.values < self.scale), dtype=bool)
        self.tolerance = Fraction(0)
        if tolerance is not None:
            if not positive_number("tolerance", tolerance, or_zero=True) < 1:
                raise InvalidInput(f"tolerance must be below 1, not {brief(tolerance)}")
            self.tolerance = Fraction(tolerance if isinstance(tolerance, Fraction) else float(tolerance))
        elif self.is_float:
            self.tolerance = Fraction(_DEFAULT_EPSILONS, 2 ** int(np.finfo(values.dtype).nmant))

    def found(self, row: int, j: int) -> float | Fraction:
        value = self.values[row, j]
        return float(value) if self.is_float else Fraction(int(value) if self._whole else value) / self.scale

    def part(self, rows: Any = slice(None), coordinates: Any = slice(None)) -> "Sample":
        part = copy.copy(self)
        part.values, part.in_range = self.values[rows][:, coordinates], self.in_range[rows][:, coordinates]
        part.count, part.s = part.values.shape
        return part

    def approximately(self, rows: Any = slice(None)) -> np.ndarray:
        """Finite doubles near the values. They may propose an explanation, and never decide one."""
        if self.is_float:
            return np.nan_to_num(self.values[rows].astype(np.float64), posinf=0, neginf=0).clip(-1e100, 1e100)
        bound = 10**100 * self.scale
        return (self.values[rows].astype(object).clip(-bound, bound) / self.scale).astype(np.float64)

    def denominators(self) -> set[int]:
        """Every value has a denominator that divides one of these."""
        if self._whole:
            return {self.scale}
        if not self.is_float:
            return {value.denominator for value in self.values.flat}
        finite = self.values[np.isfinite(self.values)]
        if (abs(finite) < 2).all() and (np.ldexp(finite.astype(np.longdouble), 53) % 1 == 0).all():
            return {2**53}
        return {2 ** max(0, np.finfo(finite.dtype).nmant + 1 - int(np.frexp(finite)[1].min()))}

    def floors(self, values: np.ndarray, count: int) -> np.ndarray:
        """⌊value · count⌋ for some of the finite values: machine words where they are safe, else Python integers."""
        small = count <= WORD and bool(((values > -2 * self.scale) & (values < 2 * self.scale)).all())
        if small and self.is_float and values.itemsize <= 8:
            return _floor_of_product(values.astype(np.float64), count)
        if small and self._whole and count % self.scale == 0:
            return values.astype(np.int64) * (count // self.scale)
        numerators, denominators = self._ratios_of(values)
        return (numerators * count // denominators).astype(np.int64 if small else object)  # type: ignore[no-any-return]

    def _ratios_of(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if not self.is_float:
            numerators, denominators = _parts(values)
            return numerators, denominators * self.scale
        if values.dtype.itemsize > 8:
            return np.frompyfunc(np.longdouble.as_integer_ratio, 1, 2)(values)  # type: ignore[return-value]
        mantissas, exponents = np.frexp(values.astype(np.float64))
        numerators = (mantissas * 2.0**53).astype(np.int64).astype(object)
        return numerators << np.maximum(exponents - 53, 0).astype(object), 1 << np.maximum(53 - exponents, 0).astype(
            object
        )

    def require_in_range(self) -> None:
        if not self.in_range.all():
            row, j = np.argwhere(~self.in_range)[0].tolist()
            value = self.found(row, j)
            hint = "; if it was rounded up, give more digits" if self.is_float and value == 1 else ""
            raise InvalidInput(f"points must lie in [0, 1), but points[{row}][{j}] is {brief(value)}{hint}")

    def ratios(self, rows: Any) -> tuple[np.ndarray, np.ndarray]:
        """The numerators and denominators of these rows, as Python integers."""
        return self._ratios_of(np.where(self.in_range[rows], self.values[rows], 0))

    def cells(self, rows: Any, count: int, direction: int = 1) -> np.ndarray:
        """In which of `count` equal cells each value lies, after a move by `direction` tolerances."""
        (numerators, denominators), nudge = self.ratios(rows), direction * self.tolerance
        moved = numerators * nudge.denominator + denominators * nudge.numerator
        return np.clip(moved * count // (denominators * nudge.denominator), 0, count - 1)  # type: ignore[no-any-return]

    def errors(self, rows: Any, numerators: np.ndarray, denominator: Any) -> tuple[np.ndarray, np.ndarray]:
        """The distances to numerators/denominator as ratios; 0 where the value is out of range."""
        own, own_denominators = self.ratios(rows)
        gaps = np.where(self.in_range[rows], abs(own * denominator - numerators * own_denominators), 0)
        return gaps, own_denominators * denominator

    def beyond(self, errors: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
        allowed = self.tolerance
        return np.asarray(errors[0] * allowed.denominator > errors[1] * allowed.numerator, dtype=bool)

    def beside(self, expected: PointRange) -> Iterator[tuple[slice, np.ndarray]]:
        """Rows with the expected numerators. The blocks start small, so a wrong guess is dropped early."""
        done, size = 0, 8
        while done < expected.stop - expected.start:
            checkpoint("comparing points", done, self.count)
            part = expected.part(done, done + size).all_numerators()
            yield slice(done, done + len(part)), part
            done, size = done + len(part), min(8 * size, max(8, _VALUES_AT_ONCE // self.s))

    def resolved_digits(self, b: int, margin: int) -> int | None:
        """The most digits whose cells are `margin` tolerances wide; None for no limit."""
        return max(0, len(expand(int(1 / (margin * self.tolerance)), b)) - 1) if self.tolerance else None

    def columns(self, b: int) -> int:
        """The m with N = b^m."""
        m = len(expand(self.count, b)) - 1
        if b**m != self.count:
            raise InvalidInput(
                f"the number of points must be a power of b = {b}, such as {b**m} or {b ** (m + 1)}, not {self.count}"
            )
        return m
