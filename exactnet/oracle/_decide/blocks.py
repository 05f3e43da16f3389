"""Up to the t-value: each aligned block of b^k points must be at least as even as the net's first b^k points."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._duality.t_values import t_value
from ..._net import DigitalNet, PointSet
from ..._points.cells import Cells, Grid
from ..._support.exceptions import InvalidInput
from ..._support.text import brief, scientific
from .boxes import by_rank, unfair_box
from .scrambles import Witness, settled


class TooFewDigits(InvalidInput):
    """The values may be right, but they show too few digits to be judged."""

    @classmethod
    def of(cls, grid: Grid, task: str) -> "TooFewDigits":
        return cls(
            f"within the tolerance {scientific(grid.sample.tolerance, 2)} these values show too few "
            f"base-{brief(grid.b)} digits to {task}; give wider floats or exact points"
        )


def whole_blocks(b: int, start: int, count: int) -> Iterator[tuple[int, slice]]:
    """For each k from 1 on, the rows that fill aligned blocks of b^k indices, while there are any."""
    for k in range(1, count.bit_length()):
        first, end = -start % b**k, count - (start + count) % b**k
        if first < end:
            yield k, slice(first, end)


def _keep_to(cells: Cells, rows: slice, taken: np.ndarray, depth: int) -> Cells:
    """The cells, with these rows confined to those of b^depth that were taken for them."""
    unit, low, high = cells.b ** (cells.digits - depth), cells.low.copy(), cells.high.copy()
    corner = taken.astype(low.dtype) * unit
    low[rows], high[rows] = np.maximum(low[rows], corner), np.minimum(high[rows], corner + (unit - 1))
    return replace(cells, low=low, high=high)


def uneven_block(grid: Grid, net: PointSet, start: int) -> Witness | None:
    """None only if one choice of cells for the values, all in [0, 1), makes every block fair."""
    b, plain = grid.b, DigitalNet._of(net._entries, net._field)
    given = [settled(grid.cells(j), "t-value") for j in range(net.s)]
    chosen, fair_depth, in_doubt = given, 0, False
    for k, rows in whole_blocks(b, start, grid.sample.count):
        depth = k - (t := t_value(plain.truncate(m=k)))
        if depth <= fair_depth:  # These blocks are made of smaller ones that have passed.
            continue
        if depth > min(cells.depth(1) for cells in given):
            in_doubt = True
            break
        sides = by_rank([cells.take(rows) for cells in chosen], depth, b**k)
        low, high = np.array([cells.take(rows).at(depth) for cells in given], dtype=np.int64).transpose(1, 0, 2)
        found = unfair_box(sides._replace(low=low, high=high), depth, b**k)
        if found and found.is_certain:
            first, box = start + rows.start + found.block * b**k, found.box
            j = next(j for j in range(net.s) if box.upper[j] - box.lower[j] < 1)
            block = f"the indices {brief(first)} to {brief(first + b**k - 1)}"
            return Witness(j, (first, first + b**k - 1), f"among {block}, {box}, so their t-value is above {t}", box)
        in_doubt, fair_depth = in_doubt or bool(found), depth
        chosen = [_keep_to(cells, rows, taken, depth) for cells, taken in zip(chosen, sides.taken, strict=True)]
    if in_doubt:
        raise TooFewDigits.of(grid, "tell in which boxes they lie")
    return None
