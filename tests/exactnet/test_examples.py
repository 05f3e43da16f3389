"""Known and random nets with a bound on t, against the definition of t."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
from exactnet import strategies


@given(st.sampled_from([2, 3, 4]), st.integers(1, 4), st.integers(1, 4), st.integers(1, 5))
def test_known_nets_have_the_size_and_differ(b, s, m, n):
    nets = list(en.known_nets(b=b, s=s, m=m, n=n).values())
    assert {(net.b, net.s, net.m, net.n) for net in nets} == {(b, s, m, n)} and len(set(nets)) == len(nets)
    if s <= b + 1:
        assert min(en.t_value(net, method="definition") for net in nets) == max(0, m - n)


def test_a_search_finds_what_no_construction_gives():
    """The columns of Hamming's code make a (1, 3, 7)-net, and there is no (0, 2, 4)-net in base 2."""
    assert min(map(en.t_value, en.known_nets(b=2, s=7, m=3).values())) > 1
    assert en.t_value(en.random_tms_net(b=2, s=7, m=3, t=1, seed=0), method="definition") == 1
    with pytest.raises(en.InvalidInput, match=r"no \(0, 2, 4\)-net in base 2"):
        en.random_tms_net(b=2, s=4, m=2, t=0, seed=0)


def test_draws_reach_every_net_of_a_size():
    drawn = {en.random_tms_net(b=2, s=2, m=2, t=0, seed=seed) for seed in range(150)}
    assert drawn == set(en.all_nets(b=2, s=2, m=2, t=0, distinct="matrices"))


@pytest.mark.parametrize("t, singular", [(0, None), (0, False), (1, True), (2, False), (2, None)])
@given(st.data())
def test_the_strategy_keeps_to_t(t, singular, data):
    net = data.draw(strategies.nets(bases=(2, 3, 4), max_s=5, max_n=3, t=t, singular=singular))
    assert en.t_value(net, method="definition") <= t and net.n <= 3
    top = min(net.n, net.m)
    if singular is not None:
        assert any(net._field.rank(matrix[:top]) < top for matrix in net.entries) == singular
