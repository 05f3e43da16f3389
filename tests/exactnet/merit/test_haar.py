from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en

HAMMERSLEY = en.hammersley(b=2, m=3)


@given(st.integers(1, 3), st.data())
def test_the_sum_over_points_is_the_integral(s, data):
    values = st.fractions(0, 1, max_denominator=16) | st.floats(0, 1)
    points = data.draw(st.lists(st.tuples(*[values] * s), min_size=1, max_size=6 - s))
    j = data.draw(st.tuples(*[st.integers(-1, 2)] * s))
    a = [data.draw(st.integers(0, 2 ** max(level, 0) - 1)) for level in j]
    assert en.haar_coefficient(points, j, a) == en.haar_coefficient(points, j, a, "definition")


@pytest.mark.parametrize("method", ["auto", "definition"])
def test_known_coefficients_of_hammersleys_points(method):
    indices = [((1, 1), (0, 0)), ((1, 1), (0, 1)), ((3, 0), (1, 0))]
    assert [en.haar_coefficient(HAMMERSLEY, j, a, method) * 1024 for j, a in indices] == [4, 0, -1]


def test_parsevals_identity_gives_the_l2_star_discrepancy():
    """From the level 3 on, no point is inside an interval, and those levels add up to 1/(12 · 4^3)."""
    points = [Fraction(k, 8) for k in (0, 3, 3, 7, 8)]
    indices = [(-1, 0), *((j, a) for j, a in product(range(3), range(4)) if a < 2**j)]
    total = sum(2 ** max(j, 0) * en.haar_coefficient(points, j, a) ** 2 for j, a in indices)
    assert total + Fraction(1, 12 * 4**3) == en.squared_discrepancy(points)


@pytest.mark.parametrize(
    "j, a, exception, message",
    [
        ((1, 1), (0, 2), en.InvalidInput, r"a\[1\] must be below 2\^1"),
        ((-1, 1), (1, 0), en.InvalidInput, r"a\[0\] must be below 2\^0"),
        ((-2, 1), (0, 0), en.InvalidInput, "at least -1"),
        ((1, 1), (0, -1), en.InvalidInput, "at least 0"),
        ((1, 1), (0,), en.InvalidInput, "same length"),
        (1, 0, en.InvalidInput, "s = 2 elements"),
        ((1, 10**30), (0, 0), en.LimitExceeded, "estimated"),
    ],
)
def test_refusals(j, a, exception, message):
    with pytest.raises(exception, match=message):
        en.haar_coefficient(HAMMERSLEY, j, a)
