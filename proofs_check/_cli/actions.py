"""What the command does: check a grid, hunt, draw, show a report or verify one. Each returns the exit status."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from exactnet import InvalidInput, limits
from exactnet._support.clock import deadline, observed_within
from exactnet._support.console import BAD_USAGE, CRASHED, UNDECIDED, note, progress
from exactnet._support.files import file_name
from exactnet._support.pictures import picture_format
from exactnet._support.text import printable

from .. import _paper
from .._reporting.picture import draw
from .._reporting.replay import Confirmation
from .._reporting.report import digest, read_report, report_text, save_records
from .._reporting.tables import STYLES, Records, outcome, summary
from .._reporting.verify import confirmations, on_the_whole, subject_of
from .._running.declarations import described, look_up, users_statements
from .._running.grid import Grid
from .._running.hunt import hunt, script
from .._running.jobs import Settings
from .._running.journal import open_journal
from .._running.sweep import sweep
from .._running.workers import Lost, in_processes
from ..toolkit._every_net import EVERY_NET
from ..toolkit._parameters import parameters_of
from ..toolkit._results import HYPOTHESES, REFUSED, Json, Verdict, parameter_text
from ..toolkit._supply import any_net

_COLOURS = {"holds": "green", "observed": "cyan", "fails": "bold red", "error": "bold red", "undecided": "yellow"}


def check(grid: Grid, settings: Settings, jobs: int, scheduler: str | None, output: Path | None, style: str) -> int:
    if output is not None and output.is_dir():
        raise InvalidInput(f"--output must be a file, but {file_name(output)} is a directory")
    resumable = output is not None and (output.is_file() or not output.exists())
    path = Path(f"{output}.partial") if resumable else None
    with open_journal(path, settings) as journal:
        for reason, cases in journal.unusable.items():
            note(f"{len(cases):,} saved cases {reason}, and are not reused")
        try:
            with progress():
                sweep(grid, settings, journal, jobs=jobs, scheduler=scheduler)
        except KeyboardInterrupt as stop:
            advice = "the same command resumes" if path else "with --output, a run can resume"
            raise KeyboardInterrupt(f"{str(stop) or 'interrupted'}; {advice}") from None
        if output is not None:
            save_records(map(journal.record, grid), output)
        status, outcomes = _present(lambda: map(journal.record, grid), settings, style)
        _note_the_untested(grid, map(journal.record, grid))
        journal.keep = bool(outcomes["error"] or outcomes[Verdict.UNDECIDED])
    return status


def _note_the_untested(grid: Grid, records: Iterator[Json]) -> None:
    """A user's statement may hold only because most of its cases were spared."""
    counts = Counter((record["statement"], outcome(record) == Verdict.NOT_APPLICABLE) for record in records)
    for statement in grid.statements:
        spared, tested = counts[statement.name, True], counts[statement.name, False]
        if spared > tested and statement.name not in _paper.NAMES and spared + tested > 1:
            advice = "; random nets seldom meet a hypothesis, so try every net with nets=en.all_nets, or --hunt"
            is_random = statement.nets is any_net and not grid.own_net
            note(f"{spared:,} of the {spared + tested:,} cases of {statement.name} did not apply{advice * is_random}")


def hunt_all(grid: Grid, settings: Settings, examples: int | None, output: Path | None, style: str) -> int:
    with progress():
        records = [hunt(statement, grid, settings, examples) for statement in grid.statements]
    if output is not None:
        save_records(records, output)
    status, _ = _present(lambda: records, settings, style)
    for statement, record in zip(grid.statements, records, strict=True):
        if outcome(record) == Verdict.FAILS:
            heading = f"\n# This script reproduces the counterexample to {statement.name}:"
            print(heading, script(statement, record), sep="\n", file=sys.stdout if style == "text" else sys.stderr)
    return status


def plot(path: Path, grid: Grid, settings: Settings) -> None:
    """The picture of the first statement that has one, among those of the run or else of the paper."""
    picture_format(path)
    statement, of = next((each, each.picture) for each in (*grid.statements, *_paper.in_order()) if each.picture)
    options = statement.bases.kept_in(grid.options)
    with progress(), deadline(settings.time_limit):
        draw(of(**{name: values[0] for name, values in options.items() if name in parameters_of(of)}), path)


