"""Subcommands that judge a file of points: compare and boxes."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from .. import oracle
from .._formats.points import read_points
from .._support.console import integer_list
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.pictures import picture_format
from .._support.text import brief
from .output import AsJson, Order, Shift, Start, TimeLimit, emit
from .plots import draw_box
from .source import NetOptions, on_a_net, shifted

Tolerance = Annotated[float | None, typer.Option(help="Absolute.", show_default="4 machine epsilons")]
Scale = Annotated[str | None, typer.Option(help="The denominator of integer points, as in 2^32.")]
Dtype = Annotated[str, typer.Option(help="What decimals in text stand for: float64, float32 or exact.")]


def _scale(text: str | None) -> int | None:
    if text is None:
        return None
    parts = [integer_list("--scale", part) for part in text.split("^")]
    if len(parts) > 2 or any(len(part) != 1 or part[0] < 1 for part in parts):
        raise InvalidInput(f"--scale must be a positive integer or a power, as in 2^32, not {brief(text)}")
    base, exponent = parts[0][0], parts[1][0] if len(parts) == 2 else 1
    require_affordable(f"the scale {brief(text)}", memory=1000 * exponent * base.bit_length())
    return int(base**exponent)


@on_a_net
def compare(
    points: Annotated[str, typer.Argument(metavar="POINTS", help="A text, CSV or .npy file; - is standard input.")],
    source: NetOptions,
    start: Start = 0,
    order: Order = "natural",
    shift: Shift = None,
    tolerance: Tolerance = None,
    scale: Scale = None,
    dtype: Dtype = "float64",
    as_json: AsJson = False,
) -> int:
    """Tell whether POINTS are those of NET and, if not, what is wrong."""
    net = shifted(source.build(), shift)
    values = read_points(points, s=net.s, dtype=dtype)
    result = oracle.compare(values, net, start=start, order=order, tolerance=tolerance, scale=_scale(scale))
    emit(as_json, {"ok": result.ok} | asdict(result), [str(result)])
    return 0 if result.ok else 1


@on_a_net
def boxes(
    source: NetOptions,
    tolerance: Tolerance = None,
    scale: Scale = None,
    dtype: Dtype = "float64",
    plot: Annotated[Path | None, typer.Option(help="Draw the box to this .png, .svg or .pdf file.")] = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Print the t-value by counting in boxes, with a box that rules out t - 1. With --b, a file holds points."""
    if plot is not None:
        picture_format(plot)
    if source.b is None or not source.names_a_file:
        net = source.build()
        require_affordable(f"listing {net.b}^{net.m} points", memory=net.size * net.s * 200)
        b, values, denominator = net.b, net._range().all_numerators(), net.b**net.n
    else:
        b, values, denominator = source.b, read_points(str(source.name), s=source.s, dtype=dtype), _scale(scale)
    found = oracle.count_boxes(values, b=b, tolerance=tolerance, scale=denominator, time_limit=time_limit)
    lines = [f"t = {found.t} for {b}^{found.m} points in {values.shape[1]} dimensions"]
    emit(as_json, {"b": b} | asdict(found), lines + [f"t = {found.t - 1} fails: {found.box}"] * bool(found.box))
    if plot is not None:
        draw_box(plot, (values / (denominator or 1)).astype(float), found.box)


COMMANDS = {"compare": compare, "boxes": boxes}
