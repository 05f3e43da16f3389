from hypothesis import find, given, settings
from hypothesis import strategies as st

import exactnet as en
import proofs_check
from exactnet import strategies
from exactnet._net.linalg import rank

FIND = settings(max_examples=2000, database=None, derandomize=True)


def is_singular(net):
    top = min(net.n, net.m)
    return any(rank(matrix[:top], net.b) < top for matrix in net._entries)


@given(strategies.nets(singular=True), strategies.nets(singular=False, bases=(2, 2**61 - 1)))
def test_singular_is_as_asked(singular, regular):
    assert is_singular(singular) and not is_singular(regular)


@given(strategies.admissible_parameters())
def test_lemma_4_holds_on_admissible_parameters(parameters):
    assert proofs_check.lemma4(en.goda_suzuki_yoshiki(**parameters)).verdict == "holds"


@settings(max_examples=5)
@given(strategies.theorem_parameters())
def test_theorem_parameters_meet_the_hypotheses(parameters):
    assert proofs_check.theorem1(en.goda_suzuki_yoshiki(**parameters), alpha=2).verdict == "observed"


@given(strategies.nets(), st.data())
def test_values_belong_to_their_net(net, data):
    dual = en.DualNet(net)
    assert data.draw(strategies.dual_words(net)) in dual
    assert dual.dimension == 0 or any(data.draw(strategies.dual_words(net, non_zero=True)))
    start, stop = data.draw(strategies.point_ranges(net))
    assert 0 <= start < stop <= net.size
    assert all(0 <= k < net.b**3 for k in data.draw(strategies.walsh_indices(net.b, max_digits=3, s=2)))


def test_indices_reach_each_word_boundary():
    for bits in (24, 31, 32, 53, 64):
        assert find(strategies.point_indices(en.sobol(s=1, m=70)), (2**bits).__eq__, settings=FIND) == 2**bits


def test_they_shrink_to_the_smallest():
    assert find(strategies.nets(), lambda net: True, settings=FIND) == en.DigitalNet([[[0]]], 2)
    assert find(strategies.nets(), lambda net: net.s > 1 and en.t_value(net) == 0, settings=FIND)._entries.tolist() == [
        [[1]],
        [[1]],
    ]
    least = find(strategies.admissible_parameters(), lambda p: p["g"] == 2, settings=FIND)
    assert least == {"b": 2, "s": 1, "beta": 1, "g": 2, "w": 1, "nodes": None}


def test_fields_are_not_compiled_within_an_example_and_get_their_mode_back():
    seen = set()

    @given(
        strategies.admissible_parameters().map(lambda p: en.goda_suzuki_yoshiki(**p))
        | strategies.nets(bases=[13])
        | strategies.large_nets()
    )
    def inside(net):
        seen.add(type(net.matrices))
        assert type(net.matrices).ufunc_mode == "python-calculate"

    inside()
    assert len(seen) > 3 and all(field.ufunc_mode == field.default_ufunc_mode for field in seen)
