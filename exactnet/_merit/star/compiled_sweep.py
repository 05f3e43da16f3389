"""In two dimensions: a sweep along the first coordinate, with a binary tree over the cells of the second.

With the time t = N·x, the value of a leaf's box, times N, is a line in t: ±count ∓ t·y. A node holds a line with the
greatest slope of its leaves, which lies above all of theirs from the time when it was last drawn. So a node whose
line is below the best value hides no better box. The others are visited, and drawn again.
"""

from typing import Any

import numpy as np

from ..._support.compile_cache import inlined
from .layout import TAKEN

# The columns of a node. Counts have the sign of their part in the value, and leave out the points of earlier leaves.
_COUNT, _INTERCEPT, _SLOPE = range(3)


@inlined
def _draw(nodes: Any, node: int, time: float) -> None:
    left, right = nodes[np.uint64(2 * node)], nodes[np.uint64(2 * node + 1)]  # Unsigned indices are faster.
    slope = max(left[_SLOPE], right[_SLOPE])
    by_left = left[_INTERCEPT] + time * (left[_SLOPE] - slope)
    by_right = left[_COUNT] + right[_INTERCEPT] + time * (right[_SLOPE] - slope)
    nodes[node, _COUNT] = left[_COUNT] + right[_COUNT]
    nodes[node, _INTERCEPT], nodes[node, _SLOPE] = max(by_left, by_right), slope


def sweep(grid: Any, stack: Any, closed: bool, best: Any, budget: int, found: Any) -> int:
    """Like `compiled_search.search`. What is left of the region stays in slot 0."""
    size, nodes, order = grid.ranks.shape[1], stack.nodes, grid.orders[0]
    first, bottom, cells = stack.low[0, 0], stack.low[0, 1], stack.high[0, 1] - stack.low[0, 1] + 1
    sign, to_corner = (1.0, 0) if closed else (-1.0, 1)
    leaves = 1
    while leaves < cells:
        leaves *= 2
    for cell in range(leaves):
        nodes[leaves + cell, _COUNT], nodes[leaves + cell, _INTERCEPT] = 0.0, 0.0 if cell < cells else -np.inf
        nodes[leaves + cell, _SLOPE] = -sign * grid.edges[1, bottom + min(cell, cells - 1) + to_corner]
    stack.bounds[:] = TAKEN
    passed = below = rows = 0
    for column in range(first, stack.high[0, 0] + 1):
        if budget <= 0 or rows + cells > len(found):
            stack.low[0, 0], stack.bounds[0] = column, 1.0
            break
        time = size * grid.edges[0, column + to_corner]
        while passed < size and grid.ranks[0, order[passed]] <= column:
            cell, passed = grid.ranks[1, order[passed]] - bottom, passed + 1
            if cell < 0:
                below += 1
            elif cell < cells:
                node = leaves + cell
                nodes[node, _COUNT] = nodes[node, _INTERCEPT] = nodes[node, _COUNT] + sign
                while column > first and node > 1:
                    node, budget = node >> 1, budget - 1
                    _draw(nodes, node, time)
        if column == first:
            for node in range(leaves - 1, 0, -1):
                _draw(nodes, node, time)
        node, before = 1, sign * below
        while True:
            height, budget = before + nodes[node, _INTERCEPT] + time * nodes[node, _SLOPE], budget - 1
            if height >= size * (best[0] - grid.margin):
                if node < leaves:
                    node *= 2
                    continue
                best[0] = max(best[0], height / size)
                found[rows, 0], found[rows, 1] = column, bottom + node - leaves
                found[rows, 2] = abs(before + nodes[node, _COUNT])
                rows += 1
            while node > 1 and node & 1:
                node, before = node >> 1, before - nodes[node - 1, _COUNT]
                _draw(nodes, node, time)
            if node == 1:
                break
            node, before = node + 1, before + nodes[node, _COUNT]
    return rows
