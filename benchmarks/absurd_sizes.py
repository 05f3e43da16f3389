"""Every subcommand with each size made absurd in turn, under --time-limit.

Each must be answered, refused or stopped, within 2 s of the limit, with no traceback, no file left half written, and
no more memory than the limit allows. tests/exactnet/cli/test_absurd_sizes.py runs a part of this matrix.

Each command is a fork of this process, so its time goes to the work and not to imports. The CPU time that a new
interpreter takes to start the command is measured once, and added.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

from exactnet._cli import main
from exactnet._support import clock

HUGE = 10**30
SIZES = (3000, 10**6, HUGE)
PRIMES = (65537, 2**61 - 1, 2**255 - 19)
POINTS = "0 0\n0.5 0.5\n0.25 0.75\n0.75 0.25\n"
SMALL = "sobol --s 2 --m 2"
NETS = (
    SMALL + " --n 2",
    "faure --b 3 --s 2 --m 2",
    "niederreiter --b 2 --s 2 --m 2 --n 2",
    "random --b 3 --s 2 --m 2 --n 2 --seed 1",
    "chen-skriganov --b 5 --s 2 --g 2 --w 1",
    "gsy --b 5 --s 1 --beta 2 --g 2 --w 1",
    "optimal --alpha 2 --s 1 --w 1",
    "polynomial-lattice --b 2 --modulus 7 --vector 1,2 --n 2",
    "sobol --s 4 --m 2 --interlace 2 --scramble 1",
)
# The subcommands that take a net. After `matrices`, which builds each kind, the others take a few.
ON_A_NET = {
    "matrices": NETS,
    **dict.fromkeys(
        [
            *("points", "convert", "vectors", "weights", "t-value", "enumerator", "error", "error --shift-mean"),
            *("discrepancy", "wafom", "p-alpha", "compare points.txt", "boxes"),
        ],
        (NETS[0], NETS[3]),
    ),
}
# Each number after a ! is made absurd in turn.
OWN_SIZES = (
    "points sobol --s 2 --m 200 --start !0 --stop !1",
    "points sobol --s 1 --m 4 --n !4 --shift !1",
    "points sobol --s 1 --m 4 --n !4 --as float64",
    "convert sobol made.txt --s !2 --m !2",
    "vectors sobol --s 2 --m 200 --count !1 --indices 0..!1 --output made.json",
    f"weights {SMALL} --alpha !2 --threads !1",
    *(f"weights random --b !3 --s !2 --m !2 --seed 1 --method {m}" for m in ("rank", "definition", "certificate")),
    *(f"weights random --b !3 --s !2 --m !2 --seed 1 --method {m}" for m in ("macwilliams", "enumeration")),
    f"t-value {SMALL} --alpha !2",
    "t-value sobol --s !5 --m !5 --each-m",
    "t-value sobol --s !50 --m 5 --projections !2",
    f"enumerator {SMALL} --weight dick --alpha !2",
    "error optimal --alpha !2 --s !1 --w 1..!2",
    "error optimal --alpha !2 --s !1 --w !1 --enclosure !3",
    f"error {SMALL} --alpha !2 --digits !6 --threads !1 --plot made.png",
    *(f"error sobol --s !2 --m !2 --alpha !2 --shift-mean --method {m}" for m in ("definition", "points", "digits")),
    "discrepancy sobol --s 2 --m 200 --count !4 --digits !6 --threads !1",
    f"discrepancy {SMALL} --enclosure !3",
    f"wafom {SMALL} --offset !0 --digits !6",
    f"p-alpha {SMALL} --alpha !2",
    "compare points.txt sobol --s 2 --m 200 --start !0 --scale 2^!2",
    "boxes points.txt --b !2 --scale !4",
    "identify points.txt --b !2 --scale 2^!2",
    "check-backend sobol --s !2 --m !2 --run true",
)


def _variations(line: str, sizes: Sequence[int], primes: Sequence[int]) -> Iterator[str]:
    parts = line.split("!")
    for i in range(1, len(parts)):
        for value in primes if parts[i - 1].endswith("--b ") else sizes:
            yield "".join(parts[:i]) + str(value) + "".join(parts[i:])[len(parts[i].split(" ")[0]) :]


def matrix(sizes: Sequence[int] = SIZES, primes: Sequence[int] = PRIMES) -> list[str]:
    marked = [
        f"{subcommand} " + " ".join("!" * word.isdigit() + word for word in net.split())
        for subcommand, nets in ON_A_NET.items()
        for net in nets
    ]
    return list(dict.fromkeys(each for line in (*marked, *OWN_SIZES) for each in _variations(line, sizes, primes)))


def run_as_command(line: str, folder: str, errors: int) -> NoReturn:
    os.chdir(folder)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(errors, 2)
    sys.argv = ["exactnet", *line.split()]
    clock.imported_at = time.monotonic()
    os._exit(main())


def measure(line: str, time_limit: float, start_up: float) -> tuple[int, float, int, list[str]]:
    """The exit status, the seconds, the peak memory in MB, and what was wrong."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        Path(folder, "points.txt").write_text(POINTS)
        start = time.monotonic()
        child = os.fork() or run_as_command(f"{line} --time-limit {time_limit}", folder, errors.fileno())
        _, ending, usage = os.wait4(child, 0)
        status, seconds = os.waitstatus_to_exitcode(ending), start_up + time.monotonic() - start
        megabytes = usage.ru_maxrss // 1024
        errors.seek(0)
        said = errors.read()
        faults = {
            f"status {status}: {said.strip()[-200:]}": status not in (0, 1, 2, 3) or "Traceback" in said,
            f"late, {seconds:.1f} s": seconds > time_limit + 2,
            f"{megabytes} MB": megabytes > 2400,
            "a temporary file is left": any(path.suffix == ".tmp" for path in Path(folder).iterdir()),
        }
    return status, seconds, megabytes, [fault for fault, found in faults.items() if found]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=1)
    parser.add_argument("--only", default="", help="run the lines that hold this text")
    options = parser.parse_args()
    import galois  # noqa: F401

    results, before = [], resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-m", "exactnet", "--version"], check=True)
    start_up = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])
    for line in (line for line in matrix() if options.only in line):
        results.append(measure(line, options.time_limit, start_up))
        if results[-1][3]:
            print(f"exactnet {line}: {'; '.join(results[-1][3])}", flush=True)
    statuses, seconds, megabytes, faults = zip(*results, strict=True)
    print(f"{len(results)} commands; exit statuses {dict(sorted(Counter(statuses).items()))}")
    print(f"longest {max(seconds):.2f} s; most memory {max(megabytes)} MB; {sum(map(bool, faults))} with faults")
    sys.exit(any(faults))
