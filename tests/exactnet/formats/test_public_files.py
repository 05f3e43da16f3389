import pytest
from support import DATA, needs_data

import exactnet as en


@needs_data
def test_every_public_file_loads_and_col_files_equal_their_twins():
    nets = {path.name: en.read_net(path) for path in DATA.glob("*/*.*")}
    assert len(nets) > 50 and nets["joe_kuo.0.7600.txt"].s == 7600
    for path in DATA.glob("magic-point-shop/*.col"):
        assert nets[path.name] == nets[f"mps.{path.stem}.txt"]
    assert (nets["explicit.txt"].s, nets["explicit.txt"].n) == (2, 62)
    assert nets["l_polynomial_net.txt"].truncate(n=10) == nets["l_polynomial_lat.txt"]
    assert nets["sobol_jk.txt"] == nets["sobol_sob.txt"]
    assert nets["sobol_jk.txt"].truncate(m=16, n=31) == nets["sobol_net.txt"]


@needs_data
@pytest.mark.parametrize(
    "name, merit",
    [("sobol_jk", 5), ("sobol_sob", 5), ("sobol_net", 5), ("n_polynomial_lat", 6), ("n_polynomial_net", 6)],
)
def test_latnet_builders_merits(name, merit):
    assert en.projection_t_values(en.read_net(DATA / "latnetbuilder" / f"{name}.txt", m=16), 3).t == merit


@needs_data
def test_ssjs_niederreiter_table_starts_as_sobols_net():
    """The polynomials x and x + 1 give the identity and Pascal's triangle in both constructions."""
    net = en.read_net(DATA / "ssj" / "niederreiter_first_lines.dat")
    assert (net.s, net.n, net.m) == (12, 30, 30) and net.project([0, 1]) == en.sobol(s=2, m=30)
