"""A hunt for a counterexample: Hypothesis draws cases and nets, and shrinks one that fails."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from typing import Any

import numpy as np

from exactnet import DigitalNet, ExactnetError
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint

from .. import _paper
from ..toolkit import Statement
from ..toolkit._parameters import Options, parameters_of
from ..toolkit._results import HUNT, Claim, Json, Result, Verdict, python_value
from ..toolkit._statement import any_net, net_label
from .grid import Grid
from .jobs import Job, Settings, check_job, record_of
from .sweep import unless_bad_usage
from .workers import Worker

_BEYOND_THE_DEFAULTS = 2
_MOST_ENTRIES = 500


def _widened(statement: Statement, block: Options, given: Options) -> Options:
    """An option that was given keeps to its values. Any other goes a little beyond the statement's own."""
    wide = dict(block)
    for name in block.keys() - given.keys():
        if name == "b" and "g" in parameters_of(statement.complete):
            del wide[name]  # The least base that fits the other sizes is then filled in.
        elif name == "b":
            wide[name] = sorted({*block[name], check.least_prime_from(max(block[name]) + 1)})
        elif all(isinstance(value, int) for value in block[name]):
            wide[name] = list(range(min(block[name]), max(block[name]) + _BEYOND_THE_DEFAULTS + 1))
    return wide


def _largest_shape(block: Options) -> tuple[int, int, int]:
    s, m = (max(check.integers(name, block.get(name, [parameters_of(any_net)[name].default]))) for name in "sm")
    return s, max(check.integers("n", block.get("n", [m]))), m


def _jobs(statement: Statement, grid: Grid) -> Any:
    from hypothesis import strategies as st

    blocks = [_widened(statement, block, grid.options) for each, block in grid.blocks() if each is statement]
    is_free = not ({"seed", "nodes"} & grid.options.keys() or grid.own_net)

    @st.composite
    def job(draw: Any) -> Job:
        block = draw(st.sampled_from(blocks))
        given = {name: draw(st.sampled_from(values)) for name, values in block.items()}
        if is_free and statement.nets is any_net and math.prod(shape := _largest_shape(block)) <= _MOST_ENTRIES:
            # Any net will do, so its entries are drawn. Cut from the largest shape, they let sizes shrink.
            like = statement._build(statement._chosen(given))
            entries = [draw(st.integers(0, like.b - 1)) for _ in range(math.prod(shape))]
            cut = np.array(entries, dtype=object).reshape(shape)[: like.s, : like.n, : like.m]
            return Job(statement.name, given, DigitalNet(cut, like.b))
        seed = {"seed": draw(st.integers(0, 2**32))} if is_free and "seed" in statement.options else {}
        return Job(statement.name, given | seed)

    return job()


def hunt(statement: Statement, grid: Grid, settings: Settings, examples: int) -> Json:
    """The record of the least case found that fails or crashes; or else one that counts the sample."""
    try:
        import hypothesis
    except ImportError:
        raise ExactnetError('--hunt needs Hypothesis: run pip install ".[strategies]" in the checkout') from None
    records: dict[object, Json] = {}

    def key_of(job: Job) -> object:
        return repr(job.given), job.net

    def is_wrong(answer: Callable[[Job], Any], job: Job) -> bool:
        if (key := key_of(job)) not in records:
            checkpoint(f"hunting in {statement.name}", min(len(records), examples), examples)
            record = unless_bad_usage(record_of(job, answer(job)))
            wrong = record.get("verdict") == Verdict.FAILS or "error" in record
            records[key] = record if wrong else {"verdict": record["verdict"]}
        return records[key].get("verdict", Verdict.FAILS) == Verdict.FAILS

    how = hypothesis.settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    with (
        closing(Worker(partial(check_job, settings), settings.time_limit, None)) as worker,
        suppress(hypothesis.errors.NoSuchExample),
    ):
        cases = _jobs(statement, grid)
        return records[key_of(hypothesis.find(cases, partial(is_wrong, worker.finish), settings=how))]

    counts = Counter(record["verdict"] for record in records.values())
    tested, undecided = counts[Verdict.HOLDS] + counts[Verdict.OBSERVED], counts[Verdict.UNDECIDED]
    verdict = Verdict.OBSERVED if tested else Verdict.UNDECIDED if undecided else Verdict.NOT_APPLICABLE
    text = f"no counterexample among a sample of {tested:,} cases; "
    text += f"{counts[Verdict.NOT_APPLICABLE]:,} more did not apply, and {undecided:,} were undecided"
    return Result(
        statement.name, {"examples": examples}, (Claim(HUNT, verdict, text, dict(counts), None, tested),)
    ).to_json()


def script(statement: Statement, record: Json) -> str:
    """A program that checks the record's case again, and exits with 1 if it fails."""
    name, file = statement.function.__name__, statement.function.__code__.co_filename
    label = {key: value for key, value in record["parameters"].items() if key in statement._own}
    arguments = [f"{key}={python_value(value)!a}" for key, value in label.items()]
    lines = ["from fractions import Fraction"] * any("Fraction(" in each for each in arguments)
    if statement.name in _paper.NAMES:
        lines.append(f"from proofs_check import {name}")
    else:
        lines += ["import runpy", f"{name} = runpy.run_path({file!a})[{name!a}]"]
    if statement.net_parameter:
        described = record["nets"][net_label(statement.net_parameter)]
        sizes = ", ".join(f"{key}={python_value(value)}" for key, value in described.items())
        builder = "DigitalNet" if "matrices" in described else "goda_suzuki_yoshiki"
        lines += ["import exactnet", f"net = exactnet.{builder}({sizes})"]
        arguments.insert(0, "net")
    lines += [
        f"result = {name}({', '.join(arguments)})",
        "print(result)",
        'raise SystemExit(result.verdict == "fails")',
    ]
    return "\n".join(sorted(lines, key=lambda line: not line.startswith(("from ", "import "))))
