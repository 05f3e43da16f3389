"""The options that say how a file of points is read."""

from typing import Annotated

import typer

from .._support.console import integer_list
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief

Tolerance = Annotated[float | None, typer.Option(help="Absolute.", show_default="4 machine epsilons")]
Scale = Annotated[str | None, typer.Option(help="The denominator of integer points, as in 2^32.")]
Dtype = Annotated[
    str | None,
    typer.Option(help="What decimals in text stand for: float64, float32 or exact.", show_default="as printed"),
]
Transpose = Annotated[bool, typer.Option("--transpose", help="Each row of the file is a coordinate.")]
Header = Annotated[
    bool | None,
    typer.Option(
        "--header/--no-header", help="Whether the first row of numbers is a heading.", show_default="by the evidence"
    ),
]


def given_scale(text: str | None) -> int | None:
    if text is None:
        return None
    parts = [integer_list("--scale", part) for part in text.split("^")]
    if len(parts) > 2 or any(len(part) != 1 or part[0] < 1 for part in parts):
        raise InvalidInput(f"--scale must be a positive integer or a power, as in 2^32, not {brief(text)}")
    base, exponent = parts[0][0], parts[1][0] if len(parts) == 2 else 1
    require_affordable(f"the scale {brief(text)}", memory=1000 * exponent * base.bit_length())
    return int(base**exponent)
