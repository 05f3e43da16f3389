"""Subcommands that judge a file of points: compare, boxes and identify."""

import copy
import tempfile
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import oracle
from .._formats.nets import write_net
from .._formats.points import read_point_table
from .._net import DigitalNet
from .._points.table import PointTable
from .._support.console import note
from .._support.exceptions import ExactnetError, InvalidInput
from .._support.limits import require_affordable
from .._support.pictures import picture_format
from .._support.supervisor import removed_if_killed
from .._support.text import printable
from ..oracle._compare import zeros_in
from ..oracle._explain.directions import directions_from_text
from .effects import no_effect, refuse_a_misleading_verdict
from .output import AsJson, Order, Shift, Start, emit
from .plots import draw_box
from .point_files import Dtype, Header, Scale, Tolerance, Transpose, given_scale
from .source import NetOptions, on_a_net, shifted

Points = Annotated[str, typer.Argument(metavar="POINTS", help="A text, CSV, JSON or NumPy file; - is standard input.")]
Nonzero = Annotated[bool, typer.Option("--nonzero", help="A value of exactly 0 is a fault, as for an inverse normal.")]

_LOOKS_TRANSPOSED = "the table looks transposed"


def _read(path: str, s: int | None, dtype: str | None, transpose: bool, header: bool | None) -> PointTable:
    table = read_point_table(path, s=None if transpose else s, dtype=dtype, header=header)
    for remark in table.remarks:
        note(f"{printable(path)}: {remark}")
    if Path(path).suffix in (".npy", ".npz") or (table.values.dtype.hasobject and dtype != "exact"):
        no_effect("dtype", when="on a file without decimals")
    table = table.transposed() if transpose else table
    if s is not None and table.values.shape[1] != s:
        hint = f"; {_LOOKS_TRANSPOSED}, so {'leave out' if transpose else 'give'} --transpose" * (
            len(table.values) == s
        )
        raise InvalidInput(f"points must have s = {s} coordinates, not {table.values.shape[1]}{hint}")
    return table


def _with_direction_numbers(source: NetOptions, text: str) -> DigitalNet:
    if source.name != "sobol" or source.s is None or source.directions is not None:
        raise InvalidInput("--direction-numbers needs sobol and --s, and no --directions")
    table = enumerate(directions_from_text(text, source.s), 2)
    with tempfile.TemporaryDirectory() as folder:
        changed = copy.copy(source)
        changed.directions = removed_if_killed(Path(folder)) / "directions.txt"
        lines = (" ".join(map(str, (j, len(initial), a, *initial))) for j, (a, initial) in table)
        changed.directions.write_text("\n".join(["# soboljk", *lines, ""]))
        return changed.build()


@on_a_net
def compare(
    points: Points,
    source: NetOptions,
    start: Start = 0,
    order: Order = "natural",
    shift: Shift = None,
    up_to: Annotated[str | None, typer.Option(help="Accept shift, linear or nested scrambles, or t-value.")] = None,
    interlacing: Annotated[
        int | None,
        typer.Option(help="A scramble must precede interlacing at this order.", show_default="that of the net"),
    ] = None,
    direction_numbers: Annotated[
        str | None, typer.Option(help="Changes to Joe and Kuo's table, as identify prints them.", metavar="J:A:M,M/...")
    ] = None,
    nonzero: Nonzero = False,
    tolerance: Tolerance = None,
    scale: Scale = None,
    dtype: Dtype = None,
    transpose: Transpose = False,
    header: Header = None,
    as_json: AsJson = False,
) -> int:
    """Tell whether POINTS are those of NET, or a scramble of it, and if not, what is wrong."""
    net = source.build() if direction_numbers is None else _with_direction_numbers(source, direction_numbers)
    if interlacing is None:
        interlacing = source.interlace or (net.construction.beta if net.construction else 1)
    table = _read(points, net.s, dtype, transpose, header)
    result = oracle.compare(
        table,
        shifted(net, shift),
        start=start,
        order=order,
        tolerance=tolerance,
        scale=given_scale(scale),
        up_to=up_to,
        interlacing=interlacing,
        nonzero=nonzero,
    )
    if result.ok and (result.scramble is None or result.scramble.kind in ("none", "shift")):
        no_effect("interlacing", when="on points with no linear or nested scramble")
    emit(as_json, {"ok": result.ok} | asdict(result) if as_json else {}, [str(result)])
    return 0 if result.ok else 1