def show(path: str, settings: Settings, style: str) -> int:
    report = read_report(path)
    if report.get("sha256") != digest(report):
        raise InvalidInput(f"{file_name(path)}: its content does not match its SHA-256 digest")
    return _present(lambda: report["results"] + report["errors"], settings, style)[0]


def _obstacle(record: Json) -> str | None:
    """Why nothing at all could be checked in this case."""
    claims = record.get("claims", [])
    if claims and claims[0]["name"] == EVERY_NET and record["verdict"] == Verdict.NOT_APPLICABLE:
        return str(claims[0]["text"])
    return claims[0]["text"] if len(claims) == 1 and claims[0]["name"] in (HYPOTHESES, REFUSED) else None


def _present(records: Records, settings: Settings, style: str) -> tuple[int, Counter[str]]:
    outcomes = Counter(map(outcome, records()))
    nothing_checked = bool(outcomes) and all(map(_obstacle, records()))
    if style == "json":
        sys.stdout.writelines(report_text(records()))
    elif outcomes.total() > 1 or not nothing_checked:
        lines = STYLES[style](records, partial(look_up, settings.sources))
        _print_table(lines, coloured=style in ("text", "overview") and sys.stdout.isatty())
        print(("% " if style == "latex" else "") + summary(outcomes))
    if nothing_checked:
        first = next(iter(records()))
        kind = "error" if first["verdict"] == Verdict.UNDECIDED else first["verdict"]
        message = f"{kind}: {first['statement']} {parameter_text(first)}: {_obstacle(first)}"
        print(f"proofs-check: {printable(message)}", file=sys.stderr)
        return BAD_USAGE, outcomes
    ranked = ((Verdict.FAILS, 1), ("error", CRASHED), (Verdict.UNDECIDED, UNDECIDED))
    return next((status for name, status in ranked if outcomes[name]), 0), outcomes


def _print_table(lines: Iterator[str], *, coloured: bool) -> None:
    if not coloured:
        sys.stdout.writelines(f"{line}\n" for line in lines)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    for line in lines:
        text = Text(line)
        text.stylize(_COLOURS.get(line[17:33].strip(), ""), 17, 33)
        console.print(text)


def _confirm(settings: Settings, recompute: bool, job: tuple[int, Json]) -> list[Confirmation] | Lost:
    try:
        with limits(max_seconds=settings.max_seconds, max_megabytes=settings.max_megabytes):
            statement = look_up(settings.sources, job[1]["statement"])
            return confirmations(*job, statement, recompute=recompute, time_limit=settings.time_limit)
    except Exception as error:
        return Lost(described(error, settings.sources), late=False)


def verify(path: str, settings: Settings, recompute: bool, jobs: int, *, strict: bool) -> int:
    report, found = read_report(path), dict[int, list[Confirmation]]()
    users_statements(settings.sources)
    results, task = report["results"], partial(_confirm, settings, recompute)
    answers: Any = in_processes(((job, settings.time_limit) for job in enumerate(results, 1)), task, jobs)
    with progress(), observed_within(lambda: (len(found), len(results))), closing(answers):
        for (number, record), answer in answers:
            lost = isinstance(answer, Lost)
            found[number] = [Confirmation(subject_of(number, record), unconfirmed=answer.reason)] if lost else answer
    counts: Counter[str] = Counter()
    for finding in (*on_the_whole(report), *(each for number in sorted(found) for each in found[number])):
        parts = {"REFUTED": finding.refuted, "confirmed": finding.confirmed, "not confirmed": finding.unconfirmed}
        lines = [f"    {label}: {text}" for label, text in parts.items() if text]
        # A claim whose evidence covers only a part of it is not confirmed.
        counts["REFUTED" if finding.refuted else "not confirmed" if finding.unconfirmed else "confirmed"] += 1
        print("\n".join(map(printable, [finding.subject, *lines])))
    print(
        f"\n{counts['confirmed']:,} confirmed, {counts['REFUTED']:,} refuted, {counts['not confirmed']:,} not confirmed"
    )
    is_proven = counts["confirmed"] and not counts["not confirmed"]
    return 1 if counts["REFUTED"] else UNDECIDED if strict and not is_proven else 0
