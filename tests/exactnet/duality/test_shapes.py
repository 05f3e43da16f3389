from collections import Counter
from itertools import product

from hypothesis import given
from support import any_nets

import exactnet as en


@given(any_nets(bases=(2, 3, 4), max_s=2, max_n=3))
def test_words_are_counted_by_shape(net):
    listed = Counter(tuple(en.nrt_weight(k_j, b=net.b) for k_j in k) for k in en.DualNet(net))
    counts = en.shape_enumerator(net)
    assert all(counts[shape] == listed[shape] for shape in product(range(net.n + 1), repeat=net.s))
