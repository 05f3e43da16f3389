"""Certificates against enumeration, the search and brute force, and on damaged nets and damaged certificates."""

import math
from itertools import combinations, permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, any_nets, constructed, edited

import exactnet as en


def minimum(net, alpha, method):
    return en.min_hamming_weight(net, method) if alpha is None else en.min_dick_weight(net, alpha, method)


@st.composite
def constructions(draw, most_rows=14):
    sizes = st.tuples(*(st.integers(1, most) for most in (3, 3, 3, 5)))
    s, beta, g, w = draw(sizes.filter(lambda p: math.prod(p) <= most_rows))
    b = draw(st.sampled_from([b for b in (2, 3, 5, 7, 13, 17, 2**61 - 1) if b >= beta * g * s]))
    nodes = draw(st.permutations(range(min(b, 17))))[: beta * g * s]
    return en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w, nodes=nodes)


def net_with(certificate, b, m):
    rows = [[[math.comb(v, r) * z ** max(0, v - r) % b for v in range(m)] for z, r in own] for own in certificate]
    return en.DigitalNet(rows, b)


@st.composite
def scattered_derivatives(draw):
    """Any distinct derivatives in any order, with nodes shared between coordinates."""
    b, m, s = draw(st.sampled_from([3, 5])), draw(st.integers(2, 5)), draw(st.integers(1, 2))
    n = draw(st.integers(1, min(5, b * m // s)))
    pairs = draw(st.permutations([(z, r) for z in range(b) for r in range(m)]))
    certificate = [pairs[j * n : (j + 1) * n] for j in range(s)]
    return net_with(certificate, b, m), certificate


ORDERS = st.sampled_from([None, 1, 2, 3, 4])


@given(constructions(), ORDERS)
def test_the_interval_holds_the_minimum(net, alpha):
    bounds = en.WeightBounds(en.DigitalNet(net.entries, net.b), alpha)
    en.tighten_bounds(bounds, "certificate")
    method = "enumeration" if en.DualNet(net).size < 10**5 else "search"
    assert bounds.certificate and bounds.lower <= minimum(net, alpha, method).value <= bounds.upper
    assert alpha is not None or bounds.lower > net.construction.g
    assert bounds.witness is None or bounds.witness in en.DualNet(net)


def lightest_set(net, certificate, alpha):
    places = [(j, a) for j in range(net.s) for a in range(net.n)]

    def multiplicity(chosen):
        highest = {}
        for j, a in chosen:
            z, r = certificate[j][a]
            key = z if alpha is None else (j, z)
            highest[key] = max(highest.get(key, 0), r + 1)
        return sum(highest.values())

    def weight(chosen):
        k = [sum(2**a for i, a in chosen if i == j) for j in range(net.s)]
        return len(chosen) if alpha is None else en.dick_weight(k, alpha, b=2)

    sets = (chosen for size in range(len(places) + 1) for chosen in combinations(places, size))
    return min((weight(chosen) for chosen in sets if multiplicity(chosen) > net.m), default=math.inf)


@given(scattered_derivatives(), ORDERS)
def test_the_bound_is_the_lightest_set_whose_multiplicity_exceeds_m(case, alpha):
    least = minimum(case[0], alpha, "search").value
    assert en.certified_lower_bound(*case, alpha) == lightest_set(*case, alpha) <= least


@pytest.mark.parametrize("m", [3, 4])
def test_the_rows_of_one_node_may_stand_in_any_order(m):
    for rows, alpha in product(permutations([(0, 0), (0, 1), (0, 2), (1, 0)]), (2, 3, 4)):
        net = net_with([rows], 3, m)
        assert en.certified_lower_bound(net, [rows], alpha) == lightest_set(net, [rows], alpha)


@pytest.mark.parametrize("case", REFERENCE["goda_suzuki_yoshiki"], ids=lambda case: f"b{case['b']}-w{case['w']}")
def test_reference_values(case):
    net = constructed(case)
    assert en.min_dick_weight(net, case["beta"], "certificate").value == case["dick_beta"]
    assert en.t_value(net, case["beta"], "certificate") == case["t_beta"]


@pytest.mark.parametrize("s, w, value", [(1, 1, 14), (1, 2, 30), (2, 1, 24), (2, 2, 56), (3, 1, 34)])
def test_the_nets_of_theorem_1(s, w, value):
    """The values come from a separate prototype."""
    least = en.min_dick_weight(en.optimal_order_net(alpha=2, s=s, w=w), 4)
    assert least.value == value and (s * w < 3 or least.method == "certificate")


def test_an_interval_is_never_returned_as_a_minimum():
    with pytest.raises(en.Undecided, match="no witness meets") as stop:
        en.min_hamming_weight(en.optimal_order_net(alpha=2, s=2, w=2), "certificate")
    assert (stop.value.lower, stop.value.upper) == (9, 17)


@pytest.mark.parametrize("b, m", [(2, 9), (3, 10), (5, 1), (5, 7)])
def test_faure_nets_have_certificates_where_binomials_vanish(b, m):
    bounds = en.WeightBounds(en.faure(b=b, s=b, m=m), 1)
    en.tighten_bounds(bounds, "certificate")
    assert bounds.certified == m + 1


@given(constructions(), ORDERS, st.data())
def test_a_damaged_net_keeps_no_certificate_and_gets_its_own_minimum(net, alpha, data):
    place = tuple(data.draw(st.integers(0, size - 1)) for size in net.entries.shape)
    damaged = edited(net, place)
    with pytest.raises(en.InvalidInput, match="not the derivative"):
        en.certified_lower_bound(damaged, en.find_certificate(net), alpha)
    bounds = en.WeightBounds(damaged, alpha)
    en.tighten_bounds(bounds, "certificate")
    assert bounds.lower <= minimum(damaged, alpha, "search").value <= bounds.upper
    assert bounds.certificate or bounds.exact


@given(any_nets(bases=(2, 3, 5)), ORDERS)
def test_whatever_is_found_is_true(net, alpha):
    certificate = en.find_certificate(net)
    bound = en.certified_lower_bound(net, certificate, alpha) if certificate else 1
    assert bound <= minimum(net, alpha, "search").value


@pytest.mark.parametrize(
    "certificate, message",
    [
        ([[(0, 0)], [(1, 0)], [(1, 0)]], "same node and order"),
        ([[(0, 0)], [(1, 0)], [(2, 0)]], "not the derivative"),
        ([[(0, 0)], [(1, 0)], [(1, 1)]], "not the derivative"),
        ([[(0, 0)], [(1, 0)], [(4, 0)]], "nodes below b"),
        ([[(0, 0)], [(1, 0)], [(3, 0)]], "nodes below b"),
        ([[(0, 0)], [(1, 0)], [(1, 2)]], "orders below m"),
        ([[(0, 0)], [(1, 0)], [(-2, 0)]], "at least 0"),
        ([[(0, 0)], [(1, 0)], [(1, -1)]], "at least 0"),
        ([[(0, 0)], [(1, 0)]], "3 coordinates"),
        ([[(0, 0), (1, 0)], [], [(2, 0)]], "3 coordinates"),
        ([[0], [1], [2]], "a node and an order"),
        (None, "a node and an order"),
    ],
)
def test_a_false_certificate_is_refused(certificate, message):
    repeated_row = en.DigitalNet([[[1, 0]], [[1, 1]], [[1, 1]]], b=3)
    with pytest.raises(en.InvalidInput, match=message):
        en.certified_lower_bound(repeated_row, certificate)


def test_a_saved_net_gets_the_method_digits(tmp_path):
    case = next(case for case in REFERENCE["squared_error"] if (case["b"], case["w"]) == (17, 2))
    en.write_net(constructed(case), tmp_path / "net.txt")
    error = en.worst_case_error(en.read_net(tmp_path / "net.txt"), 2)
    assert (en.to_text(error.squared), error.method) == (case["error_squared"], "digits")
    assert "certificate" in error.basis
