"""Subcommands that print or write a net: matrices, points, convert and vectors."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from .._formats.nets import WRITERS, write_net
from .._formats.vectors import standard_nets, vectors_document
from .._net import PointSet
from .._net.blocks import PointRange
from .._net.digits import fraction
from .._net.rounding import float_type, to_floats
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.console import optional_list
from .._support.files import atomic_writer
from .._support.limits import require_affordable
from .._support.text import amount, to_text
from .output import AsJson, Order, Shift, Start, emit, heading, plain, sizes, write
from .source import NetOptions, on_a_net, shifted

_BITS_AT_ONCE = 2**22
_FORMS = ("fraction", "integer", "float64", "float32")


@on_a_net
def matrices(source: NetOptions, as_json: AsJson = False) -> None:
    """Print the generating matrices."""
    net = source.build()
    if as_json:
        write(WRITERS["json"](net))
        return
    width = len(str(net.b - 1))

    def lines() -> Iterator[str]:
        yield heading(net) + ("" if net.polynomial is None else f", polynomial = {net.polynomial}")
        for j, matrix in enumerate(net._entries):
            yield f"\nmatrices[{j}]"
            for row in matrix:
                checkpoint("printing the matrices", j, net.s)
                yield " ".join(f"{entry:>{width}}" for entry in row.tolist())

    emit(False, {}, lines())


def _value_cost(net: PointSet, form: str) -> int:
    """Estimated nanoseconds to print one coordinate. To reduce a fraction takes quadratic time."""
    bits = net.n * (net.b - 1).bit_length()
    from_digits = max(0, bits - 64) * (50 if net.b == 2 or form.startswith("float") else 150)
    return 3000 + from_digits + (bits * bits // 1000 if form == "fraction" else 0)


def _texts(points: PointRange, form: str) -> Iterator[list[str]]:
    at_once = max(1, _BITS_AT_ONCE // (len(points.entries) * (100 + points.denominator.bit_length())))
    for first in range(0, points.stop - points.start, at_once):
        checkpoint("printing points")
        part = points.part(first, first + at_once)
        if form.startswith("float"):
            yield from ([str(x) for x in row] for row in to_floats(part, float_type(form)))
        else:
            scale = 1 if form == "integer" else part.denominator
            yield from ([to_text(fraction(x, scale)) for x in row] for row in part.all_numerators())


@on_a_net
def points(
    source: NetOptions,
    start: Start = 0,
    stop: Annotated[int | None, typer.Option(help="The index after the last point.", show_default="b^m")] = None,
    order: Order = "natural",
    form: Annotated[str, typer.Option("--as", help="fraction, integer (over b^n), float64 or float32.")] = "fraction",
    shift: Shift = None,
    as_json: AsJson = False,
) -> None:
    """Print points, one to a line."""
    net = shifted(source.build(), shift)
    chosen = net._range(start, stop, order)
    count = chosen.stop - chosen.start
    cost = count * net.s * _value_cost(net, check.choice("--as", form, _FORMS))
    require_affordable(f"printing {amount(count)} points", nanoseconds=cost, hint="give --stop")
    rows = _texts(chosen, form)
    if not as_json:
        write(" ".join(row) + "\n" for row in rows)
        return
    head = {"schema": 1} | sizes(net) | {"start": start, "order": order, "as": form, "denominator": chosen.denominator}
    write([json.dumps(plain(head))[:-1], ', "points": ['])
    write(("," if i else "") + "\n" + json.dumps(row) for i, row in enumerate(rows))
    write(["\n]}\n"])


@on_a_net
def convert(
    source: NetOptions,
    target: Annotated[str, typer.Argument(metavar="OUTPUT", help="The file to write; - is standard output.")] = "-",
    to: Annotated[str | None, typer.Option(help="dnet, col or json.", show_default="by the suffix, else dnet")] = None,
) -> None:
    """Write a net in another format."""
    suffix = Path(target).suffix.lower()[1:]
    kind = check.choice("--to", to or (suffix if suffix in WRITERS else "dnet"), list(WRITERS))
    if target == "-":
        write(WRITERS[kind](source.build()))
    else:
        write_net(source.build(), target, kind)


@on_a_net
def vectors(
    source: NetOptions,
    count: Annotated[int, typer.Option(help="How many of the first points to include.")] = 16,
    indices: Annotated[str | None, typer.Option(help="More indices to include.")] = None,
    output: Annotated[Path | None, typer.Option(help="The file to write, instead of standard output.")] = None,
) -> None:
    """Write language-neutral test vectors as JSON; without NET, for a standard set of nets."""
    nets = standard_nets() if source.is_empty else {Path(source.name or "net").name: source.build()}
    document = vectors_document(nets, check.integer("--count", count, 0), optional_list("--indices", indices) or ())
    if output is None:
        write([json.dumps(document) + "\n"])
    else:
        with atomic_writer(output) as file:
            file.write(json.dumps(document) + "\n")
