"""The cells of a table as an array of integers, Fractions or floats."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

from ..._points.table import Rounding
from ..._support.clock import checkpoint
from ..._support.limits import require_affordable
from ..._support.text import amount
from ..precision import Printing, significant_digits
from .cells import delimiter_of, split_in_place
from .numbers import DIGITS_AND_SIGNS, SHORT_NUMBER, exact_value, float_value, holds_only, respelled
from .sheet import BadLine, Line, Sheet, quoted

_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+")
_VALUES_AT_ONCE = 2**16
_FLOAT64_DIGITS = 16  # A whole number printed with as many is a float in its shortest form.


def _integer(cell: str) -> int:
    return int(cell) if len(cell) < SHORT_NUMBER and cell.isascii() and cell.isdigit() else int(exact_value(cell))


class _Numbers:
    """The values of a table. It is read in parts, since a list of all its cells would take ten times the memory."""

    def __init__(self, sheet: Sheet, lines: list[Line]) -> None:
        self._sheet, self._lines, self._shape = sheet, lines, (len(lines), lines[0].width)
        self._lines_at_once = max(1, _VALUES_AT_ONCE // self._shape[1])
        self.are_integers, self.has_fractions, self.is_hexadecimal = True, False, False
        for _, text in self._parts():
            self.is_hexadecimal |= "0x" in text
            self.has_fractions |= "/" in text
            self.are_integers &= holds_only(text, DIGITS_AND_SIGNS + b"xabcdef" * ("0x" in text))
        self._refuse_thousands()

    def _parts(self) -> Iterator[tuple[slice, str]]:
        for start in range(0, len(self._lines), self._lines_at_once):
            checkpoint("reading numbers", start, len(self._lines))
            rows = slice(start, start + self._lines_at_once)
            yield rows, respelled(" ".join([line.text for line in self._lines[rows]]))

    def _refuse_thousands(self) -> None:
        lines = self._lines[: self._lines_at_once]
        with_commas = [(line, cell) for line in lines if "," in line.text for cell in line.cells if "," in cell]
        if with_commas and all(_THOUSANDS.fullmatch(cell) for _, cell in with_commas):
            line, cell = with_commas[0]
            cause = f"the comma in {quoted(cell)} may mark decimals or thousands; save the numbers without commas"
            raise self._sheet.bad_line(line.number, cause)

    def _converted(self, rows: slice, cells: list[str], convert: Callable[[str], Any]) -> list[Any]:
        try:
            return list(map(convert, cells))
        except (ValueError, OverflowError):
            for line in self._lines[rows]:
                for place, cell in enumerate(line.cells, 1):
                    try:
                        convert(respelled(cell))
                    except (ValueError, OverflowError):
                        cause = f"value {place} must be a decimal, a fraction or an integer, not {quoted(cell)}"
                        raise self._sheet.bad_line(line.number, cause) from None
            raise

    def _require_room(self, bytes_each: int, nanoseconds_each: int) -> None:
        count = self._shape[0] * self._shape[1]
        work = f"reading {amount(count)} values"
        require_affordable(work, memory=count * bytes_each, nanoseconds=count * nanoseconds_each)

    def _objects(self, convert: Callable[[str], object]) -> np.ndarray:
        values = np.empty(self._shape, dtype=object)
        for rows, text in self._parts():
            values[rows].flat[:] = self._converted(rows, text.split(" "), convert)
        return values

    def integers(self) -> np.ndarray:
        self._require_room(50, 400)
        return self._objects(_integer)

    def fractions(self) -> np.ndarray:
        self._require_room(140, 4000)
        return self._objects(exact_value)

    def floats(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The nearest float64 to each value, the significant digits that it shows, and whether it has an exponent."""
        self._require_room(80, 800)
        values, digits = np.empty(self._shape), np.empty(self._shape, dtype=np.int16)
        has_exponent = np.empty(self._shape, dtype=bool)
        for rows, text in self._parts():
            cells, is_plain = text.split(" "), holds_only(text, DIGITS_AND_SIGNS + b".e")
            values[rows].flat[:] = self._converted(rows, cells, float if is_plain else float_value)
            digits[rows].flat[:], has_exponent[rows].flat[:] = significant_digits(cells)
        return values, digits, has_exponent

    def keep_sides_of_0_and_1(self, values: np.ndarray) -> None:
        """Rounding to floats must not move a value into or out of [0, 1)."""
        for row in np.flatnonzero(((values == 1) | ((values == 0) & np.signbit(values))).any(axis=1)).tolist():
            checkpoint("reading numbers")
            for j, cell in enumerate(respelled(self._lines[row].text).split(" ")):
                value = values[row, j]
                if value in (0, 1) and (exact_value(cell) if "x" in cell else _decimal(cell)) < int(value):
                    values[row, j] = np.nextafter(value, value - 1)

    def whole(self, values: np.ndarray, digits: np.ndarray) -> np.ndarray | None:
        """The integers that these floats spell, as in 2.048e+03; None if some value is not whole."""
        if not (np.isfinite(values).all() and (values == values.round()).all()):
            return None
        exact = self.fractions()
        if any(value.denominator != 1 for value in exact.flat):
            return None
        most, largest = int(digits.max()), np.unravel_index(abs(values).argmax(), values.shape)
        if self.is_hexadecimal or abs(values[largest]) < 10.0 ** min(most, 300) or most < 3:
            return np.frompyfunc(int, 1, 1)(exact)  # type: ignore[no-any-return]
        if most >= _FLOAT64_DIGITS:
            return np.frompyfunc(int, 1, 1)(values)  # type: ignore[no-any-return]
        line = self._lines[largest[0]]
        cause = f"integers such as {quoted(line.cells[largest[1]])} were rounded to {most} digits; print all of them"
        raise self._sheet.bad_line(line.number, cause)


