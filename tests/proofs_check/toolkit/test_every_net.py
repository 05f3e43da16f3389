"""Statements about every net of a list, about two nets, and about nets that they derive."""

import random
from functools import partial, wraps
from itertools import chain, product

import pytest
from example_results import refusal

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, Misfit, Observation, TValueAtMost, statement


def matrices(*, m: int):
    """All 2^(m²) binary nets in one dimension."""
    for entries in product(range(2), repeat=m * m):
        yield en.DigitalNet([[entries[i : i + m] for i in range(0, m * m, m)]], 2)


def ones(net):
    return int(net.entries.sum())


def few_ones(case, net, *, most: int):
    case.require(en.t_value(net) == 0, "the matrix is regular")
    case.claim(Comparison("ones", "ones", ones(net), "<=", most))


def on(nets, function=few_ones, **given):
    return statement(function, nets=nets).run(given)


def test_a_case_that_holds_counts_its_nets_and_shows_the_tightest():
    result = on(matrices, m=3, most=8)  # GL(3, 2) has 168 elements, and none has more than 7 ones.
    assert (result.verdict, result.parameters, result.nets) == ("holds", {"m": 3, "most": 8}, {})
    assert result["every-net"].figures == {"listed": 512, "applicable": 168, "undecided": 0}
    assert result["ones"].instances == 168 and result["ones"].text == "on 168 nets; the tightest: ones: 7 ≤ 8"


def test_the_first_net_that_fails_is_the_evidence():
    declared, first = statement(few_ones, nets=matrices), en.DigitalNet([[[0, 1], [1, 1]]], 2)
    result = declared.run(given := {"m": 2, "most": 2})
    assert (result.verdict, result.nets, result["every-net"].evidence["position"]) == ("fails", {"P": first}, 0b0111)
    assert declared(first, most=2).claims == result.claims[:-1] and "[[[0, 1], [1, 1]]]" in str(result)
    assert declared._every_net_failure(given, 7, result.nets) == result["every-net"]
    assert [declared._every_net_failure(given, place, result.nets) for place in (6, 16)] == [None, None]


def test_the_last_net_counts_too():
    def not_all_ones(case, net):
        case.claim(Comparison("ones", "", ones(net), "<", 9))

    assert on(matrices, not_all_ones, m=3)["every-net"].evidence["position"] == 511


SINGULAR = en.DigitalNet([[[0]]], 2)
REGULAR = en.DigitalNet([[[1]]], 2)


def misfit():
    raise Misfit("not in this size")
    yield


@pytest.mark.parametrize(
    "nets", [lambda: [], lambda: iter(()), [], [SINGULAR], misfit, partial(en.faure, b=2, s=3, m=1)]
)
def test_nothing_holds_on_no_net(nets):
    assert on(nets, most=9).verdict == "not-applicable"


def test_each_claim_needs_a_net_of_its_own_and_a_sample_stays_a_sample():
    def claims(case, net, *, observe: int):
        case.claim(ForAll("some", "", range(ones(net)), lambda k: True))
        case.claim(Observation("c", "") if observe else ForAll("c", "", [], bool))

    for observe, verdict in enumerate(["not-applicable", "observed"]):
        result = on(matrices, claims, m=1, observe=observe)
        assert (result.verdict, result["some"].verdict, result["some"].instances) == (verdict, "holds", 1)


@pytest.mark.parametrize("error", [en.Undecided, en.LimitExceeded])
def test_a_net_that_is_undecided_spoils_a_pass_but_hides_no_failure(error):
    def hard(case, net, *, most: int):
        if not ones(net):
            raise error("too hard")
        few_ones(case, net, most=most)

    assert [on(matrices, hard, m=2, most=most).verdict for most in (3, 2)] == ["undecided", "fails"]


def test_a_list_that_is_cut_off_is_undecided_even_if_its_generator_hides_that():
    def hiding():
        yield REGULAR
        try:
            while True:
                en.t_value(en.sobol(s=3, m=3), method="definition")
        except en.Undecided:
            return

    (claim,) = statement(few_ones, nets=hiding).run({"most": 1}, time_limit=0.2).claims
    assert claim.verdict == "undecided" and claim.figures["listed"] == 1


def breaks_off(error):
    yield REGULAR
    raise error


@wraps(en.faure)
def wrapped(**sizes):
    return en.faure(**sizes)


