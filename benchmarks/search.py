"""t-values beside HIntLib, which is skipped if it is absent, and the reach of the search.

--hintlib names a command that reads "b s n m" and then the entries, matrix by matrix and row by row,
from standard input, and prints the t-value and the seconds that its computation took.
"""

import argparse
import shlex
import shutil
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from timing import best_of, peak_megabytes, row, table

import exactnet as en

SOBOL = "joe_kuo.0.7600.txt"
# The cases on which HIntLib needs over half a second.
BASE_2 = [
    (SOBOL, s, m) for s, m in [(8, 32), (10, 28), (10, 32), (12, 28), (12, 32), (16, 24), (16, 28), (20, 24), (20, 28)]
] + [
    (f"mps.nx_b2_m30_s{s}_Cs.txt", s, m)
    for s, m in [(8, 24), (8, 28), (8, 30), (10, 24), (10, 28), (12, 28), (16, 24), (16, 28)]
]
Peer = Callable[[en.DigitalNet], tuple[int | None, float] | None]


def run_peer(command: str | None, text: str, timeout: float) -> tuple[int | None, float] | None:
    """(value, seconds); (None, the timeout) if it ran out of time; None if it is absent."""
    if not command or not shutil.which(shlex.split(command)[0]):
        return None
    try:
        done = subprocess.run(
            shlex.split(command), input=text, capture_output=True, text=True, timeout=timeout, check=True
        )
    except subprocess.TimeoutExpired:
        return None, timeout
    value, seconds = done.stdout.split()[-2:]
    return int(value), float(seconds)


def hintlib(command: str | None, timeout: float, net: en.DigitalNet) -> tuple[int | None, float] | None:
    numbers = [net.b, net.s, net.n, net.m, *net.matrices.ravel().tolist()]
    return run_peer(command, " ".join(map(str, numbers)), timeout)


def race(name: str, net: en.DigitalNet, ours: Callable[..., int], peer: Peer) -> tuple[float | None, float]:
    """Print a row; return the ratio to the peer on one thread, and the gain from a second thread."""
    repeats = 25 if best_of(2, partial(ours, net))[0] < 0.5 else 3
    # Alternating the two keeps a slow spell of a shared machine from favouring either.
    runs = [[best_of(1, partial(ours, net, threads=threads)) for threads in (1, 2)] for _ in range(repeats)]
    (one, value), (two, again) = map(min, zip(*runs, strict=True))
    theirs = peer(net)
    if again != value or (theirs and theirs[0] not in (None, value)):
        raise SystemExit(f"{name}: the values differ: {value}, {again}, {theirs}")
    over = "> " if theirs and theirs[0] is None else ""
    versus = (f"{over}{theirs[1]:.3g}", f"{over}{theirs[1] / one:,.0f}×") if theirs else ("absent", "")
    row(name, value, one, *versus, f"{one / two:.2f}×")
    return theirs and theirs[1] / one, one / two


def against_peers(arguments: argparse.Namespace) -> None:
    t_peer = partial(hintlib, arguments.hintlib, arguments.timeout)
    table("job", "value", "exactnet, s", "peer, s", "ratio", "second thread")
    if arguments.data:
        figures = []
        for name, s, m in BASE_2:
            label = "Sobol'" if name == SOBOL else "Niederreiter–Xing"
            figures.append(
                race(f"t, {label}, s={s}, m={m}", en.read_net(arguments.data / name, s=s, m=m), en.t_value, t_peer)
            )
        ratios = [ratio for ratio, _ in figures if ratio]
        gain = geometric_mean(gain for _, gain in figures)
        row(
            "**geometric mean of these**",
            "",
            "",
            "",
            f"**{geometric_mean(ratios):.0f}×**" if ratios else "",
            f"**{gain:.2f}×**",
        )
    race("t, Sobol' (default table), s=16, m=40", en.sobol(s=16, m=40), en.t_value, t_peer)
    for b in (3, 5, 7):
        race(f"t, random, b={b}, s=12, m=20", en.random_net(b=b, s=12, m=20, seed=1), en.t_value, t_peer)
    race("t, Faure, b=7, s=7, m=20", en.faure(b=7, s=7, m=20), en.t_value, t_peer)


def lemma_4() -> None:
    net = en.optimal_order_net(alpha=2, s=2, w=1)
    table("b=67, s=2, β=4, g=8, w=1", "value", "seconds")
    for name, job in (("μ_4", partial(en.min_dick_weight, net, 4)), ("Hamming", partial(en.min_hamming_weight, net))):
        seconds, found = best_of(1, partial(job, method="search"))
        row(name, found.value, seconds)


def largest_m(s: int, alpha: int, method: str) -> int:
    """The m before the first that takes over 10 s, going up in steps of 2 to at most 64."""
    for m in range(2, 66, 2):
        try:
            en.t_value(en.interlace(en.sobol(s=alpha * s, m=m), alpha), alpha, method, time_limit=10)
        except (en.Undecided, en.LimitExceeded):
            return m - 2
    return 64


def higher_order() -> None:
    table("order", "s", "largest m in 10 s", "by the literal method")
    for alpha in (2, 3):
        for s in (2, 4, 8):
            row(alpha, s, largest_m(s, alpha, "auto"), largest_m(s, alpha, "definition"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, help="the folder of LDData's dnet files")
    parser.add_argument("--hintlib")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for one run of a peer")
    parser.add_argument("--higher-order", action="store_true", help="instead, find the reach at orders 2 and 3")
    options = parser.parse_args()
    if options.higher_order:
        higher_order()
    else:
        against_peers(options)
        lemma_4()
    print(f"\nPeak memory: {peak_megabytes()} MB")
