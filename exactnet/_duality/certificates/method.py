"""The method "certificate": a checked lower bound, and the lightest witness that comes without a search."""

from ..._net import DigitalNet
from ..._support.limits import require_affordable
from ..bounds import WeightBounds
from ..definition import galois_cost
from ..dual import first_relation
from .checker import certified_lower_bound
from .finder import Certificate, find_certificate, lightest_surplus


def certificate_cost(net: DigitalNet, certificate: Certificate, alpha: int | None) -> int:
    """Estimated nanoseconds for the check."""
    s, n, m = net.s, net.n, net.m
    orders = 1 + max(r for rows in certificate for _, r in rows)
    rows = 2 * galois_cost(net._field) * s * n * m + 100_000 * orders * m
    if alpha is None:
        return rows
    above = min(alpha, n) - 1
    states = above * min(m, above * orders) * min(orders, 3)
    return rows + 300 * s * m * min(n, m) + 300 * min(n, m) * n * (1 + states)


def by_certificate(bounds: WeightBounds, effort: int | float | None = None) -> bool:
    """Whether the net has a certificate. With `effort`, one that costs more nanoseconds to check is passed over."""
    net, alpha = bounds.net, bounds.alpha
    if bounds.certificate is not None:
        return True
    if (certificate := find_certificate(net)) is None:
        return False
    cost = certificate_cost(net, certificate, alpha)
    if effort is not None and cost > effort:
        return False
    require_affordable("checking the certificate", nanoseconds=cost)
    lower = certified_lower_bound(net, certificate, alpha)
    if alpha is not None:
        bounds.offer(first_relation(net, lightest_surplus(net, alpha)))
    if lower > bounds.upper:
        raise AssertionError(f"the certificate proves {lower}, but a dual word weighs {bounds.upper}")
    bounds.certificate, bounds.certified = certificate, lower
    if lower >= bounds.lower:
        bounds.lower, bounds.method = lower, "certificate"
    return True
