import json
import os
import pty
import signal
import struct
import subprocess
from fractions import Fraction

import pytest
from support import REFERENCE, command, runner

import exactnet as en
from exactnet._cli import main

THEOREM = "--b 17 --s 1 --beta 4 --g 4 --w 1"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


def as_json(run, line):
    status, output, errors = run(f"{line} --json")
    assert (status, errors) == (0, "")
    return json.loads(output)


def test_matrices_and_points(run):
    assert run("matrices faure --b 3 --s 2 --m 2")[1].endswith("matrices[1]\n1 1\n0 1\n")
    assert run("points sobol --s 2 --m 2 --start 2")[1] == "1/4 3/4\n3/4 1/4\n"
    assert run("points sobol --s 2 --m 2 --start 2 --stop 3 --order gray --as float32")[1] == "0.75 0.25\n"
    document = as_json(run, f"points sobol --s 1 --m 70 --start {2**69} --stop {2**69 + 1} --as integer")
    assert (document["points"], document["denominator"]) == ([["1"]], str(2**70))


def test_weights_t_values_and_enumerators(run):
    weights = as_json(run, f"weights {THEOREM}")["weights"]
    assert [weights[name]["value"] for name in ("hamming", "nrt", "dick")] == [5, 5, 14]
    assert en.dick_weight(int(weights["dick"]["witness"][0]), 4, b=17) == 14
    assert "t = 3; witness" in run(f"t-value {THEOREM} --alpha 4")[1]
    assert as_json(run, "t-value sobol --s 3 --m 3 --each-m")["t_by_m"] == {"1": 0, "2": 1, "3": 1}
    assert as_json(run, "t-value sobol --s 3 --m 4 --projections 2")["worst"] == [1, 2]
    assert as_json(run, "enumerator faure --b 2 --s 2 --m 1")["counts"] == {"0": 1, "2": 1}
    assert as_json(run, "weights faure --b 2 --s 1 --m 2")["weights"]["nrt"]["value"] == "inf"


def test_out_of_time_is_status_3_with_bounds(run):
    status, output, _ = run("weights optimal --s 3 --w 1 --weight hamming --time-limit 0.1 --json")
    assert status == 3 and json.loads(output)["weights"]["hamming"]["upper"] == 13
    status, output, errors = run("t-value faure --b 31 --s 31 --m 30 --time-limit 0.1 --json")
    assert status == 3 and json.loads(output)["lower"] == 0 and "0 <= t <=" in errors


def test_errors(run, tmp_path):
    status, output, _ = run("error optimal --s 1 --w 1..3 --fraction --plot rate.png")
    assert status == 0 and "5.69340e-11" in output and "certificate" in output
    assert all(case["error_squared"] in output for case in REFERENCE["squared_error"] if case["b"] == 17)
    assert (tmp_path / "rate.png").read_bytes().startswith(b"\x89PNG")
    (mean,) = as_json(run, "error sobol --s 2 --m 3 --shift-mean --weights 1/2,0.1")["results"]
    assert Fraction(mean["squared_error"]) == en.shift_mean_squared_error(
        en.sobol(s=2, m=3), 2, weights=[Fraction(1, 2), Fraction(1, 10)]
    )
    assert "enclosure, not the exact value" in run(f"error {THEOREM} --enclosure 4")[1]


def test_a_file_serves_as_a_construction_does(run):
    assert run(f"convert gsy net.json {THEOREM}")[0] == run("convert net.json net.txt")[0] == 0
    for subcommand in ("matrices", "weights --alpha 4", "t-value --alpha 3", "points --stop 9", "convert"):
        assert run(f"{subcommand} net.txt") == run(f"{subcommand} {THEOREM}")
    assert "by a certificate" in run("error net.txt")[1]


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


def test_vectors_can_be_checked_with_integers_alone(run):
    document = json.loads(run("vectors --count 3")[1])
    assert (document["format"], document["version"]) == ("exactnet-vectors", 1)
    for case in document["cases"]:
        b, denominator = int(case["net"]["b"]), int(case["denominator"])
        for point in case["points"][::7]:
            h = int(point["index"])
            for matrix, numerator, bits in zip(
                case["net"]["matrices"], point["numerators"], point["float64_bits"], strict=True
            ):
                value = 0
                for row in matrix:
                    value = value * b + sum(c * (h // b**i % b) for i, c in enumerate(row)) % b
                assert value == int(numerator)
                assert struct.unpack(">d", bytes.fromhex(bits))[0] == min(value / denominator, 1 - 2**-53)
    assert str(2**64) in [point["index"] for point in document["cases"][1]["points"]]


@pytest.mark.parametrize(
    "line, message",
    [
        ("points faure --b 4 --s 2 --m 2", "b must be a prime, not 4"),
        ("points faure --b 2.5 --s 2 --m 2", "'--b'"),
        ("points faure --b 3 --s 2", "faure needs --m"),
        ("points faure --b 3 --s 2 --m 2 --g 1", "--g does not apply"),
        ("points faure --b 3 --s 2 --m 1..2", "one integer"),
        ("points optimal --s 2 --w 1", "estimated"),
        ("points", "name a net"),
        ("points \x1b[31m", r"'\x1b[31m' is neither a file"),
        ("error optimal --s 3 --w 1", "estimated"),
        ("error sobol --s 1 --m 2 --weights x", "--weights"),
        ("error sobol --s 1 --m 2 --plot x.bmp", ".png"),
        ("convert sobol missing/net.txt --s 1 --m 2", "cannot write"),
        ("compare missing.txt sobol --s 1 --m 2", "cannot read missing.txt"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_usage_is_one_line_and_status_2(run, line, message):
    status, output, errors = run(line)
    assert (status, output, errors.count("\n")) == (2, "", 1) and message in errors


def test_a_closed_pipe_is_quiet():
    process = command("exactnet", "points", "sobol", "--s", 2, "--m", 20)
    assert process.stdout.readline() == "0 0\n"
    process.stdout.close()
    assert process.stderr.read() == "" and process.wait() == 141


def test_progress_on_a_terminal_and_a_clean_ctrl_c():
    ours, theirs = pty.openpty()
    process = command(
        "exactnet",
        "weights",
        "optimal",
        "--s",
        3,
        "--w",
        1,
        "--weight",
        "hamming",
        "--method",
        "search",
        stderr=theirs,
        env={"TERM": "xterm"},
    )
    os.close(theirs)
    shown = b""
    try:
        while b"searching up to weight" not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        while b"<= 13" not in shown:
            shown += os.read(ours, 4096)
        assert process.wait(60) == 130 and b"Traceback" not in shown
    finally:
        process.kill()
        os.close(ours)
