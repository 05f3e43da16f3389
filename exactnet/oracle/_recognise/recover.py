"""The generating matrices behind points in natural order: column c is the point with the index b^c."""

from bisect import bisect_left
from fractions import Fraction
from typing import Any

import numpy as np

from ..._net import DigitalNet, with_rows
from ..._net.blocks import split_digits
from ..._net.entries import require_storable
from ..._net.field import checked_field
from ..._points.cells import Grid
from ..._points.sample import Sample
from ..._support import arguments as check
from ..._support.exceptions import InvalidInput
from ..._support.text import brief
from .._decide.equality import errors
from .._decide.indices import Indices


def _columns(grid: Grid, m: int) -> np.ndarray:
    """The digits of the points 1, b, b², ..., as few as hold them."""
    b, rows, sample = grid.b, [grid.b**c for c in range(m)], grid.sample
    columns = [grid.cells(j, rows) for j in range(sample.s)]
    most = min(cells.depth(2) for cells in columns)
    for value in () if sample.tolerance else (Fraction(sample.value(h, j)) for h in rows for j in range(sample.s)):
        if grid.count % value.denominator:
            raise InvalidInput(f"the coordinate {brief(value)} has no finite base-{b} expansion")
    n = bisect_left(range(most + 1), True, lo=1, key=lambda n: all(cells.near_edges(n) for cells in columns))
    if n > most:
        raise InvalidInput(
            f"the points have more than the {most} base-{b} digits that the tolerance resolves; give them exactly"
        )
    return split_digits(np.array([cells.at(n)[1] for cells in columns]), b, n)


def recover_net(
    points: Any,
    *,
    b: int,
    n: int | None = None,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
) -> DigitalNet:
    """The digital net whose $b^m$ points, in natural order, these are; or an error that says why there is none.

    Column $c$ of the matrices is the point with the index $b^c$. Every other point is then checked.

    Args:
        points: An array or rows of the shape (N, s), a `PointTable` or a net.
        b: The base: a prime, or a power of one for galois's default field.
        n: The rows of the matrices. The default is the fewest digits that hold the points.
        tolerance: How far a float may be from its point. By default floats are exact where b is a power
            of 2, and else may be off by 4 machine epsilons.
        scale: The denominator of points given as integers.

    Examples:
        >>> from exactnet import faure
        >>> recover_net(faure(b=3, s=2, m=3).to_numpy(), b=3) == faure(b=3, s=2, m=3)
        True
    """
    field = checked_field(b)
    sample = Sample(points, tolerance=tolerance, scale=scale).exact_in(b := field.order)
    sample.require_in_range()
    if (m := sample.exponent(b)) == 0:
        raise InvalidInput(f"a digital net has at least b = {b} points, not 1")
    grid = Grid(sample, b)
    net = DigitalNet._of(_columns(grid, m), field)
    for h, j in np.argwhere(errors(grid, net, Indices(field, "natural", 0, sample.count))[0])[:1].tolist():
        value = brief(sample.value(h, j))
        if h == 0:
            raise InvalidInput(f"a digital net starts at the origin, but points[0][{j}] is {value}; is it shifted?")
        if sample.is_float and b**net.n > 2 ** (np.finfo(sample.values.dtype).nmant + 1):
            raise InvalidInput(
                f"the points have at least {net.n} digits, more than floats of this type hold, and "
                f"points[{h}][{j}] does not fit the others; give them exactly"
            )
        raise InvalidInput(
            f"these are not a digital net in natural order: the points with the indices 1, b, b², ... make "
            f"points[{h}][{j}] equal to {brief(net.point(h)[j])}, not {value}"
        )
    rows = net.n if n is None else check.integer("n", n, net.n)
    require_storable(b, sample.s, rows, m)
    return with_rows(net, rows)
