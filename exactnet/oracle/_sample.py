"""Points under test. Floats are taken as the exact rational numbers that they are."""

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
            self.values = values.astype(object) if whole else np.frompyfunc(Fraction, 1, 1)(values)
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
        return float(value) if self.is_float else Fraction(value) / self.scale

    def require_in_range(self) -> None:
        if not self.in_range.all():
            row, j = np.argwhere(~self.in_range)[0].tolist()
            raise InvalidInput(f"points must lie in [0, 1), but points[{row}][{j}] is {brief(self.found(row, j))}")

    def ratios(self, rows: Any) -> tuple[np.ndarray, np.ndarray]:
        """The numerators and denominators of these rows, as Python integers."""
        values = np.where(self.in_range[rows], self.values[rows], 0)
        if not self.is_float:
            numerators, denominators = _parts(values)
            return numerators, denominators * self.scale
        if values.dtype.itemsize > 8:
            return np.frompyfunc(np.longdouble.as_integer_ratio, 1, 2)(values)  # type: ignore[return-value]
        mantissas, exponents = np.frexp(values.astype(np.float64))
        return (mantissas * 2.0**53).astype(np.int64).astype(object), 1 << (53 - exponents).astype(object)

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

    def beyond(self, errors: tuple[np.ndarray, np.ndarray], tolerances: int = 1) -> np.ndarray:
        allowed = tolerances * self.tolerance
        return np.asarray(errors[0] * allowed.denominator > errors[1] * allowed.numerator, dtype=bool)

    def beside(self, expected: PointRange) -> Iterator[tuple[slice, np.ndarray]]:
        """Rows with the expected numerators. The blocks start small, so a wrong guess is dropped early."""
        done, size = 0, 8
        while done < expected.stop - expected.start:
            checkpoint("comparing points", done, self.count)
            part = expected.part(done, done + size).all_numerators()
            yield slice(done, done + len(part)), part
            done, size = done + len(part), min(8 * size, max(8, _VALUES_AT_ONCE // self.s))

    def matches(self, expected: PointRange) -> bool:
        return not any(
            self.beyond(self.errors(rows, part, expected.denominator)).any() for rows, part in self.beside(expected)
        )

    def lies_in_cells(self, expected: PointRange) -> bool:
        """Whether each value is, within the tolerance, in the cell whose left end is the expected point."""
        cells = expected.denominator
        return all(
            (((self.cells(rows, cells, -1) <= part) & (part <= self.cells(rows, cells))) | ~self.in_range[rows]).all()
            for rows, part in self.beside(expected)
        )

    def resolved_digits(self, b: int, margin: int) -> int | None:
        """The most digits whose cells are `margin` tolerances wide; None for no limit."""
        return max(0, len(expand(int(1 / (margin * self.tolerance)), b)) - 1) if self.tolerance else None

    def reliable_digits(self, b: int, n: int) -> int:
        """n if points with n digits can be snapped. Else so few that a value is seldom near an edge."""
        snapped = self.resolved_digits(b, 4)
        return n if snapped is None or n <= snapped else self.resolved_digits(b, 1024) or 0

    def columns(self, b: int) -> int:
        """The m with N = b^m."""
        m = len(expand(self.count, b)) - 1
        if b**m != self.count:
            raise InvalidInput(
                f"the number of points must be a power of b = {b}, such as {b**m} or {b ** (m + 1)}, not {self.count}"
            )
        return m
