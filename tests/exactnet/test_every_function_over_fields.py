"""Every public function that takes a net is right over F_4 and F_9, or refuses by name."""

import inspect
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

import exactnet as en
from exactnet import oracle, qmc

NETS = [
    en.DigitalNet([[[1, 2], [2, 3]], [[2, 1], [3, 3]]], b=4),  # Modulo 4, the first matrix would be invertible.
    en.DigitalNet([[[3, 1], [4, 3]], [[1, 5], [0, 3]]], b=9),
]


def dot(b, left, right):
    """In F_4 and in F_9, Conway's polynomial says that x² = x + 1."""
    p = {4: 2, 9: 3}[b]
    terms = [(*divmod(a, p), *divmod(c, p)) for a, c in zip(left, right, strict=True)]
    low = sum(a0 * c0 + a1 * c1 for a1, a0, c1, c0 in terms)
    high = sum(a0 * c1 + a1 * c0 + a1 * c1 for a1, a0, c1, c0 in terms)
    return low % p + p * (high % p)


def points_of(net):
    b, indices = net.b, [(h % net.b, h // net.b) for h in range(net.size)]
    matrices = net.entries.tolist()
    return [tuple(Fraction(dot(b, C[0], h) * b + dot(b, C[1], h), b * b) for C in matrices) for h in indices]


def dual_of(net):
    b, columns = net.b, net.entries.reshape(-1, net.m).T.tolist()
    digits = [k for k in product(range(b), repeat=2 * net.s) if not any(dot(b, k, column) for column in columns)]
    return [tuple(low + b * high for low, high in zip(k[::2], k[1::2], strict=True)) for k in digits]


def t_of(points, b, m):
    def is_even(depths):
        boxes = Counter(tuple(int(x * b**d) for x, d in zip(point, depths, strict=True)) for point in points)
        return set(boxes.values()) == {b ** (m - sum(depths))}

    shapes = list(product(range(m + 1), repeat=len(points[0])))
    return min(t for t in range(m + 1) if all(is_even(d) for d in shapes if sum(d) == m - t))


def least(net, weight):
    return min(weight(k) for k in dual_of(net) if any(k))


def digits_of(net, k):
    return [(k_j % net.b, k_j // net.b) for k_j in k]


def hamming(net):
    return lambda k: sum(bool(low) + bool(high) for low, high in digits_of(net, k))


def dick(net, alpha):
    return lambda k: sum(2 + (alpha > 1 and low > 0) if high else low > 0 for low, high in digits_of(net, k))


def decided(net):
    bounds = en.WeightBounds(net, 2)
    en.tighten_bounds(bounds)
    return bounds.lower


# Each has the same value on the same points over the prime field.
OF_THE_POINTS = {
    "star_discrepancy": lambda net: en.star_discrepancy(net).value,
    "squared_discrepancy": lambda net: en.squared_discrepancy(net, "l2-star"),
    "squared_discrepancy_enclosure": lambda net: en.squared_discrepancy_enclosure(net, "l2-star"),
    "haar_coefficient": lambda net: en.haar_coefficient(net, (1, 0), (1, 0)),
    "integration_error": lambda net: en.integration_error(net, {(1, 1): 1, (2, 0): 3}),
    "squared_error": lambda net: en.squared_error(net, 2),
    "worst_case_error": lambda net: en.worst_case_error(net, 2).squared,
    "shift_mean_squared_error": lambda net: en.shift_mean_squared_error(net, 2),
    "NetEngine": lambda net: qmc.NetEngine(net).random(7).tolist(),
}
# Pairs of our value and the definition's.
BY_DEFINITION = {
    "to_prime_field": lambda net: (list(en.to_prime_field(net).points()), points_of(net)),
    "DualNet": lambda net: (sorted(en.DualNet(net)), sorted(dual_of(net))),
    "min_hamming_weight": lambda net: (en.min_hamming_weight(net).value, least(net, hamming(net))),
    "min_dick_weight": lambda net: (en.min_dick_weight(net, 1).value, least(net, dick(net, 1))),
    "WeightBounds": lambda net: (decided(net), least(net, dick(net, 2))),
    "hamming_enumerator": lambda net: (en.hamming_enumerator(net), Counter(map(hamming(net), dual_of(net)))),
    "dick_enumerator": lambda net: (en.dick_enumerator(net, 2), Counter(map(dick(net, 2), dual_of(net)))),
    "shape_enumerator": lambda net: (
        int(en.shape_enumerator(net)[2, 2]),
        sum(min(k) >= net.b for k in dual_of(net)),
    ),
    "t_value": lambda net: (en.t_value(net), t_of(points_of(net), net.b, 2)),
    "t_from_weight": lambda net: (en.t_from_weight(net, 1, least(net, dick(net, 1))), t_of(points_of(net), net.b, 2)),
    "t_values_by_m": lambda net: (
        list(en.t_values_by_m(net).values()),
        [t_of(points_of(net)[: net.b**m], net.b, m) for m in (1, 2)],
    ),
    "projection_t_values": lambda net: (
        en.projection_t_values(net, 1).t,
        max(t_of([x[j : j + 1] for x in points_of(net)], net.b, 2) for j in range(2)),
    ),
    "wafom": lambda net: (en.wafom(net), sum(Fraction(1, net.b ** dick(net, 2)(k)) for k in dual_of(net) if any(k))),
    "compare": lambda net: ([oracle.compare(points_of(net)[::step], net).ok for step in (1, -1)], [True, False]),
    "t_value_of_points": lambda net: (oracle.t_value_of_points(net, b=net.b), t_of(points_of(net), net.b, 2)),
    "count_boxes": lambda net: (oracle.count_boxes(net, b=net.b).t, t_of(points_of(net), net.b, 2)),
}
REFUSED = {
    "squared_error_enclosure": lambda net: en.squared_error_enclosure(net, 2),
    "dick_weight_sum": lambda net: en.dick_weight_sum(net, 2),
    "kernel_diagonal_sum": lambda net: en.kernel_diagonal_sum(net, 2),
    "squared_error": lambda net: en.squared_error(net, 2, "digits"),
}
# These are held against their definitions over both fields by the tests of their own folders.
TESTED_APART = [
    "ShiftedNet", "all_digital_shifts", "all_linear_scrambles", "digital_shift", "interlace", "linear_scramble",
    "with_index_coordinate", "certified_lower_bound", "find_certificate", "cell_averaged_squared_error",
    "gain_coefficient", "p_alpha", "scrambled_variance", "identify", "recover_net", "Identification",
]


def test_no_function_is_left_out():
    takes_a_net = {
        name
        for module in (en, oracle, qmc)
        for name in module.__all__
        if inspect.isfunction(value := getattr(module, name)) or (inspect.isclass(value) and "__init__" in vars(value))
        if {"net", "points", "points_or_net"} & inspect.signature(value).parameters.keys()
    }
    assert takes_a_net == {*OF_THE_POINTS, *BY_DEFINITION, *REFUSED, *TESTED_APART, "write_net"}


@pytest.mark.parametrize("net", NETS, ids=["F4", "F9"])
class TestOverTheField:
    @pytest.mark.parametrize("name", OF_THE_POINTS)
    def test_figures_of_the_points(self, net, name):
        assert OF_THE_POINTS[name](net) == OF_THE_POINTS[name](en.to_prime_field(net))

    @pytest.mark.parametrize("name", BY_DEFINITION)
    def test_against_the_definition(self, net, name):
        ours, expected = BY_DEFINITION[name](net)
        assert ours == expected

    @pytest.mark.parametrize("name", REFUSED)
    def test_refusals_name_the_field(self, net, name):
        with pytest.raises(en.InvalidInput, match=rf"must be a prime .* GF\({net.b}\)"):
            REFUSED[name](net)

    def test_a_file_keeps_the_field(self, net, tmp_path):
        en.write_net(net, tmp_path / "net.json")
        assert en.read_net(tmp_path / "net.json") == net

    def test_walsh_functions_need_a_prime(self, net):
        calls = [lambda b: en.walsh(1, Fraction(1, b), b=b), lambda b: en.kernel_walsh_coefficient(1, 1, b=b, alpha=2)]
        calls += [lambda b: en.decay_constant(b=b, alpha=2), lambda b: en.walsh_coefficient({(1,): 1}, (1,), b=b)]
        for call in calls:
            with pytest.raises(en.InvalidInput, match="prime"):
                call(net.b)
