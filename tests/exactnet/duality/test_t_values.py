from contextlib import contextmanager
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, REFERENCE, any_nets, needs_data

import exactnet as en
from exactnet._duality import t_values
from exactnet._duality.compiled import projections

QUICK = st.sampled_from([1, 300, 10**6])


def t_by_definition_6(net, alpha):
    """Every subset of rows, with missing rows as zero."""
    n = max(net.n + 1, 2)
    rows = {
        (j, i): net._entries[j, i - 1].tolist() if i <= net.n else [0] * net.m
        for j in range(net.s)
        for i in range(1, n + 1)
    }
    t = 0
    for size in range(1, len(rows) + 1):
        for chosen in combinations(rows, size):
            total = sum(sum(sorted((i for k, i in chosen if k == j), reverse=True)[:alpha]) for j in range(net.s))
            if total <= alpha * net.m - t and net._field.rank(np.array([rows[place] for place in chosen])) < size:
                t = alpha * net.m - total + 1
    return t


@given(any_nets(bases=(2, 3, 4, 5, 9), max_s=2, max_n=4, max_m=3), st.integers(1, 3))
def test_t_values_follow_definition_6(net, alpha):
    expected = t_by_definition_6(net, alpha)
    for method in ("auto", "search", "enumeration", "macwilliams", "rank", "definition"):
        assert en.t_value(net, alpha, method) == expected


@needs_data
def test_reference_t_values():
    cases = REFERENCE["t_values"] + REFERENCE["higher_order_t_values"]
    nets = {name: en.read_net(DATA / "lddata" / name) for name in {case["file"] for case in cases}}
    for case in cases:
        net = nets[case["file"]].project(range(case["s"])).truncate(m=case["m"])
        assert en.t_value(net, case.get("alpha", 1)) == case["t"], case


def test_sequences_and_projections():
    net = en.sobol(s=5, m=8)
    assert en.t_values_by_m(net) == {m: en.oracle.t_value_of_points(net.to_numpy(0, 2**m), b=2) for m in range(1, 9)}
    found = en.projection_t_values(net, 3)
    assert len(found.values) == 5 + 10 + 10 and found.t == max(found.values.values()) == found.values[found.worst]
    assert all(t == en.oracle.t_value_of_points(net.to_numpy()[:, c], b=2) for c, t in found.values.items())


@given(any_nets(bases=(2, 3, 4), max_s=4, max_n=6, max_m=4), st.integers(1, 4))
def test_tiny_nets_agree_with_the_rank_tests(net, alpha):
    assert en.t_value(net, alpha) == en.t_value(net, alpha, "definition")


def test_a_tiny_net_is_not_searched(monkeypatch):
    monkeypatch.setattr(t_values, "t_bounds", None)
    assert en.t_value(en.faure(b=3, s=3, m=4)) == 0


@contextmanager
def in_one_pass(quick):
    """With a small `quick`, the pass leaves the heavier projections open, and it runs on threads."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(projections, "is_worth_loading", lambda nanoseconds: True)
        patch.setattr(projections, "_QUICK_SEARCH", quick)
        patch.setattr(projections, "_INLINE_BELOW", quick)
        yield


@given(any_nets(bases=(2, 2, 3, 4, 9), max_s=5, max_n=9, max_m=8), st.sampled_from([1, 1, 2, 3, 10**30]), QUICK)
def test_one_pass_gives_the_t_value_of_each_projection_and_size(net, alpha, quick):
    with in_one_pass(quick):
        found, by_m = en.projection_t_values(net, 4, alpha), en.t_values_by_m(net, alpha)
    subsets = [subset for size in range(1, 5) for subset in combinations(range(net.s), size)]
    expected = {subset: en.t_value(net.project(subset), alpha, "search") for subset in subsets}
    assert list(found.values.items()) == list(expected.items())
    assert (found.worst, found.t) == max(expected.items(), key=lambda item: item[1])
    assert by_m == {m: en.t_value(net.truncate(m=m), alpha, "search") for m in range(1, net.m + 1)}


def test_sobol_projections_obey_the_bound_from_the_degrees():
    """t is at most the sum of (degree - 1)."""
    excess = [0, 0, 1, 2, 2, 3, 3, 4, 4, 4, 4, 4, 4]
    with in_one_pass(10**6):
        found = en.projection_t_values(en.sobol(s=13, m=20), 3)
    assert all(t <= sum(excess[j] for j in subset) for subset, t in found.values.items())


def test_a_large_table_of_projections_prints_briefly():
    found = en.projection_t_values(en.faure(b=11, s=11, m=2), 3)
    assert repr(found) == "ProjectionTValues(values=<231 projections>, worst=(0,), t=0)"
    assert "<td>0</td><td>231</td><td>(0), (1), (2), (3), (4), (5), …</td>" in found._repr_html_()


def test_too_many_projections_are_refused():
    with pytest.raises(en.LimitExceeded, match="166,667,500 projections"):
        en.projection_t_values(en.random_net(b=2, s=1000, m=4, seed=1), 3)
