"""The t-value of any b^m points, by counting them in half-open elementary boxes."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np

from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.exceptions import InvalidInput, Undecided
from .._support.limits import require_affordable
from .._support.text import amount, scientific, to_text
from ._sample import Sample

_ROWS_AT_ONCE = 2**14


@dataclass(frozen=True)
class Box:
    """Π_j [lower_j, upper_j), which holds `count` points where it should hold `expected`."""

    lower: tuple[Fraction, ...]
    upper: tuple[Fraction, ...]
    count: int
    expected: int

    def __str__(self) -> str:
        sides = " × ".join(
            f"[{to_text(low)}, {to_text(high)})" for low, high in zip(self.lower, self.upper, strict=True)
        )
        return f"the box {sides} holds {self.count:,} points, not {self.expected:,}"


@dataclass(frozen=True)
class BoxCount:
    """The points are a (t, m, s)-net, and `box` shows that t - 1 fails. It is None for t = 0."""

    t: int
    m: int
    box: Box | None


def _refuse_coarse_rounding(sample: Sample, cells: int, blocks: list[slice]) -> None:
    """Values that all crowd round the edges, on both sides, were on them before they lost digits."""
    twentieths = np.concatenate([sample.cells(rows, 20 * cells).astype(np.int64) % 20 for rows in blocks])
    below, above = twentieths == 19, twentieths == 0
    if sample.count >= 8 and ((below | above).all(axis=0) & below.any(axis=0) & above.any(axis=0)).any():
        raise InvalidInput(
            "the values lie close to the edges of the boxes but not within the tolerance of them, as if they had "
            "been printed with few digits; give a tolerance, or more digits"
        )


def _finest_cells(sample: Sample, b: int, m: int, *, own_tolerance: bool) -> np.ndarray:
    """The cell of each value among b^m, in the shape (s, N). A value just below an edge is taken as on it."""
    cells, tolerance = b**m, sample.tolerance
    if 2 * tolerance * cells >= 1:
        raise InvalidInput(
            f"within the tolerance {scientific(tolerance, 2)} these values cannot tell cells of width {b}^-{m} apart; "
            "give wider floats or exact points"
        )
    blocks = [slice(start, start + _ROWS_AT_ONCE) for start in range(0, sample.count, _ROWS_AT_ONCE)]
    if sample.is_float and b > 2 and not own_tolerance:
        _refuse_coarse_rounding(sample, cells, blocks)
    snapped = np.concatenate([sample.cells(rows, cells).astype(np.int64) for rows in blocks])
    # Snapping is safe on a coarse grid. Off it, it is safe only if a value is unlikely to be near an edge by chance.
    if 20 * tolerance * cells * sample.values.size > 1:
        grid = b ** max(m, sample.resolved_digits(b, 16) or 0)
        on_grid = not any(sample.beyond(sample.errors(rows, sample.cells(rows, grid), grid)).any() for rows in blocks)
        if not on_grid and any((sample.cells(rows, cells, -1) != snapped[rows]).any() for rows in blocks):
            raise InvalidInput(
                f"the points have more digits than the tolerance {scientific(tolerance, 2)} resolves, and some lie "
                "within it of a box's edge, so their side cannot be told; give wider floats or exact points"
            )
    return np.ascontiguousarray(snapped.T)


def _shapes(cells: np.ndarray, b: int, m: int, left: int, first: int, numbers: Any) -> Iterator[tuple[Any, np.ndarray]]:
    """Each way to spend `left` digits from coordinate `first` on, as pairs (j, digits), with each point's box."""
    if left == 0:
        yield (), numbers
    for j in range(first, len(cells) if left else 0):
        for digits in range(left if j == len(cells) - 1 else 1, left + 1):
            finer = numbers * b**digits + cells[j] // b ** (m - digits)
            yield from (
                (((j, digits), *rest), found) for rest, found in _shapes(cells, b, m, left - digits, j + 1, finer)
            )


def _unfair_box(cells: np.ndarray, b: int, m: int, k: int) -> Box | None:
    """A box of volume b^-k that does not hold b^(m-k) points."""
    s, size = cells.shape
    total = comb(k + s - 1, k)
    for done, (shape, numbers) in enumerate(_shapes(cells, b, m, k, 0, 0)):
        checkpoint(f"counting in boxes of volume {b}^-{k}", done, total)
        if done == 1000 * s:  # Most failures show early, so only a count that goes on is priced.
            require_affordable(f"counting in {amount(total)} shapes of boxes", nanoseconds=total * (8 * size + 15_000))
        counts = np.bincount(numbers, minlength=b**k)
        if counts.max() > b ** (m - k):
            number, lower, upper = int(counts.argmax()), [Fraction(0)] * s, [Fraction(1)] * s
            for j, digits in reversed(shape):
                number, own = divmod(number, b**digits)
                lower[j], upper[j] = Fraction(own, b**digits), Fraction(own + 1, b**digits)
            return Box(tuple(lower), tuple(upper), int(counts.max()), b ** (m - k))
    return None


def count_boxes(
    points: Any,
    *,
    b: int,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    time_limit: float | None = None,
) -> BoxCount:
    """`t_value_of_points`, together with a box that fails for t - 1."""
    b = check.prime(b)
    sample = Sample(points, tolerance=0 if tolerance is None and b == 2 else tolerance, scale=scale)
    sample.require_in_range()
    m = sample.columns(b)
    with deadline(time_limit):
        cells = _finest_cells(sample, b, m, own_tolerance=tolerance is not None)
        for k in range(1, m + 1):
            try:
                if box := _unfair_box(cells, b, m, k):
                    return BoxCount(m - k + 1, m, box)
            except Undecided as reason:
                raise Undecided(f"{reason}; proven so far: 0 <= t <= {m - k + 1}", 0, m - k + 1) from None
    return BoxCount(0, m, None)


def t_value_of_points(
    points: Any,
    *,
    b: int,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    time_limit: float | None = None,
) -> int:
    """The least t for which every elementary box of volume b^(t-m) holds b^t of the b^m points.

    It needs no matrices, so it judges scrambled nets too. Floats are exact in base 2. In other bases
    a value within the tolerance of an edge is snapped to it, and it is an error if the type cannot
    tell. Integers are numerators over `scale`.

    >>> from exactnet import faure
    >>> t_value_of_points(faure(b=17, s=2, m=2).to_numpy(), b=17)
    0
    """
    return count_boxes(points, b=b, tolerance=tolerance, scale=scale, time_limit=time_limit).t
