"""The door that users share with the paper: parameters, options and cases."""

import inspect
from fractions import Fraction
from typing import Annotated

import pytest
from example_results import refusal
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
from proofs_check._paper import in_order
from proofs_check.toolkit import (
    Assertion,
    Formula,
    Natural,
    Observation,
    Positive,
    Prime,
    Rational,
    statement,
)
from proofs_check.toolkit._grids import combinations, disjoint
from proofs_check.toolkit._parameters import line_values, option_values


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


def test_an_option_changes_every_line_and_no_case_comes_twice():
    assert sample.grids({"other": [1]}) == [{"b": [3], "k": [0, 1, 2], "m": [2]}, {"b": [2], "k": [5]}]
    assert sample.grids({"m": [4, 5]}) == [{"m": [4, 5], "b": [3], "k": [0, 1, 2]}, {"m": [4, 5], "b": [2], "k": [5]}]
    assert sample.grids({}, own_net=True) == [{"k": [0, 1, 2]}, {"k": [5]}]
    assert sample.grids({"k": [1]}, own_net=True) == [{"k": [1]}]
    assert sample.run({"b": 3, "k": 0, "m": 2, "seed": 7}).nets["P"] == en.random_net(b=3, s=2, m=2, seed=7)


@given(st.lists(st.dictionaries(st.sampled_from("xy"), st.sets(st.integers(0, 3), min_size=1).map(list)), max_size=4))
def test_overlapping_lines_name_each_case_once(grids):
    def cases(grids):
        return [tuple(sorted(case.items())) for grid in grids for case in combinations(grid)]

    assert sorted(cases(disjoint(grids))) == sorted(set(cases(grids)))


def on_numbers(case, *, b: Positive): ...
def on_primes(case, *, b: Prime): ...
def on_nets(case, net): ...
def on_prime_nets(case, net, *, b: Prime | None = None): ...


@pytest.mark.parametrize(
    "function, kept",
    [
        (on_numbers, [2, 3, 4, 5, 6, 7, 8, 9]),
        (on_primes, [2, 3, 5, 7]),
        (on_nets, [2, 3, 4, 5, 7, 8, 9]),
        (on_prime_nets, [2, 3, 5, 7]),
    ],
)
def test_a_range_of_b_keeps_what_the_statement_takes(function, kept):
    assert statement(function, cases="b=2..9").grids({}) == [{"b": kept}]
    if 6 not in kept:
        for cases, message in (("b=2..3,6", "b must be a prime"), ("b=14..15", "there is none")):
            with refusal(message):
                statement(function, cases=cases)


def test_the_papers_statements_ask_for_a_prime():
    assert [each.name for each in in_order() if "b" in each.options and each.bases != "prime"] == []


def test_a_statement_prints_briefly_and_its_text_stays_text():
    def lemma(case, *, k):
        """<script>$x$ & y."""

    shown = statement(lemma, cases="k=1..3")._repr_html_()
    assert "&lt;script&gt;" in shown and "$x$" not in shown and "k=1..3" in shown
    assert max(len(repr(each)) for each in in_order()) < 40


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


def test_the_values_of_an_option():
    for name, text, values in (
        ("b", "2..4,11,3", [2, 3, 4, 11]),
        ("k", "4,-1/2,gray,1..2", [4, Fraction(-1, 2), "gray", 1, 2]),
        ("a", "4", [4]),
        ("nodes", "3,0,3", [[3, 0, 3]]),
        ("w", "3,0", [3, 0]),
    ):
        assert [list(each) if name == "nodes" else each for each in option_values(name, text)] == values
    for line, message in (("k=1 k=2", "twice"), ("k=1 j", "written"), ("1=1", "written")):
        with refusal(message):
            line_values(line)


def test_only_what_a_command_line_can_give_is_an_option():
    def declared(
        case, q: en.DigitalNet, *more, a, x: Rational | None = None, f: tuple | int = 0, method="auto", **rest
    ):
        """The title.

        The rest.
        """

    own = statement(declared, nets=lambda *, size: None, complete=lambda *, first=1: {})
    assert (own.options, own.net_parameter, own.title) == (["first", "size", "a", "x"], "q", "The title.")
    assert statement(lambda case, k, net: None).options == ["k"] and statement(lambda case: None).title == ""
    assert statement(lambda case, net: None).run({}).nets == {"P": en.random_net(b=2, s=2, m=3, seed=0)}
    for function in (lambda: None, lambda case, time_limit: None):
        with refusal("must take the case first"):
            statement(function)


def test_the_first_thing_that_is_missing_or_unknown_is_named():
    def two(case, net, *, first_one, second):
        pass

    with refusal("needs a value for --first-one"):
        statement(two).run({})
    with refusal("nets of two need a value for --the-size"):
        statement(two, nets=lambda *, free=1, the_size, other: None).run({})
    with refusal("give x,"):
        statement(two, cases="x=1 y=1")


def test_only_the_first_rule_of_an_annotation_applies_and_none_to_a_default_of_none():
    def declared(
        case, *, x: Annotated[int, "a note", lambda name, value: 1, lambda name, value: 2], y: int | None = None
    ):
        pass

    assert statement(declared)(x=7, y=None).parameters == {"x": 1}
    with refusal("y must"):
        statement(declared)(x=7, y=1.5)


