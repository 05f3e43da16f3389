"""Faults in combination: just those that were made come back."""

import base64
import json
import pickle
import zlib
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from generators import faulty_points
from hypothesis import given, settings
from hypothesis import strategies as st

import exactnet as en
from exactnet import oracle


def kinds(points, net, **options):
    return [finding.kind for finding in oracle.compare(points, net, **options).findings]


@settings(max_examples=settings.default.max_examples // 8)
@given(st.integers(0, 10**6))
def test_just_the_faults_that_were_made_come_back(seed):
    points, net, faults = faulty_points(seed)
    findings = oracle.compare(points, net).findings
    assert sorted(finding.kind for finding in findings) == sorted(faults)
    assert all(len(finding.message) < 120 for finding in findings)


def test_a_right_generator_has_no_fault():
    right = [case for case in map(faulty_points, range(30)) if not case[2]]
    assert right and all(oracle.compare(points, net).ok for points, net, _ in right)


@pytest.mark.parametrize("start", [64, 1000, 2**40 + 3])
def test_a_first_index_beyond_the_net(start):
    result = oracle.compare(en.sobol(s=3, m=41).to_numpy(start, start + 64), en.sobol(s=3, m=6))
    assert [(finding.kind, finding.details) for finding in result.findings] == [("offset", {"start": start})]


@pytest.mark.parametrize("start", [37, 2**12 - 5])
def test_a_first_index_under_a_scramble(start):
    scrambled = en.digital_shift(en.linear_scramble(en.sobol(s=4, m=13), seed=1, n=40), seed=2)
    (finding,) = oracle.compare(scrambled.to_numpy(start, start + 64), en.sobol(s=4, m=6), up_to="linear").findings
    assert finding.details == {"start": start}


def test_the_details_give_the_numbers():
    net = en.faure(b=3, s=2, m=4)
    turned = [
        [(x + c) % 1 for x, c in zip(point, (Fraction(1, 5), Fraction(7, 10)), strict=True)] for point in net.points()
    ]
    assert oracle.compare(turned, net).findings[0].details == {"shift": (Fraction(1, 5), Fraction(7, 10))}
    scaled = oracle.compare(0.1 + net.to_numpy() * [0.5, 0.25], net).findings[0]
    assert scaled.message == "the points are scaled to [0.1, 0.6) × [0.1, 0.35)"
    rounded = oracle.compare(net.to_numpy().round(5), net).findings[0]
    assert oracle.compare(net.to_numpy().round(5), net, tolerance=rounded.details["tolerance"]).ok


def test_shuffled_points_with_another_fault():
    net = en.faure(b=3, s=2, m=4)
    assert kinds(np.random.default_rng(1).permutation(net.to_numpy()).round(6), net) == ["permuted", "rounded"]


def test_a_table_shifted_beyond_a_net_that_is_all_there_is():
    whole = en.random_net(b=3, s=4, m=4, n=6, seed=1)
    (finding,) = oracle.compare(whole.project([1, 2, 3]).to_numpy(), whole.project([0, 1, 2])).findings
    assert finding.details == {"coordinates": (1, 2, 3)} and "not checked" in finding.message


def test_a_shifted_table_that_is_also_a_permutation():
    whole = en.faure(b=5, s=4, m=2)
    assert kinds(whole.project([1, 2, 3]).to_numpy(), whole.project([0, 1, 2])) == ["coordinates"]


def test_more_digits_of_a_sequence_are_checked():
    (finding,) = oracle.compare(en.sobol(s=2, m=6).to_numpy(), en.sobol(s=2, m=6, n=4)).findings
    assert (finding.kind, finding.details) == ("more-digits", {"digits": 6})


def test_the_other_convention_from_another_index():
    points = en.niederreiter(b=2, s=3, m=7, n=12, convention="bratley-fox").to_numpy(1, 65, "gray")
    assert kinds(points, en.niederreiter(b=2, s=3, m=6)) == ["convention", "gray-order", "offset"]


def test_random_points_get_no_explanation():
    net = en.random_net(b=2, s=3, m=6, seed=1)
    assert kinds(np.random.default_rng(1).random((64, 3)), net) == ["mismatch"]


def test_a_scaling_that_leaves_no_value_in_range():
    net = en.sobol(s=2, m=4)
    assert kinds(10 + 10 * net.to_numpy(), net) == ["out-of-range", "scaled"]


def test_a_base_beyond_machine_words():
    net = en.random_net(b=2**89 - 1, s=2, m=2, seed=1)
    assert kinds(list(net.points(5, 15)), net) == ["offset"]
    assert kinds(net.to_numpy(5, 15), net) == [
        "shift-modulo-1"
    ]  # Doubles show only the first digit, which moves by a constant.


def test_zero_is_a_fault_on_request():
    net = en.sobol(s=2, m=4)
    assert kinds(net.to_numpy(), net, nonzero=True) == ["zero"]
    assert kinds(net.to_numpy(1), net, start=1, nonzero=True) == []


def test_results_that_the_first_release_pickled_open():
    result, count = pickle.loads((Path(__file__).parent / "cases" / "release_results.pickle").read_bytes())
    assert "offset" in str(result) and result.scramble is None and (count.t, count.remarks) == (1, ())


def test_what_the_second_release_pickled_opens():
    sample = json.loads((Path(__file__).parent / "cases" / "release_2.json").read_text())

    def opened(text):
        return pickle.loads(zlib.decompress(base64.b64decode(text)))

    assert all(opened(text) is getattr(oracle, name) for name, text in sample["names"].items())
    assert all(str(opened(own["pickle"])) == own["text"] for own in sample["objects"].values())
