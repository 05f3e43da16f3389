"""Minimum Hamming weights of random linear codes, beside Algorithm 994 and GUAVA's `minimum-weight` program.

Each peer is handed a generator matrix. Algorithm 994 takes base 2. Its vector builds can be wrong on long codes, so
only those that agree with its scalar build, where that finishes, count. GUAVA (Debian's gap-guava-bin) takes 2 and 3.
"""

import argparse
import json
import re
import tempfile
from pathlib import Path
from statistics import geometric_mean

from processes import Run, exactnet_command, timed
from timing import best_of, row, table

import exactnet as en

# (b, length, dimension), at rates from 1/4 to 3/4.
BINARY = [(140, 35), (160, 40), (120, 40), (120, 48), (108, 54), (120, 60), (100, 60), (102, 68), (128, 96)]
TERNARY = [(80, 20), (92, 23), (75, 25), (60, 30), (70, 35), (60, 40), (72, 54)]
OTHERS = [(2, 64, 32), (3, 40, 20), (2, 1000, 20), (4, 50, 25), (5, 50, 25), (9, 30, 15), (17, 32, 16), (251, 24, 12)]
TABLES = {"binary": [(2, *sizes) for sizes in BINARY], "ternary": [(3, *sizes) for sizes in TERNARY], "others": OTHERS}
# Its unrolled algorithm with five levels of saved sums, on one core, with its default of ten permutations.
SETTINGS_994 = "5\n5\n1\n10\n0\n"


def distance_in(run: Run) -> int | None:
    """Both programs print it last."""
    return int(re.findall(r"\d+", run.output)[-1]) if run.output else None


def fastest_peer(net: en.DigitalNet, distance: int | float, options: argparse.Namespace) -> tuple[str, Run] | None:
    programs = options.algorithm_994 if net.b == 2 else []
    if not programs and (options.guava is None or net.b > 3):
        return None
    basis, runs = en.DualNet(net).basis, {}
    with tempfile.TemporaryDirectory() as name:
        folder, sizes = Path(name), f"{len(basis)} {net.s}" + ("" if programs else f" {net.b}")
        (folder / "config.in").write_text(SETTINGS_994)
        (folder / "code").write_text("\n".join([sizes, *(" ".join(map(str, word)) for word in basis), ""]))
        for program in programs or [options.guava]:
            run = timed([str(program.resolve()), "code"], limit=options.timeout, folder=folder)
            if distance_in(run) in (None, distance):
                runs[f"994, {program.parent.name}" if programs else "GUAVA"] = run
            elif not runs:
                raise SystemExit(f"{net!r}: the values differ: {distance} and {distance_in(run)}")
    return min(runs.items(), key=lambda item: item[1])


def race(b: int, length: int, dimension: int, options: argparse.Namespace) -> tuple[float, float] | None:
    """Print a row, and return the ratios to the peer when warm and as a command."""
    sizes = {"b": b, "s": length, "n": 1, "m": length - dimension, "seed": options.seed}
    net, name = en.random_net(**sizes), f"[{length}, {dimension}] over $\\mathbb{{F}}_{{{b}}}$"
    one, least = best_of(3, lambda: en.min_hamming_weight(net, threads=1))
    two, again = best_of(3, lambda: en.min_hamming_weight(net, threads=2))
    command = exactnet_command("weights", "random", "--weight=hamming", *(f"--{k}={v}" for k, v in sizes.items()))
    if again != least or json.loads(command.output)["weights"]["hamming"]["value"] != least.value:
        raise SystemExit(f"{name}: the values differ between runs")
    last = f"{one / two:.1f}×", command.megabytes
    if (peer := fastest_peer(net, least.value, options)) is None:
        row(name, least.value, one, "", "", "", command.seconds, "", *last)
        return None
    program, run = peer
    over, ratios = "> " * (not run.output), (run.seconds / one, run.seconds / command.seconds)
    warm, whole = (f"{over}{ratio:.3g}×" for ratio in ratios)
    row(name, least.value, one, program, f"{over}{run.seconds:.3g}", warm, command.seconds, whole, *last)
    return ratios


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    installed = next(Path("/usr/libexec").glob("*/gap/pkg/guava/bin/minimum-weight"), None)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    parser.add_argument("--algorithm-994", type=Path, nargs="+", default=[], help="its builds, the scalar one first")
    parser.add_argument("--guava", type=Path, default=installed)
    parser.add_argument("--timeout", type=int, default=10, help="CPU seconds for one run of a peer")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for chosen in arguments.tables:
        table("code", "distance", "warm, s", "peer", "peer, s", "ratio", "command, s", "ratio", "second thread", "MB")
        found = [ratios for sizes in TABLES[chosen] if (ratios := race(*sizes, arguments))]
        if found and chosen != "others":
            warm, whole = (f"**{geometric_mean(column):.3g}×**" for column in zip(*found, strict=True))
            row("**geometric mean**", "", "", "", "", warm, "", whole, "", "")
