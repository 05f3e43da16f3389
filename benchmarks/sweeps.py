"""`proofs-check` as a whole command: the default run from a cold start, and sweeps of Lemma 4."""

import os
import subprocess
import sys
import tempfile
import time

from timing import row, table

# 10 primes, 2 values of w and 2 of g, so 40 cases for each seed.
SWEEP = "lemma4 --b 17..53 --s 1 --beta 4 --g 3,4 --w 1,2 --jobs 2"


def report(name: str, line: str, **environment: str) -> None:
    start = time.perf_counter()
    command = [sys.executable, "-m", "proofs_check", *line.split()]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{name}: the command did not succeed")
    row(name, time.perf_counter() - start, usage.ru_maxrss // 1024)


if __name__ == "__main__":
    table("job", "seconds", "MB, largest process")
    with tempfile.TemporaryDirectory() as folder:
        report("default run, kernel not yet compiled", "", NUMBA_CACHE_DIR=folder)
        report("default run", "", NUMBA_CACHE_DIR=folder)
        for seeds in (25, 250):
            line = f"{SWEEP} --seed 1..{seeds} --output {folder}/report.json"
            report(f"{40 * seeds:,} cases of Lemma 4", line, NUMBA_CACHE_DIR=folder)
