"""Weight enumerators of the dual from the N points, by MacWilliams identities.

Σ_{k in P^⊥} x^φ(k) = N^-1 Σ_{z in P} Π_j f(z_j), where f(z) = Σ_{k < b^n} x^φ(k) wal_k(z). Summed
over the non-zero values of one digit of k, ω^(κ ξ) gives b - 1 if ξ = 0 and -1 otherwise, so f
depends only on which digits of z are zero.
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache, partial
from math import comb
from typing import Any

import numpy as np
from flint import fmpz_poly

from .._net import DigitalNet, require_net
from .._net.digits import weight
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.limits import require_affordable
from .._support.text import amount
from .dual import DualNet


def _largest_weight(net: DigitalNet, alpha: int | None) -> int:
    return net.s * (net.n if alpha is None else sum(range(net.n, max(0, net.n - alpha), -1)))


def macwilliams_cost(net: DigitalNet, alpha: int | None, up_to: int | float) -> int:
    """Estimated nanoseconds: a pass over the digits, and a product for each class of points."""
    terms = int(min(up_to, _largest_weight(net, alpha))) + 1
    rows = net.s * net.n
    bits = min(rows, terms * rows.bit_length()) * net.b.bit_length()
    each = net.s * 200 + (min(net.s, net.n + 1) if alpha == 1 else net.s) * (2000 + 60 * terms * (1 + bits // 128))
    if alpha is None:
        classes = rows + 1
    elif alpha == 1:
        classes = comb(net.n + net.s, net.n)
    else:
        classes, each = 2**rows, each + rows * min(alpha, net.n) * (1000 + 10 * terms)
    return net.size * (300 + rows * (3 if net.b < 2**31 else 100)) + min(net.size, classes) * each


def enumerator_by_points(net: DigitalNet, alpha: int | None, up_to: int | float) -> dict[int, int]:
    """The number of dual words of each weight that occurs, up to `up_to`."""
    require_affordable(
        f"the MacWilliams sum over {amount(net.size)} points", nanoseconds=macwilliams_cost(net, alpha, up_to)
    )
    terms = int(min(up_to, _largest_weight(net, alpha))) + 1
    transform = _hamming_transform if alpha is None else partial(_dick_transform, min(alpha, net.n))
    factor: Callable[[Any], Any] = lru_cache(maxsize=2**14)(partial(transform, net, terms))
    total, done = fmpz_poly(), 0
    for digits in net._range().digit_blocks():
        for patterns, points in _classes(digits != 0, alpha).items():
            checkpoint("summing over the points", done, net.size)
            term = fmpz_poly([points])
            for pattern, repeats in Counter(patterns).items():
                term = term.mul_low(factor(pattern).pow_trunc(repeats, terms), terms)
            total += term
        done += digits.shape[2]
    return {value: int(count) // net.size for value, count in enumerate(total.coeffs()) if count}


def _classes(non_zero: np.ndarray, alpha: int | None) -> Counter[tuple[Any, ...]]:
    """Points with the same product, and how many of them there are."""
    if alpha is None:
        values, counts = np.unique(non_zero.sum(axis=(0, 1)), return_counts=True)
        return Counter({(value,): count for value, count in zip(values.tolist(), counts.tolist(), strict=True)})
    if alpha == 1:  # Only the first non-zero digit matters.
        non_zero = np.logical_or.accumulate(non_zero, axis=1)
    packed = np.ascontiguousarray(np.packbits(non_zero, axis=1).transpose(2, 0, 1))
    patterns = packed.view(f"V{packed.shape[2]}")[:, :, 0]
    return Counter(tuple(sorted(point)) for point in patterns.tolist())


def _hamming_transform(net: DigitalNet, terms: int, non_zero: int) -> Any:
    zeros = fmpz_poly([1, net.b - 1]).pow_trunc(net.s * net.n - non_zero, terms)
    return zeros.mul_low(fmpz_poly([1, -1]).pow_trunc(non_zero, terms), terms)


def _dick_transform(alpha: int, net: DigitalNet, terms: int, pattern: bytes) -> Any:
    b, non_zero = net.b, np.unpackbits(np.frombuffer(pattern, dtype=np.uint8))[: net.n].tolist()
    leading_zeros = [*non_zero, 1].index(1)
    chosen = [fmpz_poly([1])] + [fmpz_poly()] * (alpha - 1)  # By the number of higher non-zero digits of k.
    complete = fmpz_poly()
    for a in range(min(net.n, terms), 0, -1):
        character = -1 if non_zero[a - 1] else b - 1
        # Below the α highest, the digits of k are free: they sum to b^(a-1) on a zero prefix, else to 0.
        if a - 1 <= leading_zeros:
            complete += chosen[-1].left_shift(a) * (character * b ** (a - 1))
        for v in range(alpha - 1, 0, -1):
            chosen[v] = chosen[v] + (chosen[v - 1].left_shift(a) * character).truncate(terms)
    return sum(chosen, complete).truncate(terms)


def _enumerator(net: DigitalNet, alpha: int | None, method: str, time_limit: float | None) -> dict[int, int]:
    dual = DualNet(require_net(net))
    check.choice("method", method, ("auto", "macwilliams", "definition"))
    largest = _largest_weight(net, alpha)
    with deadline(time_limit):
        if method == "auto" and macwilliams_cost(net, alpha, largest) < dual._listing_cost():
            method = "macwilliams"
        if method == "macwilliams":
            return enumerator_by_points(net, alpha, largest)
        return dict(sorted(Counter(weight(k, net.b, alpha) for k in dual._listed()).items()))


def hamming_enumerator(net: DigitalNet, method: str = "auto", *, time_limit: float | None = None) -> dict[int, int]:
    """{w: the number of k in P^⊥ with ϰ(k) = w}, by "macwilliams" or by "definition".

    >>> hamming_enumerator(DigitalNet([[[1]], [[1]], [[1]]], b=2))  # The words of even weight.
    {0: 1, 2: 3}
    """
    return _enumerator(net, None, method, time_limit)


def dick_enumerator(
    net: DigitalNet, alpha: int, method: str = "auto", *, time_limit: float | None = None
) -> dict[int, int]:
    """{w: the number of k in P^⊥ with μ_alpha(k) = w}. alpha = 1 gives the NRT enumerator."""
    return _enumerator(net, check.positive("alpha", alpha), method, time_limit)
