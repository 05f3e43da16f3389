"""The definitions in galois and SymPy beside the faster methods, in CPU time."""

import importlib
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from timing import best_of, row, table

import exactnet as en
from exactnet import goda_suzuki_yoshiki as gsy

JOBS = {
    "the paper's net, b=17, s=2, β=2, g=2, w=2": (partial(gsy, b=17, s=2, beta=2, g=2, w=2), "recurrence"),
    "the net of Theorem 1, α=3, s=3, w=2": (partial(gsy, b=331, s=3, beta=6, g=18, w=2), "recurrence"),
    "the net of Theorem 1, α=2, s=10, w=3": (partial(gsy, b=1601, s=10, beta=4, g=40, w=3), "recurrence"),
    "the net of Theorem 1, α=2, s=1, w=100": (partial(gsy, b=17, s=1, beta=4, g=4, w=100), "recurrence"),
    "one Sobol' point, s=10, m=20": (partial(en.sobol(s=10, m=20).point, 12345), "auto"),
    "a basis of the dual, Sobol', s=4, m=16": (lambda method: en.DualNet(en.sobol(s=4, m=16), method).basis, "auto"),
    "K̂_2(288, 288), b=17": (partial(en.kernel_walsh_coefficient, 288, 288, b=17, alpha=2), "digits"),
}


def cpu_seconds(job: Callable[[], Any]) -> float:
    return best_of(1, job, time.process_time)[0]


if __name__ == "__main__":
    table("job", "definition, s", "faster method, s")
    for library in ("galois", "sympy"):
        row(f"loading {library}", cpu_seconds(partial(importlib.import_module, library)), "")
    gsy(b=2, s=1, beta=1, g=1, w=1)
    for name, (job, faster) in JOBS.items():
        row(name, *(cpu_seconds(partial(job, method=method)) for method in ("definition", faster)))