def test_what_a_report_cannot_hold_is_recorded_as_the_users():
    declared = statement(lambda case, x=abs: None)
    values = [declared(x=x).parameters.get("x") for x in (abs, max, (1, "a", None), (1, max), 0.5)]
    assert values == [None, "yours", (1, "a", None), "yours", "yours"]


def test_sizes_that_a_family_lacks_are_an_unmet_hypothesis_but_bad_options_are_an_error():
    assert statement(lambda case, net: None, nets=en.faure).run({"b": 2, "s": 3, "m": 1}).verdict == "not-applicable"
    for declaration in ({}, {"nets": en.faure, "complete": lambda **_: {}}):
        with refusal("s must"):
            statement(lambda case, net: None, **declaration).run({"b": 2, "s": 0, "m": 1})


def test_a_second_net_is_recorded_as_the_users():
    def declared(case, net, *, q: en.DigitalNet, method="auto", effort=1):
        pass

    net = en.DigitalNet([[[1]]], 2)
    result = statement(declared)(net, q=net, method="rank")
    assert (list(result.nets), result.method) == (["P", "Q"], "rank")
    assert result.parameters == {"b": 2, "s": 1, "m": 1, "q": "yours"}


def completed(case, net, *, k: int, j: int = 0, effort=0):
    case.claim(Assertion("c", "", True, figures={"effort": effort}))


completed = statement(
    completed, cases=("m=2", "m=3"), complete=lambda *, m=1, z=0, x=None: {"m": m, "k": 2 * m, "j": 1, "x": x}
)


def test_options_are_completed_and_those_that_change_nothing_are_left_out():
    result = completed.run({"m": 2, "z": 5, "seed": 3}, effort=7)
    assert result.parameters == {"b": 2, "s": 2, "m": 2, "k": 4, "j": 1, "seed": 3}
    assert result.given == {"m": 2, "z": 5, "seed": 3} and result["c"].figures == {"effort": 7}
    own = completed.run({"m": 2, "seed": 3}, en.DigitalNet([[[1]]], 3))
    assert (own.parameters, own.given) == ({"b": 3, "s": 1, "m": 1, "k": 4, "j": 0}, None)
    assert completed._chosen({"seed": 3}) == {"m": 1, "k": 2, "j": 1, "seed": 3}
    assert completed._chosen({"j": 5, "seed": 3}, own_net=True) == {"k": 2, "j": 5}
    given = {"m": 2, "z": 5, "seed": 3, "x": "gray"}
    assert [name for name in given if completed._depends_on(name, given, own_net=False)] == ["m", "seed", "x"]
    assert [name for name in given if completed._depends_on(name, given, own_net=True)] == ["m"]
    assert statement(lambda case: None, complete=lambda *, m: {"m": -m})._depends_on("m", {"m": "x"}, own_net=False)


def test_an_option_matters_if_the_next_value_gives_other_parameters():
    halved = statement(lambda case: None, complete=lambda *, m: {"half": m // 2})
    assert [halved._depends_on("m", {"m": m}, own_net=False) for m in (2, 3)] == [False, True]


def test_annotations_may_be_text_and_a_net_is_labelled_by_its_parameter():
    def declared(case, a: "en.DigitalNet"):
        pass

    assert list(statement(declared).run({}).nets) == ["A"]


def test_a_statement_on_no_net_ignores_the_users():
    plain, net = statement(lambda case, k=0, j=0: None, cases=("k=1 j=2", "k=3")), en.DigitalNet([[[1]]], 2)
    assert plain.grids({}, own_net=True) == [{"k": [1], "j": [2]}, {"k": [3]}] and plain.nets is None
    assert plain.run({"k": 1}, net).given == {"k": 1}
    assert list(plain._chosen({"j": 5, "k": 6}, own_net=True).items()) == [("k", 6), ("j", 5)]


def test_defaults_and_statements_that_run_only_by_name():
    assert completed.grids({"z": [1]}, named=False) == [{"z": [1]}]
    shy = statement(lambda case, k, j: None, cases="k=1 j=1", defaults="j=5", only_by_name=True)
    assert [shy.grids({"k": [2]}), shy.grids({"k": [2]}, named=False)] == [
        [{"k": [2], "j": [5]}],
        [{"k": [1], "j": [1]}],
    ]
    assert shy.position == 0
    assert repr(sample) == "<Statement sample>" and len({sample, statement(sample.function)}) == 2


def test_a_failing_test_shows_three_cases_and_a_case_may_be_inapplicable():
    sample.as_test(k="4,5")()
    statement(lambda case: case.claim(Observation("c", ""))).as_test()()
    with pytest.raises(AssertionError) as failure:
        sample.as_test(k="2,3", m="1..5")()
    assert str(failure.value).count("sample") == 3 and "holds" not in str(failure.value)


PRINTED, HIDDEN = Formula("x =", lambda x: x), Formula("", lambda x: x)


def test_the_formulas_of_a_statement_are_those_of_its_module_that_have_a_lead():
    assert sample.formulas == [PRINTED]
