from .discrepancy import DiscrepancyEnclosure, squared_discrepancy, squared_discrepancy_enclosure
from .dual_sums import p_alpha, wafom
from .gains import gain_coefficient
from .haar import haar_coefficient
from .kernel import kernel
from .polynomials import integration_error, squared_norm
from .shift_mean import shift_mean_squared_error
from .star import star_discrepancy
from .star.cells import StarDiscrepancy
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
    "StarDiscrepancy",
    "WorstCaseError",
    "gain_coefficient",
    "haar_coefficient",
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
    "star_discrepancy",
    "wafom",
    "worst_case_error",
]
