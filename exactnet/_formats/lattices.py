"""Polynomial lattice rules: LDData's plattice and LatNet Builder's lattice."""

from .._constructions.polynomial_lattice import polynomial_lattice
from .._net import DigitalNet
from .._net.digits import expand
from .._support.text import brief
from .lines import BadLine
from .matrices import columns_declared
from .source import MAX_DIGITS, Rows, Source, require_below


def _source(rows: Rows, b: int, s: int, beta: int, *, higher_order: bool) -> Source:
    declared, modulus = rows.value("m"), rows.value("the modulus", b, b ** (MAX_DIGITS + 1) - 1)
    degree = len(expand(modulus, b)) - 1
    m = declared if declared <= degree else columns_declared(declared, b, degree)
    if m is None or (m < degree and not higher_order):
        raise BadLine(rows.last_line, f"the modulus has degree {degree}, which does not fit m = {brief(declared)}")
    body = rows.body(beta * s, 1)
    require_below(body, b**degree, f"{brief(b)}^{degree}")

    def build(count: int, columns: int, n: int | None) -> DigitalNet:
        return polynomial_lattice(b=b, modulus=modulus, vector=[row.values[0] for row in body[:count]], m=columns, n=n)

    return Source(s, m, m, MAX_DIGITS, build, beta)


def read_plattice(rows: Rows) -> Source:
    return _source(rows, rows.base(), rows.value("the dimension s"), 1, higher_order=True)


def read_latnet_lattice(rows: Rows, interlaced: bool) -> Source:
    s = rows.value("the dimension s")
    return _source(rows, 2, s, rows.components(s, interlaced), higher_order=False)
