"""Rounded points never get a false t-value."""

import numpy as np
import pytest
from generators import floats, scrambled_points
from hypothesis import given, settings
from hypothesis import strategies as st

import exactnet as en
from exactnet import oracle

NETS = [en.sobol(s=2, m=8), en.sobol(s=4, m=7), en.faure(b=3, s=3, m=4), en.interlace(en.sobol(s=4, m=7), 2)]


@settings(max_examples=settings.default.max_examples // 2)
@given(st.sampled_from(NETS), st.sampled_from(["none", "shift", "linear"]), st.integers(2, 9), st.integers(0, 99))
def test_printed_points_get_the_t_of_their_generator_or_are_refused(net, kind, decimals, seed):
    points = floats(scrambled_points(net, kind, seed, n=25)).round(decimals)
    try:
        assert oracle.count_boxes(points, b=net.b).t == en.t_value(net)
    except en.InvalidInput as refusal:
        assert decimals < 5 and "digits" in str(refusal)


def test_a_bare_number_is_not_given_on_a_guess():
    points = en.sobol(s=2, m=8).to_numpy().round(6)
    with pytest.raises(en.InvalidInput, match=r"few digits \(6 decimals\), and have t = 0"):
        oracle.t_value_of_points(points, b=2)
    assert (
        oracle.t_value_of_points(points, b=2, tolerance=1e-6) == 0 < oracle.t_value_of_points(points, b=2, tolerance=0)
    )


def test_rounding_does_not_excuse_a_bad_net():
    net = en.sobol(s=1, m=8).project([0, 0])
    assert oracle.count_boxes(net.to_numpy().round(6), b=2).t == 7


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_both_t_values_are_given_where_float32_moved_a_value_onto_an_edge(dtype):
    points = en.digital_shift(en.linear_scramble(en.sobol(s=2, m=6), seed=1, n=40), seed=1).to_numpy()
    points[np.argsort(points[:, 0])[31], 0] = 0.5 - 2**-30
    found = oracle.count_boxes(points.astype(np.float32).astype(dtype), b=2)
    assert (oracle.count_boxes(points, b=2).t, found.t, found.generator_t) == (0, 6, 0)


def test_floats_of_32_bits_in_an_odd_base():
    points = en.faure(b=3, s=2, m=4).to_numpy(dtype=np.float32).astype(float)
    assert oracle.count_boxes(points, b=3).t == 0
