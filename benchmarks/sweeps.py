"""`proofs-check` as a whole command: the default run, Lemma 4 on Theorem 1's nets, sweeps, and time limits."""

import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

from timing import row, table

from proofs_check._paper import NAMES, load

# 10 primes, 2 values of w and 2 of g, so 40 cases for each seed.
SWEEP = "lemma4 --b 17..53 --s 1 --beta 4 --g 3,4 --w 1,2 --jobs 2"
THEOREM = [(2, s, w) for s, w in product((1, 2, 3, 5, 10), (1, 2, 3))] + [
    (3, s, w) for s, w in product((1, 2, 3), (1, 2))
]
ABSURD = {"b": 2**255 - 19, "s": 300, "beta": 300, "g": 300, "w": 300, "m": 3000, "alpha": 100, "r": 100, "digits": 300}
EVERY_NET = """
import exactnet as en
from proofs_check.toolkit import Comparison, statement

@statement(cases="b=2 s=3 m=4 t=0", nets=en.all_nets)
def perfect(case, net):
    case.claim(Comparison("t", "t", en.t_value(net), "<=", 0))
"""


def timed(line: str, statuses: tuple[int, ...] = (0,)) -> tuple[float, int]:
    """Seconds on the clock, and the MB of the largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "proofs_check", *line.split()]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in statuses:
        raise SystemExit(f"proofs-check {line} ended with the status {os.waitstatus_to_exitcode(status)}")
    return time.perf_counter() - start, usage.ru_maxrss // 1024


def slowest(lines: list[str], statuses: tuple[int, ...] = (0,)) -> None:
    (seconds, megabytes), line = max((timed(line, statuses), line) for line in lines)
    row(f"the slowest of {len(lines)}: `{line}`", seconds, megabytes)


if __name__ == "__main__":
    table("job", "seconds", "MB, largest process")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"], report = folder, f"{folder}/report.json"
        row("default run, nothing compiled yet", *timed(""))
        row("default run", *timed(f"--output {report}"))
        row("`verify` of its report", *timed(f"verify {report}"))
        row("`verify --recompute`", *timed(f"verify {report} --recompute"))
        for name in ("lemma4", "t-values"):
            slowest([f"{name} --alpha {alpha} --s {s} --w {w} --seed 1" for alpha, s, w in THEOREM])
        slowest([f"lemma1 --s {2 * alpha * s} --g {2 * alpha * s} --w {w} --seed 1" for alpha, s, w in THEOREM])
        for seeds in (25, 250):
            row(f"{40 * seeds:,} cases of Lemma 4", *timed(f"{SWEEP} --seed 1..{seeds} --output {report}"))
        Path(folder, "every.py").write_text(EVERY_NET)
        row("the t-value of every binary (0, 4, 3)-net", *timed(f"{folder}/every.py"))
        sizes = [(name, option) for name in NAMES for option in load(name).options if option in ABSURD]
        lines = [f"{name} --{option} {ABSURD[option]} --time-limit 1" for name, option in sizes]
        slowest([line + " --w 1" * line.startswith("theorem1") * ("--w" not in line) for line in lines], (0, 2, 3))
