"""Minimum weights by weighing the whole dual in blocks."""

import numpy as np

from .._net import DigitalNet
from .._net.digits import assemble
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .bounds import WeightBounds
from .dual import DualNet, non_zero_digits
from .literal import SEARCH_HINT


def enumeration_cost(net: DigitalNet, dimension: int) -> int:
    """Estimated nanoseconds for a dual of this dimension."""
    digits = net.b**dimension // (net.b - 1) * net.s * net.n * net._field.e
    return digits * (4 if net._field.p < 2**31 else 100) + 300_000 * dimension


def by_enumeration(bounds: WeightBounds) -> None:
    dual = DualNet(bounds.net)
    cost = enumeration_cost(dual.net, dual.dimension)
    require_affordable(f"listing {dual._described()}", nanoseconds=cost, hint=SEARCH_HINT)
    done, total = 0, dual.size // (dual.net.b - 1)
    for digits in dual._digit_blocks():
        checkpoint("listing the dual", done, total)
        lightest = _weights(non_zero_digits(dual.net, digits), bounds.alpha).argmin()
        bounds.offer(tuple(assemble(own, dual.net._field.p) for own in digits[:, :, lightest].tolist()))
        done += digits.shape[2]
    bounds.lower = bounds.upper


def _weights(non_zero: np.ndarray, alpha: int | None) -> np.ndarray:
    if alpha is None:
        return non_zero.sum(axis=(0, 1))
    n = non_zero.shape[1]
    dtype = np.min_scalar_type(n * n)
    seen, total = np.zeros((2, *non_zero[:, 0].shape), dtype=dtype)
    for a in range(n, 0, -1):
        counted = non_zero[:, a - 1] & (seen < min(alpha, n))
        seen += counted
        total += counted * dtype.type(a)
    return total.sum(axis=0, dtype=np.int64)
