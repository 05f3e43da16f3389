"""The oracle on 2^20 points in 10 dimensions, and on fewer to show how its memory grows."""

import argparse
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.stats import qmc
from timing import in_new_process, row, table

import exactnet as en
from exactnet import oracle

S = 10


def scipys(m: int) -> np.ndarray:
    return np.asarray(qmc.Sobol(S, rng=1).random(2**m))


def owens(m: int) -> np.ndarray:
    """A nested scramble in Gray-code order: a coin for each node of the tree, and uniform digits below it."""
    generator, columns = np.random.default_rng(1), []
    for cells in (en.sobol(s=S, m=m).to_numpy(order="gray") * 2**m).astype(np.int64).T:
        images = np.zeros(1, dtype=np.int64)
        for _ in range(m):
            coins = generator.integers(0, 2, len(images))
            images = np.column_stack([2 * images + coins, 2 * images + 1 - coins]).ravel()
        columns.append((images[cells] * 2 ** (53 - m) + generator.integers(0, 2 ** (53 - m), 2**m)) / 2**53)
    return np.column_stack(columns)


def judge(points: np.ndarray, m: int) -> str:
    result = oracle.compare(points, en.sobol(s=S, m=m), order="gray", up_to="nested")
    return result.scramble.kind if result.ok and result.scramble else "not ok"


def identify(points: np.ndarray, m: int) -> str:
    found = oracle.identify(points)
    return f"{found.family}, {found.order}, {found.scramble}, t = {found.t}"


def measured(source: Callable[[int], np.ndarray], job: Callable[..., str], m: int) -> tuple[Any, ...]:
    """Tracing slows the work, so time and memory come from separate runs."""
    points = source(m)
    start = time.process_time()
    answer = job(points, m)
    seconds = time.process_time() - start
    tracemalloc.start()
    job(points, m)
    return answer, seconds, round(points.nbytes / 1e6), round(tracemalloc.get_traced_memory()[1] / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--m", type=int, nargs="+", default=[18, 20])
    table("points", "job", "m", "answer", "CPU seconds", "input, MB", "more memory, MB")
    for name, source in (("SciPy's default", scipys), ("a nested scramble", owens)):
        for title, job in (("`compare`", judge), ("`identify`", identify)):
            for m in parser.parse_args().m:
                row(name, title, m, *in_new_process(measured, source, job, m)[0])


if __name__ == "__main__":
    main()
