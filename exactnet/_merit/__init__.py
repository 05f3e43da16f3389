"""Figures of merit. docs/errors.md and docs/merit.md derive the methods."""

from .discrepancy import DiscrepancyEnclosure, squared_discrepancy, squared_discrepancy_enclosure
from .dual_sums import p_alpha, wafom
from .gains import gain_coefficient
from .kernel import kernel
from .polynomials import integration_error, squared_norm
from .shift_mean import shift_mean_squared_error
from .variance import scrambled_variance
from .worst_case import (
    ErrorEnclosure,
    WorstCaseError,
    squared_error,
    squared_error_enclosure,
    worst_case_error,
)

__all__ = [
    "DiscrepancyEnclosure",
    "ErrorEnclosure",
    "WorstCaseError",
    "gain_coefficient",
    "integration_error",
    "kernel",
    "p_alpha",
    "scrambled_variance",
    "shift_mean_squared_error",
    "squared_discrepancy",
    "squared_discrepancy_enclosure",
    "squared_error",
    "squared_error_enclosure",
    "squared_norm",
    "wafom",
    "worst_case_error",
]
