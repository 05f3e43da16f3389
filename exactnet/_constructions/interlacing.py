"""Dick's digit interlacing (Section 3.2) of matrices, of points and of Walsh indices."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .._net import DigitalNet, Point, require_net
from .._net.digits import Index, assemble, digits_needed, expand
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief


def _checked_factor(beta: Any, dimension: int) -> int:
    beta = check.positive("beta", beta)
    if dimension % beta:
        raise InvalidInput(f"the dimension must be a multiple of beta = {brief(beta)}, not {dimension}")
    return beta


def interlace(net: DigitalNet, beta: int) -> DigitalNet:
    """The net whose matrix D_j has row h of C_{β(j-1)+i} as its row β(h-1)+i.

    >>> interlace(DigitalNet([[[1], [2]], [[3], [4]]], b=5), 2)
    DigitalNet([[[1], [3], [2], [4]]], b=5)
    """
    beta = _checked_factor(beta, require_net(net).s)
    by_block = net._entries.reshape(-1, beta, net.n, net.m)
    return DigitalNet._of(by_block.transpose(0, 2, 1, 3).reshape(-1, beta * net.n, net.m), net.b)


def _weave(block: Sequence[int], b: int, length: int) -> int:
    columns = zip(*(expand(k, b, length) for k in block), strict=True)
    return assemble((digit for column in columns for digit in column), b)


def interlace_index(k: Sequence[int], beta: int, *, b: int) -> tuple[int, ...]:
    """E_β(k) from the proof of Lemma 4, applied to each block of β consecutive components.

    >>> interlace_index((0b11, 0b01), 2, b=2) == (0b0111,)
    True
    """
    b, vector = check.prime(b), check.index_vector("k", k)
    beta = _checked_factor(beta, len(vector))
    length = len(expand(max(vector), b))
    return tuple(_weave(vector[j : j + beta], b, length) for j in range(0, len(vector), beta))


def deinterlace_index(k: Index, beta: int, *, b: int) -> tuple[int, ...]:
    """The inverse of `interlace_index`.

    >>> deinterlace_index(interlace_index((7, 0, 3, 30), 2, b=5), 2, b=5)
    (7, 0, 3, 30)
    """
    b, beta = check.prime(b), check.positive("beta", beta)
    expansions = [expand(k_j, b) for k_j in check.index_vector("k", k)]
    require_affordable(f"{brief(beta)} components", memory=50 * beta * len(expansions))
    return tuple(assemble(digits[i::beta], b) for digits in expansions for i in range(beta))


def interlace_point(x: Sequence[Fraction], beta: int, *, b: int) -> Point:
    """The point whose coordinate j takes its digits from β consecutive coordinates of x in turn.

    >>> interlace_point((Fraction(1, 2), Fraction(3, 4)), 2, b=2)  # 0.10 and 0.11 give 0.1101
    (Fraction(13, 16),)
    """
    b, point = check.prime(b), check.unit_point("x", x)
    beta = _checked_factor(beta, len(point))
    n = 0
    for value in point:
        if (needed := digits_needed(value.denominator, b)) is None:
            raise InvalidInput(f"x must have finitely many base-{b} digits, not {brief(value)}")
        n = max(n, needed)
    numerators = [int(value * b**n) for value in point]
    blocks = (numerators[j : j + beta] for j in range(0, len(point), beta))
    return tuple(Fraction(_weave(block[::-1], b, n), b ** (beta * n)) for block in blocks)
