"""The generating matrices behind points in natural order: column c is the point with the index b^c."""

from fractions import Fraction
from typing import Any

import numpy as np

from .._net import DigitalNet, with_rows
from .._net.blocks import split_digits
from .._net.digits import digits_needed
from .._net.entries import require_storable
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief
from ._sample import Sample


def _digits_of_columns(sample: Sample, b: int, m: int) -> int:
    """The fewest digits that hold the points b^c."""
    units = [b**c for c in range(m)]
    most = sample.resolved_digits(b, 4)
    if most is None:
        values = np.frompyfunc(Fraction, 2, 1)(*sample.ratios(units))
        needed = [digits_needed(value.denominator, b) for value in values.flat]
        if None in needed:
            raise InvalidInput(
                f"the coordinate {brief(values.flat[needed.index(None)])} has no finite base-{b} expansion"
            )
        return max(1, *(count or 0 for count in needed))
    for n in range(1, most + 1):
        if not sample.beyond(sample.errors(units, sample.cells(units, b**n), b**n)).any():
            return n
    raise InvalidInput(
        f"the points have more than the {most} base-{b} digits that the tolerance resolves; give them exactly"
    )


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
        points: An array or nested sequence of the shape (N, s).
        b: The prime base.
        n: The rows of the matrices. The default is the fewest digits that hold the points.
        tolerance: How far a float may be from its point. By default floats are exact in base 2, and may be
            off by 4 machine epsilons in other bases.
        scale: The denominator of points given as integers.

    Examples:
        >>> from exactnet import faure
        >>> recover_net(faure(b=3, s=2, m=3).to_numpy(), b=3) == faure(b=3, s=2, m=3)
        True
    """
    b = check.prime(b)
    sample = Sample(points, tolerance=0 if tolerance is None and b == 2 else tolerance, scale=scale)
    sample.require_in_range()
    m = sample.columns(b)
    if m == 0:
        raise InvalidInput(f"a digital net has at least b = {b} points, not 1")
    needed = _digits_of_columns(sample, b, m)
    columns = sample.cells([b**c for c in range(m)], b**needed)
    net = DigitalNet._of(split_digits(columns.T, b, needed), b)
    found = net._range()
    for rows, numerators in sample.beside(found):
        for row, j in np.argwhere(sample.beyond(sample.errors(rows, numerators, found.denominator)))[:1].tolist():
            h, value = rows.start + row, brief(sample.found(rows.start + row, j))
            if h and sample.is_float and b**needed > 2 ** (np.finfo(sample.values.dtype).nmant + 1):
                raise InvalidInput(
                    f"the points have at least {needed} digits, more than floats of this type hold, and "
                    f"points[{h}][{j}] does not fit the others; give them exactly"
                )
            if h == 0:
                raise InvalidInput(f"a digital net starts at the origin, but points[0][{j}] is {value}; is it shifted?")
            raise InvalidInput(
                f"these are not a digital net in natural order: the points with the indices 1, b, b², ... make "
                f"points[{h}][{j}] equal to {brief(Fraction(numerators[row, j], found.denominator))}, not {value}"
            )
    rows_wanted = needed if n is None else check.integer("n", n, needed)
    require_storable(b, sample.s, rows_wanted, m)
    return with_rows(net, rows_wanted)
