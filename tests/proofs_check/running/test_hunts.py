"""False statements that hold on their declared cases, and that a hunt must refute."""

import re
from fractions import Fraction

import pytest

import exactnet as en
from proofs_check.toolkit import Comparison, Natural, statement


def counterexample(declared, examples=3000, **options):
    """The nets that the hunt ends with, and its message. The plain run must have missed them."""
    results = [declared.run({name: values[0] for name, values in grid.items()}) for grid in declared.grids({})]
    assert "fails" not in [result.verdict for result in results]
    with pytest.raises(AssertionError, match="fails") as raised:
        declared.as_test(examples=examples, **options)()
    return [eval(net, {"DigitalNet": en.DigitalNet}) for net in re.findall(r"DigitalNet.*", str(raised.value))], raised


def scaled_discrepancy(net):
    return net.size * en.star_discrepancy(net).value


def test_a_false_constant_for_nets_with_t_0():
    @statement(cases="b=2 s=2 m=1..5 seed=0..3")
    def bound(case, net):
        case.require(net.b == 2 and net.s == 2 and en.t_value(net) == 0, "a binary (0, m, 2)-net")
        case.claim(Comparison("bound", "N·D*", scaled_discrepancy(net), "<=", Fraction(net.m, 3) + Fraction(13, 9)))

    (net,), _ = counterexample(bound)
    assert (net.m, scaled_discrepancy(net)) == (3, Fraction(5, 2))  # Hammersley's value.


@pytest.mark.parametrize("b, s, m", [(2, 3, 5), (5, 6, 3)])
def test_a_net_that_only_an_index_coordinate_gives(b, s, m):
    @statement(cases=f"b={b} s={s} m={m}")
    def none(case, net):
        case.require((net.b, net.s, net.m) == (b, s, m), "the size")
        case.claim(Comparison("t", "t", en.t_value(net), ">", 0))

    (net,), _ = counterexample(none, examples=400)
    assert en.t_value(net, method="definition") == 0


@pytest.mark.parametrize(
    "is_spared, sizes",
    [
        (lambda net: net.n >= net.m, (2, 1, 2, 1)),
        (lambda net: net.n <= net.m, (2, 1, 1, 2)),
        (lambda net: net.m > 1, (2, 1, 1, 1)),
        (lambda net: net.s > 1, (2, 1, 1, 1)),
        (lambda net: net.entries.any(), (2, 1, 1, 1)),
    ],
)
def test_shapes_that_the_declaration_lacks(is_spared, sizes):
    @statement(cases="b=2 s=2 m=3")
    def spared(case, net):
        case.claim(Comparison("spared", "", int(is_spared(net)), "==", 1))

    (net,), _ = counterexample(spared)
    assert (net.b, net.s, net.m, net.n) == sizes and not net.entries.any()


def test_a_short_hunt_reaches_another_base():
    @statement(cases="b=2 s=2 m=2 seed=0..9")
    def binary(case, net):
        case.claim(Comparison("b", "the base", net.b, "==", 2))

    assert counterexample(binary, examples=30)[0][0].b == 3


def test_steps_towards_a_bound_find_hammings_code():
    """No construction gives it, and 1 in 416 nets of its size is one."""

    @statement(cases="b=2 s=7 m=3 n=1")
    def no_such_code(case, net):
        case.require((net.b, net.n) == (2, 1) and net.s >= 7 and net.m <= 3, "the sizes")
        case.claim(Comparison("distance", "the distance", en.min_hamming_weight(net).value, "<=", 2))

    (net,), _ = counterexample(no_such_code, examples=1500, b="2", s="7", m="3", n="1")
    assert sorted(net.entries.reshape(7, 3) @ [1, 2, 4]) == list(range(1, 8))


def test_a_list_of_nets_is_a_hypothesis():
    @statement(cases="b=2 s=2 m=1..2 t=0", nets=en.all_nets)
    def bounded(case, net, *, most: int = 2):
        assert (net.b, net.s, net.n, en.t_value(net)) == (2, 2, net.m, 0)
        case.claim(Comparison("bound", "N·D*", scaled_discrepancy(net), "<=", most))

    assert counterexample(bounded)[0][0].m == 3
    bounded.as_test(examples=60, most="3")()


def test_two_nets():
    @statement(cases="b=2 s=1 m=3")
    def alike(case, p: en.DigitalNet, q: en.DigitalNet):
        case.claim(Comparison("t", "", abs(en.t_value(p) - en.t_value(q)), "<", max(p.m, 2)))

    nets, _ = counterexample(alike)
    assert sorted(en.t_value(net) for net in nets) == [0, 2]


def test_parameters_go_below_the_declared_ones_unless_an_option_fixes_them():
    @statement(cases="k=5..6")
    def square(case, *, k: Natural):
        case.claim(Comparison("square", "k²", k * k, ">=", 1))

    assert "k=0" in str(counterexample(square)[1].value)
    square.as_test(hunt=True, k="1..3")()


def test_too_few_examples_are_no_pass():
    @statement(cases="b=2 s=1 m=1")
    def rare(case, net):
        case.require(net.entries.size == 1 and net.b == 2, "one binary entry")
        case.claim(Comparison("t", "t", en.t_value(net), "<=", 1))

    with pytest.raises(AssertionError, match=r"2 of 100 examples met the hypotheses; that is too few"):
        rare.as_test(examples=100)()


def test_a_refusal_below_the_declared_sizes_is_no_crash_but_any_other_error_is():
    @statement(cases="b=2 s=2 m=2")
    def pair(case, net, *, divide: int = 0):
        t = en.t_value(net.project([0, 1])) + (divide and 0 // (net.m - 1))
        case.claim(Comparison("t", "t", t, "<=", en.t_value(net)))

    pair.as_test(examples=600)()
    with pytest.raises(ZeroDivisionError):
        pair.as_test(examples=600, divide="1")()
