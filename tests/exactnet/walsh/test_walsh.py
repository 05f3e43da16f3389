import cmath
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE

import exactnet as en
from exactnet import Cyclotomic


def numbers(b):
    return st.lists(st.fractions(-9, 9, max_denominator=9), max_size=2 * b + 2).map(lambda c: Cyclotomic(c, b=b))


@given(st.sampled_from([2, 3, 7]).flatmap(lambda b: st.tuples(numbers(b), numbers(b))))
def test_field_arithmetic_is_that_of_complex_numbers(pair):
    u, v = pair
    assert len(u.coefficients) == u.b - 1 and pickle.loads(pickle.dumps(u)) == u
    assert cmath.isclose(complex(u), complex(u.to_sympy().evalf(30)), abs_tol=1e-12)
    for exact, approximate in [
        (u + v, complex(u) + complex(v)),
        (1 - u - v, 1 - complex(u) - complex(v)),
        (u * v, complex(u) * complex(v)),
        (u**3, complex(u) ** 3),
        (u.conjugate(), complex(u).conjugate()),
    ]:
        assert cmath.isclose(complex(exact), approximate, abs_tol=1e-8)
    assert (u * u.conjugate()).sign() == bool(u)
    if v:
        assert u / v * v == u and Fraction(1, 2) / v == v**-1 / 2


def test_rationals_mix_in_and_floats_do_not():
    half = Cyclotomic([Fraction(1, 2)], b=5)
    assert half == Fraction(1, 2) == Cyclotomic([Fraction(1, 2)], b=3) and hash(half) == hash(Fraction(1, 2))
    with pytest.raises(TypeError):
        half + 0.5
    with pytest.raises(ValueError, match="same base"):
        half + Cyclotomic([1], b=3)
    with pytest.raises(ZeroDivisionError):
        half / 0


def test_complex_survives_cancellation():
    golden = Cyclotomic([0, 1, 0, 0, 1], b=5)
    assert complex(golden**300) == float(((sympy.sqrt(5) - 1) / 2).evalf(60) ** 300)


@pytest.mark.parametrize("case", REFERENCE["kernel_walsh"], ids=lambda case: f"b{case['b']}-{case['k']}-{case['l']}")
@pytest.mark.parametrize("method", ["auto", "digits", "definition"])
def test_reference_coefficients(case, method):
    found = en.kernel_walsh_coefficient(case["k"], case["l"], b=case["b"], alpha=case["alpha"], method=method)
    assert found.coefficients == tuple(map(Fraction, case["coefficients"]))


def test_vectors_multiply():
    first, second = (en.kernel_walsh_coefficient(k, l, b=3, alpha=2) for k, l in ((1, 2), (4, 7)))
    assert en.kernel_walsh_coefficient((1, 4), (2, 7), b=3, alpha=2) == first * second != 0


def test_long_indices():
    """b̂_1 of a single digit at position a is -2^(-a-1) in base 2."""
    assert en.bernoulli_walsh_coefficient(1, 2**2999, b=2) == Fraction(-1, 2**3001)
    assert en.kernel_walsh_coefficient(67**64 - 1, 67**64 - 1, b=67, alpha=2).sign() == 1
    assert "/" in str(en.kernel_walsh_coefficient(2**4000, 2**4000, b=2, alpha=2))


def test_refusals():
    with pytest.raises(en.LimitExceeded, match="cells"):
        en.kernel_walsh_coefficient(67**9, 1, b=67, alpha=2, method="definition")
    with pytest.raises(en.LimitExceeded, match="coefficients"):
        en.kernel_walsh_coefficient(1, 1, b=2**61 - 1, alpha=2)
    with pytest.raises(ValueError, match="same length"):
        en.kernel_walsh_coefficient((1, 2), 1, b=2, alpha=2)
