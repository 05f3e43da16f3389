"""The net Q behind an interlaced net P."""

from exactnet import DigitalNet, InvalidInput, chen_skriganov
from exactnet._net import require_net


def underlying(net: DigitalNet, beta: int, q: DigitalNet | None) -> DigitalNet:
    """`q` if given; the Chen–Skriganov net of a constructed P; or else P's own rows, dealt out in turn."""
    built = net._construction
    if q is None and built is not None and built.beta == beta:
        return chen_skriganov(b=net.b, s=beta * net.s, g=built.g, w=built.w, nodes=built.nodes)
    if q is None:
        return DigitalNet([matrix[i::beta] for matrix in net._entries for i in range(beta)], net.b)
    expected = (net.b, beta * net.s, net.n // beta, net.m)
    if (require_net(q).b, q.s, q.n, q.m) != expected:
        raise InvalidInput(f"q must have (b, s, n, m) = {expected}, not {(q.b, q.s, q.n, q.m)}")
    return q
