"""version1.json and version2.json hold what 0.1.0 and 0.2.0 printed. Later output may add keys, but only after."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

RELEASES = [json.loads(Path(__file__).with_name(f"version{n}.json").read_text(encoding="utf-8")) for n in (1, 2)]
SAMPLES = [run | {"files": release["files"]} for release in RELEASES for run in release["runs"]]
# These say how an answer was found, or say it in words. They stay text, and may differ.
PROSE = {"method", "basis", "message"}


def assert_starts_with(today, released, place=""):
    assert type(today) is type(released), place
    if isinstance(released, dict):
        assert list(today)[: len(released)] == list(released), place
        if released.get("method") == "enclosure":  # Other bounds are as right, if the two can both hold.
            lowers, uppers = ([Fraction(each.pop(end)) for each in (today, released)] for end in ("lower", "upper"))
            assert max(lowers) <= min(uppers)
        if released.get("kind") == "mismatch" != today["kind"]:  # A kind that names the cause may replace it.
            released = released | {"kind": today["kind"], "details": {}}
        for key, value in released.items():
            if key in PROSE:
                assert isinstance(today[key], str), f"{place}.{key}"
            else:
                assert_starts_with(today[key], value, f"{place}.{key}")
    elif isinstance(released, list):
        assert len(today) == len(released), place
        for i, pair in enumerate(zip(today, released, strict=True)):
            assert_starts_with(*pair, f"{place}[{i}]")
    else:
        assert today == released, place


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["line"])
def test_todays_output_starts_with_a_releases(run, sample):
    for name, text in sample["files"].items():
        Path(name).write_text(text)
    status, output, _ = run(sample["line"])
    assert status == sample["status"]
    assert_starts_with(json.loads(output), sample["output"])
