"""The exact-arithmetic reference for digital nets in quasi-Monte Carlo.

Sections, definitions and lemmas are those of Goda, Suzuki and Yoshiki, "An explicit construction
of optimal order quasi-Monte Carlo rules for smooth integrands".
"""

from . import _duality, _merit, _walsh, oracle
from ._constructions.chen_skriganov import chen_skriganov, faure
from ._constructions.goda_suzuki_yoshiki import goda_suzuki_yoshiki, optimal_order_net
from ._constructions.interlacing import deinterlace_index, interlace, interlace_index, interlace_point
from ._constructions.niederreiter import niederreiter
from ._constructions.polynomial_lattice import polynomial_lattice
from ._constructions.randomised import digital_shift, linear_scramble, random_net
from ._duality import *  # noqa: F403
from ._duality.shapes import shape_enumerator
from ._formats.nets import read_net, write_net
from ._formats.points import PointTable, read_point_table, read_points
from ._formats.precision import Rounding
from ._formats.sobol import sobol
from ._merit import *  # noqa: F403
from ._merit.proof_sums import cell_averaged_squared_error, dick_weight_sum, kernel_diagonal_sum
from ._net import Construction, DigitalNet, ShiftedNet
from ._net.digits import dick_weight, digit_add, digit_subtract, hamming_weight, nrt_weight
from ._support.exceptions import ExactnetError, Interrupted, InvalidInput, LimitExceeded, Undecided
from ._support.limits import limits
from ._support.moved import keep_module_names as _keep_module_names
from ._support.text import to_text
from ._walsh import *  # noqa: F403
from ._walsh.families import WalshCoefficients

__version__ = "0.2.0"

__all__ = [
    "Construction",
    "DigitalNet",
    "ExactnetError",
    "Interrupted",
    "InvalidInput",
    "LimitExceeded",
    "PointTable",
    "Rounding",
    "ShiftedNet",
    "Undecided",
    "WalshCoefficients",
    "cell_averaged_squared_error",
    "chen_skriganov",
    "deinterlace_index",
    "dick_weight",
    "dick_weight_sum",
    "digit_add",
    "digit_subtract",
    "digital_shift",
    "faure",
    "goda_suzuki_yoshiki",
    "hamming_weight",
    "interlace",
    "interlace_index",
    "interlace_point",
    "kernel_diagonal_sum",
    "limits",
    "linear_scramble",
    "niederreiter",
    "nrt_weight",
    "optimal_order_net",
    "oracle",
    "polynomial_lattice",
    "random_net",
    "read_net",
    "read_point_table",
    "read_points",
    "shape_enumerator",
    "sobol",
    "to_text",
    "write_net",
]
__all__ += _duality.__all__
__all__ += _merit.__all__
__all__ += _walsh.__all__

_keep_module_names(__name__, ["_digits", "_errors", "_limits", "_sobolev", "_text"])
_keep_module_names(__name__, [f"_sobolev.{name}" for name in ("kernel", "polynomials", "shift_mean", "worst_case")])
