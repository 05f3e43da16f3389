"""Dask, on a cluster of this machine's loopback address."""

import json
import subprocess
import threading
import time

import pytest
from distributed import Client, LocalCluster
from support import ROOT, command, runner

from proofs_check._cli import main

LEMMAS = ROOT / "tests" / "users_lemmas.py"
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("proofs_check._running.cluster._PATIENCE_SECONDS", 2)
    return runner(main, capsys)


def one_line(outcome):
    status, _, errors = outcome
    (line,) = [line for line in errors.splitlines() if line.startswith("proofs-check")]
    assert status == 2 and "Traceback" not in errors, errors
    return line


HELPED = """
import eager
from proofs_check.toolkit import *

@statement(cases="k=1..3")
def mine(case, *, k: int):
    from lazy import BOUND
    case.claim(Comparison("c", "", k + eager.MORE, "<", BOUND + int(open(eager.DATA).read())))
"""


def check_helpers(run, client, folder):
    """The worker has helpers of its own, by which the statement holds."""
    address, theirs = client.scheduler.address, folder / "theirs"
    theirs.mkdir()
    (folder / "mine.py").write_text(HELPED)
    for place, bound in ((folder, 3), (theirs, 99)):
        (place / "eager.py").write_text(f"MORE = {-bound + 3}; DATA = 'data'")
        (place / "lazy.py").write_text(f"BOUND = {bound}")
        (place / "data").write_text("0")
    client.run(lambda: __import__("sys").path.insert(0, str(theirs)))
    _, output, errors = run("mine.py --scheduler", address)
    assert output.endswith("1 fails, 2 holds\n"), errors

    # The same file of statements, after a helper has changed; and then with data that only the worker has.
    (folder / "eager.py").write_text("MORE = 0; import os; DATA = os.environ.get('DATA_OF_THE_WORKER', 'data')")
    client.run(lambda: __import__("os").environ.update(DATA_OF_THE_WORKER=str(theirs / "data")))
    assert "is not the same for the Dask worker" in one_line(run("mine.py --scheduler", address))


def test_a_cluster_gives_the_same_report_and_its_workers_are_checked(run, tmp_path):
    with LocalCluster(n_workers=1, **LOCAL) as cluster, Client(cluster) as client:
        address = cluster.scheduler_address
        check_helpers(run, client, tmp_path)
        for line in (
            f"{LEMMAS} lemma4 small --b 5,7 --count 30 --below 20,30 --json",
            f"{LEMMAS} stuck --how in-c,fine --time-limit 1 --json",
        ):
            assert run(line, "--scheduler", address)[:2] == run(line)[:2]

        def install(folder):
            import importlib.machinery
            import sys

            sys.modules["exactnet"].__spec__ = importlib.machinery.ModuleSpec("exactnet", None, origin=folder)

        client.run(install, str(tmp_path / "__init__.py"))
        assert "has another version of exactnet" in one_line(run("lemma4 --scheduler", address))
        client.run(install, None)
        assert "has no exactnet" in one_line(run("lemma4 --scheduler", address))


def test_a_scheduler_with_no_workers_and_one_that_is_lost(run, tmp_path):
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "at.json",
    ]
    processes = [command("distributed.cli.dask_scheduler", "--port", 0, *local, stderr=subprocess.DEVNULL)]

    def once(name):
        while not ((tmp_path / name).exists() and (tmp_path / name).stat().st_size) and processes[0].poll() is None:
            time.sleep(0.05)

    try:
        once("at.json")
        address = json.loads((tmp_path / "at.json").read_text())["address"]
        assert "has no workers" in one_line(run("lemma4 --scheduler", address))
        processes.append(
            command("distributed.cli.dask_worker", "--no-nanny", "--nthreads", 2, *local, stderr=subprocess.DEVNULL)
        )
        with Client(address) as client:
            client.wait_for_workers(1)
        threading.Thread(target=lambda: (once("log"), processes[0].kill()), daemon=True).start()
        assert "was lost" in one_line(run(f"{LEMMAS} stuck --how fine,asleep --scheduler", address))
        assert "no Dask scheduler answers" in one_line(run("lemma4 --scheduler", address))
    finally:
        for process in processes:
            process.kill()
            process.communicate()
