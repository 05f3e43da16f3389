"""Runs the compiled search over many projections of a net, without a return to Python between them."""

from bisect import bisect_right

import numpy as np

from ..._net import DigitalNet
from ..._support.clock import checkpoint
from ..._support.compile_cache import is_worth_loading
from ..._support.threads import run_stoppably
from ..tree import SupportTree
from . import layout
from .representations import representation, step_cost
from .search import Workspace, aligned_zeros, is_loaded, kernel

# Nanoseconds. A longer search is better off by itself, with batches and certificates. Only between two is a stop seen.
_QUICK_SEARCH, _INLINE_BELOW = 3_000_000, 10_000_000
_MOST_BUDGET = 512  # Counting the tree of a larger one is long work itself.


def is_worth_a_pass(net: DigitalNet, python_nanoseconds: int) -> bool:
    return representation(net) is not None and (is_loaded(net) or is_worth_loading(python_nanoseconds))


def quick_budget(net: DigitalNet, size: int, alpha: int, most: int) -> int:
    """The largest budget, up to `most`, within which the search of `size` coordinates is quick."""
    counts = SupportTree(size, net.n, alpha).counts(min(most, _MOST_BUDGET))
    return min(len(counts) - 1, bisect_right(counts, _QUICK_SEARCH // step_cost(net)))


def lower_in_one_pass(
    net: DigitalNet,
    alpha: int,
    coordinates: np.ndarray,
    weights: np.ndarray,
    threads: int,
    *,
    parts_are_done: bool = False,
) -> None:
    """Lower each weight, in place, to μ_alpha of the projection on that line of coordinates.

    With `parts_are_done`, no weight exceeds that of a smaller projection, so a lighter word uses every coordinate.
    """
    is_zero = np.count_nonzero(net._entries, axis=2) == 0  # The search relies on meeting no zero row.
    first_zero = np.where(is_zero.any(axis=1), is_zero.argmax(axis=1) + 1, weights.max())
    for column in coordinates.T:
        np.minimum(weights, first_zero[column], out=weights)
    if (budget := int(weights.max()) - 1) == 0:
        return
    tree = SupportTree(coordinates.shape[1], net.n, alpha)
    space = Workspace(net, tree, budget)
    search = kernel("search_paths", space.dtype)
    # Under μ_1, a set that uses the first coordinate starts with its first row.
    paths = np.array([[1, 0, 1] if parts_are_done and alpha == 1 else [0]], dtype=np.int64)
    counter = aligned_zeros(layout.SHARED_SIZE, np.int64)

    def take_tasks() -> None:
        work, helpers, found = space.allocate()
        goal = aligned_zeros(layout.SHARED_SIZE, np.int64), found, 1
        projections = space.rows.ravel(), coordinates, weights, counter
        search((work, *helpers), space.field, space.shape, goal, paths, projections)

    def poll() -> None:
        checkpoint("going through the projections", min(int(counter[layout.NEXT_TASK]), len(weights)), len(weights))

    if len(weights) * tree.count(budget) * step_cost(net) < _INLINE_BELOW and search.is_loaded:
        take_tasks()
    else:
        threads = min(threads, len(weights), space.most_threads)
        run_stoppably(take_tasks, threads, poll=poll, stop=lambda: counter.fill(len(weights)))
