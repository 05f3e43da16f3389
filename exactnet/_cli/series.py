"""What the subcommands share that report one figure of merit for each of a list of sizes."""

import re
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from .._net import DigitalNet
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.files import file_name, read_bytes
from .._support.pictures import picture_format
from .._support.supervisor import removed_if_killed
from .._support.text import brief, from_text, scientific, to_text
from .effects import no_effect
from .source import NetOptions

T = TypeVar("T")

Digits = Annotated[int, typer.Option(help="Significant digits of the decimals.")]
Enclosure = Annotated[int | None, typer.Option(help="Only proven bounds, tight to this many digits.")]
AsFraction = Annotated[bool, typer.Option("--fraction", help="Also print the exact fraction.")]
Plot = Annotated[Path | None, typer.Option(help="Draw the figure against N to this .png, .svg or .pdf file.")]
Threads = Annotated[int | None, typer.Option(help="Threads for long work.", show_default="all cores")]


def parsed_weights(text: str | None) -> list[Fraction] | None:
    if text is None:
        return None
    items = [item.strip() for item in text.split(",")]
    if not all(re.fullmatch(r"[0-9]{1,999}(/0*[1-9][0-9]{0,999})?|[0-9]{0,999}\.[0-9]{1,999}", item) for item in items):
        raise InvalidInput(f"--weights must be non-negative fractions or decimals, as in 1,1/4,0.1, not {brief(text)}")
    return [Fraction(item) for item in items]


def check_output_options(digits: int, plot: Path | None, as_json: bool) -> None:
    """Before any long work."""
    check.integer("--digits", digits, 1, 10_000)
    if plot is not None:
        picture_format(plot)
    if as_json:
        no_effect("fraction", when="with --json, which always holds the fraction")


@contextmanager
def rereadable(source: NetOptions) -> Iterator[None]:
    """Inside the block, a source that is standard input or a pipe can be read more than once."""
    name = str(source.name)
    if not source.names_a_file or (name != "-" and not Path(name).is_fifo()):
        yield
        return
    with tempfile.NamedTemporaryFile(suffix=Path(name).suffix, delete=False) as file:
        copy = removed_if_killed(Path(file.name))
    try:
        copy.write_bytes(read_bytes(name))
        source.name = str(copy)
        yield
    except InvalidInput as refusal:
        raise InvalidInput(str(refusal).replace(str(copy), file_name(name))) from None
    finally:
        source.name = name
        copy.unlink()


def for_each_net(source: NetOptions, figure: Callable[[DigitalNet], T]) -> list[T]:
    """The figures in the order asked for. The largest net comes first, so that a refusal precedes any work."""
    with rereadable(source):
        each = list(source.each())
        by_size = sorted(range(len(each)), key=lambda i: [-from_text(size or "0") for size in (each[i].w, each[i].m)])
        found = {i: figure(each[i].build()) for i in by_size}
    return [found[i] for i in range(len(each))]


def count_text(record: Mapping[str, Any]) -> str:
    """The number of points of a record of results."""
    return f"{record['b']}^{record['m']}" if "m" in record else to_text(record["size"])


def bounds_text(lower: Fraction, name: str, upper: Fraction, digits: int) -> str:
    return f"{scientific(lower, digits + 2, 'down')} <= {name} <= {scientific(upper, digits + 2, 'up')}"
