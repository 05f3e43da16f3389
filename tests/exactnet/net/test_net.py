import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import islice

import galois
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import PRIMES, any_nets, command

import exactnet as en
from exactnet._net.field import Field, checked_field
from exactnet._net.galois_classes import shared_class
from exactnet._net.rounding import nearest_float

DEEP = any_nets(max_s=2, max_n=75, max_m=6)


def gray_index(h, b, m):
    eta = [h // b**i % b for i in range(m + 1)]
    return sum((eta[i] - eta[i + 1]) % b * b**i for i in range(m))


@given(DEEP, st.data())
def test_blocks_give_each_point_in_both_orders(net, data):
    start = data.draw(st.integers(0, net.size))
    stop = min(net.size, start + data.draw(st.integers(0, 70)))
    assert list(net.points(start, stop)) == [net.point(h) for h in range(start, stop)]
    assert list(net.points(start, stop, "gray")) == [net.point(gray_index(h, net.b, net.m)) for h in range(start, stop)]


@pytest.mark.parametrize("b, m", [(2, 19), (17, 5), (257, 3)])
def test_points_across_many_blocks(b, m):
    net = en.random_net(b=b, s=2, m=m, n=9, seed=b)
    floats = net.to_numpy(5, 400_000)
    for h in range(5, 400_000, 9973):
        assert floats[h - 5].tolist() == [float(x) for x in net.point(h)]


def test_points_are_lazy_but_arguments_are_checked_at_once():
    net = en.faure(b=2**61 - 1, s=2, m=3)
    assert list(islice(net.points(), 3)) == [net.point(h) for h in range(3)]
    with pytest.raises(ValueError, match="order must be one of"):
        net.points(order="grey")


@given(DEEP, st.sampled_from([np.float64, np.float32, np.float16]), st.data())
def test_floats_are_the_nearest_below_one(net, dtype, data):
    start = data.draw(st.integers(0, net.size - 1))
    stop = min(net.size, start + 20)
    below_one = np.nextafter(dtype(1), dtype(0))
    for row, point in zip(net.to_numpy(start, stop, dtype=dtype), net.points(start, stop), strict=True):
        for value, x in zip(row, point, strict=True):
            assert value == min(nearest_float(x, np.dtype(dtype)), below_one)
            neighbours = (np.nextafter(value, dtype(-1)), min(np.nextafter(value, dtype(2)), below_one))
            assert all(abs(Fraction(float(value)) - x) <= abs(Fraction(float(other)) - x) for other in neighbours)


def column_net(x, b, n):
    return en.DigitalNet([[[int(x * b**i) % b] for i in range(1, n + 1)]], b)


@pytest.mark.parametrize("b, n", [(2, 90), (3, 70), (17, 30), (65537, 8)])
@pytest.mark.parametrize("scale", [0, 20, 39, 45])
@pytest.mark.parametrize("dtype, bits", [(np.float64, 53), (np.float32, 24)])
def test_values_next_to_a_tie(b, n, scale, dtype, bits):
    tie = (Fraction(1, 2) + Fraction(1, 2 ** (bits + 1))) / 2**scale
    for nudge in (-1, 0, 1):
        net = column_net(tie + Fraction(nudge, b**n), b, n)
        assert net.to_numpy(1, 2, dtype=dtype)[0, 0] == nearest_float(net.point(1)[0], np.dtype(dtype))


def test_all_highest_digits_stay_below_one():
    assert en.DigitalNet([[[16]] * 16], b=17).to_numpy()[1, 0] == 1 - 2**-53


def test_gray_order_in_base_2_is_the_usual_one():
    net = en.sobol(s=2, m=4)
    assert list(net.points(order="gray")) == [net.point(h ^ h >> 1) for h in range(16)]


@pytest.mark.parametrize("b", PRIMES[:-1])
def test_matrices_are_a_read_only_array_of_the_callers_field(b):
    net = en.DigitalNet([[[1, b - 1]]], b)
    assert type(net.matrices) is shared_class(Field(b)) and en.DigitalNet(net.matrices) == net
    with pytest.raises(ValueError):
        net.matrices[0, 0, 0] = 0
    with pytest.raises(ValueError):
        net.matrices.flags.writeable = True
    with pytest.raises(AttributeError):
        net.b = 3


@pytest.mark.parametrize("b", [2, 3, 41, 2**31 - 1, 2**61 - 1, 2**89 - 1])
def test_the_field_is_galoiss_own(b):
    assert shared_class(Field(b)) is galois.GF(b)


def test_a_base_whose_predecessor_cannot_be_factored():
    p, q = 2**127 - 1, 2**128 - 159
    b = next(b for b in range(2 * p * q + 1, 10**4 * p * q, 2 * p * q) if sympy.isprime(b))
    net = en.chen_skriganov(b=b, s=2, g=2, w=1, nodes=[b - 1, b - 2, 0, 1])
    assert en.min_hamming_weight(net, "rank").value == 3
    assert np.linalg.det(net.matrices[0]) == b - 1


def test_threads_in_different_bases_do_not_disturb_each_other():
    def agree(b):
        return en.chen_skriganov(b=b, s=2, g=8, w=3) == en.chen_skriganov(b=b, s=2, g=8, w=3, method="recurrence")

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(agree, [17, 19, 23, 29] * 4))


