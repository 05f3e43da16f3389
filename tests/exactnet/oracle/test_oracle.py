import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import any_nets, edited

import exactnet as en
from exactnet import oracle

NETS = {
    "sobol": en.sobol(s=3, m=9),
    "faure": en.faure(b=3, s=3, m=6),
    "deep base 2": en.linear_scramble(en.sobol(s=2, m=9), seed=1, n=70),
    "deep base 17": en.optimal_order_net(alpha=2, s=1, w=1),
}
FORMS = {
    "floats": lambda net, *ends, **order: net.to_numpy(*ends, **order),
    "fractions": lambda net, *ends, **order: list(net.points(*ends, **order)),
}


def only(result, kind):
    assert [finding.kind for finding in result.findings] == [kind] and not result.ok
    assert kind in str(result)
    return result.findings[0]


@given(any_nets(max_n=70), st.sampled_from(["natural", "gray"]), st.data())
def test_right_points_pass_in_every_form(net, order, data):
    start = data.draw(st.integers(0, net.size - 1))
    ends = (start, min(net.size, start + 12), order)
    exact = list(net.points(*ends))
    scaled = [[int(x * net.b**net.n) for x in point] for point in exact]
    for points in (
        exact,
        scaled,
        net.to_numpy(*ends),
        net.to_numpy(*ends, dtype=np.float32),
        net.to_numpy(*ends).tolist(),
    ):
        result = oracle.compare(points, net, start=start, order=order)
        assert result.ok and result.correctly_rounded in (None, 1)
    floats = net.to_numpy(*ends)
    largest = max(abs(Fraction(value) - x) for value, x in zip(floats.flat, np.array(exact).flat, strict=True))
    assert oracle.compare(floats, net, start=start, order=order).max_error == largest


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", NETS)
class TestFaults:
    @pytest.fixture(autouse=True)
    def choose(self, name, form):
        self.net, self.points = NETS[name], FORMS[form]

    @pytest.mark.parametrize("start", [1, 64, 243])
    def test_offset(self, start):
        finding = only(oracle.compare(self.points(self.net, start, start + 64), self.net), "offset")
        assert finding.details == {"start": start} and finding.index == 0 and finding.expected == 0

    def test_gray_order(self):
        points = self.points(self.net, 0, 100, order="gray")
        assert only(oracle.compare(points, self.net), "gray-order").index == self.net.b
        assert oracle.compare(points, self.net, order="gray").ok
        kinds = [finding.kind for finding in oracle.compare(points[1:], self.net).findings]
        assert kinds == ["gray-order", "offset"]

    def test_permuted(self):
        points = list(self.points(self.net, 0, 100))
        random.Random(1).shuffle(points)
        only(oracle.compare(points, self.net), "permuted")

    def test_truncated(self):
        points = self.points(self.net.truncate(n=3), 0, 400)
        assert only(oracle.compare(points, self.net), "truncated").details == {"digits": 3}

    @pytest.mark.parametrize("more_digits", [0, 2])
    def test_digital_shift(self, more_digits):
        shifted = en.digital_shift(self.net, seed=5, n=self.net.n + more_digits)
        finding = only(oracle.compare(self.points(shifted, 7, 90), self.net, start=7), "digital-shift")
        precision = (
            Fraction(1, self.net.b ** finding.details["digits"]) if finding.details["digits"] < self.net.n else 1e-15
        )
        assert all(abs(x - y) < precision for x, y in zip(finding.details["shift"], shifted.shift, strict=True))

    def test_another_net(self):
        other = edited(self.net, (0, 2, 1))
        finding = only(oracle.compare(self.points(other, 0, 300), self.net), "mismatch")
        assert finding.details["entries"] == [(0, 2, 1, self.net._entries[0, 2, 1], other._entries[0, 2, 1])]

    def test_one_wrong_value(self):
        points = np.array(self.points(self.net, 0, 100))
        points[77, 0] /= 2
        finding = only(oracle.compare(points, self.net), "mismatch")
        assert (finding.index, finding.expected, finding.found) == (77, self.net.point(77)[0], points[77, 0])


@pytest.mark.parametrize("value", [1.0, 1.5, -1e-300, np.nan, np.inf])
def test_out_of_range_even_within_the_tolerance(value):
    net = en.DigitalNet([[[16]] * 16], b=17)
    points = net.to_numpy()
    points[0 if value < 0 else 1] = value
    assert only(oracle.compare(points, net), "out-of-range").index == (0 if value < 0 else 1)


def test_no_fault_is_guessed_from_the_few_values_in_range():
    result = oracle.compare([0.0, 1.0, 0.5, 1.5], en.sobol(s=1, m=2))
    assert [finding.kind for finding in result.findings] == ["out-of-range", "mismatch"]


def test_the_tolerance_is_exact_and_exact_points_get_none():
    net = en.sobol(s=1, m=1)
    assert oracle.compare([[0.0], [0.5 + 4 * 2**-52]], net).correctly_rounded == Fraction(1, 2)
    assert oracle.compare([[0.0], [0.5 + 4 * 2**-52]], net).ok
    assert not oracle.compare([[0.0], [0.5 + 4 * 2**-52 + 2**-53]], net).ok
    assert oracle.compare([[0.0], [0.51]], net, tolerance=0.02).ok
    assert not oracle.compare([[0], [Fraction(1, 2) + Fraction(1, 10**400)]], net).ok
    assert oracle.compare(np.array([[0], [2**63]], dtype=np.uint64), net, scale=2**64).ok
    assert oracle.compare(np.array([0, 0.5], dtype=np.longdouble), net).ok


