"""The paper's construction (Section 3.3): Chen–Skriganov nets, interlaced."""

from collections.abc import Iterable

from .._net import Construction, DigitalNet
from .._support import arguments as check
from .chen_skriganov import field_and_nodes, matrices_and_nodes
from .interlacing import interlaced_matrices


def goda_suzuki_yoshiki(
    *, b: int, s: int, beta: int, g: int, w: int, nodes: Iterable[int] | None = None, method: str = "auto"
) -> DigitalNet:
    r"""The net $P$ of Section 3.3, with $b^{gw}$ points and $\beta gw$ digits.

    It is the Chen–Skriganov net $Q$ in $\beta s$ dimensions, interlaced at order $\beta$.

    Args:
        b: At least $\beta gs$. The paper asks for a prime; a power of one is also taken.
        s: The dimension.
        beta: The order of interlacing.
        g: The number of nodes for each matrix of $Q$.
        w: The number of rows for each node.
        nodes: The $\beta gs$ distinct elements $\beta_{j,l}$, with $l$ running fastest. By default 0, 1, 2, ….
        method: As in `chen_skriganov`.

    Examples:
        >>> from exactnet import chen_skriganov, interlace
        >>> q = chen_skriganov(b=5, s=2, g=2, w=3)
        >>> goda_suzuki_yoshiki(b=5, s=1, beta=2, g=2, w=3) == interlace(q, 2)
        True
    """
    field, nodes = field_and_nodes(b, nodes)
    s, beta = check.positive("s", s), check.positive("beta", beta)
    g, w = check.positive("g", g), check.positive("w", w)
    C, chosen = matrices_and_nodes(field, beta * s, g, w, nodes, method, "beta·g·s")
    D = interlaced_matrices(C, beta)
    return DigitalNet._of(D, field, Construction(beta, g, w, chosen))


def least_g(alpha: int, s: int, beta: int) -> int:
    """The least g that Theorem 1 admits."""
    return max(2 * alpha * s, s * (beta - 1) // 2)


def optimal_order_net(*, alpha: int, s: int, w: int, b: int | None = None) -> DigitalNet:
    r"""The net of Theorem 1 with the least parameters that it admits.

    These are $\beta = 2\alpha$, $g = 2\alpha s$, and the least prime $b \ge \beta gs$.

    Args:
        alpha: The smoothness, at least 2.
        s: The dimension.
        w: The size: the net has $b^{gw}$ points.
        b: Another base, at least $\beta gs$. It may be a power of a prime, though the theorem speaks only of primes.

    Examples:
        >>> optimal_order_net(alpha=2, s=2, w=1) == goda_suzuki_yoshiki(b=67, s=2, beta=4, g=8, w=1)
        True
    """
    alpha, s = check.integer("alpha", alpha, 2), check.positive("s", s)
    beta = 2 * alpha
    g = least_g(alpha, s, beta)
    b = check.least_prime_from(beta * g * s) if b is None else b
    return goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w)
