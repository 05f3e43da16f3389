"""The star discrepancy, exactly. docs/star-discrepancy.md derives the methods."""

from fractions import Fraction
from math import comb, isqrt, prod

from ..._points.exact import ExactPoints, exact_points
from ..._points.intake import Points
from ..._support import arguments as check
from ..._support.clock import Proven, deadline, reporting
from ..._support.compile_cache import can_compile, is_worth_loading
from ..._support.limits import limit, require_affordable
from ..._support.text import amount, scientific
from ..._support.threads import thread_count
from ..pairs.columns import columns_of, require_room, rows_of
from ..pairs.costs import Cost, product_cost
from .cells import Cells, StarDiscrepancy, by_grid
from .definition import by_definition
from .search import Search, is_loaded, memory_of_a_thread

METHODS = ("auto", "definition", "grid", "search")
_PYTHON_SLOWNESS = 500  # Of the search, where numba is switched off.
_BYTES_PER_VALUE = 150
_MOST_GRID_MEMORY = 2**29
_STARTING_NANOSECONDS = 700_000  # Of the search's threads.
_NANOSECONDS_PER_THREAD = 5_000_000  # Less work than this does not repay one.


class _Bounds(Proven):
    def __str__(self) -> str:
        lower, upper = Fraction(self.lower), Fraction(self.upper)
        return f"{scientific(lower, 6, 'down')} <= {self.quantity} <= {scientific(upper, 6, 'up')}"


def _search_nanoseconds(size: int, s: int) -> int:
    """A fit to Sobol' points. Points of a larger discrepancy take less."""
    if s <= 2:
        return 50 * size * size.bit_length()
    root, axes = isqrt(size), min(s, size)
    return comb(root + axes, axes) * (500 + 50 * root // s)


def _costs(points: ExactPoints) -> dict[str, Cost]:
    size, s, bits = points.size, points.s, sum(map(int.bit_length, points.denominators))
    cells = prod(min(size + 2, denominator + 1) for denominator in points.denominators)
    ranking = Cost(size * (300 * s + 2 * bits) + 10 * product_cost(bits), size * (_BYTES_PER_VALUE * s + bits // 4))
    searching = _search_nanoseconds(size, s) * (1 if can_compile() else _PYTHON_SLOWNESS)
    work = {
        "definition": Cost(cells * (3000 * size + 10_000 * s + 10 * product_cost(bits)), 100 * size * s),
        "grid": Cost(cells * (10 + 3 * s), 42 * cells),
        "search": Cost(_STARTING_NANOSECONDS + searching, memory_of_a_thread(size, s)),
    }
    return {name: Cost(*map(sum, zip(cost, ranking, strict=True))) for name, cost in work.items()}


def _cheapest(costs: dict[str, Cost]) -> str:
    saving = costs["grid"].nanoseconds - costs["search"].nanoseconds
    fits = costs["grid"].memory <= max(_MOST_GRID_MEMORY, costs["search"].memory)
    is_faster = saving > 0 if is_loaded() else is_worth_loading(saving)
    return "grid" if fits and not is_faster else "search"


def worst_box(points: ExactPoints, method: str, threads: int, time_limit: float | None) -> StarDiscrepancy:
    search: Search | None = None

    def proven() -> Proven:
        lower, upper = search.bounds() if search else (Fraction(0), Fraction(1))
        least = Fraction(1, 2 * points.size)  # The count jumps by 1/N at a point.
        return _Bounds(max(least, lower), "D*", upper)

    require_room(points.s)
    work = f"the star discrepancy of {amount(points.size)} points in {points.s} dimensions"
    require_affordable(work, memory=_BYTES_PER_VALUE * points.size * points.s)  # Longer estimates take time themselves.
    costs = _costs(points)
    method = _cheapest(costs) if check.choice("method", method, METHODS) == "auto" else method
    gives_bounds = method == "search" and time_limit is not None
    require_affordable(
        f'{work} by the method "{method}"',
        nanoseconds=0 if gives_bounds else costs[method].nanoseconds,
        memory=costs[method].memory,
        hint="give a time limit to get bounds" if method == "search" and not gives_bounds else "",
    )
    by_memory = limit("max_megabytes") * 10**6 / costs[method].memory
    threads = max(1, int(min(threads, by_memory, costs[method].nanoseconds // _NANOSECONDS_PER_THREAD)))
    with reporting(proven), deadline(time_limit):
        columns = columns_of(points)
        if method == "definition":
            return by_definition(rows_of(columns))
        if method == "grid":
            return by_grid(Cells(columns))
        search = Search(Cells(columns))
        return search.run(threads, time_limit)


def star_discrepancy(
    points_or_net: Points, method: str = "auto", *, threads: int | None = None, time_limit: float | None = None
) -> StarDiscrepancy:
    r"""The star discrepancy, exactly, with a box that attains it.

    $$D^* = \sup_{y \in [0,1]^s} \Bigl| \frac{\#\{x : x \le y\}}{N} - y_1 \cdots y_s \Bigr|$$

    The supremum is reached by a closed box $[0, y]$ with too many points, or by a half-open one $[0, y)$ with too few.

    Args:
        points_or_net: As for `squared_discrepancy`. Points may repeat, and values may be 0 or 1.
        method: "grid" counts the points of about $N^s$ boxes at once. "search" rules out whole regions of corners.
            "auto" takes the cheaper of these, and "definition" counts each box in fractions. All give the same box.
        threads: How many threads the search may use; by default, one for each core.
        time_limit: Seconds after which to raise `Undecided`, whose `lower` and `upper` are fractions that are proven
            to bound $D^*$. With a time limit, a search is not refused for its estimated time.

    Examples:
        >>> from exactnet import sobol
        >>> found = star_discrepancy(sobol(s=2, m=4))
        >>> found.value, found.corner, found.closed
        (Fraction(11, 64), (Fraction(5, 8), Fraction(5, 8)), True)
    """
    with deadline(time_limit):
        return worst_box(exact_points(points_or_net), method, thread_count(threads), time_limit)
