"""A sample as integers: for each value, the cells of one fine grid in which its exact point may lie.

Every scramble and every cause is tested on these cells, so none is decided by a float.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from .sample import WORD, Sample
from .table import Rounding

Bounds = tuple[tuple[Fraction, Fraction], ...]  # For each coordinate, what 0 and 1 have become.

_CELLS_PER_TOLERANCE = 16
_VALUES_PER_OUTLIER = 4


@lru_cache(maxsize=1024)
def digits_within(count: int, b: int) -> int:
    """The greatest k with b^k <= count, or 0."""
    return max(0, len(expand(count, b)) - 1)


def cell_type(count: int) -> Any:
    return np.int64 if count <= WORD else object


@dataclass(frozen=True)
class Cells:
    """One coordinate of some points: each lies in a cell from `low` to `high`, of b^`digits` in [0, 1).

    No such range is longer than `width`. `ignored` marks values that test nothing, such as a few outside [0, 1),
    which are reported apart. `holds_edges` says that the values' type holds an edge exactly, as floats do in base 2.
    """

    b: int
    digits: int
    low: np.ndarray
    high: np.ndarray
    ignored: np.ndarray
    width: int
    holds_edges: bool

    @property
    def middle(self) -> np.ndarray:
        return self.low + (self.high - self.low) // 2  # type: ignore[no-any-return]

    def take(self, rows: Any) -> "Cells":
        return replace(self, low=self.low[rows], high=self.high[rows], ignored=self.ignored[rows])

    def depth(self, margin: int) -> int:
        """The most digits whose cells are `margin` times as wide as the range of a value. It then meets at most two."""
        return digits_within(self.b**self.digits // (margin * self.width), self.b) if self.width else self.digits

    def at(self, depth: int) -> tuple[np.ndarray, np.ndarray]:
        """The first and last cell of b^depth that each value may lie in. Outside [0, 1) the first is greater."""
        unit, count = self.b ** (self.digits - depth), self.b**depth
        low, high = np.clip(self.low // unit, 0, count), np.clip(self.high // unit, -1, count - 1)
        return low.astype(cell_type(count), copy=False), high.astype(cell_type(count), copy=False)

    def likeliest(self, depth: int) -> np.ndarray:
        """The cell of b^depth in which each value lies as it stands."""
        count = self.b**depth
        return np.clip(self.middle // self.b ** (self.digits - depth), 0, count - 1).astype(cell_type(count))

    def near_edges(self, depth: int) -> bool:
        """Whether each value may be a multiple of b^-depth."""
        unit = self.b ** (self.digits - depth)
        return bool(((self.high // unit * unit >= self.low) | self.ignored).all())

    def snapped(self, margin: int) -> "Cells":
        """If all the values are on a grid that is `margin` times as coarse as their ranges, none is just below it.

        Without this rule, two values of exactly 1/2 could count as lying on either side of 1/2.
        """
        unit, count = self.b ** (self.digits - self.depth(margin)), self.b**self.digits
        edges = self.high // unit * unit
        on_edge = edges == self.middle if self.holds_edges else (edges >= self.low) & (edges < count)
        if unit < count and (on_edge | self.ignored).all():
            return replace(self, low=np.maximum(self.low, edges))
        return self

    def approximately(self) -> np.ndarray:
        """Doubles near the values, which may propose an explanation."""
        count, middle = self.b**self.digits, self.middle
        middle = middle.clip(-count << 200, count << 200) if middle.dtype.hasobject else middle
        return (middle / count).astype(float)  # type: ignore[no-any-return]

    def misses(self, low: np.ndarray | int, high: np.ndarray | int) -> np.ndarray:
        """The rows whose values lie outside these cells."""
        return np.flatnonzero(np.asarray((self.high < low) | (self.low > high), dtype=bool) & ~self.ignored)


def _grid_digits(sample: Sample, b: int, n: int) -> int:
    """Those of a grid that is far finer than the tolerance, or that tells exact values apart and from a net's."""
    in_a_word = digits_within(WORD, b)
    if sample.tolerance:
        return max(in_a_word, digits_within(math.ceil(_CELLS_PER_TOLERANCE / sample.tolerance), b) + 1)
    denominators = sample.denominators()
    digits = max(in_a_word, n, digits_within(max(denominators) - 1, b) + 1)
    if all(pow(b, digits, denominator) == 0 for denominator in denominators):
        return digits
    return max(in_a_word, n + 2 * digits_within(max(denominators), b) + 2)


class Grid:
    """The sample in base b, for a net with n digits.

    It may allow for a `rounding` beside the tolerance, and undo a scaling to `bounds`.
    """

    def __init__(
        self, sample: Sample, b: int, n: int = 1, rounding: Rounding | None = None, bounds: Bounds | None = None
    ) -> None:
        self.sample, self.b, self.n, self.rounding, self.bounds = sample, b, n, rounding, bounds
        self.digits = _grid_digits(sample, b, n)
        self.count = count = b**self.digits
        in_words = count <= WORD and not sample.values.dtype.hasobject
        require_affordable(
            f"judging {amount(sample.count)} points in {amount(sample.s)} dimensions",
            nanoseconds=sample.values.size * (400 if in_words else 5000 + 10 * count.bit_length()),
            memory=sample.values.size * 20 + sample.count * (200 if in_words else 1000 + 2 * count.bit_length()),
        )
        outside = sample.count - sample.in_range.sum(axis=0)
        self._ignores = (_VALUES_PER_OUTLIER * outside <= sample.count) & (bounds is None)

    def cells(self, j: int, rows: Any = slice(None)) -> Cells:
        checkpoint("judging the points", j, self.sample.s)
        sample, count = self.sample, self.count
        values, outside = sample.values[rows, j], ~sample.in_range[rows, j]
        ignored, lost = outside & self._ignores[j], outside
        if outside.any():
            lost = ignored | ~np.isfinite(values) if sample.is_float else ignored
            values = np.where(lost, 0, values)
        own = sample.floors(values, count)
        own[lost] = -count
        # A float that was scaled up is coarser by the same factor.
        size = int(abs(own).max(initial=0)) // count + 1 if (outside & ~lost).any() else 1
        slack: Any = math.ceil(sample.tolerance * count) * size
        if self.rounding is not None:
            slack = sample.floors(np.minimum(self.rounding.radii[rows, j], size), count) + (slack + 1)
        low, high = own - slack, own + slack
        if is_scaled := self.bounds is not None and self.bounds[j] != (0, 1):
            low, high = (self._unscaled(end.astype(object), j) for end in (low, high + 1))
        width = int((high - low).max(initial=0, where=~lost))
        is_blurred = is_scaled or self.rounding or sample.has_own_tolerance
        return Cells(self.b, self.digits, low, high, ignored, width, self.b.bit_count() == 1 and not is_blurred)

    def _unscaled(self, cells: np.ndarray, j: int) -> np.ndarray:
        assert self.bounds is not None
        lower, upper = self.bounds[j]
        slope = 1 / (upper - lower)
        offset = lower * self.count * slope
        moved = cells * (slope.numerator * offset.denominator) - offset.numerator * slope.denominator
        inside = np.clip(moved // (slope.denominator * offset.denominator), -self.count, 2 * self.count)
        return inside.astype(cell_type(self.count))  # type: ignore[no-any-return]
