"""Results, and their form in JSON and in text."""

import math
import pickle
from dataclasses import FrozenInstanceError
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from support import ROOT

import exactnet as en
import proofs_check as pc
from proofs_check.toolkit import Comparison, ForAll, Picture
from proofs_check.toolkit._coefficients import Coefficient
from proofs_check.toolkit._formulas import Real
from proofs_check.toolkit._results import json_value, net_of, overall, python_value, text_lines


def test_statements_and_the_results_of_revision_1_are_pickled():
    assert pickle.loads(pickle.dumps(pc.lemma4)) is pc.lemma4
    result, finding = pickle.loads((ROOT / "tests/proofs_check/samples/results_1.pickle").read_bytes())
    assert result["dick"].figures["value"] == 5 and result.verdict == "holds" and "μ_2 = 5" in str(result)
    assert isinstance(finding, pc.Confirmation) and "weighs 3" in finding.confirmed


def test_a_case_takes_the_gravest_verdict():
    order = ["holds", "observed", "not-applicable", "undecided", "fails"]
    assert all(overall([order[i], order[j]]) == order[max(i, j)] for i, j in product(range(5), repeat=2))


def test_values_go_to_json_and_back():
    values = (None, True, "x", 3, -(2**60), Fraction(-1, 2), (1, (2,)))
    assert json_value(values) == [None, True, "x", 3, str(-(2**60)), "-1/2", [1, [2]]] and json_value(True) is True
    assert python_value(json_value(values)) == values and type(python_value("4/2")) is int
    assert json_value({1: np.array([1, 2]), 2: np.True_, 3: range(2), 4: math.inf}) == {
        "1": [1, 2],
        "2": True,
        "3": [0, 1],
        "4": "inf",
    }
    built = en.goda_suzuki_yoshiki(b=3, s=1, beta=2, g=1, w=1, nodes=[2, 0])
    assert json_value(built) == {"b": 3, "s": 1, "beta": 2, "g": 1, "w": 1, "nodes": [2, 0]}
    assert json_value(en.DigitalNet(built.entries, 3)) == {"b": 3, "matrices": [[[1], [1]]]}
    assert net_of(json_value(built)) == net_of({"b": 3, "matrices": [[[1], [1]]]}) == built


def test_a_result_in_json_and_in_text():
    result = pc.Result("mine", {"b": 2, "nodes": (1, 0)}, (pc.Claim("c", pc.Verdict.FAILS, "not so"),))
    claim = {"name": "c", "verdict": "fails", "text": "not so", "figures": {}, "evidence": None, "instances": 0}
    assert result.to_json()["claims"] == [claim] and result.to_json()["revision"] == 3
    assert str(result).split() == ["mine", "fails", "b=2", "nodes=1,0", "fails", "not", "so"]
    assert list(text_lines({"statement": "mine", "parameters": {}, "error": "no"}))[1].split() == ["error", "no"]


def test_values_cannot_be_changed():
    frozen = [
        pc.Claim("c", "holds", ""),
        pc.Result("", {}, ()),
        Picture("", [], []),
        Real(int),
        Coefficient(None, (), ()),
    ]
    for each in frozen:
        with pytest.raises(FrozenInstanceError):
            each.name = "other"


def test_results_print_shortly_and_as_text():
    text = "<b>$x$</b> \\(y\\) \x1b[31m" + "long " * 999
    comparison = Comparison("<i>", text, 10**5000, "<", 1)
    result = pc.Result("<i>", {"nodes": tuple(range(999))}, (comparison.decide(),))
    for each in (comparison, result.claims[0], result):
        assert len(repr(each)) < 450 and "fails" in repr(each) and "\x1b" not in repr(each)
        page = each._repr_html_()
        assert "&lt;b&gt;<span>$</span>x<span>$</span>&lt;/b&gt; <span>\\</span>(y" in page and "<i>" not in page
    held = [pc.Claim(str(i), pc.Verdict.HOLDS, "so") for i in range(999)]
    page = pc.Result("many", {}, (*held, pc.Claim("last", pc.Verdict.FAILS, "not so")))._repr_html_()
    assert "not so" in page and page.count("<tr>") < 50
    assert "not computed" in repr(Comparison("c", "", lambda: 1 / 0, "<", 1))
    assert "must be exact" in repr(Comparison("c", "", 0.5, "<", 1))
    assert repr(ForAll("c", "so", list(range(999)), bool)) == "<ForAll c: so>"
