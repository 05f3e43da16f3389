"""What both commands share: one-line errors, progress on a terminal, and lists of numbers."""

import logging
import math
import os
import re
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from .clock import observed_by, observer_in_force
from .exceptions import ExactnetError, InvalidInput, Undecided
from .supervisor import WorkerDied, WorkerFinished, end_worker, may_fork, tell
from .text import brief, from_text, printable
from .threads import is_still_compiling

BAD_USAGE, UNDECIDED, CRASHED, INTERRUPTED, CLOSED_PIPE = 2, 3, 4, 130, 141
_MOST_VALUES = 1_000_000
_SETTINGS: dict[str, Any] = {"help_option_names": ["-h", "--help"], "max_content_width": 110}
_PLAIN_TEXTS: dict[type, Callable[[str], object]] = {
    bool: lambda text: False,
    str: lambda text: True,
    int: lambda text: re.fullmatch(r"[0-9]{1,18}", text),
    float: lambda text: re.fullmatch(r"[0-9]+(\.[0-9]+)?", text),
    Path: lambda text: os.access(text, os.R_OK),
}
_name: ContextVar[str] = ContextVar("name", default="exactnet")
_end_progress: ContextVar[Callable[[], None]] = ContextVar("end_progress", default=lambda: None)

MaxSeconds = Annotated[
    float | None, typer.Option(help="Refuse work estimated at more seconds than this.", show_default="600")
]
MaxMegabytes = Annotated[
    float | None, typer.Option(help="Refuse work estimated at more memory than this.", show_default="2000")
]


def new_app(description: str) -> typer.Typer:
    return typer.Typer(
        help=description,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings=_SETTINGS,
    )


def run(app: typer.Typer, name: str, arguments: Sequence[str] | None) -> int:
    """Run a command and return its exit status. Whatever goes wrong becomes one line on standard error."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    named, forkable = _name.set(name), may_fork.set(arguments is None)
    status, notes = CRASHED, _Notes(logging.WARNING)
    logging.getLogger("exactnet").addHandler(notes)
    try:
        status = _status_of(app, name, sys.argv[1:] if arguments is None else arguments)
        if status == UNDECIDED and is_still_compiling():
            note("compiled code was not ready in time; one run with more time keeps it for all later ones")
    except Exception:
        if arguments is not None:
            raise
        traceback.print_exc()
    finally:
        logging.getLogger("exactnet").removeHandler(notes)
        _name.reset(named)
        may_fork.reset(forkable)
        end_worker(status)
    if status == INTERRUPTED and arguments is None and is_still_compiling():
        os._exit(INTERRUPTED)  # A normal exit would wait for the compiler.
    return status


def note(message: str) -> None:
    """One line on standard error, which does not change the exit status."""
    _say(f"note: {message}")


class _Notes(logging.Handler):
    """The library's warnings, such as that a file could be read in another way."""

    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def _say(message: str) -> None:
    print(f"{_name.get()}: {printable(message)}", file=sys.stderr, flush=True)


def _discard_output() -> None:
    """Otherwise the interpreter tries once more to flush it at exit, and complains."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _spare_pydantic(command: Any) -> None:
    """Typer imports pydantic to convert any value but a flag's, which takes as long as importing NumPy."""
    command.get_help_option(typer.Context(command, **_SETTINGS)).default = False
    for parameter in command.params:
        parameter.process_value = partial(_value_of, parameter)
    for subcommand in getattr(command, "commands", {}).values():
        _spare_pydantic(subcommand)


def _value_of(parameter: Any, context: typer.Context, value: Any) -> Any:
    """A plain value is converted here. All others, and so all errors, are left to typer."""
    with suppress(AttributeError):
        kind = parameter.type_descriptor.annotation
        if kind in _PLAIN_TEXTS and not (parameter.callback or parameter.type_descriptor.is_ranged):
            if isinstance(value, str):
                if value.isprintable() and _PLAIN_TEXTS[kind](value):
                    return kind(value)
            elif type(value) is kind or (value is None and not parameter.required):  # A default, or a flag.
                return value
    return type(parameter).process_value(parameter, context, value)


def _status_of(app: typer.Typer, name: str, arguments: Sequence[str]) -> int:
    def complain(message: str, status: int) -> int:
        try:
            sys.stdout.flush()
        except OSError:
            _discard_output()
        _say(message)
        return status

    command = typer.main.get_command(app)
    with suppress(AttributeError):
        _spare_pydantic(command)
    try:
        with command.make_context(name, list(arguments)) as context:
            status = command.invoke(context) or 0
        sys.stdout.flush()
        return int(status)
    except typer.Exit as finished:
        return finished.exit_code
    except WorkerFinished as finished:
        return finished.status
    except WorkerDied as error:
        return complain(f"error: {error}", CRASHED)
    except typer.TyperException as error:
        return complain(f"error: {' '.join(error.format_message().split()).rstrip('.')}. See --help.", BAD_USAGE)
    except Undecided as error:
        return complain(f"undecided: {error}", UNDECIDED)
    except ExactnetError as error:
        return complain(f"error: {error}", BAD_USAGE)
    except KeyboardInterrupt as stop:
        return complain(str(stop) or "interrupted", INTERRUPTED)
    except BrokenPipeError:
        _discard_output()
        return CLOSED_PIPE
    except Exception as error:
        if os.environ.get("EXACTNET_TRACEBACK"):
            raise
        return complain(f"unexpected {type(error).__name__}: {error} (EXACTNET_TRACEBACK=1 shows where)", CRASHED)


@contextmanager
def progress() -> Iterator[None]:
    """On a terminal, show the checkpoints of work that takes longer than half a second."""
    if not sys.stderr.isatty():
        yield
        return
    display, due, outer = None, time.monotonic() + 0.5, observer_in_force()

    def show(work: str, done: int, total: int) -> None:
        nonlocal display, due
        if outer is not None:
            outer(work, done, total)
        if time.monotonic() >= due:
            display, due = display or _progress_bar(), time.monotonic() + 0.1
            display.update(display.task_ids[0], description=work, completed=1000 * done // total if total else 0)
            tell(bar=display.console.is_interactive)
            display.start()

    def end() -> None:
        nonlocal due
        due = math.inf
        if display is not None:
            display.stop()
            tell(bar=False)

    token = _end_progress.set(end)
    try:
        with observed_by(show):
            yield
    finally:
        _end_progress.reset(token)
        end()


def _progress_bar() -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    display = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    display.add_task("", total=1001)
    return display


def end_progress() -> None:
    """Clear the progress bar for good, before results are printed where it stood."""
    _end_progress.get()()


def integer_list(name: str, text: str) -> list[int]:
    """Values such as "5,7,11" or "1..4,8", in the order given."""
    values: list[int] = []
    for item in text.split(","):
        match = re.fullmatch(r"\s*([+-]?[0-9]+)(?:\s*\.\.\s*([+-]?[0-9]+))?\s*", item)
        if match is None:
            raise InvalidInput(f"{name} must be integers or ranges, as in 5,7 or 1..4, not {brief(item)}")
        first, last = int(from_text(match[1])), int(from_text(match[2] or match[1]))
        if last < first:
            raise InvalidInput(f"a range in {name} must rise, not {brief(item)}")
        if len(values) + last - first >= _MOST_VALUES:
            raise InvalidInput(
                f"{name} must have at most {_MOST_VALUES:,} values; split {brief(text)} over several runs"
            )
        values.extend(range(first, last + 1))
    return values


def optional_list(name: str, text: str | None) -> Any:
    return None if text is None else integer_list(name, text)
