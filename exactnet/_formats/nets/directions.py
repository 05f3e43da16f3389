"""Sobol' direction numbers: Joe and Kuo's layout, and the initial numbers alone."""

from collections.abc import Sequence

from ..._constructions.sobol_recurrence import Direction, joe_kuo, sobol_net
from ..._net import DigitalNet
from ..._support.text import brief
from ..tables.sheet import BadLine
from .source import Row, Rows, Source
from .writers import MAX_DIGITS

DEFAULT_M = 32
# The numbers of header lines: none; s; s and m; s, β, βs and m.
HEADERS = (0, 1, 2, 4)


def _direction(line: int, degree: int, a: int, initial: list[int]) -> Direction:
    if len(initial) != degree:
        raise BadLine(line, f"degree {brief(degree)} needs that many direction numbers, not {len(initial)}")
    if a >= 2 ** (degree - 1):
        raise BadLine(line, f"a must be below 2^{degree - 1} at degree {degree}, not {brief(a)}")
    for k, m_k in enumerate(initial, 1):
        if m_k % 2 == 0 or m_k.bit_length() > k:
            raise BadLine(line, f"m_{k} must be odd and below 2^{k}, not {brief(m_k)}")
    return Direction(a, tuple(initial))


def _with_polynomials(body: Sequence[Row]) -> list[Direction]:
    directions = []
    for coordinate, (line, values) in enumerate(body, 2):
        if len(values) < 4:
            raise BadLine(line, f"a line needs an index, a degree, a and direction numbers, not {len(values)} values")
        if values[0] != coordinate:
            raise BadLine(line, f"this line must be for coordinate {coordinate}, not {brief(values[0])}")
        directions.append(_direction(line, values[1], values[2], values[3:]))
    return directions


def _with_implied_polynomials(body: Sequence[Row]) -> list[Direction]:
    table = joe_kuo(len(body))
    if len(table) < len(body):
        raise BadLine(body[len(table)].number, f"only {len(table):,} polynomials are implied; use the format soboljk")
    return [_direction(row.number, len(own.initial), own.a, row.values) for row, own in zip(body, table, strict=True)]


def _lists_coordinate_1(body: Sequence[Row], *, with_polynomials: bool) -> bool:
    """Coordinate 1 is the identity: it has no polynomial, and every direction number is 1."""
    if len(body) < 2:
        return False
    first, second = body[0].values, body[1].values
    if with_polynomials:
        # Where x + 1 does not follow it, a line of degree 1 is x + 1 under another numbering.
        has_no_polynomial = first[:3] in ([1, 0], [1, 0, 0]) or (first[:3] == [1, 1, 0] and second[1:2] == [1])
        return has_no_polynomial and set(first[3:]) <= {1} and second[0] == 2
    return (set(first) == {1} or first == [0]) and second == [1]  # LatNet Builder's table has a 0 for it.


def read_sobol(rows: Rows, header: int, *, with_polynomials: bool) -> Source:
    s = rows.value("the dimension s") if header else None
    beta = rows.components(s or 0, header == 4)
    m = rows.value("m", most=MAX_DIGITS) if header > 1 else DEFAULT_M
    # After s alone, a line "1" is taken as m, since the two cannot be told apart.
    skipped = _lists_coordinate_1(rows.body(), with_polynomials=with_polynomials) and (
        with_polynomials or header != 1 or rows.peek_width() > 1
    )
    body = rows.body(None if s is None else beta * s - 1 + skipped)[skipped:]
    if not body:
        raise BadLine(rows.last_line, "the file ends before any direction numbers")
    directions = (_with_polynomials if with_polynomials else _with_implied_polynomials)(body)

    def build(count: int, columns: int, n: int | None) -> DigitalNet:
        return sobol_net(directions[: count - 1], columns, n or columns)

    doubt = "the second line was taken as m = 1; if it is coordinate 1, delete it" if (header, m) == (2, 1) else ""
    return Source((len(directions) + 1) // beta, m, MAX_DIGITS, MAX_DIGITS, build, beta, doubt)
