"""Worst-case errors and Walsh coefficients, each once in a new process, optionally beside another checkout."""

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
    for b, alpha, digits, count in ((17, 2, 1, 10_000), (3, 3, 12, 1000), (67, 2, 64, 100)):
        for method in ("formula", "digits"):
            name = f"{count:,} K̂_{alpha}(k, l), b={b}, length {digits}, by {method}"
            found[name] = partial(_coefficients, b, alpha, digits, count, method)
    found["the formula for K̂_4(k, l), 7 digits as symbols"] = _formula
    found |= {f"the least D, b=17, α={alpha}": partial(_decay, alpha) for alpha in (4, 8)}
    return found | ({"enclosure to 3 digits, α=2, s=3, w=1": _enclosure} if long else {})


def _error(alpha: int, s: int, w: int) -> Any:
    return en.squared_error(en.optimal_order_net(alpha=alpha, s=s, w=w), alpha)


def _shift_mean() -> Any:
    return en.shift_mean_squared_error(en.interlace(en.sobol(s=8, m=20), 2), 2)


def _coefficients(b: int, alpha: int, digits: int, count: int, method: str) -> Any:
    """k and l differ at most in their highest digit, so the coefficient is not zero."""
    draw, top = random.Random(1).randrange, b ** (digits - 1)
    pairs = ((k, k % top + draw(1, b) * top) for k in (draw(top, b * top) for _ in range(count)))
    return [en.kernel_walsh_coefficient(k, l, b=b, alpha=alpha, method=method) for k, l in pairs][-1]


def _formula() -> str:
    from sympy import Symbol, symbols

    from exactnet import symbolic

    digits = list(zip(symbols("a:7"), symbols("kappa:7"), strict=True))
    return str(symbolic.kernel_coefficient(4, digits[:2] + digits[4:], digits[2:], b=Symbol("b")))


def _decay(alpha: int) -> Any:
    return en.decay_constant(b=17, alpha=alpha)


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
