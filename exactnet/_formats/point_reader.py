"""Reading a file of points: NumPy's format, JSON or text, and never a file of a net."""

from typing import Any

from .._net.rounding import float_type
from .._points.table import PointTable
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.files import FilePath, decode, named_in_errors
from .._support.text import brief
from .nets.choice import refuse_a_net
from .tables.arrays import is_npy, points_from_npy
from .tables.containers import contents_of
from .tables.json_tables import holds_objects, points_from_json
from .tables.lines import plain_text, sheet_of
from .tables.orientation import looks_transposed
from .tables.shapes import table_of_points
from .tables.sheet import BadLine, Remark, log_guesses
from .tables.values import is_exact, values_of

# The bytes, the text and its lines. Lines and values are priced again once they are counted.
_MEMORY_PER_BYTE = 5


def read(path: FilePath, s: int | None, dtype: Any, header: bool | None, *, as_array: bool) -> PointTable:
    """An array carries no remarks and cannot be turned over, so for one the guesses are logged and s must fit."""
    s = None if s is None else check.positive("s", s)
    dtype = dtype if dtype is None or is_exact(dtype) else float_type(dtype)
    if header is not None and not isinstance(header, bool):
        raise InvalidInput(f"header must be True, False or None, not {brief(header)}")
    data, suffix, remarks = contents_of(path, _MEMORY_PER_BYTE)
    with named_in_errors(path):
        source = "" if is_npy(data) else decode(data)
        text = plain_text(source)
        if header and (is_npy(data) or holds_objects(text)):
            raise InvalidInput("only a table of text can have a heading; leave out --header")
        if is_npy(data):
            values, rounding, sheet = points_from_npy(data), None, None
        elif holds_objects(text):
            values, rounding, sheet = points_from_json(text, s, dtype)
        else:
            del data
            sheet = sheet_of(text, source, of_points=True, s=s)
            refuse_a_net(sheet, suffix)
            values, rounding = values_of(sheet, table_of_points(sheet, s, header), dtype, in_full=False)
        if as_array and sheet is not None and s not in (None, width := values.shape[1]):
            cause = f"a point must have {s} coordinates, not {width}; the table looks transposed"
            raise BadLine(sheet.blocks[0].lines[0].number, cause)
    remarks += sheet.remarks if sheet else []
    table = PointTable(values, rounding, tuple(remark.text for remark in remarks), looks_transposed(values, s))
    if as_array:
        log_guesses(path, [*remarks, Remark("the table looks transposed", is_guess=table.looks_transposed)])
    return table
