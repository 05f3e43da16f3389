"""Claims on Walsh coefficients, and the checks of their evidence."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import exactnet as en
import proofs_check as pc
from proofs_check.toolkit import Identity, Vanishing, _coefficients
from proofs_check.toolkit._coefficients import Coefficient, Sharp, non_zero_pair, pairs_beyond, range_digits
from proofs_check.toolkit._kinds import Refuted

# By Lemma 6 it is zero beyond the distance 2, and its base case lists coefficients at that distance.
PERIODIC = en.WalshCoefficients("periodic", 2, 2)


class Only:
    """A family in base 3 whose coefficient is 1 at these pairs, and 0 elsewhere."""

    b, function, order = 3, "kernel", 2

    def __init__(self, *pairs):
        self.pairs = pairs

    def __call__(self, k, l):
        return en.Cyclotomic([int((k, l) in self.pairs)], b=3)

    def by_definition(self, k, l):
        return self(k, l)

    def nanoseconds(self, at=1):
        return at


def distance(k, l, b):
    return sum(k // b**i % b != l // b**i % b for i in range(9))


def at(claim, k, l):
    return replace(claim, evidence=claim.evidence | {"k": [str(k)], "l": [str(l)]})


@pytest.mark.parametrize("b, digits", [(2, 3), (3, 2), (5, 1)])
def test_pairs_are_counted_by_their_distance(b, digits):
    distances = [distance(k, l, b) for k, l in product(range(b**digits), repeat=2)]
    assert np.concatenate(list(_coefficients.distances_from(b, digits))).tolist() == distances
    assert list(_coefficients.all_pairs(b, digits)) == list(product(range(b**digits), repeat=2))
    assert [pairs_beyond(b, digits, d) for d in range(5)] == [sum(each > d for each in distances) for d in range(5)]


def test_a_range_is_as_long_as_half_a_second_allows():
    assert [range_digits(digits, 3, lambda _: 10**6) for digits in (None, 1, 3)] == [2, 1, 3]
    with pytest.raises(en.LimitExceeded):
        range_digits(30, 3, lambda _: 1)


def test_a_lone_coefficient_is_found_wherever_it_is():
    for pair in product(range(9), repeat=2):
        apart = distance(*pair, 3)
        assert non_zero_pair(Only(pair), apart) == non_zero_pair(Only(pair), apart, 2) == pair
        assert non_zero_pair(Only(pair), 0, 2, or_more=True) == pair
        for most in (0, 1):
            claim = Vanishing("c", Only(pair), most, 2, "enumeration").decide()
            assert claim.verdict == ("fails" if apart > most else "holds")


def test_the_pair_that_is_found_has_the_distance_and_the_digits():
    for digits, apart in product((2, 3), (1, 2)):
        beyond = product(range(3**digits, 3 ** (digits + 1)), range(3 ** (digits + 1)))
        wrong = {pair for k, l in beyond for pair in ((k, l), (l, k))}
        wrong |= {pair for pair in product(range(3**digits), repeat=2) if distance(*pair, 3) != apart}
        family, last = Only(), (8, 7 if apart == 1 else 4)
        family.pairs = wrong | {last}
        assert non_zero_pair(family, apart, digits) == last


def test_the_likeliest_pairs_are_tried_before_any_range(monkeypatch):
    monkeypatch.setattr(_coefficients, "range_digits", None)
    for pair, digits in product([(1, 3), (4, 0), (3, 9), (4, 10)], (None, 3)):
        assert non_zero_pair(Only(pair), 2, digits) == pair


@pytest.mark.parametrize("method, digits", [("enumeration", 3), ("spans", 3), ("auto", 3), ("enumeration", None)])
def test_vanishing_on_both_sides_of_the_edge(method, digits):
    held, failed = (Vanishing("c", PERIODIC, most, digits, method) for most in (2, 0))
    used = "spans" if method == "spans" or not digits else "enumeration"
    scope, pairs = ("8 pairs k, l < 2^3", 8) if digits else ("k, l in N_0", None)
    text = f"b̂_2,per(k, l) = 0 for all {scope} with ϰ(k ⊖ l) > 2 [{used}]"
    claim = pc.Claim("c", "holds", text, {"pairs": pairs, "method": used}, None, pairs or "inf")
    assert held.decide() == held.confirm(claim).claim == claim and held.confirm(claim).unconfirmed
    claim = failed.decide()  # In base 2 none lies at the distance 1.
    assert (claim.verdict, claim.evidence["distance"], claim.instances) == ("fails", 2, 1)
    assert failed.confirm(claim) == (claim, "integration over cells gives the coefficient", "")


def test_a_large_range_is_covered_by_spans():
    assert Vanishing("c", PERIODIC, 2, 20, "auto").decide().figures["method"] == "spans"
    with pytest.raises(en.LimitExceeded, match=f"{2**20 * (2**20 - 1 - 20 - 190):,} coefficients.*spans"):
        Vanishing("c", PERIODIC, 2, 20, "enumeration").decide()


def test_a_counterexample_is_non_zero_far_enough_and_in_the_range():
    family = Only((1, 3), (8, 0), (1, 2), (9, 1), (1, 9), (13, 0))
    kind, sharp = Vanishing("c", family, 1, 2, "enumeration"), Sharp("c", family, 2)
    claim, shown = kind.decide(), sharp.decide()
    assert claim.text == "counterexample: K̂_2(1, 3) = 1 at distance 2"
    assert kind.confirm(at(claim, 8, 0)).claim.verdict == "fails"
    assert sharp.confirm(shown).claim == shown and shown.text == "2 is sharp: K̂_2(1, 3) = 1 at distance 2"
    for own, stated, complaint in (
        (kind, at(claim, 1, 2), "at distance 1"),
        (kind, at(claim, 9, 1), "outside the range"),
        (kind, at(claim, 1, 9), "outside the range"),
        (kind, at(claim, 3, 1), "is zero"),
        (kind, replace(claim, evidence=None), "no coefficient"),
        (sharp, at(shown, 1, 2), "at distance 1"),
        (sharp, at(shown, 13, 0), "at distance 3"),
    ):
        with pytest.raises(Refuted, match=complaint):
            own.confirm(stated)
    assert kind.confirm(replace(claim, evidence={"k": [1, 5], "l": [3, 5]})).claim == claim


def test_a_coefficient_is_checked_against_its_cells_where_they_are_few(monkeypatch):
    monkeypatch.setattr(_coefficients, "_BY_DEFINITION_UP_TO", 6)
    family = Only((1, 3), (4, 0))
    assert "too many" in Coefficient(family, (1, 4), (3, 0)).check()
    assert "over cells" in Coefficient(family, (1, 1), (3, 3)).check()
    for wrong in (0, 2):
        family.by_definition = lambda k, l, wrong=wrong: en.Cyclotomic([wrong], b=3)
        with pytest.raises(Refuted, match="another value"):
            Coefficient(family, (1,), (3,)).check()


def test_a_long_value_is_left_to_the_report():
    assert [_coefficients._short(10**power).isdigit() for power in (59, 60)] == [True, False]


def test_an_identity_counts_its_pairs_and_keeps_the_first_that_fails():
    family = Only((1, 2), (0, 1), (2, 2))
    assert [Identity("c", family, 1, "so", family, **first).decide().figures for first in ({}, {"first": 1})] == [
        {"pairs": 9, "non_zero": 3},
        {"pairs": 4, "non_zero": 2},
    ]
    kind = Identity("c", family, 1, "so", lambda k, l: 5, first=1)
    claim = kind.decide()
    assert claim.text == "so fails at k = 1, l = 1: 0 against 5" and claim.evidence["claimed"][0] == "5"
    assert kind.confirm(claim).claim == claim and kind.confirm(at(claim, 2, 2)).claim.evidence["coefficients"][0] == "1"
    assert replace(kind, digits=2).confirm(at(claim, 8, 8)).claim.verdict == "fails"
    for pair in ((0, 1), (1, 0), (3, 1), (1, 3)):
        with pytest.raises(Refuted, match="outside the range"):
            kind.confirm(at(claim, *pair))
