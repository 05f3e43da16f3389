from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc
from support import any_nets

import exactnet as en
from exactnet._merit import discrepancy
from exactnet._merit.discrepancy import KINDS
from exactnet._merit.pairs import PairSum
from exactnet._support.compile_cache import can_compile

KIND = st.sampled_from(KINDS)


def point_lists(values, max_s=3):
    return st.integers(1, max_s).flatmap(lambda s: st.lists(st.tuples(*[values] * s), min_size=1, max_size=8))


@given(point_lists(st.fractions(0, 1, max_denominator=30) | st.floats(0, 1)), KIND)
def test_every_method_gives_the_definition(points, kind):
    expected = en.squared_discrepancy(points, kind, "definition")
    assert [en.squared_discrepancy(points, kind, method) for method in ("auto", "pairs", "sorted")] == [expected] * 3


@given(any_nets(bases=(2, 3, 5), max_m=2), st.booleans(), KIND)
def test_a_net_counts_as_its_points(net, shift, kind):
    net = en.digital_shift(net, seed=1) if shift else net
    assert en.squared_discrepancy(net, kind) == en.squared_discrepancy(list(net.points()), kind, "definition")


@given(point_lists(st.floats(0, 1)), st.sampled_from([np.float16, np.float32, np.float64, np.longdouble, ">f8"]))
def test_floats_count_at_their_exact_values(points, dtype):
    array = np.array(points).astype(dtype)
    exact = [[Fraction(*x.as_integer_ratio()) for x in row] for row in array]
    assert en.squared_discrepancy(array, "CD") == en.squared_discrepancy(exact, "CD")


def test_other_forms_of_points():
    pandas = pytest.importorskip("pandas")
    rows = [[0.25, 1.0], [-0.0, 0.5], [0.75, 0.125]]
    forms = [pandas.DataFrame(rows), iter(rows), np.asfortranarray(rows), [[*map(Decimal, row)] for row in rows]]
    assert {en.squared_discrepancy(form) for form in forms} == {en.squared_discrepancy(rows)}
    assert en.squared_discrepancy(np.array([0.25, 0.75])) == Fraction(1, 48)


@pytest.mark.parametrize("name", ["L2-star", "CD", "WD", "MD"])
def test_scipy_agrees_on_few_points(name):
    points = qmc.Halton(3, seed=1).random(20)
    theirs = qmc.discrepancy(points, method=name) ** (2 if name == "L2-star" else 1)
    assert float(en.squared_discrepancy(points, name)) == pytest.approx(theirs, rel=1e-10)


@pytest.mark.parametrize("kind, factor", [("centered", 12), ("wrap-around", 6), ("mixture", 8)])
def test_midpoints_where_floating_point_fails(kind, factor):
    size = 3**9
    midpoints = [Fraction(2 * i + 1, 2 * size) for i in range(size)]
    assert en.squared_discrepancy(midpoints, kind) == Fraction(1, factor * size**2)


@pytest.mark.parametrize("m", [1, 2, 7, 15])
def test_the_closed_forms_for_hammersleys_points(m):
    identity, f = np.eye(m, dtype=int), Fraction
    net = en.DigitalNet([identity, identity[::-1]], b=2)
    star = f(m**2, 64) + f(29 * m, 192) + f(3, 8) - f(m, 2 ** (m + 4)) + f(1, 2 ** (m + 2)) - f(1, 72 * 4**m)
    assert en.squared_discrepancy(net) * 4**m == star
    assert en.squared_discrepancy(net, "extreme") * 4**m == f(m, 64) + f(1, 72) - f(1, 9 * 4 ** (m + 2))


def test_the_periodic_discrepancy_of_a_grid():
    """The kernel is 1/3 + B_2(d), whose mean over the differences of n equally spaced points is 1/3 + 1/(6n²)."""
    grid = list(product([Fraction(i, 5) for i in range(5)], repeat=2))
    assert en.squared_discrepancy(grid, "periodic") == (Fraction(1, 3) + Fraction(1, 150)) ** 2 - Fraction(1, 9)


LONG = st.fractions(0, 1) | st.floats(0, 1) | st.integers(0, 3**300).map(lambda k: Fraction(k, 3**300))


