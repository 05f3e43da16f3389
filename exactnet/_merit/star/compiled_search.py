"""Branch and bound over regions of cells, depth first. docs/star-discrepancy.md derives the bounds.

A region has the cells from `low` to `high` in each coordinate. A point is in the boxes of all its cells, or of none,
or it *straddles* the region in the coordinates where low < rank <= high. For each coordinate the region lists the
points that straddle it there, by rank, each with the number of `ways` in which it straddles.

The two regions at depth d have the slots 2d and 2d + 1, and their lists follow those of depth d - 1.
"""

from typing import Any

from ..._support.compile_cache import inlined
from .layout import TAKEN


@inlined
def _split(grid: Any, stack: Any, parent: int, lower: int, start: int) -> int:
    """Halve the longest list of `parent`, into the slots `lower` and `lower + 1`. Returns the entries read."""
    s, upper = len(grid.ranks), lower + 1
    starts, points, ways = stack.starts, stack.points, stack.ways
    axis = 0
    for j in range(s):
        if starts[parent, j + 1] - starts[parent, j] > starts[parent, axis + 1] - starts[parent, axis]:
            axis = j
        stack.low[lower, j] = stack.low[upper, j] = stack.low[parent, j]
        stack.high[lower, j] = stack.high[upper, j] = stack.high[parent, j]
    ranks, low = grid.ranks[axis], stack.low[parent, axis]
    cut = ranks[points[(starts[parent, axis] + starts[parent, axis + 1]) // 2]]
    stack.high[lower, axis], stack.low[upper, axis] = cut - 1, cut
    end = start
    for j in range(s):
        starts[lower, j] = end
        for i in range(starts[parent, j], starts[parent, j + 1]):
            points[end], ways[end] = points[i], ways[i]
            end += ranks[points[i]] < cut
    starts[lower, s] = end
    stack.inside[lower] = stack.inside[upper] = stack.inside[parent]
    for j in range(s):
        starts[upper, j] = end
        first = starts[parent, j]
        while j == axis and first < starts[parent, j + 1] and ranks[points[first]] <= cut:
            stack.inside[upper] += ways[first] == 1
            first += 1
        for i in range(first, starts[parent, j + 1]):
            rank = ranks[points[i]]
            points[end], ways[end] = points[i], ways[i] - ((low < rank) & (rank <= cut))
            end += 1
    starts[upper, s] = end
    return starts[parent, s] - starts[parent, 0]


@inlined
def _closed_bound(grid: Any, stack: Any, slot: int) -> float:
    """At least count/N - volume at every corner, by the volume's tangent plane in the middle of the region."""
    (s, size), starts, points = grid.ranks.shape, stack.starts[slot], stack.points
    bottoms, middles, slopes = stack.scratch[0], stack.scratch[1], stack.scratch[2]
    least, volume, spread = 1.0, 1.0, 0.0
    for j in range(s):
        bottom = top = grid.edges[j, stack.low[slot, j]]
        if starts[j] < starts[j + 1]:  # Beyond its last point a box only gains volume.
            top = grid.values[j, points[starts[j + 1] - 1]]
        if top > bottom:
            spread += (top - bottom) / (top + bottom)
        bottoms[j], middles[j], slopes[j] = bottom, (bottom + top) / 2, volume
        least, volume = least * bottom, volume * middles[j]
    gain, straddling, later = 0.0, 0.0, 1.0
    for j in range(s - 1, -1, -1):
        slope, values = slopes[j] * later * size, grid.values[j]
        count, most = 0.0, -slope * bottoms[j]
        for i in range(starts[j], starts[j + 1]):
            count += grid.shares[stack.ways[i]]
            most = max(most, count - slope * values[points[i]])
        gain, straddling, later = gain + most + slope * middles[j], straddling + count, later * middles[j]
    by_plane = (stack.inside[slot] + gain) / size - volume * (1 - spread * spread / 4)
    return min(by_plane, (stack.inside[slot] + straddling) / size - least)


@inlined
def _open_bound(grid: Any, stack: Any, slot: int) -> float:
    """At least volume - count/N at every corner, by a plane through the least and the greatest volume."""
    (s, size), starts, points = grid.ranks.shape, stack.starts[slot], stack.points
    bottoms, tops, after_bottoms, after_tops = stack.scratch[0], stack.scratch[1], stack.scratch[2], stack.scratch[3]
    least, volume = 1.0, 1.0
    for j in range(s):
        bottom = top = grid.edges[j, stack.high[slot, j] + 1]
        if starts[j] < starts[j + 1]:  # Up to its first point a box only gains volume.
            bottom = grid.values[j, points[starts[j]]]
        bottoms[j], tops[j], after_bottoms[j], after_tops[j] = bottom, top, least, volume
        least, volume = least * bottom, volume * top
    gain, twice, later_bottoms, later_tops = 0.0, 0, 1.0, 1.0
    for j in range(s - 1, -1, -1):
        slope = (after_bottoms[j] * later_tops + after_tops[j] * later_bottoms) / 2 * size
        count, most, values = 0.0, 0.0, grid.values[j]
        for i in range(starts[j], starts[j + 1]):
            most = max(most, slope * values[points[i]] - count)
            count += grid.shares[stack.ways[i] * (stack.ways[i] <= 2)]
            twice += stack.ways[i] == 2
        gain += max(most, slope * tops[j] - count) - slope * tops[j]
        later_bottoms, later_tops = later_bottoms * bottoms[j], later_tops * tops[j]
    return volume - (stack.inside[slot] - min(0.0, gain + twice / 4)) / size


@inlined
def _list_first_region(grid: Any, stack: Any) -> None:
    (s, size), low, high = grid.ranks.shape, stack.low[0], stack.high[0]
    ways = stack.ways[len(stack.ways) - size :]  # By point, and negative for those in no box.
    ways[:] = 0
    for j in range(s):
        for point in range(size):
            rank = grid.ranks[j, point]
            ways[point] = -s if rank > high[j] else ways[point] + (rank > low[j])
    stack.inside[0] = end = 0
    for point in range(size):
        stack.inside[0] += ways[point] == 0
    for j in range(s):
        stack.starts[0, j] = end
        for point in grid.orders[j]:
            stack.points[end], stack.ways[end] = point, ways[point]
            end += (ways[point] > 0) & (grid.ranks[j, point] > low[j])
    stack.starts[0, s] = stack.starts[1, s] = end


def search(grid: Any, stack: Any, closed: bool, best: Any, budget: int, found: Any) -> int:
    """Search the region in slot 0 for about `budget` steps. What is left is in the slots whose bound is not TAKEN.

    Returns how many rows of `found` hold a cell and its count: those whose box was the best so far, or nearly.
    `best[0]` is the best value in floats, shared among threads. A lost update only leaves the value of another box.
    """
    s, bounds = len(grid.ranks), stack.bounds
    _list_first_region(grid, stack)
    bounds[:] = TAKEN
    bounds[0] = _closed_bound(grid, stack, 0) if closed else _open_bound(grid, stack, 0)
    depth = rows = 0
    while depth >= 0 and budget > 0 and rows < len(found):
        slot = 2 * depth + (bounds[2 * depth + 1] > bounds[2 * depth])
        bound, bounds[slot] = bounds[slot], TAKEN
        if bound < max(0.0, best[0]) - grid.margin:
            bounds[2 * depth] = bounds[2 * depth + 1] = TAKEN
            depth -= 1
        elif stack.starts[slot, 0] == stack.starts[slot, s]:
            best[0] = max(best[0], bound)
            for j in range(s):
                found[rows, j] = stack.low[slot, j] if closed else stack.high[slot, j]
            found[rows, s] = stack.inside[slot]
            rows += 1
        else:
            depth += 1
            budget -= 10 * s + _split(grid, stack, slot, 2 * depth, stack.starts[2 * depth - 1, s])
            for child in range(2 * depth, 2 * depth + 2):
                bounds[child] = _closed_bound(grid, stack, child) if closed else _open_bound(grid, stack, child)
    return rows
