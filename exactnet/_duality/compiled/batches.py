"""The plan for searching many subtrees at once in base 2, one to each lane of a vector.

All sets of one weight in the leading coordinates leave the same tree over the other coordinates.
A task is a batch of such sets, given by their weight and the number of the first.
"""

from dataclasses import dataclass
from functools import lru_cache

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
    rest: SupportTree
    tasks: np.ndarray
    ways: np.ndarray  # ways[j, u] counts the sets of weight u in the leading coordinates from j on.
    option_starts: np.ndarray  # Where the options of each weight begin.
    options: np.ndarray  # The sets of one coordinate, by weight: a count and then positions.
    nanoseconds: int


@lru_cache(maxsize=64)
def batch_plan(tree: SupportTree, budget: int, lanes: int) -> BatchPlan | None:
    """The cheapest division into leading and other coordinates, or None if there is none."""
    s, n, alpha = (tree.s * tree.n, 1, None) if tree.alpha is None else (tree.s, tree.n, tree.alpha)
    one = SupportTree(1, n, alpha)
    if not 2 <= s <= _MOST_COORDINATES or one.count(budget) > _MOST_OPTIONS:
        return None
    option_starts = [0, *one.counts(budget)]
    single = fmpz_poly(np.diff(option_starts).tolist())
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
    ways = ways[-leading - 1 :]
    tasks = np.concatenate([np.mgrid[u : u + 1, 0:count:lanes].reshape(2, -1).T for u, count in enumerate(ways[0])])
    rows = [rows for weight in range(budget + 1) for rows in row_sets(1, n, alpha, weight)]
    options = np.zeros((len(rows), 1 + max(map(len, rows))), dtype=np.int64)
    for option, chosen in zip(options, rows, strict=True):
        option[: 1 + len(chosen)] = [len(chosen), *(row + 1 for row in chosen)]
    arrays = (np.ascontiguousarray(x, dtype=np.int64) for x in (tasks, ways, option_starts))
    return BatchPlan(SupportTree(s - leading, n, alpha), *arrays, options, costs[leading])  # type: ignore
