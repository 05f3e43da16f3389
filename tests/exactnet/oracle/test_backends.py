"""The plan of calls against right and faulty backends. backends/generator.c has the faults of fast code."""

import ctypes
import itertools
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume
from hypothesis import strategies as st

import exactnet as en
from exactnet import oracle, strategies
from exactnet.oracle._backends.checking import Checker, planned

SOURCE = Path(__file__).with_name("backends") / "generator.c"
FAULTS = sorted(set(re.findall(r'FAULT\("(.*?)"\)', SOURCE.read_text())))
SMALL = {"bases": [2], "max_s": 3, "index_bits": 7, "digit_bits": 7, "max_examples": 5}


def right(net, start, stop):
    return net.to_numpy(start, stop)


def wraps(net, start, stop):
    return right(net, start, stop) if stop <= 2**32 else [net.point(h % 2**32) for h in range(start, stop)]


def mismatch(backend, *nets, **options):
    with pytest.raises(oracle.BackendMismatch) as caught:
        oracle.check_backend(backend, *nets, **options)
    return caught.value


def plan(nets=None, bases=None, seed=0, max_examples=300, **options):
    return list(planned(nets, bases, max_examples, seed, lambda: False, **options))


@pytest.fixture(scope="module")
def generator(tmp_path_factory):
    if shutil.which("cc") is None:
        pytest.skip("there is no C compiler")
    library = tmp_path_factory.mktemp("c") / "generator.so"
    subprocess.run(["cc", "-O1", "-shared", "-fPIC", "-o", library, SOURCE, "-lm"], check=True)
    generate, word = ctypes.CDLL(str(library)).generate, ctypes.c_uint64

    def backend(fault, order):
        def points(net, start, stop):
            digits, out = net.entries.astype(np.uint64), np.empty((stop - start + 1, net.s))
            sizes = word(net.b), net.s, net.n, net.m, word(start), word(stop)
            return out[: generate(fault.encode(), order == "gray", *sizes, digits.ctypes, out.ctypes)]

        return points

    return backend


@pytest.fixture(scope="module")
def calls():
    """The plan without its random calls, so that no fault is caught by luck alone. Costly calls come last."""
    calls = plan(index_bits=64, digit_bits=64)[:-300]
    cheap = [net.s * (stop - start) < 2000 and net.entries.size < 4000 for net, start, stop in calls]
    costly = [call for call, is_cheap in zip(calls, cheap, strict=True) if not is_cheap and call.net.b == 2]
    return [*itertools.compress(calls, cheap), *costly]


@pytest.mark.parametrize("order", ["natural", "gray"])
def test_every_fault_of_the_c_generator_is_caught(generator, calls, order):
    """To save time, the oracle judges only the calls that a fault changes."""
    answers = [generator("none", order)(*call) for call in calls]
    faults = [fault for fault in FAULTS if fault.startswith("Gray") == (order == "gray")] + ["no such fault"]
    missed = []
    for fault in faults:
        faulty = generator(fault, order)
        changed = (
            (call, points)
            for call, answer in zip(calls, answers, strict=True)
            if not np.array_equal(points := faulty(*call), answer)
        )
        if not any(Checker(lambda *_, p=points: p, order=order)._failure(call) for call, points in changed):
            missed.append(fault)
    assert len(FAULTS) > 50 and len(faults) > 1 and missed == ["no such fault"]


def test_the_c_generator_passes_without_a_fault(generator):
    supported = {"bases": [2, 4294967311], "max_s": 3, "index_bits": 64, "digit_bits": 64, "max_examples": 1}
    assert oracle.check_backend(generator("none", "gray"), order="gray", **supported) is None


def test_the_plan_keeps_within_what_is_supported_and_reaches_its_ends():
    calls = plan(bases=[2, 5], max_s=1111, index_bits=32, digit_bits=53)
    assert {net.b for net, _, _ in calls} == {2, 5} and max(net.s for net, _, _ in calls) == 1111
    assert max(net.size for net, _, _ in calls) == max(stop for _, _, stop in calls) == 2**32
    assert max(net.b**net.n for net, _, _ in calls) == 2**53
    assert all(0 <= start <= stop <= net.size for net, start, stop in calls)
    assert max(stop for _, _, stop in plan(bases=[2], index_bits=64)) == 2**64 - 1
    assert max(net.b for net, _, _ in plan(index_bits=16)) == 65521
    assert plan(bases=[3]) == plan(bases=[3]) != plan(bases=[3], seed=1)


@pytest.mark.parametrize("bits", [1, 2, 5])
def test_a_plan_for_very_little(bits):
    calls = plan(max_s=1, index_bits=bits, digit_bits=bits)
    assert all(0 <= start <= stop <= net.size <= 2**bits and net.s == 1 for net, start, stop in calls)


NET = en.sobol(s=2, m=40)


@pytest.mark.parametrize("nets", [NET, [NET], st.just(NET)])
def test_a_fixed_net_gets_the_whole_plan_and_no_other_net(nets):
    calls = plan(nets)
    assert {net for net, _, _ in calls} == {NET} and any(start < 2**32 < stop for _, start, stop in calls)
    assert {start > 0 for _, start, stop in calls if stop - start > 2**16} == {False, True}
    assert max(stop for _, _, stop in plan(nets, index_bits=32)) == 2**32