@pytest.mark.parametrize("b, n", [(2, 20_000), (3, 10_001), (2**89 - 1, 200)])
def test_points_with_very_many_digits(b, n):
    net = en.random_net(b=b, s=2, m=2, n=n, seed=1)
    shifted = en.digital_shift(net, seed=1)
    numerators = [0, 0]
    for j, i in np.ndindex(2, n):
        numerators[j] = numerators[j] * b + int(net.entries[j, i, 0])
    x = tuple(Fraction(numerator, b**n) for numerator in numerators)
    assert net.point(1) == x and list(shifted.points(0, 2)) == [shifted.shift, en.digit_add(x, shifted.shift, b=b)]
    assert net.to_numpy(1, 2).tolist() == [[float(x_j) for x_j in x]]


def test_a_field_keeps_its_mode():
    en.t_value(en.faure(b=2, s=2, m=2), method="rank")
    assert galois.GF2.ufunc_mode == galois.GF2.default_ufunc_mode
    en.t_value(en.faure(b=43, s=2, m=2), method="definition")
    assert galois.GF(43).ufunc_mode == galois.GF(43).default_ufunc_mode
    chosen = galois.GF(47, compile="python-calculate")
    en.t_value(en.faure(b=47, s=2, m=2), method="definition")
    assert chosen.ufunc_mode == "python-calculate"


def test_the_source_array_is_copied_and_any_integer_type_is_taken():
    source = np.ones((1, 1, 2), dtype=np.uint8)
    net = en.DigitalNet(source, np.int64(3))
    source[:] = 0
    assert net.point(np.int32(1)) == (Fraction(1, 3),) and type(net.b) is int
    big = [[np.array([2**63 + 1], dtype=np.uint64), np.array([1], dtype=np.int64)]]
    assert en.DigitalNet(big, 2**89 - 1)._entries.tolist() == [[[2**63 + 1], [1]]]


@given(any_nets())
def test_pickles_equal_and_hash_alike(net):
    for original in (net, en.digital_shift(net, seed=1)):
        copy = pickle.loads(pickle.dumps(original))
        assert copy == original and hash(copy) == hash(original)


def test_a_pickle_of_format_1_opens():
    written = b"cexactnet._net\n_unpickle_net\n(I1\n(l(l(lI1\naaaI3\n(I1\nI1\nI1\n(I0\ntttR."
    net = pickle.loads(written)
    assert net == en.faure(b=3, s=1, m=1) and net._construction == en.faure(b=3, s=1, m=1)._construction


def test_truncate_and_project():
    net = en.faure(b=3, s=3, m=3)
    assert list(net.truncate(m=2).project([2, 0]).points()) == [(x[2], x[0]) for x in net.points(0, 9)]
    assert net.truncate(n=1).point(14) == tuple(Fraction(int(3 * x), 3) for x in net.point(14))


@pytest.mark.parametrize(
    "matrices, b, message",
    [
        ([[[1]]], 6, "b must be a prime or a power of a prime, not 6; the next is 7"),
        ([[[1]]], 2.0, "b must be an integer"),
        ([[[1]]], True, "b must be an integer"),
        ([[[1]]], None, "b must be given"),
        ([[[1, 0], [1]]], 2, "ragged"),
        ([[[1]], [[1], [0]]], 2, "ragged"),
        ([[[1, 5]]], 5, r"matrices\[0\]\[0\]\[1\] must be at most 4, not 5"),
        (np.array([[[-1]]]), 5, "must be at least 0, not -1"),
        ([[[1.0]]], 2, "must be an integer, not 1.0"),
        (np.ones((1, 1, 1)), 2, "must be an integer"),
        ([[1, 0]], 2, r"shape \(s, n, m\)"),
        ([[[]]], 2, "at least 1"),
        ("101", 2, "shape"),
        ([[[10**5000]]], 2, "5,001 characters"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_matrices_name_the_rule(matrices, b, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.DigitalNet(matrices, b)


def test_wrong_fields_are_refused():
    with pytest.raises(ValueError, match=r"GF\(5\), not GF\(3\)"):
        en.DigitalNet(shared_class(Field(3))([[[1]]]), 5)
    with pytest.raises(ValueError, match=r"GF\(2\), not GF\(4\)"):
        en.DigitalNet(shared_class(checked_field(4))([[[1]]]), 2)


def test_work_past_a_limit_is_refused_and_the_limit_can_be_raised(monkeypatch):
    with pytest.raises(en.LimitExceeded, match=r"estimated .* --max-"):
        en.optimal_order_net(alpha=2, s=2, w=1).to_numpy()
    net = en.sobol(s=2, m=17)
    monkeypatch.setenv("EXACTNET_MAX_MEGABYTES", "1")
    with pytest.raises(en.LimitExceeded, match="3 MB, over the limit of 1 MB"):
        net.to_numpy()
    with en.limits(max_megabytes=5):
        assert net.to_numpy().shape == (2**17, 2)


@pytest.mark.parametrize("package", ["exactnet", "proofs_check"])
def test_help_loads_no_heavy_library(package):
    _, errors = command(package, "--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).communicate()
    loaded = {line.split("|")[-1].strip() for line in errors.splitlines()}
    assert "numpy" in loaded and not loaded & {"galois", "numba", "sympy", "scipy", "matplotlib", "hypothesis"}
    assert package == "proofs_check" or "proofs_check" not in loaded


def test_a_net_prints_as_mathematics_and_stays_short():
    net = en.DigitalNet([[[1, 0], [2, 3]]], b=4)
    matrix = r"\begin{pmatrix} 1 & 0 \\ 2 & 3 \end{pmatrix}"
    assert net._repr_latex_() == "$C_{1} = " + matrix + r" \in \mathbb{F}_{4}^{2 \times 2}$"
    large = en.digital_shift(en.random_net(b=2**89 - 1, s=50, m=30, seed=1), seed=1)
    assert len(large._repr_latex_()) < 2500 and len(repr(large)) < 200
