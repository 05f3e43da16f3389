"""t-values of every order (Definition 6): of a net, of its initial parts and of its projections."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain, combinations
from math import comb

import numpy as np

from .._net import DigitalNet, require_net
from .._net.linalg import elimination_cost
from .._support import arguments as check
from .._support.clock import Proven, checkpoint, deadline, proving, reporting
from .._support.compile_cache import many_runs_ahead
from .._support.exceptions import Undecided
from .._support.limits import require_affordable
from .._support.text import amount, word_text
from .._support.threads import thread_count
from .bounds import WeightBounds
from .compiled.projections import is_worth_a_pass, lower_in_one_pass, quick_budget
from .minimum import NO_WITNESS_MEETS, WEIGHT_METHODS, tighten
from .tiny import is_tiny, tiny_minimum

_MOST_SHOWN, _MOST_IN_A_ROW = 30, 6
_BYTES_EACH = 300  # For a projection's entry in the result.
_MOST_STACKED_DIGITS = 2**24
_MOST_SIZES = 100  # There are 2^100 projections by then, and counting on would be long work itself.


def t_from_weight(net: DigitalNet, alpha: int, weight: int | float) -> int:
    """The order alpha t-value of a net with μ_alpha(P) = weight: max(0, αm + 1 - min(weight, n + 1)).

    Rows beyond n count as zero, so row n + 1 alone is a dependent set of weight n + 1.

    Args:
        net: It supplies n and m.
        alpha: The order.
        weight: The minimum weight. A lower bound on it gives an upper bound on t.

    Examples:
        >>> from exactnet import min_dick_weight, sobol
        >>> net = sobol(s=4, m=6)
        >>> t_from_weight(net, 1, min_dick_weight(net, 1).value) == t_value(net, method="definition")
        True
    """
    return max(0, alpha * net.m + 1 - int(min(weight, net.n + 1)))


def _ceiling(alpha: int, n: int, m: int) -> int:
    """Every weight from this one on gives the same t, so only lighter words are searched for."""
    return min(alpha * m, n) + 1


def t_bounds(net: DigitalNet, alpha: int, method: str, threads: int | None, lower: int = 1) -> WeightBounds:
    bounds = WeightBounds(require_net(net), alpha, lower)

    def proven() -> Proven:
        return Proven(t_from_weight(net, alpha, bounds.upper), "t", t_from_weight(net, alpha, bounds.lower))

    with reporting(proven):
        up_to = _ceiling(alpha, net.n, net.m) - 1
        tighten(bounds, "rank" if method == "definition" else method, up_to=up_to, threads=threads)
        if proven().lower != proven().upper:
            raise Undecided(NO_WITNESS_MEETS)
    return bounds


def t_value(
    net: DigitalNet,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> int:
    r"""The least t for which the net is an order $\alpha$ digital (t, m, s)-net (Definition 6).

    That is $\max(0, \alpha m + 1 - \min(\mu_\alpha(P), n + 1))$: rows beyond n count as zero.

    Args:
        net: Any digital net.
        alpha: The order; 1 gives the classical t-value.
        method: As in `min_dick_weight`, except that "definition" means the rank tests of Definition 6.
        time_limit: Seconds after which `Undecided` is raised, with proven bounds on t.
        threads: As in `min_hamming_weight`.

    Examples:
        >>> from exactnet import faure, optimal_order_net
        >>> t_value(faure(b=5, s=5, m=4)), t_value(optimal_order_net(alpha=2, s=1, w=1), alpha=4)
        (0, 3)
    """
    alpha = check.positive("alpha", alpha)
    ceiling = _ceiling(alpha, require_net(net).n, net.m)
    if (method, time_limit, threads) == ("auto", None, None) and is_tiny(net.b, net.s, net.n, net.m, alpha, ceiling):
        return t_from_weight(net, alpha, tiny_minimum(net, alpha, ceiling))
    with deadline(time_limit):
        return t_from_weight(net, alpha, t_bounds(net, alpha, method, threads).upper)


def _may_share_work(method: str) -> bool:
    """The other methods are there to check the search, so they do each net by itself."""
    return check.choice("method", method, WEIGHT_METHODS) in ("auto", "search")


def _weights_of_first_sizes(net: DigitalNet, alpha: int, threads: int) -> list[int]:
    """μ_alpha, up to its ceiling, for as many m = 1, 2, ... as one compiled pass does quickly."""
    budget = quick_budget(net, net.s, alpha, _ceiling(alpha, net.n, net.m) - 1)
    ceilings = [_ceiling(alpha, net.n, m) for m in range(1, net.m + 1)][: _MOST_STACKED_DIGITS // net._entries.size]
    if not ceilings or not is_worth_a_pass(net, len(ceilings) * _least_cost(net)):
        return []
    # The net of the first m columns is a projection of a stack of copies, whose later columns are zero.
    is_kept = np.tri(len(ceilings), net.m, dtype=bool)[:, None, None, :]
    stack = DigitalNet._of((net._entries * is_kept).reshape(-1, net.n, net.m), net._field)
    weights = np.minimum(ceilings, budget + 1)
    lower_in_one_pass(stack, alpha, np.arange(stack.s).reshape(-1, net.s), weights, threads)
    return [
        weight
        for weight, ceiling in zip(weights.tolist(), ceilings, strict=True)
        if weight <= budget or weight == ceiling
    ]


def t_values_by_m(
    net: DigitalNet,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> dict[int, int]:
    """The t-value of the first $b^m$ points, for each m from 1 to `net.m`.

    Args:
        net: Any digital net, taken as the start of a sequence.
        alpha: The order.
        method: As in `t_value`.
        time_limit: Seconds for all of them. `Undecided` names the m that was reached, and bounds its t.
        threads: As in `min_hamming_weight`.

    Returns:
        A mapping from m to t.

    Examples:
        Sobol's first two coordinates are a (0, 2)-sequence.

        >>> from exactnet import sobol
        >>> t_values_by_m(sobol(s=2, m=4))
        {1: 0, 2: 0, 3: 0, 4: 0}
    """
    values: dict[int, int] = {}
    alpha = check.positive("alpha", alpha)

    def proven() -> Proven:
        return Proven(0, f"t at m = {len(values) + 1}", alpha * (len(values) + 1))

    with deadline(time_limit), proving(proven):
        shares, lower = _may_share_work(method), 1
        with reporting(proven):
            known = _weights_of_first_sizes(require_net(net), alpha, thread_count(threads)) if shares else []
        for m in range(1, require_net(net).m + 1):
            try:
                if m <= len(known):
                    weight = known[m - 1]
                else:
                    bounds = t_bounds(net.truncate(m=m), alpha, method, threads, lower)
                    weight = int(min(bounds.upper, _ceiling(alpha, net.n, m)))
                values[m] = alpha * m + 1 - weight
                lower = weight if shares else 1  # Another column only takes words from the dual.
            except Undecided as reason:
                raise Undecided(f"at m = {m}, {reason}", reason.lower, reason.upper) from None
            if m < net.m:
                with reporting(proven):
                    checkpoint("going through the sizes", m, net.m)
    return values


@dataclass(frozen=True)
class ProjectionTValues:
    """The t-values of a net's projections.

    Attributes:
        values: A mapping from tuples of coordinates, counted from 0, to t.
        worst: The first tuple with the largest t.
        t: That largest t.

    Examples:
        >>> from exactnet import sobol
        >>> net = sobol(s=5, m=6)
        >>> found = projection_t_values(net, 2)
        >>> found.t == found.values[found.worst] == t_value(net.project(found.worst))
        True
    """

    values: dict[tuple[int, ...], int]
    worst: tuple[int, ...]
    t: int

    def __repr__(self) -> str:
        values = self.values if len(self.values) <= _MOST_SHOWN else f"<{len(self.values):,} projections>"
        return f"ProjectionTValues(values={values}, worst={self.worst}, t={self.t})"

    def _repr_html_(self) -> str:
        groups = defaultdict(list)
        for coordinates, t in self.values.items():
            groups[t].append(coordinates)
        rows = ["<tr><th><i>t</i></th><th>projections</th><th>coordinates</th></tr>"]
        for t in sorted(groups, reverse=True)[:_MOST_SHOWN]:
            first = ", ".join(map(word_text, groups[t][:_MOST_IN_A_ROW])) + ", …" * (len(groups[t]) > _MOST_IN_A_ROW)
            rows.append(f"<tr><td>{t}</td><td>{len(groups[t]):,}</td><td>{first}</td></tr>")
        if len(groups) > _MOST_SHOWN:
            rows.append("<tr><td>…</td></tr>")
        return f"<table>{''.join(rows)}</table>"


def _least_cost(net: DigitalNet) -> int:
    """Estimated nanoseconds for a t-value whose search is short."""
    return 200_000 + 60_000 * net.m + elimination_cost(net.b, net.m, net.m)


def projection_t_values(
    net: DigitalNet,
    k: int,
    alpha: int = 1,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
) -> ProjectionTValues:
    """The t-value of each projection on up to k coordinates.

    Args:
        net: Any digital net.
        k: The most coordinates in a projection.
        alpha: The order.
        method: As in `t_value`.
        time_limit: Seconds for all of them. `Undecided` bounds the largest t.
        threads: As in `min_hamming_weight`.

    Examples:
        The first and the third matrix share their first row.

        >>> found = projection_t_values(DigitalNet([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 0], [1, 1]]], b=2), 2)
        >>> found.worst, found.t
        ((0, 2), 1)
    """
    sizes = range(1, min(check.positive("k", k), require_net(net).s) + 1)
    alpha = check.positive("alpha", alpha)
    total = sum(comb(net.s, size) for size in sizes[:_MOST_SIZES])
    work = f"the t-values of {'over ' * (len(sizes) > _MOST_SIZES)}{amount(total)} projections"
    shares, workers = _may_share_work(method), thread_count(threads)
    in_one_pass = shares and is_worth_a_pass(net, total * _least_cost(net))
    require_affordable(work, nanoseconds=0 if in_one_pass else total * _least_cost(net), memory=total * _BYTES_EACH)
    values: dict[tuple[int, ...], int] = {}
    worst: tuple[int, ...] = ()
    ceiling, top, largest = _ceiling(alpha, net.n, net.m), alpha * net.m + 1, 0
    weights = np.array([ceiling])  # Each is top - t. This one is of the projection on no coordinate.
    with (
        reporting(lambda: Proven(largest, "the largest t", alpha * net.m), "the time limit was reached"),
        deadline(time_limit),
        many_runs_ahead(total // 20),  # Most searches end well before their estimate.
    ):
        for size in sizes:
            checkpoint("going through the projections", len(values), total)
            subsets = list(combinations(range(net.s), size))
            coordinates = np.fromiter(chain.from_iterable(subsets), np.int64).reshape(-1, size)
            weights = _least_of_parts(weights, coordinates, net.s)
            is_open = np.ones(len(subsets), dtype=bool)
            if in_one_pass:
                budget = quick_budget(net, size, alpha, int(weights.max()) - 1)
                found = np.minimum(weights, budget + 1)
                lower_in_one_pass(net, alpha, coordinates, found, workers, parts_are_done=True)
                is_open = (found > budget) & (found < weights)
                weights = np.where(is_open, weights, found)
            for done, i in enumerate(np.flatnonzero(is_open).tolist()):
                checkpoint("going through the projections", len(values) + done, total)
                t = t_value(net.project(subsets[i]), alpha, method, threads=threads)
                weights[i], largest = top - t, max(largest, t)
            values.update(zip(subsets, [top - weight for weight in weights.tolist()], strict=True))
            if (t := top - int(weights.min())) > values.get(worst, -1):
                worst, largest = subsets[weights.argmin()], t
    return ProjectionTValues(values, worst, largest)


def _least_of_parts(smaller: np.ndarray, coordinates: np.ndarray, s: int) -> np.ndarray:
    """For each set of coordinates, the least value of a set with one fewer. Both lists are in lexicographic order."""
    size = coordinates.shape[1] - 1
    # After c_0 < c_1 < ... come Σ binom(s - 1 - c_i, size - i) sets.
    later = np.array([[comb(s - 1 - c, size - i) for c in range(s)] for i in range(size)], dtype=np.int64)
    least = np.full(len(coordinates), smaller.max())
    for omitted in range(size + 1):
        kept = (column for i, column in enumerate(coordinates.T) if i != omitted)
        np.minimum(least, smaller[-1 - sum(map(np.take, later, kept))], out=least)
    return least
