import pickle

import numpy as np
import pytest
from hypothesis import given
from support import REFERENCE, any_nets, constructed
from weights_support import ORDER, TINY, minimum

import exactnet as en
from exactnet._duality import minimum as module


@given(TINY, ORDER)
def test_every_method_gives_the_definition(net, alpha):
    expected = minimum(net, alpha, "definition").value
    for method in ("auto", "search", "enumeration", "macwilliams", "rank", "information-sets"):
        assert minimum(net, alpha, method).value == expected


@given(any_nets(max_s=3, max_n=3), ORDER)
def test_rank_tests_and_the_search_agree_in_any_base(net, alpha):
    assert minimum(net, alpha, "rank").value == minimum(net, alpha, "search").value


@pytest.mark.parametrize("case", REFERENCE["goda_suzuki_yoshiki"], ids=lambda case: f"b{case['b']}-w{case['w']}")
def test_reference_weights(case):
    net = constructed(case)
    for method in ("auto", "rank") if net.size <= 17**4 else ("auto",):
        assert minimum(net, 1, method).value == case["nrt"]
        assert minimum(net, case["beta"], method).value == case["dick_beta"]
        assert en.t_value(net, case["beta"], method) == case["t_beta"]
        assert "hamming" not in case or minimum(net, None, method).value == case["hamming"]


@pytest.mark.parametrize("case", REFERENCE["codes"], ids=lambda case: case["b"])
def test_reference_codes(case):
    net = en.DigitalNet(np.array(case["check_matrix"]).T[:, None, :], case["b"])
    for method in ("auto", "search", "information-sets"):
        assert minimum(net, None, method).value == case["distance"]


def test_a_trivial_dual_has_no_minimum():
    for method in en.WEIGHT_METHODS:
        assert minimum(en.faure(b=3, s=1, m=3), 2, method).witness is None


def test_auto_lists_a_tiny_dual_whose_words_are_heavy():
    net = en.random_net(b=2, s=1, n=100, m=90, seed=1)
    found = minimum(net, None)
    assert found.method == "enumeration" and found.value == minimum(net, None, "definition").value


@pytest.mark.parametrize("method", ["definition", "enumeration"])
def test_a_hopeless_enumeration_is_refused_with_its_size(method):
    with pytest.raises(en.LimitExceeded, match=r"17\^12 = 582,622,237,229,761"):
        en.min_hamming_weight(en.optimal_order_net(alpha=2, s=1, w=1), method)


@pytest.mark.parametrize(
    "options", [{"method": "fast"}, {"time_limit": -1}, {"alpha": 0}, {"threads": 0}, {"alpha": 1.0}]
)
def test_bad_options(options):
    with pytest.raises(en.InvalidInput, match=next(iter(options))):
        en.t_value(en.faure(b=2, s=2, m=2), **options)


@given(any_nets(bases=(2, 2, 3, 4), max_s=4, max_n=6, max_m=5), ORDER)
def test_a_tiny_net_gets_the_value_and_the_witness_of_the_search(net, alpha):
    found = minimum(net, alpha)
    assert found == minimum(net, alpha, threads=1) and found.value == minimum(net, alpha, "search").value


def test_a_tiny_net_is_searched_only_for_its_witness(monkeypatch):
    net = en.faure(b=3, s=3, m=4)
    with monkeypatch.context() as patch:
        patch.setattr(module, "tighten", None)
        found = en.min_dick_weight(net, 1)
    assert found.value == 5 and vars(pickle.loads(pickle.dumps(found))) == vars(en.min_dick_weight(net, 1, "search"))


@pytest.mark.parametrize("s, n", [(3000, 1), (1, 20_000)])
def test_a_long_witness_prints_briefly(s, n):
    found = en.MinimumWeight(s, (2 ** (n - 1),) * s, "<search>")
    bounds = en.WeightBounds(en.faure(b=2, s=1, m=1), None, witness=found.witness)
    assert all(len(text) < 300 for text in (repr(found), repr(bounds), found._repr_html_()))
    assert f"<b>{s}</b>" in found._repr_html_() and "<search>" not in found._repr_html_()
