import numpy as np
import pytest
from hypothesis import given
from support import any_nets

import exactnet as en
from exactnet._net import linalg
from exactnet._support.clock import deadline


def results(net):
    reduced, pivots = linalg.echelon_form(net._rows, net.b)
    return reduced.tolist(), pivots, linalg.rank(net._rows, net.b), linalg.first_dependence(net._rows, net.b)


@pytest.mark.parametrize("block_rows", [1, 3])
@given(net=any_nets(max_s=3, max_n=4, max_m=9))
def test_elimination_in_blocks_gives_what_flint_gives_at_once(block_rows, net):
    at_once = results(net)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(linalg, "_NEGLIGIBLE_ENTRIES", 0)
        patch.setattr(linalg, "_LONGEST_JOB", block_rows)
        patch.setattr(linalg, "elimination_cost", lambda b, rows, columns: rows)
        assert results(net) == at_once


def test_a_long_elimination_meets_the_deadline():
    with deadline(0), pytest.raises(en.Undecided, match="eliminating"):
        linalg.rank(np.ones((1100, 1100), dtype=np.uint8), 3)


@given(any_nets(bases=(2, 3, 5, 7, 17, 251), max_s=6, max_n=12, max_m=70))
def test_elimination_in_numpy_gives_what_flint_gives(net):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(linalg, "_suits_numpy", lambda *sizes: True)
        in_numpy = results(net)
        patch.setattr(linalg, "_suits_numpy", lambda *sizes: False)
        assert in_numpy == results(net)
