"""Worst-case errors and a long Walsh coefficient, each once in a new process."""

import argparse
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from timing import best_of, in_new_process, row, table

import exactnet as en


def report(name: str, job: Callable[[], Any]) -> None:
    (seconds, _), megabytes = in_new_process(best_of, 1, job)
    row(name, seconds, megabytes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--enclosure", action="store_true", help="also enclose the error for s = 3, in minutes")
    options = parser.parse_args()
    table("job", "seconds", "MB")
    for alpha, s, ws in ((2, 1, (1, 4, 8)), (3, 1, (1, 2, 3)), (4, 1, (1,)), (2, 2, (1, 2, 3))):
        for w in ws:
            net = en.optimal_order_net(alpha=alpha, s=s, w=w)
            report(f"e², α={alpha}, s={s}, N={net.b}^{net.m}", partial(en.squared_error, net, alpha))
    report(
        "e², α=2, interlaced Sobol', s=2, N=2^14", partial(en.squared_error, en.interlace(en.sobol(s=4, m=14), 2), 2)
    )
    net = en.interlace(en.sobol(s=8, m=20), 2)
    report("shift mean, α=2, interlaced Sobol', s=4, N=2^20", partial(en.shift_mean_squared_error, net, 2))
    k = random.Random(1).randrange(67**63, 67**64)
    report("K̂_2(k, l), b=67, 64 digits", partial(en.kernel_walsh_coefficient, k, k - 67**63, b=67, alpha=2))
    if options.enclosure:
        net = en.optimal_order_net(alpha=2, s=3, w=1)
        report("enclosure to 3 digits, α=2, s=3, N=149^12", partial(en.squared_error_enclosure, net, 2))
