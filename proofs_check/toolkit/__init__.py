"""Declare a statement once, and get its checker, grids, reports and their verification.

The paper's statements use these names and no others. Most lemmas need only `statement`, `Comparison` and `ForAll`.
"""

from exactnet._support.reals import Real

from ._case import Case, Misfit
from ._coefficients import (
    Coefficient,
    Identity,
    OfPair,
    OnPairs,
    Sharp,
    Vanishing,
    Word,
    all_pairs,
    distances_from,
    non_zero_pair,
    pairs_beyond,
    range_digits,
)
from ._formulas import Formula, Number
from ._kinds import NO_EVIDENCE, Assertion, Comparison, ForAll, Kind, Observation, Support, Universal, expect
from ._minima import DEFAULT_EFFORT, TValueAtMost, WeightAtLeast, in_dual, strings, word_of
from ._parameters import Natural, Positive, Prime, Rational
from ._results import Claim, Json, Verdict, json_value, python_value
from ._statement import Picture, Statement, statement

__all__ = [
    "DEFAULT_EFFORT",
    "NO_EVIDENCE",
    "Assertion",
    "Case",
    "Claim",
    "Coefficient",
    "Comparison",
    "ForAll",
    "Formula",
    "Identity",
    "Json",
    "Kind",
    "Misfit",
    "Natural",
    "Number",
    "Observation",
    "OfPair",
    "OnPairs",
    "Picture",
    "Positive",
    "Prime",
    "Rational",
    "Real",
    "Sharp",
    "Statement",
    "Support",
    "TValueAtMost",
    "Universal",
    "Vanishing",
    "Verdict",
    "WeightAtLeast",
    "Word",
    "all_pairs",
    "distances_from",
    "expect",
    "in_dual",
    "json_value",
    "non_zero_pair",
    "pairs_beyond",
    "python_value",
    "range_digits",
    "statement",
    "strings",
    "word_of",
]
