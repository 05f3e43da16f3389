"""Every form of points gives the same exact values."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
from exactnet import oracle
from exactnet._points.exact import exact_points
from exactnet._points.table import PointTable


def fractions(points):
    exact = exact_points(points)
    columns = zip(exact.numerators(), exact.denominators, strict=True)
    return list(zip(*([Fraction(x, denominator) for x in column] for column, denominator in columns), strict=True))


def forms(net):
    array, rows = net.to_numpy(), list(net.points())
    mixed = [[float(x), y, Decimal(float(z))] for x, y, z in rows]
    arrays = [array.astype(kind) for kind in (np.float16, np.longdouble, ">f8", object)]
    return [net, rows, mixed, array.tolist(), np.ma.array(array), PointTable(array), sympy.Matrix(rows), *arrays]


def test_every_form_gives_the_points_of_the_net():
    net = en.sobol(s=3, m=3)
    frame = pytest.importorskip("pandas").DataFrame(net.to_numpy())
    for form in (*forms(net), frame, net.points()):
        assert fractions(form) == list(net.points())
    for form in (*forms(net), frame):
        assert oracle.compare(form, net).ok and oracle.t_value_of_points(form, b=2) == en.t_value(net)


@given(
    st.lists(st.fractions(0, 1) | st.floats(0, 1) | st.floats(0, 1, width=32).map(np.float32) | st.just(1), min_size=1)
)
def test_no_value_is_changed(values):
    assert fractions(values) == [(Fraction(*value.as_integer_ratio()),) for value in values]


def test_the_sizes_of_a_net_are_known_without_listing_it():
    exact = exact_points(en.sobol(s=2, m=50))
    assert (exact.size, exact.denominators) == (2**50, (2**50, 2**50))


@pytest.mark.parametrize(
    "points, message",
    [
        ([], "at least 1 point"),
        ([[]], "at least 1 coordinate"),
        (np.zeros((2, 2, 2)), r"shape \(N, s\)"),
        ([[[0.5]]], "real number"),
        ([[0.5], [0.5, 0.5]], "same length"),
        ([True], "real number"),
        (np.array(["0.5"]), "real number"),
        ([[np.nan, Fraction(1, 3)]], "must lie in"),
        ([Decimal("1e-999999999")], "exponent"),
        (np.ma.array([0.5, 0.2], mask=[0, 1]), "masked"),
        (list(np.ma.array([[0.5], [0.2]], mask=[0, 1])), "masked"),
        (PointTable(np.ma.array([[0.5], [0.2]], mask=[0, 1])), "masked"),
    ],
)
def test_bad_points(points, message):
    with pytest.raises(en.InvalidInput, match=message):
        exact_points(points)
    with pytest.raises(en.InvalidInput, match=message):
        oracle.count_boxes(points, b=2)