@given(point_lists(LONG, max_s=12), KIND, st.integers(1, 40), st.booleans(), st.booleans())
def test_an_enclosure_is_tight_and_holds_the_exact_value(points, kind, digits, compiled, bad_guess):
    exact = en.squared_discrepancy(points, kind)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PairSum, "_takes_compiled_code", lambda _: compiled and can_compile())
        if bad_guess:
            patch.setattr(discrepancy, "_precision", lambda *_: 1)
        found = en.squared_discrepancy_enclosure(points, kind, digits)
    assert found.lower <= exact <= found.upper <= found.lower * (1 + Fraction(1, 10**digits))


def test_an_enclosure_of_floats_that_it_must_round():
    points = np.array([[5e-324, 0.3], [1e-100, 1e-40], [0.7, 1.0]])
    found = en.squared_discrepancy_enclosure(points, "MD", 5)
    assert found.lower <= en.squared_discrepancy(points, "MD") <= found.upper


def test_unrelated_denominators_are_refused_but_enclosed():
    points = [[Fraction(1, 10**9 + i), Fraction(i, 2 * i + 1)] for i in range(3000)]
    with en.limits(max_seconds=5):
        with pytest.raises(en.LimitExceeded, match="ask for an enclosure"):
            en.squared_discrepancy(points, "CD")
        found = en.squared_discrepancy_enclosure(points, "CD")
    assert float(found.lower) == pytest.approx(qmc.discrepancy(np.array(points, dtype=float)), rel=1e-8)


@pytest.mark.parametrize(
    "points, message",
    [
        ([], "at least 1 point"),
        (np.empty((0, 2)), "at least 1 point"),
        (np.empty((2, 0)), "at least 1 coordinate"),
        (np.zeros((2, 2, 2)), r"shape \(N, s\)"),
        (np.array([[0.5], [np.nan]]), r"points\[1\] must lie in \[0, 1\], not nan"),
        ([[0.5], [np.inf]], r"points\[1\] must lie in \[0, 1\], not inf"),
        ([Decimal("sNaN")], "must lie in"),
        ([[Fraction(3, 2)]], "must lie in"),
        (np.array([[3, 1]]), "must lie in"),
        ([[0.5], [0.5, 0.5]], "same length"),
        ([["0.5"]], "must be a real number"),
        ([0.5j], "must be a real number"),
        (np.ma.array([0.5, 0.2], mask=[0, 1]), "masked"),
        (0.5, "must be a sequence"),
    ],
)
def test_bad_points(points, message):
    for figure in (en.squared_discrepancy, en.squared_discrepancy_enclosure):
        with pytest.raises(en.InvalidInput, match=message):
            figure(points)


def test_bad_arguments_and_hopeless_sizes():
    with pytest.raises(en.InvalidInput, match="l2-star, centered"):
        en.squared_discrepancy([0.5], "star")
    with pytest.raises(en.InvalidInput, match="method must be one of"):
        en.squared_discrepancy([0.5], method="digits")
    for figure in (en.squared_discrepancy, en.squared_discrepancy_enclosure):
        with pytest.raises(en.LimitExceeded, match="estimated"):
            figure(en.optimal_order_net(alpha=2, s=2, w=3))


def test_every_figure_takes_every_form_of_points():
    net = en.sobol(s=2, m=2)
    rows = [(0, 0.0), (Decimal("0.5"), Fraction(1, 2)), (np.float32(0.25), 0.75), (sympy.Rational(3, 4), 0.25)]
    forms = [rows, net.to_numpy(), np.ma.array(net.to_numpy()), en.PointTable(net.to_numpy())]
    for figure in (en.squared_discrepancy, en.star_discrepancy, lambda p: en.haar_coefficient(p, (0, 0), (0, 0))):
        assert [figure(form) for form in forms] == [figure(net)] * len(forms)
    assert en.squared_error(en.PointTable(np.array([*net.points()])), 2) == en.squared_error(net, 2)


def test_results_in_a_notebook():
    twelfth = "8.3333333 × 10<sup>−2</sup> ≤ <i>{}</i><sup>2</sup> ≤ 8.3333334 × 10<sup>−2</sup>"
    assert twelfth.format("D") in en.squared_discrepancy_enclosure([0.5])._repr_html_()
    assert twelfth.format("e") in en.ErrorEnclosure(Fraction(1, 12), Fraction(1, 12), "")._repr_html_()
    shown = en.WorstCaseError(Fraction(4), "<b>", "", 1, 1, 1)._repr_html_()
    assert "≈ 2.00000," in shown and "&lt;b&gt;" in shown
