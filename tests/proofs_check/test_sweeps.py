import dataclasses
import json
import signal
import sqlite3
import time
from contextlib import closing, suppress
from functools import partial

import faulty_checkers
import pytest
from distributed import LocalCluster
from support import command, runner

from proofs_check import _cli
from proofs_check._case import Settings, check_case
from proofs_check._catalogue import CATALOGUE
from proofs_check._grid import Grid
from proofs_check._journal import open_journal
from proofs_check._sweep import sweep

GRID = Grid(["lemma4"], {"b": [5, 7], "w": [1, 2, 3]})
EXPECTED = [check_case(case, Settings()) for case in GRID]
LONG = "lemma4 --b 11..60 --s 1,2 --beta 2 --g 1,2 --w 1,2 --seed 1..6"


def swept(**options):
    with open_journal(None, Settings()) as journal:
        sweep(GRID, Settings(), journal, **options)
        return [journal.record(case) for case in GRID]


def test_processes_give_the_same_results_even_if_one_dies(tmp_path):
    assert swept(jobs=2, checker=partial(faulty_checkers.dies_once, tmp_path / "died")) == EXPECTED
    assert (tmp_path / "died").exists()


def test_a_case_that_kills_its_process_is_an_error_and_spares_the_others():
    for record, expected in zip(swept(jobs=2, checker=faulty_checkers.dies), EXPECTED, strict=True):
        if expected["parameters"]["w"] == 2:
            assert "died twice" in record["error"] and "verdict" not in record
        else:
            assert record == expected


def test_a_crash_is_no_verdict_and_is_tried_again(capsys, monkeypatch, tmp_path):
    run, line = runner(_cli.main, capsys), f"lemma4 --b 5 --w 1,2 --json --output {tmp_path / 'report.json'}"
    statement, calls = CATALOGUE["lemma4"], []

    def crashes_once(net, **options):
        calls.append(net.m)
        if len(calls) == 2:
            raise RuntimeError("boom")
        return statement.checker(net, **options)

    monkeypatch.setitem(CATALOGUE, "lemma4", dataclasses.replace(statement, checker=crashes_once))
    status, output, _ = run(line)
    report = json.loads(output)
    assert status == 4 and len(report["results"]) == 1 and report["errors"][0]["error"] == "RuntimeError: boom"
    assert run(line)[0] == 0 and calls == [2, 4, 4]


def test_dask_with_a_worker_killed_on_the_way(tmp_path, capsys):
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        address = cluster.scheduler_address
        assert swept(scheduler=address, checker=partial(faulty_checkers.dies_once, tmp_path / "died")) == EXPECTED
        assert (tmp_path / "died").exists()
        run = runner(_cli.main, capsys)
        assert run("lemma4 --b 5,7 --json --scheduler", address)[:2] == run("lemma4 --b 5,7 --json")[:2]


def saved_cases(path):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as database:
        return dict(database.execute("SELECT key, record FROM cases"))
    return {}


@pytest.mark.parametrize("how, jobs", [(signal.SIGINT, 1), (signal.SIGINT, 2), (signal.SIGKILL, 2)])
def test_a_stopped_run_resumes_to_the_same_report(tmp_path, capsys, monkeypatch, how, jobs):
    output, journal = tmp_path / "report.json", tmp_path / "report.json.partial"
    process = command("proofs_check", *LONG.split(), "--jobs", jobs, "--output", output)
    while len(saved_cases(journal)) < 5 and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(how)
    _, errors = process.communicate(timeout=60)  # It returns only once the workers have gone too.
    assert "Traceback" not in errors and not output.exists()
    assert how == signal.SIGKILL or (process.returncode == 130 and "the same command resumes" in errors)

    finished, checked = len(saved_cases(journal)), []
    run = runner(_cli.main, capsys)
    unbroken = run(f"{LONG} --json")[1]
    counting = partial(sweep, checker=lambda case, settings: checked.append(case) or check_case(case, settings))
    monkeypatch.setattr(_cli, "sweep", counting)
    assert run(f"{LONG} --output", output)[0] == 0
    assert output.read_text() == unbroken and not journal.exists()
    assert finished >= 5 and finished + len(checked) == len(json.loads(unbroken)["results"])


def test_a_journal_of_format_1_opens_and_a_foreign_file_is_left_alone(tmp_path, capsys):
    path = tmp_path / "report.json.partial"
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            "PRAGMA application_id = 1163415124; PRAGMA user_version = 1;"
            "CREATE TABLE cases (key TEXT PRIMARY KEY, outcome TEXT, limits TEXT, record TEXT);"
        )
    run = runner(_cli.main, capsys)
    assert run("lemma4 --b 5 --output", tmp_path / "report.json")[0] == 0
    path.write_text("someone's notes")
    assert run("lemma4 --b 5 --output", tmp_path / "report.json")[0] == 2 and path.read_text() == "someone's notes"
