"""compare, boxes and identify on points as real generators give them, or with faults that users have reported."""

import json
import shlex
import shutil
import subprocess

import numpy as np
import pytest
from scipy.stats import qmc
from support import ROOT, as_json, command

import exactnet as en

CASES = ROOT / "tests" / "exactnet" / "oracle" / "cases"


@pytest.fixture
def run(run, tmp_path):
    shutil.copytree(CASES, tmp_path, dirs_exist_ok=True)
    return run


@pytest.mark.parametrize(
    "line, kinds, words",
    [
        ("linear_scramble.txt sobol --s 3 --m 6 --up-to linear", [], "ok"),
        ("nested_scramble.txt sobol --s 3 --m 6 --up-to linear", ["nested-scramble"], "--up-to nested"),
        ("niederreiter_gsl.txt niederreiter --b 2 --s 3 --m 6 --order gray", ["convention"], "bratley-fox --n 8"),
        ("faure_wrong_base.txt faure --b 3 --s 3 --m 3", ["base", "offset", "repeated-coordinate"], "in base 2"),
        ("first_order_as_alpha2.txt sobol --s 4 --m 6 --interlace 2", ["interlacing"], "not interlaced"),
        ("first_point_float32.txt sobol --s 2 --m 6 --order gray", ["linear-scramble", "rounded"], "point 0"),
    ],
)
def test_compare_names_the_faults(run, line, kinds, words):
    status, output, _ = run(f"compare {line} --json")
    document = json.loads(output)
    assert [finding["kind"] for finding in document["findings"]] == kinds and status == bool(kinds)
    assert words in json.dumps(document, ensure_ascii=False)
    assert list(document)[:7] == ["schema", "ok", "findings", "count", "tolerance", "max_error", "correctly_rounded"]


@pytest.mark.parametrize("name", ["other_table_origin_skipped", "faure_six_digits"])
def test_the_command_that_identify_prints_accepts_the_points(run, name):
    printed = run(f"identify {name}.txt")[1].splitlines()[-1]
    assert run("", *shlex.split(printed)[1:])[0] == 0


def test_a_net_of_no_family_is_saved_for_the_command(run, tmp_path):
    np.save(tmp_path / "points.npy", en.random_net(b=3, s=2, m=3, n=5, seed=1).to_numpy())
    found = json.loads(run("identify --json", tmp_path / "points.npy", "--save-net", tmp_path / "net.txt")[1])
    assert found["family"] is None and run("", *shlex.split(found["command"])[1:])[0] == 0


def test_scipys_default_with_a_coordinate_left_out(run):
    np.savetxt("F", np.delete(qmc.Sobol(6, rng=1).random(256), 1, axis=1))
    status, output, _ = run("compare F sobol --s 5 --m 8 --order gray --up-to nested")
    assert status == 1 and "coordinates 1 to 4 are the net's 2 to 5" in output and "witness: in coordinate 1" in output


@pytest.mark.parametrize(
    "line, words",
    [
        ("compare first_order_as_alpha2.txt sobol --s 2 --m 6 --alpha 2", "--interlace"),
        ("boxes first_order_as_alpha2.txt --b 2 --alpha 2", "--interlace"),
        ("boxes halton.txt --b 2", "van der Corput sequences in the bases 2 and 3"),
        ("compare second_block.txt sobol --s 2 --m 4 --direction-numbers 1:0:2", "must be odd"),
        ("compare second_block.txt faure --b 2 --s 2 --m 4 --direction-numbers 1:0:1", "needs sobol"),
    ],
)
def test_refusals_name_the_cause(run, line, words):
    status, output, errors = run(line)
    assert (status, output) == (2, "") and words in errors


def test_boxes_tells_of_a_zero_on_request(run):
    assert run("boxes scramble_hits_zero.txt --b 2")[0] == 0
    status, output, _ = run("boxes scramble_hits_zero.txt --b 2 --nonzero")
    assert status == 1 and "point 5 is exactly 0 in coordinate 1" in output


def test_boxes_on_printed_and_transposed_tables(run, tmp_path):
    points, path = en.sobol(s=2, m=12).to_numpy(), tmp_path / "F"
    np.savetxt(path, points, fmt="%f")
    assert run("boxes --b 2", path)[1].startswith("t = 0")
    path.write_text(run("points sobol --s 2 --m 12 --as float32")[1])
    assert run("boxes --b 2", path)[1].startswith("t = 0")
    np.savetxt(path, points[:256].T)
    assert (
        "looks transposed: with --transpose it is 256 points in 2 dimensions, with t = 0" in run("boxes --b 2", path)[1]
    )
    assert "give --transpose" in run(f"compare {path} sobol --s 2 --m 8")[2]
    assert run(f"compare {path} sobol --s 2 --m 8 --transpose")[0] == 0


def test_compare_and_boxes(run, tmp_path):
    (tmp_path / "right.txt").write_text(run("points faure --b 3 --s 2 --m 3 --as float64")[1])
    (tmp_path / "skipped.txt").write_text(run("points faure --b 3 --s 2 --m 3 --start 1 --as integer")[1])
    assert "100.00% correctly rounded" in run("compare right.txt faure --b 3 --s 2 --m 3")[1]
    status, output, _ = run("compare skipped.txt faure --b 3 --s 2 --m 3 --scale 3^3 --json")
    assert status == 1 and json.loads(output)["findings"][0]["kind"] == "offset"
    assert as_json(run, "boxes right.txt --b 3")["t"] == 0
    assert "holds 2 points, not 1" in run("boxes sobol --s 3 --m 4 --plot box.svg")[1]
    assert "<svg" in (tmp_path / "box.svg").read_text()


def test_points_from_standard_input():
    process = command("exactnet", "compare", "-", "sobol", "--s", 1, "--m", 2, stdin=subprocess.PIPE)
    assert process.communicate("0\n1/2\n1/4\n")[0].startswith("ok: 3 points") and process.returncode == 0


def holds_all_of(new, old):
    """Later releases add keys only after those that exist."""
    if isinstance(old, dict):
        return list(new)[: len(old)] == list(old) and all(holds_all_of(new[key], old[key]) for key in old)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds_all_of, new, old))
    return new == old


@pytest.mark.parametrize(
    "sample", json.loads((CASES / "release_2.json").read_text())["runs"], ids=lambda own: own["line"]
)
def test_the_json_of_the_second_release(run, sample):
    status, output, _ = run(f"{sample['line']} --json")
    assert status == sample["status"] and holds_all_of(json.loads(output), sample["output"])


def test_a_first_row_is_a_heading_or_a_point_as_asked(run, tmp_path):
    (tmp_path / "F").write_text("0 1\n2 3\n1 0\n3 2\n")
    assert "4 points" in run("compare F sobol --s 2 --m 2 --no-header")[1]
    assert "3 points" in run("compare F sobol --s 2 --m 2 --header")[1]
    assert run("boxes F --b 2 --scale 4 --no-header")[1].startswith("t = 1")


def test_up_to_the_t_value_the_witness_is_a_box(run):
    np.savetxt("F", qmc.Sobol(2, rng=1).random(64)[[h ^ h >> 2 for h in range(64)]])
    assert run("compare F sobol --s 2 --m 6 --up-to t-value")[0] == 0
    np.savetxt("F", qmc.Sobol(1, rng=1).random(8)[:, [0, 0]])
    status, output, _ = run("compare F sobol --s 2 --m 6 --up-to t-value --json")
    assert status == 1 and json.loads(output)["witness"]["box"]["upper"] == ["1/2", "1/2"]
