"""The field Q(ω_b), Walsh functions and Walsh coefficients."""

from .._support.reals import Real
from .coefficients import (
    bernoulli_walsh_coefficient,
    kernel_walsh_coefficient,
    periodic_bernoulli_walsh_coefficient,
)
from .cyclotomic import Cyclotomic
from .decay import decay_constant, decay_witness
from .functions import walsh, walsh_exponent
from .polynomials import walsh_coefficient

__all__ = [
    "Cyclotomic",
    "Real",
    "bernoulli_walsh_coefficient",
    "decay_constant",
    "decay_witness",
    "kernel_walsh_coefficient",
    "periodic_bernoulli_walsh_coefficient",
    "walsh",
    "walsh_coefficient",
    "walsh_exponent",
]
