"""Points from text, JSON and NumPy files, with how they were rounded and what was skipped."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from .._net.rounding import float_type
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.files import FilePath, named_in_errors
from .._support.text import from_text, printable
from .arrays import is_npy, points_from_npy
from .containers import contents_of
from .json_tables import holds_objects, json_table
from .lines import sheet_of, text_of
from .nets import refuse_a_net
from .numbers import Numbers
from .orientation import looks_transposed
from .precision import Printing, Rounding
from .sheet import BadLine, Remark, Sheet, log_guesses
from .tables import Table, table_of_points

# The bytes, the text and its lines. Lines and values are priced again once they are counted.
_MEMORY_PER_BYTE = 5


@dataclass(frozen=True, eq=False)
class PointTable:
    """The points in a file, with what a judge of them should know.

    Attributes:
        values: An array of shape $(N, s)$, of floats, integers or Fractions.
        rounding: How far the values may lie from the numbers that were printed, or None if they are those numbers.
        remarks: Short sentences on what the reader skipped or assumed.
        looks_transposed: Whether each row seems to be a coordinate, and each column a point.

    Examples:
        >>> PointTable(np.array([[0, 0.5, 0.25], [0, 0.5, 0.75]])).transposed().values.tolist()
        [[0.0, 0.0], [0.5, 0.5], [0.25, 0.75]]
    """

    values: np.ndarray
    rounding: Rounding | None = None
    remarks: tuple[str, ...] = ()
    looks_transposed: bool = False

    def transposed(self) -> "PointTable":
        """The table with its rows and columns exchanged."""
        rounding = self.rounding and replace(self.rounding, radii=self.rounding.radii.T)
        return PointTable(np.ascontiguousarray(self.values.T), rounding, self.remarks)


def _values(table: Table, dtype: Any, *, in_full: bool) -> tuple[np.ndarray, Rounding | None]:
    """`in_full` says that the floats are known to be printed with all their digits."""
    numbers = Numbers(table)
    if numbers.are_integers:
        return numbers.integers(), None
    if numbers.has_fractions or _is_exact(dtype):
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


def _is_exact(dtype: Any) -> bool:
    return isinstance(dtype, str) and dtype == "exact"


def _from_json(text: str, s: int | None, dtype: Any) -> tuple[np.ndarray, Rounding | None, Sheet]:
    found = json_table(text)
    sheet, head, form = found.sheet, found.head, found.head.get("as")
    if dtype is None and form == "float32":
        dtype = np.float32
    in_full = form == "float64" or (form == "float32" and dtype == np.float32)
    values, rounding = _values(table_of_points(sheet, s), dtype, in_full=in_full)
    if form in ("integer", "fraction"):
        denominator = str(head["denominator"]) if form == "integer" else "1"
        if not (denominator.isascii() and denominator.isdigit() and denominator.strip("0") and values.dtype == object):
            raise InvalidInput('the points must be exact, and the "denominator" a positive integer')
        values = values * (Fraction(1) / from_text(denominator))
    if (head.get("start", "0"), head.get("order", "natural")) != ("0", "natural"):
        sheet.remarks.append(Remark(f"the file says start {_word(head, 'start')} and order {_word(head, 'order')}"))
    return values, rounding, sheet


def _word(head: dict[str, Any], key: str) -> str:
    return printable(str(head.get(key))[:40])


def _from_text(text: str, suffix: str, s: int | None, dtype: Any) -> tuple[np.ndarray, Rounding | None, Sheet]:
    if holds_objects(text):
        return _from_json(text, s, dtype)
    sheet = sheet_of(text, of_points=True, s=s)
    refuse_a_net(sheet, suffix)
    return *_values(table_of_points(sheet, s), dtype, in_full=False), sheet


def _read(path: FilePath, s: int | None, dtype: Any) -> tuple[PointTable, Sheet | None]:
    s = None if s is None else check.positive("s", s)
    dtype = dtype if dtype is None or _is_exact(dtype) else float_type(dtype)
    data, suffix, remarks = contents_of(path, _MEMORY_PER_BYTE)
    with named_in_errors(path):
        if is_npy(data):
            values, rounding, sheet = points_from_npy(data), None, None
        else:
            text = text_of(data)
            del data
            values, rounding, sheet = _from_text(text, suffix, s, dtype)
            remarks += tuple(remark.text for remark in sheet.remarks)
    return PointTable(values, rounding, remarks, looks_transposed(values, s)), sheet


def read_point_table(path: FilePath, *, s: int | None = None, dtype: Any = None) -> PointTable:
    """The points in a file, with how they were rounded and what was skipped to find them.

    It reads the files of `read_points`. A table that looks transposed is returned as it stands, and marked.

    Args:
        path: The file, or "-" for standard input.
        s: The dimension, if it is known. A text table must then have s columns, or else s rows.
        dtype: What decimals stand for: a float type, or "exact" for Fractions. By default they are float32 where
            their digits show that beyond doubt, and otherwise float64.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "thirds.txt")
        ...     _ = path.write_text("x y\\n0.000000 0.666667\\n0.333333 0.333333\\n0.666667 0.000000\\n")
        ...     table = read_point_table(path)
        >>> print(table.rounding, table.remarks)
        6 decimals ("line 1 was skipped: 'x y'",)
        >>> abs(Fraction(table.values[1, 0]) - Fraction(1, 3)) <= table.rounding.largest
        True
    """
    return _read(path, s, dtype)[0]


def read_points(path: FilePath, *, s: int | None = None, dtype: Any = np.float64) -> np.ndarray:
    """The points in a file, as an array of shape $(N, s)$.

    The file is .npy, .npz, JSON, or text as common programs print or save a table, and may be compressed. Whole
    numbers give integers, a file with a fraction gives Fractions, and decimals give floats. Headings and row names are
    skipped; where that is a guess, the logger "exactnet" warns of it. `read_point_table` also tells how the values
    were rounded.

    Args:
        path: The file, or "-" for standard input.
        s: The dimension, if it is known. It settles such doubts as whether "0,5" is one value or two.
        dtype: What decimals stand for: a float type, or "exact" for Fractions.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "points.m").write_text("{{1/2, 1/3}}")
        ...     read_points(Path(folder, "points.m")).tolist()
        [[Fraction(1, 2), Fraction(1, 3)]]
    """
    table, sheet = _read(path, s, np.float64 if dtype is None else dtype)
    width = table.values.shape[1]
    if sheet is not None and s not in (None, width):
        with named_in_errors(path):
            cause = f"a point must have {s} coordinates, not {width}; the table looks transposed"
            raise BadLine(sheet.blocks[0].lines[0].number, cause)
    turned = [Remark("the table looks transposed", is_guess=True)] * table.looks_transposed
    log_guesses(path, (sheet.remarks if sheet else [Remark(text, True) for text in table.remarks]) + turned)
    return table.values
