"""No option is ignored in silence. A new subcommand or option fails here until it has an entry in the tables."""

from pathlib import Path

import pytest
import typer

from exactnet._cli import app
from exactnet._cli.source import NET_OPTIONS

NET, THEOREM = "sobol --s 2 --m 2", "--b 17 --s 1 --beta 4 --g 4 --w 1"
# For each subcommand, a line for each of its modes.
MODES = {
    "matrices": [NET],
    "points": [NET],
    "convert": [NET],
    "vectors": ["sobol --s 2 --m 6"],
    "weights": [NET, f"{NET} --weight hamming --method rank"],
    "t-value": [NET, f"{NET} --each-m", f"{NET} --projections 2"],
    "enumerator": [NET, f"{NET} --weight dick"],
    "error": [NET, f"{NET} --shift-mean --json", f"{THEOREM} --enclosure 2"],
    "discrepancy": [NET, "points.txt --json", f"{NET} --enclosure 2"],
    "wafom": [NET, f"{NET} --json"],
    "p-alpha": [NET],
    "compare": [f"points.txt {NET}"],
    "boxes": [NET, "points.txt --b 2"],
    "identify": ["points.txt"],
    "check-backend": [],  # It needs a program, which test_backend_command.py has.
}
# A value that changes the output. Where none would, one that is refused shows that the option is used.
VALUES = {
    "--alpha": "3",
    "--as": "integer",
    "--b": "3",
    "--count": "3",
    "--digits": "2",
    "--direction-numbers": "x",
    "--dtype": "x",
    "--enclosure": "2",
    "--indices": "45",
    "--interlace": "2",
    "--interlacing": "0",
    "--kind": "centred",
    "--max-megabytes": "0",
    "--max-seconds": "0",
    "--method": "x",
    "--offset": "1",
    "--order": "gray",
    "--output": "made.json",
    "--plot": "made.bmp",
    "--projections": "1",
    "--save-net": "missing/made.txt",
    "--scale": "0",
    "--shift": "1",
    "--start": "1",
    "--stop": "1",
    "--threads": "0",
    "--time-limit": "-1",
    "--to": "col",
    "--tolerance": "-1",
    "--up-to": "x",
    "--weight": "nrt",
    "--weights": "1/2,1/2",
}
# It states what is so already on this file.
SAME_OUTPUT = {("discrepancy points.txt --json", "--points")}
SUBCOMMANDS = typer.main.get_command(app).commands


@pytest.fixture(autouse=True)
def points(run):
    Path("points.txt").write_text("0 0\n0.5 0.5\n0.25 0.75\n0.75 0.25\n")


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_every_option_has_an_effect_or_is_named(run, name):
    # The other options of a net all go one way, through `NetOptions`.
    options = [p for p in SUBCOMMANDS[name].params if p.name in ("alpha", "interlace") or p.name not in NET_OPTIONS]
    for line in (f"{name} {mode}" for mode in MODES[name]):
        status, plain, errors = run(line)
        assert (status, errors) == (0, ""), line
        for option in options:
            flag = option.opts[0]
            if not flag.startswith("--") or flag in line.split() or (line, flag) in SAME_OUTPUT:
                continue
            status, output, errors = run(f"{line} {flag} {'' if option.is_flag else VALUES[flag]}")
            assert status in (0, 1, 2), (line, flag, errors)
            if f"note: {flag} has no effect" in errors:
                assert output == plain, f"{line}: {flag} is said to have no effect, but has one"
            else:
                assert output != plain, f"{line}: {flag} is ignored in silence"


@pytest.mark.parametrize("line", [f"compare points.txt {NET}", f"boxes {NET}", "boxes points.txt --b 2"])
def test_a_verdict_refuses_an_order_that_the_net_lacks(run, line):
    status, output, errors = run(f"{line} --alpha 2")
    assert (status, output) == (2, "") and "--alpha" in errors and "--interlace" in errors


@pytest.mark.parametrize("option", ["--m 1", "--project 0", "--interlace 2", "--scramble 1", "--seed 1"])
def test_a_verdict_on_a_file_of_points_refuses_the_options_of_a_net(run, option):
    status, output, errors = run(f"boxes points.txt --b 2 {option}")
    assert (status, output) == (2, "") and option.split()[0] in errors


def test_alpha_is_accepted_where_it_defines_the_net(run):
    Path("optimal.txt").write_text(run("points optimal --alpha 3 --s 1 --w 1 --stop 5")[1])
    assert run("compare optimal.txt optimal --alpha 3 --s 1 --w 1")[::2] == (0, "")
    assert run("weights optimal --alpha 3 --s 1 --w 1 --weight nrt")[::2] == (0, "")


def test_an_idle_option_is_named_once_and_changes_nothing_else(run):
    status, output, errors = run(f"points {NET} --json --alpha 2")
    assert (status, output) == run(f"points {NET} --json")[:2]
    assert errors.count("\n") == 1 and errors.startswith("exactnet: note: --alpha has no effect")
    assert "--alpha has no effect" in run("convert sobol net.txt --s 1 --m 2 --alpha 2")[2]
    assert "--alpha has no effect" in run("wafom sobol --s 1 --m 2..3 --alpha 2")[2]
    assert "--threads has no effect with --method rank" in run(f"t-value {NET} --method rank --threads 2")[2]