def _counted(table: PointTable, **options: Any) -> oracle.BoxCount:
    """The count for the table as it stands, with that for its transpose if it looks like one."""
    if not table.looks_transposed:
        return oracle.count_boxes(table, **options)
    turned = table.transposed()
    count, s = turned.values.shape
    try:
        outcome = f"t = {oracle.count_boxes(turned, **options).t}"
    except InvalidInput:
        outcome = "no t-value"
    remark = f"{_LOOKS_TRANSPOSED}: with --transpose it is {count:,} points in {s:,} dimensions, with {outcome}"
    try:
        found = oracle.count_boxes(table, **options)
    except ExactnetError as refusal:
        refusal.args = (f"{refusal}; {remark}",)
        raise
    return replace(found, remarks=(*found.remarks, remark))


@on_a_net
def boxes(
    source: NetOptions,
    nonzero: Nonzero = False,
    tolerance: Tolerance = None,
    scale: Scale = None,
    dtype: Dtype = None,
    transpose: Transpose = False,
    header: Header = None,
    plot: Annotated[Path | None, typer.Option(help="Draw the box to this .png, .svg or .pdf file.")] = None,
    as_json: AsJson = False,
) -> int:
    """Print the t-value by counting in boxes, with a box that rules out t - 1. With --b, a file holds points."""
    if plot is not None:
        picture_format(plot)
    if source.b is None or not source.names_a_file:
        net = source.build()
        no_effect("tolerance", "scale", "dtype", "transpose", "header", when="on a net, whose points are exact")
        require_affordable(f"listing {net.b}^{net.m} points", memory=net.size * net.s * 200)
        b, table, denominator, tolerance = net.b, PointTable(net._range().all_numerators()), net.b**net.n, None
    else:
        b, path, s = source.b, str(source.name), source.s
        refuse_a_misleading_verdict()
        table, denominator = _read(path, s, dtype, transpose, header), given_scale(scale)
    values = table.values
    found = _counted(table, b=b, tolerance=tolerance, scale=denominator)
    lines = found._lines(f" for {b}^{found.m} points in {values.shape[1]} dimensions")
    document = {"b": b} | asdict(found)
    zero = zeros_in(values) if nonzero else None
    if nonzero:
        lines.append(f"zero: {zero[0][0]}" if zero else "no value is 0")
        document["zero"] = zero and divmod(int(zero[1].argmax()), values.shape[1])
    emit(as_json, document, lines)
    if plot is not None:
        draw_box(plot, (values / (denominator or 1)).astype(float), found.box)
    return 1 if zero else 0


def identify(
    points: Points,
    b: Annotated[int | None, typer.Option(help="The prime base, if it is known.")] = None,
    save_net: Annotated[Path | None, typer.Option(help="Write the net that was found to this dnet file.")] = None,
    tolerance: Tolerance = None,
    scale: Scale = None,
    dtype: Dtype = None,
    transpose: Transpose = False,
    header: Header = None,
    as_json: AsJson = False,
) -> None:
    """Tell what POINTS are, with no net given, and print the compare command that accepts them."""
    table = _read(points, None, dtype, transpose, header)
    found = oracle.identify(table, b, tolerance=tolerance, scale=given_scale(scale))
    remarks = [f"{_LOOKS_TRANSPOSED}; if each row is a coordinate, give --transpose"] * table.looks_transposed
    if found.net is None:
        no_effect("save_net", when="as no net was found")
    elif save_net is not None:
        write_net(found.net, save_net)
    elif found.family is None:
        remarks.append("--save-net NET writes the matrices that the command below needs")
    reading = [*(["--dtype", dtype] if dtype else []), *["--transpose"] * transpose]
    reading += [] if header is None else ["--header" if header else "--no-header"]
    arguments = None if found.arguments is None else (*found.arguments, *reading)
    found = replace(found, arguments=arguments, remarks=(*found.remarks, *remarks))
    files = points, str(save_net or "NET")
    document = {own.name: getattr(found, own.name) for own in fields(found) if own.name not in ("net", "arguments")}
    if found.directions:
        document["directions"] = {j: own._asdict() for j, own in found.directions.items()}
    emit(as_json, document | {"command": found.command(*files)}, found.lines(*files))
