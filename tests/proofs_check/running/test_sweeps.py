import json
import shutil
import signal
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest
from support import ROOT, command, runner

from proofs_check._cli import main

LONG = "lemma4 --b 11,13 --s 1,2 --beta 2 --g 1,2 --w 1,2 --seed 1..6 --effort 0"
LEMMAS = ROOT / "tests" / "users_lemmas.py"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


@pytest.mark.parametrize("fork", [True, False])
def test_a_case_that_kills_its_process_gets_one_more_try_and_spares_the_others(run, monkeypatch, fork):
    if not fork:
        monkeypatch.setattr("proofs_check._running.workers._can_fork", lambda: False)
    status, output, _ = run(f"{LEMMAS} stuck --how killed-once,fine{',killed' * fork} --json")
    report = json.loads(output)
    assert status == 4 * fork and [result["verdict"] for result in report["results"]] == ["holds", "holds"]
    assert ["died twice" in error["error"] for error in report["errors"]] == [True] * fork


def test_a_crash_is_no_verdict_and_is_tried_again(run, tmp_path):
    line = f"{LEMMAS} stuck --how fine,broken --json --output report.json"
    status, output, _ = run(line)
    report = json.loads(output)
    assert status == 4 and len(report["results"]) == 1 and "users_lemmas.py, line" in report["errors"][0]["error"]
    assert "not confirmed: it crashed" in run("verify report.json")[1]
    (tmp_path / "mended").touch()
    assert run(line)[0] == 0 and (tmp_path / "log").read_text().split() == ["fine", "broken"]


def test_work_with_no_checkpoint_is_stopped_and_spares_the_next_case(run):
    status, output, _ = run(f"{LEMMAS} stuck --how in-c,asleep,false-then-asleep,deaf,fine --time-limit 0.5 --json")
    verdicts = [[claim["verdict"] for claim in result["claims"]] for result in json.loads(output)["results"]]
    assert verdicts == [["undecided"], ["holds", "undecided"], ["fails", "undecided"], ["undecided"], ["holds"]]
    assert status == 1


def saved_cases(path):
    return max(0, path.read_bytes().count(b"\n") - 1) if path.exists() else 0


@pytest.mark.parametrize("how, jobs", [(signal.SIGINT, 1), (signal.SIGKILL, 2)])
def test_a_stopped_run_resumes_from_a_copy_of_its_journal(run, tmp_path, how, jobs):
    journal = tmp_path / "first.json.partial"
    process = command("proofs_check", *LONG.split(), "--jobs", jobs, "--output", tmp_path / "first.json")
    while saved_cases(journal) < 5 and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(how)
    _, errors = process.communicate(timeout=60)  # It returns only once the workers have gone too.
    assert "Traceback" not in errors and [path.name for path in tmp_path.iterdir()] == [journal.name]
    assert how == signal.SIGKILL or (process.returncode == 130 and "the same command resumes" in errors)

    # A mark shows that the saved cases are reused, and the last line is cut as by a kill.
    marked = journal.read_bytes().replace(b"Hamming", b"Saved")
    (tmp_path / "copy.json.partial").write_bytes(marked + marked.splitlines()[1][:-9])
    assert run(f"{LONG} --output copy.json")[0] == 0 and not (tmp_path / "copy.json.partial").exists()
    resumed, unbroken = (tmp_path / "copy.json").read_text(), run(f"{LONG} --json")[1]
    assert resumed.count("Saved") >= 5 and resumed.replace("Saved", "Hamming")[:-70] == unbroken[:-70]


def test_a_second_run_with_the_same_output_is_told_of_the_first(run, tmp_path):
    line, journal = f"{LEMMAS} stuck --how fine,asleep --output report.json", tmp_path / "report.json.partial"
    first = command("proofs_check", *line.split(), cwd=tmp_path)
    try:
        while not saved_cases(journal) and first.poll() is None:
            time.sleep(0.01)
        status, _, errors = run(line)
        assert status == 2 and "another run is already running" in errors and saved_cases(journal) == 1
    finally:
        first.kill()
        first.communicate()
    assert run(f"{line} --time-limit 0.5")[0] == 3 and (tmp_path / "log").read_text() == "fine\n"


@pytest.mark.parametrize("killed", [False, True])
def test_a_journal_of_format_1_is_migrated_whole(run, tmp_path, killed):
    old, path = tmp_path / "old", tmp_path / "report.json.partial"
    shutil.copy(ROOT / "tests/proofs_check/samples/journal_format_1.sqlite", old)
    with closing(sqlite3.connect(old, isolation_level=None)) as database:
        if killed:  # The last case is then only in the write-ahead log.
            database.execute("INSERT INTO cases VALUES ('[]', 'holds', '', '{}')")
            shutil.copy(f"{old}-wal", f"{path}-wal")
        shutil.copy(old, path)
        rows = [[*head, json.loads(record)] for *head, record in database.execute("SELECT * FROM cases")]
    status, _, errors = run("lemma4 --b 5 --w 1,2,100000 --output report.json")
    assert status == 3 and f"{len(rows)} saved cases come from another version" in errors and len(rows) == 3 + killed
    assert list(map(json.loads, path.read_text().splitlines()))[1 : 1 + len(rows)] == rows
    assert sorted(each.name for each in tmp_path.iterdir()) == ["old", "report.json", path.name]


def test_a_journal_of_format_2_is_migrated_whole(run, tmp_path):
    path = shutil.copy(ROOT / "tests/proofs_check/samples/journal_format_2.jsonl", tmp_path / "report.json.partial")
    rows = path.read_text().splitlines()[1:]
    status, _, errors = run("lemma4 --b 5 --w 1,2,100000 --output report.json")
    assert status == 3 and "3 saved cases come from another version" in errors
    heading, *lines = path.read_text().splitlines()
    assert json.loads(heading)["version"] == 3 and lines[:3] == rows and len(lines) == 6


def test_a_journal_is_closed_before_it_is_removed(run, tmp_path, monkeypatch):
    opened, really_open, really_unlink = [], Path.open, Path.unlink

    def as_on_windows(really):
        def change(path, *arguments, **options):
            if any(file.name == str(path) and not file.closed for file in opened):
                raise PermissionError
            return really(path, *arguments, **options)

        return change

    monkeypatch.setattr(Path, "open", lambda *each, **named: opened.append(really_open(*each, **named)) or opened[-1])
    monkeypatch.setattr(Path, "unlink", as_on_windows(really_unlink))
    monkeypatch.setattr(Path, "rename", as_on_windows(Path.rename))
    assert run("lemma4 --b 5 --output report.json")[0] == 0
    assert [path.name for path in tmp_path.iterdir()] == ["report.json"]


def test_a_foreign_file_is_left_alone(run, tmp_path):
    path = tmp_path / "report.json.partial"
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE TABLE notes (text)")
    for content in (path.read_bytes(), b"someone's notes"):
        path.write_bytes(content)
        assert run("lemma4 --b 5 --output report.json")[0] == 2 and path.read_bytes() == content
