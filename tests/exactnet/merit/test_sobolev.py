import pickle
from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, any_nets, constructed, edited

import exactnet as en

ALPHA = st.integers(1, 4)
UNIT = st.fractions(0, 1, max_denominator=12)


def weights_for(s):
    return st.none() | st.tuples(*[st.fractions(0, 3, max_denominator=5)] * s)


def literal_error(points, alpha, weights=None):
    return sum(en.kernel(x, y, alpha=alpha, weights=weights) for x in points for y in points) / len(points) ** 2 - 1


@given(UNIT, UNIT, ALPHA)
def test_the_kernel_is_sympys_formula(x, y, alpha):
    z = sympy.Symbol("z")

    def scaled(r, at):
        return sympy.bernoulli(r, z).subs(z, sympy.Rational(at.numerator, at.denominator)) / sympy.factorial(r)

    expected = sum(scaled(r, x) * scaled(r, y) for r in range(alpha + 1)) + (-1) ** (alpha + 1) * scaled(
        2 * alpha, abs(x - y)
    )
    value = en.kernel(x, y, alpha=alpha)
    assert value == Fraction(int(expected.p), int(expected.q))
    assert en.kernel((x, y), (y, x), alpha=alpha, weights=(1, 2)) == value * (2 * value - 1)


@given(
    st.integers(1, 3).flatmap(
        lambda s: st.tuples(st.lists(st.tuples(*[UNIT] * s), min_size=1, max_size=9), weights_for(s))
    ),
    ALPHA,
)
def test_sums_over_pairs_on_any_rational_points(case, alpha):
    points, weights = case
    expected = literal_error(points, alpha, weights)
    for method in ("auto", "definition", "sorted"):
        assert en.squared_error(points, alpha, method, weights=weights) == expected


@given(any_nets(bases=(2, 3, 5), max_m=3), ALPHA, st.booleans())
def test_sorting_gives_the_definition_on_nets(net, alpha, shift):
    net = en.digital_shift(net, seed=1) if shift else net
    assert en.squared_error(net, alpha, "sorted") == en.squared_error(net, alpha, "definition") > 0


@pytest.mark.parametrize("case", REFERENCE["squared_error"], ids=lambda case: f"b{case['b']}-s{case['s']}-w{case['w']}")
def test_reference_errors(case):
    assert en.squared_error(constructed(case), case["alpha"]) == Fraction(case["error_squared"])


def test_every_method_on_the_smallest_net_of_theorem_1():
    net = en.optimal_order_net(alpha=2, s=1, w=1)
    assert len({en.squared_error(net, 2, method) for method in ("sorted", "points", "digits")}) == 1


@pytest.mark.parametrize("b, s, beta, g", [(5, 1, 2, 2), (17, 2, 2, 4)])
def test_a_large_hamming_weight_makes_the_shift_mean_exact(b, s, beta, g):
    net = en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=1)
    assert en.squared_error(net, 1, "digits", weights=[2] * s) == en.squared_error(net, 1, "sorted", weights=[2] * s)


def test_the_shift_mean_is_not_used_where_it_differs():
    net = en.goda_suzuki_yoshiki(b=13, s=1, beta=4, g=3, w=1)
    assert en.shift_mean_squared_error(net, 2) != en.squared_error(net, 2) == en.squared_error(net, 2, "sorted")
    for method in ("digits", "points"):
        with pytest.raises(ValueError, match="word of Hamming weight 4"):
            en.squared_error(net, 2, method)


def test_the_guarantee_comes_from_the_matrices_alone():
    net = en.optimal_order_net(alpha=2, s=1, w=2)
    assert "certificate" in en.worst_case_error(pickle.loads(pickle.dumps(net)), 2).basis
    for same_points in (en.DigitalNet(net.matrices), net.truncate(), net.project([0])):
        assert "certificate" in en.worst_case_error(same_points, 2).basis
    for damaged in (net.truncate(m=3), edited(net, (0, 31), 0)):
        with pytest.raises(ValueError, match="needs the dual's Hamming weight"):
            en.squared_error(damaged, 2, "digits")
    assert en.worst_case_error(net.truncate(m=3), 2).method == "sorted"


