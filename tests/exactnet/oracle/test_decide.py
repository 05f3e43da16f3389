"""Verdicts against a literal decider, which tries every cell that each value may lie in."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from generators import digits_of, floats, scrambled_points
from hypothesis import given, settings
from hypothesis import strategies as st

import exactnet as en
from exactnet import oracle
from exactnet._net.galois_classes import uncompiled_field
from exactnet.oracle._decide import TooFewDigits, decide

KINDS = ("shift", "linear", "nested")
SEEDS = st.integers(0, 10**9)


def choices(values, tolerance, b, depth):
    """Every way to give each value the digits of a cell that is within the tolerance of it."""
    ends = (
        {min(max((Fraction(v) + side * tolerance) * b**depth // 1, 0), b**depth - 1) for side in (-1, 1)}
        for v in values
    )
    return itertools.product(*([digits_of(Fraction(cell, b**depth), b, depth) for cell in own] for own in ends))


def is_nested(found, own, alpha):
    def shared(y, z):
        return next((k for k in range(len(y)) if y[k] != z[k]), len(y))

    pairs = itertools.combinations(zip(found, own, strict=True), 2)
    return all(
        shared(y[c::alpha], z[c::alpha]) == shared(x[c::alpha], w[c::alpha])
        for (y, x), (z, w) in pairs
        for c in range(alpha)
    )


def is_affine(kind, found, own, alpha, tables):
    """Digit by digit, over every row of a lower triangular matrix."""
    minus, times = tables

    def rest(y, row, x):
        for factor, digit in zip(row, x, strict=True):
            y = minus[y][times[factor][digit]]
        return y

    def rows(k):
        size = k // alpha
        every = itertools.product(*[range(len(minus))] * size, range(1, len(minus)))
        return [(0,) * size + (1,)] if kind == "shift" else every

    pairs = list(zip(found, own, strict=True))
    return all(
        any(len({rest(y[k], row, x[k % alpha : k + 1 : alpha]) for y, x in pairs}) == 1 for row in rows(k))
        for k in range(len(own[0]))
    )


def tables_of(net):
    with uncompiled_field(net._field) as gf:
        a = gf(np.arange(net.b))
        return (a[:, None] - a).tolist(), (a[:, None] * a).tolist()


def scrambled(generator, b, alpha, kind, most_points):
    """An interlaced net in one dimension, some of its indices, and their exact points under a scramble."""
    seed, m = generator.randrange(10**6), generator.randint(1, 4 if b == 2 else 2)
    plain = en.random_net(b=b, s=alpha, m=m, n=generator.randint(1, 4), seed=seed)
    start, order = generator.randrange(plain.size // 2 + 1), generator.choice(["natural", "gray"])
    ends = start, min(plain.size, start + generator.randint(2, most_points))
    points = scrambled_points(plain, kind, seed, *ends, n=int(70 / alpha / np.log2(b)), order=order)
    net = en.interlace(plain, alpha)
    own = [x for (x,) in net.points(*ends, order)]
    return net, own, [en.interlace_point(x, alpha, b=b)[0] for x in points], {"start": start, "order": order}


@given(st.sampled_from([2, 2, 3, 4]), st.integers(1, 2), st.sampled_from(KINDS), SEEDS)
def test_with_a_wide_tolerance_the_verdict_is_the_definition(b, alpha, made, seed):
    generator, depth = random.Random(seed), 4 if b == 2 else 3
    net, own, values, indices = scrambled(generator, b, alpha, made, 6)
    for _ in range(generator.randrange(3)):
        values[generator.randrange(len(values))] = Fraction(generator.randrange(b**depth), b**depth)
    own, tables = [digits_of(x, b, depth + 1) for x in own], tables_of(net)
    for kind in KINDS:
        # Just narrow enough for this kind to judge `depth` digits. Equality is judged apart, and in all digits.
        tolerance = Fraction(99, 100 * b**depth * (2 if kind == "nested" else 4))
        verdict = decide(values, net, up_to=kind, interlacing=alpha, tolerance=tolerance, **indices)
        judged = verdict.scramble.digits if verdict.scramble and verdict.wrong.any() else depth
        simplest = verdict.scramble.kind if verdict.scramble and verdict.wrong.any() else kind

        def holds(rows, kind=simplest, judged=judged, tolerance=tolerance):
            some = [own[row][:judged] for row in rows]
            found = choices([values[row] for row in rows], tolerance, b, judged)
            return any(
                is_nested(y, some, alpha) if kind == "nested" else is_affine(kind, y, some, alpha, tables)
                for y in found
            )

        assert verdict.ok == holds(range(len(values)))
        resolved = depth + (b == 2 and kind != "nested")  # A witness may use every digit that the tolerance resolves.
        assert verdict.ok or not holds([h - indices["start"] for h in verdict.witness.indices], judged=resolved)


@settings(max_examples=2 * settings.default.max_examples)
@given(st.sampled_from([2, 2, 3, 5, 9]), st.integers(1, 4), st.sampled_from([np.float32, np.float64]), SEEDS)
def test_floats_on_edges_are_a_nested_scramble_by_the_definition(b, alpha, dtype, seed):
    generator = random.Random(seed)
    net, own, exact, indices = scrambled(generator, b, alpha, "nested", 7)
    values, options = floats(exact).astype(dtype).clip(0, np.nextafter(dtype(1), dtype(0))), {"interlacing": alpha}
    assert decide(values, net, up_to="nested", **options, **indices).ok
    for row in generator.sample(range(len(values)), generator.randrange(len(values))):
        cells = b ** generator.randint(1, 6)
        values[row] = min(round(float(values[row]) * cells), cells - 1) / cells
    verdict = decide(values, net, up_to="nested", **options, **indices)
    depth = next(k for k in itertools.count() if 2 * verdict.sample.tolerance * b ** (k + 1) > 1)
    depth = verdict.scramble.digits if verdict.ok else depth
    own = [digits_of(x, b, depth) for x in own]
    assert verdict.ok == any(
        is_nested(y, own, alpha) for y in choices(values.tolist(), verdict.sample.tolerance, b, depth)
    )


def owen(plain, alpha, seed):
    """In base 2: a coin for each node of each component's tree, with 64 digits after interlacing."""
    generator, cells = np.random.default_rng(seed), (plain.to_numpy() * plain.size).astype(np.int64)
    words = np.zeros((plain.size, plain.s // alpha), dtype=np.uint64)
    for j, k in itertools.product(range(plain.s), range(64 // alpha)):
        above, own = cells[:, j] >> max(0, plain.m - k), cells[:, j] << k >> (plain.m - 1) & 1
        digit = (own ^ generator.integers(0, 2, plain.size)[above]).astype(np.uint64)
        words[:, j // alpha] |= digit << np.uint64(63 - alpha * k - j % alpha)
    return words / 2.0**64


@pytest.mark.parametrize("alpha, dtype", [(4, np.float64), (2, np.float32), (3, np.float32), (1, np.float32)])
def test_higher_order_nested_scrambles_pass_for_every_seed(alpha, dtype):
    plain = en.sobol(s=2 * alpha, m=12)
    net, options = en.interlace(plain, alpha), {"up_to": "nested", "interlacing": alpha}
    for seed in range(4):
        points = owen(plain, alpha, seed).astype(dtype).clip(0, np.nextafter(dtype(1), dtype(0)))
        assert decide(points, net, **options).ok
    points[[5, 3000], 1] = points[[3000, 5], 1]
    assert not decide(points, net, **options).ok


@pytest.mark.parametrize("ones", [53, 60, 70])
@pytest.mark.parametrize("kind", KINDS)
def test_a_shift_that_puts_every_value_just_below_an_edge(kind, ones):
    net = en.sobol(s=2, m=10)
    assert decide(en.digital_shift(net, [1 - Fraction(1, 2**ones)] * 2).to_numpy(), net, up_to=kind).ok


@pytest.mark.parametrize("b", [4, 9])
def test_scrambles_over_a_field_are_not_those_over_its_prime(b):
    net = en.faure(b=b, s=2, m=3)
    for kind in KINDS:
        assert decide(floats(scrambled_points(net, kind, 1)), net, up_to="nested").scramble.kind == kind
    over_prime = en.to_prime_field(net)
    narrower = en.linear_scramble(over_prime, seed=1).to_numpy()
    assert [decide(narrower, net, up_to=kind).ok for kind in (*KINDS, "t-value")] == [False, False, True, True]
    assert not decide(floats(scrambled_points(net, "nested", 1)), over_prime, up_to="nested").ok
    kinds = [finding.kind for finding in oracle.compare(net.to_numpy(5, 60, "gray"), net).findings]
    assert kinds == ["gray-order", "offset"] and oracle.recover_net(net.to_numpy(), b=b) == net
    assert oracle.identify(net).b == over_prime.b and oracle.t_value_of_points(net.to_numpy(), b=b) == 0
    with pytest.raises(en.InvalidInput, match=f"must be a prime for identify, not {b}"):
        oracle.identify(net, b=b)


def literal_t(points, b, k):
    def is_fair(shape):
        counts = Counter(tuple(x * b**d // 1 for x, d in zip(point, shape, strict=True)) for point in points)
        return set(counts.values()) == {b ** (k - sum(shape))}

    shapes = list(itertools.product(range(k + 1), repeat=len(points[0])))
    return next(t for t in range(k + 1) if all(is_fair(shape) for shape in shapes if sum(shape) == k - t))


@given(st.sampled_from([2, 2, 3, 4]), st.integers(1, 3), SEEDS)
def test_up_to_the_t_value_the_verdict_is_the_definition(b, s, seed):
    generator, m = random.Random(seed), 4 if b == 2 else 2
    net = generator.choice([en.niederreiter(b=b, s=s, m=m), en.random_net(b=b, s=s, m=m, seed=seed)])
    points = scrambled_points(net, generator.choice(["none", "nested"]), seed)
    for unit in (b**k for k in range(m)):  # A nested shuffle of the index.
        for first in range(0, b**m, b * unit):
            parts = [points[first + c * unit : first + (c + 1) * unit] for c in generator.sample(range(b), b)]
            points[first : first + b * unit] = itertools.chain(*parts)
    if generator.random() < 0.6:
        h, other = generator.sample(range(b**m), 2)
        points[h], points[other] = points[other], (points[h][0], *generator.choice([points[h], points[other]])[1:])
    start = generator.choice([0, generator.randrange(b**m)])
    blocks = [(k, first) for k in range(1, m + 1) for first in range(0, b**m, b**k) if first >= start]
    own = {k: literal_t(list(net.points(0, b**k)), b, k) for k in range(1, m + 1)}
    truth = all(literal_t(points[first : first + b**k], b, k) <= own[k] for k, first in blocks)
    for form in (points, floats(points)):
        verdict = decide(form[start:], net, start=start, up_to="t-value")
        assert verdict.ok == truth
    if not truth:
        box, (first, last) = verdict.witness.box, verdict.witness.indices
        inside = [all(a <= x < z for a, x, z in zip(box.lower, point, box.upper, strict=True)) for point in points]
        assert sum(inside[first : last + 1]) == box.count != box.expected


def test_a_shuffled_sampler_in_float32_passes_with_values_rounded_onto_edges():
    net = en.sobol(s=2, m=15)
    points = owen(net, 1, 3)[np.arange(net.size) ^ np.arange(net.size) >> 3].astype(np.float32).clip(0, 1 - 2**-24)
    assert oracle.t_value_of_points(points, b=2) > 0 and decide(points, net, up_to="t-value").ok
    points[77, 0] = 0.5
    assert decide(points, net, up_to="t-value").witness.box


def test_too_few_digits_are_no_verdict():
    net = en.sobol(s=2, m=10)
    points = owen(net, 1, 1)[np.arange(net.size) ^ np.arange(net.size) >> 3].astype(np.float16).clip(0, 0.999)
    with pytest.raises(TooFewDigits, match="too few base-2 digits"):
        oracle.compare(points, net, up_to="t-value")


@given(st.sampled_from([6, 10, 12]), SEEDS)
def test_boxes_are_counted_in_a_base_that_has_no_field(b, seed):
    generator = random.Random(seed)
    points = [(Fraction(h, b * b), Fraction(h % b * b + h // b, b * b)) for h in range(b * b)]
    h = generator.randrange(b * b)
    points[h] = generator.choice([points[h], (points[h][0], points[h - 1][1]), points[h - b]])
    assert oracle.t_value_of_points(points, b=b) == oracle.count_boxes(floats(points), b=b).t == literal_t(points, b, 2)
