"""The sums beyond n digits, and the paper's bounds on them."""

from fractions import Fraction as F
from itertools import combinations, product

import pytest
from example_results import sides

import exactnet as en
import proofs_check as pc
from proofs_check._paper.tail_sums import T_BOUND, U_BOUND, TailSums


def test_the_bounds_of_section_4_3():
    assert (T_BOUND(b=3, n=2, v=3), U_BOUND(b=3, n=2, v=5, alpha=3)) == (F(1, 288), F(1, 288 * 64))
    two, three, four = (pc.tail_sums(b=3, alpha=alpha, n=2, s=3) for alpha in (2, 3, 4))
    assert [sides(two[name])[1] for name in ("U-exact", "difference", "simplified")] == [F(1, 128), F(11, 36), F(1, 3)]
    assert sides(two["simplified"])[0] == F(11, 36)
    assert sides(three["difference"])[1] == (2 + F(8, 6) * F(1, 4)) / 9
    assert sides(four["difference"])[1] == (2 + F(1, 4) + F(26, 24) * F(1, 52)) / 9
    # Below 9, the weights are 0 for k = 0, 1 for two, 2 for two, and 3 for four.
    s_1, s_2 = (F(two["split"].figures[name]) for name in ("s_1", "s_2"))
    assert (s_1, s_2) == (F(7, 3), 1 + F(2, 3) + F(2, 9) + F(4, 27))
    assert sides(two["split"]) == (s_1 - s_2,) * 2 and sides(two["difference"])[0] == s_1 - s_2
    assert sides(two["power"]) == (s_1**3 - s_2**3, 3 * (s_1 - s_2) * s_1**2)
    assert [(four[name].instances, sides(four[name])[1]) for name in "TU"] == [(3, 1), (4, 1)]
    assert sides(four["T"])[0] == 1  # T_1,n meets its bound.


@pytest.mark.parametrize("b, alpha, n", [(2, 2, 1), (2, 2, 6), (3, 3, 2), (2, 4, 5), (5, 2, 3)])
def test_closed_forms_are_the_limits_of_the_literal_sums(b, alpha, n):
    sums = TailSums(b, alpha, n)
    assert sums.s_2 == sum(F(1, b ** en.dick_weight(k, alpha, b=b)) for k in range(b**n))
    assert 0 < sums.s_1 - TailSums(b, alpha, 60).s_2 < 2**-50
    for v in range(1, 5):
        tuples = (a for a in combinations(range(26, 0, -1), v) if a[0] > n)
        literal = sum(F(1, b ** sum(a[:alpha])) for a in tuples)
        assert 0 < 1 - literal / sums.beyond(v) < 1e-4
    assert pc.tail_sums(b=b, alpha=alpha, n=n, s=3).verdict == "holds"


def test_each_bound_is_taken_at_its_own_arguments():
    b, alpha, n = 3, 3, 4
    result, sums = pc.tail_sums(b=b, alpha=alpha, n=n), TailSums(b, alpha, n)
    assert result.parameters == {"b": 3, "s": 1, "alpha": 3, "n": 4}
    ratios = [sums.beyond(v) * 3**4 * 2 * (2 * 8) * 8 ** (v - 3) for v in range(3, 30)]
    assert (sides(result["U"])[0], result["U"].instances) == (max(ratios), n + 2)
    two = pc.tail_sums(b=5, alpha=2, n=3)
    assert sides(two["U-exact"]) == (F(1, 4 * 24**3),) * 2
    assert sides(two["simplified"]) == (F(3, 125) + F(1, 5 * 36), F(4, 125))
    for order, factor in product((2, 3), (F(1, 2), 3)):
        plain, scaled = (pc.tail_sums(b=b, alpha=order, n=n, factor=each) for each in (1, factor))
        assert sides(scaled["difference"]) == (sides(plain["split"])[0], factor * sides(plain["difference"])[1])
        assert scaled.parameters["factor"] == factor
