"""What the tests of minimum weights share."""

import math

from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._net.digits import weight

ORDER = st.sampled_from([None, 1, 2, 3, 7])
TINY = any_nets(bases=(2, 3, 4, 5, 9)).filter(lambda net: en.DualNet(net).size <= 3000)


def minimum(net, alpha, *arguments, **options):
    """The minimum Hamming weight (alpha is None) or Dick weight, with its witness checked."""
    if alpha is None:
        found = en.min_hamming_weight(net, *arguments, **options)
    else:
        found = en.min_dick_weight(net, alpha, *arguments, **options)
    if found.witness is None:
        assert found.value == math.inf
    else:
        assert found.witness in en.DualNet(net) and weight(found.witness, net.b, alpha) == found.value > 0
        assert all(type(k) is int for k in (found.value, *found.witness))
    return found
