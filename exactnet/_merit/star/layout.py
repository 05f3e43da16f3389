"""The arrays on which the compiled search and its caller agree."""

from typing import NamedTuple

import numpy as np

TAKEN = -1.0  # The bound of a slot that holds no work. It is below every value.


class Grid(NamedTuple):
    """The points, which all threads read. The arrays are indexed by coordinate first."""

    margin: float
    orders: np.ndarray  # The points by increasing rank.
    ranks: np.ndarray
    values: np.ndarray  # The points as floats.
    edges: np.ndarray  # The float of each rank.
    shares: np.ndarray  # 0, then 1/k at index k, rounded up to so few bits that sums are exact.


class Stack(NamedTuple):
    """One thread's regions. The first five arrays are indexed by slot."""

    bounds: np.ndarray
    low: np.ndarray
    high: np.ndarray
    inside: np.ndarray  # The number of points that are in every box of the region.
    starts: np.ndarray  # Where its s lists start in `points` and `ways`, and where the last one ends.
    points: np.ndarray
    ways: np.ndarray
    scratch: np.ndarray
    nodes: np.ndarray  # The tree of a sweep.
