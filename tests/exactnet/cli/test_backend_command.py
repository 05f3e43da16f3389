"""`exactnet check-backend` on the manual's C example, and on programs that break the protocol."""

import doctest
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import ROOT

from exactnet._cli import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the tests look for processes in /proc")

# The van der Corput sequence in both coordinates, with a table of its own.
PROGRAM = """
import os, struct, subprocess, sys, time
from fractions import Fraction
single = lambda x: struct.unpack("f", struct.pack("f", x))[0]
for request in sys.stdin:
    b, s, n, m, start, stop = map(int, request.split()[:6])
    xs = [int(f"{h:0{m}b}"[::-1], 2) for h in range(start, stop)]
    lines = [f"{x} {x}" for x in xs]
    %s
    print("\\n".join(lines), flush=True)
"""
NET = ["sobol", "--s", "1", "--m", "11", "--project", "0,0", "--max-examples", "1"]
LEAVES = "open('pid', 'w').write(str(subprocess.Popen(['sleep', '600'], start_new_session=True).pid))"


@pytest.fixture
def check(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(statement, *options):
        Path("program.py").write_text(PROGRAM % statement)
        status = main(["check-backend", "--run", f"{sys.executable} -S program.py", *NET, *options])
        return status, "".join(capsys.readouterr())

    return run


def test_the_c_example_of_the_manual(capsys, tmp_path, monkeypatch):
    if shutil.which("cc") is None:
        pytest.skip("there is no C compiler")
    monkeypatch.chdir(tmp_path)
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs" / "backends.md").read_text(), re.M | re.S))
    compile_it, check_it = map(shlex.split, blocks["sh"].splitlines())
    Path("points.c").write_text(blocks["c"])
    subprocess.run([*compile_it, "-Wall", "-Werror"], check=True)
    assert main(check_it[1:]) == 0
    assert doctest.OutputChecker().check_output(blocks["text"], capsys.readouterr().out, doctest.ELLIPSIS)
    Path("points.c").write_text(blocks["c"].replace("h >> k", "(uint32_t)h >> k % 32"))
    subprocess.run(compile_it, check=True)
    assert main(check_it[1:]) == 1 and "\nrequest: 2 1 " in capsys.readouterr().out


@pytest.mark.parametrize(
    "spelling, values",
    [
        ("f'{Fraction(x, 2**n)}, {x}/{2**n}  # a comment'", "exact"),
        ("str([x / 2**n] * 2)", "float64"),
        ("'{0:.9g};{0:.9g}'.format(single(x / 2**n))", "float32"),
    ],
)
def test_values_as_in_a_file_of_points(check, spelling, values):
    status, output = check(f"lines = [{spelling} for x in xs]", "--json")
    covered = json.loads(output)
    assert status == 0 and (covered["values"], covered["index_bits"], covered["run_from_0"]) == (values, 11, 2048)


@pytest.mark.parametrize(
    "statement, message",
    [
        ("os.abort()", r"crashed \(Aborted\) after 0 of 64 points"),
        ("sys.exit('no table')", "ended with exit status 1 after 0 of 64 points; its last message: 'no table'"),
        ("time.sleep(600)", r"was silent for 1 s .* after 0 of 64"),
        ("del lines[-1]", "was silent for 1 s .* after 63 of 64"),
        ("lines = ['\\x1b[2Jready']", r"something other than points: line 1: .*x1b\[2Jready"),
        ("lines[5] = '1 x'", "something other than points: line 6: value 2"),
        ("lines = lines or ['0 0']", "start=(\\d+) stop=\\1, the program wrote more lines than the 0 asked"),
        ("while True: print(end='1' * 999)", "a line too long"),
        ("while True: print(0, 0)", "wrote more lines than the 64"),
        ("while True: print('# busy', flush=True)", "was silent"),
    ],
)
def test_a_break_of_the_protocol_gets_one_line_and_leaves_no_process(check, statement, message):
    status, output = check(f"os.path.exists('pid') or {LEAVES}\n    {statement}", "--timeout", "1")
    assert status == 1 and re.fullmatch(f"not ok: at b=2 s=2 n=11 m=11 .*{message}.*\n", output)
    assert not Path("/proc", Path("pid").read_text()).exists()


def test_no_process_outlives_a_command_that_is_killed(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM % f"{LEAVES}; time.sleep(600)")
    command = [sys.executable, "-m", "exactnet", "check-backend", "--run", f"{sys.executable} program.py", *NET]
    pid, due = tmp_path / "pid", time.monotonic() + 60
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT)}) as process:
        while not (pid.exists() and pid.read_text()) and time.monotonic() < due:
            time.sleep(0.05)
        process.send_signal(signal.SIGKILL)
    while Path("/proc", pid.read_text()).exists() and time.monotonic() < due:
        time.sleep(0.05)
    assert not Path("/proc", pid.read_text()).exists()


@pytest.mark.parametrize(
    "options, message",
    [
        (["--run", "./absent"], "a program that can be run"),
        (["--run", "'true"], "no closing quotation"),
        (["--run", "true", "--s", "3"], "--s has no effect"),
        (["--run", "true", "--bases", "6"], "each of bases"),
    ],
)
def test_bad_usage(capsys, options, message):
    assert main(["check-backend", *options]) == 2 and message in capsys.readouterr().err
