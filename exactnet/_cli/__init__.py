"""The command `exactnet`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from .. import __version__
from .._support.console import new_app, run
from . import checks, merit, nets, weights
from .subcommands import register

app = new_app(
    "Digital nets in exact arithmetic. NET is a file or the name of a construction; see a command's --help.\n\n"
    "Exit status: 0 all is well, 1 the points are wrong, 2 bad usage, 3 undecided or out of time."
)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version or context.invoked_subcommand is None:
        print(f"exactnet {__version__}" if version else context.get_help())
        raise typer.Exit


for _name, _command in (nets.COMMANDS | weights.COMMANDS | merit.COMMANDS | checks.COMMANDS).items():
    register(app, _name, _command, verdict=_name in checks.COMMANDS)


def main(arguments: Sequence[str] | None = None) -> int:
    return run(app, "exactnet", arguments)
