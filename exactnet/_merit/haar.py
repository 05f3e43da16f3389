"""Haar coefficients of the discrepancy function, which is count/N - volume of the box [0, x)."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from operator import lt

import numpy as np

from .._points.exact import exact_points
from .._points.intake import Points
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount, brief
from .pairs.columns import Column, blocks, columns_of, rows_of
from .pairs.costs import product_cost
from .pairs.singles import balanced_product

_WORK = "integrating the discrepancy function"


def _haar_function(level: int, place: int, x: Fraction) -> int:
    return 1 if level == -1 else {2 * place: 1, 2 * place + 1: -1}.get(int(x * 2 ** (level + 1)), 0)


def _by_definition(points: Sequence[Sequence[Fraction]], j: Sequence[int], a: Sequence[int]) -> Fraction:
    """Cut the cube into cells on which the count and the Haar function are constant, and the volume is multilinear."""
    sides = []
    for values, level, place in zip(zip(*points, strict=True), j, a, strict=True):
        jumps = [Fraction(2 * place + i, 2 ** (level + 1)) for i in range(3) if level >= 0]
        sides.append(list(pairwise(sorted({Fraction(0), Fraction(1), *values, *jumps}))))
    total = Fraction(0)
    for cell in product(*sides):
        checkpoint(_WORK)
        middle = [(left + right) / 2 for left, right in cell]
        mean = Fraction(sum(all(map(lt, x, middle)) for x in points), len(points)) - prod(middle)
        total += mean * prod(map(_haar_function, j, a, middle)) * prod(right - left for left, right in cell)
    return total


def _integrals_beyond(numerators: np.ndarray, denominator: int, level: int, place: int) -> np.ndarray:
    """The integral of one Haar function from each value up to 1, times denominator · 2^max(level, 0). It is a tent."""
    if level == -1:
        return denominator - numerators
    from_the_left = (numerators << level) - place * denominator
    return -np.maximum(0, np.minimum(from_the_left, denominator - from_the_left))


def _by_points(columns: Sequence[Column], j: Sequence[int], a: Sequence[int]) -> Fraction:
    size, total = len(columns[0].numerators), 0
    for block in blocks(size, _WORK):
        each = zip(columns, j, a, strict=True)
        total += balanced_product(_integrals_beyond(c.numerators[block], c.denominator, *h) for c, *h in each).sum()
    scale = prod(column.denominator << max(level, 0) for column, level in zip(columns, j, strict=True))
    of_volume = prod(Fraction(1, 2) if level == -1 else Fraction(-1, 4 ** (level + 1)) for level in j)
    return Fraction(total, size * scale) - of_volume


def haar_coefficient(
    points_or_net: Points,
    j: int | Sequence[int],
    a: int | Sequence[int],
    method: str = "auto",
    *,
    time_limit: float | None = None,
) -> Fraction:
    r"""A dyadic Haar coefficient of the discrepancy function, exactly.

    $$\int_{[0,1]^s} \Bigl( \frac{\#\{z : z < x\}}{N} - x_1 \cdots x_s \Bigr) \prod_i h_{j_i, a_i}(x_i) \, dx$$

    Here $h_{j,a}$ is $+1$ on the left half of $[a/2^j, (a+1)/2^j)$, $-1$ on its right half, and 0 elsewhere, and
    $h_{-1,0} = 1$. The functions are not normalised, and are dyadic whatever the base of a net.

    Args:
        points_or_net: As for `squared_discrepancy`.
        j: A level $j_i \ge -1$ for each coordinate.
        a: A place for each coordinate, with $0 \le a_i < 2^{j_i}$. At the level $-1$ it is 0.
        method: "auto" sums over the points, and "definition" integrates over about $N^s$ cells.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        No point lies inside $[0, 1/2)$, so only the volume counts.

        >>> haar_coefficient([0, 0.5], j=1, a=0)
        Fraction(1, 16)
    """
    literal = check.choice("method", method, ("auto", "definition")) == "definition"
    levels, places = check.integers("j", [j] if check.is_scalar(j) else j, -1), check.index_vector("a", a)
    check.same_length("j and a", levels, places)
    for i, (level, place) in enumerate(zip(levels, places, strict=True)):
        if place >> max(level, 0):
            raise InvalidInput(f"a[{i}] must be below 2^{max(level, 0)}, as j[{i}] = {level}, not {brief(place)}")
    with deadline(time_limit):
        points = exact_points(points_or_net)
        if len(levels) != points.s:
            raise InvalidInput(f"j and a must have s = {points.s} elements, not {len(levels)}")
        bits = sum(map(int.bit_length, points.denominators)) + 2 * sum(level + 1 for level in levels)
        each, reducing = 500 * points.s + product_cost(bits), 3 * (bits // 30) ** 2
        require_affordable(
            f"{_WORK} of {amount(points.size)} points",
            nanoseconds=points.size * each * (10 * (points.size + 4) ** points.s if literal else 1) + reducing,
            memory=points.size * (100 * points.s + bits // 2),
        )
        columns = columns_of(points)
        return _by_definition(rows_of(columns), levels, places) if literal else _by_points(columns, levels, places)
