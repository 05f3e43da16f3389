"""The subcommands that report a figure of merit of a net: error, wafom and p-alpha."""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer

from .._merit import depths
from .._merit.dual_sums import WAFOM_METHODS, p_alpha_with_method, wafom_with_method
from .._merit.kernel import Weights
from .._merit.shift_mean import shift_mean_with_method
from .._merit.worst_case import METHODS, WorstCaseError, squared_error_enclosure, worst_case_error
from .._net import DigitalNet
from .._support.exceptions import InvalidInput
from .._support.text import scientific, to_text
from .effects import no_effect
from .output import AsJson, aligned, emit, sizes
from .plots import draw_against_size, draw_errors
from .series import (
    AsFraction,
    Digits,
    Enclosure,
    Plot,
    Threads,
    bounds_text,
    check_output_options,
    count_text,
    for_each_net,
    parsed_weights,
)
from .source import NetOptions, on_a_net


def _enclosures(source: NetOptions, alpha: int, digits: int, weights: Weights, as_json: bool) -> None:
    def of(net: DigitalNet) -> dict[str, Any]:
        found = squared_error_enclosure(net, alpha, digits, weights=weights)
        return sizes(net) | {"method": "enclosure", "lower": found.lower, "upper": found.upper, "basis": found.basis}

    records, lines = for_each_net(source, of), ["A rigorous enclosure, not the exact value:"]
    for r in records:
        lines += [f"N = {count_text(r)}: {bounds_text(r['lower'], 'e²', r['upper'], digits)}", f"  {r['basis']}"]
    emit(as_json, {"alpha": alpha, "results": records}, lines)


@on_a_net
def error(
    source: NetOptions,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(METHODS)}.")] = "auto",
    weights: Annotated[str | None, typer.Option(help="Product weights, as in 1,1/4,1/9.")] = None,
    shift_mean: Annotated[bool, typer.Option("--shift-mean", help="The root mean square over digital shifts.")] = False,
    enclosure: Enclosure = None,
    fraction: AsFraction = False,
    digits: Digits = 6,
    plot: Plot = None,
    threads: Threads = None,
    as_json: AsJson = False,
) -> None:
    """Print the exact worst-case error for smoothness --alpha (2 by default). --w and --m take ranges: 1..8."""
    alpha, gammas = 2 if source.alpha is None else source.alpha, parsed_weights(weights)
    if enclosure is not None and (shift_mean or plot or fraction or method != "auto"):
        raise InvalidInput("--enclosure excludes --shift-mean, --plot, --fraction and --method")
    check_output_options(digits, plot, as_json)
    if enclosure is not None:
        no_effect("digits", "threads", when="with --enclosure")
        return _enclosures(source, alpha, enclosure, gammas, as_json)

    def of(net: DigitalNet) -> tuple[dict[str, int], WorstCaseError]:
        if not shift_mean:
            return sizes(net), worst_case_error(net, alpha, method, weights=gammas, threads=threads)
        squared, used = shift_mean_with_method(net, alpha, method, gammas)
        basis = "the root mean square of e over all n-digit shifts"
        return sizes(net), WorstCaseError(squared, used, basis, net.size, net.s, alpha)

    found = for_each_net(source, of)
    errors = [e for _, e in found]
    if not any(e.method in ("pairs", "sorted") for e in errors):
        no_effect("threads", when=f"with the method {errors[0].method}")
    records: list[dict[str, Any]] = [
        shape
        | {"error": e.decimal(digits), "normalised": e.normalised(digits), "squared_error": to_text(e.squared)}
        | {"method": e.method, "basis": e.basis}
        for shape, e in found
    ]
    scale = f"e·N^{alpha}" + (f"/(log N)^({errors[0].s - 1}/2)" if errors[0].s > 1 else "")
    rows = [(count_text(r), r["error"], r["normalised"], r["method"]) for r in records]
    lines = aligned([("N", "e", scale, "method"), *rows])
    lines += [f"{used}: {basis}" for used, basis in dict.fromkeys((e.method, e.basis) for e in errors)]
    lines += [f"N = {count_text(r)}: e² = {r['squared_error']}" for r in records if fraction]
    emit(as_json, {"alpha": alpha, "shift_mean": shift_mean, "results": records}, lines)
    if plot is not None:
        draw_errors(plot, errors, "root mean square over shifts" if shift_mean else "exact error")


def _report_dual_sums(
    source: NetOptions,
    figure: Callable[[DigitalNet], tuple[Fraction, str]],
    *,
    name: str,
    meaning: str,
    head: dict[str, int],
    fraction: bool,
    digits: int,
    plot: Path | None,
    as_json: bool,
) -> None:
    def of(net: DigitalNet) -> dict[str, Any]:
        value, method = figure(net)
        return sizes(net) | {"value": scientific(value, digits), "fraction": value, "method": method}

    check_output_options(digits, plot, as_json)
    records = for_each_net(source, of)
    rows = [(count_text(r), r["n"], r["value"], r["method"]) for r in records]
    lines = [*aligned([("N", "n", name, "method"), *rows]), f"{name} is {meaning}, with no root taken"]
    lines += [f"N = {count_text(r)}: {name} = {to_text(r['fraction'])}" for r in records if fraction]
    emit(as_json, head | {"results": [r | {"fraction": to_text(r["fraction"])} for r in records]}, lines)
    if plot is not None:
        draw_against_size(plot, [(r["b"] ** r["m"], r["fraction"]) for r in records], name)


@on_a_net
def wafom(
    source: NetOptions,
    offset: Annotated[int, typer.Option(help="0 for Matsumoto, Saito and Matoba's figure, 1 for Yoshiki's.")] = 0,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(WAFOM_METHODS)}.")] = "auto",
    fraction: AsFraction = False,
    digits: Digits = 6,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Print the exact Walsh figure of merit. It depends on the digits, --n. --w and --m take ranges: 1..8."""
    _report_dual_sums(
        source,
        lambda net: wafom_with_method(net, offset, method),
        name="WAFOM",
        meaning=f"the sum over the dual of n digits, at offset {offset}",
        head={"offset": offset},
        fraction=fraction,
        digits=digits,
        plot=plot,
        as_json=as_json,
    )


@on_a_net
def p_alpha(
    source: NetOptions,
    weights: Annotated[str | None, typer.Option(help="Product weights, as in 1,1/4,1/9, or one for all.")] = None,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(depths.METHODS)}.")] = "auto",
    fraction: AsFraction = False,
    digits: Digits = 6,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Print the exact figure P_α for --alpha (2 by default). --w and --m take ranges: 1..8."""
    alpha, gammas = 2 if source.alpha is None else source.alpha, parsed_weights(weights)
    _report_dual_sums(
        source,
        lambda net: p_alpha_with_method(net, alpha, gammas * net.s if gammas and len(gammas) == 1 else gammas, method),
        name=f"P_{alpha}",
        meaning="the sum over the infinite dual",
        head={"alpha": alpha},
        fraction=fraction,
        digits=digits,
        plot=plot,
        as_json=as_json,
    )
