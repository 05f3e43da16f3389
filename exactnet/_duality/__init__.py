"""Dual nets, minimum weights, t-values and weight enumerators.

Throughout, `alpha=None` stands for the Hamming weight, and row `j * n + a - 1` of a net is
position a of coordinate j.
"""

from .bounds import WeightBounds
from .certificates.checker import certified_lower_bound
from .certificates.finder import find_certificate
from .dual import DualNet
from .enumerators import dick_enumerator, hamming_enumerator
from .minimum import METHODS as WEIGHT_METHODS
from .minimum import MinimumWeight, min_dick_weight, min_hamming_weight, tighten_bounds
from .t_values import ProjectionTValues, projection_t_values, t_from_weight, t_value, t_values_by_m

__all__ = [
    "WEIGHT_METHODS",
    "DualNet",
    "MinimumWeight",
    "ProjectionTValues",
    "WeightBounds",
    "certified_lower_bound",
    "dick_enumerator",
    "find_certificate",
    "hamming_enumerator",
    "min_dick_weight",
    "min_hamming_weight",
    "projection_t_values",
    "t_from_weight",
    "t_value",
    "t_values_by_m",
    "tighten_bounds",
]
