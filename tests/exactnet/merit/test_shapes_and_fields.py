"""Every figure on nets with more rows than columns, and fewer, over prime fields and over F_4 and F_9."""

from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest
import sympy

import exactnet as en

SHAPES = [(2, 4, 2), (2, 2, 4), (3, 3, 1), (3, 1, 2), (4, 2, 1), (4, 1, 2), (4, 3, 2), (9, 2, 1), (9, 1, 2)]


@pytest.fixture(params=SHAPES, ids=lambda shape: "b={} n={} m={}".format(*shape))
def net(request):
    """Its last row and its last column both matter: each alone reaches the last digit of the first coordinate."""
    b, n, m = request.param
    entries = np.random.default_rng(b + n).integers(b, size=(2, n, m))
    entries[0, :, -1], entries[0, -1] = 0, 0
    entries[0, -1, -1], entries[1, 0, 0] = b - 1, 1
    return en.DigitalNet(entries, b)


def dual_words(net):
    """As digits of the shape (s, n), by trying every word."""
    words = np.array(list(product(range(net.b), repeat=net.s * net.n)))
    is_dual = ~net._field.matmul(words, net.entries.reshape(-1, net.m)).any(axis=1)
    return words[is_dual].reshape(-1, net.s, net.n).tolist()


def test_figures_of_the_points_alone(net):
    points, (x, y) = list(net.points()), sympy.symbols("x y")
    figures = [
        en.star_discrepancy,
        lambda p: en.squared_discrepancy(p, "mixture"),
        lambda p: en.squared_discrepancy(p, kernel=1 + x * y),
        en.squared_discrepancy_enclosure,
        lambda p: en.haar_coefficient(p, (0, -1), (0, 0)),
        lambda p: en.squared_error(p, 2),
    ]
    assert [figure(net) for figure in figures] == [figure(points) for figure in figures]
    assert en.integration_error(net, {(2, 1): 1}) == sum(u * u * v for u, v in points) / net.size - Fraction(1, 6)


def test_every_gain(net):
    depths = range(net.n + 2) if net.size < 50 else range(2)
    for u in [(0,), (1, 0)]:
        for k in product(depths, repeat=len(u)):
            assert en.gain_coefficient(net, u, k) == en.gain_coefficient(net, u, k, "definition")


@pytest.mark.parametrize("b", [4, 9])
def test_the_gains_of_a_net_whose_rows_are_independent_only_in_its_field(b):
    """Three pairwise independent forms on F_b² have b - 1 relations, and none has a zero."""
    p = 2 if b == 4 else 3
    net = en.DigitalNet([[[p, 0]], [[0, p]], [[p, p]], [[1, p]]], b)
    for u in [(0, 1, 2), (0, 2, 3), (0, 1, 2, 3)]:
        relations = b - 1 if len(u) == 3 else (b - 1) * (b - 3)
        assert en.gain_coefficient(net, u, [0] * len(u)) == Fraction(b**2 * relations, (b - 1) ** len(u))


def test_the_variance(net):
    f = {(1, 2): 1, (1, 0): -2} if net.size < 50 else {(1, 1): 1}
    expected = en.scrambled_variance(net, f, "definition")
    assert [en.scrambled_variance(net, f, method) for method in ("auto", "points", "ranks")] == [expected] * 3


def test_sums_over_the_dual(net):
    b, words = net.b, dual_words(net)
    wafom = sum(Fraction(1, b ** sum(a + 1 for k in word for a, digit in enumerate(k, 1) if digit)) for word in words)
    assert {en.wafom(net, 1, method) for method in ("auto", "points", "definition")} == {wafom - 1}
    beyond = Fraction(b, b ** (2 * net.n))  # The sum of b^(-2l) over the (b - 1) b^(l - n) ways to go on to l >= n.

    def weight(k):
        return beyond + Fraction(1, b ** (2 * max((a for a, digit in enumerate(k) if digit), default=0)))

    p_2 = sum(prod(map(weight, word)) for word in words) - 1
    assert {en.p_alpha(net, 2, method=method) for method in ("auto", "points", "ranks", "definition")} == {p_2}


def test_the_mean_over_shifts(net):
    line, cells = net.project([0]), net.b**net.n
    errors = [en.squared_error(en.digital_shift(line, [Fraction(i, cells)]), 2) for i in range(cells)]
    methods = ["auto", "points", *["definition"] * (cells * net.size < 300), *["digits"] * (net.polynomial is None)]
    assert {en.shift_mean_squared_error(line, 2, method) for method in methods} == {sum(errors) / cells}


@pytest.mark.parametrize("b", [4, 9])
def test_the_method_digits_is_refused_by_name_and_never_chosen(b):
    grid = en.DigitalNet([np.eye(5, dtype=int)], b)  # Its dual has no word but zero.
    for refused in (
        lambda: en.shift_mean_squared_error(grid, 1, "digits"),
        lambda: en.squared_error(grid, 1, "digits"),
        lambda: en.squared_error_enclosure(grid, 1),
    ):
        with pytest.raises(en.InvalidInput, match=rf'"digits", but this net is over GF\({b}\)'):
            refused()
    expected = Fraction(1, 3 * grid.size**2)  # Of the left ends of N equal intervals.
    assert en.squared_error(grid, 1) == en.squared_error(grid, 1, "points") == expected
    assert en.shift_mean_squared_error(grid, 1) == expected
    assert en.integration_error(grid, {(1,): 1}) == -Fraction(1, 2 * grid.size)
