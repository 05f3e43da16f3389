"""A cause is named only when it is established."""

import random

import numpy as np
import pytest
from generators import floats, scrambled_points
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

import exactnet as en
from exactnet import oracle

NET = en.sobol(s=3, m=13)


def found(points, net=NET, **options):
    return {finding.kind: finding.details for finding in oracle.compare(points, net, **options).findings}


def unlisted_fault(points, generator):
    """The points after a fault that is no cause on the list, and its name."""
    count, s = points.shape
    noise, row, j = (
        np.random.default_rng(generator.randrange(10**6)),
        generator.randrange(2, count - 2),
        generator.randrange(s),
    )
    rows = generator.choice([slice(row, row + 1), slice(row, None), slice(row), slice(-1, None), slice(1, None, 2)])
    place = rows, generator.choice([j, slice(None)])
    value_faults = {
        "zero": lambda x: 0 * x,
        "stuck": lambda x: 0 * x + 0.5,
        "random": lambda x: noise.random(x.shape),
        "noise": lambda x: abs(x + noise.normal(0, 10.0 ** -generator.randint(2, 14), x.shape)) % 1,
        "squared": lambda x: x * x,
        "tent": lambda x: (1 - abs(2 * x - 1)) % 1,
        "tripled": lambda x: 3 * x % 1,
    }
    name, changed = generator.choice([*value_faults, "dropped", "doubled", "delayed", "sorted"]), points.copy()
    if name in value_faults:
        place = generator.choice([place, (slice(None), place[1])])
        changed[place] = value_faults[name](points[place])
    elif name == "dropped":
        changed = np.delete(points, row, axis=0)
    elif name == "doubled":
        changed = np.insert(points, row, points[row], axis=0)[:-1]
    elif name == "delayed":
        changed[row:, j] = points[row - 1 : -1, j]
    else:
        changed[row:, j] = np.sort(points[row:, j])
    return changed, name


def unlisted_case(seed):
    generator = random.Random(seed)
    nets = [en.sobol(s=2, m=10), en.sobol(s=4, m=10), en.faure(b=3, s=3, m=6), en.random_net(b=5, s=2, m=4, seed=seed)]
    net, count = generator.choice(nets), generator.choice([5, 9, 16, 27, 33, 64, 100])
    up_to = generator.choice([None, None, "shift", "linear", "nested"])
    return *unlisted_fault(floats(scrambled_points(net, up_to or "none", seed, 0, count)), generator), net, up_to


@settings(max_examples=settings.default.max_examples // 10)
@given(st.integers(0, 10**6))
def test_a_fault_that_is_not_on_the_list_gets_no_cause(seed):
    points, _, net, up_to = unlisted_case(seed)
    assert found(points, net, up_to=up_to).keys() <= {"mismatch"}


def test_plain_facts():
    points = en.sobol(s=4, m=10).to_numpy(0, 9)
    points[-1] = 0
    facts = {"coordinates": [0, 1, 2, 3], "first": 8, "indices": [8], "repeated_rows": [(8, 0)], "t": 2}
    assert found(points, en.sobol(s=4, m=10)) == {"mismatch": facts}
    points = en.sobol(s=2, m=6).to_numpy()
    points[:, 0] = 0.5
    (finding,) = oracle.compare(points, en.sobol(s=2, m=6)).findings
    assert "coordinate 0 is always 0.5; the points have t = 6, and the net has t = 0" in finding.message


def test_a_lagging_coordinate_is_not_a_stride_and_a_shift_that_cancel_in_the_other():
    points = en.sobol(s=2, m=4).to_numpy()
    points[:, 0] = np.roll(points[:, 0], 1)
    assert found(points, en.sobol(s=2, m=4)).keys() == {"mismatch"}


def test_a_stride():
    assert found(NET.to_numpy(1000, 7400)[::101], start=1000) == {"stride": {"stride": 101}}
    assert found(NET.to_numpy(7, 7000)[::150]) == {"offset": {"start": 7}, "stride": {"stride": 150}}
    scrambled = en.digital_shift(en.linear_scramble(NET, seed=1, n=40), seed=1).to_numpy(1000, 7400)[::101]
    assert found(scrambled, start=1000, up_to="linear") == {"stride": {"stride": 101}}


def test_a_restart_and_a_wrap():
    twice = np.tile(qmc.Sobol(3, rng=1).random(32), (2, 1))
    assert found(twice, order="gray", up_to="linear") == {"restarted": {"rows": [32]}}
    net = en.sobol(s=2, m=40)
    wrapped = [net.point(h % 2**32) for h in range(2**32 - 20, 2**32 + 20)]
    assert found(wrapped, net, start=2**32 - 20) == {"wrapped": {"modulus": 2**32}}
    assert found(net.to_numpy(0, 64), net, start=2**16) == {"wrapped": {"modulus": 2**16}}


def test_the_other_layout():
    points = NET.to_numpy(0, 64)
    assert found(points.T.reshape(64, 3)) == {"layout": {"stored_by": "coordinate"}}
    assert found(points.reshape(3, 64).T) == {"layout": {"stored_by": "point"}}


def test_a_unit_or_half_of_one_in_the_last_place():
    scrambled = en.digital_shift(en.linear_scramble(NET, seed=1, n=32), seed=1).to_numpy(0, 64)
    assert found(scrambled + 2**-32, up_to="linear") == {"last-place": {"constant": 2**-32, "digits": 32}}
    assert list(found(scrambled + 2**-33)) == ["linear-scramble", "last-place"]
    passed = oracle.compare(scrambled + 2**-33, NET, up_to="linear")  # Half a unit is itself a digital shift.
    assert passed.ok and "2^-33 is added" in str(passed)
    told = oracle.identify(scrambled + 2**-32)
    assert told.scramble == "linear" and "2^-32 is added" in str(told)
    assert oracle.compare(scrambled + 2**-32, told.net, up_to="linear", tolerance=told.tolerance)


def test_a_rotation_is_not_a_far_start():
    told = oracle.identify(np.roll(en.faure(b=3, s=3, m=3).to_numpy(), -1, axis=0))
    assert (told.family, told.scramble) == ("faure", "none") and "points 1 to 26, then point 0" in str(told)


def test_noise_on_a_scramble_is_not_called_a_wider_one():
    points = qmc.Sobol(3, rng=1).random(64) + np.random.default_rng(1).random((64, 3)) * 1e-9
    assert list(found(points, order="gray", up_to="linear")) == ["mismatch"]


@pytest.mark.parametrize("up_to", ["shift", "nested", "t-value"])
def test_a_scramble_that_was_not_applied_is_remarked(up_to):
    net, points = en.sobol(s=3, m=5), qmc.Sobol(3, scramble=False).random(32)
    result = oracle.compare(points, net, order="natural" if up_to == "t-value" else "gray", up_to=up_to)
    assert result.ok and "no scramble was applied" in result.remarks[0]
    assert "no scramble" not in str(oracle.compare(qmc.Sobol(3, rng=1).random(32), net, order="gray", up_to="linear"))


def test_results_print_briefly_and_as_text():
    net = en.sobol(s=300, m=4)
    results = [oracle.compare(en.digital_shift(net, seed=1), net, up_to=up_to) for up_to in (None, "shift")]
    assert all(len(repr(own)) < 1000 for own in [*results, oracle.count_boxes(net, b=2)])
    assert "&lt;b&gt;" in oracle.Identification(4, 1, remarks=("<b>",))._repr_html_()
    assert "t = 3 fails" in oracle.count_boxes(net.project([0, 0]).truncate(n=1, m=4).to_numpy() / 2, b=2)._repr_html_()
