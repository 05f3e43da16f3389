"""Chen and Skriganov's nets (Section 3.1), and Faure's as the case g = 1."""

from collections.abc import Iterable
from math import comb

import numpy as np

from .._net import Construction, DigitalNet
from .._net.entries import require_storable, storage_dtype
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief


def checked_nodes(b: int, count: int, rule: str, nodes: Iterable[int] | None) -> tuple[int, ...]:
    """`count` distinct elements of F_b; `rule` is how the paper writes that count."""
    if b < count:
        raise InvalidInput(
            f"b must be at least {rule} = {brief(count)}, not {b}; "
            f"the least prime that works is {brief(check.least_prime_from(count))}"
        )
    if nodes is None:
        return tuple(range(count))
    chosen = check.integers("nodes", nodes, 0, b - 1)
    if len(chosen) != count:
        raise InvalidInput(f"nodes must have {rule} = {count} elements, not {len(chosen)}")
    first_at: dict[int, int] = {}
    for i, node in enumerate(chosen):
        if first_at.setdefault(node, i) != i:
            raise InvalidInput(f"nodes must be distinct, but {node} is repeated at {first_at[node]} and {i}")
    return chosen


def require_buildable(b: int, s: int, g: int, w: int) -> None:
    require_storable(b, s, g * w, g * w, nanoseconds_each=1000 + g * w * w // 10)


def matrices_from_nodes(b: int, g: int, w: int, nodes: tuple[int, ...]) -> np.ndarray:
    """Row (l-1)w + i of C_j has binom(v-1, i-1) β_{j,l}^(v-i) in column v; here i and v count from 0."""
    entries = np.zeros((len(nodes), w, g * w), dtype=storage_dtype(b))
    for i in range(w):
        binomials = [comb(v, i) for v in range(i, g * w)]  # The binomial is 0 for v < i.
        for block, node in zip(entries, nodes, strict=True):
            block[i, i:] = [binomial * pow(node, e, b) % b for e, binomial in enumerate(binomials)]  # 0^0 = 1
    return entries.reshape(-1, g * w, g * w)


def chen_skriganov(*, b: int, s: int, g: int, w: int, nodes: Iterable[int] | None = None) -> DigitalNet:
    """The Chen–Skriganov net with b^(gw) points in s dimensions, for a prime b >= gs.

    `nodes` lists the gs distinct elements β_{j,l}, j major; the default is 0, 1, 2, ....

    >>> chen_skriganov(b=5, s=2, g=2, w=1)
    DigitalNet([[[1, 0], [1, 1]], [[1, 2], [1, 3]]], b=5)
    """
    b, s, g, w = check.prime(b), check.positive("s", s), check.positive("g", g), check.positive("w", w)
    if b >= g * s:
        require_buildable(b, s, g, w)
    chosen = checked_nodes(b, g * s, "g·s", nodes)
    return DigitalNet._of(matrices_from_nodes(b, g, w, chosen), b, Construction(1, g, w, chosen))


def faure(*, b: int, s: int, m: int) -> DigitalNet:
    """The first b^m points of Faure's sequence, for a prime b >= s: C_j is Pascal's matrix to the power j-1.

    >>> faure(b=3, s=3, m=4) == chen_skriganov(b=3, s=3, g=1, w=4)
    True
    """
    b, s, m = check.prime(b), check.positive("s", s), check.positive("m", m)
    if b < s:
        checked_nodes(b, s, "s", None)
    return chen_skriganov(b=b, s=s, g=1, w=m)
