from itertools import islice, product

from hypothesis import given
from support import any_nets

import exactnet as en


@given(any_nets(bases=(2, 3), max_s=2, max_n=3))
def test_the_dual_is_the_set_of_trivial_characters(net):
    dual, points = en.DualNet(net), list(net.points())
    everything = product(range(net.b**net.n), repeat=net.s)
    expected = [k for k in everything if not any(en.walsh_exponent(k, x, b=net.b) for x in points)]
    assert sorted(dual) == expected and dual.size == len(expected) == net.b**dual.dimension
    assert len(dual.basis) == dual.dimension and set(dual.basis) <= set(expected)
    assert [k for k in product(range(net.b**net.n), repeat=net.s) if k in dual] == expected
    beyond = (expected[-1][0] + net.b**net.n, *expected[-1][1:])
    assert beyond not in dual and dual.contains(beyond, infinite=True)


def test_iteration_is_lazy_in_a_huge_dual():
    dual = en.DualNet(en.goda_suzuki_yoshiki(b=2**61 - 1, s=1, beta=2, g=2, w=2))
    assert all(k in dual for k in islice(dual, 50)) and dual.size == (2**61 - 1) ** 4
