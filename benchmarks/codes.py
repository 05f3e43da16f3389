"""Minimum Hamming weights of random linear codes, beside GUAVA's `minimum-weight` program.

Debian's gap-guava-bin has the program. It takes bases 2 and 3 only. Times are CPU seconds on one thread.
"""

import argparse
import resource
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from timing import peak_megabytes, row, table

import exactnet as en

# (b, length, dimension), at rates from 1/4 to 3/4.
BINARY = [(140, 35), (160, 40), (120, 40), (120, 48), (108, 54), (120, 60), (100, 60), (102, 68), (128, 96)]
TERNARY = [(80, 20), (92, 23), (75, 25), (70, 28), (60, 30), (70, 35), (60, 36), (60, 40), (72, 54)]
RACES = [(2, *sizes) for sizes in BINARY] + [(3, *sizes) for sizes in TERNARY]
OTHERS = [(2, 64, 32), (3, 40, 20), (2, 1000, 20), (5, 50, 25), (7, 40, 20), (11, 16, 8), (17, 32, 16), (251, 24, 12)]


def random_code(b: int, length: int, dimension: int, seed: int) -> en.DigitalNet:
    return en.random_net(b=b, s=length, n=1, m=length - dimension, seed=seed)


def ours(net: en.DigitalNet) -> tuple[en.MinimumWeight, float]:
    start = time.process_time()
    return en.min_hamming_weight(net, threads=1), time.process_time() - start


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def guava(program: Path | None, net: en.DigitalNet, timeout: int) -> tuple[int | None, float] | None:
    """(value, seconds), without the value if time ran out. The generator matrix is handed over ready."""
    if program is None or net.b > 3:
        return None
    basis = en.DualNet(net).basis
    with tempfile.NamedTemporaryFile("w") as file:
        print(len(basis), net.s, net.b, *(" ".join(map(str, word)) for word in basis), file=file, flush=True)
        start = children_seconds()
        limited = ["sh", "-c", f'ulimit -St {timeout}; exec "$0" "$1"', str(program), file.name]
        done = subprocess.run(limited, capture_output=True, text=True)
    seconds = children_seconds() - start
    if done.returncode == -signal.SIGXCPU:
        return None, seconds
    done.check_returncode()
    return int(done.stdout.split()[-1]), seconds


def race(sizes: tuple[int, int, int], options: argparse.Namespace) -> float | None:
    """Print a row, and return the ratio of the times."""
    net, name = random_code(*sizes, options.seed), "[{1},{2}] over F_{0}".format(*sizes)
    (least, seconds), theirs = ours(net), guava(options.guava, net, options.timeout)
    if theirs is None:
        row(name, least.value, least.method, seconds, "", "")
        return None
    if theirs[0] not in (None, least.value):
        raise SystemExit(f"{name}: the values differ: {least.value} and {theirs[0]}")
    over, ratio = "> " * (theirs[0] is None), theirs[1] / seconds
    row(name, least.value, least.method, seconds, f"{over}{theirs[1]:.3g}", f"{over}{ratio:.3g}×")
    return ratio


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    installed = next(Path("/usr/libexec").glob("*/gap/pkg/guava/bin/minimum-weight"), None)
    parser.add_argument("--guava", type=Path, default=installed, help="the program; without it, exactnet runs alone")
    parser.add_argument("--timeout", type=int, default=10, help="CPU seconds for one run of the peer")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    # Load the compiled code, on other codes.
    en.min_hamming_weight(random_code(2, 124, 62, 0), "information-sets")
    for base in (2, 3):
        en.t_value(en.random_net(b=base, s=10, m=24 if base == 2 else 14, seed=0), method="search")
    for codes in (RACES, OTHERS):
        table("code", "weight", "method", "exactnet, s", "GUAVA, s", "ratio")
        ratios = [ratio for sizes in codes if (ratio := race(sizes, arguments))]
        if ratios and codes is RACES:
            row("**geometric mean**", "", "", "", "", f"**{geometric_mean(ratios):.0f}×**")
    print(f"\nPeak memory: {peak_megabytes()} MB")
