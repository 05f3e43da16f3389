"""Dual nets, minimum weights, t-values and weight enumerators.

Throughout, `alpha=None` stands for the Hamming weight, and row `j * n + a - 1` of a net is
position a of coordinate j.
"""

from .dual import DualNet
from .enumerators import dick_enumerator, hamming_enumerator
from .minimum import MinimumWeight, min_dick_weight, min_hamming_weight
from .t_values import ProjectionTValues, projection_t_values, t_value, t_values_by_m

__all__ = [
    "DualNet",
    "MinimumWeight",
    "ProjectionTValues",
    "dick_enumerator",
    "hamming_enumerator",
    "min_dick_weight",
    "min_hamming_weight",
    "projection_t_values",
    "t_value",
    "t_values_by_m",
]
