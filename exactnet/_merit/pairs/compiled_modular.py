"""Sums of products modulo a vector of primes p < 2^30, in Montgomery's arithmetic.

Sums stay below p · 2^32 and factors below 2p, so a product is below p · 2^32 too, and no word overflows.
"""

from typing import Any

from ..._support.compile_cache import inlined
from .lanes import makers, prefetch, store, times, where_less
from .layout import PRIME_LANES

load, spread = makers(PRIME_LANES)
_AHEAD = 12  # A sweep jumps about the table, so rows are fetched this many points early.


@inlined
def _reduced(value: Any, primes: Any, inverses: Any) -> Any:
    """value / 2^32 modulo p, where the inverses are -1/p modulo 2^32."""
    return (value + times(times(value, inverses), primes)) >> spread(32)


@inlined
def _plus_product(total: Any, x: Any, y: Any, ceiling: Any) -> Any:
    total = total + times(x, y)
    return where_less(total, ceiling, total, total - ceiling)


def add_sweep(table: Any, moduli: Any, sweep: Any, part: Any, weights: Any, running: Any, result: Any) -> None:
    """Leave in `result` the sum over a part of a sweep, divided by 2^(32 · 2s). `running` carries over."""
    points, groups, larger = sweep
    primes, inverses = load(moduli, 0), load(moduli, 1)
    zero, ceiling = spread(0), primes << spread(32)
    s, rank, terms = table.shape[1], table.shape[3], running.shape[1]
    total, row_length = zero, 2 * s * rank * PRIME_LANES
    for i in range(part[0], part[1]):
        later = points[min(i + _AHEAD, len(points) - 1)] * row_length
        for offset in range(later, later + row_length, 2 * PRIME_LANES):
            prefetch(table, offset)
        if i == 0 or groups[i] != groups[i - 1]:
            for t in range(2 * terms):
                store(running, t, zero)
        store(weights, 0, spread(1))
        count, row = 1, points[i] * s
        for j in range(s - 1):
            factors = (2 * (row + j) + 1 - larger[j, i]) * rank
            for w in range(count - 1, -1, -1):
                weight = load(weights, w)
                for r in range(rank):
                    store(weights, w * rank + r, _reduced(times(weight, load(table, factors + r)), primes, inverses))
            count *= rank
        own = larger[0, i] * terms if s > 1 else 0
        other = terms - own if s > 1 else 0
        factors = 2 * (row + s - 1) * rank
        for w in range(count):
            weight, met = load(weights, w), zero
            for r in range(rank):
                t = w * rank + r
                earlier = _reduced(load(running, other + t), primes, inverses)
                met = _plus_product(met, earlier, load(table, factors + r), ceiling)
                smaller = load(table, factors + rank + r)
                store(running, own + t, _plus_product(load(running, own + t), weight, smaller, ceiling))
            total = _plus_product(total, weight, _reduced(met, primes, inverses), ceiling)
    store(result, 0, total)


def add_products(table: Any, moduli: Any, choices: Any, products: Any, result: Any) -> None:
    """Add to `result` the sum over i of Π_r table[r, choices[r, i]], with one division by 2^32 for each r but 0.

    The rows of `products` advance together, so that no multiplication waits for the one before it.
    """
    primes, inverses = load(moduli, 0), load(moduli, 1)
    total, ceiling, one = load(result, 0), primes << spread(32), spread(1)
    for first in range(0, choices.shape[1], len(products)):
        count = min(len(products), choices.shape[1] - first)
        for i in range(count):
            store(products, i, load(table, choices[0, first + i]))
        for r in range(1, len(choices)):
            row, chosen = table[r], choices[r, first:]
            for i in range(count):
                store(products, i, _reduced(times(load(products, i), load(row, chosen[i])), primes, inverses))
        for i in range(count):
            total = _plus_product(total, load(products, i), one, ceiling)
    store(result, 0, total)
