"""Values that went through ordinary arithmetic: a constant added, a shift modulo 1, a scaling to other bounds."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..._points.cells import Bounds, Cells
from ..._points.sample import Sample
from .._decide.indices import Coordinate, Indices

ARITHMETIC = ("constant", "modulo", "scaled")
_LEAST_POINTS_TO_SCALE = 8
_LEAST_STRETCH = Fraction(1, 16)  # Where later digits are unknown, noise could pass for less.


@dataclass(frozen=True)
class Line:
    """lower + width · x for the points x of `net`, taken modulo 1 if it `wraps`, give or take `slack` cells."""

    net: Coordinate
    lower: Fraction
    width: Fraction
    wraps: bool
    slack: int

    def enclosure(self, indices: Indices, cells: Cells) -> tuple[np.ndarray, np.ndarray]:
        count = cells.b**cells.digits
        ends = self.net.enclosure(indices, cells.digits)
        if self.width != 1 or abs(self.lower) >= 1:
            ends = tuple(end.astype(object) * self.width.numerator // self.width.denominator for end in ends)
        low, high = (end + math.floor(self.lower * count) for end in (ends if self.width > 0 else ends[::-1]))
        low, high = low - self.slack, high + self.slack
        if self.wraps:
            # A sum that is close to 1 may have been wrapped or not.
            wrapped = (low >= count) | ((high >= count) & (cells.high < count // 2))
            turns = wrapped.astype(low.dtype) * count
            low, high = low - turns, high - turns
        return low, high


def _plain(estimate: Fraction, error: Fraction) -> Fraction:
    """A fraction within `error` that is too simple to be there by chance, or else the estimate."""
    simple = estimate.limit_denominator(max(1, math.isqrt(int(1 / (100 * error)))))
    return simple if abs(simple - estimate) <= error else estimate


def may_be_in_line(found: np.ndarray, own: np.ndarray, *, scales: bool) -> bool:
    """A quick test on doubles that spares most fits. It allows for some wrong values."""
    if (found == found[0]).all():
        return False
    if not scales:
        return bool(abs(np.exp(2j * np.pi * (found - own).astype(float)).mean()) > 0.6)
    rises = np.diff(found[np.argsort(own)])
    return bool(4 * min((rises > 0).sum(), (rises < 0).sum()) <= np.count_nonzero(rises))


def _tightest_width(pairs: list[tuple[int, int]], width: Fraction, error: Fraction) -> Fraction:
    """The width, within a relative error, that leaves the narrowest band of values. It is proposed by doubles."""
    x, v = (np.array([pair[k] / pairs[-1][0] for pair in pairs]) for k in (0, 1))
    least, most = sorted(float(width * (1 + side * 2 * error)) for side in (-1, 1))
    for _ in range(60):
        first, second = (2 * least + most) / 3, (least + 2 * most) / 3
        least, most = (least, second) if np.ptp(v - first * x) < np.ptp(v - second * x) else (first, most)
    return Fraction(least) or width


def fit_line(cells: Cells, indices: Indices, net: Coordinate, *, scales: bool, wraps: bool) -> Line | None:
    """The line that most values lie on. Medians keep a few wrong values from spoiling it."""
    count, kept = cells.b**cells.digits, ~cells.ignored
    low, high = (end[kept].tolist() for end in net.enclosure(indices, cells.digits))
    found = cells.middle[kept].tolist()
    pairs = sorted(zip(((a + z) // 2 for a, z in zip(low, high, strict=True)), found, strict=True))
    if len(pairs) < 2 or (scales and len({x for x, _ in pairs}) < _LEAST_POINTS_TO_SCALE):
        return None
    blur, width = cells.width + 2, Fraction(1)
    if scales:
        steps = [(z - x, w - v) for (x, v), (z, w) in zip(pairs, pairs[len(pairs) // 2 :], strict=False) if z != x]
        run, rise = sorted(steps, key=lambda step: (step[1] << 80) // step[0])[len(steps) // 2]
        width = _plain(Fraction(rise, run), Fraction(blur, run) * max(1, abs(rise // run)))
        if not width:
            return None
        if net.is_open:
            if abs(width - 1) < _LEAST_STRETCH:
                return None
            width = _tightest_width(pairs, width, Fraction(high[0] - low[0], run))
    gaps = [v - x * width.numerator // width.denominator for x, v in pairs]
    if wraps:
        gaps = [gap % count for gap in gaps]
    gaps.sort()
    # Unknown digits spread the values over their cells, so the extremes must be kept in.
    middle = (gaps[0] + gaps[-1]) // 2 if net.is_open else gaps[len(gaps) // 2]
    lower = _plain(Fraction(middle, count), Fraction(blur, 2 * count))
    return Line(net, lower % 1 if wraps else lower, width, wraps, blur * (2 if scales else 1) * math.ceil(abs(width)))


def _roundest(least: float, most: float) -> Fraction:
    """The number with the fewest digits in an interval."""
    for exponent in range(math.ceil(math.log10(max(abs(least), abs(most), 1))), -20, -1):
        for step in (Fraction(10) ** exponent / part for part in (1, 2, 4)):
            if (number := math.floor(Fraction(most) / step) * step) >= least:
                return number
    return Fraction(most)


def likely_bounds(sample: Sample, b: int) -> Bounds | None:
    """Round numbers that the values fill evenly, unless these are 0 and 1 in every coordinate."""
    if sample.count < 2 * _LEAST_POINTS_TO_SCALE:
        return None
    values, bounds = sample.approximately(), []
    for least, most in zip(values.min(axis=0).tolist(), values.max(axis=0).tolist(), strict=True):
        if most - least < 1e-9:
            return None
        gap, noise = (most - least) * min(0.2, 2 * b / sample.count), (most - least) * 1e-6
        lower, upper = _roundest(least - gap, least + noise), -_roundest(-most - gap, noise - most)
        bounds.append((Fraction(0), Fraction(1)) if 0 <= least <= gap and 1 - gap <= most <= 1 else (lower, upper))
    return tuple(bounds) if set(bounds) != {(0, 1)} else None
