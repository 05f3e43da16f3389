"""Whole commands, ours and a peer's, timed from outside."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

# An installed package has its bytecode.
ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}


class Run(NamedTuple):
    seconds: float
    megabytes: int
    output: str  # Empty if the CPU time ran out.


def timed(words: list[str], text: str = "", limit: int = 600, folder: Path | None = None) -> Run:
    """One run with this standard input, stopped after `limit` CPU seconds."""
    with tempfile.TemporaryDirectory() as scratch:
        memory = Path(scratch, "memory")
        # A child of this process would count our memory as its own.
        measured = ["sh", "-c", f'ulimit -St {limit}; exec /usr/bin/time -f %M -o "$0" "$@"', str(memory), *words]
        start = time.perf_counter()
        done = subprocess.run(measured, input=text, capture_output=True, text=True, cwd=folder, env=ENVIRONMENT)
        seconds = time.perf_counter() - start
        if done.returncode and seconds < limit:
            raise SystemExit(f"{words[0]} failed: {done.stderr}")
        return Run(seconds, int(memory.read_text().split()[-1]) // 1024, "" if done.returncode else done.stdout)


def exactnet_command(*words: str) -> Run:
    """The better of two runs on one thread, so that the cache of compiled code is filled."""
    command = [os.path.join(os.path.dirname(sys.executable), "exactnet"), *words, "--threads=1", "--json"]
    return min(timed(command) for _ in range(2))
