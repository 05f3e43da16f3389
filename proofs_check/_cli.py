"""The command `proofs-check`."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from exactnet import InvalidInput, __version__, limits, read_net
from exactnet._duality.minimum import METHODS as WEIGHT_METHODS
from exactnet._support import arguments as check
from exactnet._support.console import BAD_USAGE, CRASHED, UNDECIDED, MaxMegabytes, MaxSeconds, new_app, progress, run
from exactnet._support.files import file_name
from exactnet._support.limits import limit, positive_number, require_affordable
from exactnet._support.pictures import picture_format
from exactnet._support.text import amount, printable

from ._case import REFUSED, Settings
from ._catalogue import CATALOGUE
from ._claims import DEFAULT_EFFORT
from ._grid import Grid, option_values
from ._journal import open_journal
from ._picture import draw_sparsity
from ._report import digest, read_report, report_text, save_records
from ._results import Json, Verdict
from ._sweep import sweep
from ._tables import TABLES, parameter_text, summary
from ._verify import verify_report

_HELP = f"""Check the statements of Goda, Suzuki and Yoshiki's paper on concrete cases, in exact arithmetic.

With no options, each STATEMENT (by default all of them) runs on its default cases. Parameters take lists and
ranges, as in --b 5,7,11 --w 1..4; a range of b stands for the primes in it.

Statements: {", ".join(CATALOGUE)}.

"proofs-check verify FILE" confirms the evidence in a saved report, and "proofs-check show FILE" prints its table.

