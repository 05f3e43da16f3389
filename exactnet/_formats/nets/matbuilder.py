"""MatBuilder's matrices: the digits of a row on each line, and an empty line after each matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..._net.field import checked_field
from ..._support.exceptions import InvalidInput
from ..._support.text import brief
from ..tables.sheet import BadLine, Line, Sheet
from .matrices import source_of_digits
from .source import Row, Rows, Source, require_below


def _starts(rows: Sequence[Row | Line], sheet: Sheet) -> list[int]:
    """The rows that follow an empty line, unless the whole file is double-spaced."""
    blanks = set(sheet.blanks)
    gaps = [len(blanks.intersection(range(above.number, row.number))) for above, row in pairwise(rows)]
    least = min(gaps, default=0)
    return [0] + [i for i, gap in enumerate(gaps, 1) if gap > least]


def has_square_blocks(sheet: Sheet) -> bool:
    """Whether empty lines cut the table into squares, as they hardly would a table of points."""
    lines = sheet.blocks[0].lines
    m = lines[0].width
    return 1 < m < len(lines) <= len(sheet.blanks) * 2 * m and _starts(lines, sheet) == list(range(0, len(lines), m))


def stated_base(sheet: Sheet) -> int | None:
    """With --header, MatBuilder copies its profile into comments."""
    matches = (re.fullmatch(r"[pb] ?= ?([0-9]{1,9})", text) for text in sheet.preamble)
    return next((int(match[1]) for match in matches if match), None)


def looks_like_matbuilder(rows: Sequence[Row], sheet: Sheet, b: int | None) -> bool:
    m = len(rows[0].values)
    if m < 2 or any(len(row.values) != m for row in rows[:-1]):
        return False
    is_spaced = len(_starts(rows, sheet)) > 1
    return is_spaced if b is None else is_spaced or (len(rows) % m == 0 and max(max(row.values) for row in rows) < b)


def read_matbuilder(rows: Sequence[Row], sheet: Sheet, b: int | None) -> Source:
    stated = stated_base(sheet)
    if b is None and stated is None:
        raise InvalidInput("these are matrices of digits, as MatBuilder writes them, with no base; give b")
    field = checked_field(stated or b, name="the base b")
    b = field.order
    m, starts = len(rows[0].values), _starts(rows, sheet)
    require_below(Rows(rows).body(width=m), b, f"the base {brief(b)}")
    n = starts[1] if len(starts) > 1 else m
    for start, stop in pairwise([*(starts if len(starts) > 1 else range(0, len(rows), m)), len(rows)]):
        if stop - start != n:
            raise BadLine(rows[stop - 1].number, f"this matrix must have {n} rows, not {stop - start}")
    source = source_of_digits(np.array([row.values for row in rows], dtype=object).reshape(-1, n, m), b)
    doubt = f"the digits were taken as galois's integers in {field}, with the polynomial {field.polynomial}"
    return replace(source, doubt=doubt) if field.polynomial else source
