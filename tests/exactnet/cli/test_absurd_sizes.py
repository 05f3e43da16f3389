"""Each size of each subcommand made absurd in turn. Its benchmark also tries sizes that start long work."""

from pathlib import Path

import pytest
import typer

from benchmarks.absurd_sizes import HUGE, POINTS, matrix
from exactnet._cli import app

LINES = matrix(sizes=[HUGE], primes=[2**61 - 1])


@pytest.mark.parametrize("name", typer.main.get_command(app).commands)
def test_an_absurd_size_is_answered_refused_or_stopped(run, name):
    Path("points.txt").write_text(POINTS)
    lines = [line for line in LINES if line.split()[0] == name]
    assert lines, "a new subcommand needs lines in benchmarks/absurd_sizes.py"
    for line in lines:
        status, _, errors = run(f"{line} --time-limit 0")
        assert status in (0, 1, 2, 3) and "unexpected" not in errors, (line, errors)
        assert status != 2 or errors.count("\n") == 1, (line, errors)
