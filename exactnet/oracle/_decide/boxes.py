"""Counting points in half-open elementary boxes: in all of them, or in each aligned block of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import comb
from typing import Any, NamedTuple

import numpy as np

from ..._points.cells import Cells
from ..._support.clock import checkpoint
from ..._support.exceptions import Undecided
from ..._support.limits import require_affordable
from ..._support.text import amount, to_text
from .wording import Report

_MOST_SIDES_SHOWN = 12
_BOXES_PER_SHAPE = 8
_BOXES_EXAMINED = 256

Shape = tuple[tuple[int, int], ...]  # Pairs of a coordinate and the digits that a box fixes in it.


@dataclass(frozen=True, repr=False)
class Box(Report):
    r"""The box $\prod_j [lower_j, upper_j)$, which holds `count` points where it should hold `expected`.

    Examples:
        >>> from exactnet import oracle
        >>> print(oracle.count_boxes([0.0, 0.25], b=2).box)
        the box [0, 1/2) holds 2 points, not 1
    """

    lower: tuple[Fraction, ...]
    upper: tuple[Fraction, ...]
    count: int
    expected: int

    def __str__(self) -> str:
        sides = [f"[{to_text(low)}, {to_text(high)})" for low, high in zip(self.lower, self.upper, strict=True)]
        box = " × ".join(sides)
        if len(sides) > _MOST_SIDES_SHOWN:
            box = "with " + ", ".join(f"{side} in coordinate {j}" for j, side in enumerate(sides) if side != "[0, 1)")
        return f"the box {box} holds {self.count:,} point{'s' * (self.count != 1)}, not {self.expected:,}"

    def __repr__(self) -> str:
        if len(self.lower) > _MOST_SIDES_SHOWN:
            return f"<{self}>"
        return f"Box(lower={self.lower}, upper={self.upper}, count={self.count}, expected={self.expected})"


class Sides(NamedTuple):
    """Each value lies in the cell `low` or `high` of b^depth, and is counted in `taken`. The shapes are (s, N)."""

    b: int
    depth: int
    low: np.ndarray
    high: np.ndarray
    taken: np.ndarray


class Unfair(NamedTuple):
    """A box with the wrong number of points from one block. It `is_certain` if no other choice of sides mends it."""

    block: int
    box: Box
    is_certain: bool


def by_rank(columns: Sequence[Cells], depth: int, block: int) -> Sides:
    """Rounding keeps the order of values, so in a fair block each takes the side that is nearer to its rank."""
    b = columns[0].b
    low, high = np.array([cells.at(depth) for cells in columns], dtype=np.int64).transpose(1, 0, 2)
    taken = high.copy()
    for j in np.flatnonzero((low != high).any(axis=1)).tolist():
        order = np.argsort(columns[j].middle.reshape(-1, block), axis=1, kind="stable")
        taken[j] = np.clip(np.argsort(order, axis=1).ravel() // (block // b**depth), low[j], high[j])
    return Sides(b, depth, low, high, taken)


def _shapes(sides: Sides, left: int, first: int, numbers: Any) -> Iterator[tuple[Shape, np.ndarray]]:
    """Each way to spend `left` digits from coordinate `first` on, with the number of each point's box."""
    b, s = sides.b, len(sides.taken)
    if left == 0:
        yield (), numbers
    for j in range(first, s if left else 0):
        for digits in range(left if j == s - 1 else 1, left + 1):
            finer = numbers * b**digits + sides.taken[j] // b ** (sides.depth - digits)
            for rest, found in _shapes(sides, left - digits, j + 1, finer):
                yield ((j, digits), *rest), found


def _described(sides: Sides, shape: Shape, number: int, count: int, block: int) -> Unfair:
    b, s, k = sides.b, len(sides.taken), sum(digits for _, digits in shape)
    which, expected = number // b**k, block // b**k
    rows, lower, upper = slice(which * block, (which + 1) * block), [Fraction(0)] * s, [Fraction(1)] * s
    surely, possibly = np.ones((2, block), dtype=bool)
    for j, digits in reversed(shape):
        number, own = divmod(number, b**digits)
        lower[j], upper[j] = Fraction(own, b**digits), Fraction(own + 1, b**digits)
        low, high = (end[j, rows] // b ** (sides.depth - digits) == own for end in (sides.low, sides.high))
        surely, possibly = surely & low & high, possibly & (low | high)
    is_certain = not surely.sum() <= expected <= possibly.sum()
    return Unfair(which, Box(tuple(lower), tuple(upper), count, expected), is_certain)


def _unfair_boxes(sides: Sides, k: int, block: int) -> Iterator[Unfair]:
    """For each shape of volume b^-k, the fullest and the emptiest boxes, if they are unfair."""
    b, (s, size) = sides.b, sides.taken.shape
    total, expected = comb(k + s - 1, k), block // b**k
    for done, (shape, numbers) in enumerate(_shapes(sides, k, 0, np.arange(size) // block)):
        checkpoint(f"counting in boxes of volume {b}^-{k}", done, total)
        if done in (s, 1000 * s):  # Most failures show early, so a count is priced in two stages as it goes on.
            priced = total if done > s else min(total, 1000 * s)
            require_affordable(
                f"counting in {amount(priced)} shapes of boxes", nanoseconds=priced * (8 * size + 15_000)
            )
        counts = np.bincount(numbers, minlength=size // expected)
        if counts.max() > expected:
            for extreme in (counts.max(), counts.min()):
                for number in np.flatnonzero(counts == extreme)[:_BOXES_PER_SHAPE].tolist():
                    yield _described(sides, shape, number, int(extreme), block)


def unfair_box(sides: Sides, k: int, block: int) -> Unfair | None:
    """A box of volume b^-k that does not hold its share of some block of points: a certain one, if one is found."""
    first = None
    for found in islice(_unfair_boxes(sides, k, block), _BOXES_EXAMINED):
        if found.is_certain:
            return found
        first = first or found
    return first


def least_t(sides: Sides) -> tuple[int, Unfair | None]:
    """The t-value of all b^depth points as they are taken, with the box that rules out t - 1."""
    m = sides.depth
    for k in range(1, m + 1):
        try:
            if found := unfair_box(sides, k, sides.b**m):
                return m - k + 1, found
        except Undecided as reason:
            raise Undecided(f"{reason}; proven so far: 0 <= t <= {m - k + 1}", 0, m - k + 1) from None
    return 0, None
