# The public names. Type checkers and editors read this file, and `lazy_loader` imports each name on first use.

from . import oracle
from ._constructions.all_nets import AllNets, all_nets
from ._constructions.chen_skriganov import chen_skriganov, faure
from ._constructions.choices import all_digital_shifts, all_linear_scrambles
from ._constructions.derived import direct_product, hammersley, net_from_dual, u_u_plus_v, with_index_coordinate
from ._constructions.goda_suzuki_yoshiki import goda_suzuki_yoshiki, optimal_order_net
from ._constructions.interlacing import deinterlace_index, interlace, interlace_index, interlace_point
from ._constructions.niederreiter import niederreiter, niederreiter_polynomials
from ._constructions.polynomial_lattice import polynomial_lattice
from ._constructions.randomised import digital_shift, linear_scramble, random_net
from ._duality import (
    WEIGHT_METHODS,
    DualNet,
    MinimumWeight,
    ProjectionTValues,
    WeightBounds,
    certified_lower_bound,
    dick_enumerator,
    find_certificate,
    hamming_enumerator,
    min_dick_weight,
    min_hamming_weight,
    projection_t_values,
    t_from_weight,
    t_value,
    t_values_by_m,
    tighten_bounds,
)
from ._duality.shapes import shape_enumerator
from ._examples import known_nets, random_tms_net
from ._formats.nets import read_net, write_net
from ._formats.points import PointTable, read_point_table, read_points
from ._formats.precision import Rounding
from ._formats.sobol import sobol
from ._merit import (
    DiscrepancyEnclosure,
    ErrorEnclosure,
    StarDiscrepancy,
    WorstCaseError,
    gain_coefficient,
    haar_coefficient,
    integration_error,
    kernel,
    p_alpha,
    scrambled_variance,
    shift_mean_squared_error,
    squared_discrepancy,
    squared_discrepancy_enclosure,
    squared_error,
    squared_error_enclosure,
    squared_norm,
    star_discrepancy,
    wafom,
    worst_case_error,
)
from ._merit.proof_sums import cell_averaged_squared_error, dick_weight_sum, kernel_diagonal_sum
from ._net import Construction, DigitalNet, ShiftedNet, to_prime_field
from ._net.digits import dick_weight, digit_add, digit_positions, digit_subtract, hamming_weight, nrt_weight
from ._support.exceptions import ExactnetError, Interrupted, InvalidInput, LimitExceeded, Undecided
from ._support.limits import limits
from ._support.text import to_text
from ._walsh import (
    Cyclotomic,
    bernoulli_walsh_coefficient,
    decay_constant,
    decay_witness,
    kernel_walsh_coefficient,
    periodic_bernoulli_walsh_coefficient,
    walsh,
    walsh_coefficient,
    walsh_exponent,
)
from ._walsh.families import WalshCoefficients

__version__: str
__all__ = [
    "WEIGHT_METHODS",
    "AllNets",
    "Construction",
    "Cyclotomic",
    "DigitalNet",
    "DiscrepancyEnclosure",
    "DualNet",
    "ErrorEnclosure",
    "ExactnetError",
    "Interrupted",
    "InvalidInput",
    "LimitExceeded",
    "MinimumWeight",
    "PointTable",
    "ProjectionTValues",
    "Rounding",
    "ShiftedNet",
    "StarDiscrepancy",
    "Undecided",
    "WalshCoefficients",
    "WeightBounds",
    "WorstCaseError",
    "all_digital_shifts",
    "all_linear_scrambles",
    "all_nets",
    "bernoulli_walsh_coefficient",
    "cell_averaged_squared_error",
    "certified_lower_bound",
    "chen_skriganov",
    "decay_constant",
    "decay_witness",
    "deinterlace_index",
    "dick_enumerator",
    "dick_weight",
    "dick_weight_sum",
    "digit_add",
    "digit_positions",
    "digit_subtract",
    "digital_shift",
    "direct_product",
    "faure",
    "find_certificate",
    "gain_coefficient",
    "goda_suzuki_yoshiki",
    "haar_coefficient",
    "hammersley",
    "hamming_enumerator",
    "hamming_weight",
    "integration_error",
    "interlace",
    "interlace_index",
    "interlace_point",
    "kernel",
    "kernel_diagonal_sum",
    "kernel_walsh_coefficient",
    "known_nets",
    "limits",
    "linear_scramble",
    "min_dick_weight",
    "min_hamming_weight",
    "net_from_dual",
    "niederreiter",
    "niederreiter_polynomials",
    "nrt_weight",
    "optimal_order_net",
    "oracle",
    "p_alpha",
    "periodic_bernoulli_walsh_coefficient",
    "polynomial_lattice",
    "projection_t_values",
    "random_net",
    "random_tms_net",
    "read_net",
    "read_point_table",
    "read_points",
    "scrambled_variance",
    "shape_enumerator",
    "shift_mean_squared_error",
    "sobol",
    "squared_discrepancy",
    "squared_discrepancy_enclosure",
    "squared_error",
    "squared_error_enclosure",
    "squared_norm",
    "star_discrepancy",
    "t_from_weight",
    "t_value",
    "t_values_by_m",
    "tighten_bounds",
    "to_prime_field",
    "to_text",
    "u_u_plus_v",
    "wafom",
    "walsh",
    "walsh_coefficient",
    "walsh_exponent",
    "with_index_coordinate",
    "worst_case_error",
    "write_net",
]
