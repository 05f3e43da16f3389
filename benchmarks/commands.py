"""Whole commands, from the start of the process to its end, against the time that Python takes to import NumPy."""

import compileall
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import row, table

import exactnet as en
import proofs_check

RUNS = 11
NUMPY = "python -c 'import numpy'"
COMMANDS = [
    "exactnet --version",
    "exactnet t-value sobol --s 14 --m 30",
    "exactnet t-value sobol --s 50 --m 16 --projections 3",
    "exactnet weights code.json --weight hamming",
    "exactnet discrepancy sobol --s 2 --m 16 --kind star",
    "exactnet discrepancy sobol --s 5 --m 8 --kind star",
    "proofs-check --help",
]


def measured(line: str, folder: str, cache: str) -> tuple[float, int]:
    """The seconds by the clock and the peak memory in MB, which `time` reports: a child would inherit our own peak."""
    environment = os.environ | {"NUMBA_CACHE_DIR": cache, "EXACTNET_THREADS": "1"}
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), environment["PATH"]])
    start = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *shlex.split(line)], cwd=folder, env=environment, capture_output=True, check=True
    )
    return time.perf_counter() - start, int(done.stderr.split()[-1]) // 1024


def main() -> None:
    for package in (en, proofs_check):
        compileall.compile_dir(Path(str(package.__file__)).parent, quiet=1)  # As pip does.
    table("command", "first run, s", "later runs, s", "times the import of NumPy", "peak, MB", "first run's peak, MB")
    with tempfile.TemporaryDirectory() as folder:
        en.write_net(en.random_net(b=2, s=128, n=1, m=64, seed=1), Path(folder, "code.json"))
        for line in [NUMPY, *COMMANDS]:
            with tempfile.TemporaryDirectory() as cache:
                first, first_peak = measured(line, folder, cache)
                pairs = [(measured(line, folder, cache), measured(NUMPY, folder, cache)[0]) for _ in range(RUNS)]
            later = statistics.median(seconds for (seconds, _), _ in pairs)
            ratio = statistics.median(seconds / numpy for (seconds, _), numpy in pairs)
            row(f"`{line}`", f"{first:.2f}", f"{later:.2f}", f"{ratio:.1f}", pairs[-1][0][1], first_peak)


if __name__ == "__main__":
    main()
