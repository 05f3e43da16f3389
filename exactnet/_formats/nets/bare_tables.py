"""Tables of columns in base 2 with no header: Magic Point Shop's .col and SSJ's. They differ in the order of bits."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..._net.linalg import rank
from ..._support.exceptions import InvalidInput
from .matrices import source_of_columns
from .source import Row, Source
from .writers import MAX_DIGITS

BIT_ORDERS = {"col": "the lowest bit is the top row", "ssj-table": "the highest bit is the top row"}
_CORNER, _MATRICES = 8, 32  # What is looked at to judge an order.


def _rows(body: Sequence[Row]) -> int:
    return max(1, max(max(row.values) for row in body).bit_length())


def plausible_orders(body: Sequence[Row], n: int | None = None) -> list[str]:
    """A useful net spreads its first points over its first digits, so the top left of a matrix has a high rank.

    An order is ruled out if those corners have at most half of the full rank, and in the other order three quarters.
    """
    n, body = n or _rows(body), body[:_MATRICES]
    size = min(_CORNER, n // 2, len(body[0].values))

    def share_of_rank(places: Sequence[int]) -> float:
        corners = ([[column >> place & 1 for column in row.values[:size]] for place in places[:size]] for row in body)
        return sum(rank(np.array(corner), 2) for corner in corners) / (size * len(body))

    if size < 2:
        return list(BIT_ORDERS)
    shares = {"col": share_of_rank(range(n)), "ssj-table": share_of_rank(range(n)[::-1])}
    return [name for name, share in shares.items() if share > 1 / 2 or max(shares.values()) < 3 / 4]


def looks_like_ssj_table(body: Sequence[Row]) -> bool:
    """The first matrix is the identity, read from the highest bit, and the others do not speak against that."""
    first, n = body[0].values, _rows(body)
    is_identity = len(first) > 1 and first == [2 ** (n - 1) >> j for j in range(len(first))]
    is_table = is_identity and all(len(row.values) == len(first) for row in body[:_MATRICES])
    return is_table and plausible_orders(body) == ["ssj-table"]


def read_table(body: Sequence[Row], name: str, comments: Iterable[str]) -> Source:
    """With no header, n is the length of the longest column unless exactnet's comment gives it."""
    stated = [int(match[1]) for text in comments if (match := re.fullmatch(r"exactnet col 1: ([0-9]{1,9}) rows", text))]
    n = max(1, stated[0]) if stated else _rows(body)
    if n > MAX_DIGITS:
        raise InvalidInput(f"a column must have at most {MAX_DIGITS} bits, not {n}")
    source = source_of_columns(body, n, top_row_last=name == "col")
    if name in (plausible := plausible_orders(body, n)):
        return source
    other = f"{plausible[0]}, where {BIT_ORDERS[plausible[0]]}"
    return replace(source, doubt=f"as {name} the net is implausible; the bits seem to run as in the format {other}")
