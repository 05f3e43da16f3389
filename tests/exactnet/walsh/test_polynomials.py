from fractions import Fraction as F
from itertools import product
from math import prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en


@pytest.mark.parametrize("method", ["auto", "digits", "definition"])
def test_the_square_in_base_2(method):
    found = [en.walsh_coefficient({(2,): 1}, (k,), b=2, method=method) for k in range(8)]
    assert found == [F(1, 3), F(-1, 4), F(-1, 8), F(1, 16), F(-1, 16), F(1, 32), F(1, 64), 0]


@given(
    st.dictionaries(
        st.tuples(st.integers(0, 4), st.integers(0, 3)), st.fractions(-3, 3, max_denominator=4), max_size=3
    ),
    st.tuples(st.integers(0, 8), st.integers(0, 2)),
)
def test_two_variables_against_the_walsh_function_on_each_cell(f, k):
    expected = 0
    for corner in product([F(i, 9) for i in range(9)], [F(i, 3) for i in range(3)]):
        sides = [(corner[0], corner[0] + F(1, 9)), (corner[1], corner[1] + F(1, 3))]
        for exponents, c in f.items():
            parts = ((y ** (p + 1) - x ** (p + 1)) / (p + 1) for p, (x, y) in zip(exponents, sides, strict=True))
            expected += c * prod(parts) * en.walsh(k, corner, b=3).conjugate()
    assert en.walsh_coefficient(f, k, b=3) == en.walsh_coefficient(f, k, b=3, method="definition") == expected


def test_a_sympy_polynomial_and_bad_input():
    x, y = sympy.symbols("x y")
    assert en.walsh_coefficient(sympy.Poly(x * y**2, x, y), (1, 0), b=2) == F(-1, 4) * F(1, 3)
    with pytest.raises(en.InvalidInput, match="same length"):
        en.walsh_coefficient({(1, 1): 1}, 1, b=2)
    with pytest.raises(en.InvalidInput, match="exact"):
        en.walsh_coefficient({(1,): 0.5}, 1, b=2)
    for other in (sympy.Poly(sympy.sin(x)), sympy.Poly(2 * x, x, modulus=3)):
        with pytest.raises(en.InvalidInput, match="polynomial in symbols"):
            en.walsh_coefficient(other, 1, b=2)
    with pytest.raises(en.LimitExceeded, match="degree"):
        en.walsh_coefficient({(10**9,): 1}, 0, b=2)
