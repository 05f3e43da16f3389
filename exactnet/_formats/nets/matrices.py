"""Formats that list each column as an integer: dnet, LatNet Builder's nets, and Magic Point Shop's .col."""

from collections.abc import Sequence

import numpy as np

from ..._net import DigitalNet
from ..._net.blocks import split_digits
from ..._net.entries import require_storable, storage_dtype
from ..._net.field import Field, checked_field
from ..._support.text import brief
from ..tables.sheet import BadLine
from .source import Row, Rows, Source, require_below
from .writers import MAX_DIGITS

_BINARY = checked_field(2)


def source_of_columns(
    body: Sequence[Row], n: int, beta: int = 1, *, field: Field = _BINARY, top_row_last: bool = False
) -> Source:
    b, m = field.order, len(body[0].values)
    require_below(body, b**n, f"{brief(b)}^{n}")

    def build(s: int, m: int, rows: int | None) -> DigitalNet:
        require_storable(b, s, n, m, nanoseconds_each=10 if b**n < 2**63 else 100 + n * b.bit_length() // 20)
        digits = split_digits(np.array([row.values[:m] for row in body[:s]], dtype=object), b, n)
        return DigitalNet._of((digits[:, ::-1] if top_row_last else digits)[:, :rows], field)

    return Source(len(body) // beta, m, m, n, build, beta)


def source_of_digits(digits: np.ndarray, b: int) -> Source:
    """From checked digits in the shape (s, n, m)."""
    s, n, m = digits.shape
    return Source(s, m, m, n, lambda s, m, rows: DigitalNet(digits[:s, :rows, :m].astype(storage_dtype(b)), b))


def columns_declared(declared: int, b: int, most: int) -> int | None:
    """The m with b^m = declared, if there is one."""
    return next((m for m in range(1, min(most, declared.bit_length()) + 1) if b**m == declared), None)


def read_dnet(rows: Rows) -> Source:
    field, s, declared = rows.field(), rows.value("the dimension s"), rows.value("m or b^m")
    line, n = rows.last_line, rows.value("the number of rows n", most=MAX_DIGITS)
    power, width = columns_declared(declared, field.order, MAX_DIGITS), rows.peek_width()
    m = power if power is not None and width != declared else declared
    if m > MAX_DIGITS:
        raise BadLine(line, f"this must be m or b^m, with m at most {MAX_DIGITS}, not {brief(declared)}")
    return source_of_columns(rows.body(s, m), n, field=field)


def read_latnet(rows: Rows, interlaced: bool) -> Source:
    s = rows.value("the dimension s")
    beta = rows.components(s, interlaced)
    m, n = rows.value("m", most=MAX_DIGITS), rows.value("the number of rows", most=MAX_DIGITS)
    return source_of_columns(rows.body(beta * s, m), n, beta)
