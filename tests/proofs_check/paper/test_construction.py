"""Section 3.3 as the statements meet it: nets from options, and whether a net is the paper's."""

import pytest
import sympy
from example_results import DAMAGED, SMALL, P, Q, gsy, refusal
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
import proofs_check as pc
from proofs_check._paper._construction import net_sizes, recognised
from proofs_check.toolkit import Misfit


def test_a_users_net_needs_its_parameters():
    own = en.DigitalNet(P.matrices)
    assert pc.lemma4(own, g=4).verdict == "holds"
    with pytest.raises(ValueError, match="g must be given"):
        pc.lemma4(own)
    with pytest.raises(ValueError, match="columns"):
        pc.lemma4(own, g=3)


@given(
    st.sampled_from([2, 3, 5, 13]),
    st.integers(1, 2),
    st.integers(1, 3),
    st.integers(1, 2),
    st.integers(1, 3),
    st.data(),
)
def test_the_construction_is_recognised_by_its_matrices(b, s, beta, g, w, data):
    b = max(b, sympy.nextprime(beta * g * s - 1))
    nodes = data.draw(st.permutations(range(b)))[: beta * g * s]
    net = en.DigitalNet(en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w, nodes=nodes).entries, b)
    assert [claim.verdict for claim in pc.lemma4(net, g=g, effort=0).claims] == ["holds"] * 3


def test_on_another_net_the_conclusions_may_be_true_but_the_statement_does_not_hold():
    other = en.DigitalNet(P.entries[:, :, ::-1], 17)  # The same points in another order.
    results = [pc.lemma4(other, g=4), pc.t_values(other), pc.lemma1(en.DigitalNet(Q.entries[:, :, ::-1], 17), g=4)]
    results += [check(other, alpha=2, g=4) for check in (pc.theorem1, pc.proposition2, pc.proposition3)]
    for result in [*results, pc.lemma4(P, g=2), pc.lemma1(Q, g=1)]:
        assert result.verdict == result["construction"].verdict == "not-applicable"
    assert pc.lemma1(en.sobol(s=2, m=4), g=1, hamming_bound=1).verdict == "holds"
    assert pc.necessity(DAMAGED, alpha=2).verdict == "not-applicable"


@pytest.mark.parametrize("statement", [pc.theorem1, pc.proposition2, pc.proposition3], ids=lambda each: each.name)
@pytest.mark.parametrize(
    "b, s, beta, g, alpha, unmet",
    [
        (17, 1, 4, 4, 2, None),
        (17, 1, 4, 4, 1, "alpha must be at least 2, not 1"),
        (17, 1, 3, 4, 2, "beta must be at least 2·alpha = 4, not 3"),
        (31, 1, 5, 6, 3, "beta must be at least 2·alpha = 6, not 5"),
        (17, 1, 4, 3, 2, "g must be at least 2·alpha·s = 4, not 3"),
        (137, 2, 6, 11, 3, "g must be at least 2·alpha·s = 12, not 11"),
        (41, 1, 10, 4, 2, None),
        (47, 1, 11, 4, 2, "g must be at least ⌊s(beta-1)/2⌋ = 5, not 4"),
        (13, 1, 4, 4, 2, "b must be at least beta·g·s = 16, not 13"),
        (61, 2, 4, 8, 2, "b must be at least beta·g·s = 64, not 61"),
    ],
)
def test_the_hypotheses_of_theorem_1(statement, b, s, beta, g, alpha, unmet):
    net = gsy(b, s, beta, g, 1) if b >= beta * g * s else en.random_net(b=b, s=s, m=g, n=beta * g, seed=0)
    result = statement(net, alpha=alpha, g=g)
    if unmet:
        assert result.verdict == "not-applicable" and result["hypotheses"].text.split(" (tail")[0] == unmet
    else:
        assert result.verdict == "observed"


def test_nets_from_options():
    assert pc.lemma4.nets(b=2, s=1, beta=2, g=1, w=2) == gsy(2, 1, 2, 1, 2)
    assert pc.lemma4.nets(b=5, s=1, beta=2, g=2, w=1, nodes=[3, 0, 4, 1]) == SMALL
    assert pc.lemma2.nets(b=7, s=2, beta=3) == en.chen_skriganov(b=7, s=6, g=1, w=1)
    assert pc.lemma3.nets(b=7, s=1, beta=3, g=2, w=1) == gsy(7, 1, 3, 2, 1)
    for seed, drawn in ((None, 0), (5, 5)):
        q = en.random_net(b=3, s=6, m=4, seed=drawn)
        assert pc.lemma2.nets(b=3, s=2, beta=3, m=4, seed=seed) == q
        assert pc.lemma3.nets(b=3, s=2, beta=3, m=4, seed=seed) == en.interlace(q, 3)
    nodes = [pc.lemma4.nets(b=13, s=2, beta=3, g=2, w=1, seed=seed).construction.nodes for seed in (1, 2)]
    assert [len(set(each)) for each in nodes] == [12, 12] and nodes[0] != nodes[1]


def test_each_node_needs_an_element_of_the_field():
    for result, rule in (
        (pc.lemma4.run({"b": 23, "s": 2, "beta": 3, "g": 4}), "beta·g·s"),
        (pc.lemma1.run({"b": 23, "s": 6, "g": 4}), "g·s"),
    ):
        assert result["hypotheses"].text == f"b must be at least {rule} = 24, not 23; the least prime that works is 29"


def test_the_sizes_of_a_net():
    assert net_sizes(gsy(13, 1, 3, 4, 2), None, None) == {"b": 13, "s": 1, "beta": 3, "g": 4, "w": 2, "nodes": None}
    assert [net_sizes(gsy_with(nodes), None, None)["nodes"] for nodes in ([1, 0], [0, 2])] == [(1, 0), (0, 2)]
    for n, beta, g, kind in ((1, None, 1, Misfit), (5, None, 1, Misfit), (4, 3, 1, Misfit), (4, 2, 3, en.InvalidInput)):
        with refusal(f"{beta or max(n // 2, 1)}·g·w rows") as error:
            net_sizes(en.DigitalNet([[[1, 0]] * n], 2), beta, g)
        assert error.type is kind


def gsy_with(nodes):
    return en.goda_suzuki_yoshiki(b=3, s=1, beta=2, g=1, w=1, nodes=nodes)


def test_matrices_that_section_3_does_not_build():
    for rows in ([[1, 0]], [[1, 0], [0, 1], [1, 1]], [[0, 0], [0, 0]], [[1, 1], [1, 1]], [[2], [1]]):
        assert recognised(en.DigitalNet([rows], 3)) is None
    assert "with g = 2," in pc.lemma1(en.sobol(s=2, m=2), g=2)["construction"].text
    assert "Section 3, so" in pc.t_values(en.DigitalNet([[[0, 1], [1, 0]]], 2))["construction"].text


def test_the_nodes_are_read_from_as_few_as_two_columns():
    for net in (SMALL, en.goda_suzuki_yoshiki(b=3, s=1, beta=2, g=1, w=2, nodes=[2, 1])):
        assert recognised(en.DigitalNet(net.entries, net.b)) == net.construction
