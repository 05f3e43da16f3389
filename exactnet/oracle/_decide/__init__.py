"""Verdicts on points, with no search for a cause."""

from .._judge import Judge as decide
from .._judge import TooFewDigits

__all__ = ["TooFewDigits", "decide"]
