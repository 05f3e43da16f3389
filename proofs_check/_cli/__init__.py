"""The command `proofs-check`: its options, and what they ask for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from exactnet import WEIGHT_METHODS, InvalidInput, __version__, limits, read_net
from exactnet._support import arguments as check
from exactnet._support.console import MaxMegabytes, MaxSeconds, new_app, note, run
from exactnet._support.limits import limit, positive_number

from .. import _paper
from .._reporting.tables import TABLES
from .._running.declarations import read_sources
from .._running.jobs import Settings
from ..toolkit import DEFAULT_EFFORT
from . import actions, selection

_METHODS = (*WEIGHT_METHODS, "spans")
_HELP = f"""Check the statements of Goda, Suzuki and Yoshiki's paper, or your own, exactly on concrete cases.

With no options, each STATEMENT (by default all of the paper's) runs on its default cases. Parameters take lists and
ranges, as in --b 5,7,11 --w 1..4; a range of b keeps the primes in it where a statement asks for a prime, as the
paper's do.

Statements: {", ".join(_paper.NAMES)}.

A FILE.py stands for the statements that it declares, and their parameters are options too.

"proofs-check verify REPORT [FILE.py]" checks a saved report, and "proofs-check show REPORT" prints its table.

Exit status: 0 all is well, 1 a statement fails, 2 bad usage, 3 undecided, 4 a case crashed."""
_SECONDS_IN_A_HUNT = 10
_LEAST_EFFORT = 0.01  # Seconds.
_FOR_SHOW = ("statements", "as_json", "table", "details", "max_seconds", "max_megabytes")
_FOR_VERIFY = ("statements", "recompute", "strict", "time_limit", "jobs", "max_seconds", "max_megabytes")
_FLAGS = {"as_json": "json", "table": "format"}

app = new_app(_HELP)


def _values(meaning: str) -> Any:
    return typer.Option(help=meaning, metavar="VALUES")


class _Command(TyperCommand):
    def parse_args(self, context: Any, arguments: list[str]) -> list[str]:
        flags = Counter(word.partition("=")[0] for word in arguments if word.startswith("--"))
        for flag in [flag for flag, count in flags.items() if count > 1]:
            note(f"{flag} is given more than once, and only the last counts; values are listed as in --m 2,3")
        return super().parse_args(context, arguments)


@app.command(cls=_Command, help=_HELP, context_settings={"ignore_unknown_options": True})
def proofs_check(
    context: typer.Context,
    statements: Annotated[list[str] | None, typer.Argument(metavar="STATEMENT...")] = None,
    b: Annotated[str | None, _values("The base.")] = None,
    s: Annotated[str | None, _values("The dimension.")] = None,
    beta: Annotated[str | None, _values("The interlacing order.")] = None,
    g: Annotated[str | None, _values("The nodes for each matrix.")] = None,
    w: Annotated[str | None, _values("The rows for each node; N = b^(gw).")] = None,
    alpha: Annotated[str | None, _values("The smoothness.")] = None,
    r: Annotated[str | None, _values("The degree of a Bernoulli polynomial.")] = None,
    digits: Annotated[str | None, _values("Take every pair k, l < b^digits.")] = None,
    m: Annotated[str | None, _values("The columns of random matrices, for a statement on any net.")] = None,
    seed: Annotated[str | None, _values("Seeds for random nodes, or for the matrices of --m.")] = None,
    nodes: Annotated[str | None, _values("The distinct nodes, j major.")] = None,
    net: Annotated[Path | None, typer.Option(help="Check the net in this file instead.")] = None,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(_METHODS)}.")] = "auto",
    time_limit: Annotated[
        float | None, typer.Option(help="Seconds for each case.", show_default="600; 10 in a hunt")
    ] = None,
    effort: Annotated[
        float | None,
        typer.Option(
            help="Estimated seconds for an exact minimum once its bound is decided.", show_default="30 in all"
        ),
    ] = None,
    hunt: Annotated[bool, typer.Option("--hunt", help="Look for a counterexample, and shrink it.")] = False,
    examples: Annotated[
        int | None, typer.Option(help="The examples that a hunt tries for each statement.", show_default="by the clock")
    ] = None,
    jobs: Annotated[int, typer.Option(help="Local processes.")] = 1,
    scheduler: Annotated[str | None, typer.Option(help="Run on this Dask scheduler.", metavar="ADDRESS")] = None,
    output: Annotated[Path | None, typer.Option(help="Save the JSON report; the same command then resumes.")] = None,
    details: Annotated[bool, typer.Option("--details", help="Show every claim of every case.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the JSON report instead of the table.")] = False,
    table: Annotated[str, typer.Option("--format", help="The table as text, markdown or latex.")] = "text",
    plot: Annotated[Path | None, typer.Option(help="Draw the sparsity to this .png, .svg or .pdf file.")] = None,
    recompute: Annotated[
        bool, typer.Option("--recompute", help="In verify, run the checker again where evidence cannot confirm.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="In verify, exit 3 if anything is not confirmed.")] = False,
    max_seconds: MaxSeconds = None,
    max_megabytes: MaxMegabytes = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> int:
    if version:
        print(f"proofs-check {__version__}")
        return 0
    words, more = selection.split_options(statements or [])
    typed = [each.name or "" for each in context.command.params if context.params[each.name or ""] != each.default]
    style = "json" if as_json else check.choice("--format", table, list(TABLES))
    usual = _SECONDS_IN_A_HUNT if hunt else Settings.time_limit
    seconds = usual if time_limit is None else positive_number("--time-limit", time_limit, or_zero=True)

    def name_idle(names: Sequence[str], why: str) -> None:
        for name in [name for name in typed if name in names]:
            note(f"--{_FLAGS.get(name, name).replace('_', '-')} has no effect {why}")

    with limits(max_seconds=max_seconds, max_megabytes=max_megabytes):
        action, path = (words.pop(0), words[:1]) if words[:1] in (["verify"], ["show"]) else (None, [])
        sources = read_sources(word for word in dict.fromkeys(words[len(path) :]) if word.endswith(".py"))
        settings = Settings(
            method=check.choice("--method", method, _METHODS),
            time_limit=float(seconds),
            max_seconds=limit("max_seconds"),
            max_megabytes=limit("max_megabytes"),
            sources=sources,
        )
        check.positive("--jobs", jobs)
        if action:
            if len(words) != 1 + len(sources) or more:
                raise InvalidInput(f"{action} takes one report: proofs-check {action} REPORT [FILE.py]")
            name_idle(list(set(typed) - set(_FOR_SHOW if action == "show" else _FOR_VERIFY)), f"on {action}")
            return (
                actions.show(path[0], settings, style)
                if action == "show"
                else actions.verify(path[0], settings, recompute, jobs, strict=strict)
            )

        if jobs > 1 and scheduler is not None:
            raise InvalidInput("--jobs and --scheduler exclude each other")
        texts = {"b": b, "s": s, "beta": beta, "g": g, "w": w, "alpha": alpha, "r": r, "digits": digits, "m": m}
        names = [word for word in words if not word.endswith(".py")]
        grid = selection.grid(names, settings, texts | {"seed": seed, "nodes": nodes}, more, own_net=net is not None)
        name_idle(selection.idle_settings(grid), f"on {selection.listed(grid)}")
        name_idle(["jobs", "scheduler"] if hunt else ["examples"], "on a hunt" if hunt else "without --hunt")
        name_idle(["recompute", "strict"], "outside verify")
        name_idle(["table"] * as_json, "with --json")
        shared = _LEAST_EFFORT if hunt else max(_LEAST_EFFORT, DEFAULT_EFFORT / grid.size)
        settings = replace(
            settings,
            effort=shared if effort is None else positive_number("--effort", effort, or_zero=True),
            net=None if net is None else read_net(net),
        )
        if plot is not None:
            actions.plot(plot, grid, settings)
        if hunt:
            examples = None if examples is None else check.positive("--examples", examples)
            return actions.hunt_all(grid, settings, examples, output, style)
        style = "overview" if style == "text" and not (details or names) else style
        return actions.check(grid, settings, jobs, scheduler, output, style)


def main(arguments: Sequence[str] | None = None) -> int:
    return run(app, "proofs-check", arguments)
