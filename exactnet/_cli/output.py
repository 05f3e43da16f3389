"""What the subcommands print, and the options that several of them take."""

import json
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Annotated, Any

import typer

from .._net import PointSet
from .._support.console import end_progress
from .._support.supervisor import tell
from .._support.text import json_number
from .effects import name_idle_options

_CHARACTERS_AT_ONCE = 2**16

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
TimeLimit = Annotated[float | None, typer.Option(help="Stop after this many seconds, with any bounds proven.")]
Order = Annotated[str, typer.Option(help="natural or gray.")]
Start = Annotated[int, typer.Option(help="The index of the first point.")]
Shift = Annotated[int | None, typer.Option(help="Shift the points digitally, with this seed.")]


def plain(value: Any) -> Any:
    """Exact numbers that JSON readers would round become strings."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return json_number(value) if isinstance(value, int | Fraction) and not isinstance(value, bool) else value


def sizes(net: PointSet) -> dict[str, int]:
    return {"b": net.b, "s": net.s, "n": net.n, "m": net.m}


def heading(net: PointSet) -> str:
    return ", ".join(f"{name} = {value}" for name, value in sizes(net).items())


def write(pieces: Iterable[str]) -> None:
    """Print whole pieces at a time, so that a command which is stopped leaves no number cut short."""
    end_progress()
    name_idle_options()
    tell(output="")
    waiting: list[str] = []
    size = 0
    for piece in pieces:
        waiting.append(piece)
        if (size := size + len(piece)) >= _CHARACTERS_AT_ONCE:
            print("".join(waiting), end="", flush=True)
            waiting, size = [], 0
    print("".join(waiting), end="", flush=True)


def rendered(as_json: bool, document: dict[str, Any], lines: Iterable[str]) -> Iterable[str]:
    return [json.dumps({"schema": 1} | plain(document)) + "\n"] if as_json else (f"{line}\n" for line in lines)


def emit(as_json: bool, document: dict[str, Any], lines: Iterable[str]) -> None:
    write(rendered(as_json, document, lines))


def aligned(rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in cells]
