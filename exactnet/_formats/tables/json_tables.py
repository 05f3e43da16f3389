"""Tables inside JSON objects: exactnet's `points --json`, each orientation of pandas, and a list under some key."""

import json
import re
from fractions import Fraction
from typing import Any

import numpy as np

from ..._points.table import Rounding
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.files import HoldsANet, parse_json
from ..._support.limits import require_affordable
from ..._support.text import amount, brief, from_text, printable
from .cells import LINES_AT_ONCE
from .shapes import table_of_points
from .sheet import INNER_SPACE, Block, Line, Remark, Sheet
from .values import values_of

_OTHER_FORMATS = {"exactnet-net": "a net", "exactnet-vectors": "test vectors"}
_END_OF_RECORD = re.compile(r"\}(?=[ \t]*\n\s*\{)")
_BYTES_PER_VALUE = 120


def holds_objects(text: str) -> bool:
    """Lists of lists need no JSON parser: the tokeniser reads them."""
    return re.match(r'(?:\s*(?://|#).*\n)*+\s*(?:\[\s*)?\{\s*"[^"]*"\s*:', text) is not None


def _parsed(text: str) -> Any:
    """With the numbers left as they were printed. JSON Lines become a list."""
    count = text.count(",")
    require_affordable(f"reading {amount(count)} values", memory=count * _BYTES_PER_VALUE)
    if _END_OF_RECORD.search(text):
        text = "[" + _END_OF_RECORD.sub("},", text) + "]"
    return parse_json(text, numbers_as_text=True)


def _in_order(mapping: dict[str, Any]) -> list[str]:
    """The keys, with x10 after x9 where a writer sorted them as text."""
    keys = list(mapping)
    are_numbered = len({key.rstrip("0123456789") for key in keys}) == 1
    return sorted(keys, key=len) if are_numbered and keys == sorted(keys) else keys


def _from_records(records: list[Any]) -> tuple[list[str], list[Any]]:
    names = _in_order(records[0])
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict) or record.keys() != records[0].keys():
            raise InvalidInput(f"entry {number} must have the keys of the first, {brief(names)}")
    return names, [[record[name] for name in names] for record in records]


def _from_columns(columns: dict[str, Any], remarks: list[Remark]) -> tuple[list[str], list[Any]]:
    names = _in_order(columns)
    values = [columns[name] for name in names]
    if isinstance(values[0], dict):
        inner, values = _from_records(values)
        if all(name.isdigit() for name in names) and not all(name.isdigit() for name in inner):
            return inner, values  # pandas' orient="index"
    if len({len(column) for column in values}) > 1:
        raise InvalidInput(f"the columns {brief(names)} must have one length")
    remarks.append(Remark("each key of the JSON object was taken as a coordinate"))
    return names, [list(row) for row in zip(*values, strict=True)]


def _rows(document: Any, remarks: list[Remark]) -> tuple[list[str], list[Any]]:
    """The names of the columns, if any, and the rows. A list of values is one flat row."""
    if isinstance(document, list):
        return _from_records(document) if document and isinstance(document[0], dict) else ([], document)
    lists = [key for key, value in document.items() if isinstance(value, list) and value]
    tables = [key for key in lists if isinstance(document[key][0], list | dict)]
    chosen = [key for key in lists if key in ("points", "data")] or tables
    if len(chosen) == 1:
        if len(tables) > 1:
            remarks.append(Remark(f"the table under {brief(chosen[0])} was read, and the others skipped", True))
        names, rows = _rows(document[chosen[0]], remarks)
        stated = document.get("columns")
        return names or (list(map(str, stated)) if isinstance(stated, list) else []), rows
    kinds = {type(value) for value in document.values()}
    if not tables and kinds in ({dict}, {list}):
        return _from_columns(document, remarks)
    if kinds <= {str, type(None)} and all(key.isdigit() for key in document):
        return [], [document[key] for key in _in_order(document)]
    raise InvalidInput(f'the JSON object must hold one table, as under "points", but has {brief(list(document))}')


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value.strip().replace(" ", INNER_SPACE)
    return "nan" if value is None else "[…]" if isinstance(value, list | dict) else json.dumps(value)


def _sheet_and_head(text: str) -> tuple[Sheet, dict[str, Any]]:
    """The table, and the other keys of a file that `exactnet points --json` wrote."""
    document, sheet = _parsed(text), Sheet(layout="json")
    if isinstance(document, dict) and (kind := _OTHER_FORMATS.get(str(document.get("format")))):
        raise HoldsANet(f"this file holds {kind}, not points")
    names, rows = _rows(document, sheet.remarks)
    if not rows:
        raise InvalidInput("there are no numbers in it")
    if not any(isinstance(row, list) for row in rows):
        rows, sheet.layout = [rows], "flat"
    lines = []
    for number, row in enumerate(rows, 1):
        if number % LINES_AT_ONCE == 0:
            checkpoint("reading rows", number, len(rows))
        lines.append(Line(number, " ".join(map(_cell, row)) if isinstance(row, list) else _cell(row)))
    sheet.blocks = [Block(lines=lines, heading=[name.replace(" ", INNER_SPACE) for name in names])]
    if not (isinstance(document, dict) and {"schema", "as", "denominator", "points"} <= document.keys()):
        return sheet, {}
    if document["schema"] != "1":
        raise InvalidInput(f"this release reads points of schema 1, not {brief(document['schema'])}")
    return sheet, {key: value for key, value in document.items() if key != "points"}


def points_from_json(text: str, s: int | None, dtype: Any) -> tuple[np.ndarray, Rounding | None, Sheet]:
    sheet, head = _sheet_and_head(text)
    form = head.get("as")
    if dtype is None and form == "float32":
        dtype = np.float32
    in_full = form == "float64" or (form == "float32" and dtype == np.float32)
    values, rounding = values_of(sheet, table_of_points(sheet, s, None), dtype, in_full=in_full)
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
