import io
import json
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import qmc
from support import runner

import exactnet as en
from exactnet._cli import main

POINTS = qmc.Sobol(3, seed=1).random(16)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.save("x.npy", POINTS)
    np.savetxt("x.txt", POINTS)
    np.savetxt("turned.txt", POINTS.T)
    np.savetxt("integers.txt", POINTS * 2**30, fmt="%d")
    np.savetxt("rounded.csv", POINTS, fmt="%.6f", delimiter=",", header="x,y,z", comments="")
    np.savetxt("outside.txt", POINTS * 2)
    (tmp_path / "typo.txt").write_text("0.1 0.2\n0.3 x\n0.5 0.6\n")
    for format in ("dnet", "col", "json"):
        en.write_net(en.sobol(s=2, m=4), f"net.{format}", format)
    return runner(main, capsys)


def results(run, line, key="squared_discrepancy"):
    status, output, errors = run(f"{line} --json")
    assert (status, errors) == (0, "")
    return [Fraction(record[key]) for record in json.loads(output)["results"]]


def test_the_table_names_d_and_its_square(run):
    status, output, _ = run("discrepancy x.npy --fraction")
    heading, row, meaning, fraction = output.splitlines()
    theirs = qmc.discrepancy(POINTS, method="L2-star")
    assert status == 0 and heading.split() == ["N", "D", "D²", "method"] and "l2-star" in meaning
    assert row.split()[:3] == ["16", f"{theirs:.5e}", f"{theirs**2:.5e}"]
    assert fraction == f"N = 16: D² = {en.squared_discrepancy(POINTS, method='definition')}"


@pytest.mark.parametrize("file", ["x.npy", "x.txt --s 3", "turned.txt --transpose", "integers.txt --scale 2^30"])
def test_files_of_points_and_their_first_points(run, file):
    expected = [en.squared_discrepancy(POINTS[:count, [2, 0]], "mixture") for count in (4, 16, 9)]
    line = f"discrepancy {file} --kind MD --project 2,0"
    assert results(run, f"{line} --count 4,16,9") == expected
    assert results(run, f"{line} --m 2,4") + results(run, f"{line} --b 3 --m 2") == expected


def test_a_first_row_that_may_be_a_heading(run):
    Path("open.txt").write_text("0 1\n0.25 0.5\n0.75 0.125\n")
    rows = [(0, 1), (0.25, 0.5), (0.75, 0.125)]
    assert results(run, "discrepancy open.txt --no-header") == [en.squared_discrepancy(rows)]
    assert results(run, "discrepancy open.txt --header") == [en.squared_discrepancy(rows[1:])]


def test_the_star_discrepancy_and_its_box(run):
    status, output, _ = run("discrepancy net.dnet --kind star --fraction --plot box.svg")
    assert status == 0 and "1.71875e-01  [0, 5/8] × [0, 5/8], which holds 9 of 16 points" in output
    assert "D* = 11/64, at the corner (5/8, 5/8)" in output and "holds 9 of 16" in Path("box.svg").read_text()
    expected = [en.star_discrepancy(POINTS[:count], "definition").value for count in (3, 5)]
    assert results(run, "discrepancy x.txt --kind star --count 3,5", "star_discrepancy") == expected


def test_a_time_limit_gives_bounds_on_the_star_discrepancy(run):
    status, output, errors = run("discrepancy sobol --s 20 --m 12 --kind star --time-limit 0 --json")
    (result,) = json.loads(output)["results"]
    assert status == 3 and "<= D* <=" in errors and result["star_discrepancy"] is None
    assert 0 <= Fraction(result["lower"]) < Fraction(result["upper"]) <= 1


@pytest.mark.parametrize("net", ["sobol --s 2 --n 4", "net.dnet", "net.col", "net.json"])
def test_nets_and_lists_of_sizes(run, net):
    nets = [en.sobol(s=2, m=m, n=4) for m in (3, 2, 4)]
    assert results(run, f"discrepancy {net} --m 3,2,4") == [*map(en.squared_discrepancy, nets)]
    shifted = list(en.digital_shift(nets[2], seed=5).points())
    assert results(run, f"discrepancy {net} --m 4 --shift 5 --count 7") == [en.squared_discrepancy(shifted[:7])]


