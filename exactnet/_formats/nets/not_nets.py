"""Files that are given as a net and hold something else. Each is refused as what it is."""

import re
from collections.abc import Sequence

from ..._support.exceptions import InvalidInput
from ..._support.files import HoldsPoints
from ..tables.numbers import exact_value, is_number, respelled
from ..tables.sheet import Sheet, quoted
from ..tables.titles import stated_exponent
from .source import Row

_LATTICE = "a lattice rule, which is no digital net"
# The keywords of LDData, and LatNet Builder's comment.
_ANNOUNCEMENTS = {
    r"lattice|parameters for an? (?:ordinary |rank-1 )?lattice rule.*": _LATTICE,
    r"shiftmod1|dshift": "a random shift, not a net or its points",
    r"lmscramble|nuscramble": "a scramble, not a net or its points",
}


def refuse_what_it_announces(sheet: Sheet) -> None:
    for pattern, kind in _ANNOUNCEMENTS.items():
        if any(re.fullmatch(pattern, " ".join(text.lower().split())) for text in sheet.preamble):
            raise InvalidInput(f"this file holds {kind}")


def refuse_points(sheet: Sheet) -> None:
    """Many values strictly between 0 and 1 are no typing error."""
    cells = [(line.number, cell) for line in sheet.blocks[0].lines[:100] for cell in line.cells[:100]]
    inside = [(number, cell) for number, cell in cells if is_number(cell) and 0 < exact_value(respelled(cell)) < 1]
    if 4 * len(inside) >= len(cells) and not any(stated_exponent(title.text) for title in sheet.blocks[0].titles):
        number, cell = inside[0]
        raise HoldsPoints(f"line {number}: with values such as {quoted(cell)} this holds points, not a net")


def refuse_what_it_resembles(rows: Sequence[Row]) -> None:
    """For integers that no format of nets fits."""
    widths, firsts = {len(row.values) for row in rows}, [row.values[0] for row in rows]
    if len(rows) < 3:
        return
    has_header = widths == {1} and firsts[0] == len(rows) - 2 and firsts[2] == 1 and max(firsts[2:]) < firsts[1]
    is_bare = widths == {1} and firsts[0] == 1 and min(firsts[1:]) > 1
    is_numbered = widths == {2} and rows[0].values == [1, 1] and firsts == list(range(1, len(rows) + 1))
    if has_header or is_bare or is_numbered:
        raise InvalidInput(f"this looks like the generating vector of {_LATTICE}")
    if len(widths) == 1 and not any(rows[0].values):
        raise HoldsPoints("this starts at the origin, so it looks like points, not a net")
