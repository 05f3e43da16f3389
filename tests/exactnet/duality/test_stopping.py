import os
import signal
import threading

import pytest
from support import edited

import exactnet as en
from exactnet._duality.search import search_cost
from exactnet._support.clock import observed_by, proven_so_far

HOPELESS = [en.random_net(b=b, s=3, n=48, m=12, seed=1) for b in (2**31 - 1, 2**61 - 1)]


@pytest.mark.parametrize("net", HOPELESS, ids=["compiled", "python"])
@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_the_time_limit_gives_proven_bounds(net, time_limit):
    with pytest.raises(en.Undecided) as caught:
        en.min_hamming_weight(net, time_limit=time_limit)
    assert 1 <= caught.value.lower < caught.value.upper == 13


def test_the_time_limit_bounds_a_t_value():
    with pytest.raises(en.Undecided) as caught:
        en.t_value(edited(en.faure(b=31, s=31, m=30), (30, 29, 0)), time_limit=0.2)
    assert caught.value.lower == 0 < caught.value.upper <= 30


@pytest.mark.parametrize("b, length", [(2, 300), (3, 200), (2**61 - 1, 60)])
def test_the_time_limit_stops_information_sets_with_bounds(b, length):
    net = en.random_net(b=b, s=length, n=1, m=length // 2, seed=1)
    with pytest.raises(en.Undecided) as caught:
        en.min_hamming_weight(net, "information-sets", time_limit=0.3)
    assert 1 <= caught.value.lower < caught.value.upper <= net.m + 1


@pytest.mark.parametrize(
    "net, method, moment",
    [
        (HOPELESS[0], "search", "searching up to weight 5"),
        (en.random_net(b=2, s=300, n=1, m=150, seed=1), "information-sets", "weighing the words with 6 digits"),
    ],
)
def test_ctrl_c_stops_compiled_code_with_bounds(net, method, moment):
    def interrupt_deep_in_the_work(work, done, total):
        if work.startswith(moment) and done:
            os.kill(os.getpid(), signal.SIGINT)

    with observed_by(interrupt_deep_in_the_work), pytest.raises(en.Interrupted) as caught:
        en.min_hamming_weight(net, method)
    assert 5 <= caught.value.lower < caught.value.upper <= net.m + 1
    for thread in threading.enumerate():
        if thread.name == "exactnet-worker":
            thread.join(60)
            assert not thread.is_alive()


@pytest.mark.parametrize(
    "work, quantity",
    [
        (en.min_hamming_weight, "Hamming weight"),
        (en.t_value, "t"),
        (en.t_values_by_m, "t at m = 11"),
        (lambda net: en.projection_t_values(net, 2), "the largest t"),
    ],
)
def test_bounds_can_be_read_at_any_checkpoint(work, quantity):
    net, seen = en.random_net(b=2, s=4, m=11, seed=3), []
    with observed_by(lambda *progress: seen.append(proven_so_far())):
        work(net)
    assert seen[-1].quantity == quantity and all(proven.lower <= proven.upper for proven in seen)


def test_a_time_limit_stops_the_elimination_that_precedes_a_search():
    with pytest.raises(en.Undecided, match="eliminating; proven so far: 0 <= t <= 1100"):
        en.t_value(en.random_net(b=3, s=2, m=1100, seed=1), time_limit=0)


def test_a_time_limit_stops_t_values_that_need_no_search():
    with pytest.raises(en.Undecided, match="0 <= t at m = 2 <= 2"):
        en.t_values_by_m(en.DigitalNet([[[0] * 50]], b=2), time_limit=0)


def test_a_huge_order_is_estimated_without_counting_its_tree():
    assert search_cost(en.random_net(b=2, s=2, n=1000, m=2, seed=1), 1000, 10**6) > 10**20
