"""Polynomial lattice rules: LDData's plattice and LatNet Builder's lattice."""

from ..._constructions.polynomial_lattice import polynomial_lattice
from ..._net import DigitalNet
from ..._net.digits import expand
from ..._support.text import brief
from ..tables.sheet import BadLine
from .matrices import columns_declared
from .source import Rows, Source, require_below
from .writers import MAX_DIGITS

_LARGEST_USUAL_M = 64


def _exponent(declared: int, b: int, degree: int) -> int | None:
    """The m of a header that gives b^m. 16 above a modulus of degree 15 is a contradiction, and not 2^4."""
    m = columns_declared(declared, b, degree)
    return m if m == degree or declared > max(_LARGEST_USUAL_M, 2 * degree) else None


def _source(rows: Rows, b: int, s: int, beta: int, *, higher_order: bool) -> Source:
    declared, modulus = rows.value("m"), rows.value("the modulus", b, b ** (MAX_DIGITS + 1) - 1)
    degree = len(expand(modulus, b)) - 1
    m = declared if declared <= degree else _exponent(declared, b, degree)
    if m is None or (m < degree and not higher_order):
        raise BadLine(rows.last_line, f"the modulus has degree {degree}, which does not fit m = {brief(declared)}")
    body = rows.body(beta * s, 1)
    require_below(body, b**degree, f"{brief(b)}^{degree}")

    def build(count: int, columns: int, n: int | None) -> DigitalNet:
        return polynomial_lattice(b=b, modulus=modulus, vector=[row.values[0] for row in body[:count]], m=columns, n=n)

    doubt = f"the modulus has degree {degree} and m is {m}, so this was read as a rule of higher order"
    return Source(s, m, m, MAX_DIGITS, build, beta, doubt if m < degree else "")


def read_plattice(rows: Rows) -> Source:
    return _source(rows, rows.base(), rows.value("the dimension s"), 1, higher_order=True)


def read_latnet_lattice(rows: Rows, interlaced: bool) -> Source:
    s = rows.value("the dimension s")
    return _source(rows, 2, s, rows.components(s, interlaced), higher_order=False)
