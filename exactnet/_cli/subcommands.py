"""What every subcommand gets by being registered: the limits, a progress bar, and an account of its options."""

import inspect
from collections.abc import Callable
from typing import Any

import typer

from .._support.console import MaxMegabytes, MaxSeconds, progress
from .._support.limits import limits
from .._support.supervisor import supervised
from .effects import accounted_for
from .output import TimeLimit
from .source import NET_OPTIONS, set_parameters

_LIMITS = {"time_limit": TimeLimit, "max_seconds": MaxSeconds, "max_megabytes": MaxMegabytes}


def _flags_given(context: typer.Context) -> dict[str, str]:
    sources = ((option, context.get_parameter_source(str(option.name))) for option in context.command.params)
    return {str(option.name): option.opts[0] for option, source in sources if source and source.name == "COMMANDLINE"}


def register(app: typer.Typer, name: str, command: Callable[..., int | None], *, verdict: bool) -> None:
    """Add a subcommand. It receives the value of a limit only if it has a parameter of that name."""
    own = inspect.signature(command).parameters
    to_read = NET_OPTIONS if getattr(command, "takes_a_net", False) else ()

    def run(context: typer.Context, **options: Any) -> int | None:
        with (
            limits(max_seconds=options["max_seconds"], max_megabytes=options["max_megabytes"]),
            supervised(options["time_limit"]),
            accounted_for(name, _flags_given(context), to_read, verdict),
            progress(),
        ):
            return command(**{option: options[option] for option in own})

    keyword = inspect.Parameter.KEYWORD_ONLY
    added = [inspect.Parameter(option, keyword, default=None, annotation=kind) for option, kind in _LIMITS.items()]
    context = inspect.Parameter("context", keyword, annotation=typer.Context)
    set_parameters(run, [context, *(p for p in own.values() if p.name not in _LIMITS), *added])
    text = inspect.getdoc(command) or ""
    app.command(name, help=text, short_help=" ".join(text.split()).split(". ")[0].rstrip(".") + ".")(run)
