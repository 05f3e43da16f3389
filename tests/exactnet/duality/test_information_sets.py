import math
from contextlib import contextmanager
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import any_nets
from weights_support import minimum

import exactnet as en
from exactnet._duality.information_sets import rounds
from exactnet._duality.information_sets.family import Family
from exactnet._net.field import checked_field

SETS = "information-sets"


def code(generator, b):
    """The net whose dual these rows span."""
    return en.DigitalNet(checked_field(b).null_space(np.array(generator)).T[:, None, :], b)


@st.composite
def small_codes(draw, bases=(2, 2, 2, 3, 4, 5, 9, 131, 257), lengths=(1, 5, 12, 64, 70, 300)):
    """Duals that can be listed, with zero and repeated columns, and some too long for a distance to fit a byte."""
    b, spare = draw(st.sampled_from(bases)), draw(st.sampled_from(lengths))
    k = draw(st.integers(1, max(2, int(math.log(3000, b)))))
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    rows = generator.integers(b, size=(k, k + spare))
    rows *= generator.random(rows.shape) < draw(st.sampled_from([1, 1, 0.4]))
    assume(rows.any())
    return code(rows, b)


def non_zero_words(net):
    basis = net._field.null_space(net._rows.T)
    return net._field.matmul(np.indices([net.b] * len(basis)).reshape(len(basis), -1).T[1:], basis) != 0


def family_of(net, count):
    family = Family(net)
    for _ in range(count):
        family.add_set()
    return family


@contextmanager
def running_in(backend, comparisons):
    """NumPy, or compiled code on threads with tasks of this size, however small the round is."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds.EntryPoint, "is_loaded", False)
        patch.setattr(rounds, "is_worth_loading", lambda nanoseconds: backend == "compiled")
        patch.setattr(rounds, "_INLINE_BELOW", 0)
        patch.setattr(rounds, "_TASK_COMPARISONS", comparisons)
        yield patch


@given(small_codes(), st.sampled_from(["numpy", "compiled"]), st.data())
def test_a_round_finds_its_lightest_word_however_it_is_split(net, backend, data):
    (chosen,), words = family_of(net, 1).sets, non_zero_words(net)
    for w in range(1, len(chosen.inside) + 1):
        middle = data.draw(st.integers(0, min(w, 3)))
        head = data.draw(st.integers(0, w - middle)) if middle else w
        plan = rounds.Plan(1, rounds.Split(head, middle, w - middle - head))
        bounds = en.WeightBounds(net, None)
        with running_in(backend, data.draw(st.sampled_from([1, 2**20]))) as patch:
            patch.setattr(rounds, "plan_round", lambda *sizes, plan=plan: plan)
            rounds.run_round(bounds, chosen, threads=2)
        assert bounds.upper == words[words[:, chosen.inside].sum(axis=1) == w].sum(axis=1).min()
        assert bounds.witness in en.DualNet(net)


@given(small_codes(lengths=(1, 3, 5, 8, 12)), st.lists(st.integers(0, 4), min_size=1, max_size=6))
def test_no_word_that_escapes_the_rounds_is_lighter_than_the_bound(net, finished):
    family, escaping = family_of(net, len(finished)), non_zero_words(net)
    for chosen, last in zip(family.sets, finished, strict=True):
        chosen.rounds = min(last, family.dimension)
        escaping = escaping[escaping[:, chosen.inside].sum(axis=1) > last]
    assert family.lower_bound() <= min(escaping.sum(axis=1), default=math.inf)


@pytest.mark.parametrize("length, k, count, bound", [(60, 30, 2, 8), (60, 40, 3, 6), (60, 15, 4, 16), (60, 24, 5, 10)])
def test_the_sets_cover_a_random_code_evenly(length, k, count, bound):
    """After round 3 a word has 4 digits on each set, and each column lies in count·k/length sets."""
    for seed in range(5):
        family = family_of(en.random_net(b=2, s=length, n=1, m=length - k, seed=seed), count)
        for chosen in family.sets:
            chosen.rounds = 3
        assert family.lower_bound() == bound


@pytest.mark.parametrize("b, length", [(2, 5), (3, 3)])
def test_the_divisor_divides_every_weight(b, length):
    divisors = set()
    for first, second in product(product(range(b), repeat=length), repeat=2):
        if first < second:
            net = code([[*first, 1, 0], [*second, 0, 1]], b)
            divisors.add(divisor := Family(net).divisor)
            assert not (non_zero_words(net).sum(axis=1) % divisor).any()
    assert divisors == ({1, 2, 4} if b == 2 else {1, 3})


@settings(max_examples=2 * settings().max_examples)
@given(small_codes())
def test_information_sets_agree_with_listing_the_dual(net):
    assert minimum(net, None, SETS).value == minimum(net, None).value == non_zero_words(net).sum(axis=1).min()


@given(any_nets(max_s=4, max_n=3, max_m=7))
def test_information_sets_agree_with_the_search_in_any_base(net):
    assert minimum(net, None, SETS).value == minimum(net, None, "search").value


@given(small_codes(bases=(2, 3, 4, 5), lengths=(2, 4, 7)))
def test_words_are_found_from_their_zeros(net):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds, "plan_round", lambda *sizes: rounds.Plan(1))
        assert minimum(net, None, SETS).value == non_zero_words(net).sum(axis=1).min()


@pytest.mark.parametrize("b, length, m", [(2, 56, 26), (2, 72, 24), (3, 36, 15), (9, 18, 8), (17, 14, 7)])
def test_the_witness_depends_on_neither_threads_nor_compiled_code(b, length, m):
    for seed in range(3):
        net, found = en.random_net(b=b, s=length, n=1, m=m, seed=seed), set()
        for backend, threads in (("numpy", 1), ("compiled", 1), ("compiled", 3)):
            with running_in(backend, 2**22 // threads):
                found.add(minimum(net, None, SETS, threads=threads))
        assert [least.value for least in found] == [minimum(net, None, "search").value]


def extended_quadratic_residue_code(p, b):
    """The shifts of a constant on the squares and another on the rest, for the constants that give half rank."""
    squares = {x * x % p for x in range(1, p)}
    for at_zero, on_squares, elsewhere in product(range(b), repeat=3):
        word = [at_zero] + [on_squares if x in squares else elsewhere for x in range(1, p)]
        rows = np.array([np.roll(word, shift) for shift in range(p)])
        if len(checked_field(b).null_space(rows.T)) == (p - 1) // 2:
            return code(np.column_stack([rows, -rows.sum(axis=1) % b]), b)


@pytest.mark.parametrize("p, b, distance", [(23, 2, 8), (47, 2, 12), (79, 2, 16), (11, 3, 6), (23, 3, 9), (47, 3, 15)])
def test_quadratic_residue_codes_have_their_known_distances(p, b, distance):
    """Among them are both of Golay's codes."""
    assert minimum(extended_quadratic_residue_code(p, b), None, SETS).value == distance


