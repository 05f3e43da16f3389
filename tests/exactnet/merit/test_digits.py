"""The methods "points" and "digits" for the mean over digital shifts, and each of their parts."""

from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._merit.digits.code_sums import code_sums
from exactnet._merit.digits.means import NetMean
from exactnet._merit.digits.relations import complementary_minors, minors, related
from exactnet._merit.digits.shift_kernel import shift_kernel
from exactnet._merit.digits.subspaces import Plan, mean_by_digits
from exactnet._merit.digits.weight_series import weight_series
from exactnet._merit.shift_mean import weighted_kernels
from exactnet._net import with_rows
from exactnet._support.clock import observed_by

ALPHA = st.integers(1, 4)
PLANS = st.sampled_from([Plan(0), Plan(1), Plan(0, 1), Plan(0, 9)])


def weights_for(s):
    return st.none() | st.tuples(*[st.fractions(0, 3, max_denominator=5)] * s)


@given(any_nets(bases=(2, 3), max_n=2, max_m=2), ALPHA, st.data())
def test_the_shift_mean_is_the_literal_average_over_shifts(net, alpha, data):
    assume(net.b ** (net.n * net.s) <= 81)
    weights, grid = data.draw(weights_for(net.s)), [Fraction(i, net.b**net.n) for i in range(net.b**net.n)]
    errors = [
        en.squared_error(en.digital_shift(net, shift), alpha, "definition", weights=weights)
        for shift in product(grid, repeat=net.s)
    ]
    for method in ("auto", "definition", "points", "digits"):
        assert en.shift_mean_squared_error(net, alpha, method, weights=weights) == sum(errors) / len(errors)


@given(any_nets(bases=(2, 3, 5), max_n=3, max_m=2), ALPHA)
def test_the_sum_over_points_gives_the_definition(net, alpha):
    assume(net.b**net.n <= 27)
    assert en.shift_mean_squared_error(net, alpha, "points") == en.shift_mean_squared_error(net, alpha, "definition")


@given(any_nets(bases=(2, 3, 5), max_n=3, max_m=2), ALPHA, PLANS)
def test_every_plan_gives_the_definition(net, alpha, plan):
    assume(net.b**net.n <= 27 and (alpha * net.n) ** net.s <= 250)
    mean = mean_by_digits(net, [shift_kernel(net.b, net.n, alpha)] * net.s, plan)
    assert mean - 1 == en.shift_mean_squared_error(net, alpha, "definition")


@given(any_nets(bases=(2, 3, 5, 7), max_n=4, max_m=4), ALPHA, PLANS, st.data())
def test_every_plan_gives_the_sum_over_points(net, alpha, plan, data):
    assume((alpha * net.n) ** net.s <= 250)
    weights = data.draw(weights_for(net.s))
    expansions = weighted_kernels(net, alpha, weights or (Fraction(1),) * net.s)
    expected = en.shift_mean_squared_error(net, alpha, "points", weights=weights)
    assert mean_by_digits(net, expansions, plan) - 1 == expected


@pytest.mark.parametrize(
    "b, s, m, n, alpha, plan",
    [
        (2, 2, 14, 17, 2, Plan(1)),  # Tuples are screened in a few columns.
        (5, 2, 6, 22, 2, Plan(0, 2)),  # They are screened by determinants, and runs of tables are multiplied out.
        (5, 3, 6, 10, 2, Plan(0, 3)),
        (3, 1, 9, 14, 4, Plan(1)),
        (7, 2, 5, 5, 3, Plan(0)),
        (2, 3, 5, 2, 4, Plan(1)),
        (257, 2, 2, 3, 2, Plan(0)),
        (257, 2, 2, 3, 2, Plan(0, 2)),  # The points come in several blocks.
        (401, 2, 2, 2, 2, Plan(0)),  # A line is too long for a table, and for one sum.
        (101, 2, 1, 3, 4, Plan(0, 1)),  # Limbs outgrow machine words.
    ],
)
def test_plans_and_points_agree_on_larger_nets(b, s, m, n, alpha, plan):
    net = en.random_net(b=b, s=s, m=m, n=n, seed=m)
    expected = en.shift_mean_squared_error(net, alpha, "points")
    assert mean_by_digits(net, [shift_kernel(b, n, alpha)] * s, plan) - 1 == expected


