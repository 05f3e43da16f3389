"""t-values beside HIntLib, which is skipped if it is absent, and the reach of the search.

--hintlib names a command that reads "b s n m" and then the entries, matrix by matrix and row by row, from standard
input. It prints the t-value, and the CPU seconds that its computation took. With an argument k it prints instead the
t-values of the projections on up to k coordinates, by size and then in lexicographic order, and the seconds.
"""

import argparse
import json
import shlex
import time
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from processes import exactnet_command, timed
from timing import best_of, row, table

import exactnet as en

SOBOL = [(8, 32), (10, 28), (10, 32), (12, 28), (12, 32), (16, 24), (16, 28), (20, 24), (20, 28)]
NIEDERREITER_XING = [(8, 24), (8, 28), (8, 30), (10, 24), (10, 28), (12, 28), (16, 24), (16, 28)]
PRIMES = [(3, 12, 20), (5, 12, 18), (7, 12, 16)]
PRIME_POWERS = [(4, 8, 16), (4, 12, 20), (4, 16, 16), (8, 9, 12), (8, 12, 14), (9, 9, 12), (9, 20, 10), (16, 17, 8)]
PRIME_POWERS += [(16, 20, 10)]
PROJECTIONS = [(20, 12), (20, 20), (35, 16), (50, 12), (50, 20)]


class Job(NamedTuple):
    name: str
    net: en.DigitalNet
    words: list[str]  # That name the net at the command line.
    k: int | None = None  # The most coordinates of a projection.


def family(name: str, make: Callable[..., en.DigitalNet], k: int | None = None, **sizes: int) -> Job:
    label = ", ".join([name, *(f"{key}={value}" for key, value in sizes.items() if key != "seed")])
    return Job(label, make(**sizes), [name, *(f"--{key}={value}" for key, value in sizes.items())], k)


def published(label: str, path: Path, s: int, m: int) -> Job:
    return Job(f"{label}, s={s}, m={m}", en.read_net(path, s=s, m=m), [str(path), f"--s={s}", f"--m={m}"])


def ours(job: Job, threads: int) -> list[int]:
    if job.k is None:
        return [en.t_value(job.net, threads=threads)]
    return list(en.projection_t_values(job.net, job.k, threads=threads).values.values())


def race(job: Job, peer: str | None) -> list[float]:
    """Print a row. Returns the gain from a second thread, and the ratios to the peer when warm and as a command."""
    values, net, projections = ours(job, 1), job.net, [f"--projections={job.k}"] if job.k else []
    # Alternating the two keeps a slow spell of a shared machine from favouring either.
    runs = [[best_of(1, partial(ours, job, threads)) for threads in (1, 2)] for _ in range(5)]
    (one, _), (two, again) = map(min, zip(*runs, strict=True))
    command = exactnet_command("t-value", *job.words, *projections)
    if again != values or json.loads(command.output)["t"] != max(values):
        raise SystemExit(f"{job.name}: the values differ between runs")
    if peer is None:
        row(job.name, max(values), one, "", "", command.seconds, "", f"{one / two:.1f}×", command.megabytes)
        return []
    numbers = " ".join(map(str, [net.b, net.s, net.n, net.m, *net.entries.ravel().tolist()]))
    theirs = timed(shlex.split(peer) + ([str(job.k)] if job.k else []), numbers)
    *their_values, seconds = theirs.output.split()
    if list(map(int, their_values)) != values:
        raise SystemExit(f"{job.name}: the peer's values differ")
    ratios = float(seconds) / one, theirs.seconds / command.seconds, one / two
    warm, whole, gain = (f"{ratio:.3g}×" for ratio in (*ratios[:2], round(ratios[2], 1)))
    row(job.name, max(values), one, float(seconds), warm, command.seconds, whole, gain, command.megabytes)
    return list(ratios)


def races(jobs: list[Job], peer: str | None) -> None:
    table("net", "t", "warm, s", "peer, s", "ratio", "command, s", "ratio", "second thread", "MB")
    ratios = [race(job, peer) for job in jobs]
    if peer:
        warm, whole, gain = (f"**{geometric_mean(column):.3g}×**" for column in zip(*ratios, strict=True))
        row("**geometric mean**", "", "", "", warm, "", whole, gain, "")


