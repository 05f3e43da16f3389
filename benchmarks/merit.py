"""Exact sums over pairs beside SciPy's L2-star discrepancy in floating point, and the other figures of merit."""

import argparse
import time
import tracemalloc
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import qmc
from timing import best_of, row, table

import exactnet as en

KINDS = ("l2-star", "centered", "wrap-around", "mixture", "extreme", "periodic")
# The name, the figure, s and m.
DISCREPANCIES = (
    ("exact", en.squared_discrepancy, 2, 16),
    ("exact", en.squared_discrepancy, 8, 13),
    ("enclosure to 15 digits", en.squared_discrepancy_enclosure, 32, 12),
)


def cpu_seconds(job: Callable[[], Any], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def scrambled(s: int, count: int, bits: int = 30) -> np.ndarray:
    return qmc.Sobol(s, bits=bits, seed=1).random_base2((count - 1).bit_length())[:count]


def interlaced(m: int, digits: int) -> en.DigitalNet:
    return en.interlace(en.sobol(s=16, m=m, n=digits // 2), 2)


def scipy_seconds(points: np.ndarray) -> float:
    return cpu_seconds(partial(qmc.discrepancy, points, method="L2-star"), 1 if len(points) > 2**13 else 3)


def beside_scipy() -> None:
    def report(name: str, job: Callable[..., Any], points: np.ndarray) -> None:
        job()
        ours, theirs = cpu_seconds(partial(job, threads=1)), scipy_seconds(points)
        one, two = (best_of(3, partial(job, threads=threads))[0] for threads in (1, 2))
        row(name, ours, theirs, ours / theirs, one / two)

    table("job", "seconds", "SciPy's", "ratio", "gain of a second thread")
    for name, figure, s, m in DISCREPANCIES:
        report(f"{name}, s = {s}, N = 2^{m}", partial(figure, scrambled(s, 2**m)), scrambled(s, 2**m))
    for digits in (24, 64):
        net = interlaced(12, digits)
        report(f"e², α = 2, s = 8, N = 2^12, n = {digits}", partial(en.squared_error, net, 2), net.to_numpy())


def every_kind() -> None:
    table("job", "bits", *KINDS)
    for name, figure, s, m in DISCREPANCIES:
        theirs = scipy_seconds(scrambled(s, 2**m))
        for bits in (30, 64):
            jobs = [partial(figure, scrambled(s, 2**m, bits), kind, threads=1) for kind in KINDS]
            row(f"{name}, s = {s}, N = 2^{m}", bits, *(f"{cpu_seconds(job, 2) / theirs:.2g}" for job in jobs))


def memory() -> None:
    def megabytes(job: Callable[[], Any]) -> float:
        tracemalloc.start()
        job()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / 10**6

    def report(name: str, job: Callable[[Any], Any], points: Any) -> None:
        tenth = points[: len(points) // 10]
        job(tenth)
        row(name, megabytes(partial(job, tenth)), megabytes(partial(job, points)))

    table("job", "MB", "MB at 10 N")
    for name, figure, s, m in DISCREPANCIES:
        report(f"{name}, s = {s}, N = 2^{m}", figure, scrambled(s, 10 * 2**m))
    points = list(interlaced(16, 24).points(0, 10 * 2**12))
    report("e², α = 2, s = 8, N = 2^12, n = 24", partial(en.squared_error, alpha=2), points)


def other_figures() -> None:
    net, square = en.sobol(s=8, m=20, n=32), {(2, 0): 1, (1, 1): 2, (0, 2): 1}
    jobs: dict[str, Callable[[], Fraction]] = {
        "WAFOM, s = 8, N = 2^20, n = 32": partial(en.wafom, net),
        "P_2 of the same net": partial(en.p_alpha, net, 2),
        "its gain for all 8 coordinates": partial(en.gain_coefficient, net, range(8), [2] * 8),
        "its variance for x_1 ⋯ x_8": partial(en.scrambled_variance, net, {(1,) * 8: 1}),
        "variance for (x + y)², N = 2^60": partial(en.scrambled_variance, en.sobol(s=2, m=60), square),
    }
    table("job", "seconds")
    for name, job in jobs.items():
        row(name, cpu_seconds(job))


if __name__ == "__main__":
    parts = {"scipy": beside_scipy, "kinds": every_kind, "memory": memory, "others": other_figures}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="one table alone")
    chosen = parser.parse_args().part
    for part in [parts[chosen]] if chosen else parts.values():
        part()