Exit status: 0 all is well, 1 a statement fails, 2 bad usage, 3 undecided, 4 a case crashed."""
_COLOURS = {
    "holds": "green",
    "observed": "cyan",
    "fails": "bold red",
    "error": "bold red",
    "undecided": "yellow",
}

app = new_app(_HELP)


def _values(meaning: str) -> typer.models.OptionInfo:
    return typer.Option(help=meaning, metavar="VALUES")  # type: ignore[no-any-return]


@app.command(help=_HELP)
def proofs_check(
    statements: Annotated[list[str] | None, typer.Argument(metavar="STATEMENT...")] = None,
    b: Annotated[str | None, _values("The prime base.")] = None,
    s: Annotated[str | None, _values("The dimension.")] = None,
    beta: Annotated[str | None, _values("The interlacing order.")] = None,
    g: Annotated[str | None, _values("The nodes for each matrix.")] = None,
    w: Annotated[str | None, _values("The rows for each node; N = b^(gw).")] = None,
    alpha: Annotated[str | None, _values("The smoothness.")] = None,
    r: Annotated[str | None, _values("The degree in lemma6 and recursion.")] = None,
    digits: Annotated[str | None, _values("Take every pair k, l < b^digits.")] = None,
    m: Annotated[str | None, _values("Take random m × m matrices in lemma2, lemma3 and skriganov-count.")] = None,
    seed: Annotated[str | None, _values("Seeds for random nodes, or for the matrices of --m.")] = None,
    nodes: Annotated[str | None, _values("The distinct nodes, j major.")] = None,
    net: Annotated[Path | None, typer.Option(help="Check the net in this file instead.")] = None,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(WEIGHT_METHODS)}, spans.")] = "auto",
    time_limit: Annotated[float, typer.Option(help="Seconds for each case.")] = 600,
    effort: Annotated[
        float | None,
        typer.Option(
            help="Estimated seconds for an exact minimum once its bound is decided.", show_default="30 in all"
        ),
    ] = None,
    jobs: Annotated[int, typer.Option(help="Local processes.")] = 1,
    scheduler: Annotated[str | None, typer.Option(help="Run on this Dask scheduler.", metavar="ADDRESS")] = None,
    output: Annotated[Path | None, typer.Option(help="Save the JSON report; the same command then resumes.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the JSON report instead of the table.")] = False,
    table: Annotated[str, typer.Option("--format", help="The table as text, markdown or latex.")] = "text",
    plot: Annotated[Path | None, typer.Option(help="Draw Proposition 1 to this .png, .svg or .pdf file.")] = None,
    max_seconds: MaxSeconds = None,
    max_megabytes: MaxMegabytes = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> int:
    if version:
        print(f"proofs-check {__version__}")
        return 0
    names, style = (
        statements or list(CATALOGUE),
        "json" if as_json else check.choice("--format", table, list(TABLES)),
    )
    with limits(max_seconds=max_seconds, max_megabytes=max_megabytes):
        if names[0] in ("verify", "show"):
            if len(names) != 2:
                raise InvalidInput(f"{names[0]} takes one report: proofs-check {names[0]} FILE")
            return _verify(names[1]) if names[0] == "verify" else _show(names[1], style)

        texts = {"b": b, "s": s, "beta": beta, "g": g, "w": w, "alpha": alpha, "r": r, "digits": digits}
        grid = _grid(names, texts | {"m": m, "seed": seed, "nodes": nodes}, own_net=net is not None)
        shared_effort = max(0.01, DEFAULT_EFFORT / grid.size)
        settings = Settings(
            method=check.choice("--method", method, (*WEIGHT_METHODS, "spans")),
            effort=shared_effort if effort is None else positive_number("--effort", effort, or_zero=True),
            time_limit=positive_number("--time-limit", time_limit, or_zero=True),
            max_seconds=limit("max_seconds"),
            max_megabytes=limit("max_megabytes"),
            net=None if net is None else read_net(net),
        )
        if check.positive("--jobs", jobs) > 1 and scheduler is not None:
            raise InvalidInput("--jobs and --scheduler exclude each other")
        if plot is not None:
            _draw(plot, grid)
        return _run(grid, settings, jobs, scheduler, output, style)


def _grid(names: list[str], texts: dict[str, str | None], *, own_net: bool) -> Grid:
    statements = [check.choice("a statement", name, list(CATALOGUE)) for name in dict.fromkeys(names)]
    options = {name: option_values(name, text) for name, text in texts.items() if text is not None}
    if "nodes" in options and "seed" in options:
        raise InvalidInput("--nodes and --seed exclude each other")
    if own_net and (fixed := [name for name in ("b", "s", "w", "m", "seed", "nodes") if name in options]):
        raise InvalidInput(f"--net and --{fixed[0]} exclude each other, since the file fixes the net")
    named = len(statements) < len(CATALOGUE)
    if own_net:
        statements = [name for name in statements if CATALOGUE[name].build and (named or name != "error-series")]
        if not statements:
            raise InvalidInput(f"--net does not apply to {', '.join(names)}")
    grid = Grid(statements, options, own_net, named)
    require_affordable(f"a sweep of {amount(grid.size)} cases", nanoseconds=grid.size * 1_000_000)
    for option in grid.unused:
        print(f"proofs-check: note: --{option} does not apply to {', '.join(statements)}", file=sys.stderr)
    return grid


def _draw(path: Path, grid: Grid) -> None:
    picture_format(path)
    b, alpha = (grid.options.get(name, [2])[0] for name in ("b", "alpha"))
    with progress():
        draw_sparsity(path, b, alpha, grid.options.get("digits", [max(2 * alpha + 1, 7 if b == 2 else 0)])[0])


def _run(grid: Grid, settings: Settings, jobs: int, scheduler: str | None, output: Path | None, style: str) -> int:
    if output is not None and output.is_dir():
        raise InvalidInput(f"--output must be a file, but {file_name(output)} is a directory")
    resumable = output is not None and (output.is_file() or not output.exists())
    partial = Path(f"{output}.partial") if resumable else None
    with open_journal(partial, settings) as journal:
        try:
            with progress():
                sweep(grid, settings, journal, jobs=jobs, scheduler=scheduler)
        except KeyboardInterrupt as stop:
            advice = "the same command resumes" if partial else "with --output, a run can resume"
            raise KeyboardInterrupt(f"{str(stop) or 'interrupted'}; {advice}") from None
        if output is not None:
            save_records(map(journal.record, grid), output)
        status, outcomes = _present(lambda: map(journal.record, grid), style)
    if partial is not None and not (outcomes["error"] or outcomes[Verdict.UNDECIDED]):
        partial.unlink()
    return status


def _obstacle(record: Json) -> str | None:
    """Why nothing at all could be checked in this case."""
    claims = record.get("claims", [])
    return claims[0]["text"] if len(claims) == 1 and claims[0]["name"] in ("hypotheses", REFUSED) else None


def _present(records: Callable[[], Iterable[Json]], style: str) -> tuple[int, Counter[str]]:
    outcomes = Counter(record.get("verdict", "error") for record in records())
    nothing_checked = bool(outcomes) and all(map(_obstacle, records()))
    if style == "json":
        sys.stdout.writelines(report_text(records()))
    elif outcomes.total() > 1 or not nothing_checked:
        _print_table(TABLES[style](records()), coloured=style == "text" and sys.stdout.isatty())
        print(("% " if style == "latex" else "") + summary(outcomes))
    if nothing_checked:
        first = next(iter(records()))
        kind = "error" if first["verdict"] == Verdict.UNDECIDED else first["verdict"]
        message = f"{kind}: {first['statement']} {parameter_text(first)}: {_obstacle(first)}"
        print(f"proofs-check: {printable(message)}", file=sys.stderr)
        return BAD_USAGE, outcomes
    ranked = ((Verdict.FAILS, 1), ("error", CRASHED), (Verdict.UNDECIDED, UNDECIDED))
    return next((status for outcome, status in ranked if outcomes[outcome]), 0), outcomes


def _print_table(lines: Iterator[str], *, coloured: bool) -> None:
    if not coloured:
        sys.stdout.writelines(f"{line}\n" for line in lines)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    for line in lines:
        text = Text(line)
        text.stylize(_COLOURS.get(line[17:33].strip(), "dim"), 17, 33)
        console.print(text)


def _show(path: str, style: str) -> int:
    report = read_report(path)
    if report.get("sha256") != digest(report):
        raise InvalidInput(f"{file_name(path)}: its content does not match its SHA-256 digest")
    return _present(lambda: report["results"] + report["errors"], style)[0]


def _verify(path: str) -> int:
    with progress():
        findings = verify_report(path)
    counts: Counter[str] = Counter()
    for finding in findings:
        parts = {
            "REFUTED": finding.refuted,
            "confirmed": finding.confirmed,
            "not confirmed": finding.unconfirmed,
        }
        lines = [f"    {label}: {text}" for label, text in parts.items() if text]
        counts.update(label for label, text in parts.items() if text)
        if lines:
            print("\n".join(map(printable, [finding.subject, *lines])))
    print(
        f"\n{counts['confirmed']:,} confirmed, {counts['REFUTED']:,} refuted, "
        f"{counts['not confirmed']:,} not confirmed. "
        "A witness shows that a weight is attained; it cannot confirm a lower bound, or that nothing else exists."
    )
    return 1 if counts["REFUTED"] else 0


def main(arguments: Sequence[str] | None = None) -> int:
    return run(app, "proofs-check", arguments)
