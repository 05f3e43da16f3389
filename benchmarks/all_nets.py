"""Listing every net of a size: the time, and the peak memory of a new process."""

import time

from timing import best_of, in_new_process, row, table

import exactnet as en

SIZES = [
    {"b": 2, "s": 3, "m": 3, "t": 0},
    {"b": 2, "s": 3, "m": 4, "t": 0},
    {"b": 2, "s": 2, "m": 5, "t": 0},
    {"b": 2, "s": 2, "m": 4},
    {"b": 4, "s": 4, "m": 2, "t": 0},
    {"b": 2, "s": 5, "m": 4, "n": 1, "t": 3},
]


def listed(sizes: dict[str, int]) -> tuple[float, int, float]:
    seconds, count = best_of(1, lambda: sum(1 for _ in en.all_nets(**sizes)), clock=time.process_time)
    counting, same = best_of(1, lambda: en.all_nets(**sizes).count(), clock=time.process_time)
    assert count == same
    return seconds, count, counting


if __name__ == "__main__":
    table("size", "nets", "listing, s", "MB", "counting, s")
    for sizes in SIZES:
        (seconds, count, counting), megabytes = in_new_process(listed, sizes)
        row(", ".join(f"{name}={value}" for name, value in sizes.items()), f"{count:,}", seconds, megabytes, counting)
