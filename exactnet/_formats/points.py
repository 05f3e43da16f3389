"""Points from text, CSV and .npy files, as decimals, fractions or scaled integers."""

import io
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from .._net.rounding import float_type
from .._support.exceptions import InvalidInput
from .._support.files import FilePath, decode, named_in_errors, read_bytes
from .._support.text import brief, from_text
from .lines import BadLine, Line, Sheet, sheet_of
from .precision import Printing, Rounding, significant_digits

_INTEGER = re.compile(r"[-+]?[0-9]+")
_FRACTION = re.compile(r"[-+]?[0-9]+(/0*[1-9][0-9]*)?")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,4})?")
_FLOAT = re.compile(rf"{_DECIMAL.pattern}|[-+]?(nan|inf|infinity)", re.IGNORECASE)
_INDEX_HEADING = re.compile(r'\s*(?:"?(?:h|index)"?[\s,;]|(?:"")?[,;])|\t', re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class PointTable:
    """The points in a file, with what a judge of them should know."""

    values: np.ndarray
    rounding: Rounding | None = None
    remarks: tuple[str, ...] = ()
    looks_transposed: bool = False

    def transposed(self) -> "PointTable":
        rounding = self.rounding and replace(self.rounding, radii=self.rounding.radii.T)
        return PointTable(np.ascontiguousarray(self.values.T), rounding, self.remarks)


def read_point_table(path: FilePath, *, s: int | None = None, dtype: Any = None) -> PointTable:
    exact = isinstance(dtype, str) and dtype == "exact"
    kind = None if exact else float_type(np.float64 if dtype is None else dtype)
    data, rounding = read_bytes(path), None
    with named_in_errors(path):
        if data.startswith(b"\x93NUMPY"):
            values = _from_npy(data)
        else:
            lines = _data_lines(sheet_of(decode(data), of_points=True), s)
            values = _values(lines, kind)
            if values.dtype.kind == "f":
                digits = significant_digits([cell.lower().replace(",", ".") for line in lines for cell in line.cells])
                printing = Printing(values.astype(float), digits.reshape(values.shape))
                if dtype is None and printing.restores_float32():
                    values = values.astype(np.float32)
                else:
                    rounding = printing.rounding(values.dtype)
    rows, columns = values.shape
    return PointTable(values, rounding, (), rows == s != columns if s else columns > max(rows, 7))


def read_points(path: FilePath, *, s: int | None = None, dtype: Any = np.float64) -> np.ndarray:
    """An array of shape (N, s) from a text, CSV or .npy file; "-" is standard input.

    A file of integers gives integers, and one with fractions gives Fractions. Decimals become
    floats of type `dtype`, or Fractions for dtype="exact". `s`, if known, settles whether "0,5"
    is one value or two.
    """
    kind = None if isinstance(dtype, str) and dtype == "exact" else float_type(dtype)
    data = read_bytes(path)
    with named_in_errors(path):
        if data.startswith(b"\x93NUMPY"):
            return _from_npy(data)
        return _values(_data_lines(sheet_of(decode(data), of_points=True), s), kind)


def _from_npy(data: bytes) -> np.ndarray:
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
    except Exception as error:  # NumPy hands a damaged header to Python's own parser.
        raise InvalidInput(f"the .npy header is damaged ({error})") from None
    if dtype.kind not in "fiu" or len(shape) not in (1, 2) or min(shape) < 0:
        raise InvalidInput(f"the array must hold floats or integers in the shape (N, s), not {dtype} in {shape}")
    if (needed := prod(shape) * dtype.itemsize) > len(data) - stream.tell():
        raise InvalidInput(f"the file is cut short: the shape {shape} needs {brief(needed)} bytes of data")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    return np.asarray(array if array.ndim == 2 else array[:, None], dtype=dtype.newbyteorder("="))


def _data_lines(sheet: Sheet, s: int | None) -> list[Line]:
    lines, first = sheet.lines, sheet.lines[0].cells
    # pandas heads its columns 0, 1, 2, ... and may put an unnamed index before them.
    labels = first[1:] if first[0] == "" else first
    numbered = labels == [str(j) for j in range(len(labels))] and len(lines) > 1
    if numbered and (first[0] == "" or _looks_like_data_below(lines[1:], len(labels))):
        lines = lines[1:]
    indexed = _INDEX_HEADING.match(sheet.heading) and len(lines[0].cells) != s and _counts_up(lines)
    if indexed or (numbered and first[0] == ""):
        lines = [line._replace(cells=line.cells[1:]) for line in lines]

    def is_one_decimal(cells: list[str]) -> bool:
        return cells[:1] == ["0"] and len(cells) <= 2 and bool(re.fullmatch(r"[0-9]*", "".join(cells)))

    if sheet.delimiter == "," and s == 1 and all(len(line.cells) <= 2 for line in lines):
        if not any("." in cell or "/" in cell for line in lines for cell in line.cells):
            return [line._replace(cells=[",".join(line.cells)]) for line in lines]
    elif sheet.delimiter == "," and s is None and all(is_one_decimal(line.cells) for line in lines):
        raise BadLine(
            lines[-1].number, f"{brief(','.join(lines[-1].cells))} may be one decimal or two integers; give s"
        )
    width = len(lines[0].cells) if s is None else s
    for line in lines:
        if len(line.cells) != width:
            raise BadLine(line.number, f"a point must have {width} coordinates, not {len(line.cells)}")
    return lines


def _looks_like_data_below(lines: list[Line], width: int) -> bool:
    """Whether a first row 0, 1, 2, ... is a heading: decimals follow, or the origin and then decimals."""
    first = lines[0].cells
    at_origin = all(re.fullmatch(r"0([.,]0*)?", cell) for cell in first)
    if not any(map(_INTEGER.fullmatch, first)):
        return width > 1 or at_origin
    return width > 1 and at_origin and not all(_INTEGER.fullmatch(cell) for line in lines for cell in line.cells)


def _counts_up(lines: list[Line]) -> bool:
    firsts = [line.cells[0] for line in lines]
    start = int(firsts[0]) if re.fullmatch("[0-9]{1,100}", firsts[0]) else -1
    return len(lines[0].cells) > 1 and all(cell == str(start + i) for i, cell in enumerate(firsts))


def _values(lines: list[Line], kind: np.dtype | None) -> np.ndarray:
    cells, width = [cell.replace(",", ".") for line in lines for cell in line.cells], len(lines[0].cells)
    if all(map(_INTEGER.fullmatch, cells)):
        return np.array([int(from_text(cell)) for cell in cells], dtype=object).reshape(-1, width)
    exact = kind is None or any("/" in cell for cell in cells)
    for i, cell in enumerate(cells):
        if not (_FRACTION.fullmatch(cell) or _DECIMAL.fullmatch(cell) if exact else _FLOAT.fullmatch(cell)):
            line = lines[i // width]
            cause = (
                f"value {i % width + 1} must be a decimal, a fraction or an integer, not {brief(line.cells[i % width])}"
            )
            raise BadLine(line.number, cause)
    if exact:
        fractions = [from_text(cell) if "/" in cell else Fraction(Decimal(cell)) for cell in cells]
        return np.array(fractions, dtype=object).reshape(-1, width)
    with np.errstate(over="ignore"):
        values = np.array(list(map(float, cells))).astype(kind)
    if 1 < values.max() < np.inf and (values == values.round()).all():  # Scaled integers, written as floats.
        decimals = list(map(Decimal, cells))
        if all(decimal == int(decimal) for decimal in decimals):
            return np.array(list(map(int, decimals)), dtype=object).reshape(-1, width)
    # Rounding must not move a value into or out of [0, 1).
    for i in np.flatnonzero((values == 1) | (values == 0)).tolist():
        if (decimal := Decimal(cells[i])) < values[i].item():
            values[i] = np.nextafter(values[i], -1 if decimal < 0 else 0, dtype=values.dtype)
    return values.reshape(-1, width)
