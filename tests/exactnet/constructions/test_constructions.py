from fractions import Fraction
from itertools import islice

import galois
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc
from support import any_nets

import exactnet as en
from exactnet._constructions.sobol_recurrence import joe_kuo
from exactnet._net.galois_classes import uncompiled_field


@pytest.mark.parametrize("b", [257, 2**61 - 1])
def test_large_bases(b):
    net = en.goda_suzuki_yoshiki(b=b, s=1, beta=2, g=2, w=1, nodes=[b - 1, b - 2, 0, 5])
    assert en.min_hamming_weight(net).value == 3 and net._entries[0, 0, 1] == b - 1


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: en.sobol(s=21202, m=2), "at most 21201"),
        (lambda: en.polynomial_lattice(b=3, modulus=2, vector=[1]), "modulus must be at least 3"),
        (lambda: en.digital_shift(en.sobol(s=1, m=2), [Fraction(1, 3)]), "finitely many"),
    ],
)
def test_bad_parameters_name_the_rule(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_sobol_equals_scipy():
    theirs = qmc.Sobol(300, scramble=False, bits=40)
    assert (en.sobol(s=300, m=10).to_numpy(order="gray") == theirs.random(1024)).all()
    columns = qmc.Sobol(21201, scramble=False, bits=30)._sv[-3:]
    last = en.sobol(s=21201, m=30).project([21198, 21199, 21200])
    assert [[int(x * 2**30) for x in last.point(2**c)] for c in range(30)] == columns.T.tolist()


def test_sobol_beyond_machine_words_extends_the_smaller_net():
    assert en.sobol(s=5, m=70).truncate(m=40, n=40) == en.sobol(s=5, m=40)
    assert en.t_value(en.sobol(s=2, m=70)) == 0


def test_the_tables_polynomials_are_the_primitive_ones_in_order():
    expected = [int(p) for degree in range(1, 8) for p in galois.primitive_polys(2, degree)]
    assert [2 ** len(own.initial) + 2 * own.a + 1 for own in joe_kuo(len(expected))] == expected


@pytest.mark.parametrize("b, s, t", [(2, 2, 0), (2, 4, 3), (2, 5, 5), (3, 4, 1), (5, 6, 1)])
def test_niederreiter_attains_its_t_value(b, s, t):
    assert max(en.t_values_by_m(en.niederreiter(b=b, s=s, m=16)).values()) == t


def test_niederreiter_starts_as_faure_with_the_nodes_negated():
    assert en.niederreiter(b=5, s=5, m=6) == en.chen_skriganov(b=5, s=5, g=1, w=6, nodes=[0, 4, 3, 2, 1])


@given(st.sampled_from([2, 3]), st.integers(9, 500), st.integers(0, 500), st.integers(1, 9))
def test_polynomial_lattice_points_are_laurent_series(b, modulus, q, n):
    net = en.polynomial_lattice(b=b, modulus=modulus, vector=[q], n=n)
    with uncompiled_field(b) as gf:
        p, generator, shift = (galois.Poly.Int(value, field=gf) for value in (modulus, q, b**n))
        for h, (x,) in enumerate(islice(net.points(), 12)):
            assert x * b**n == int(galois.Poly.Int(h, field=gf) * generator % p * shift // p)


@given(any_nets(), st.integers(0, 99), st.integers(1, 6))
def test_a_shift_adds_digitwise(net, seed, n):
    shifted = en.digital_shift(net, seed=seed, n=n)
    stop = min(net.size, 10)
    expected = [en.digit_add(x, shifted.shift, b=net.b) for x in net.points(0, stop)]
    assert list(shifted.points(0, stop)) == expected == [shifted.point(h) for h in range(stop)]
    assert shifted.to_numpy(0, stop).tolist() == [[min(float(x), 1 - 2**-53) for x in point] for point in expected]


@given(any_nets(), st.integers(0, 99))
def test_a_scramble_keeps_the_nrt_weight(net, seed):
    assert en.min_dick_weight(en.linear_scramble(net, seed=seed), 1).value == en.min_dick_weight(net, 1).value


def test_seeds_give_the_same_nets_in_every_release():
    net = en.random_net(b=5, s=1, m=2, seed=1)
    assert net._entries.tolist() == [[[1, 4], [0, 2]]]
    assert en.linear_scramble(net, seed=1)._entries.tolist() == [[[2, 3], [4, 3]]]
    assert en.digital_shift(net, seed=1).shift == (Fraction(4, 25),)
