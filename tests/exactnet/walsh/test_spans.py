from itertools import product

from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
from exactnet._walsh.integrands import Integrand
from exactnet._walsh.recursion import recursion
from exactnet._walsh.spans import distances_with_non_zero


def distances_by_listing(coefficient, b, digits, cap):
    pairs = product(range(b**digits), repeat=2)
    return {min(cap, en.hamming_weight(en.digit_subtract(k, l, b=b), b=b)) for k, l in pairs if coefficient(k, l)}


@given(
    st.sampled_from([(2, 5), (3, 3), (5, 2), (2, 2)]),
    st.sampled_from(["kernel", "periodic", "product"]),
    st.integers(1, 4),
    st.integers(1, 6),
)
def test_spans_find_the_distances_that_listing_finds(size, function, order, cap):
    (b, digits), family = size, en.WalshCoefficients(function, order, size[0])
    assert set(family.non_zero_distances(cap, digits)) == distances_by_listing(family, b, digits, cap)


@given(
    st.dictionaries(st.tuples(st.integers(0, 2), st.integers(0, 2)), st.integers(-2, 2), min_size=1),
    st.integers(-1, 1),
    st.integers(0, 3),
)
def test_spans_on_arbitrary_integrands(polynomial, jump, power):
    f = Integrand(polynomial, jump, power)
    for b, digits in ((2, 5), (3, 2)):
        coefficient = lambda k, l, b=b: recursion(b, f.degree).double(f, k, l)  # noqa: E731
        assert distances_with_non_zero(f, b, 6, digits) == distances_by_listing(coefficient, b, digits, 6)
