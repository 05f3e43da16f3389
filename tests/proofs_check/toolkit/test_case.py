"""The rules that every verdict must meet."""

import pytest
import sympy
from example_results import claiming, refusal

import exactnet as en
import proofs_check as pc
from proofs_check.toolkit import (
    Assertion,
    Comparison,
    ForAll,
    Formula,
    Kind,
    Misfit,
    Observation,
    TValueAtMost,
    WeightAtLeast,
    statement,
)


@pytest.mark.parametrize(
    "kinds, message",
    [
        (lambda: [Comparison("c", "", 0.5, "<", 1)], "must be exact"),
        (lambda: [Comparison("c", "", 1, "=<", 1)], "relation must be one of"),
        (lambda: [Comparison("c", "", Formula("", lambda x: x / 2.0)(x=1), "<", 1)], "holds Float"),
        (lambda: [ForAll("c", "", [1], lambda k: None)], "True or False, not None"),
        (lambda: [Assertion("c", "", sympy.Symbol("x") < 1)], "True or False"),
        (lambda: [Assertion("c", "", True), Assertion("c", "", True)], "is taken"),
        (lambda: [Assertion("hypotheses", "", True)], "is taken"),
        (lambda: [Assertion("c", "", True, needs=["d"])], "no earlier claim"),
        (lambda: [TValueAtMost("c", en.sobol(s=2, m=2), 1, 0.5)], "bound must be an integer"),
        (lambda: [True], "a claim must be of a kind"),
        (lambda: [WeightAtLeast("c", en.sobol(s=2, m=2), 1, 2, effort=-1)], "effort must be"),
    ],
)
def test_a_mistake_in_a_declaration_is_an_error_and_no_verdict(kinds, message):
    with pytest.raises(en.InvalidInput, match=message):
        claiming(*kinds())


def test_nothing_holds_without_an_instance():
    class Forgetful(Kind):
        def decide(self):
            return pc.Claim(self.name, pc.Verdict.HOLDS, "it did not count")

    for kinds in ([ForAll("c", "", [], bool)], [Assertion("c", "", True, instances=0)], [Forgetful("c")], []):
        assert claiming(*kinds).verdict == "not-applicable"
    assert claiming(Assertion("c", "", False, instances=0)).verdict == "fails"
    assert claiming(Observation("c", "")).verdict == "observed"


def test_a_kind_keeps_to_its_verdicts():
    class Boastful(Observation):
        def decide(self):
            return pc.Claim(self.name, pc.Verdict.HOLDS, "", instances=1)

    with pytest.raises(AssertionError, match="cannot have the verdict holds"):
        claiming(Boastful("c", ""))


def test_a_claim_is_not_decided_unless_what_it_needs_holds():
    for first, verdict in (
        (Assertion("a", "", True), "holds"),
        (Assertion("a", "", False), "not-applicable"),
        (Observation("a", ""), "not-applicable"),
    ):
        assert claiming(first, Assertion("b", "", True, needs=["a"]))["b"].verdict == verdict


def test_a_refusal_keeps_the_claims_made_before_it():
    def too_large(case, *, first: int):
        case.claim(*[Assertion("c", "", False)][:first])
        en.sobol(s=2, m=40).to_numpy()

    assert [claim.verdict for claim in statement(too_large)(first=1).claims] == ["fails", "undecided"]
    assert statement(too_large).run({"first": 0})["refused"].verdict == "undecided"
    with pytest.raises(en.LimitExceeded):
        statement(too_large)(first=0)


def test_claims_that_are_made_together_prepare_from_the_last_unless_they_need_another():
    prepared = []

    class Eager(Assertion):
        def prepare(self):
            prepared.append(self.name)

    claiming(Eager("a", "", True), Eager("b", "", True), Eager("c", "", True, needs=["a"]))
    assert prepared == ["b", "a"]


def test_a_remark_follows_the_finding():
    claims = claiming(Assertion("a", "so", True, remark="here"), Assertion("b", "so", True, instances=0)).claims
    assert [claim.text for claim in claims] == ["so — here", "nothing in this range could refute it: so"]


def test_sizes_that_admit_no_net_are_an_error_except_in_a_grid():
    @statement
    def misfit(case):
        raise Misfit("no such net")

    assert misfit.run({})["hypotheses"].text == "no such net"
    with refusal("no such net"):
        misfit()


def test_a_label_stands_for_the_sizes_and_cannot_contradict_an_argument():
    def labelled(case, net, *, k: int = 1, j: int = 2, own: int = 0):
        case.label(**({"k": own, "j": None, "z": 3} if own else {}))

    square, tall = en.DigitalNet([[[1]]], 2), en.DigitalNet([[[1], [0]]], 2)
    assert statement(labelled)(tall, own=1).parameters == {"k": 1, "z": 3, "own": 1}
    with refusal("cannot call k 7"):
        statement(labelled)(tall, own=7)
    assert [statement(labelled)(net).parameters.get("n") for net in (square, tall)] == [None, 2]
