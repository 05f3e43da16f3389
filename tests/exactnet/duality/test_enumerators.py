import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from weights_support import ORDER, TINY

import exactnet as en
from exactnet._duality import macwilliams
from exactnet._net.digits import weight


@given(TINY, ORDER)
def test_enumerators_count_the_dual(net, alpha):
    expected = Counter(weight(k, net.b, alpha) for k in en.DualNet(net))
    for method in ("macwilliams", "definition", "auto"):
        counts = en.hamming_enumerator(net, method) if alpha is None else en.dick_enumerator(net, alpha, method)
        assert counts == expected


def test_enumerators_of_a_dual_that_cannot_be_listed():
    net = en.optimal_order_net(alpha=2, s=1, w=1)
    for counts, least in ((en.hamming_enumerator(net), 5), (en.dick_enumerator(net, 4), 14)):
        assert sum(counts.values()) == 17**12 and sorted(counts)[:2] == [0, least]


def test_quick_work_on_many_coordinates_is_not_refused():
    """Words of weight 1 are the multiples of zero rows, and those of weight 2 come from equal rows."""
    net = en.sobol(s=1400, m=4)
    with en.limits(max_seconds=5):
        counts = en.hamming_enumerator(net)
    repeats = Counter(map(bytes, net._rows)).values()
    assert sum(counts.values()) == 2 ** (1400 * 4 - 4) and 1 not in counts
    assert counts[2] == sum(math.comb(count, 2) for count in repeats)


@given(TINY, st.integers(1, 3))
def test_classes_of_points_may_be_summed_in_parts(net, alpha):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(macwilliams, "PATTERNS_AT_ONCE", 0)
        assert en.dick_enumerator(net, alpha, "macwilliams") == en.dick_enumerator(net, alpha, "definition")
