"""Worst-case errors and a long Walsh coefficient, each once in a new process, optionally beside another checkout."""

import argparse
import os
import pickle
import random
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from timing import peak_megabytes, row, table

import exactnet as en


def jobs(long: bool) -> dict[str, Callable[[], Any]]:
    """Each includes building its net, and whatever that imports."""
    found: dict[str, Callable[[], Any]] = {}
    for alpha, s, ws in ((2, 1, (1, 8)), (3, 1, (1, 3)), (4, 1, (1,)), (2, 2, (1, 3, 5) if long else (1, 3))):
        found |= {f"e², α={alpha}, s={s}, w={w}": partial(_error, alpha, s, w) for w in ws}
    found["shift mean, α=2, interlaced Sobol', s=4, N=2^20"] = _shift_mean
    k = random.Random(1).randrange(67**63, 67**64)
    found["K̂_2(k, l), b=67, 64 digits"] = lambda: str(en.kernel_walsh_coefficient(k, k - 67**63, b=67, alpha=2))
    return found | ({"enclosure to 3 digits, α=2, s=3, w=1": _enclosure} if long else {})


def _error(alpha: int, s: int, w: int) -> Any:
    return en.squared_error(en.optimal_order_net(alpha=alpha, s=s, w=w), alpha)


def _shift_mean() -> Any:
    return en.shift_mean_squared_error(en.interlace(en.sobol(s=8, m=20), 2), 2)


def _enclosure() -> tuple[Any, Any]:
    found = en.squared_error_enclosure(en.optimal_order_net(alpha=2, s=3, w=1), 2)
    return found.lower, found.upper


def run_here(name: str) -> None:
    job, start = jobs(long=True)[name], time.process_time()
    result = job()
    sys.stdout.buffer.write(pickle.dumps((time.process_time() - start, peak_megabytes(), result)))


def run_in(checkout: Path, name: str) -> tuple[float, int, Any]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "EXACTNET_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return pickle.loads(subprocess.check_output([sys.executable, __file__, "--job", name], env=environment))


def agree(first: Any, second: Any) -> bool:
    """Exact values must be equal, and enclosures must overlap."""
    return max(first[0], second[0]) <= min(first[1], second[1]) if isinstance(first, tuple) else first == second


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run the jobs whose names hold one of these")
    parser.add_argument("--long", "--enclosure", action="store_true", help="also s = 2 at w = 5, and s = 3")
    parser.add_argument("--beside", type=Path, help="another checkout, to run each job at the same time")
    parser.add_argument("--job", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.job:
        sys.exit(run_here(options.job))
    checkouts = [Path(__file__).resolve().parents[1], *([options.beside] if options.beside else [])]
    table("job", "CPU seconds", "MB", *(("other: seconds", "MB", "ratio") if options.beside else ()))
    for name in (name for name in jobs(options.long) if any(word in name for word in options.words or [""])):
        with ThreadPoolExecutor() as pool:
            (seconds, megabytes, result), *others = pool.map(partial(run_in, name=name), checkouts)
        if not all(agree(result, other[2]) for other in others):
            sys.exit(f"the checkouts disagree on {name}")
        row(name, seconds, megabytes, *(cell for other in others for cell in (*other[:2], other[0] / seconds)))
