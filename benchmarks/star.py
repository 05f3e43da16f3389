"""The exact star discrepancy beside Wahlström's program for the algorithm of Dobkin, Eppstein and Mitchell."""

import argparse
import resource
import subprocess
import sys
import time
from functools import partial
from typing import Any

import numpy as np
from timing import best_of, in_new_process, row, table

import exactnet as en

SIZES = ((2, 16), (3, 12), (4, 10), (5, 8), (6, 7), (8, 6))


def run(command: list[Any], text: str = "") -> tuple[float, str]:
    """A program's CPU seconds and its output."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(list(map(str, command)), input=text, capture_output=True, text=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def peer_seconds(program: str, points: np.ndarray, value: float) -> float:
    text = "".join(" ".join(map(repr, point)) + "\n" for point in points.tolist())
    seconds, output = min(run([program, points.shape[1], len(points)], text) for _ in range(2))
    if abs(float(output) - value) > 1e-12:
        raise AssertionError(f"the peer has {output.strip()}, not {value}")
    return seconds


def beside_the_peer(program: str) -> None:
    from scipy.stats import qmc  # Not above, where it would count in the peak memory.

    def timed(given: Any, points: np.ndarray) -> tuple[float, float]:
        ours, found = best_of(5, partial(en.star_discrepancy, given, threads=1), time.process_time)
        return ours, peer_seconds(program, points, float(found.value))

    table("s", "N", "seconds", "the peer's", "ratio", "command's seconds", "ratio", "ratio, scrambled", "ratio, random")
    for s, m in SIZES:
        net, others = (
            en.sobol(s=s, m=m),
            [qmc.Sobol(s, seed=1).random(2**m), np.random.default_rng(1).random((2**m, s))],
        )
        ours, theirs = timed(net, net.to_numpy())
        line = f"-m exactnet discrepancy sobol --s {s} --m {m} --kind star --threads 1"
        whole = min(run([sys.executable, *line.split()])[0] for _ in range(3))
        ratios = [peer / own for own, peer in map(timed, others, others)]
        row(s, f"2^{m}", ours, theirs, theirs / ours, whole, theirs / whole, *ratios)


def on_one_and_two_threads(s: int, size: int) -> tuple[float, float]:
    points = en.sobol(s=s, m=(size - 1).bit_length()).to_numpy(stop=size)
    en.star_discrepancy(points[:16], "search")
    one, two = (
        best_of(1 if size & size - 1 else 5, partial(en.star_discrepancy, points, threads=t))[0] for t in (1, 2)
    )
    return one, two


def threads_and_memory() -> None:
    table("s", "N", "seconds", "gain of a second thread", "peak MB")
    for s, m in SIZES:
        for times in (1, 10):
            (one, two), megabytes = in_new_process(on_one_and_two_threads, s, times * 2**m)
            row(s, f"{times * 2**m:,}", one, one / two, megabytes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", help="a program that takes s and N, reads the points, and prints their discrepancy")
    peer = parser.parse_args().peer
    threads_and_memory()  # First, since a new process inherits the peak memory of this one.
    if peer:
        beside_the_peer(peer)
