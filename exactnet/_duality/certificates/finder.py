"""Reads a certificate off the matrices. A mistake here can lose a certificate, but never prove a false bound."""

from collections import defaultdict, deque
from math import comb

import numpy as np

from ..._net import DigitalNet, require_net
from ..._net.field import Field
from ..._support.clock import checkpoint

Certificate = tuple[tuple[tuple[int, int], ...], ...]


def find_certificate(net: DigitalNet) -> Certificate | None:
    """A node and an order for each row, if the rows are distinct Hasse derivatives of polynomials.

    That is so for Faure's nets, Chen and Skriganov's and their interlacings, with any nodes and wherever
    the matrices came from. `certified_lower_bound` checks the certificate and turns it into a bound.

    Args:
        net: Any digital net.

    Returns:
        For each coordinate and each of its rows, a pair (node, order); or None.

    Example:
        >>> from exactnet import certified_lower_bound, chen_skriganov, sobol
        >>> net = chen_skriganov(b=5, s=1, g=2, w=2, nodes=[3, 1])
        >>> find_certificate(net), find_certificate(sobol(s=3, m=4))
        ((((3, 0), (3, 1), (1, 0), (1, 1)),), None)
        >>> net = chen_skriganov(b=101, s=5, g=20, w=2)
        >>> certified_lower_bound(net, find_certificate(net), alpha=1) == net.m + 1
        True
    """
    b, m, rows, field = require_net(net).b, net.m, net._rows, net._field
    # A derivative of order r starts with r zeros and a 1.
    orders = (rows != 0).argmax(axis=1)
    if (rows[np.arange(len(rows)), orders] != 1).any() or len(rows) > b * m:
        return None
    nodes = _nodes(rows, orders.tolist(), field)
    pairs = list(zip(nodes, orders.tolist(), strict=True))
    if len(set(pairs)) < len(pairs) or max(nodes) >= b:
        return None
    for r in set(orders.tolist()):
        own, z = rows[orders == r], np.array(nodes, dtype=rows.dtype)[orders == r]
        power = np.ones_like(z)
        for v in range(r, m):
            checkpoint("looking for a certificate")
            if (own[:, v] != field.multiply(comb(v, r) % field.p, power)).any():
                return None
            power = field.multiply(power, z)
    return tuple(tuple(pairs[j * net.n : (j + 1) * net.n]) for j in range(net.s))


def _nodes(rows: np.ndarray, orders: list[int], field: Field) -> list[int]:
    """A row shows its node z as binom(v, r) z^(v-r) in the column v = r + e, for e = 1 or a power of p.

    Where every such binomial is 0 the row does not depend on z, and takes the node that is next in line.
    """
    p, m, nodes = field.p, rows.shape[1], []
    waiting: dict[int, deque[int]] = defaultdict(deque)  # The nodes that have reached each order.
    for index, r in enumerate(orders):
        e = 1
        while r + e < m and comb(r + e, r) % p == 0:
            e *= p
        if r + e < m:
            z = int(field.multiply(int(rows[index, r + e]), pow(comb(r + e, r), -1, p)))
            if e > 1 and field.e > 1:  # That is z^e, which in a prime field is z, by Fermat.
                z = int(field.power(z, pow(e, -1, field.order - 1)))
            if z in waiting[r]:
                waiting[r].remove(z)
        else:
            z = waiting[r].popleft() if waiting[r] else index if m == 1 else 0
        waiting[r + 1].append(z)
        nodes.append(z)
    return nodes


def lightest_surplus(net: DigitalNet, alpha: int) -> list[int]:
    """The m + 1 rows of least μ_alpha, which must be dependent; all the rows, if there are no more."""
    if net.s * net.n <= net.m:
        return list(range(net.s * net.n))
    # Of c rows in one coordinate, the first c are the lightest.
    weights = [sum(range(max(0, c - alpha) + 1, c + 1)) for c in range(min(net.n, net.m + 1) + 1)]
    best: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    for _ in range(min(net.s, net.m + 1)):
        checkpoint("looking for a witness")
        grown: dict[int, tuple[int, tuple[int, ...]]] = {}
        for total, (weight, counts) in best.items():
            for c, own in enumerate(weights[: net.m + 2 - total]):
                if total + c not in grown or weight + own < grown[total + c][0]:
                    grown[total + c] = (weight + own, (*counts, c))
        best = grown
    return [j * net.n + a for j, c in enumerate(best[net.m + 1][1]) for a in range(c)]
