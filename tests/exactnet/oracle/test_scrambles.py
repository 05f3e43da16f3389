"""Points up to a scramble, against the definitions."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from generators import digits_of, floats, scrambled_points
from hypothesis import given, settings
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet import oracle
from exactnet._points.sample import WORD, Sample
from exactnet.oracle._decide import decide

KINDS = ("shift", "linear", "nested")


def passes(points, net, up_to, **options):
    """The verdict alone, without the time that a diagnosis takes."""
    return decide(points, net, up_to=up_to, **options).fits


def is_nested(found, own, n):
    pairs = itertools.combinations(zip(found, own, strict=True), 2)
    return all((y[:k] == z[:k]) == (x[:k] == w[:k]) for (y, x), (z, w) in pairs for k in range(1, n + 1))


def is_linear(found, own, b, n, *, only_shift):
    """Row by row, over every lower triangular matrix and shift."""

    def rows(k):
        return [(0,) * k + (1,)] if only_shift else [row for row in itertools.product(range(b), repeat=k + 1) if row[k]]

    return all(
        any(
            len({(y[k] - np.dot(row, x[: k + 1])) % b for y, x in zip(found, own, strict=True)}) == 1 for row in rows(k)
        )
        for k in range(n)
    )


@settings(max_examples=2 * settings.default.max_examples)
@given(any_nets(bases=(2, 3), max_s=1, max_n=4, max_m=3), st.sampled_from(KINDS), st.randoms(use_true_random=True))
def test_the_verdict_is_the_definition(net, kind, generator):
    b, n, start = net.b, 4, generator.randrange(net.size)
    stop, order = generator.randint(start + 1, net.size), generator.choice(["natural", "gray"])
    points = scrambled_points(net, kind, generator.randrange(99), start, stop, n=n, order=order)
    if generator.random() < 0.5:
        points[generator.randrange(len(points))] = (Fraction(generator.randrange(b**n), b**n),)
    found, own = ([digits_of(x, b, n) for (x,) in values] for values in (points, net.points(start, stop, order)))
    truth = [is_linear(found, own, b, n, only_shift=flag) for flag in (True, False)] + [is_nested(found, own, n)]
    for form in (points, floats(points)):
        assert [passes(form, net, up_to, start=start, order=order) for up_to in KINDS] == truth


@given(any_nets(bases=(2, 3, 5, 17, 257), max_n=5), st.sampled_from(KINDS), st.sampled_from([np.float64, np.float32]))
def test_a_scramble_with_more_digits_than_the_floats_passes(net, kind, dtype):
    points = floats(scrambled_points(net, kind, 1, 0, min(net.size, 20))).astype(dtype)
    assert passes(points, net, kind)


def test_a_linear_scramble_with_every_value_near_an_edge():
    net = en.sobol(s=6, m=10)  # With this seed, digits 49 and 50 of the last coordinate are equal at every index.
    assert passes(floats(scrambled_points(net, "linear", 32, 37, 101)), net, "linear", start=37)


def test_a_carry_into_the_first_digit_is_judged_within_the_tolerance():
    net = en.linear_scramble(en.sobol(s=1, m=5), seed=3, n=70)
    point = net.point(9)[0]
    shift = en.digit_subtract(Fraction(1, 2) - Fraction(1, 2**70), point, b=2)
    points = floats(list(en.digital_shift(net, [shift]).points()))
    assert points[9, 0] == 0.5 and oracle.t_value_of_points(points, b=2) > 0
    assert all(passes(points, en.sobol(s=1, m=5), up_to) for up_to in KINDS[1:])


@pytest.mark.parametrize("net", [en.sobol(s=2, m=9), en.faure(b=3, s=2, m=5)], ids=["sobol", "faure"])
def test_the_scramble_found_gives_the_points(net):
    points = scrambled_points(net, "linear", 4, n=12)
    found = oracle.compare(points, net, up_to="nested").scramble
    matrices = [np.array(lower) @ own % net.b for lower, own in zip(found.matrices, net.entries, strict=True)]
    assert found.kind == "linear" and all((np.triu(lower, 1) == 0).all() for lower in found.matrices)
    assert list(en.digital_shift(en.DigitalNet(matrices, net.b), found.shift).points()) == points

    points = scrambled_points(net, "nested", 4, n=12)
    found, cells = oracle.compare(points, net, up_to="nested").scramble, net.b**net.m
    assert (found.kind, found.level) == ("nested", net.m)
    for own, point in zip(net.points(), points, strict=True):
        assert [found.cells[j][int(own[j] * cells)] for j in (0, 1)] == [int(x * cells) for x in point]


@pytest.mark.parametrize("kind", KINDS)
def test_small_faults_do_not_pass_and_the_witness_shows_it(kind):
    net = en.sobol(s=2, m=10)
    right = floats(scrambled_points(net, kind, 2, n=14))
    swapped, coarse, matrices = right.copy(), right.copy(), net.entries.copy()
    swapped[[700, 956], 1] = swapped[[956, 700], 1]
    coarse[333] = np.floor(coarse[333] * 64) / 64
    matrices[1, 8, 9] ^= 1
    assert passes(right, net, kind)
    for points in (swapped, coarse, floats(scrambled_points(en.DigitalNet(matrices, 2), kind, 2, n=14))):
        verdict = decide(points, net, up_to=kind)
        witness = verdict.witness
        found, own = (
            [digits_of(Fraction(values[h, witness.coordinate]), 2, 14) for h in witness.indices]
            for values in (points, net.to_numpy())
        )
        assert not verdict.fits and len(witness.indices) <= 12
        if kind == "nested":
            assert len(witness.indices) == 2 and not is_nested(found, own, 14)
        else:
            assert not is_linear(found, own, 2, 11, only_shift=kind == "shift")


def test_a_value_on_a_grid_is_not_read_as_just_below_its_edge():
    points = en.sobol(s=1, m=6).to_numpy()
    points[points == 31 / 64] = 0.5
    assert not passes(points, en.sobol(s=1, m=6), "nested")


def test_one_point_in_float32_does_not_pass():
    net = en.sobol(s=2, m=10)
    points = floats(scrambled_points(net, "linear", 1))
    points[777] = points[777].astype(np.float32)
    for kind in ("linear", "nested"):
        findings = oracle.compare(points, net, up_to=kind).findings
        assert [finding.message for finding in findings] == ["point 777 is rounded to float32"]
    found = oracle.identify(points)
    assert "the scramble is linear but for point 777, rounded to float32" in found.remarks
    assert (
        oracle.compare(points, net, up_to="nested", tolerance=found.tolerance).ok and "--tolerance" in found.command()
    )
    points[777] += 2.0**-40  # No rounding gives that, and it is still a nested scramble.
    assert "linear but for point 777" in str(oracle.compare(points, net, up_to="nested"))


@pytest.mark.parametrize("kind", ["linear", "nested"])
@pytest.mark.parametrize("plain", [en.sobol(s=4, m=6), en.faure(b=5, s=2, m=3)], ids=["sobol", "faure"])
def test_only_a_scramble_before_interlacing_passes(plain, kind):
    net = en.interlace(plain, 2)
    before = floats([en.interlace_point(x, 2, b=net.b) for x in scrambled_points(plain, kind, 5, n=30)])
    after = floats(scrambled_points(net, kind, 5))
    assert oracle.compare(before, net, up_to="nested", interlacing=2).scramble.kind == kind
    assert not passes(after, net, "nested", interlacing=2)
    assert "give interlacing=2" in str(oracle.compare(after, net, up_to=kind))


def test_a_scramble_after_interlacing_is_named():
    net = en.interlace(en.sobol(s=6, m=8), 2)
    scrambled = en.linear_scramble(net, seed=5)
    result = oracle.compare(scrambled.to_numpy(), net, up_to="linear", interlacing=2)
    assert [finding.kind for finding in result.findings] == ["scrambled-after-interlacing"] and result.witness


def test_bad_options_and_limits():
    net = en.sobol(s=2, m=10)
    points = en.digital_shift(net, seed=1).to_numpy()
    for options, message in (({"up_to": "owen"}, "shift, linear, nested"), ({"interlacing": 0}, "at least 1")):
        with pytest.raises(en.InvalidInput, match=message):
            oracle.compare(points, net, **options)
    with pytest.raises(en.InvalidInput, match="too few base-2 digits"):
        oracle.compare(points, net, up_to="nested", tolerance=0.2)
    for job in (lambda **limit: oracle.compare(points, net, **limit), lambda **limit: oracle.identify(points, **limit)):
        with pytest.raises(en.Undecided):
            job(time_limit=0)
        with en.limits(max_megabytes=0.01), pytest.raises(en.LimitExceeded):
            job()


@given(st.lists(st.floats(-2, 2, exclude_min=True, exclude_max=True), min_size=1), st.integers(1, WORD))
def test_cells_in_machine_words_are_exact(values, count):
    sample = Sample([*values, random.Random(count).randrange(count) / count], tolerance=None, scale=None)
    assert sample.floors(sample.values[:, 0], count).tolist() == [Fraction(x) * count // 1 for x in sample.values.flat]
