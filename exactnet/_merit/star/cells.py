"""The grid that the points' own coordinates draw, and the best box found on it.

Along a coordinate, cell c runs from edge c up to edge c + 1, and a point's rank is the number of its edge. While a
corner stays in one cell, its box holds the points of no higher rank. So the count exceeds the volume most at the
cell's lowest corner, with the box closed, and falls short most at its highest corner, with the box open.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from math import prod

import numpy as np

from ..._net.linalg import exact_dtype
from ..._support.clock import checkpoint
from ..._support.text import scientific, to_text
from ..pairs.columns import Column

_SIDES_SHOWN = 8
_SIDE_DIGITS, _VALUE_DIGITS = 7, 20  # A fraction with a longer denominator is shown as a decimal.


@dataclass(frozen=True, repr=False)
class StarDiscrepancy:
    """A star discrepancy and a box that attains it, from `star_discrepancy`.

    Attributes:
        value: $D^*$, which is the distance between inside/size and the volume of the box.
        corner: The corner $y$ of the box that is opposite the origin.
        closed: True for the box $[0, y]$, which holds too many points, and False for $[0, y)$, which holds too few.
        inside: The number of points in the box.
        size: The number of all points, N.

    Examples:
        >>> from exactnet import star_discrepancy
        >>> star_discrepancy([(0.75, 0.5), (0.75, 0.75)])
        <StarDiscrepancy [0, 3/4) × [0, 1), which holds 0 of 2 points: D* = 3/4>
    """

    value: Fraction
    corner: tuple[Fraction, ...]
    closed: bool
    inside: int
    size: int

    def __str__(self) -> str:
        sides = [f"[0, {_shown(y, _SIDE_DIGITS)}{']' if self.closed else ')'}" for y in self.corner[:_SIDES_SHOWN]]
        box = " × ".join(sides + ["…"] * (len(self.corner) > _SIDES_SHOWN))
        value = _shown(self.value, _VALUE_DIGITS)
        return f"{box}, which holds {self.inside:,} of {self.size:,} points: D* = {value}"

    def __repr__(self) -> str:
        return f"<StarDiscrepancy {self}>"

    def _repr_html_(self) -> str:
        return f"<p>The star discrepancy is attained by the box {self}</p>"


def _shown(number: Fraction, digits: int) -> str:
    return to_text(number) if number.denominator < 10**digits else f"≈{scientific(number)}"


def better(first: StarDiscrepancy, second: StarDiscrepancy) -> StarDiscrepancy:
    """Ties go to a closed box and then to the lower corner, so that no method or thread changes the answer."""
    return min(first, second, key=lambda box: (-box.value, not box.closed, box.corner))


def margin(s: int) -> float:
    """Twice a bound on the error of any value or bound in floats. docs/star-discrepancy.md proves it."""
    return (s + 3) ** 2 * 2.0**-47


class Cells:
    """The grid of some points.

    Attributes:
        edges: For each coordinate, the numerators of 0, of 1 and of the distinct values, in increasing order.
        floats: Those edges as floats, each within three roundings.
        ranks: An array of shape (s, N).
        orders: For each coordinate, the points by increasing rank.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        self.s, self.size = len(columns), len(columns[0].numerators)
        self.denominators = [column.denominator for column in columns]
        self.ranks = np.empty((self.s, self.size), dtype=np.int64)
        self.orders, self.edges, self.floats = [], [], []
        for column, ranks in zip(columns, self.ranks, strict=True):
            checkpoint("ranking the points")
            values = np.empty(self.size + 2, dtype=exact_dtype(column.denominator))
            values[0], values[1:-1], values[-1] = 0, column.numerators, column.denominator
            order = column.order if values.dtype.hasobject else np.argsort(values[1:-1])
            values[1:-1] = values[1:-1][order]
            rises = values[1:] != values[:-1]
            ranks[order] = np.cumsum(rises[:-1])
            self.orders.append(order)
            self.edges.append(values[np.append(True, rises)])
            self.floats.append((self.edges[-1] / column.denominator).astype(float))

    def best_of(self, cells: np.ndarray, counts: np.ndarray, closed: bool) -> StarDiscrepancy:
        """The best box, in exact arithmetic, among some cells with the shape (s, how many) and their counts."""
        order = np.lexsort(cells[::-1])
        cells, counts, whole = cells[:, order], counts[order], prod(self.denominators)
        corners = [edges[own + (not closed)].astype(object) for edges, own in zip(self.edges, cells, strict=True)]
        excess = counts.astype(object) * whole - prod(corners) * self.size
        values = excess if closed else -excess
        best = values.argmax()
        corner = tuple(Fraction(own[best], d) for own, d in zip(corners, self.denominators, strict=True))
        return StarDiscrepancy(Fraction(values[best], whole * self.size), corner, closed, int(counts[best]), self.size)


def by_grid(cells: Cells) -> StarDiscrepancy:
    """Count the points of every cell's box at once. Floats pick out the cells that may be the best."""
    shape = [len(edges) for edges in cells.edges]
    counts = np.bincount(np.ravel_multi_index(tuple(cells.ranks), shape), minlength=prod(shape)).reshape(shape)
    for axis in range(cells.s):
        checkpoint("counting the points in boxes", axis, cells.s)
        np.cumsum(counts, axis=axis, out=counts)
    shares, volumes = counts / cells.size, reduce(np.multiply.outer, cells.floats)
    sides = {True: shares - volumes, False: volumes[(slice(1, None),) * cells.s] - shares[(slice(-1),) * cells.s]}
    least = max(values.max() for values in sides.values()) - margin(cells.s)
    boxes = []
    for closed, values in sides.items():
        if (chosen := np.flatnonzero(values >= least)).size:
            places = np.unravel_index(chosen, values.shape)
            boxes.append(cells.best_of(np.array(places), counts[places], closed))
    return reduce(better, boxes)
