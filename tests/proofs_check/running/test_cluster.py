"""Dask, on a cluster of this machine's loopback address."""

import threading
import time

import pytest
from distributed import Client, LocalCluster
from support import ROOT, runner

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


def test_a_cluster_gives_the_same_report_and_its_workers_are_checked(run, tmp_path):
    with LocalCluster(n_workers=1, **LOCAL) as cluster, Client(cluster) as client:
        address = cluster.scheduler_address
        for line in ("lemma4 --b 5,7 --json", f"{LEMMAS} stuck --how in-c,fine --time-limit 1 --json"):
            assert run(line, "--scheduler", address)[:2] == run(line)[:2]

        def install(folder):
            import importlib.machinery
            import sys

            sys.modules["exactnet"].__spec__ = importlib.machinery.ModuleSpec("exactnet", None, origin=folder)

        client.run(install, str(tmp_path / "__init__.py"))
        assert "has another version of exactnet" in one_line(run("lemma4 --scheduler", address))
        client.run(install, None)
        assert "has no exactnet" in one_line(run("lemma4 --scheduler", address))


def test_a_scheduler_with_no_workers_and_one_that_is_lost(run):
    with LocalCluster(n_workers=0, **LOCAL) as cluster:
        address = cluster.scheduler_address
        assert "has no workers" in one_line(run("lemma4 --scheduler", address))
        cluster.scale(1)
        cluster.wait_for_workers(1)

        def close_once_busy():
            while not cluster.scheduler.tasks:
                time.sleep(0.05)
            cluster.sync(cluster.scheduler.close)

        threading.Thread(target=close_once_busy, daemon=True).start()
        assert "was lost" in one_line(run(f"{LEMMAS} stuck --how asleep --time-limit 8 --scheduler", address))
    assert "no Dask scheduler answers" in one_line(run("lemma4 --scheduler", address))
