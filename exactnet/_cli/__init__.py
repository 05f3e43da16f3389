"""The command `exactnet`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from .. import __version__
from .._console import new_app, run
from . import checks, errors, nets, weights

app = new_app(
    "Digital nets in exact arithmetic. NET is a file or the name of a construction; see a command's --help.\n\n"
    "Exit status: 0 all is well, 1 the points are wrong, 2 bad usage, 3 undecided."
)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version or context.invoked_subcommand is None:
        print(f"exactnet {__version__}" if version else context.get_help())
        raise typer.Exit


for _name, _command in {
    "matrices": nets.matrices,
    "points": nets.points,
    "convert": nets.convert,
    "weights": weights.weights,
    "t-value": weights.t_value_command,
    "enumerator": weights.enumerator,
    "error": errors.error,
    "compare": checks.compare,
    "boxes": checks.boxes,
    "vectors": nets.vectors,
}.items():
    app.command(_name, short_help=str(_command.__doc__).split(". ")[0].rstrip(".") + ".")(_command)


def main(arguments: Sequence[str] | None = None) -> int:
    return run(app, "exactnet", arguments)
