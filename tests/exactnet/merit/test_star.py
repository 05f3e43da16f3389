import pickle
import threading
from fractions import Fraction
from itertools import product
from math import prod
from operator import le, lt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._merit.pairs.columns import columns_of
from exactnet._merit.star import search
from exactnet._merit.star.cells import Cells
from exactnet._points.exact import exact_points
from exactnet._support.clock import observed_by
from exactnet._support.compile_cache import can_compile

needs_numba = pytest.mark.skipif(not can_compile(), reason="numba is switched off")
TINY = Fraction(1, 10**40)
EIGHTHS = st.integers(0, 8).map(lambda k: Fraction(k, 8))
# Values that floats cannot tell apart, and floats that differ in their last bit.
NEAR_TIES = st.builds(lambda x, k: min(1, max(0, x + k * TINY)), EIGHTHS, st.integers(-2, 2))
LAST_BITS = st.builds(lambda x, to: float(np.nextafter(float(x), to)), EIGHTHS, st.sampled_from([0, 0.5, 1]))
VALUES = [EIGHTHS, NEAR_TIES, LAST_BITS | EIGHTHS, st.floats(0, 1), st.fractions(0, 1, max_denominator=30)]


@st.composite
def point_lists(draw, most_points):
    s, values = draw(st.sampled_from(list(most_points))), draw(st.sampled_from(VALUES))
    return draw(st.lists(st.tuples(*[values] * s), min_size=1, max_size=most_points[s]))


def assert_the_box_attains_the_value(points, found):
    rows = [[Fraction(x) for x in row] for row in points]
    inside = sum(all(map(le if found.closed else lt, row, found.corner)) for row in rows)
    assert (found.inside, found.size) == (inside, len(rows))
    assert found.value == abs(Fraction(inside, len(rows)) - prod(found.corner))


@given(point_lists({1: 10, 2: 7, 3: 4, 4: 2}))
def test_every_method_gives_the_definition_and_the_same_box(points):
    expected = en.star_discrepancy(points, "definition")
    assert [en.star_discrepancy(points, method) for method in ("auto", "grid", "search")] == [expected] * 3
    assert_the_box_attains_the_value(points, expected)


@needs_numba
@settings(max_examples=60)
@given(st.sampled_from([(1, 500), (2, 300), (2, 40), (3, 40), (4, 16), (5, 9), (7, 4)]), st.data())
def test_the_search_agrees_with_the_grid_on_larger_sets(shape, data):
    (s, size), random = shape, np.random.default_rng(data.draw(st.integers(0, 2**32)))
    points = data.draw(
        st.sampled_from([random.random((size, s)), en.sobol(s=s, m=9).to_numpy(stop=size), random.random((size, 1))])
    ) * np.ones(s)
    if steps := data.draw(st.sampled_from([0, 4, 32])):
        points = np.round(points * steps) / steps
    if data.draw(st.booleans()):
        points = np.nextafter(points, random.choice([0, 0.5, 1], points.shape))
    points **= data.draw(st.sampled_from([1, 1, 1, 0.2, 30]))
    with pytest.MonkeyPatch.context() as patch:
        if data.draw(st.booleans()):
            patch.setattr(search, "_BOXES_AT_ONCE", 2)
            patch.setattr(search, "_MOST_STEPS", 0)
            patch.setattr(search, "_MOST_WAITING", 4)
            patch.setattr(search, "_STEPS_PER_DIVE", 1)
        found = search.Search(Cells(columns_of(exact_points(points)))).run(threads=data.draw(st.integers(1, 3)))
    assert found == en.star_discrepancy(points, "grid")


@pytest.mark.parametrize("s, size", [(1, 9), (2, 30), (3, 12), (4, 7)])
def test_no_box_of_a_region_passes_its_bound(s, size):
    random = np.random.default_rng(s)
    for closed in (True, False) * (100 if can_compile() else 5):
        cells = Cells(columns_of(exact_points(random.integers(17, size=(size, s)) / 16)))
        grid, stack = search._grid(cells), search._stack(size, s)
        low, high = np.sort([random.integers(len(edges) - (not closed), size=2) for edges in cells.edges]).T
        stack.low[0], stack.high[0] = low, high
        search._search(grid, stack, closed, np.zeros(1), 0, np.empty((1, s + 1), dtype=np.int64))
        region = np.array(list(product(*map(range, low, high + 1)))).T
        counts = (cells.ranks[:, :, None] <= region[:, None, :]).all(axis=0).sum(axis=0)
        assert cells.best_of(region, counts, closed).value <= stack.bounds[0] + grid.margin / 2


@given(any_nets(bases=(2, 3, 5), max_s=2, max_m=2), st.booleans())
def test_a_net_counts_as_its_points(net, shift):
    net = en.digital_shift(net, seed=1) if shift else net
    assert en.star_discrepancy(net) == en.star_discrepancy(list(net.points()), "definition")


