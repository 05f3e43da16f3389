"""Checks, on concrete cases, the statements of Goda, Suzuki and Yoshiki, "An explicit construction of
optimal order quasi-Monte Carlo rules for smooth integrands". Each checker takes a `time_limit` in seconds, and returns
a `Result`. `proofs_check.toolkit` declares statements of your own.
"""

from typing import Any

from exactnet._support.moved import keep_module_names

from . import _paper, toolkit
from ._reporting.replay import Confirmation
from ._reporting.report import write_report
from ._reporting.verify import verify_report
from .toolkit._results import Claim, Result, Verdict

_STATEMENTS = [name.replace("-", "_") for name in _paper.NAMES]
__all__ = ["Claim", "Confirmation", "Result", "Verdict", "toolkit", "verify_report", "write_report"]
__all__ += _STATEMENTS

keep_module_names(__name__, ["_report", "_results", "_statements", "_verify"])
keep_module_names(__name__, [f"_statements.{name}" for name in _STATEMENTS])


def __getattr__(name: str) -> Any:
    """A statement loads at its first use, and SymPy with it."""
    if name not in _STATEMENTS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _paper.load(name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_STATEMENTS})
