from fractions import Fraction
from itertools import combinations

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Max, Min, Rational

import exactnet as en
from exactnet import symbolic
from exactnet._merit.pairs import PairSum
from exactnet._support.compile_cache import can_compile

x, y = sympy.symbols("x y")
HALF = Rational(1, 2)
d, a, a_y = Abs(x - y), Abs(x - HALF), Abs(y - HALF)
POINTS = [(0, 0.3, 1), (0.5, 0.3, 0.75), (Fraction(1, 3), 0.9, 0.5), (1, 0, Fraction(2, 7))]


@pytest.mark.parametrize(
    "kind, kernel",
    [
        ("l2-star", 1 - Max(x, y)),
        ("centered", 1 + (a + Abs(1 - 2 * y) / 2 - Abs(y - x)) / 2),
        ("wrap-around", 3 * HALF - d * (1 - d)),
        ("mixture", Rational(15, 8) - a / 4 - a_y / 4 - 3 * d / 4 + (x - y) ** 2 / 2),
        ("extreme", Min(x, y) - x * y),
        ("periodic", sympy.Poly(HALF - d + d**2, d)),
    ],
)
def test_the_kernel_of_a_kind_gives_that_kind(kind, kernel):
    assert en.squared_discrepancy(POINTS, kernel=kernel) == en.squared_discrepancy(POINTS, kind)


def test_the_sobolev_kernel_gives_the_worst_case_error():
    u, v = sympy.symbols("x y", positive=True)
    net, kernel = en.faure(b=3, s=2, m=2), symbolic.kernel(2, u, v, Abs(u - v))
    assert en.squared_discrepancy(net, kernel=kernel) == en.squared_error(net, 2)


def test_weights_give_the_weighted_sum_over_projections():
    weights, expected = [Fraction(3), Fraction(0), Fraction(1, 9)], 0
    for u in (u for size in (1, 2, 3) for u in combinations(range(3), size)):
        expected += sympy.prod(weights[j] for j in u) * en.squared_discrepancy([[p[j] for j in u] for p in POINTS])
    assert en.squared_discrepancy(POINTS, kernel=[1 + gamma * (1 - Max(x, y)) for gamma in weights]) == expected


TERMS = [1, d, x * y, x + y, a * a_y, x * a_y + y * a, d**3 * (x**2 + y**2), 10**30 * d]
KERNELS = st.lists(st.tuples(st.integers(-2, 2), st.sampled_from(TERMS)), max_size=2).map(
    lambda terms: sum(c * term for c, term in terms)
)


@settings(max_examples=40)
@given(st.lists(KERNELS, min_size=1, max_size=3), st.booleans(), st.data())
def test_every_method_gives_the_definition_though_a_kernel_is_not_definite(kernels, compiled, data):
    values = st.fractions(0, 1, max_denominator=30) | st.floats(2**-20, 1)
    points = data.draw(st.lists(st.tuples(*[values] * len(kernels)), min_size=1, max_size=6))
    expected = en.squared_discrepancy(points, method="definition", kernel=kernels)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PairSum, "_takes_compiled_code", lambda _: compiled and can_compile())
        assert [en.squared_discrepancy(points, method=m, kernel=kernels) for m in ("pairs", "sorted")] == [expected] * 2


@pytest.mark.parametrize(
    "kernel, message",
    [
        (x * y**2, "symmetric"),
        (a, "symmetric"),
        (1 + 0.5 * x * y, "rational coefficients, but it holds 0.5"),
        (sympy.exp(-d), "holds exp"),
        (1 / (1 + x * y), "holds 1/"),
        (Abs(x + y - 1), "holds Abs"),
        (sympy.Symbol("gamma") * d, "holds gamma"),
        (sympy.Symbol("d"), "holds d"),
        (sympy.pi * d, "holds pi"),
        ("x * y", "must be a SymPy polynomial"),
        (lambda x, y: x * y, "must be a SymPy polynomial"),
        ([d, d], "s = 3 of them, not 2"),
    ],
)
def test_bad_kernels(kernel, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.squared_discrepancy(POINTS, kernel=kernel)


def test_a_kind_beside_a_kernel_and_a_hopeless_degree_are_refused():
    with pytest.raises(en.InvalidInput, match="not both"):
        en.squared_discrepancy(POINTS, "CD", kernel=d)
    with pytest.raises(en.LimitExceeded, match="degree"):
        en.squared_discrepancy(POINTS, kernel=(x + y) ** 10**9)