def prime_bases(options: argparse.Namespace) -> None:
    if data := options.data:
        jobs = [published("Sobol'", data / "joe_kuo.0.7600.txt", s, m) for s, m in SOBOL]
        jobs += [
            published("Niederreiter–Xing", data / f"mps.nx_b2_m30_s{s}_Cs.txt", s, m) for s, m in NIEDERREITER_XING
        ]
        races(jobs, options.hintlib)
    races([family("random", en.random_net, b=b, s=s, m=m, seed=1) for b, s, m in PRIMES], options.hintlib)


def prime_powers(options: argparse.Namespace) -> None:
    races([family("niederreiter", en.niederreiter, b=b, s=s, m=m) for b, s, m in PRIME_POWERS], options.hintlib)


def projections(options: argparse.Namespace) -> None:
    jobs = [family("sobol", en.sobol, 3, s=s, m=m) for s, m in PROJECTIONS]
    jobs += [family("niederreiter", en.niederreiter, 3, b=3, s=s, m=m) for s, m in PROJECTIONS]
    races(jobs, options.hintlib)


def larger(_: argparse.Namespace) -> None:
    """Past the peer's reach, with at least ten times the points or the projections of the races."""
    jobs = [family("sobol", en.sobol, s=12, m=36), family("niederreiter", en.niederreiter, b=16, s=20, m=12)]
    races([*jobs, family("sobol", en.sobol, 3, s=50, m=24), family("sobol", en.sobol, 3, s=110, m=16)], None)


def tiny(_: argparse.Namespace) -> None:
    table("nets", "t-value, µs", "Hamming weight, µs", "μ_2, µs", "μ_2 and its witness, µs")
    jobs = (en.t_value, en.min_hamming_weight, partial(en.min_dick_weight, alpha=2))
    lists = {"(0, 4, 3)-nets, b=2": list(islice(en.all_nets(b=2, s=3, m=4, t=0), 2000))}
    for b, s, m in ((2, 3, 4), (3, 2, 3), (4, 3, 2)):
        lists[f"random, b={b}, s={s}, m={m}"] = [en.random_net(b=b, s=s, m=m, seed=seed) for seed in range(2000)]
    for name, nets in lists.items():
        times = []
        for job in (*jobs, lambda net: en.min_dick_weight(net, 2).witness):
            times.append(best_of(1, lambda job=job, nets=nets: list(map(job, nets)), time.process_time)[0])
        row(name, *(round(t / len(nets) * 1e6) for t in times))


def lemma_4(_: argparse.Namespace) -> None:
    net = en.optimal_order_net(alpha=2, s=2, w=1)
    table("b=67, s=2, β=4, g=8, w=1", "value", "seconds")
    for name, job in (("Hamming", partial(en.min_hamming_weight, net)), ("μ_4", partial(en.min_dick_weight, net, 4))):
        seconds, found = best_of(1, partial(job, method="search"))
        row(name, found.value, seconds)


def largest_m(s: int, alpha: int, method: str) -> int:
    """The m before the first that takes over 2 s, going up in steps of 2 to at most 64."""
    for m in range(2, 66, 2):
        try:
            en.t_value(en.interlace(en.sobol(s=alpha * s, m=m), alpha), alpha, method, time_limit=2)
        except (en.Undecided, en.LimitExceeded):
            return m - 2
    return 64


def higher_orders(_: argparse.Namespace) -> None:
    table("order", "s", "largest m in 2 s", "by the literal method")
    for alpha in (2, 3):
        for s in (2, 4, 8):
            row(alpha, s, largest_m(s, alpha, "auto"), largest_m(s, alpha, "definition"))


if __name__ == "__main__":
    tables = {
        part.__name__: part for part in (prime_bases, prime_powers, projections, larger, tiny, lemma_4, higher_orders)
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", nargs="+", choices=tables)
    parser.add_argument("--data", type=Path, help="the folder of LDData's dnet files")
    parser.add_argument("--hintlib")
    arguments = parser.parse_args()
    for name in arguments.tables:
        tables[name](arguments)
