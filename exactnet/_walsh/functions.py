"""Walsh functions (Definitions 4 and 5)."""

from typing import Any

from .._net.digits import Index, expand
from .._support import arguments as check
from .cyclotomic import Cyclotomic


def walsh_exponent(k: Index, x: Any, *, b: int) -> int:
    """The e in 0..b-1 with wal_k(x) = ω^e, for rational x in [0, 1)^s. It works for a prime of any size."""
    b, indices, point = check.prime(b), check.index_vector("k", k), check.unit_point("x", x)
    check.same_length("k and x", indices, point)
    exponent = 0
    for k_j, x_j in zip(indices, point, strict=True):
        remainder = x_j.numerator
        for kappa in expand(k_j, b):
            xi, remainder = divmod(remainder * b, x_j.denominator)
            exponent += kappa * xi
    return exponent % b


def walsh(k: Index, x: Any, *, b: int) -> Cyclotomic:
    """wal_k(x) = ω^(κ_0 ξ_1 + κ_1 ξ_2 + ...), for scalars or vectors.

    >>> from fractions import Fraction
    >>> walsh(1, Fraction(1, 2), b=2) == -1
    True
    """
    return Cyclotomic.root_of_unity(walsh_exponent(k, x, b=b), b=b)
