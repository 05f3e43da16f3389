"""The star discrepancy, literally: every box whose corner is made of the points' own coordinates, and of 1."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from operator import le, lt

from ..._support.clock import checkpoint
from .cells import StarDiscrepancy, better


def by_definition(points: Sequence[Sequence[Fraction]]) -> StarDiscrepancy:
    """No other corner does better: a closed box can shrink, and an open one grow, without a change of its count."""

    def boxes() -> Iterator[StarDiscrepancy]:
        for corner in product(*({*values, Fraction(0), Fraction(1)} for values in zip(*points, strict=True))):
            checkpoint("counting the points in boxes")
            for closed in (True, False):
                inside = sum(all(map(le if closed else lt, x, corner)) for x in points)
                excess = Fraction(inside, len(points)) - prod(corner)
                yield StarDiscrepancy(excess if closed else -excess, corner, closed, inside, len(points))

    return reduce(better, boxes())
