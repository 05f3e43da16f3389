"""The plan for searching many subtrees at once in base 2, one to each lane of a vector.

All sets of one weight in the leading coordinates leave the same tree over the other coordinates.
A task is a batch of such sets, given by their weight and the number of the first.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from flint import fmpz_poly

from ..literal import row_sets
from ..tree import SupportTree

_MOST_LEADING_SETS = 2**22
_MOST_OPTIONS = 20_000
_MOST_COORDINATES = 512
# Nanoseconds to walk one set in a whole batch, and to set up one lane for each coordinate or row.
_STEP, _SETUP = 22, 8


@dataclass(frozen=True)
class BatchPlan:
    """A division of the coordinates. Most plans are made for their estimate alone, so the arrays come on demand."""

    one: SupportTree  # A single coordinate.
    rest: SupportTree
    ways: list[list[int]]  # ways[j][u] counts the sets of weight u in the leading coordinates from j on.
    lanes: int
    nanoseconds: int

    @cached_property
    def tasks(self) -> np.ndarray:
        blocks = [np.mgrid[u : u + 1, 0 : count : self.lanes].reshape(2, -1).T for u, count in enumerate(self.ways[0])]
        return np.ascontiguousarray(np.concatenate(blocks), dtype=np.int64)

    @cached_property
    def tables(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
        """(ways, where the options of each weight begin, the options, n).

        The options are the sets of one coordinate, by weight: a count and then positions.
        """
        one, budget = self.one, len(self.ways[0]) - 1
        rows = [rows for weight in range(budget + 1) for rows in row_sets(1, one.n, one.alpha, weight)]
        options = np.zeros((len(rows), 1 + max(map(len, rows))), dtype=np.int64)
        for option, chosen in zip(options, rows, strict=True):
            option[: 1 + len(chosen)] = [len(chosen), *(row + 1 for row in chosen)]
        starts = np.array([0, *one.counts(budget)], dtype=np.int64)
        return np.array(self.ways, dtype=np.int64), starts, options, one.n


@lru_cache(maxsize=64)
def batch_plan(tree: SupportTree, budget: int, lanes: int) -> BatchPlan | None:
    """The cheapest division into leading and other coordinates, or None if there is none."""
    s, n, alpha = (tree.s * tree.n, 1, None) if tree.alpha is None else (tree.s, tree.n, tree.alpha)
    one = SupportTree(1, n, alpha)
    if not 2 <= s <= _MOST_COORDINATES or one.count(budget) > _MOST_OPTIONS:
        return None
    single = fmpz_poly(np.diff([0, *one.counts(budget)]).tolist())
    sets, ways, costs = fmpz_poly([1]), [[1] + [0] * budget], {}
    for leading in range(1, s):
        sets = sets.mul_low(single, budget + 1)
        by_weight = [int(sets[u]) for u in range(budget + 1)]
        if sum(by_weight) > _MOST_LEADING_SETS:
            break
        ways.insert(0, by_weight)
        below = SupportTree(s - leading, n, alpha).counts(budget)
        costs[leading] = sum(
            -(-count // lanes) * (_STEP * below[budget - u] + _SETUP * lanes * (leading + u))
            for u, count in enumerate(by_weight)
        )
        if costs[leading] > 2 * min(costs.values()):
            break
    leading = min(costs, key=costs.__getitem__)
    return BatchPlan(one, SupportTree(s - leading, n, alpha), ways[-leading - 1 :], lanes, costs[leading])