@pytest.mark.parametrize(
    "s, m, value",
    [
        (2, 4, Fraction(11, 64)),
        (2, 16, Fraction(106823, 2**30)),
        (3, 10, Fraction(1131881, 2**27)),
        (4, 9, Fraction(5785603, 2**28)),
        (5, 8, Fraction(1778972179, 2**35)),
        (8, 6, Fraction(857768521399, 2**42)),
    ],
)
@needs_numba
def test_sobol_nets_have_the_values_of_wahlstroms_program(s, m, value):
    assert en.star_discrepancy(en.sobol(s=s, m=m)).value == value


@pytest.mark.parametrize("m", [2, 3, 6, pytest.param(13, marks=needs_numba)])
def test_the_closed_form_for_hammersleys_points(m):
    expected = Fraction(m, 3) + Fraction(13, 9) - Fraction(4 * (-1) ** m, 9 * 2**m)
    assert 2**m * en.star_discrepancy(en.hammersley(b=2, m=m)).value == expected


def test_the_first_points_of_van_der_corput():
    points = list(en.sobol(s=1, m=3).points())
    assert [size * en.star_discrepancy(points[:size]).value for size in range(1, 8)] == [1, 1, 1.5, 1, 1.75, 1.5, 1.75]


@pytest.mark.parametrize("method", ["definition", "grid", "search"])
def test_a_point_on_an_upper_face_is_in_the_closed_box(method):
    found = en.star_discrepancy([(0, 0), (1, 0)], method)
    assert (found.value, found.corner, found.closed) == (1, (1, 0), True)
    found = en.star_discrepancy([(1, 1)], method)
    assert (found.value, found.corner, found.closed) == (1, (1, 1), False)


@pytest.mark.parametrize("method", ["grid", "search"])
@pytest.mark.parametrize("s", [1, 2, 3])
def test_a_difference_that_no_float_shows_decides_among_tied_boxes(s, method):
    """Each box that ends at a midpoint in the first coordinate alone has the value 1/10, until one plane moves."""
    for moved, sign in product(range(5), (1, -1)):
        points = [(Fraction(2 * i + 1, 10) + sign * TINY * (i == moved), *[TINY**2] * (s - 1)) for i in range(5)]
        points = points if s == 1 else [(x, *rest[1:], y) for x, *rest in points for y in (0.25, 0.75)]
        assert en.star_discrepancy(points, method) == en.star_discrepancy(points, "definition")


@needs_numba
def test_bounds_hold_at_every_turn_of_the_search():
    running = search.Search(Cells(columns_of(exact_points(en.sobol(s=5, m=8)))))
    seen, take = set(), running._take
    running._take = lambda: seen.add(running.bounds()) or take()
    value = running.run(1).value
    assert len(seen) > 20 and all(lower <= value <= upper for lower, upper in seen)
    assert running.bounds() == (value, value) and min(upper for _, upper in seen if upper > value) < 1.5 * value


@needs_numba
def test_bounds_close_in_after_a_search_is_cut_short():
    running, seen = search.Search(Cells(columns_of(exact_points(en.sobol(s=4, m=9))))), set()
    with observed_by(lambda *_: seen.add(running.bounds())):
        value = running.run(1, time_limit=0).value  # This limit only ends the first part.
    assert value == Fraction(5785603, 2**28) and all(lower <= value <= upper for lower, upper in seen)
    assert min(upper for _, upper in seen) < 2 * value


@needs_numba
def test_hopeless_work_is_refused_unless_a_time_limit_asks_for_bounds():
    net = en.sobol(s=16, m=10)
    with pytest.raises(en.LimitExceeded, match=r"estimated .* give a time limit"):
        en.star_discrepancy(net)
    en.star_discrepancy([0.5], "search")
    with pytest.raises(en.Undecided, match=r"proven so far: \S+ <= D\* <= ") as stopped:
        en.star_discrepancy(net, time_limit=0.3)
    assert 0 < stopped.value.lower < stopped.value.upper <= 1 and isinstance(stopped.value.upper, Fraction)
    for method in ("auto", "definition", "grid"):
        with pytest.raises(en.LimitExceeded, match="estimated"):
            en.star_discrepancy(en.sobol(s=300, m=60), method, time_limit=1)


@needs_numba
def test_ctrl_c_gives_bounds_and_ends_the_threads():
    def interrupt(work, *_):
        if work == search._WORK and threading.active_count() > before:
            raise KeyboardInterrupt

    before = threading.active_count()
    with observed_by(interrupt), pytest.raises(en.Interrupted) as stopped:
        en.star_discrepancy(en.sobol(s=16, m=10), time_limit=60)
    assert stopped.value.lower < stopped.value.upper


def test_a_result_prints_briefly_and_pickles():
    found = en.star_discrepancy(np.random.default_rng(1).random((1, 12)))
    assert len(repr(found)) < 300 and "…" in repr(found) and "D* = ≈" in found._repr_html_()
    assert pickle.loads(pickle.dumps(found)) == found
