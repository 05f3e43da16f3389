"""Divides all pairs of points among about log^(s-1) N sweeps, in each of which the order of a pair is known.

In each coordinate but the last, a pair goes to the highest bit in which its two ranks differ. That leaves groups with
two sides, where a point meets all those of the other side, and is the larger of each such pair or of none.
"""

from collections.abc import Iterator, Sequence
from math import comb
from typing import NamedTuple

import numpy as np


class Sweep(NamedTuple):
    """Points by group, and within a group in increasing order of the last coordinate."""

    points: np.ndarray
    groups: np.ndarray
    larger: np.ndarray  # Whether a point is the larger, for each coordinate so far. The first row is its side.

    @property
    def starts(self) -> np.ndarray:
        """For each point, where its group starts."""
        return np.maximum.accumulate(np.arange(len(self.groups)) * (np.diff(self.groups, prepend=-1) != 0))


def sweep_count(size: int, s: int) -> int:
    """About how many sweeps there are."""
    return comb(max(1, (size - 1).bit_length()) + s - 2, s - 1)


def everyone(last_ranks: np.ndarray) -> Sweep:
    size = len(last_ranks)
    if size >= 2**31:  # The keys for sorting are below 2 · size².
        raise OverflowError("sorting takes fewer than 2^31 points")
    return Sweep(np.argsort(last_ranks), np.zeros(size, dtype=np.int64), np.empty((0, size), dtype=np.uint8))


def divided(sweep: Sweep, ranks: np.ndarray) -> Iterator[Sweep]:
    """The same pairs, divided by one more coordinate."""
    count, starts = len(sweep.points), sweep.starts
    positions, places = np.arange(count), np.empty(count, dtype=np.int64)
    places[np.argsort(starts * len(ranks) + ranks[sweep.points])] = positions - starts
    for bit in range(int(places.max()).bit_length()):
        larger = np.vstack([sweep.larger, (places >> bit & 1).astype(np.uint8)])
        groups = 2 * (starts + (places >> bit + 1)) + (larger[0] ^ larger[-1])
        on_one_side = np.bincount(2 * groups + larger[0], minlength=4 * count).reshape(-1, 2)
        has_pairs = (on_one_side[:, 0] > 0) & (on_one_side[:, 1] > 0)
        width = count.bit_length()
        order = np.sort((groups << width | positions)[has_pairs[groups]]) & (1 << width) - 1
        if len(order):
            yield Sweep(sweep.points[order], groups[order], larger.take(order, axis=1))


def completed(sweep: Sweep, ranks: Sequence[np.ndarray]) -> Iterator[Sweep]:
    """The same pairs, divided by all the remaining coordinates but the last."""
    stack: list[Iterator[Sweep]] = [iter([sweep])]
    while stack:
        part = next(stack[-1], None)
        if part is None:
            stack.pop()
        elif len(part.larger) == len(ranks) - 1:
            yield part
        else:
            stack.append(divided(part, ranks[len(part.larger)]))