def test_a_whole_net_with_the_origin_skipped():
    only(oracle.compare(en.sobol(s=2, m=5).to_numpy(1, 17), en.sobol(s=2, m=4)), "offset")


@pytest.mark.parametrize(
    "points", [[], [[0.0]], np.zeros((1, 4, 2)), [[0.0, 0.0]] * 5, [[0, 0], [0]], [["0", "0"]], None]
)
def test_points_of_the_wrong_shape_or_type(points):
    with pytest.raises(en.InvalidInput, match="points"):
        oracle.compare(points, en.sobol(s=2, m=2))


@given(any_nets(bases=(2, 3, 5), max_s=4, max_n=6), st.integers(0, 9))
def test_counting_in_boxes_gives_the_t_value(net, seed):
    shifted = en.digital_shift(net, seed=seed, n=7)
    for points in (list(net.points()), net.to_numpy(), shifted.to_numpy()):
        assert oracle.t_value_of_points(points, b=net.b) == en.t_value(net)
    found = oracle.count_boxes(list(shifted.points()), b=net.b)
    if box := found.box:
        inside = sum(
            all(low <= x < high for low, x, high in zip(box.lower, point, box.upper, strict=True))
            for point in shifted.points()
        )
        volume = np.prod([high - low for low, high in zip(box.lower, box.upper, strict=True)])
        assert inside == box.count != box.expected == volume * net.size == net.b ** (found.t - 1)


def test_floats_below_an_edge_are_snapped():
    values = np.arange(17**3) / 17**3
    assert (np.floor(values * 17**3) != np.arange(17**3)).sum() == 265
    assert oracle.t_value_of_points(values, b=17) == 0 == oracle.t_value_of_points(values.astype(np.float32), b=17)


def test_a_type_that_cannot_tell_is_refused():
    with pytest.raises(ValueError, match="cannot tell cells"):
        oracle.t_value_of_points(en.faure(b=17, s=1, m=3).to_numpy(dtype=np.float16), b=17)
    with pytest.raises(ValueError, match="side cannot be told"):
        oracle.t_value_of_points(
            en.digital_shift(en.linear_scramble(en.faure(b=17, s=2, m=3), seed=1, n=9), seed=1).to_numpy(
                dtype=np.float32
            ),
            b=17,
        )
    with pytest.raises(ValueError, match="power of b = 2, such as 2 or 4, not 3"):
        oracle.t_value_of_points([0.0, 0.5, 0.25], b=2)
    with pytest.raises(ValueError, match=r"\[0, 1\)"):
        oracle.t_value_of_points([0.0, 1.0], b=2)


@given(any_nets(bases=(2, 3, 7), max_n=9, max_m=3))
def test_nets_are_recovered(net):
    assume(net._entries[:, -1].any())
    assert oracle.recover_net(list(net.points()), b=net.b) == net == oracle.recover_net(net.to_numpy(), b=net.b)


def test_recovery_says_why_not():
    net = en.faure(b=3, s=2, m=3)
    swapped = net.to_numpy()
    swapped[[4, 5]] = swapped[[5, 4]]
    for points, b, message in (
        (swapped, 3, r"not a digital net.*points\[4\]"),
        (en.digital_shift(net, seed=1).to_numpy(), 3, "origin"),
        (NETS["deep base 17"].to_numpy(), 17, "more than the 11 base-17 digits"),
        ([0, Fraction(1, 3)], 2, "no finite base-2 expansion"),
    ):
        with pytest.raises(en.InvalidInput, match=message):
            oracle.recover_net(points, b=b)


DEEP = en.interlace(en.sobol(s=4, m=32), 2)


@pytest.mark.parametrize(
    "net, start, dtype",
    [(NETS["deep base 17"], 1000, np.float32), (DEEP, 2**31 - 9, np.float64), (DEEP, 12345, np.float32)],
)
def test_an_offset_in_a_net_with_more_digits_than_the_floats(net, start, dtype):
    points = net.to_numpy(start, start + 32, dtype=dtype)
    found = only(oracle.compare(points, net), "offset").details["start"]
    assert oracle.compare(points, net, start=found).ok


def test_a_block_that_runs_past_the_net():
    assert only(oracle.compare(en.sobol(s=2, m=8).to_numpy(5, 69), en.sobol(s=2, m=6)), "offset").details["start"] == 5


@pytest.mark.parametrize(
    "net, start, place", [(NETS["sobol"], 1, (1, 2, 0)), (NETS["faure"], 26, (1, 2, 1)), (DEEP, 0, (1, 45, 2))]
)
def test_entries_are_named_from_any_start_and_in_deep_rows(net, start, place):
    finding = only(oracle.compare(edited(net, place).to_numpy(start, start + 60), net, start=start), "mismatch")
    assert [entry[:3] for entry in finding.details["entries"]] == [place]


@pytest.mark.parametrize("digits", [6, 12])
def test_values_printed_with_few_digits_are_not_counted_as_they_stand(digits):
    points = en.faure(b=3, s=2, m=4).to_numpy().round(digits)
    with pytest.raises(en.InvalidInput, match="few digits"):
        oracle.t_value_of_points(points, b=3)
    assert oracle.t_value_of_points(points, b=3, tolerance=10.0**-digits) == 0


def test_hints_for_too_few_bits_and_for_another_scale():
    with pytest.raises(en.InvalidInput, match="more than floats of this type hold"):
        oracle.recover_net(NETS["deep base 2"].to_numpy(), b=2)
    assert "give the scale" in str(oracle.compare(np.array([[0], [2**31]]), en.sobol(s=1, m=4)))
