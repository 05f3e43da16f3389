"""Numbers as languages spell them, turned into integers, Fractions or floats."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount, from_text
from .precision import significant_digits
from .sheet import Line, quoted

if TYPE_CHECKING:
    from .tables import Table

# How spreadsheets and runtimes write a failed value. It must pass for neither a comment nor a title.
FAILED_VALUE = re.compile(
    r'(?<![^\s,;"\[({])(?:#(?:N/A|(?:NUM|VALUE|DIV/0|REF|NULL)!|NAME\?)|N/?A|<NA>|n/a|None|null|missing|Indeterminate'
    r'|-?nan\(\w*\)|-?1\.#[A-Z]+0*)(?![^\s,;"\])}])'
)
_SPELLINGS = (
    (re.compile(r"`[`\d.]*"), ""),  # Mathematica's precision
    (re.compile(r"(?<=[\d.])(?:\*\^|[*×]10\^|[dqf](?=[-+]?\d))"), "e"),  # Mathematica, Fortran, Julia
    (re.compile(r"(?<=[\d.])(?:f|u?l{0,2})(?= |$)"), ""),  # The suffixes of C and R
    (re.compile("//"), "/"),
)
_INTEGER = re.compile(r"[-+]?[0-9]+")
_FRACTION = re.compile(r"[-+]?[0-9]+/0*[1-9][0-9]*")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]{1,4})?")
_HEXADECIMAL = re.compile(r"([-+]?)0x([0-9a-f]+)(?:\.([0-9a-f]*))?(?:p([-+]?[0-9]{1,5}))?")
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}[,.]000")
_DIGITS_AND_SIGNS = b"0123456789+- "
_VALUES_AT_ONCE = 2**16
_FLOAT64_DIGITS = 16  # A whole number printed with as many is a float in its shortest form.


def _only(text: str, characters: bytes) -> bool:
    return not text.encode().translate(None, characters)


def respelled(text: str) -> str:
    """Cells joined by spaces, with decimal points, e for an exponent and / for a fraction."""
    text = text.lower().replace(",", ".")
    if _only(text, _DIGITS_AND_SIGNS + b".e") or "0x" in text:
        return text
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def is_number(cell: str) -> bool:
    text = respelled(cell)
    return any(pattern.fullmatch(text) for pattern in (_DECIMAL, _FRACTION, _HEXADECIMAL))


def exact_value(cell: str) -> Fraction:
    """The value of a respelled cell. ValueError if it has none."""
    if _INTEGER.fullmatch(cell) or _FRACTION.fullmatch(cell):
        return from_text(cell)
    if _DECIMAL.fullmatch(cell):
        mantissa, _, exponent = cell.partition("e")
        whole, _, decimals = mantissa.partition(".")
        return from_text(whole + decimals) * Fraction(10) ** (int(exponent or 0) - len(decimals))
    if match := _HEXADECIMAL.fullmatch(cell):
        sign, whole, places, exponent = match.groups("")
        return int(sign + whole + places, 16) * Fraction(2) ** (int(exponent or 0) - 4 * len(places))
    raise ValueError(cell)


def whole_value(cell: str) -> int | None:
    """The integer that a cell spells to its last digit, as 12, 12.0 and 1.2e+01 do, but not 1.2e+05 or 1,000."""
    text = respelled(cell)
    if _GROUPED.fullmatch(cell) or not _DECIMAL.fullmatch(text) or (value := exact_value(text)).denominator != 1:
        return None
    mantissa, _, exponent = text.partition("e")
    is_complete = len(mantissa.partition(".")[2]) >= int(exponent or 0)
    return int(value) if is_complete and (not exponent or abs(value) <= 2**53) else None


def _integer(cell: str) -> int:
    return int(cell) if len(cell) < 4000 and cell.isascii() and cell.isdigit() else int(exact_value(cell))


def _float(cell: str) -> float:
    if _HEXADECIMAL.fullmatch(cell):
        return float.fromhex(cell)
    if _DECIMAL.fullmatch(cell) or _NOT_FINITE.fullmatch(cell):
        return float(cell)
    raise ValueError(cell)


class Numbers:
    """The values of a table. It is read in parts, since a list of all its cells would take ten times the memory."""

    def __init__(self, table: "Table") -> None:
        self._table, self._shape = table, (len(table.lines), table.lines[0].width)
        self._lines_at_once = max(1, _VALUES_AT_ONCE // self._shape[1])
        self.are_integers, self.has_fractions, self.is_hexadecimal = True, False, False
        for _, text in self._parts():
            self.is_hexadecimal |= "0x" in text
            self.has_fractions |= "/" in text
            self.are_integers &= _only(text, _DIGITS_AND_SIGNS + b"xabcdef" * ("0x" in text))
        self._refuse_thousands()

    def _parts(self) -> Iterator[tuple[slice, str]]:
        lines = self._table.lines
        for start in range(0, len(lines), self._lines_at_once):
            checkpoint("reading numbers", start, len(lines))
            rows = slice(start, start + self._lines_at_once)
            yield rows, respelled(" ".join([line.text for line in lines[rows]]))

    def _refuse_thousands(self) -> None:
        lines = self._table.lines[: self._lines_at_once]
        with_commas = [(line, cell) for line in lines if "," in line.text for cell in line.cells if "," in cell]
        if with_commas and all(_THOUSANDS.fullmatch(cell) for _, cell in with_commas):
            line, cell = with_commas[0]
            cause = f"the comma in {quoted(cell)} may mark decimals or thousands; save the numbers without commas"
            raise self._table.bad_line(line.number, cause)

    def _refuse_bad_cell(self, lines: list[Line], convert: Callable[[str], object]) -> None:
        for line in lines:
            for place, cell in enumerate(line.cells, 1):
                try:
                    convert(respelled(cell))
                except (ValueError, OverflowError):
                    cause = f"value {place} must be a decimal, a fraction or an integer, not {quoted(cell)}"
                    raise self._table.bad_line(line.number, cause) from None

    def _require_room(self, bytes_each: int, nanoseconds_each: int) -> None:
        count = self._shape[0] * self._shape[1]
        work = f"reading {amount(count)} values"
        require_affordable(work, memory=count * bytes_each, nanoseconds=count * nanoseconds_each)

    def _objects(self, convert: Callable[[str], object]) -> np.ndarray:
        values = np.empty(self._shape, dtype=object)
        for rows, text in self._parts():
            try:
                values[rows].flat[:] = list(map(convert, text.split(" ")))
            except ValueError:
                self._refuse_bad_cell(self._table.lines[rows], convert)
                raise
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
            cells = text.split(" ")
            try:
                values[rows].flat[:] = list(map(float if _only(text, _DIGITS_AND_SIGNS + b".e") else _float, cells))
            except (ValueError, OverflowError):
                self._refuse_bad_cell(self._table.lines[rows], _float)
                raise
            digits[rows].flat[:], has_exponent[rows].flat[:] = significant_digits(cells)
        return values, digits, has_exponent

    def keep_sides_of_0_and_1(self, values: np.ndarray) -> None:
        """Rounding to floats must not move a value into or out of [0, 1)."""
        for row in np.flatnonzero(((values == 1) | ((values == 0) & np.signbit(values))).any(axis=1)).tolist():
            checkpoint("reading numbers")
            for j, cell in enumerate(respelled(self._table.lines[row].text).split(" ")):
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
        line = self._table.lines[largest[0]]
        cause = f"integers such as {quoted(line.cells[largest[1]])} were rounded to {most} digits; print all of them"
        raise self._table.bad_line(line.number, cause)


def _decimal(cell: str) -> Decimal:
    """Exact in sign and near 1, whatever the exponent."""
    mantissa, _, exponent = cell.partition("e")
    return Decimal(cell if len(exponent) < 10 or not exponent.lstrip("+-0")[9:] else f"{mantissa}e-999999999")
