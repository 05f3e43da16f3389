"""The command `exactnet`. It imports only the subcommand that is asked for."""

import sys
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from .._support.console import new_app, run

# The module and the function of each subcommand, in the order of --help.
SUBCOMMANDS = {
    "matrices": ("nets", "matrices"),
    "points": ("nets", "points"),
    "convert": ("nets", "convert"),
    "vectors": ("nets", "vectors"),
    "weights": ("weights", "weights"),
    "t-value": ("weights", "t_value_command"),
    "enumerator": ("weights", "enumerator"),
    "error": ("merit", "error"),
    "discrepancy": ("discrepancy", "discrepancy"),
    "wafom": ("merit", "wafom"),
    "p-alpha": ("merit", "p_alpha"),
    "compare": ("checks", "compare"),
    "boxes": ("checks", "boxes"),
    "identify": ("checks", "identify"),
    "check-backend": ("backend", "check_backend"),
}
_MODULES_OF_VERDICTS = {"checks", "backend"}


def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version or context.invoked_subcommand is None:
        print(f"exactnet {__version__}" if version else context.get_help())
        raise typer.Exit


@cache
def _app_with(*subcommands: str) -> typer.Typer:
    app = new_app(
        "Digital nets in exact arithmetic. NET is a file or the name of a construction; see a command's --help.\n\n"
        "Exit status: 0 all is well, 1 the points are wrong, 2 bad usage, 3 undecided or out of time."
    )
    app.callback(invoke_without_command=True)(_root)
    for name in subcommands:
        from .subcommands import register

        module, function = SUBCOMMANDS[name]
        command = getattr(import_module(f"{__name__}.{module}"), function)
        register(app, name, command, verdict=module in _MODULES_OF_VERDICTS)
    return app


def __getattr__(name: str) -> typer.Typer:
    if name != "app":
        raise AttributeError(name)
    return _app_with(*SUBCOMMANDS)


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words == ["--version"]:
        app = _app_with()
    elif words and words[0] in SUBCOMMANDS:
        app = _app_with(words[0])
    else:
        app = _app_with(*SUBCOMMANDS)
    return run(app, "exactnet", arguments)
