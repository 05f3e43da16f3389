"""The tree of row sets that the search walks, with its size and a division into tasks.

Under μ_α only maximal sets matter. In each coordinate such a set is a prefix 1..p of the
positions followed by at most α - 1 free positions. A child adds one later row to its parent.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from math import comb, isqrt
from typing import Any, NamedTuple

from flint import fmpz_poly

_TASK_SHARE = 24
_MOST_CHILDREN = 30_000


class Node(NamedTuple):
    """A set of rows, of which the last is position `last` of coordinate `j`."""

    j: int = 0
    prefix: int = 0
    free: int = 0
    last: int = 0
    weight: int = 0


@dataclass(frozen=True)
class SupportTree:
    """Under the Hamming weight, all s·n rows count as the free positions of one coordinate."""

    s: int
    n: int
    alpha: int | None

    @property
    def shape(self) -> tuple[int, int]:
        return (1, self.s * self.n) if self.alpha is None else (self.s, self.n)

    def candidates(self, node: Node, budget: int) -> Iterator[tuple[int, int, int]]:
        """(j, a, the weight of the set with that row) for every later row that fits the budget."""
        (s, n), alpha, left = self.shape, self.alpha, budget - node.weight
        if left < 1:
            return
        if alpha is None:
            yield from ((0, a, node.weight + 1) for a in range(node.last + 1, n + 1))
            return
        if node.free == 0 or node.free < alpha - 1:
            # A new row pushes this position out of the α highest.
            dropped = max(0, node.prefix + node.free + 1 - alpha)
            for a in range(node.last + 1, min(n, left + dropped) + 1):
                yield node.j, a, node.weight + a - dropped
        for j in range(node.j + 1, s):
            yield from ((j, a, node.weight + a) for a in range(1, min(n, left) + 1))

    def children(self, node: Node, budget: int) -> Iterator[Node]:
        """The children to which another row could still be added."""
        for j, a, weight in self.candidates(node, budget - 1):
            prefix, free = (node.prefix, node.free) if j == node.j else (0, 0)
            if free == 0 and a == prefix + 1:
                yield Node(j, a, 0, a, weight)
            elif self.alpha != 1:
                yield Node(j, prefix, free + 1, a, weight)

    def count(self, budget: int) -> int:
        """The number of sets whose weight is within the budget, the empty set included."""
        return self._count_below(Node(), budget)

    def counts(self, budget: int) -> list[int]:
        """`count` for each budget from 0 to this one."""
        if self.alpha is None:
            return list(accumulate(comb(self.s * self.n, size) for size in range(budget + 1)))
        series = _cumulative_counts(self.s, self.n, self.alpha, 1 << budget.bit_length())
        return [int(series[weight]) for weight in range(budget + 1)]

    def _count_below(self, node: Node, budget: int) -> int:
        """Exact at the root; elsewhere it takes the current coordinate as unused."""
        left = max(0, budget - node.weight)
        if self.alpha is None:
            return sum(comb(self.s * self.n - node.last, size) for size in range(left + 1))
        precision = 1 << left.bit_length()  # Nearby budgets share one series.
        return int(_cumulative_counts(self.s - node.j, self.n, self.alpha, precision)[left])

    def tasks(self, budget: int) -> list[tuple[Node, ...]]:
        """Paths, in depth-first order, to subtrees that are small and together cover the tree."""
        return _tasks(self, budget)


@lru_cache(maxsize=32)
def _tasks(tree: SupportTree, budget: int) -> list[tuple[Node, ...]]:
    if tree.count(1) > _MOST_CHILDREN:  # Listing them would take longer than a time limit allows.
        return [()]
    small = tree.count(budget) // _TASK_SHARE
    leaves: list[tuple[Node, ...]] = []
    heap: list[tuple[int, tuple[Node, ...]]] = [(-tree.count(budget), ())]
    while heap and -heap[0][0] > small and len(heap) < 1000:
        path = heapq.heappop(heap)[1]
        children = list(tree.children(path[-1] if path else Node(), budget))
        if not children:
            leaves.append(path)
        for child in children:
            heapq.heappush(heap, (-tree._count_below(child, budget), (*path, child)))
    return sorted(leaves + [path for _, path in heap], key=lambda path: [(n.j, n.last) for n in path])


@lru_cache(maxsize=512)
def _cumulative_counts(s: int, n: int, alpha: int, precision: int) -> Any:
    sets = _counts_in_one_coordinate(min(n, precision), alpha, precision).pow_trunc(s, precision)
    return sets.mul_low(fmpz_poly([1] * precision), precision)


@lru_cache(maxsize=128)
def _counts_in_one_coordinate(n: int, alpha: int, precision: int) -> Any:
    """A maximal set is fixed by its at most α highest positions, whose sum is its weight.

    The sets of v positions are counted by x^(1 + ... + v) times the Gaussian binomial [n, v].
    """
    total = of_size = fmpz_poly([1])
    for v in range(1, min(alpha, n, isqrt(2 * precision)) + 1):
        geometric = fmpz_poly([int(i % v == 0) for i in range(precision)])
        of_size = (of_size.left_shift(v) - of_size.left_shift(n + 1)).mul_low(geometric, precision)
        total = total + of_size
    return total
