from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PRIMES

import exactnet as en
from exactnet._net.digits import assemble, digits_needed, expand, fraction, weight_name
from exactnet._support.balls import rounded_sqrt
from exactnet._support.text import from_text, scientific

INDEX = st.integers(0, 10**40)


@given(st.sampled_from(PRIMES), INDEX, INDEX)
def test_digit_arithmetic_is_digitwise(b, k, l):
    total, difference = en.digit_add(k, l, b=b), en.digit_subtract(k, l, b=b)
    for i in range(140):
        assert total // b**i % b == (k // b**i + l // b**i) % b
        assert difference // b**i % b == (k // b**i - l // b**i) % b


def test_digit_arithmetic_on_points():
    assert en.digit_add(Fraction(2, 3), Fraction(7, 9), b=3) == Fraction(4, 9)
    with pytest.raises(ValueError, match="finitely many"):
        en.digit_add(Fraction(1, 2), Fraction(1, 3), b=3)


@pytest.mark.parametrize("b, n", [(2, 9000), (3, 6000), (2**89 - 1, 100)])
def test_long_numbers_are_converted_by_halves(b, n):
    digits = [i * i % 7 % b for i in range(n)] + [b - 1]
    k = 0
    for digit in reversed(digits):
        k = k * b + digit
    assert assemble(digits, b) == k and expand(k, b) == digits
    assert expand(k, b, 5) == digits[:5] and expand(k, b, n + 3) == [*digits, 0, 0]
    assert fraction(b * k, b ** (n + 2)) == Fraction(k, b ** (n + 1))
    assert [digits_needed(b**n + more, b) for more in (-1, 0, 1)] == [None, n, None]


def test_vectors_are_added_by_coordinates():
    assert en.digit_add((5, 1), (7, 2), b=3) == (0, 0) and en.digit_add([5], 1, b=3) == (3,)
    assert en.digit_add(5, [1], b=3) == (3,)
    assert en.digit_subtract((0, Fraction(1, 3)), (Fraction(1, 9), 0), b=3) == (Fraction(2, 9), Fraction(1, 3))


def test_weights():
    k = (2 * 5**6 + 5**3 + 4, 0, 25)
    assert en.hamming_weight(k, b=5) == 4 and en.nrt_weight(k, b=5) == 7 + 3
    assert [en.dick_weight(k, alpha, b=5) for alpha in (2, 3, 9)] == [14, 15, 15]
    assert (weight_name(None), weight_name(2)) == ("Hamming weight", "μ_2")
    with pytest.raises(ValueError, match="at least 0"):
        en.hamming_weight(-1, b=2)


def test_huge_numbers_print():
    x = Fraction(-(7**9000), 3**10000)
    assert from_text(en.to_text(x)) == x


@given(st.floats(allow_nan=False, allow_infinity=False).filter(bool), st.integers(1, 25))
def test_decimals_round_as_python_rounds_floats(x, digits):
    assert scientific(Fraction(x), digits) == f"{x:.{digits - 1}e}"
    assert rounded_sqrt(Fraction(x) ** 2, digits) == f"{abs(x):.{digits - 1}e}"


def test_square_roots_beside_a_tie_and_below_any_float():
    tie, hair = Fraction(1, 64), Fraction(1, 10**90)
    assert [rounded_sqrt(x, 2) for x in (tie - hair, tie, tie + hair)] == ["1.2e-01", "1.2e-01", "1.3e-01"]
    assert rounded_sqrt(Fraction(2, 10**1000), 5) == "1.4142e-500"
