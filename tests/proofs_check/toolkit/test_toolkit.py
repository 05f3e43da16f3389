"""The door that users share with the paper, and the rules that it enforces."""

import inspect
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, any_nets

import exactnet as en
import proofs_check as pc
from proofs_check.toolkit import (
    Assertion,
    Comparison,
    ForAll,
    Formula,
    Kind,
    Natural,
    Observation,
    Positive,
    Prime,
    Rational,
    TValueAtMost,
    WeightAtLeast,
    statement,
)


def claiming(*kinds):
    return statement(lambda case: case.claim(*kinds))()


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
    assert claiming(Comparison("c", "", root, "==", root)).verdict == "undecided"


def test_a_rational_root_is_exact():
    root = Formula("", lambda x, n: x ** (3 / n))
    assert root(x=Fraction(4, 9), n=2) == Fraction(8, 27) and not isinstance(root(x=Fraction(4, 7), n=2), Fraction)


@given(st.fractions(-9, 9, max_denominator=9), st.integers(1, 5))
def test_formulas_agree_with_sympy(x, n):
    i, j = sympy.symbols("i j")
    for of in (
        lambda x, n: sympy.floor(x) * sympy.ceiling(x / n) - sympy.Max(x, n) / sympy.Min(n, 3) ** 2,
        lambda x, n: sympy.Sum(x**i * sympy.binomial(n, i), (i, 1, n)) + sympy.Product(x + i, (i, 1, n - 1)),
        lambda x, n: sympy.binomial(x, n - 2),
        lambda x, n: sympy.Sum(x * i + j, (i, 1, j), (j, 1, n)),
    ):
        assert Formula("", of)(x=x, n=n, unused=None) == of(sympy.Rational(x), sympy.Integer(n)).doit()
    of = lambda x, n: sympy.Max(sympy.sin(sympy.pi * x / 7), sympy.Min(sympy.log(n), x)) + sympy.pi  # noqa: E731
    claim = Comparison("c", "", Formula("", of)(x=x, n=n), "<", 100).decide()
    assert float(Fraction(claim.evidence["left"])) == pytest.approx(float(of(sympy.Rational(x), n)))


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


def test_instances_and_figures_keep_their_exact_values():
    instances = [{"k": (1, 2), "x": Fraction(1, 2)}, {"k": (2**60, 0), "x": Fraction(1, 3)}]
    claim = claiming(ForAll("c", "small", instances, lambda k, x: k[0] < 9))["c"]
    assert claim.evidence == {"kind": "instance", "instance": {"k": [str(2**60), 0], "x": "1/3"}}
    assert claim.text == f"small: false at k = ({2**60}, 0), x = 1/3"
    assert claiming(ForAll("c", "small", instances[:1], lambda k, x: x < 1))["c"].instances == 1


@given(any_nets(bases=(2, 3), max_s=2, max_n=3), st.sampled_from([None, 1, 2]), st.integers(0, 7))
def test_claims_on_minima_agree_with_the_definitions(net, alpha, bound):
    weights = [en.dick_weight(k, alpha, b=net.b) if alpha else en.hamming_weight(k, b=net.b) for k in en.DualNet(net)]
    for method in ("auto", "search"):
        claim = WeightAtLeast("c", net, alpha, bound, method=method).decide()
        least = min(weights[1:], default="inf")
        assert claim.figures["value"] == least and claim.verdict == ("holds" if float(least) >= bound else "fails")
        assert least == "inf" or claim.figures["slack"] == least - bound
        assert ("every net meets" in claim.text) == (bound < 2)
    t, claim = en.t_value(net, alpha or 1, "definition"), TValueAtMost("c", net, alpha or 1, bound).decide()
    assert (claim.figures["value"], claim.figures["slack"], claim.verdict) == (
        t,
        bound - t,
        "holds" if t <= bound else "fails",
    )
    assert ("every net meets" in claim.text) == (bound >= (alpha or 1) * net.m)


@statement(cases=("b=3 k=0..2 m=2", "b=2 k=5"))
def sample(case, net, *, k: Natural, p: Prime = 2, x: Rational | None = None, f=abs, z: int = 0, r: Positive = 1):
    case.require(k < 5, "k must be small")
    case.claim(Assertion("c", "", f(k) != 3))


def test_a_case_is_labelled_with_all_that_it_was_computed_from():
    result = sample(en.sobol(s=2, m=3).truncate(n=2), k=1, x=Fraction(1, 2))
    assert result.parameters == {
        "b": 2,
        "s": 2,
        "m": 3,
        "n": 2,
        "k": 1,
        "p": 2,
        "x": Fraction(1, 2),
        "z": 0,
        "r": 1,
    }
    assert list(inspect.signature(sample).parameters) == ["net", "k", "p", "x", "f", "z", "r", "time_limit"]


@pytest.mark.parametrize("bad", [{"k": -1}, {"p": 4}, {"x": 0.5}, {"z": 1.5}, {"r": 0}, {"net": [[1]]}, {"k": None}])
def test_annotations_are_enforced(bad):
    with pytest.raises(en.InvalidInput, match=f"^{next(iter(bad))} must"):
        sample(**{"net": en.sobol(s=1, m=1), "k": 0} | bad)


def test_options_replace_those_of_the_first_line():
    assert sample.grids({"other": [1]}) == [{"b": [3], "k": [0, 1, 2], "m": [2]}, {"b": [2], "k": [5]}]
    assert sample.grids({"m": [4, 5]}) == [{"m": [4, 5], "b": [3], "k": [0, 1, 2]}]
    assert sample.grids({}, own_net=True) == [{"k": [0, 1, 2]}]
    assert sample.run({"b": 3, "k": 0, "m": 2, "seed": 7}).nets["P"] == en.random_net(b=3, s=2, m=2, seed=7)


def test_a_statement_as_a_test():
    sample.as_test()()
    for options, message in (({"k": "2..4"}, "fails"), ({"k": "5"}, "k must be small")):
        with pytest.raises(AssertionError, match=message):
            sample.as_test(**options)()


@pytest.mark.parametrize(
    "cases, message", [("k", "must be written"), ("j=1", "none of its parameters"), ("k=1.5", "integers")]
)
def test_bad_cases_are_refused_when_they_are_declared(cases, message):
    with pytest.raises(en.InvalidInput, match=message):
        statement(lambda case, k: None, cases=cases)


def test_a_refusal_keeps_the_claims_made_before_it():
    def too_large(case, *, first: int):
        case.claim(*[Assertion("c", "", False)][:first])
        en.sobol(s=2, m=40).to_numpy()

    assert [claim.verdict for claim in statement(too_large)(first=1).claims] == ["fails", "undecided"]
    assert statement(too_large).run({"first": 0})["refused"].verdict == "undecided"
    with pytest.raises(en.LimitExceeded):
        statement(too_large)(first=0)


def test_statements_and_the_results_of_revision_1_are_pickled():
    assert pickle.loads(pickle.dumps(pc.lemma4)) is pc.lemma4
    result, finding = pickle.loads((ROOT / "tests/proofs_check/samples/results_1.pickle").read_bytes())
    assert result["dick"].figures["value"] == 5 and result.verdict == "holds" and "μ_2 = 5" in str(result)
    assert isinstance(finding, pc.Confirmation) and "weighs 3" in finding.confirmed
