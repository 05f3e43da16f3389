"""`all_nets`, against Gaussian binomials and against brute force over every tuple of matrices."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import islice, product
from math import prod

import numpy as np
import pytest

import exactnet as en


def gaussian(n, k, b):
    return prod(b ** (n - i) - 1 for i in range(k)) // prod(b ** (i + 1) - 1 for i in range(k))


def points_of(net):
    return tuple(sorted(map(tuple, (net.to_numpy() * net.b**net.n).round().astype(int).tolist())))


def t_by_boxes(points, b, s, n, m):
    def is_even(depths):
        boxes = Counter(tuple(x * b**d // b**n for x, d in zip(point, depths, strict=True)) for point in points)
        return set(boxes.values()) == {b ** (m - sum(depths))}

    return min(t for t in range(m + 1) if all(is_even(d) for d in product(range(m + 1), repeat=s) if sum(d) == m - t))


@pytest.mark.parametrize(
    "b, s, n, m", [(2, 2, 2, 2), (2, 3, 1, 3), (2, 2, 3, 2), (2, 2, 2, 3), (2, 1, 3, 3), (3, 3, 1, 2), (4, 2, 1, 2)]
)
def test_against_brute_force(b, s, n, m):
    every = [en.DigitalNet(np.reshape(entries, (s, n, m)), b) for entries in product(range(b), repeat=s * n * m)]
    points = {net: points_of(net) for net in every}
    t_of = {each: t_by_boxes(each, b, s, n, m) for each in set(points.values())}
    for t in [*range(m + 2), None]:
        wanted = [net for net in every if t is None or t_of[points[net]] <= t]
        sets, matrices = (en.all_nets(b=b, s=s, m=m, n=n, t=t, distinct=how) for how in ("points", "matrices"))
        assert Counter(matrices) == Counter(wanted)
        assert sorted(points[net] for net in sets) == sorted({points[net] for net in wanted})
        for nets in (sets, matrices):
            assert nets.count() == nets.most == len(list(nets)) <= nets._bound()


@pytest.mark.parametrize("b, s, n, m", [(2, 2, 3, 3), (3, 2, 2, 2), (4, 1, 3, 2), (9, 3, 1, 2), (2, 1, 2, 5)])
def test_counts_are_sums_of_gaussian_binomials(b, s, n, m):
    nets = en.all_nets(b=b, s=s, m=m, n=n)
    expected = sum(gaussian(s * n, k, b) for k in range(min(m, s * n) + 1))
    assert nets.count() == len({points_of(net) for net in nets}) == len(list(nets)) == expected


def test_counts_with_t_0():
    assert [en.all_nets(b=2, s=2, m=m, t=0).count() for m in range(1, 5)] == [2 ** (m * (m - 1)) for m in range(1, 5)]
    assert [en.all_nets(b=2, s=3, m=m, t=0).count() for m in (2, 3, 4)] == [8, 512, 2**18]
    # A (0, 2, s)-net in base b exists just for s ≤ b + 1.
    assert [[bool(en.all_nets(b=b, s=s, m=2, t=0).count()) for s in (b + 1, b + 2)] for b in (2, 3, 4)] == [[1, 0]] * 3


@pytest.mark.parametrize("sizes", [{"b": 2, "s": 3, "m": 8, "t": 0}, {"b": 101, "s": 4, "m": 3, "t": 0}])
def test_a_huge_family_is_lazy(sizes):
    nets = en.all_nets(**sizes)
    first = list(islice(nets, 3))
    assert len(set(first)) == 3 and [en.t_value(net, method="definition") for net in first] == [0] * 3
    assert [next(nets), next(nets)] == first[:2] and next(iter(pickle.loads(pickle.dumps(nets)))) == first[0]


def test_counting_can_be_stopped():
    with pytest.raises(en.Undecided):
        en.all_nets(b=2, s=3, m=12, t=0).count(time_limit=0)


@pytest.mark.parametrize("b, n", [(2, 3), (3, 2), (4, 2)])
def test_all_scrambles_and_shifts(b, n):
    net = en.random_net(b=b, s=1, m=2, seed=5)
    lower = [np.reshape(L, (n, 2)) for L in product(range(b), repeat=2 * n) if L[0] and L[3] and not L[1]]
    expected = [en.DigitalNet([net._field.matmul(L, net.entries[0])], b) for L in lower]
    assert Counter(en.all_linear_scrambles(net, n=n)) == Counter(expected)
    shifts = [shifted.shift for shifted in en.all_digital_shifts(net.project([0, 0]), n=1)]
    assert shifts == list(product([Fraction(digit, b) for digit in range(b)], repeat=2))
