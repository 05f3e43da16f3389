from fractions import Fraction
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PRIMES, any_nets

import exactnet as en
from exactnet import strategies
from exactnet._constructions.goda_suzuki_yoshiki import least_g


@pytest.mark.parametrize("method", ["definition", "recurrence"])
@given(strategies.admissible_parameters(max_w=4))
def test_the_construction_is_the_papers_formula(method, p):
    b, s, beta, g, w = (p[key] for key in ("b", "s", "beta", "g", "w"))
    nodes, net = p["nodes"] or range(beta * g * s), en.goda_suzuki_yoshiki(**p, method=method)
    assert (net.s, net.n, net.m) == (s, beta * g * w, g * w)
    assert net.construction == en.Construction(beta, g, w, tuple(nodes))
    for j, i_block, l, i, v in np.ndindex(s, beta, g, w, g * w):
        expected = comb(v, i) * nodes[(beta * j + i_block) * g + l] ** max(0, v - i) % b
        assert net.entries[j, beta * (l * w + i) + i_block, v] == expected


@given(st.sampled_from(PRIMES[3:]), st.integers(1, 3), st.integers(1, 3), st.integers(1, 9), st.data())
def test_the_recurrence_gives_the_definition_in_any_base(b, s, g, w, data):
    node = st.integers(0, b - 1) | st.integers(b - 9, b - 1)
    sizes = {"b": b, "s": s, "g": g, "w": w}
    sizes["nodes"] = data.draw(st.lists(node, min_size=g * s, max_size=g * s, unique=True))
    assert en.chen_skriganov(**sizes, method="recurrence") == en.chen_skriganov(**sizes, method="definition")


def test_the_node_zero_gives_the_identity_and_binomials_wrap():
    net = en.chen_skriganov(b=2, s=2, g=1, w=4)
    assert net._entries.tolist() == [np.eye(4).tolist(), [[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 0, 1]]]


@pytest.mark.parametrize(
    "alpha, s, b, beta, g", [(2, 1, 17, 4, 4), (3, 1, 37, 6, 6), (2, 2, 67, 4, 8), (2, 3, 149, 4, 12)]
)
def test_the_least_parameters_of_theorem_1(alpha, s, b, beta, g):
    assert en.optimal_order_net(alpha=alpha, s=s, w=2) == en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=2)


@given(any_nets(max_s=6), st.data())
def test_interlacing_of_matrices_points_and_indices_agree(q, data):
    beta = data.draw(st.sampled_from([d for d in range(1, q.s + 1) if q.s % d == 0]))
    p, h = en.interlace(q, beta), data.draw(st.integers(0, q.size - 1))
    k = data.draw(strategies.walsh_indices(q.b, max_digits=q.n + 1, s=q.s))
    image = en.interlace_index(k, beta, b=q.b)
    assert p.point(h) == en.interlace_point(q.point(h), beta, b=q.b)
    assert en.deinterlace_index(image, beta, b=q.b) == k
    assert en.walsh_exponent(image, p.point(h), b=q.b) == en.walsh_exponent(k, q.point(h), b=q.b)


@pytest.mark.parametrize("alpha, s, beta, g", [(2, 3, 4, 12), (2, 3, 10, 13), (2, 3, 11, 15), (3, 1, 14, 6)])
def test_the_least_g_meets_both_hypotheses(alpha, s, beta, g):
    """g >= 2αs and g >= ⌊s(β - 1)/2⌋."""
    assert least_g(alpha, s, beta) == g


def test_faures_matrices_are_powers_of_pascals():
    net, pascal = en.faure(b=5, s=5, m=6), np.array([[comb(v, i) for v in range(6)] for i in range(6)])
    assert net.entries.tolist() == [(np.linalg.matrix_power(pascal, j) % 5).tolist() for j in range(5)]
    assert net.construction == en.chen_skriganov(b=5, s=5, g=1, w=6).construction
    assert net.construction == en.Construction(beta=1, g=1, w=6, nodes=(0, 1, 2, 3, 4))


@pytest.mark.parametrize(
    "method, w, used",
    [("auto", 3, "definition"), ("auto", 500, "recurrence"), ("recurrence", 3, "recurrence")],
)
def test_galois_builds_all_but_large_nets(method, w, used, monkeypatch):
    unused = "by_recurrence" if used == "definition" else "by_definition"
    monkeypatch.delattr(f"exactnet._constructions.chen_skriganov.{unused}")
    assert en.goda_suzuki_yoshiki(b=5, s=1, beta=2, g=2, w=w, method=method).m == 2 * w


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: en.goda_suzuki_yoshiki(b=13, s=1, beta=4, g=4, w=1), "at least beta·g·s = 16.*works is 17"),
        (lambda: en.chen_skriganov(b=5, s=2, g=1, w=1, nodes=[3, 3]), "distinct, but 3 is repeated"),
        (lambda: en.chen_skriganov(b=5, s=2, g=1, w=1, nodes=[1, 5]), "at most 4"),
        (lambda: en.chen_skriganov(b=5, s=2, g=1, w=1, nodes=[1]), "2 elements, not 1"),
        (lambda: en.chen_skriganov(b=5, s=2, g=1, w=0), "w must be at least 1, not 0"),
        (lambda: en.chen_skriganov(b=5, s=2, g=1, w=10**9), "estimated"),
        (lambda: en.faure(b=2, s=3, m=2), "at least s = 3"),
        (lambda: en.optimal_order_net(alpha=1, s=1, w=1), "alpha must be at least 2"),
        (lambda: en.interlace(en.faure(b=3, s=3, m=2), 2), "multiple of beta = 2"),
        (lambda: en.chen_skriganov(b=5, s=2, g=1, w=1, nodes=[-1, 0]), "at least 0"),
        (lambda: en.chen_skriganov(b=5, s=1, g=1, w=1, method="galois"), "method must be one of"),
        (lambda: en.interlace_point([Fraction(1, 3)], 1, b=2), "finitely many base-2 digits"),
    ],
)
def test_bad_parameters_name_the_rule(build, message):
    with pytest.raises(ValueError, match=message):
        build()
