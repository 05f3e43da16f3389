"""The subcommand `error`."""

import re
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer

from .._merit.kernel import Weights
from .._merit.shift_mean import shift_mean_with_method
from .._merit.worst_case import METHODS, WorstCaseError, squared_error_enclosure, worst_case_error
from .._net import DigitalNet
from .._support import arguments as check
from .._support.clock import deadline
from .._support.exceptions import InvalidInput
from .._support.pictures import picture_format
from .._support.text import brief, scientific, to_text
from .output import AsJson, TimeLimit, aligned, emit, sizes
from .plots import draw_errors
from .source import NetOptions, on_a_net


def _weights(text: str | None) -> Weights:
    if text is None:
        return None
    items = [item.strip() for item in text.split(",")]
    if not all(re.fullmatch(r"[0-9]{1,999}(/0*[1-9][0-9]{0,999})?|[0-9]{0,999}\.[0-9]{1,999}", item) for item in items):
        raise InvalidInput(f"--weights must be non-negative fractions or decimals, as in 1,1/4,0.1, not {brief(text)}")
    return [Fraction(item) for item in items]


def _enclosures(nets: list[DigitalNet], alpha: int, digits: int, weights: Weights, as_json: bool) -> None:
    records, lines = [], ["A rigorous enclosure, not the exact value:"]
    for net in nets:
        found = squared_error_enclosure(net, alpha, digits, weights=weights)
        lower, upper = scientific(found.lower, digits + 2, "down"), scientific(found.upper, digits + 2, "up")
        records.append(
            sizes(net) | {"method": "enclosure", "lower": found.lower, "upper": found.upper, "basis": found.basis}
        )
        lines += [f"N = {net.b}^{net.m}: {lower} <= e² <= {upper}", f"  {found.basis}"]
    emit(as_json, {"alpha": alpha, "results": records}, lines)


@on_a_net
def error(
    source: NetOptions,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(METHODS)}.")] = "auto",
    weights: Annotated[str | None, typer.Option(help="Product weights, as in 1,1/4,1/9.")] = None,
    shift_mean: Annotated[bool, typer.Option("--shift-mean", help="The root mean square over digital shifts.")] = False,
    enclosure: Annotated[int | None, typer.Option(help="Only proven bounds, tight to this many digits.")] = None,
    fraction: Annotated[bool, typer.Option("--fraction", help="Also print e² as an exact fraction.")] = False,
    digits: Annotated[int, typer.Option(help="Significant digits of the decimals.")] = 6,
    plot: Annotated[Path | None, typer.Option(help="Draw e against N to this .png, .svg or .pdf file.")] = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Print the exact worst-case error for smoothness --alpha (2 by default). --w and --m take ranges: 1..8."""
    alpha, gammas = 2 if source.alpha is None else source.alpha, _weights(weights)
    check.integer("--digits", digits, 1, 10_000)
    if enclosure is not None and (shift_mean or plot or fraction or method != "auto"):
        raise InvalidInput("--enclosure excludes --shift-mean, --plot, --fraction and --method")
    if plot is not None:
        picture_format(plot)
    nets = [each.build() for each in source.each()]

    def of(net: DigitalNet) -> WorstCaseError:
        if not shift_mean:
            return worst_case_error(net, alpha, method, weights=gammas)
        squared, used = shift_mean_with_method(net, alpha, method, gammas)
        return WorstCaseError(
            squared, used, "the root mean square of e over all n-digit shifts", net.size, net.s, alpha
        )

    with deadline(time_limit):
        if enclosure is not None:
            return _enclosures(nets, alpha, enclosure, gammas, as_json)
        # The largest first, so that a refusal comes before any work is done.
        by_net = {i: of(nets[i]) for i in sorted(range(len(nets)), key=lambda i: -nets[i].m)}
    errors = [by_net[i] for i in range(len(nets))]
    records: list[dict[str, Any]] = [
        sizes(net)
        | {
            "error": e.decimal(digits),
            "normalised": e.normalised(digits),
            "squared_error": to_text(e.squared),
        }
        | {"method": e.method, "basis": e.basis}
        for net, e in zip(nets, errors, strict=True)
    ]
    scale = f"e·N^{alpha}" + (f"/(log N)^({nets[0].s - 1}/2)" if nets[0].s > 1 else "")
    rows = [(f"{r['b']}^{r['m']}", r["error"], r["normalised"], r["method"]) for r in records]
    lines = aligned([("N", "e", scale, "method"), *rows])
    lines += [f"{used}: {basis}" for used, basis in dict.fromkeys((e.method, e.basis) for e in errors)]
    lines += [f"N = {r['b']}^{r['m']}: e² = {r['squared_error']}" for r in records if fraction]
    emit(as_json, {"alpha": alpha, "shift_mean": shift_mean, "results": records}, lines)
    if plot is not None:
        draw_errors(plot, errors, "root mean square over shifts" if shift_mean else "exact error")


COMMANDS = {"error": error}
