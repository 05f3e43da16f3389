"""The dual and its weights over F_q, against a search of every index in galois, and against published values."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import edited
from weights_support import ORDER, minimum

import exactnet as en
from exactnet._net.digits import weight
from exactnet._net.galois_classes import uncompiled_field

# (q, polynomial): x^3 + x^2 + 1 and x^2 + 1 are not galois's defaults.
FIELDS = st.sampled_from([(4, None), (9, None), (8, 13), (9, 10)])
SEARCHES = [method for method in en.WEIGHT_METHODS if method != "certificate"]


@st.composite
def listable_nets(draw):
    b, polynomial = draw(FIELDS)
    s, n = draw(st.sampled_from([(2, 2), (1, 4), (4, 1)] if b == 4 else [(1, 3), (3, 1)]))
    entries = np.random.default_rng(draw(st.integers(0, 999))).integers(b, size=(s, n, draw(st.integers(1, 3))))
    return en.DigitalNet(entries * (entries > draw(st.integers(0, 1))), b, polynomial=polynomial)


def dual_by_trial(net):
    digits = np.array(list(product(range(net.b), repeat=net.s * net.n)))
    with uncompiled_field(net._field) as gf:
        is_word = ~(gf(digits) @ gf(net._rows)).view(np.ndarray).any(axis=1)
    return sorted(map(tuple, (digits[is_word].reshape(-1, net.s, net.n) @ net.b ** np.arange(net.n)).tolist()))


@settings(max_examples=settings().max_examples // 2)
@given(listable_nets(), ORDER)
def test_every_method_gives_what_trying_every_index_gives(net, alpha):
    words, dual = dual_by_trial(net), en.DualNet(net)
    assert sorted(dual) == words and dual.size == len(words)
    assert [k for k in product(range(net.b**net.n), repeat=net.s) if k in dual] == words
    literal = en.DualNet(net, "definition")
    assert words[-1] in literal and literal.basis == dual.basis and list(literal) == list(dual)
    counts = Counter(weight(k, net.b, alpha) for k in words)
    for method in ("auto", "macwilliams", "definition"):
        assert counts == (en.dick_enumerator(net, alpha, method) if alpha else en.hamming_enumerator(net, method))
    shapes = Counter(tuple(weight([k_j], net.b, 1) for k_j in k) for k in words)
    assert {shape: count for shape, count in np.ndenumerate(en.shape_enumerator(net)) if count} == shapes
    for method in SEARCHES:
        assert minimum(net, alpha, method).value == min(counts.keys() - {0}, default=np.inf)


@pytest.mark.parametrize("b, polynomial", [(4, None), (9, 10)])
def test_projections_and_sizes_agree_with_counting_points_in_boxes(b, polynomial):
    net = en.DigitalNet(np.random.default_rng(0).integers(b, size=(4, 3, 3)), b, polynomial=polynomial)
    cells = np.array([[int(x * b**3) for x in point] for point in net.points()])

    def t_by_boxes(points, m):
        shapes = product(range(m + 1), repeat=points.shape[1])
        counts = {sizes: Counter(map(tuple, (points // b ** (3 - np.array(sizes))).tolist())) for sizes in shapes}
        unfair = [sum(sizes) for sizes, own in counts.items() if max(own.values()) * b ** sum(sizes) != b**m]
        return m + 1 - min(unfair, default=m + 1)

    for method in ("auto", "search", "definition"):
        found = en.projection_t_values(net, 2, method=method).values
        assert found == {subset: t_by_boxes(cells[:, subset], 3) for subset in found}
        assert en.t_values_by_m(net.project([0, 1, 2]), method=method) == {
            m: t_by_boxes(cells[: b**m, :3], m) for m in (1, 2, 3)
        }


@pytest.mark.parametrize(
    "b, s, m, t",
    [
        *[(4, 5, 12, 1), (4, 8, 16, 4), (4, 12, 20, 8), (4, 16, 16, 8), (8, 9, 12, 1), (8, 12, 14, 4), (8, 20, 10, 5)],
        *[(9, 9, 12, 0), (9, 12, 6, 3), (9, 20, 10, 4), (16, 17, 8, 1), (16, 20, 10, 4), (16, 24, 8, 4)],
    ],
)
def test_niederreiter_nets_have_hintlibs_t_values(b, s, m, t):
    assert en.t_value(en.niederreiter(b=b, s=s, m=m, convention="bratley-fox"), method="search") == t


def test_a_witness_in_a_large_field_does_not_overflow():
    """The last row is x^19 times the first."""
    net = en.DigitalNet([[[1, 2], [1, 3], [5, 1], [2**19, 2**20]]], b=2**32)
    assert minimum(net, None).witness == (2**19 + 2**96,)


def test_listing_in_galois_is_refused_by_its_true_cost():
    with pytest.raises(en.LimitExceeded, match="listing 27"), en.limits(max_seconds=1):
        en.min_hamming_weight(en.random_net(b=27, s=2, n=3, m=3, seed=1), "definition")


def test_the_hexacode():
    """Its weights are published: 1 + 45 x^4 + 18 x^6. Modulo 4, twice the first row would weigh 2."""
    rows = np.array([[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]])
    net = en.DigitalNet(rows.T[:, None, :], b=4)
    assert en.hamming_enumerator(net) == {0: 1, 4: 45, 6: 18}
    assert {minimum(net, None, method).value for method in SEARCHES} == {4}


@pytest.mark.parametrize("b, m", [(4, 9), (8, 6), (9, 7), (27, 4)])
def test_faure_nets_have_certificates_with_their_nodes(b, m):
    net = en.faure(b=b, s=min(b, 6), m=m)
    certificate = en.find_certificate(net)
    assert [rows[1] for rows in certificate] == [(z, 1) for z in range(net.s)]
    assert en.certified_lower_bound(net, certificate, 1) == m + 1 == minimum(net, 1, "search").value
    damaged = edited(net, (2, 0, 2), 0)
    assert en.find_certificate(damaged) is None
    with pytest.raises(en.InvalidInput, match="not the derivative"):
        en.certified_lower_bound(damaged, certificate, 1)


def test_powers_modulo_4_are_no_certificate():
    with pytest.raises(en.InvalidInput, match="not the derivative"):
        en.certified_lower_bound(en.DigitalNet([[[1, 2, 0]], [[1, 3, 1]]], b=4), [[(2, 0)], [(3, 0)]])


def test_lemma_4_over_the_field_of_16():
    net = en.goda_suzuki_yoshiki(b=16, s=1, beta=4, g=4, w=1)
    for method in ("certificate", "search", "macwilliams"):
        assert (minimum(net, None, method).value, minimum(net, 4, method).value) == (5, 14)
