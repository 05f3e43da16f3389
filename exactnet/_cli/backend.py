"""The subcommand check-backend."""

import os
import shlex
import shutil
from collections.abc import Iterator
from subprocess import PIPE
from typing import Annotated, Any

import typer

from .._net.rounding import float_type
from .._support.console import optional_list
from .._support.exceptions import InvalidInput
from .._support.keeper import kept
from .._support.limits import positive_number
from .._support.text import brief
from ..oracle._backends.checking import Checker, Halt, planned
from ..oracle._backends.program import Program, request
from .effects import refuse_a_misleading_verdict
from .output import AsJson, Order, emit
from .point_files import Dtype, Scale, Tolerance, given_scale
from .source import NetOptions, on_a_net

_LONGEST_REQUEST = 2000


def _arguments(command: str) -> list[str]:
    if os.name != "posix":
        raise InvalidInput("check-backend needs Linux or macOS; on Windows, use WSL or oracle.check_backend")
    try:
        arguments = shlex.split(command)
    except ValueError as error:
        raise InvalidInput(f"--run cannot be split into words: {str(error).lower()}") from None
    if not arguments or shutil.which(arguments[0]) is None:
        raise InvalidInput(f"--run must start with a program that can be run, such as ./points, not {brief(command)}")
    return arguments


def _coverage(calls: list[Any]) -> dict[str, Any]:
    return {
        "calls": len(calls),
        "points": sum(stop - start for _, start, stop in calls),
        "bases": sorted({net.b for net, _, _ in calls}),
        "max_s": max(net.s for net, _, _ in calls),
        "index_bits": max((stop - 1).bit_length() for _, start, stop in calls if start < stop),
        "digit_bits": max((net.b**net.n - 1).bit_length() for net, _, _ in calls),
        "run_from_0": max((stop for _, start, stop in calls if start == 0), default=0),
        "run_after_skip": max((stop - start for _, start, stop in calls if start > 0), default=0),
    }


def _lines(covered: dict[str, Any]) -> Iterator[str]:
    yield "ok: {calls:,} calls, {points:,} points".format(**covered)
    yield f"bases: {', '.join(map(str, covered['bases']))}"
    yield "up to: {max_s:,} dimensions, indices of {index_bits} bits, values of {digit_bits} bits".format(**covered)
    yield "longest runs: {run_from_0:,} points from index 0, and {run_after_skip:,} after a skip".format(**covered)
    if covered["values"] != "exact":
        yield f"remark: the values are {covered['values']}, which cannot show digits past their precision"


@on_a_net
def check_backend(
    source: NetOptions,
    run: Annotated[str, typer.Option(help="The program and its arguments. No shell is used.", metavar="COMMAND")],
    bases: Annotated[str | None, typer.Option(help="The bases that it supports, as in 2,3,5.")] = None,
    max_s: Annotated[int | None, typer.Option(help="The largest dimension that it supports.")] = None,
    index_bits: Annotated[int | None, typer.Option(help="The bits of its index.", show_default="66")] = None,
    digit_bits: Annotated[int | None, typer.Option(help="The bits of its values.", show_default="70")] = None,
    order: Order = "natural",
    up_to: Annotated[str | None, typer.Option(help="Accept a scramble, as compare does.")] = None,
    tolerance: Tolerance = None,
    scale: Scale = None,
    dtype: Dtype = None,
    max_examples: Annotated[int, typer.Option(help="How many random calls follow the plan.")] = 300,
    large: Annotated[
        bool, typer.Option("--large", help="Add calls of a million values, for some seconds more.")
    ] = False,
    timeout: Annotated[float, typer.Option(help="After this many seconds with no point, it has hung.")] = 10,
    as_json: AsJson = False,
) -> int:
    """Check a generator in any language, on many nets or on NET.

    It gets lines `b s n m start stop`, each followed by the s·n·m digits of the matrices row by row, and answers each
    with a line of s values for every point.
    """
    net, seed = (source.build(), 0) if source.name or source.w else (None, source.seed or 0)
    supported = optional_list("--bases", bases) or (source.b if net is None else None)
    sizes = {"max_s": max_s, "index_bits": index_bits, "digit_bits": digit_bits}
    calls = planned(net, supported, max_examples, seed, lambda: large, **sizes)
    interlacing = 1 if net is None else source.interlace or (net.construction.beta if net.construction else 1)
    options = {"order": order, "tolerance": tolerance, "scale": given_scale(scale), "up_to": up_to}
    value_type = dtype if dtype in (None, "exact") else float_type(dtype)
    refuse_a_misleading_verdict()
    with kept(_arguments(run), stdin=PIPE, stdout=PIPE, stderr=PIPE) as process:
        program = Program(process, positive_number("--timeout", timeout), value_type)
        checker = Checker(program, **options, interlacing=interlacing)
        try:
            failure = checker.run(calls, own_nets=net is None)
            program.finish()
        except Halt as halt:
            emit(as_json, {"ok": False, "report": str(halt), "request": None}, [f"not ok: {halt}"])
            return 1
    if failure is None:
        covered = _coverage(checker.passed) | {"values": "exact" if program.dtype is None else str(program.dtype)}
        emit(as_json, {"ok": True} | covered, _lines(covered))
        return 0
    report, line = checker.report(failure), request(failure.call).decode().strip()
    shown = f"request: {line}" if len(line) < _LONGEST_REQUEST else "--json gives the whole request"
    lines = [f"not ok: wrong points at {failure.call}", report.removeprefix("not ok: "), shown]
    emit(as_json, {"ok": False, "report": report, "request": line}, lines)
    return 1
