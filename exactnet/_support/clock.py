"""Deadlines and progress. Every long loop calls `checkpoint`, which serves both."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, NamedTuple

from .exceptions import Interrupted, Undecided
from .limits import positive_number

Observer = Callable[[str, int, int], None]
imported_at = time.monotonic()  # For a command, about when its process started.


class Proven(NamedTuple):
    """Bounds on a quantity that hold even if the work goes no further."""

    lower: int | float | Fraction
    quantity: str
    upper: int | float | Fraction

    def __str__(self) -> str:
        return f"{self.lower} <= {self.quantity} <= {self.upper}"


_proven: ContextVar[Callable[[], Proven] | None] = ContextVar("proven", default=None)
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_observer: ContextVar[Observer | None] = ContextVar("observer", default=None)


@contextmanager
def deadline(time_limit: float | None) -> Iterator[None]:
    """Make checkpoints fail after `time_limit` seconds, or at an enclosing deadline if that is sooner."""
    seconds = math.inf if time_limit is None else positive_number("time_limit", time_limit, or_zero=True)
    token = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def observed_by(observer: Observer) -> Iterator[None]:
    token = _observer.set(observer)
    try:
        yield
    finally:
        _observer.reset(token)


def observer_in_force() -> Observer | None:
    return _observer.get()


@contextmanager
def observed_within(cases: Callable[[], tuple[int, int]]) -> Iterator[None]:
    """Show progress as part of a larger job, of which `cases` tells the finished and the total count."""
    outer = _observer.get()

    def observer(work: str, done: int, total: int) -> None:
        finished, count = cases()
        if outer is not None and count > 1:
            outer(f"case {finished + 1:,} of {count:,}: {work}", finished, count)
        elif outer is not None:
            outer(work, done, total)

    with observed_by(observer):
        yield


@contextmanager
def proving(bounds: Callable[[], Proven]) -> Iterator[None]:
    """Let each checkpoint in the block read a search's bounds, so that they survive a kill. The outermost counts."""
    token = _proven.set(_proven.get() or bounds)
    try:
        yield
    finally:
        _proven.reset(token)


@contextmanager
def reporting(proven: Callable[[], Proven], cause: str = "") -> Iterator[None]:
    """Hand what is proven to the caller if a time limit or Ctrl-C ends the block, or the process is killed in it."""
    try:
        with proving(proven):
            yield
    except (Undecided, KeyboardInterrupt) as reason:
        kind, why = (Undecided, cause or reason) if isinstance(reason, Undecided) else (Interrupted, "interrupted")
        known: Any = proven()
        raise kind(f"{why}; proven so far: {known}", known.lower, known.upper) from None


def proven_so_far() -> Proven | None:
    bounds = _proven.get()
    return bounds() if bounds else None


def checkpoint(work: str, done: int = 0, total: int = 0) -> None:
    """Report progress, and raise `Undecided` if the deadline has passed."""
    if (observer := _observer.get()) is not None:
        observer(work, done, total)
    if time.monotonic() >= _deadline.get():
        raise Undecided(f"the time limit was reached while {work}")
