"""Dick's digit interlacing (Section 3.2) of matrices, of points and of Walsh indices."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .._net import DigitalNet, Point, require_net
from .._net.digits import Index, assemble, expand, fraction, over_one_power
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief


def _checked_factor(beta: Any, dimension: int) -> int:
    beta = check.positive("beta", beta)
    if dimension % beta:
        raise InvalidInput(f"the dimension must be a multiple of beta = {brief(beta)}, not {dimension}")
    return beta


def interlaced_matrices(C: Any, beta: int) -> Any:
    """D_1, ..., D_s: row β(h-1) + i of D_j is row h of C_{β(j-1)+i}. A galois array gives a galois array."""
    s, (n, m) = len(C) // beta, C.shape[1:]
    D = np.empty_like(C, shape=(s, beta * n, m))
    j, h = np.ogrid[1 : s + 1, 1 : n + 1]
    for i in range(1, beta + 1):
        checkpoint("interlacing", i, beta)
        D[j - 1, beta * (h - 1) + i - 1] = C[beta * (j - 1) + i - 1, h - 1]
    return D


def interlace(net: DigitalNet, beta: int) -> DigitalNet:
    r"""Dick's digit interlacing (Section 3.2), which turns $\beta s$ coordinates into $s$.

    Row $\beta(h-1)+i$ of the new matrix $D_j$ is row $h$ of $C_{\beta(j-1)+i}$.

    Args:
        net: A net whose dimension is a multiple of `beta`.
        beta: The order of interlacing.

    Examples:
        >>> interlace(DigitalNet([[[1], [2]], [[3], [4]]], b=5), 2)
        DigitalNet([[[1], [3], [2], [4]]], b=5)
    """
    beta = _checked_factor(beta, require_net(net).s)
    return DigitalNet._of(interlaced_matrices(net._entries, beta), net._field)


def _weave(block: Sequence[int], b: int, length: int) -> int:
    columns = zip(*(expand(k, b, length) for k in block), strict=True)
    return assemble((digit for column in columns for digit in column), b)


def interlace_index(k: Sequence[int], beta: int, *, b: int) -> tuple[int, ...]:
    r"""The map $\mathcal{E}_\beta$ from the proof of Lemma 4, which takes the dual of $Q$ to that of $P$.

    On each block of $\beta$ components $k_j = \sum_a \kappa_{a,j} b^a$ it is

    $$\mathcal{E}_\beta(k_1, \dots, k_\beta) = \sum_{a \ge 0} \sum_{j=1}^{\beta} \kappa_{a,j} b^{a\beta + j - 1}.$$

    Args:
        k: Non-negative integers, a multiple of `beta` in number.
        beta: The order of interlacing.
        b: The base.

    Examples:
        >>> interlace_index((0b11, 0b01), 2, b=2) == (0b0111,)
        True
    """
    b, vector = check.base(b), check.index_vector("k", k)
    beta = _checked_factor(beta, len(vector))
    length = len(expand(max(vector), b))
    return tuple(_weave(vector[j : j + beta], b, length) for j in range(0, len(vector), beta))


def deinterlace_index(k: Index, beta: int, *, b: int) -> tuple[int, ...]:
    r"""The inverse of `interlace_index`: it deals the digits of each component out to $\beta$ components.

    Args:
        k: A non-negative integer, or a sequence of them.
        beta: The order of interlacing.
        b: The base.

    Examples:
        >>> deinterlace_index(interlace_index((7, 0, 3, 30), 2, b=5), 2, b=5)
        (7, 0, 3, 30)
    """
    b, beta = check.base(b), check.positive("beta", beta)
    expansions = [expand(k_j, b) for k_j in check.index_vector("k", k)]
    count = beta * len(expansions)
    require_affordable(f"{brief(count)} components", nanoseconds=1000 * count, memory=50 * count)
    return tuple(assemble(digits[i::beta], b) for digits in expansions for i in range(beta))


def interlace_point(x: Sequence[Fraction], beta: int, *, b: int) -> Point:
    r"""The point whose coordinate $j$ takes its digits from $\beta$ consecutive coordinates of $x$ in turn.

    Args:
        x: Fractions in $[0, 1)$ with finitely many digits, a multiple of `beta` in number.
        beta: The order of interlacing.
        b: The base.

    Examples:
        >>> interlace_point((Fraction(1, 2), Fraction(3, 4)), 2, b=2)  # 0.10 and 0.11 give 0.1101
        (Fraction(13, 16),)
    """
    b, point = check.base(b), check.unit_point("x", x)
    beta = _checked_factor(beta, len(point))
    numerators, n = over_one_power("x", point, b)
    blocks = (numerators[j : j + beta] for j in range(0, len(point), beta))
    return tuple(fraction(_weave(block[::-1], b, n), b ** (beta * n)) for block in blocks)
