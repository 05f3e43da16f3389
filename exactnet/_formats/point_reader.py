"""Reading a file of points: NumPy's format, JSON or text, and never a file of a net."""

from typing import Any

import numpy as np

from .._net.rounding import float_type
from .._support import arguments as check
from .._support.files import FilePath, named_in_errors
from .nets.choice import refuse_a_net
from .points import PointTable
from .precision import Rounding
from .tables.arrays import is_npy, points_from_npy
from .tables.containers import contents_of
from .tables.json_tables import holds_objects, points_from_json
from .tables.lines import sheet_of, text_of
from .tables.orientation import looks_transposed
from .tables.shapes import table_of_points
from .tables.sheet import BadLine, Remark, Sheet, log_guesses
from .tables.values import is_exact, values_of

# The bytes, the text and its lines. Lines and values are priced again once they are counted.
_MEMORY_PER_BYTE = 5


def _from_text(text: str, suffix: str, s: int | None, dtype: Any) -> tuple[np.ndarray, Rounding | None, Sheet]:
    if holds_objects(text):
        return points_from_json(text, s, dtype)
    sheet = sheet_of(text, of_points=True, s=s)
    refuse_a_net(sheet, suffix)
    return *values_of(table_of_points(sheet, s), dtype, in_full=False), sheet


def _read(path: FilePath, s: int | None, dtype: Any) -> tuple[PointTable, Sheet | None]:
    s = None if s is None else check.positive("s", s)
    dtype = dtype if dtype is None or is_exact(dtype) else float_type(dtype)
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


def table_in(path: FilePath, s: int | None, dtype: Any) -> PointTable:
    return _read(path, s, dtype)[0]


def array_in(path: FilePath, s: int | None, dtype: Any) -> np.ndarray:
    """An array carries no remarks, so the guesses are logged."""
    table, sheet = _read(path, s, dtype)
    width = table.values.shape[1]
    if sheet is not None and s not in (None, width):
        with named_in_errors(path):
            cause = f"a point must have {s} coordinates, not {width}; the table looks transposed"
            raise BadLine(sheet.blocks[0].lines[0].number, cause)
    turned = [Remark("the table looks transposed", is_guess=True)] * table.looks_transposed
    log_guesses(path, (sheet.remarks if sheet else [Remark(text, True) for text in table.remarks]) + turned)
    return table.values