@pytest.mark.parametrize("b, length, k, distance", [(2, 100, 50, 11), (2, 128, 32, 29), (3, 70, 35, 12)])
def test_auto_settles_random_codes_as_guava_does(b, length, k, distance):
    found = minimum(en.random_net(b=b, s=length, n=1, m=length - k, seed=1), None)
    assert (found.value, found.method) == (distance, SETS)


def test_a_bound_is_decided_without_the_minimum():
    net = en.random_net(b=2, s=300, n=1, m=200, seed=1)
    for method in ("auto", SETS):
        en.tighten_bounds(asked := en.WeightBounds(net, None), method, up_to=9)
        en.tighten_bounds(hurried := en.WeightBounds(net, None), method, effort=0.05)
        assert 9 < asked.lower < asked.upper and 1 < hurried.lower < hurried.upper


@pytest.mark.parametrize("method", ["auto", SETS])
def test_the_dick_weights_of_a_code_are_its_hamming_weight(method):
    net = en.random_net(b=2, s=100, n=1, m=50, seed=1)
    assert {(found.value, found.method) for found in (minimum(net, alpha, method) for alpha in (1, 3))} == {(11, SETS)}


def test_other_dick_weights_are_left_to_the_search():
    net = en.sobol(s=4, m=8)
    assert minimum(net, 2, SETS) == minimum(net, 2, "search")


def test_auto_searches_where_information_sets_do_not_fit_in_memory():
    net = en.random_net(b=2, s=60, n=1, m=27, seed=1)
    with en.limits(max_megabytes=0.05):
        with pytest.raises(en.LimitExceeded, match="information set"):
            en.min_hamming_weight(net, SETS)
        found = minimum(net, None)
    assert (found.value, found.method) == (minimum(net, None, SETS).value, "search")