@pytest.mark.parametrize(
    "nets, message",
    [
        (matrices(m=2), "the same nets each time"),
        (lambda shared=matrices(m=2): (yield from shared), "the same nets each time"),  # noqa: B008
        (partial(lambda shared: chain([REGULAR], shared), matrices(m=2)), "the same nets each time"),
        (lambda: (en.random_net(b=101, s=3, m=3, seed=random.getrandbits(60)) for _ in "ab"), "the same nets"),
        (partial(breaks_off, Misfit("no more")), "broke off its list: no more"),
        (lambda: breaks_off(en.InvalidInput("a slip")), "broke off its list: a slip"),
        (lambda: en.DigitalNet([[[0.5]]], 2), "failed: .* raise Misfit"),
        (partial(wrapped, b=2, s=3, m=1), "failed: .* raise Misfit"),
        (lambda: None, "must return a net or yield nets"),
        (lambda: [REGULAR, None, REGULAR], "must give nets, but gave None"),
        (lambda: [(REGULAR, REGULAR)], "annotate each of its nets"),
    ],
)
def test_a_fault_in_the_users_nets_is_an_error(nets, message):
    declared = statement(few_ones, nets=nets)
    with pytest.raises(en.ExactnetError, match=message):
        declared.run({"most": 9})


def test_an_exception_names_its_net_and_does_not_end_the_list():
    def stops(case, net):
        next(iter(range(1 - ones(net))))
        few_ones(case, net, most=9)

    with pytest.raises(StopIteration, match="on net number 2"):
        on(matrices, stops, m=1)


def pair(case, p: en.DigitalNet, q: en.DigitalNet, *, most: int = 8):
    case.claim(Comparison("ones", "", ones(p) - ones(q), "<=", most))


def test_two_nets_are_every_pair_or_the_pairs_that_are_given():
    assert on(matrices, pair, m=2)["every-net"].instances == 16 * 16
    assert on(matrices, pair, m=1, most=0).nets == {"P": REGULAR, "Q": SINGULAR}
    assert on(lambda: [(REGULAR, SINGULAR)] * 3, pair)["every-net"].instances == 3
    built = on(lambda: (REGULAR, SINGULAR), pair)
    assert built.nets == {"P": REGULAR, "Q": SINGULAR} and "q" not in built.parameters
    assert statement(pair).run({"most": 0}, (REGULAR, SINGULAR)).verdict == "fails"


def test_two_random_nets_differ_and_a_family_cannot_give_two():
    assert len({net for seed in range(3) for net in on(None, pair, b=101, seed=seed).nets.values()}) == 6
    with pytest.raises(en.ExactnetError, match="must return 2 nets"):
        on(en.sobol, pair, s=1, m=1)
    with refusal("if it is a net, annotate it"):
        on(matrices, lambda case, p, q: None, m=1)
    with refusal("must take a net"):
        statement(lambda case, *, k: None, nets=matrices)


def test_a_derived_net_has_a_name_of_its_own():
    def projections(case, net):
        for name, kept in (("all", [0, 1, 2]), ("first", [0]), ("last", [2]), ("again", [0])):
            case.claim(TValueAtMost(name, net.project(kept), 1, 9))

    result = statement(projections)(net := en.sobol(s=3, m=3))
    assert [claim.text.split()[0] for claim in result.claims] == ["P", "D1", "D2", "D1"]
    assert result.nets == {"P": net, "D1": net.project([0]), "D2": net.project([2])} and result.parameters["s"] == 3


def test_a_pass_on_point_sets_says_that_other_matrices_were_not_tried():
    def starts_well(case, net):
        case.claim(Comparison("t", "", en.t_value(net.truncate(m=1)), "==", 0))

    sizes = {"b": 2, "s": 1, "m": 2, "t": 0}
    assert "give distinct=matrices" in on(en.all_nets, starts_well, **sizes)["every-net"].text
    assert on(en.all_nets, starts_well, **sizes, distinct="matrices").verdict == "fails"


@pytest.mark.parametrize(
    "returned", [Comparison("c", "", 1, "<", 0), [Comparison("c", "", 1, "<", 0)], False, iter(())]
)
@pytest.mark.parametrize("nets", [None, matrices])
def test_a_claim_that_is_returned_is_an_error(returned, nets):
    with refusal("with case.claim"):
        on(nets, lambda case, net: few_ones(case, REGULAR, most=1) or returned, m=1)