def test_a_strategy_is_crossed_as_far_as_its_nets_reach(caplog):
    found = mismatch(wraps, strategies.large_nets(bases=[2]), max_examples=10)
    assert found.stop > 2**32 and not caplog.messages
    plan(strategies.nets(bases=[2]), max_examples=9)
    assert "no later index is tried" in caplog.text


def test_a_failure_shrinks_to_a_test_that_can_be_pasted():
    found = mismatch(wraps)
    assert found.start <= 2**32 < found.stop <= 2**32 + 100 and found.net.s == 1 and found.net.m <= 34
    with pytest.raises(AssertionError, match="not ok"):
        exec(str(found).partition("To reproduce it:")[2], {"backend": wraps})


@pytest.mark.parametrize(
    "backend, message",
    [
        (lambda net, start, stop: net.to_numpy(start, stop, "gray"), "gray-order"),
        (lambda net, start, stop: net.to_numpy(start + 1, stop + 1), "offset"),
        (lambda net, start, stop: net.to_numpy(start, stop)[:, ::-1], "coordinates"),
        (lambda net, start, stop: en.digital_shift(net, seed=1).to_numpy(start, stop), "digital-shift"),
        (lambda net, start, stop: net.to_numpy(start, start + 1), "shape (1, 1), not (2, 1)"),
        (lambda net, start, stop: [["x"] * net.s] * (stop - start), "must be a real number"),
        (lambda net, start, stop: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_shrinking_keeps_the_cause(backend, message):
    assert message in str(mismatch(backend)).partition("To reproduce")[0]


def test_a_fault_that_needs_an_earlier_call_is_reported_with_it():
    stops = [0]

    def backend(net, start, stop):
        stops.append(stop)
        return right(net, start, stop)[:: -1 if 0 < start == stops[-2] < stop - 1 else 1]

    text = str(mismatch(backend, en.sobol(s=1, m=12)))
    assert "the call before was" in text
    with pytest.raises(AssertionError, match="not ok"):
        exec(text.partition("To reproduce it:")[2], {"backend": backend})


@pytest.mark.parametrize("b", [4, 9])
def test_fields_that_are_not_prime(b):
    def modulo_b(net, start, stop):
        digits = [net.entries.astype(int) @ [h // b**k % b for k in range(net.m)] % b for h in range(start, stop)]
        return [own @ b ** np.arange(net.n)[::-1] for own in digits]

    oracle.check_backend(right, **SMALL | {"bases": [b]})
    assert f"b={b}, polynomial=" in str(mismatch(modulo_b, **SMALL | {"bases": [b]}))


def test_a_fast_backend_gets_larger_calls(monkeypatch):
    monkeypatch.setattr("exactnet.oracle._backends.checking._FAST_NANOSECONDS", 10**9)
    found = mismatch(
        lambda net, start, stop: right(net, start, min(stop, start + 2**17 - 1)), **SMALL | {"index_bits": 18}
    )
    assert found.stop - found.start == 2**17


def test_rows_of_fractions_must_be_right_in_their_last_digit():
    def rows(net, start, stop):
        return (tuple(x + Fraction(net.n == 7 and x > 0, 2**90) for x in point) for point in net.points(start, stop))

    oracle.check_backend(lambda net, start, stop: net.points(start, stop), **SMALL)
    assert mismatch(rows, **SMALL).net.n == 7


def test_a_backend_is_checked_up_to_a_scramble():
    def backend(net, start, stop):
        return en.digital_shift(en.linear_scramble(net, seed=start), seed=stop).to_numpy(start, stop)

    oracle.check_backend(backend, en.faure(b=3, s=2, m=3), up_to="linear", max_examples=1)
    assert "up_to='shift'" in str(mismatch(backend, st.just(en.faure(b=3, s=2, m=3)), up_to="shift"))


def test_a_refusal_by_the_oracle_is_no_mismatch():
    def shifted(net, start, stop):
        return en.digital_shift(net, seed=1).to_numpy(start, stop)

    with pytest.raises(en.InvalidInput, match="too few"):
        oracle.check_backend(shifted, up_to="nested", tolerance=0.3)
    with en.limits(max_megabytes=0.01), pytest.raises(en.LimitExceeded):
        oracle.check_backend(right, bases=[2])


@pytest.mark.filterwarnings("ignore:Using `assume` outside")
def test_a_backend_may_turn_down_some_calls_but_not_all():
    oracle.check_backend(lambda net, start, stop: assume(net.s == 2) and right(net, start, stop), **SMALL)
    with pytest.raises(en.InvalidInput, match="nothing was checked"):
        oracle.check_backend(lambda *call: assume(False), **SMALL)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"bases": [6]}, "each of bases"),
        ({"bases": []}, "must name a base"),
        ({"bases": [257], "index_bits": 8}, r"at most 2\^8"),
        ({"max_s": 0}, "max_s must be at least 1"),
        ({"order": "grey"}, "natural, gray"),
        ({"nets": "sobol"}, "nets must be a net"),
        ({"nets": NET, "max_s": 1}, "no net that was given"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(en.InvalidInput, match=message):
        oracle.check_backend(right, **options)
