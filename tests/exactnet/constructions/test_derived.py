"""Nets from nets, against duals found by trying every word in galois."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._net.galois_classes import uncompiled_field


def dual_of(net, digits):
    """The dual words of at most this many digits."""
    b, vectors = net.b, np.array(list(product(range(net.b), repeat=net.s * digits)))
    with uncompiled_field(b) as gf:
        rows = np.zeros((net.s, digits, net.m), dtype=int)
        rows[:, : net.n] = net.entries[:, :digits]
        images = np.asarray(gf(vectors) @ gf(rows.reshape(-1, net.m)))
    return set(map(tuple, (vectors[~images.any(axis=1)].reshape(-1, net.s, digits) @ b ** np.arange(digits)).tolist()))


@given(st.sampled_from([(2, 2), (3, 1), (4, 1)]), st.data())
def test_duals_of_the_two_products(sizes, data):
    b, digits = sizes
    p, q = sorted((data.draw(any_nets([b], max_s=2, max_n=2, max_m=2)) for _ in range(2)), key=lambda net: net.s)
    pairs = list(product(dual_of(p, digits), dual_of(q, digits)))
    assert dual_of(en.direct_product(p, q), digits) == {u + v for u, v in pairs}
    padded = (0,) * (q.s - p.s)
    assert dual_of(en.u_u_plus_v(p, q), digits) == {u + en.digit_add(u + padded, v, b=b) for u, v in pairs}
    assert list(en.direct_product(p, q).points()) == [x + y for y in q.points() for x in p.points()]


@given(any_nets([2, 3, 4], max_s=2, max_n=2, max_m=3))
def test_a_net_from_its_dual_has_its_points(net):
    again = en.net_from_dual(dual_of(net, net.n), b=net.b, n=net.n)
    distinct = set(net.points())
    assert set(again.points()) == distinct and again.size == max(net.b, len(distinct))


@given(any_nets([2, 3, 4, 9], max_m=3))
def test_the_index_coordinate(net):
    expected = [(*x, Fraction(h, net.size)) for h, x in enumerate(net.points())]
    assert list(en.with_index_coordinate(net).points()) == expected


def test_hammersleys_points():
    expected = [(Fraction(int(f"{h:03b}"[::-1], 2), 8), Fraction(h, 8)) for h in range(8)]
    assert list(en.hammersley(b=2, m=3).points()) == expected


def test_golays_code_has_distance_7():
    generator = [[0] * i + [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1] + [0] * (11 - i) for i in range(12)]
    assert en.min_hamming_weight(en.net_from_dual(generator, b=2, n=1)).value == 7


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: en.net_from_dual([], b=2), "at least 1 word"),
        (lambda: en.net_from_dual([(1, 2), (1,)], b=2), "same length"),
        (lambda: en.net_from_dual([(4,)], b=2, n=2), "at most n = 2 base-2 digits"),
        (lambda: en.net_from_dual([(1,)]), "b must be given"),
        (lambda: en.u_u_plus_v(en.faure(b=2, s=2, m=1), en.faure(b=2, s=1, m=1)), "2 > 1"),
        (lambda: en.direct_product(en.faure(b=2, s=1, m=1), en.faure(b=4, s=1, m=1)), r"GF\(2\) and GF\(4\)"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(en.InvalidInput, match=message):
        call()
