"""Declare a statement once, and get its checker, grids, reports and their verification.

The paper's statements are declared through these names, and so are your own.
"""

from ._case import Case, Misfit
from ._coefficients import Identity, Vanishing
from ._formulas import Formula
from ._kinds import Assertion, Comparison, ForAll, Kind, Observation, Support, expect
from ._minima import DEFAULT_EFFORT, TValueAtMost, WeightAtLeast
from ._parameters import Natural, Positive, Prime, Rational
from ._statement import Picture, Statement, statement

__all__ = [
    "DEFAULT_EFFORT",
    "Assertion",
    "Case",
    "Comparison",
    "ForAll",
    "Formula",
    "Identity",
    "Kind",
    "Misfit",
    "Natural",
    "Observation",
    "Picture",
    "Positive",
    "Prime",
    "Rational",
    "Statement",
    "Support",
    "TValueAtMost",
    "Vanishing",
    "WeightAtLeast",
    "expect",
    "statement",
]