@pytest.mark.parametrize("file", ["x.txt", "net.dnet"])
def test_standard_input_holds_points_or_a_net(run, monkeypatch, tmp_path, file):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO((tmp_path / file).read_bytes())))
    assert results(run, "discrepancy - --m 2..3") == results(run, f"discrepancy {file} --m 2..3")


def test_remarks_on_a_file(run, tmp_path):
    output = run("discrepancy rounded.csv")[1]
    assert "look rounded to 6 decimals" in output and "'x,y,z'" in output
    assert "--transpose" in run("discrepancy turned.txt")[1] and "remark" not in run("discrepancy x.txt")[1]
    (tmp_path / "fifths.txt").write_text("0.1\n0.3\n0.5\n0.7\n0.9\n")
    assert results(run, "discrepancy fifths.txt --dtype exact --kind CD") == [Fraction(1, 300)]


def test_an_enclosure(run):
    line, exact = "discrepancy x.npy --enclosure 8", en.squared_discrepancy(POINTS)
    assert results(run, line, "lower")[0] <= exact <= results(run, line, "upper")[0]
    assert "not the exact value" in run(line)[1] and "<= D² <=" in run(line)[1]


def test_sums_over_the_dual(run):
    assert results(run, "wafom sobol --s 2 --m 3 --n 5", "fraction") == [Fraction(89402321, 2**28)]
    assert results(run, "wafom faure --b 3 --s 2 --m 3 --offset 1", "fraction") == [Fraction(175234, 3**18)]
    lattice = "polynomial-lattice --b 2 --modulus 1033 --vector 1,800,839,753,622,150,827,676,108,970"
    assert "8.18148e-04" in run(f"p-alpha {lattice} --weights 0.1")[1]
    assert results(run, "p-alpha faure --b 3 --s 1 --m 1..2", "fraction") == [Fraction(1, 3), Fraction(1, 27)]


@pytest.mark.parametrize("line", ["discrepancy x.npy", "wafom sobol --s 1 --n 3", "p-alpha sobol --s 2"])
def test_plots(run, tmp_path, line):
    assert run(f"{line} --m 1..3 --plot figure.svg")[0] == 0
    assert "number of points" in (tmp_path / "figure.svg").read_text()


@pytest.mark.parametrize(
    "line, message",
    [
        ("discrepancy outside.txt", "outside.txt: points["),
        ("discrepancy typo.txt", "line 2"),
        ("discrepancy integers.txt", "--scale"),
        ("discrepancy x.txt --scale 4", "--scale is for integers"),
        ("discrepancy x.npy --m 5", "the file holds 16"),
        ("discrepancy x.npy --count 17", "at most 16"),
        ("discrepancy x.npy --s 2", "s = 2"),
        ("discrepancy x.npy --kind l3", "--kind must be one of"),
        ("discrepancy x.npy --kind star --enclosure 3", "give --time-limit"),
        ("discrepancy x.npy --kind star --method pairs", "grid, search"),
        ("discrepancy sobol --s 20 --m 12 --kind star", "give a time limit to get bounds"),
        ("discrepancy x.npy --enclosure 3 --fraction", "excludes"),
        ("discrepancy net.dnet --m 9", "m must be at most 4"),
        ("discrepancy net.dnet --points", "holds a net"),
        ("discrepancy absent.txt", "neither a file"),
        ("discrepancy sobol --s 8 --m 1..30", "estimated"),
        ("p-alpha sobol --s 2 --m 3 --alpha 1", "at least 2"),
        ("wafom x.txt", "holds points"),
    ],
)
def test_bad_usage(run, line, message):
    status, output, errors = run(line)
    assert (status, output, errors.count("\n")) == (2, "", 1) and message in errors
