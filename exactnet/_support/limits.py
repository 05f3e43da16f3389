"""Limits on estimated work, which refuse a hopeless request before it starts."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

from .exceptions import InvalidInput, LimitExceeded
from .text import amount, brief

SECOND = 10**9  # Estimates are integer nanoseconds, since they can be far beyond the range of a float.
_DEFAULTS = {"max_seconds": 600, "max_megabytes": 2000}
_overrides: ContextVar[dict[str, float] | None] = ContextVar("limits", default=None)


def positive_number(name: str, value: Any, *, or_zero: bool = False) -> float:
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not (number > 0 or (or_zero and number == 0)):
        rule = "zero or a positive number" if or_zero else "a positive number"
        raise InvalidInput(f"{name} must be {rule}, not {brief(value)}")
    return number


@contextmanager
def limits(*, max_seconds: float | None = None, max_megabytes: float | None = None) -> Iterator[None]:
    """Set, inside a `with` block, the estimated time and memory beyond which work is refused.

    Work whose estimate is past a limit raises `LimitExceeded` before it starts. `math.inf` lifts a limit. To stop work
    that is under way, pass `time_limit` to the function that does it.

    Args:
        max_seconds: By default 600, or the environment's `EXACTNET_MAX_SECONDS`.
        max_megabytes: By default 2,000, or the environment's `EXACTNET_MAX_MEGABYTES`.

    Examples:
        A million points in two dimensions take 16 MB as floats.

        >>> from exactnet import sobol
        >>> with limits(max_megabytes=10):  # doctest: +ELLIPSIS
        ...     sobol(s=2, m=20).to_numpy(stop=10**6)
        Traceback (most recent call last):
        exactnet._support.exceptions.LimitExceeded: ... an estimated 16 MB, over the limit of 10 MB; ...
    """
    given = {"max_seconds": max_seconds, "max_megabytes": max_megabytes}
    chosen = {name: positive_number(name, value) for name, value in given.items() if value is not None}
    token = _overrides.set((_overrides.get() or {}) | chosen)
    try:
        yield
    finally:
        _overrides.reset(token)


def limit(name: str) -> float:
    overrides = _overrides.get() or {}
    variable = f"EXACTNET_{name.upper()}"
    return overrides.get(name) or positive_number(variable, os.environ.get(variable, _DEFAULTS[name]))


def require_affordable(work: str, *, nanoseconds: int = 0, memory: int = 0, hint: str = "") -> None:
    """Refuse `work` if its estimated time, or its memory in bytes, is past the limit."""
    for name, needed, unit in (
        ("max_seconds", Fraction(nanoseconds, SECOND), "s"),
        ("max_megabytes", Fraction(memory, 10**6), "MB"),
    ):
        if needed and needed > limit(name):
            raise LimitExceeded(
                f"{work} would take an estimated {amount(math.ceil(needed))} {unit}, over the limit of "
                f"{limit(name):g} {unit}; {hint + ', or ' if hint else ''}raise the limit with "
                f"--{name.replace('_', '-')} or exactnet.limits({name}=...)"
            )
