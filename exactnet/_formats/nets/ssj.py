"""The nets of SSJ: the files of DigitalNetFromFile and DigitalNetBase2FromFile, and its bare Niederreiter table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._support.text import brief
from ..tables.sheet import BadLine
from .matrices import source_of_columns, source_of_digits
from .source import Row, Rows, Source, require_below
from .writers import MAX_DIGITS

# In base 2 a column is a Java int, with the top row in bit 30.
_WORD_BITS = 31


def _values(body: Sequence[Row], count: int, last_line: int) -> list[int]:
    """SSJ reads the values one after another, wherever the lines break."""
    values = [value for row in body for value in row.values]
    if len(values) != count:
        cause = f"the header declares {brief(count)} values, but there are {len(values):,}"
        raise BadLine(body[-1].number if body else last_line, cause)
    return values


def read_ssj(rows: Rows) -> Source:
    b = rows.base()
    m = rows.value("the number of columns", most=MAX_DIGITS)
    n = rows.value("the number of rows", most=_WORD_BITS if b == 2 else MAX_DIGITS)
    rows.value("the number of points", b**m, b**m)
    s, body = rows.value("the dimension s"), rows.body()
    if b > 2:
        values = _values(body, s * m * n, rows.last_line)
        require_below(body, b, brief(b))
        return source_of_digits(np.array(values, dtype=object).reshape(s, m, n).transpose(0, 2, 1), b)
    values = _values(body, s * m, rows.last_line)
    require_below(body, 2**_WORD_BITS, f"2^{_WORD_BITS}")
    unused = _WORD_BITS - n
    matrices = [Row(body[0].number, [value >> unused for value in values[j * m : (j + 1) * m]]) for j in range(s)]
    source = source_of_columns(matrices, n)
    if any(value % 2**unused for value in values):
        return replace(source, doubt=f"the bits below the {n} rows that the header declares were dropped, as SSJ does")
    return source
