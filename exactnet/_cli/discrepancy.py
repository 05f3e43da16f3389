"""The subcommand `discrepancy`, for a net or a file of points."""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from .._formats.points import read_point_table
from .._merit.discrepancy import KINDS, checked_kind, discrepancy_with_method, enclose_discrepancy
from .._merit.pairs import PAIR_METHODS
from .._merit.star import METHODS as STAR_METHODS
from .._net import DigitalNet
from .._points.exact import ExactPoints, exact_points, first_points
from .._points.table import PointTable
from .._support import arguments as check
from .._support.balls import rounded_sqrt
from .._support.console import optional_list
from .._support.exceptions import InvalidInput
from .._support.files import HoldsANet, HoldsPoints, file_name, named_in_errors
from .._support.text import brief, scientific, to_text
from .._support.threads import thread_count
from .effects import no_effect
from .output import AsJson, Shift, TimeLimit, aligned, emit, sizes
from .plots import draw_against_size
from .point_files import Dtype, Header, Scale, Transpose, given_scale
from .series import (
    AsFraction,
    Digits,
    Enclosure,
    Threads,
    bounds_text,
    check_output_options,
    count_text,
    for_each_net,
    rereadable,
)
from .source import NetOptions, on_a_net, shifted
from .star import StarFigure

Record = dict[str, Any]
Figure = Callable[[ExactPoints], Record]
_METHODS = f"One of {', '.join(PAIR_METHODS)}; for --kind star, one of {', '.join(STAR_METHODS)}."
_PLOT = "Draw D against N, or the box of one star discrepancy, to this .png, .svg or .pdf file."


def _holds_integers(table: PointTable) -> bool:
    return table.values.dtype.kind in "iu" or isinstance(table.values.flat[0], int)


def _table_unless_a_net(source: NetOptions, read: Callable[[], PointTable]) -> PointTable | None:
    """Values that are not all integers are points. Anything else is a net, if it can be read as one."""
    table, as_points = None, InvalidInput("integers need --scale")
    try:
        table = read()
        if not _holds_integers(table):
            return table
    except InvalidInput as refusal:
        as_points = refusal
    try:
        next(source.each()).build()
    except InvalidInput as as_a_net:
        if table is not None and table.values.max() <= 1:
            return table
        if isinstance(as_points, HoldsANet) or as_points.args == as_a_net.args:
            raise
        if isinstance(as_a_net, HoldsPoints) and table is None:
            raise as_points from None
        raise InvalidInput(f"as points, {as_points}; as a net, {as_a_net.args[0]}") from None
    return None


def _remarks(table: PointTable, transposed: bool) -> list[str]:
    remarks = list(table.remarks)
    if table.looks_transposed and not transposed:
        remarks.append("the table looks transposed; if each row is a coordinate, give --transpose")
    if table.rounding is not None:
        remarks.append(
            f"the values look rounded to {table.rounding}; D is exact for them as read, each as the nearest "
            f"{table.values.dtype}, and may differ for the points that were printed"
        )
    return remarks


def _leading_counts(source: NetOptions, counts: list[int] | None, size: int) -> list[int]:
    """The numbers of points of a file to judge: by --count, by --m with --b, or else all."""
    if source.m is not None:
        if counts is not None:
            raise InvalidInput("on a file of points, --count excludes --m")
        b = 2 if source.b is None else check.integer("--b", source.b, 2)
        ms = [check.integer("--m", m, 0) for m in optional_list("--m", source.m)]
        if b ** min(max(ms), size.bit_length()) > size:
            raise InvalidInput(f"--m asks for {brief(b)}^{brief(max(ms))} points, but the file holds {size:,}")
        return [b**m for m in ms]
    return counts or [size]


def _for_each_count(counts: list[int], size: int, s: int, figure: Callable[[int], Record]) -> list[Record]:
    """The largest comes first, so that a refusal precedes any work."""
    descending = sorted({check.integer("--count", count, 1, size) for count in counts}, reverse=True)
    found = {count: {"s": s, "size": count} | figure(count) for count in descending}
    return [found[count] for count in counts]


def _of_values(source: NetOptions, values: np.ndarray, counts: list[int] | None, figure: Figure) -> list[Record]:
    if source.s not in (None, values.shape[1]):
        raise InvalidInput(f"points must have s = {source.s} coordinates, not {values.shape[1]}; see --transpose")
    if (chosen := optional_list("--project", source.project)) is not None:
        values = values[:, list(check.integers("--project", chosen, 0, values.shape[1] - 1))]

    def of(count: int) -> Record:
        with named_in_errors(str(source.name)):
            points = exact_points(values[:count])
        return figure(points)

    return _for_each_count(_leading_counts(source, counts, len(values)), len(values), values.shape[1], of)


def _of_nets(source: NetOptions, shift: int | None, counts: list[int] | None, figure: Figure) -> list[Record]:
    def of(net: DigitalNet) -> list[Record]:
        points = shifted(net, shift)
        if counts is None:
            return [sizes(points) | {"size": net.size} | figure(first_points(points, net.size))]
        return _for_each_count(counts, net.size, net.s, lambda count: figure(first_points(points, count)))

    return [record for records in for_each_net(source, of) for record in records]