def test_decimals_below_the_range_of_floats():
    error = en.worst_case_error(en.optimal_order_net(alpha=2, s=1, w=34), 2)
    mantissa, exponent = error.decimal(8).split("e")
    low, high = ((Fraction(mantissa) + Fraction(side, 2 * 10**7)) * Fraction(10) ** int(exponent) for side in (-1, 1))
    assert int(exponent) < -324 and low**2 < error.squared < high**2


def test_the_normalised_error_divides_by_the_natural_logarithm():
    error = en.worst_case_error(en.sobol(s=3, m=4), 2)
    expected = sympy.sqrt(sympy.Rational(error.squared.numerator, error.squared.denominator)) * 256 / sympy.log(16)
    assert error.normalised(10) == f"{float(expected):.9e}"


def polynomials(s):
    return st.dictionaries(st.tuples(*[st.integers(0, 5)] * s), st.fractions(-5, 5, max_denominator=7), max_size=4)


@given(any_nets(bases=(2, 3), max_s=2, max_m=3), ALPHA, st.data())
def test_no_polynomial_beats_the_worst_case(net, alpha, data):
    f = data.draw(polynomials(net.s))
    weights = data.draw(weights_for(net.s).filter(lambda gammas: gammas is None or all(gammas)))
    bound = en.squared_error(net, alpha, weights=weights) * en.squared_norm(f, alpha, weights=weights)
    assert en.integration_error(net, f) ** 2 <= bound


def test_errors_and_norms_are_sympys_integrals():
    x, y = sympy.symbols("x y")
    f, net = sympy.Poly(x**4 * y / 3 - 2 * x * y**3 + 5, x, y), en.faure(b=3, s=2, m=2)
    mean = sum(f.eval(tuple(sympy.Rational(c.numerator, c.denominator) for c in point)) for point in net.points()) / 9
    assert en.integration_error(net, f) == mean - sympy.integrate(f.as_expr(), (x, 0, 1), (y, 0, 1))
    norm = 0
    for orders in product(range(3), repeat=2):
        g = f.as_expr().diff(x, orders[0], y, orders[1])
        for variable, r in zip((x, y), orders, strict=True):
            g = sympy.integrate(g, (variable, 0, 1)) if r < 2 else g
        norm += sympy.integrate(g**2, (x, 0, 1), (y, 0, 1))
    assert en.squared_norm(f, 2) == norm


def test_polynomials_on_nets_too_large_to_list():
    small, f = en.optimal_order_net(alpha=2, s=1, w=1), {4: 1, 1: Fraction(1, 3)}
    assert en.integration_error(small, f) == en.integration_error(small, f, "definition")
    assert en.integration_error(small, {9: 1}) == en.integration_error(small, {9: 1}, "definition")
    large, g = en.optimal_order_net(alpha=2, s=2, w=1), {(5, 3): 1}
    assert 0 < en.integration_error(large, g) ** 2 <= en.squared_error(large, 2) * en.squared_norm(g, 2)


def test_refusals_and_bad_input():
    with pytest.raises(en.LimitExceeded, match=r"estimated .* enclosure"):
        en.squared_error(en.optimal_order_net(alpha=2, s=3, w=1), 2)
    with pytest.raises(en.LimitExceeded, match="estimated"):
        en.squared_error(en.sobol(s=8, m=30), 2)
    with pytest.raises(en.LimitExceeded):  # Before any long search for its Hamming weight.
        en.squared_error(en.optimal_order_net(alpha=2, s=3, w=1).truncate(), 2, time_limit=20)
    with pytest.raises(en.Undecided):
        en.squared_error(en.optimal_order_net(alpha=2, s=2, w=3), 2, time_limit=0.1)
    with pytest.raises(ValueError, match="must be exact"):
        en.squared_error([0.5], 2)
    with pytest.raises(ValueError, match="s = 1 elements"):
        en.squared_error([0], 2, weights=[1, 1])


def test_a_high_degree_is_summed_over_few_points_or_refused():
    expected = Fraction(1 + 2**20000, 3**20001) - Fraction(1, 20001)
    assert en.integration_error(en.DigitalNet([[[1]]], b=3), {20000: 1}) == expected
    with en.limits(max_seconds=5), pytest.raises(en.LimitExceeded, match="over the grid"):
        en.integration_error(en.faure(b=3, s=1, m=20), {10000: 1})
