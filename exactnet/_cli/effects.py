"""Options with no effect are named on standard error, or refused where they would make a verdict mislead.

An option of the net has an effect only once `NetOptions` has been asked for it. A subcommand's own options are
handed to it, so it says when one is idle, by `no_effect`. tests/exactnet/cli/test_effects.py finds any it forgets.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from .._support.console import note
from .._support.exceptions import InvalidInput

_HOW_TO_GET_AN_ORDER = "for a net of order A in s dimensions, give A·s as --s, and --interlace A"


@dataclass
class _Ledger:
    subcommand: str
    flags: dict[str, str]  # The options that the user gave, by the name of their parameter.
    to_read: Collection[str]
    unread: set[str]
    gives_verdict: bool
    reasons: dict[str, str] = field(default_factory=dict)


_ledger: ContextVar[_Ledger | None] = ContextVar("ledger", default=None)


@contextmanager
def accounted_for(subcommand: str, flags: dict[str, str], to_read: Collection[str], verdict: bool) -> Iterator[None]:
    """Keep account of the options given, while a subcommand runs."""
    token = _ledger.set(_Ledger(subcommand, flags, to_read, flags.keys() & to_read, verdict))
    try:
        yield
        name_idle_options()
    finally:
        _ledger.reset(token)


def mark_read(name: str) -> None:
    if ledger := _ledger.get():
        ledger.unread.discard(name)


def no_effect(*names: str, when: str) -> None:
    """Say that the options with these parameter names do nothing in this run, as in when="with --json".

    For an option of the net this only supplies the reason, in case it is never read.
    """
    if ledger := _ledger.get():
        ledger.reasons |= dict.fromkeys(names, when)


def refuse_a_misleading_verdict() -> None:
    """A verdict that ignores an option of the net is about another net than the user has in mind."""
    ledger = _ledger.get()
    if ledger is None or not ledger.gives_verdict or not ledger.unread:
        return
    if "alpha" in ledger.unread:
        raise InvalidInput(
            f"--alpha has no effect here, so {ledger.subcommand} would judge by a net that lacks that order; "
            + _HOW_TO_GET_AN_ORDER
        )
    flag = next(flag for name, flag in ledger.flags.items() if name in ledger.unread)
    raise InvalidInput(f"{flag} has no effect here, so the verdict of {ledger.subcommand} would mislead; leave it out")


def name_idle_options() -> None:
    """Called before any result is printed, and at the end. Each option is named once."""
    if (ledger := _ledger.get()) is None:
        return
    refuse_a_misleading_verdict()
    idle = ledger.unread | (ledger.reasons.keys() - ledger.to_read)
    for name in [name for name in ledger.flags if name in idle]:
        hint = f"; {_HOW_TO_GET_AN_ORDER}" if name == "alpha" and name not in ledger.reasons else ""
        note(f"{ledger.flags.pop(name)} has no effect {ledger.reasons.get(name, 'here')}{hint}")
