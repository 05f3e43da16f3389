"""The exact-arithmetic reference for digital nets in quasi-Monte Carlo.

Sections, definitions and lemmas are those of Goda, Suzuki and Yoshiki, "An explicit construction
of optimal order quasi-Monte Carlo rules for smooth integrands".
"""

from . import oracle
from ._constructions.chen_skriganov import chen_skriganov, faure
from ._constructions.goda_suzuki_yoshiki import goda_suzuki_yoshiki, optimal_order_net
from ._constructions.interlacing import deinterlace_index, interlace, interlace_index, interlace_point
from ._constructions.niederreiter import niederreiter
from ._constructions.polynomial_lattice import polynomial_lattice
from ._constructions.randomised import digital_shift, linear_scramble, random_net
from ._digits import dick_weight, digit_add, digit_subtract, hamming_weight, nrt_weight
from ._duality.dual import DualNet
from ._duality.enumerators import dick_enumerator, hamming_enumerator
from ._duality.minimum import MinimumWeight, min_dick_weight, min_hamming_weight
from ._duality.t_values import ProjectionTValues, projection_t_values, t_value, t_values_by_m
from ._errors import ExactnetError, Interrupted, InvalidInput, LimitExceeded, Undecided
from ._formats.nets import read_net, write_net
from ._formats.points import read_points
from ._formats.sobol import sobol
from ._limits import limits
from ._net import DigitalNet, ShiftedNet
from ._sobolev.kernel import kernel
from ._sobolev.polynomials import integration_error, squared_norm
from ._sobolev.shift_mean import shift_mean_squared_error
from ._sobolev.worst_case import (
    ErrorEnclosure,
    WorstCaseError,
    squared_error,
    squared_error_enclosure,
    worst_case_error,
)
from ._text import to_text
from ._walsh.coefficients import (
    bernoulli_walsh_coefficient,
    kernel_walsh_coefficient,
    periodic_bernoulli_walsh_coefficient,
)
from ._walsh.cyclotomic import Cyclotomic
from ._walsh.functions import walsh, walsh_exponent

__version__ = "0.1.0"

__all__ = [
    "Cyclotomic",
    "DigitalNet",
    "DualNet",
    "ErrorEnclosure",
    "ExactnetError",
    "Interrupted",
    "InvalidInput",
    "LimitExceeded",
    "MinimumWeight",
    "ProjectionTValues",
    "ShiftedNet",
    "Undecided",
    "WorstCaseError",
    "bernoulli_walsh_coefficient",
    "chen_skriganov",
    "deinterlace_index",
    "dick_enumerator",
    "dick_weight",
    "digit_add",
    "digit_subtract",
    "digital_shift",
    "faure",
    "goda_suzuki_yoshiki",
    "hamming_enumerator",
    "hamming_weight",
    "integration_error",
    "interlace",
    "interlace_index",
    "interlace_point",
    "kernel",
    "kernel_walsh_coefficient",
    "limits",
    "linear_scramble",
    "min_dick_weight",
    "min_hamming_weight",
    "niederreiter",
    "nrt_weight",
    "optimal_order_net",
    "oracle",
    "periodic_bernoulli_walsh_coefficient",
    "polynomial_lattice",
    "projection_t_values",
    "random_net",
    "read_net",
    "read_points",
    "shift_mean_squared_error",
    "sobol",
    "squared_error",
    "squared_error_enclosure",
    "squared_norm",
    "t_value",
    "t_values_by_m",
    "to_text",
    "walsh",
    "walsh_exponent",
    "worst_case_error",
    "write_net",
]
