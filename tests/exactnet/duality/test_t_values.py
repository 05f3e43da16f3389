from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, REFERENCE, any_nets, needs_data

import exactnet as en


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
            if (
                total <= alpha * net.m - t
                and en._net.linalg.rank(np.array([rows[place] for place in chosen]), net.b) < size
            ):
                t = alpha * net.m - total + 1
    return t


@given(any_nets(bases=(2, 3, 5), max_s=2, max_n=4, max_m=3), st.integers(1, 3))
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