def _lines(records: list[Record], kind: str, enclosure: int | None, fraction: bool) -> list[str]:
    meaning = f"D is the {kind} discrepancy in {records[0]['s']} dimension{'s' * (records[0]['s'] > 1)}"
    if enclosure is not None:
        bounds = (f"N = {count_text(r)}: {bounds_text(r['lower'], 'D²', r['upper'], enclosure)}" for r in records)
        return ["A rigorous enclosure, not the exact value:", *bounds, f"{meaning}, and D² its square"]
    rows = [(count_text(r), r["discrepancy"], r["squared_decimal"], r["method"]) for r in records]
    fractions = (f"N = {count_text(r)}: D² = {r['squared_discrepancy']}" for r in records if fraction)
    return [*aligned([("N", "D", "D²", "method"), *rows]), f"{meaning}, and D² its square", *fractions]


@on_a_net
def discrepancy(
    source: NetOptions,
    kind: Annotated[str, typer.Option(help=f"One of {', '.join(KINDS)}, SciPy's name, or star.")] = "l2-star",
    count: Annotated[str | None, typer.Option(help="Judge the first N points, for each N of a list: 10,100.")] = None,
    method: Annotated[str, typer.Option(help=_METHODS)] = "auto",
    enclosure: Enclosure = None,
    shift: Shift = None,
    points: Annotated[bool, typer.Option("--points", help="The file holds points, even if it reads as a net.")] = False,
    scale: Scale = None,
    dtype: Dtype = None,
    transpose: Transpose = False,
    fraction: AsFraction = False,
    digits: Digits = 6,
    plot: Annotated[Path | None, typer.Option(help=_PLOT)] = None,
    threads: Threads = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    header: Header = None,
) -> None:
    """Print an exact L2 or star discrepancy of a net or a file of points. --w and --m take ranges: 1..8.

    Of a file of points, --m takes the first b^m, where --b is 2 by default.
    """
    kind = checked_kind(kind, "--kind", ["star"])
    counts, denominator = optional_list("--count", count), given_scale(scale)
    check_output_options(digits, plot, as_json)
    threads = thread_count(threads)
    star = StarFigure(method, threads, time_limit, digits, as_json) if kind == "star" else None
    if enclosure is not None:
        if star:
            raise InvalidInput("--enclosure is for the L2 kinds; for bounds on the star discrepancy, give --time-limit")
        check.integer("--enclosure", enclosure, 1, 10_000)
        if fraction or method != "auto":
            raise InvalidInput("--enclosure excludes --fraction and --method")
        no_effect("digits", when="with --enclosure")
    if method in ("definition", "grid"):
        no_effect("threads", when=f"with --method {method}")
    drawn: list[tuple[int, Fraction]] = []

    def figure(exact: ExactPoints) -> Record:
        if enclosure is not None:
            found = enclose_discrepancy(exact, kind, enclosure, threads)
            drawn.append((exact.size, found.lower))
            return {"method": "enclosure", "lower": found.lower, "upper": found.upper}
        squared, used = discrepancy_with_method(exact, kind, method, threads)
        drawn.append((exact.size, squared))
        decimals = {"discrepancy": rounded_sqrt(squared, digits), "squared_decimal": scientific(squared, digits)}
        return decimals | {"squared_discrepancy": to_text(squared), "method": used}

    def read() -> PointTable:
        return read_point_table(str(source.name), s=None if transpose else source.s, dtype=dtype, header=header)

    with rereadable(source):
        if not source.names_a_file or not Path(str(source.name)).exists():
            table = None
        elif points or transpose or denominator or header is not None:
            table = read()
        else:
            table = _table_unless_a_net(source, read)
        if table is None:
            no_effect("points", "scale", "dtype", "transpose", "header", when="on a net")
            records, remarks = _of_nets(source, shift, counts, star or figure), []
        else:
            no_effect("shift", when="on a file of points")
            if is_binary := Path(str(source.name)).suffix in (".npy", ".npz"):
                no_effect("header", when="on a NumPy file")
            if is_binary or (table.values.dtype.hasobject and dtype != "exact"):
                no_effect("dtype", when="on a file without decimals")
            values = table.values.T if transpose else table.values
            if denominator and not _holds_integers(table):
                raise InvalidInput(f"--scale is for integers, but {file_name(str(source.name))} holds other values")
            values = values.astype(object) * Fraction(1, denominator) if denominator else values
            records, remarks = _of_values(source, values, counts, star or figure), _remarks(table, transpose)
    lines = star.lines(records, fraction) if star else _lines(records, kind, enclosure, fraction)
    lines += [f"remark: {remark}" for remark in remarks]
    emit(as_json, {"kind": kind, "results": records, "remarks": remarks}, lines)
    if plot is not None and star:
        star.draw(plot)
    elif plot is not None:
        draw_against_size(plot, drawn, f"{kind} discrepancy $D$", are_squares=True)
