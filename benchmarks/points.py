"""A million points in 4 dimensions beside QMCPy and SciPy, and reading a large file."""

import argparse
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_of, in_new_process, row, table

import exactnet as en

COUNT = 10**6
# By the recurrence, so that galois does not count in the memory.
ODD = en.goda_suzuki_yoshiki(b=17, s=4, beta=1, g=4, w=4, method="recurrence").truncate(m=5)
BINARY = en.sobol(s=4, m=30)
cpu_time = partial(best_of, clock=time.process_time)


def ours(net: en.DigitalNet) -> tuple[float, str]:
    return cpu_time(5, lambda: net.to_numpy(0, COUNT).shape)[0], "100%"


def share_correct(points: np.ndarray, net: en.DigitalNet, order: str) -> str:
    return f"{float(en.oracle.compare(points[:100_000], net, order=order).correctly_rounded or 0):.0%}"


def by_qmcpy() -> tuple[float, str]:
    import qmcpy

    warnings.simplefilter("ignore")
    given = (np.full((1, 4), 17, dtype=np.uint64), ODD._entries.transpose(0, 2, 1).astype(np.uint64)[None])
    generator = qmcpy.DigitalNetAnyBases(4, randomize=None, bases_generating_matrices=given, n_lim=ODD.size)
    return cpu_time(3, lambda: generator(COUNT).shape)[0], share_correct(generator(100_000), ODD, "natural")


def by_scipy() -> tuple[float, str]:
    from scipy.stats import qmc

    warnings.simplefilter("ignore")
    engine = qmc.Sobol(4, scramble=False)
    seconds, points = cpu_time(5, lambda: engine.reset().random(COUNT))
    return seconds, share_correct(points, BINARY, "gray")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of LDData's dnet files")
    options = parser.parse_args()
    table("job", "seconds", "MB", "correctly rounded")
    for name, job in (
        ("exactnet, b=17, n=16", partial(ours, ODD)),
        ("QMCPy, b=17, n=16", by_qmcpy),
        ("exactnet, Sobol'", partial(ours, BINARY)),
        ("SciPy, Sobol'", by_scipy),
    ):
        try:
            (seconds, share), megabytes = in_new_process(job)
            row(name, seconds, megabytes, share)
        except ImportError:
            row(name, "absent", "", "")
    for s in (8, 7600) if options.data else ():
        (seconds, _), megabytes = in_new_process(
            cpu_time, 1, partial(en.read_net, options.data / "joe_kuo.0.7600.txt", s=s)
        )
        row(f"reading {s:,} of 7,600 coordinates", seconds, megabytes, "")
