"""--time-limit and Ctrl-C, on real processes. benchmarks/absurd_sizes.py measures how late a command ends."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest
from support import ROOT, command

# A command whose work keeps the interpreter's lock and ignores Ctrl-C for ever, as a long call into FLINT does.
STUCK = """
import os, sys, time
from exactnet._support import clock, console, files, supervisor

app = console.new_app("")

@app.command()
def work(time_limit: float, folder: str) -> None:
    with supervisor.supervised(time_limit), console.progress(), files.atomic_writer(f"{folder}/result") as file:
        file.write("half")
        file.flush()
        with supervisor.last_words(lambda proven: f"{proven}\\n"), clock.proving(lambda: clock.Proven(2, "t", 5)):
            clock.checkpoint("starting")
            while sys.stderr.isatty() and not os.path.exists(f"{folder}/bar seen"):
                clock.checkpoint("waiting for the bar")
            print(os.getpid(), flush=True)
            sum(range(10**15))

clock.imported_at = time.monotonic() - float(os.environ["START_UP"])
sys.exit(console.run(app, "stuck", None))
"""


@pytest.fixture
def stuck(tmp_path):
    """Starts it, and returns the supervisor."""
    started = []

    def start(time_limit, start_up=0, **options):
        environment = os.environ | {"PYTHONPATH": str(ROOT), "TERM": "xterm", "START_UP": str(start_up)}
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        line = [sys.executable, "-c", STUCK, str(time_limit), str(tmp_path)]
        started.append(subprocess.Popen(line, env=environment, **streams))
        return started[-1]

    yield start
    for process in started:
        process.kill()


def read_until(terminal, wanted):
    shown = b""
    while wanted not in shown:
        shown += os.read(terminal, 4096)
    return shown


def test_stuck_work_ends_with_its_bounds_and_leaves_nothing(stuck, tmp_path):
    (tmp_path / "result").write_text("before")
    process = stuck(1)
    output, errors = process.communicate(timeout=60)
    worker, last_words = output.splitlines()
    assert (process.returncode, last_words) == (3, "2 <= t <= 5")
    assert errors == "stuck: undecided: the time limit was reached; proven so far: 2 <= t <= 5\n"
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"result": "before"}
    with pytest.raises(ProcessLookupError):
        os.kill(int(worker), 0)


def test_a_slow_start_counts_towards_the_limit(stuck):
    assert stuck(1000, start_up=1001).wait(60) == 3


@pytest.mark.parametrize("number, status", [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)])
def test_a_signal_ends_stuck_work(stuck, tmp_path, number, status):
    process = stuck(1000)
    process.stdout.readline()
    process.send_signal(number)
    errors = process.communicate(timeout=60)[1]  # The pipes close only once the worker has gone too.
    assert process.returncode == status and not list(tmp_path.iterdir())
    assert errors == ("stuck: interrupted; proven so far: 2 <= t <= 5\n" if number == signal.SIGINT else "")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere an orphan stops only at its next checkpoint")
def test_the_worker_dies_with_its_supervisor(stuck):
    process = stuck(1000)
    process.stdout.readline()
    process.kill()
    assert process.communicate(timeout=60) == ("", "")


def test_a_worker_that_is_killed_from_outside_is_no_verdict(stuck, tmp_path):
    process = stuck(1000)
    os.kill(int(process.stdout.readline()), signal.SIGKILL)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, output, errors.count("\n")) == (4, "", 1) and not list(tmp_path.iterdir())


def test_the_cursor_comes_back_after_a_kill(stuck, tmp_path):
    ours, theirs = pty.openpty()
    process = stuck(1000, stderr=theirs)
    assert b"\x1b[?25l" in read_until(ours, b"waiting for the bar")
    (tmp_path / "bar seen").touch()
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert b"\x1b[?25h" in read_until(ours, b"interrupted") and process.wait(60) == 130
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("limit", [(), ("--time-limit", 1000)])
def test_ctrl_c_at_a_terminal_gives_the_bounds_once(limit):
    ours, theirs = pty.openpty()
    line = "weights random --b 65537 --s 30 --m 20 --seed 1 --weight hamming --method search"
    environment = {"TERM": "xterm", "NUMBA_DISABLE_JIT": "1"}
    process = command("exactnet", *line.split(), *limit, stderr=theirs, env=environment, start_new_session=True)
    try:
        read_until(ours, b"searching")
        os.killpg(process.pid, signal.SIGINT)
        shown = read_until(ours, b"<= 21")
        assert process.wait(60) == 130 and b"Traceback" not in shown and shown.count(b"interrupted") == 1
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)


def test_input_that_never_comes_is_not_waited_for():
    process = command("exactnet", "t-value", "-", "--json", "--time-limit", 0, stdin=subprocess.PIPE)
    assert process.wait(60) == 3 and json.loads(process.stdout.read())["t"] is None


def test_a_limit_that_is_not_reached_changes_nothing():
    line = "compare - sobol --s 1 --m 2 --time-limit 1000"
    process = command("exactnet", *line.split(), stdin=subprocess.PIPE)
    output, errors = process.communicate("0\n1/2\n3/4\n")
    assert (process.returncode, errors) == (1, "") and output.count("gray-order") == 1


def test_a_closed_pipe_is_quiet_under_a_limit():
    process = command("exactnet", "points", "faure", "--b", 2, "--s", 2, "--m", 20, "--time-limit", 1000)
    assert process.stdout.readline() == "0 0\n"
    process.stdout.close()
    assert process.stderr.read() == "" and process.wait() == 141


def test_points_stop_at_the_end_of_a_line(run):
    status, output, errors = run("points sobol --s 3 --m 25 --as integer --time-limit 0.2")
    assert status == 3 and "time limit" in errors
    assert all(line.count(" ") == 2 and line.endswith("\n") for line in output.splitlines(keepends=True))


def test_a_search_that_is_out_of_time_prints_its_bounds(run):
    net = "random --b 65537 --s 8 --m 12 --seed 1 --method search --time-limit 0 --json"
    status, output, _ = run(f"weights {net} --weight hamming")
    assert status == 3 and json.loads(output)["weights"]["hamming"]["upper"] == 13  # Any 13 rows are dependent.
    status, output, errors = run(f"t-value {net}")
    assert status == 3 and json.loads(output)["lower"] == 0 and "0 <= t <=" in errors
