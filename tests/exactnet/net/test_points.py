from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en


@given(any_nets(), st.data())
def test_point_is_the_galois_product(net, data):
    h = data.draw(st.integers(0, net.size - 1))
    for points in (net, en.digital_shift(net, seed=h, n=5)):
        assert points.point(h) == points.point(h, "definition")


def test_definition_1_on_paper():
    """h = 5 has the digits (2, 1), and the shift has (1, 2)."""
    net = en.DigitalNet([[[1, 0], [0, 1]], [[1, 1], [0, 1]]], b=3)
    assert net.point(5, "definition") == (Fraction(2, 3) + Fraction(1, 9), Fraction(0, 3) + Fraction(1, 9))
    assert en.ShiftedNet(net, [Fraction(5, 9)] * 2).point(5, "definition") == (0, Fraction(1, 3))


@pytest.mark.parametrize("h, message", [(-1, "at least 0"), (9, "at most 8")])
def test_an_index_must_name_a_point(h, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.faure(b=3, s=1, m=2).point(h)
