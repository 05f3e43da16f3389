"""The paper's construction (Section 3.3): Chen–Skriganov nets, interlaced."""

from collections.abc import Iterable

from .._net import Construction, DigitalNet
from .._support import arguments as check
from .chen_skriganov import checked_nodes, matrices_from_nodes, require_buildable
from .interlacing import interlace


def goda_suzuki_yoshiki(*, b: int, s: int, beta: int, g: int, w: int, nodes: Iterable[int] | None = None) -> DigitalNet:
    """The net P of Section 3.3, with b^(gw) points and βgw digits, for a prime b >= βgs.

    `nodes` lists the βgs distinct elements β_{j,l}, j major; the default is 0, 1, 2, ....

    >>> from exactnet import chen_skriganov
    >>> q = chen_skriganov(b=5, s=2, g=2, w=3)
    >>> goda_suzuki_yoshiki(b=5, s=1, beta=2, g=2, w=3) == interlace(q, 2)
    True
    """
    b, s, beta = check.prime(b), check.positive("s", s), check.positive("beta", beta)
    g, w = check.positive("g", g), check.positive("w", w)
    if b >= beta * g * s:
        require_buildable(b, beta * s, g, w)
    chosen = checked_nodes(b, beta * g * s, "beta·g·s", nodes)
    p = interlace(DigitalNet._of(matrices_from_nodes(b, g, w, chosen), b), beta)
    return DigitalNet._of(p._entries, b, Construction(beta, g, w, chosen))


def least_g(alpha: int, s: int, beta: int) -> int:
    """The least g that Theorem 1 admits."""
    return max(2 * alpha * s, s * (beta - 1) // 2)


def optimal_order_net(*, alpha: int, s: int, w: int) -> DigitalNet:
    """The net of Theorem 1 for smoothness alpha >= 2, with the least β, g and b that it admits.

    >>> optimal_order_net(alpha=2, s=2, w=1).size == 67**8
    True
    """
    alpha, s = check.integer("alpha", alpha, 2), check.positive("s", s)
    beta = 2 * alpha
    g = least_g(alpha, s, beta)
    return goda_suzuki_yoshiki(b=check.least_prime_from(beta * g * s), s=s, beta=beta, g=g, w=w)
