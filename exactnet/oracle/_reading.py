"""A sample as integers: for each value, the cells of one fine grid in which its exact point may lie.

Every explanation is tested on these cells, so none is decided by a float.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._formats.precision import Rounding
from .._net.digits import digits_needed, expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from ._sample import WORD, Sample

Bounds = tuple[tuple[Fraction, Fraction], ...]  # For each coordinate, what 0 and 1 have become.

_CELLS_PER_TOLERANCE = 16


@lru_cache(maxsize=1024)
def digits_within(count: int, b: int) -> int:
    """The greatest k with b^k <= count, or 0."""
    return max(0, len(expand(count, b)) - 1)


def cell_type(count: int) -> Any:
    return np.int64 if count <= WORD else object


@dataclass(frozen=True)
class Column:
    """One coordinate of some points: each lies in a cell from `low` to `high`, of b^`digits` in [0, 1).

    `ignored` marks a few values outside [0, 1), which are reported apart and test no explanation.
    """

    b: int
    digits: int
    low: np.ndarray
    high: np.ndarray
    ignored: np.ndarray

    @cached_property
    def width(self) -> int:
        """The greatest uncertainty of a value, in cells."""
        return int((self.high - self.low).max(initial=0, where=~self.ignored))

    def depth(self, margin: int = 2) -> int:
        """The most digits whose cells are `margin` times as wide as the uncertainty of a value."""
        width = self.width
        return digits_within(self.b**self.digits // (margin * width), self.b) if width else self.digits

    def at(self, depth: int) -> tuple[np.ndarray, np.ndarray]:
        """The first and last cell of b^depth that each value may lie in. Outside [0, 1) the first is greater."""
        unit, count = self.b ** (self.digits - depth), self.b**depth
        low, high = np.clip(self.low // unit, 0, count), np.clip(self.high // unit, -1, count - 1)
        return low.astype(cell_type(count), copy=False), high.astype(cell_type(count), copy=False)

    def snapped(self, margin: int) -> "Column":
        """If all the values are near a grid that is `margin` times as coarse as their uncertainty, they are on it.

        They are then never read as just below an edge.
        """
        unit = self.b ** (self.digits - self.depth(margin))
        edges = self.high // unit * unit
        on_grid = unit < self.b**self.digits and ((edges >= self.low) | self.ignored).all()
        return replace(self, low=np.maximum(self.low, edges)) if on_grid else self

    def approximately(self) -> np.ndarray:
        """Doubles near the values, which may propose an explanation."""
        count, middle = self.b**self.digits, (self.low + self.high) // 2
        middle = middle.clip(-count << 200, count << 200) if middle.dtype.hasobject else middle
        return (middle / count).astype(float)  # type: ignore[no-any-return]

    def likeliest(self, depth: int) -> tuple[np.ndarray, np.ndarray]:
        """The likelier cell of b^depth for each value, and where that is a guess. Values on a grid are read upwards."""
        low, high = self.at(depth)
        doubtful = np.asarray(low != high, dtype=bool)
        if 2 * doubtful.sum() > len(low):
            return high, np.zeros_like(doubtful)
        middle = (self.low + (self.high - self.low) // 2) // self.b ** (self.digits - depth)
        return np.clip(middle, low, high).astype(low.dtype), doubtful

    def misses(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Where a value lies outside these cells."""
        return np.asarray((self.high < low) | (self.low > high), dtype=bool) & ~self.ignored


def grid_digits(sample: Sample, b: int, n: int) -> int:
    """The digits of a grid that is far finer than the tolerance, or on which exact values are told from a net's."""
    in_a_word = digits_within(WORD, b)
    if sample.tolerance:
        return max(in_a_word, digits_within(math.ceil(_CELLS_PER_TOLERANCE / sample.tolerance), b) + 1)
    denominators = sample.denominators()
    needed = [digits_needed(denominator, b) for denominator in denominators]
    if None in needed:
        return max(in_a_word, n + 2 * digits_within(max(denominators), b) + 2)
    return max(in_a_word, n, *(digits or 0 for digits in needed))


class Reading:
    """The sample in base b, allowing for a `rounding` beside the tolerance, and with a scaling to `bounds` undone."""

    def __init__(
        self, sample: Sample, b: int, digits: int, rounding: Rounding | None = None, bounds: Bounds | None = None
    ) -> None:
        self.sample, self.b, self.digits, self.rounding, self.bounds = sample, b, digits, rounding, bounds
        self.count = count = b**digits
        in_words = count <= WORD and not sample.values.dtype.hasobject
        require_affordable(
            f"judging {amount(sample.count)} points in {amount(sample.s)} dimensions",
            nanoseconds=sample.values.size * (400 if in_words else 5000 + 10 * count.bit_length()),
            memory=sample.values.size * 20 + sample.count * (200 if in_words else 1000 + 2 * count.bit_length()),
        )
        outside = sample.count - sample.in_range.sum(axis=0)
        self._ignores = (4 * outside <= sample.count) & (bounds is None)

    def column(self, j: int, rows: Any = slice(None)) -> Column:
        checkpoint("judging the points", j, self.sample.s)
        sample, count = self.sample, self.count
        values, outside = sample.values[rows, j], ~sample.in_range[rows, j]
        ignored = outside & self._ignores[j]
        lost = np.zeros(len(values), dtype=bool)
        if outside.any():
            lost = ~np.isfinite(values) if sample.is_float else lost
            far = np.asarray((values <= -2 * sample.scale) | (values >= 2 * sample.scale), dtype=bool)
            lost |= ignored & far
            values = np.where(lost, 0, values)
        cells = sample.floors(values, count)
        if lost.any():
            cells[lost] = -count
        # A float that was scaled up is coarser by the same factor.
        size = int(abs(cells).max(initial=0)) // count + 1 if (outside & ~ignored).any() else 1
        slack: Any = math.ceil(sample.tolerance * count) * size
        if self.rounding is not None:
            radii = sample.floors(np.minimum(self.rounding.radii[rows, j], size), count)
            slack = radii + (slack + 1)
        low, high = cells - slack, cells + slack
        if self.bounds is not None and self.bounds[j] != (0, 1):
            low, high = (self._unscaled(end.astype(object), *self.bounds[j]) for end in (low, high + 1))
        return Column(self.b, self.digits, low, high, ignored)

    def _unscaled(self, cells: np.ndarray, lower: Fraction, upper: Fraction) -> np.ndarray:
        slope = 1 / (upper - lower)
        offset = lower * self.count * slope
        moved = cells * (slope.numerator * offset.denominator) - offset.numerator * slope.denominator
        inside = np.clip(moved // (slope.denominator * offset.denominator), -self.count, 2 * self.count)
        return inside.astype(cell_type(self.count))  # type: ignore[no-any-return]
