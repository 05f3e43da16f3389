"""Every form of points becomes one checked array. No value is changed on the way."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any, NamedTuple

import numpy as np

from .._net import PointSet
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount, brief
from .table import PointTable, Rounding

Points = PointSet | PointTable | Iterable[Any]
READING = "reading the points"
_ROWS_AT_ONCE = 2**13
_LARGEST_EXPONENT = 10**5  # Of a Decimal, whose exact value has that many digits.


class Values(NamedTuple):
    """Points as an `array` of the shape (N, s): floats, or else all integers, or else all Fractions.

    `float_type` is that of the floats, also where they stood among exact numbers and have become Fractions.
    Only a net brings a `scale`, which divides its integers, and only a table a `rounding`.
    """

    array: np.ndarray
    float_type: np.dtype | None = None
    scale: int | None = None
    rounding: Rounding | None = None


def _of_rows(points: Any) -> np.ndarray:
    rows: list[list[Any]] = []
    for h, given in enumerate(check.sequence("points", points)):
        if h % _ROWS_AT_ONCE == 0:
            checkpoint(READING)
        rows.append(row := [given] if check.is_scalar(given) else check.sequence(f"points[{h}]", given))
        check.same_length(f"points[0] and points[{h}]", rows[0], row)
    flat = np.fromiter((value for row in rows for value in row), dtype=object)
    return flat.reshape(len(rows), len(rows[0]) if rows else 1)


def _fraction(value: Any) -> Fraction:
    if isinstance(value, Rational):
        return check.rational("a value", value)
    if isinstance(value, Decimal) and value and value.is_finite() and abs(value.adjusted()) > _LARGEST_EXPONENT:
        raise InvalidInput(f"a Decimal among the points must have an exponent within ±{_LARGEST_EXPONENT:,}")
    try:
        return Fraction(*value.as_integer_ratio())
    except (ValueError, OverflowError):
        raise InvalidInput(f"points must lie in [0, 1], not {value}") from None


def _of_objects(array: np.ndarray) -> Values:
    kinds = set(map(type, array.flat))
    floats = {kind for kind in kinds if issubclass(kind, float | np.floating)}
    wrong = {kind for kind in kinds - floats if kind is bool or not issubclass(kind, Rational | Decimal)}
    if wrong:
        (h, _), value = next(pair for pair in np.ndenumerate(array) if type(pair[1]) in wrong)
        raise InvalidInput(
            f"each value of points[{h}] must be a real number (an integer, a Fraction or a float), not {brief(value)}"
        )
    if all(issubclass(kind, Integral) for kind in kinds):
        return Values(np.frompyfunc(int, 1, 1)(array))
    float_type = np.result_type(*(kind if issubclass(kind, np.floating) else float for kind in floats or [float]))
    if floats and all(
        type(value) in floats or (isinstance(value, Integral) and value in (0, 1)) for value in array.flat
    ):
        return Values(array.astype(float_type), float_type)
    fractions = np.empty(array.shape, dtype=object)
    for first in range(0, len(array), _ROWS_AT_ONCE):
        checkpoint(READING, first, len(array))
        rows = slice(first, first + _ROWS_AT_ONCE)
        with np.errstate(invalid="ignore"):
            fractions[rows] = np.frompyfunc(_fraction, 1, 1)(array[rows])
    return Values(fractions, float_type if floats else None)


def values_of(points: Any) -> Values:
    """A net, a table, an array, a data frame or rows of numbers, where a number alone is a point in one dimension."""
    if isinstance(points, PointSet):
        each = 100 + points.n * points.b.bit_length() // 4
        require_affordable(f"listing {amount(points.size)} points", memory=points.size * points.s * each)
        return Values(points._range().all_numerators(), scale=points.b**points.n)
    if isinstance(points, PointTable):
        return values_of(points.values)._replace(rounding=points.rounding)
    if np.ma.isMaskedArray(points) and np.ma.is_masked(points):
        raise InvalidInput("points must not have masked values")
    # A data frame would iterate over the names of its columns.
    array = np.asarray(points) if hasattr(points, "__array__") else _of_rows(points)
    if array.ndim not in (1, 2):
        raise InvalidInput(f"points must have the shape (N, s), not {brief(array.shape)}")
    if not array.size:
        raise InvalidInput(f"points must hold at least 1 {'coordinate' if len(array) else 'point'}")
    array = array.reshape(len(array), -1)
    if array.dtype.hasobject:
        return _of_objects(array)
    if array.dtype.kind not in "fiu":
        raise InvalidInput(f"each value of points must be a real number, not of the type {array.dtype}")
    return Values(array, array.dtype.newbyteorder("=") if array.dtype.kind == "f" else None)
