"""Weight enumerators of the dual from the N points, by MacWilliams identities.

Σ_{k in P^⊥} x^φ(k) = N^-1 Σ_{z in P} Π_j f(z_j), where f(z) = Σ_{k < b^n} x^φ(k) wal_k(z). Summed
over the non-zero values of one digit of k, ω^(κ ξ) gives b - 1 if ξ = 0 and -1 otherwise, so f
depends only on which digits of z are zero. Points with the same product form a class. Over F_q, ω is raised to the
trace of κ ξ, with the same sums.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any

import numpy as np
from flint import fmpz_poly

from .._net import DigitalNet
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from .dual import non_zero_digits
from .macwilliams_cost import CACHED_FACTORS, PATTERNS_AT_ONCE, macwilliams_cost, macwilliams_memory, terms_up_to

_WORK = "summing over the points"


def enumerator_by_points(net: DigitalNet, alpha: int | None, up_to: int | float) -> dict[int, int]:
    """The number of dual words of each weight that occurs, up to `up_to`."""
    require_affordable(
        f"the MacWilliams sum over {amount(net.size)} points",
        nanoseconds=macwilliams_cost(net, alpha, up_to),
        memory=macwilliams_memory(net, alpha, up_to),
    )
    terms = terms_up_to(net, alpha, up_to)
    sums = _hamming_sums(net, terms) if alpha is None else _dick_sums(net, min(alpha, net.n), terms)
    return {value: int(total) // net.size for value, total in enumerate(sums) if total}


def _patterns(net: DigitalNet) -> Iterator[np.ndarray]:
    done = 0
    for digits in net._range().digit_blocks():
        checkpoint(_WORK, done, net.size)
        yield non_zero_digits(net, digits)
        done += digits.shape[2]


def _hamming_sums(net: DigitalNet, terms: int) -> list[int]:
    """A point with v of its L digits non-zero has the product (1 - x)^v (1 + (b - 1)x)^(L - v).

    Its coefficients are the Krawtchouk polynomials at v, which obey a three-term recurrence.
    """
    b, length, sums = net.b, net.s * net.n, [0] * terms
    classes: Counter[int] = Counter()
    for non_zero in _patterns(net):
        values, counts = np.unique(non_zero.sum(axis=(0, 1)), return_counts=True)
        classes.update(dict(zip(values.tolist(), counts.tolist(), strict=True)))
    for done, (v, points) in enumerate(classes.items()):
        previous, current = 0, points
        for k in range(terms):
            if k % 256 == 0:
                checkpoint("transforming the weights of the points", done, len(classes))
            sums[k] += current
            following = (k + (b - 1) * (length - k) - b * v) * current - (b - 1) * (length - k + 1) * previous
            previous, current = current, following // (k + 1)
    return sums


def _dick_sums(net: DigitalNet, alpha: int, terms: int) -> list[Any]:
    total, done = fmpz_poly(), 0

    def tick() -> None:
        checkpoint(_WORK, done, net.size)

    factor = lru_cache(CACHED_FACTORS)(partial(_dick_factor, net, alpha, terms, tick))
    for patterns, points in _dick_classes(net, alpha):
        term = fmpz_poly([points])
        for pattern, repeats in Counter(patterns).items():
            tick()
            term = term.mul_low(_power(factor(pattern), repeats, terms), terms)
        total += term
        done += points
    return total.coeffs()


def _power(factor: Any, exponent: int, terms: int) -> Any:
    """FLINT's whole power of a short polynomial is far quicker than its truncated one."""
    return factor**exponent if factor.degree() * exponent < terms else factor.pow_trunc(exponent, terms)


def _dick_classes(net: DigitalNet, alpha: int) -> Iterator[tuple[tuple[bytes, ...], int]]:
    """The sorted patterns of non-zero digits in the coordinates, and how many points have them."""
    classes: Counter[tuple[bytes, ...]] = Counter()
    for non_zero in _patterns(net):
        if alpha == 1:  # Only the first non-zero digit matters.
            non_zero = np.logical_or.accumulate(non_zero, axis=1)
        packed = np.ascontiguousarray(np.packbits(non_zero, axis=1).transpose(2, 0, 1))
        classes.update(tuple(sorted(point)) for point in packed.view(f"V{packed.shape[2]}")[:, :, 0].tolist())
        if len(classes) * net.s > PATTERNS_AT_ONCE:
            yield from classes.items()
            classes.clear()
    yield from classes.items()


def _dick_factor(net: DigitalNet, alpha: int, terms: int, tick: Callable[[], None], pattern: bytes) -> Any:
    """f(z) for a coordinate z with this pattern of non-zero digits."""
    b, non_zero = net.b, np.unpackbits(np.frombuffer(pattern, dtype=np.uint8))[: net.n].tolist()
    leading_zeros = [*non_zero, 1].index(1)
    chosen = [fmpz_poly([1])] + [fmpz_poly()] * (alpha - 1)  # By the number of higher non-zero digits of k.
    complete = fmpz_poly()
    for a in range(min(net.n, terms), 0, -1):
        tick()
        character = -1 if non_zero[a - 1] else b - 1
        # Below the α highest, the digits of k are free: they sum to b^(a-1) on a zero prefix, else to 0.
        if a - 1 <= leading_zeros:
            complete += chosen[-1].left_shift(a) * (character * b ** (a - 1))
        for v in range(alpha - 1, 0, -1):
            chosen[v] = chosen[v] + (chosen[v - 1].left_shift(a) * character).truncate(terms)
    return sum(chosen, complete).truncate(terms)
