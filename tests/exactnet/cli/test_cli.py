"""The subcommands that judge a file of points."""

import json
import subprocess

from support import as_json, command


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
