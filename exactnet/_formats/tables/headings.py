"""Whether a first row such as 0 1 is a point, or the numbers that pandas gives to columns with no names."""

import re
from collections.abc import Iterator
from fractions import Fraction

from .numbers import exact_value, is_number, respelled
from .orientation import is_prime_power
from .sheet import Line

_SAMPLE = 1000
_MANY_PLACES = 6
_ALL_PLACES = 14
_WHOLE_AS_DECIMAL = re.compile(r"[-+]?\d+[.,]\d*0(?:e[-+]?\d+)?|\d+[.,]", re.IGNORECASE)  # 0.0 and 0.250, not 0.25


def sample_of(lines: list[Line], skipped_columns: int = 0) -> Iterator[str]:
    """Cells from all over a table."""
    spread = lines[:3] + lines[3 :: 1 + len(lines) // _SAMPLE]
    each = max(_SAMPLE // 50, 50 * _SAMPLE // max(1, len(spread)))
    return (cell for line in spread for cell in line.text.split(" ", each)[skipped_columns:each])


def value_of(cell: str) -> Fraction | None:
    return exact_value(respelled(cell)) if is_number(cell) else None


def has_decimals(lines: list[Line], skipped_columns: int = 0) -> bool:
    """Whether some value is not whole, so that these are no numerators and no matrices."""
    values = (value_of(cell) for cell in sample_of(lines, skipped_columns) if not cell.isdigit())
    return any(value is not None and value.denominator != 1 for value in values)


def _places(cell: str) -> int:
    return len(respelled(cell).partition(".")[2])


def heads_one_column(rest: list[Line]) -> bool | None:
    """For a first line 0, with which most sequences start. None where the evidence leaves it open."""
    if rest[0].text.isdigit():
        return None if rest[0].text == "0" else False
    if (second := value_of(rest[0].text)) is None or second == 0:
        return second == 0
    # After the origin of N points comes a fraction with a denominator up to N.
    if _places(rest[0].text) < _ALL_PLACES or abs(second - second.limit_denominator(len(rest) + 1)) < 10**-_ALL_PLACES:
        return None if is_prime_power(len(rest), 2) and not is_prime_power(len(rest) + 1, 2) else False
    return True if is_prime_power(len(rest), 2) else None


def heads_columns(first: Line, rest: list[Line], layout: str) -> bool | None:
    """For a first row that counts from 0 or 1. None where the evidence leaves it open."""
    is_origin = all(value_of(cell) == 0 for cell in rest[0].cells)
    cells = list(sample_of(rest[is_origin:] or rest))
    are_decimals = has_decimals(rest) or any(map(_WHOLE_AS_DECIMAL.fullmatch, rest[0].cells))
    if first.first != "0" and not has_decimals(rest):
        return False
    written_alike = are_decimals and any(cell.isdigit() for cell in cells)
    if are_decimals and first.cells != ["0", "1"] and all((value_of(cell) or 0) <= 1 for cell in cells[:_SAMPLE]):
        return True  # It lies outside the unit cube, and the other rows do not.
    if are_decimals and not written_alike and any(map(_WHOLE_AS_DECIMAL.fullmatch, [*rest[0].cells, *cells])):
        return True  # This writer would have put 0.0.
    with_it, without_it = is_prime_power(len(rest) + 1, 2), is_prime_power(len(rest), 2)
    has_pandas_separators = layout != " " and not written_alike
    has_many_places = are_decimals and not written_alike and min(map(_places, rest[0].cells)) >= _MANY_PLACES
    signs = is_origin + has_pandas_separators + has_many_places + (are_decimals and without_it and not with_it)
    if written_alike or (with_it and not without_it):
        return None if signs else False
    return True if signs >= 2 else None
