"""Signs that a file of matrices is damaged although it still parses."""

from collections.abc import Sequence

from ..._support.text import brief, to_text
from ..tables.sheet import BadLine
from .source import Row

_SPREADSHEET_DIGITS = 15


def refuse_a_cut_number(text: str, last: Row) -> None:
    """Published dnet and .col files end in a newline. Without one, a short last value is suspect."""
    *others, value = last.values
    if text[-1].isdigit() and len(others) >= 3 and 0 < value * 50 < min(others):
        raise BadLine(
            last.number, f"the last value, {brief(value)}, looks cut short; if it is whole, end the file with a newline"
        )


def refuse_rounded_values(rows: Sequence[Row]) -> None:
    """A spreadsheet keeps 15 digits and writes zeros for the rest."""
    long = [(row.number, x) for row in rows if len(row.values) > 1 for x in row.values if x >= 10**_SPREADSHEET_DIGITS]
    if long and all(x % 10 == 0 for _, x in long):
        texts = {to_text(x) for _, x in long}
        if len(texts) > 8 and all(len(text.rstrip("0")) <= _SPREADSHEET_DIGITS for text in texts):
            cause = "every long value is rounded to 15 digits, as by a spreadsheet; if they are true, give the format"
            raise BadLine(long[0][0], cause)
