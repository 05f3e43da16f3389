"""The dual and the minimum weights in galois, against a search of all of {0, ..., b^n - 1}^s."""

import math
from itertools import combinations, islice, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._duality.literal import row_sets

TINY = any_nets(bases=(2, 3), max_s=2, max_n=3, max_m=3)


def all_indices(net):
    return product(range(net.b**net.n), repeat=net.s)


def is_orthogonal_to_the_points(net, k):
    return all(en.walsh_exponent(k, net.point(net.b**i), b=net.b) == 0 for i in range(net.m))


@given(TINY, st.data())
def test_the_dual_is_where_the_walsh_function_is_1_at_every_point(net, data):
    dual, expected = en.DualNet(net, "definition"), {k for k in all_indices(net) if is_orthogonal_to_the_points(net, k)}
    assert sorted(dual) == sorted(expected) and dual.size == len(expected)
    for k in [max(expected), *data.draw(st.lists(st.tuples(*[st.integers(0, net.b**net.n)] * net.s), max_size=4))]:
        for own in (dual, en.DualNet(net)):
            assert (k in own) == (k in expected)
            assert own.contains(k, infinite=True) == (tuple(k_j % net.b**net.n for k_j in k) in expected)


@given(any_nets())
def test_flint_gives_galoiss_basis_and_order(net):
    literal, fast = en.DualNet(net, "definition"), en.DualNet(net)
    assert (literal.dimension, literal.basis) == (fast.dimension, fast.basis)
    assert list(islice(literal, 300)) == list(islice(fast, 300))


@given(TINY, st.sampled_from([None, 1, 2, 3]))
def test_minima_by_listing_and_by_ranks(net, alpha):
    def weight(k):
        return en.hamming_weight(k, b=net.b) if alpha is None else en.dick_weight(k, alpha, b=net.b)

    expected = min((weight(k) for k in en.DualNet(net) if any(k)), default=math.inf)
    for method in ("definition", "rank"):
        found = en.min_hamming_weight(net, method) if alpha is None else en.min_dick_weight(net, alpha, method)
        assert found.value == expected
        assert found.witness is None or (weight(found.witness) == expected and found.witness in en.DualNet(net))


@pytest.mark.parametrize("up_to, lower, upper", [(2, 3, math.inf), (3, 4, math.inf), (4, 4, 4)])
def test_rank_tests_stop_at_the_weight_asked_for(up_to, lower, upper):
    bounds = en.WeightBounds(en.faure(b=3, s=2, m=3), alpha=1)
    en.tighten_bounds(bounds, "rank", up_to=up_to)
    assert (bounds.lower, bounds.upper) == (lower, upper)


@pytest.mark.parametrize("alpha", [1, 2, 3])
def test_row_sets_are_the_maximal_sets_of_definition_6(alpha):
    s, n = 2, 4
    subsets = [frozenset(rows) for size in range(s * n + 1) for rows in combinations(range(s * n), size)]

    def weight(rows):
        return sum(sum(sorted((i % n + 1 for i in rows if i // n == j), reverse=True)[:alpha]) for j in range(s))

    for total in range(14):
        level = [rows for rows in subsets if weight(rows) == total]
        maximal = [sorted(rows) for rows in level if not any(rows < other for other in level)]
        assert sorted(map(sorted, row_sets(s, n, alpha, total))) == sorted(maximal)


def test_refusals():
    net = en.sobol(s=300, m=20)
    with pytest.raises(en.LimitExceeded, match="null space in galois"):
        len(en.DualNet(net, "definition").basis)
    with pytest.raises(en.LimitExceeded, match="listing 2\\^5980"):
        en.min_hamming_weight(net, "definition")
    with pytest.raises(en.LimitExceeded, match="rank tests"), en.limits(max_seconds=1):
        en.min_hamming_weight(net, "rank")
    with pytest.raises(en.InvalidInput, match="s = 300 coordinates"):
        en.DualNet(net).contains(1)
