"""Whether a first row such as 0 1 is a point, or the numbers that pandas gives to columns with no names."""

import re
from collections.abc import Iterator
from fractions import Fraction

from ..._support.arguments import as_prime_power
from .numbers import exact_value, is_number, respelled
from .sheet import Line

_SAMPLE = 1000
_MANY_PLACES = 6
_ALL_PLACES = 14
_MANY_ROWS = 10
_SMALL_BASES = range(3, 32)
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


def _is_size_of_net(count: int, rival: int) -> bool:
    """Whether `count` is b^m with m > 1, and `rival` is not."""
    exponents = [power[1] if (power := as_prime_power(each)) else 0 for each in (count, rival)]
    return exponents[0] > 1 >= exponents[1]


def _is_on_grid(cell: str, count: int) -> bool:
    """Whether it is a multiple of 1/count, as far as a long decimal shows."""
    multiple, places = Fraction(value_of(cell) or 0) * count, _places(cell)
    slack = Fraction(count, 10 ** min(places, _ALL_PLACES)) if places >= _MANY_PLACES else 0
    return abs(multiple - round(multiple)) <= slack


def heads_one_column(rest: list[Line]) -> bool | None:
    """For a first line 0, with which most sequences start. None where the evidence leaves it open."""
    cell, count = rest[0].text, len(rest)
    if cell.replace("/", "").isdigit():
        return None if cell == "0" else False
    if not value_of(cell):
        return value_of(cell) == 0
    is_odd = _places(cell) >= _MANY_PLACES and not any(_is_on_grid(cell, k) for k in (*_SMALL_BASES, count + 1))
    if _is_size_of_net(count, count + 1):
        return True if is_odd and _places(cell) >= _ALL_PLACES else None
    return None if is_odd else False


def heads_columns(first: Line, rest: list[Line], layout: str) -> bool | None:
    """For a first row that counts from 0 or 1. None where the evidence leaves it open."""
    if first.first != "0" and not has_decimals(rest):
        return False
    is_origin = all(value_of(cell) == 0 for cell in rest[0].cells)
    cells = list(sample_of(rest[is_origin:] or rest))
    are_decimals = has_decimals(rest) or any(map(_WHOLE_AS_DECIMAL.fullmatch, rest[0].cells))
    written_alike = are_decimals and any(cell.isdigit() for cell in cells)
    if are_decimals and first.cells != ["0", "1"] and all((value_of(cell) or 0) <= 1 for cell in cells[:_SAMPLE]):
        return True  # It lies outside the unit cube, and the other rows do not.
    if are_decimals and not written_alike and any(map(_WHOLE_AS_DECIMAL.fullmatch, [*rest[0].cells, *cells])):
        return True  # This writer would have put 0.0.
    like_pandas = layout != " " and not written_alike
    has_many_places = not written_alike and max(map(_places, rest[0].cells)) >= _MANY_PLACES
    is_whole, completes_net = _is_size_of_net(len(rest), len(rest) + 1), _is_size_of_net(len(rest) + 1, len(rest))
    is_long = like_pandas and len(rest) >= _MANY_ROWS
    signs = is_origin + like_pandas + has_many_places + (are_decimals and (is_whole or is_long))
    fills_grid = are_decimals and all(_is_on_grid(cell, len(rest) + 1) for cell in cells[:_MANY_ROWS])
    if written_alike or fills_grid or (completes_net and not (like_pandas and (has_many_places or is_origin))):
        return None if signs else False
    return True if signs >= 2 else None
