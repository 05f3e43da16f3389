"""Niederreiter's sequence in the convention of Bratley, Fox and Niederreiter."""

import pytest
from support import DATA, needs_data

import exactnet as en


def columns(net):
    return [[int(x * net.b**net.n) for x in net.point(net.b**c)] for c in range(net.m)]


def test_the_first_points_of_gsl():
    net = en.niederreiter(b=2, s=3, m=3, n=8, convention="bratley-fox")
    gsl = [[0, 0, 0], [0.5, 0.5, 0.75], [0.75, 0.25, 0.3125], [0.25, 0.75, 0.5625], [0.375, 0.375, 0.875]]
    assert net.to_numpy(0, 5, "gray").tolist() == gsl


@needs_data
def test_the_table_of_ssj():
    lines = (DATA / "ssj" / "niederreiter_first_lines.dat").read_text().splitlines()
    table = [tuple(map(int, line.split())) for line in lines if line.strip()]
    net = en.niederreiter(b=2, s=len(table), m=30, convention="bratley-fox")
    assert list(zip(*columns(net), strict=True)) == table


@pytest.mark.parametrize("b, s, bound", [(2, 5, 5), (3, 5, 2), (5, 6, 1)])
def test_the_bound_on_t_holds_and_a_smaller_net_is_a_corner(b, s, bound):
    net = en.niederreiter(b=b, s=s, m=8, n=14, convention="bratley-fox")
    assert en.t_value(net) <= bound
    assert net.truncate(m=3) == en.niederreiter(b=b, s=s, m=3, n=14, convention="bratley-fox")


def test_an_unknown_convention_is_refused():
    with pytest.raises(en.InvalidInput, match="niederreiter, bratley-fox"):
        en.niederreiter(b=2, s=1, m=1, convention="gsl")
