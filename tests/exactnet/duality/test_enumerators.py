from collections import Counter

from hypothesis import given
from weights_support import ORDER, TINY

import exactnet as en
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
