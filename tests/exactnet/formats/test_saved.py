"""Files in saved/ that are easily misread."""

from pathlib import Path

import pytest

import exactnet as en

SAVED = Path(__file__).parent / "saved"


@pytest.mark.parametrize("s", [None, 3])
@pytest.mark.parametrize(
    "name", ["numpy_repr.txt", "python_list.txt", "R_writetable.txt", "fortran_D.txt", "p.npz", "p.txt.gz"]
)
def test_eight_points_of_sobol(name, s):
    table = en.read_point_table(SAVED / name, s=s)
    assert table.values.tolist() == en.sobol(s=3, m=3).to_numpy().tolist() and table.rounding is None


def test_json_and_integers():
    points = en.sobol(s=2, m=3).to_numpy()
    assert en.read_points(SAVED / "own_points_s2_m3.json").tolist() == points.tolist()
    assert en.read_points(SAVED / "pandas_integers.csv").tolist() == (8 * points[:4]).tolist()


def test_nets():
    assert en.read_net(SAVED / "rtable.col") == en.read_net(SAVED / "right.col") == en.sobol(s=3, m=4)
    assert en.read_net(SAVED / "digit_rows.txt", b=3) == en.faure(b=3, s=2, m=3)
    assert en.read_net(SAVED / "ssj_layout.txt") == en.sobol(s=2, m=2)


@pytest.mark.parametrize(
    "name, message",
    [
        ("pandas.col", "line 1: .* pandas' numbers of the columns"),
        ("p.xlsx", "a workbook; save it as CSV"),
        ("plattice_degree_short.txt", "degree 15, which does not fit m = 16"),
        ("ordinary_lattice.txt", "a lattice rule, which is no digital net"),
        ("p.npz", "a NumPy array, not a file of a net"),
    ],
)
def test_refusals(name, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_net(SAVED / name)
