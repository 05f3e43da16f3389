"""Whether one coordinate is a scramble of the net's: the scramble, or a witness that there is none."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ..._net.digits import assemble
from ..._net.field import Field
from ..._points.cells import Cells
from .affine import Affine, Conflict, fit_affine
from .boxes import Box
from .indices import Coordinate, Indices
from .nested import Nested, fit_nested
from .wording import Report, named

SCRAMBLES = ("shift", "linear", "nested")  # Each includes those before it.
NAMES = {"shift": "digital shift", "linear": "linear scramble", "nested": "nested scramble"}
_AFFINE_GRID_MARGIN = 2**16  # One shift can put all the values near edges, so only a far coarser grid is believed.
_MANY_VALUES = 64
_MISSES_ADDED = 8


@dataclass(frozen=True)
class Scramble:
    r"""The scramble that takes a net to some points. That it is valid does not show that it was drawn at random.

    Attributes:
        kind: The simplest of "none", "shift", "linear" and "nested" that does it.
        digits: How many leading digits of each value the tolerance allowed to be judged.
        interlacing: The scramble was made on the components, before they were interlaced at this order.
        shift: Unless it is nested, the digital shift $\sigma_j$ of each coordinate.
        matrices: If it is linear, the lower triangular $L_j$: the net's digits $x$ become $L_j x + \sigma_j$.
        cells: If it is nested, a dict for each component, from each of the net's cells of width $b^{-level}$
            to the cell that it becomes. The points themselves show the deeper permutations.
        level: The digits of those cells.

    Examples:
        >>> from exactnet import digital_shift, oracle, sobol
        >>> shifted = digital_shift(sobol(s=2, m=4), seed=1, n=9)
        >>> oracle.compare(shifted.to_numpy(), shifted.net, up_to="linear").scramble.shift == shifted.shift
        True
    """

    kind: str
    digits: int
    interlacing: int = 1
    shift: tuple[Fraction, ...] | None = field(default=None, repr=False)
    matrices: tuple[list[list[int]], ...] | None = field(default=None, repr=False)
    cells: tuple[dict[int, int], ...] | None = field(default=None, repr=False)
    level: int | None = None

    def __str__(self) -> str:
        if self.kind == "none":
            return "no scramble"
        shift = " and digital shift" * (self.kind == "linear" and any(self.shift or ()))
        return f"a {NAMES[self.kind]}{shift}" + " before interlacing" * (self.interlacing > 1 and self.kind != "shift")


@dataclass(frozen=True)
class Witness(Report):
    """A few values that rule out what was allowed, and that can be checked by hand.

    Attributes:
        coordinate: The coordinate in which they lie; for a box, the first in which it is narrowed.
        indices: Their indices; for a box, the first and last of the block.
        message: How they rule it out.
        box: Up to the t-value, a box that holds too many or too few of the block's points. Else None.

    Examples:
        >>> from exactnet import oracle, sobol
        >>> print(oracle.compare([0.1, 0.2], sobol(s=1, m=1), up_to="nested").witness)
        in coordinate 0, the indices 0 and 1 share a cell of width 2^-1, and should not
    """

    coordinate: int
    indices: tuple[int, ...] = field(repr=False)
    message: str
    box: Box | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return self.message


def settled(cells: Cells, kind: str) -> Cells:
    """The cells of a whole coordinate, taken as on a grid if this kind of scramble cannot put them there by chance."""
    if kind in ("shift", "linear", "matrix"):
        return cells.snapped(_AFFINE_GRID_MARGIN)
    return cells.snapped(2 if len(cells.low) >= _MANY_VALUES else 256)


def fit_scramble(
    kind: str, cells: Cells, indices: Indices, net: Coordinate, interlacing: int = 1
) -> Affine | Nested | Conflict:
    """One of `SCRAMBLES`, or a "matrix", that gives every one of the `settled` values; or a proof that none does.

    A few rows are tried first. An affine fit is then applied to the net and held against all the rows.
    """
    if (outside := cells.misses(0, cells.b**cells.digits - 1)).size:
        return Conflict((int(outside[0]),), "has a value outside [0, 1)")
    rows = np.union1d(indices.probe, [cells.ignored.argmin()])
    while True:
        some = cells.take(rows), indices.take(rows), net, interlacing
        found = fit_nested(*some) if kind == "nested" else fit_affine(kind, *some)
        if isinstance(found, Conflict):
            return found._replace(rows=tuple(rows[list(found.rows)].tolist()))
        if len(rows) == indices.count:
            return found
        if isinstance(found, Nested):
            return fit_nested(cells, indices, net, interlacing)
        if not (missed := cells.misses(*found.image.enclosure(indices, cells.digits))).size:
            return found
        rows = np.union1d(rows, missed[:_MISSES_ADDED])


def first_conflict(kind: str, cells: Cells, indices: Indices, net: Coordinate, interlacing: int) -> Conflict | None:
    """A conflict whose last row is as early as it can be, so that all the rows before that fit."""
    found = fit_scramble(kind, cells, indices, net, interlacing)
    if not isinstance(found, Conflict):
        return None
    fitting, count = 0, found.rows[-1]  # Most faults are early, or else alone.
    while fitting < found.rows[-1]:
        earlier = None
        if not cells.ignored[:count].all():
            earlier = fit_scramble(kind, cells.take(slice(count)), indices.first(count), net, interlacing)
        if isinstance(earlier, Conflict):
            found = earlier
        else:
            fitting = count
        count = min(2 * fitting + 2, (fitting + found.rows[-1] + 1) // 2)
    return found


def witness_of(conflict: Conflict, kind: str, j: int, start: int) -> Witness:
    indices = tuple(start + row for row in conflict.rows)
    which = f"the {named('index', indices)}"
    fault = f"{which} {conflict.reason}" if conflict.reason else f"no {NAMES[kind]} gives the values at {which}"
    return Witness(j, indices, f"in coordinate {j}, {fault}")


def scramble_of(
    kind: str, fits: Sequence[Affine | Nested], nets: Sequence[Coordinate], over: Field, interlacing: int
) -> Scramble:
    """That of all the coordinates together."""
    b = over.order
    if nested := [fit for fit in fits if isinstance(fit, Nested)]:
        level = min(fit.level for fit in nested)
        units = [(b ** (fit.level - level), image) for fit in nested for image in fit.images]
        cells = tuple({x // unit: y // unit for x, y in image.items()} for unit, image in units)
        return Scramble(kind, min(fit.depth for fit in nested), interlacing, cells=cells, level=level)
    shifts, matrices, depths = [], [], []
    for fit, net in zip(fits, nets, strict=True):
        assert isinstance(fit, Affine)
        depths.append(depth := fit.image.n)
        own = net.with_rows(depth).shift
        if fit.matrix is not None:
            own = over.matmul(fit.matrix, own)
            matrices.append(fit.matrix[:, : net.n].tolist())
        shifts.append(Fraction(assemble(over.subtract(fit.image.shift, own)[::-1].tolist(), b), b**depth))
    return Scramble(kind, min(depths), interlacing, tuple(shifts), tuple(matrices) or None)