def _decimal(cell: str) -> Decimal:
    """Exact in sign and near 1, whatever the exponent."""
    mantissa, _, exponent = cell.partition("e")
    return Decimal(cell if len(exponent) < 10 or not exponent.lstrip("+-0")[9:] else f"{mantissa}e-999999999")


def values_of(sheet: Sheet, lines: list[Line], dtype: Any, *, in_full: bool) -> tuple[np.ndarray, Rounding | None]:
    """`in_full` says that the floats are known to be printed with all their digits."""
    numbers = _Numbers(sheet, lines)
    if numbers.are_integers:
        return numbers.integers(), None
    if numbers.has_fractions or is_exact(dtype):
        return numbers.fractions(), None
    doubles, digits, has_exponent = numbers.floats()
    if doubles.max() > 1 and (integers := numbers.whole(doubles, digits)) is not None:
        return integers, None
    printing = None if in_full or numbers.is_hexadecimal else Printing(doubles, digits, has_exponent)
    if dtype is None and printing is not None and printing.restores_float32():
        dtype, printing = np.float32, None
    with np.errstate(over="ignore"):
        values = doubles.astype(dtype or np.float64, copy=False)
    numbers.keep_sides_of_0_and_1(values)
    return values, None if printing is None else printing.rounding(values.dtype)


def _plain_values(texts: list[str], dtype: Any) -> np.ndarray | None:
    """NumPy's parser is five times as fast, for words and for floats of a known type that are not at an edge."""
    with suppress(ValueError, OverflowError):
        if dtype is None and holds_only("".join(texts), b"0123456789 "):
            return np.loadtxt(texts, dtype=np.uint64, ndmin=2)
        if isinstance(dtype, np.dtype) and holds_only("".join(texts), DIGITS_AND_SIGNS + b".e"):
            values = np.loadtxt(texts, ndmin=2).astype(dtype)
            return values if (values < 1).all() and not np.signbit(values).any() else None
    return None


def values_of_lines(texts: list[str], s: int, dtype: Any) -> np.ndarray:
    """Lines that must each be a point, with no title or name among them. With a float `dtype`, 0 is a float too."""
    if (plain := _plain_values(texts, dtype)) is not None and plain.shape[1] == s:
        return plain
    lines = [Line(number, text.strip("[](){}")) for number, text in enumerate(texts, 1)]
    split_in_place(lines, delimiter_of(lines))
    if odd := next((line for line in lines if line.width != s), None):
        raise BadLine(odd.number, f"a point must have {s} coordinates, and this is {quoted(texts[odd.number - 1])}")
    values, _ = values_of(Sheet(), lines, dtype, in_full=dtype is not None)
    if values.dtype.hasobject and dtype is not None and not is_exact(dtype) and set(values.flat) <= {0, 1}:
        return values.astype(dtype)
    return values


def is_exact(dtype: Any) -> bool:
    return isinstance(dtype, str) and dtype == "exact"