@given(st.sampled_from([2, 3, 5, 7]), st.integers(1, 5), st.integers(1, 3), st.booleans(), st.randoms())
def test_sums_over_codes_are_the_literal_sums(b, k, d, even, random):
    def table():
        values = [random.randint(-(10**12), 10**12) for _ in range(b)]
        return tuple(values[min(z, b - z) if even else z] for z in range(b))

    forms = np.array([[[random.randrange(b) for _ in range(4)] for _ in range(d)] for _ in range(k)])
    tables = [table() for _ in range(k)]
    cut, checked = random.randint(0, k), 0
    for found in related(forms, np.zeros(k, dtype=bool), b):
        (sums,) = code_sums(found, [[tuple(tables[:cut])], [tuple(tables[cut:])]], [np.arange(len(found.tuples))])
        for i, value in zip(found.tuples, sums, strict=True):
            words = {tuple(forms[:, :, i] @ point % b) for point in product(range(b), repeat=d)}
            assert value == sum(prod(f[z] for f, z in zip(tables, word, strict=True)) for word in words)
            checked += 1
    assert checked == 4


@given(st.sampled_from([5, 67, 2**27 - 39]), st.integers(1, 6), st.randoms())
def test_minors_give_the_determinant_up_to_its_sign(b, k, random):
    rows, cut = np.array([[random.randrange(b) for _ in range(k)] for _ in range(k)]), random.randint(0, k)
    found = (minors(rows[:cut, :, None], b) * complementary_minors(rows[cut:, :, None], b)).sum()
    expected = sympy.Matrix(rows).det()
    assert found % b in (expected % b, -expected % b)


@given(any_nets(bases=(2, 3), max_s=2, max_n=3), st.integers(2, 3))
def test_sums_over_the_dual_without_listing_it(net, alpha):
    b, n, words = net.b, net.n, list(en.DualNet(net))
    diagonal = sum(en.kernel_walsh_coefficient(k, k, b=b, alpha=alpha) for k in words)
    weight_sum = sum(Fraction(1, b ** (2 * en.dick_weight(k, alpha, b=b))) for k in words)
    for expansion, expected in (
        (shift_kernel(b, n, alpha, over_cells=True), diagonal),
        (weight_series(b, n, alpha, 2), weight_sum),
    ):
        assert (
            NetMean(net, [expansion] * net.s, "points").value()
            == expected
            == mean_by_digits(net, [expansion] * net.s, Plan(0))
            == mean_by_digits(net, [expansion] * net.s, Plan(0, 9))
        )


@given(any_nets(bases=(2, 3), max_s=2, max_n=3), st.integers(2, 3))
def test_the_sum_over_the_infinite_dual_is_the_limit_of_finite_ones(net, alpha):
    infinite = [weight_series(net.b, net.n, alpha, 1, infinite=True)] * net.s
    value = NetMean(net, infinite, "points").value()
    padded = en.dick_enumerator(with_rows(net, 60), alpha, "macwilliams")
    assert 0 < value - sum(Fraction(count, net.b**weight) for weight, count in padded.items()) < Fraction(1, 2**45)
    assert value == mean_by_digits(net, infinite, Plan(0)) == mean_by_digits(net, infinite, Plan(0, 9))


@pytest.mark.parametrize(
    "alpha, s, w, work",
    [(6, 3, 1, "expanding the kernel"), (2, 2, 2, "laying terms out in limbs"), (2, 2, 2, "summing over relations")],
)
def test_each_stage_can_be_stopped(alpha, s, w, work):
    def stop(reached, done, total):
        if reached == work:
            raise en.Undecided(work)

    with pytest.raises(en.Undecided, match=work), observed_by(stop):
        en.squared_error(en.optimal_order_net(alpha=alpha, s=s, w=w), alpha, "digits")
