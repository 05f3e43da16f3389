"""The general kinds of claim, and the checks of their evidence."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
import sympy
from example_results import claiming, refusal
from flint import arb, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
import proofs_check as pc
from proofs_check.toolkit import Assertion, Comparison, ForAll, Formula, Observation, Real
from proofs_check.toolkit._kinds import Refuted


@given(st.fractions(), st.fractions(), st.sampled_from(["<", "<=", "==", "!=", ">=", ">"]))
def test_a_comparison_is_pythons(left, right, relation):
    for other in (left, right):
        true = eval(f"left {relation} other", {}, {"left": left, "other": other})
        assert claiming(Comparison("c", "", left, relation, other)).verdict == ("holds" if true else "fails")


def test_an_irrational_bound_is_decided_however_close():
    root = Formula("", lambda x: sympy.sqrt(x))(x=2)
    below = Fraction(sympy.integer_nthroot(2 * 10**400, 2)[0], 10**200)
    for value, verdicts in ((below, ["holds", "fails"]), (below + Fraction(1, 10**200), ["fails", "holds"])):
        pairs = ((value, root), (root, value))
        assert [claiming(Comparison("c", "", x, "<=", y)).verdict for x, y in pairs] == verdicts
    assert claiming(Comparison("c", "", Real(arb.pi), "==", sympy.pi)).verdict == "undecided"


def test_instances_and_figures_keep_their_exact_values():
    instances = [{"k": (1, 2), "x": Fraction(1, 2)}, {"k": (2**60, 0), "x": Fraction(1, 3)}]
    claim = claiming(ForAll("c", "small", instances, lambda k, x: k[0] < 9))["c"]
    assert claim.evidence == {"kind": "instance", "instance": {"k": [str(2**60), 0], "x": "1/3"}}
    assert claim.text == f"small: false at k = ({2**60}, 0), x = 1/3"
    assert claiming(ForAll("c", "small", instances[:1], lambda k, x: x < 1))["c"].instances == 1


ROOT_2 = Formula("", lambda x: sympy.sqrt(x))(x=2)


def with_sides(claim, **sides):
    return replace(claim, evidence=claim.evidence | {name: en.to_text(value) for name, value in sides.items()})


@pytest.mark.parametrize(
    "left, right, slack, text",
    [
        (-999_999, 10**6, False, "-999999 ≤ 1.00000e+06"),
        (3, Fraction(1, 2), False, "3 against 5.00000e-01"),
        (0, 2, True, "0 ≤ 2"),
        (3, 7, True, "3 ≤ 7, slack ×2.33"),
        (2, 1998, True, "2 ≤ 1998, slack ×999"),
        (2, 2000, True, "2 ≤ 2000, slack ×1.00e+03"),
        (199, 2, True, "199 against 2, slack ×0.0101"),
        (200, 2, True, "200 against 2, slack ×1.00e-02"),
    ],
)
def test_the_text_of_a_comparison(left, right, slack, text):
    claim = Comparison("c", "so", left, "<=", right, **({"slack": True} if slack else {})).decide()
    assert (claim.text, claim.instances, "slack" in claim.figures) == (f"so: {text}", 1, "slack" in text)


def test_a_comparison_keeps_its_figures_beside_its_slack():
    assert Comparison("c", "", 2, "<", 3, figures={"x": 5}, slack=True).decide().figures == {
        "x": 5,
        "slack": "1.50e+00",
    }


def test_an_irrational_side_is_stated_by_the_end_that_faces_the_other():
    for sides, side, sign in (((ROOT_2, 2), "left", 1), ((ROOT_2, 1), "left", -1), ((2, ROOT_2), "right", 1)):
        stated = Fraction(Comparison("c", "", sides[0], "<", sides[1]).decide().evidence[side])
        assert sign * (stated**2 - 2) > 0


@pytest.mark.parametrize("relation", ["<", "<=", "==", "!=", ">=", ">"])
def test_a_tie_is_decided_and_confirmed(relation):
    chord = abs(1 - en.Cyclotomic.root_of_unity(b=5))
    for left, right in ((ROOT_2**2, 2), (chord, 2 * sympy.sin(sympy.pi / 5)), (lambda: chord, chord)):
        kind = Comparison("c", "", left, relation, right)
        claim = kind.decide()
        assert claim.verdict == ("holds" if relation in ("<=", "==", ">=") else "fails")
        assert kind.confirm(claim).claim == kind.recompute(claim).claim == claim


def test_the_digits_of_a_side_survive_cancellation():
    assert Comparison("c", "", (ROOT_2 + 10**50) - 10**50, "<", 10**20).decide().text.startswith(": 1.41421e+00")


Y, Z = sympy.symbols("y z")
OMEGA = en.Cyclotomic.root_of_unity(b=3)


@pytest.mark.parametrize(
    "left, same, other",
    [
        (OMEGA, OMEGA**4, OMEGA**2),
        (OMEGA * ROOT_2, sympy.sqrt(2) * sympy.exp(2 * sympy.pi * sympy.I / 3), 1),
        ({0: 1, 4: 3, 5: 0}, Counter({4: 3, 0: 1}), {0: 1, 4: 3, 5: 1}),
        ({0: 1, 4: 3}, 1 + 3 * Z**4, sympy.Poly(1 + 3 * Z**5)),
        ({0: 1}, sympy.Poly(1, Z), 2),
        (fmpz_poly([1, 2, 1]), (Z + 1) ** 2, fmpz_poly([1, 2])),
        ((Y + Z) ** 2, Y**2 + sympy.log(4) / sympy.log(2) * Y * Z + Z**2, (Y - Z) ** 2),
        ((Z**2 - 1) / (Z - 1), Z + 1, Y + 1),
        ([1, (ROOT_2**2, 3)], (1, [2, 3]), [1, (2, 3), 0]),
        ({(sympy.sqrt(2), sympy.S.Half)}, {(ROOT_2, Fraction(1, 2))}, {(ROOT_2, 1)}),
        ({(0, 1), (1, 2)}, frozenset([(1, 2), (0, 1)]), {(0, 1)}),
    ],
)
def test_what_is_not_a_real_number_compares_for_equality(left, same, other):
    kinds = [Comparison("c", "", left, relation, right) for relation in ("==", "!=") for right in (same, other)]
    claims = [kind.decide() for kind in kinds]
    assert [claim.verdict for claim in claims] == ["holds", "fails", "fails", "holds"]
    assert kinds[1].confirm(claims[0]).claim == claims[1]
    with refusal("must be exact|only real"):
        Comparison("c", "", left, "<=", same).decide()


@pytest.mark.parametrize(
    "answer",
    [
        (2**-3, "<=", 1),
        (1, "!=", float("nan")),
        (float("inf"), ">", 1),
        (np.float64(1), "==", 1),
        (np.array([1, 2]), "!=", 1),
        (sympy.Float(1), "<=", 1),
        (Z * 1.0, "==", Z),
        (sympy.sin(Z), "!=", Z),
        (sympy.Poly(Z + 1, modulus=2), "!=", Z + 3),
        ({0: 1, 1: 0.5}, "!=", {0: 2}),
        ([1, 0.5], "!=", [2]),
        ({0.5}, "!=", {1}),
        ({0.1 + 0.2: 1}, "!=", {0.3: 1}),
        ("1", "!=", 1),
        (None, "!=", 1),
        (True, "==", 1),
        Comparison("c", "", 0.5, "<", 1),
    ],
    ids=lambda _: "",
)
def test_a_returned_comparison_must_be_exact(answer):
    with refusal("must be exact"):
        ForAll("c", "", [1], lambda k: answer).decide()


def test_comparisons_cannot_be_joined_as_if_they_were_truth_values():
    with refusal("no truth value"):
        ForAll("c", "", [1], lambda k: all(Comparison("c", "", k, "<", x) for x in (0, 2))).decide()


@pytest.mark.parametrize(
    "test",
    [
        lambda k: (k + 2, "<", 2) and (k, "<", 2),
        lambda k: (k + 2, "<", 2) and k > 0,
        lambda k: all((k, "<", x) for x in (0, 2)),
        lambda k: any([(k, "≤", 0), (k, "==", 0)]),
        lambda k: not (k, "<", 2),
    ],
)
def test_a_triple_is_not_taken_for_true(test):
    with refusal("cannot join comparisons"):
        ForAll("c", "", [1], test).decide()


def test_a_triple_may_follow_a_condition():
    assert ForAll("c", "", [0, 1], lambda k: k == 0 or (k, "<", 0)).decide().evidence["instance"] == 1


@pytest.mark.parametrize("answer", [(1, "<", 0), (k < 0 for k in [1])])
def test_a_kind_of_ones_own_must_give_a_truth_value(answer):
    class Own(ForAll):
        def is_true_at(self, instance):
            return answer

    with refusal("True or False"):
        Own("c", "", [1], bool).decide()


def test_a_claim_that_is_built_and_dropped_is_an_error():
    def bare(case):
        case.claim(Comparison("true", "", 0, "<", 1))
        pc.toolkit.ForAll("false", "", [0], bool)

    def assigned(case):
        false = Comparison("false", "", 1, "<", 0)  # noqa: F841
        case.claim(Comparison("true", "", 0, "<", 1))

    def chosen(case):
        weak, strong = Comparison("weak", "", 0, "<", 1), Comparison("strong", "", 1, "<", 0)
        optional = Comparison("optional", "", 1, "<", 0)
        case.claim(weak if case else replace(strong, needs=[optional.name]))

    for function in (bare, assigned):
        with refusal("never tested"):
            pc.toolkit.statement(function)
    assert pc.toolkit.statement(chosen)().verdict == "holds"


def is_outgrown(k):
    return Comparison(k**2, "<=", 2**k)


def test_a_returned_comparison_shows_both_sides_or_the_tightest_instance():
    for test in (lambda k: (k**2, "<=", 2**k), lambda k: Comparison("any", "", k**2, "<=", 2**k), is_outgrown):
        kind = ForAll("c", "so", range(9), test)
        failed, held = kind.decide(), ForAll("c", "so", [7, 5, 6], test).decide()
        assert failed.text == "so: false at 3: 9 against 8" and kind.confirm(failed).claim == failed
        assert failed.evidence == {"kind": "instance", "instance": 3, "left": "9", "relation": "≤", "right": "8"}
        assert held.text == "so: true on 3 instances; the tightest is at 5: 25 ≤ 32" and held.figures["tightest"] == 5
    assert ForAll("c", "", [5, 1, 3], lambda k: (0, "<", Fraction(k, 7))).decide().text.endswith("at 1: 0 < 1/7")


def test_numpys_integers_do_not_overflow_in_a_test():
    assert ForAll("c", "", np.arange(70), lambda k: (2**k, "<", 2**65)).decide().evidence["instance"] == 65
    with pytest.raises(FloatingPointError, match="overflow"):
        ForAll("c", "", np.array([[16]], dtype=np.uint8), lambda row: (row[0] * row[0], "<", 200)).decide()


@pytest.mark.parametrize("view", [iter, lambda it: (k for k in it), lambda it: map(int, it), lambda it: islice(it, 9)])
def test_an_iterator_serves_one_claim(view):
    shared = iter(range(9))
    assert claiming(ForAll("first", "", view(shared), lambda k: k < 3)).verdict == "fails"
    with refusal("another claim has already drawn from"):
        claiming(ForAll("second", "", view(shared), lambda k: k > 3))
    assert claiming(*(ForAll(name, "", view(range(9)), lambda k: k < 9) for name in "ab")).verdict == "holds"


def test_a_stated_side_must_be_the_number_or_within_25_digits_of_an_irrational_one():
    kind = Comparison("c", "", ROOT_2, "<", 2)
    claim = kind.decide()
    left = Fraction(claim.evidence["left"])
    assert kind.confirm(claim) == (claim, "both sides, computed again, compare as claimed", "")
    assert kind.confirm(with_sides(claim, left=left * (1 + Fraction(1, 10**25)))).claim.verdict == "holds"
    for sides in ({"left": left * (1 - Fraction(2, 10**25))}, {"right": 2 + Fraction(1, 10**99)}):
        with pytest.raises(Refuted, match="another value"):
            kind.confirm(with_sides(claim, **sides))
    with pytest.raises(Refuted, match="does not fit"):
        kind.confirm(replace(claim, verdict="fails"))
    with pytest.raises(Refuted, match="does not fit"):
        Comparison("c", "", 3, "<", 2).confirm(replace(with_sides(claim, left=3), verdict="holds"))


def test_a_side_that_is_a_function_is_taken_on_trust_until_it_is_recomputed():
    kind = Comparison("c", "", lambda: 5, "<", 2)
    forged = Comparison("c", "", 1, "<", 2).decide()
    assert kind.confirm(forged).claim == forged and "--recompute" in kind.confirm(forged).unconfirmed
    with pytest.raises(Refuted, match="another value"):
        kind.recompute(forged)


def test_an_observation_is_computed_again_and_its_evidence_checked():
    plain, checked = Observation("c", "", evidence={"k": 1}), Assertion("c", "", True, check=lambda: "by hand")
    assert plain.confirm(None) == (pc.Claim("c", "observed", "", {}, {"k": 1}), "computing it again gives the same", "")
    assert checked.confirm(None).confirmed.endswith("; by hand") and checked.decide().instances == 1
    with pytest.raises(TypeError):
        Assertion("c", "", True, 5)


def test_numpy_and_sympy_may_say_what_is_true():
    verdicts = [Assertion("c", "", each).decide().verdict for each in (np.True_, np.False_, sympy.true, sympy.false)]
    assert verdicts == ["holds", "fails"] * 2


def test_a_counterexample_must_be_false_and_in_the_range():
    kind = ForAll("c", "small", [1, 2, 5, 7], lambda k: k < 4)
    failed = kind.decide()
    assert (failed.evidence["instance"], failed.instances) == (5, 1) and kind.confirm(failed).claim == failed
    assert kind.confirm(replace(failed, evidence={"instance": 7})).claim.text == "small: false at 7"
    held = replace(failed, verdict="holds", evidence=None)
    assert kind.confirm(held).claim is None and kind.confirm(held).unconfirmed
    for stated, complaint in (
        (replace(failed, evidence={"instance": 2}), "true at its counterexample"),
        (replace(failed, evidence={"instance": 6}), "outside the range"),
        (replace(failed, evidence=None), "without a counterexample"),
        (replace(failed, verdict="holds"), "does not fail"),
    ):
        with pytest.raises(Refuted, match=complaint):
            kind.confirm(stated)


def test_a_claim_on_an_empty_range_is_decided_again_and_an_iterator_stays_whole():
    held = pc.Claim("c", pc.Verdict.HOLDS, "", instances=1)
    assert ForAll("c", "", [], bool).confirm(held).claim.instances == 0
    kind = ForAll("c", "", iter([0, 1]), bool)
    assert kind.confirm(held).claim is None and kind.recompute(held).claim.verdict == "fails"


def test_instances_are_counted():
    texts = [ForAll("c", "so", range(1, count + 1), bool).decide().text for count in (1, 2)]
    assert texts == ["so: true on 1 instance", "so: true on 2 instances"]
