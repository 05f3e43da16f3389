"""Estimates for the MacWilliams sums, for a net whose digits look random. The floats here touch no result."""

import math

from .._net import DigitalNet

CACHED_FACTORS = 2**14
PATTERNS_AT_ONCE = 2**20


def _highest_sum(n: int, count: int) -> int:
    return sum(range(n, max(0, n - count), -1))


def terms_up_to(net: DigitalNet, alpha: int | None, up_to: int | float) -> int:
    """How many weights there can be from 0 to `up_to`."""
    return int(min(up_to, net.s * (net.n if alpha is None else _highest_sum(net.n, alpha)))) + 1


def _bits(net: DigitalNet, terms: int) -> int:
    """The size of the largest count."""
    rows = net.s * net.n
    return math.ceil(min(rows * math.log2(net.b), terms * math.log2(rows * net.b)))


def macwilliams_memory(net: DigitalNet, alpha: int | None, up_to: int | float) -> int:
    terms = terms_up_to(net, alpha, up_to)
    return terms * (100 + _bits(net, terms) // (4 if alpha is None else 1))


def macwilliams_cost(net: DigitalNet, alpha: int | None, up_to: int | float) -> int:
    """Nanoseconds: a pass over the digits, and a product for each class of points."""
    b, rows, terms = net.b, net.s * net.n, terms_up_to(net, alpha, up_to)
    reading = net.size * (30 + rows * net._field.e * (2 if net._field.p < 2**31 else 100))
    lines = 1 + net.size // (b - 1)  # The multiples of a point are in its class.
    if alpha is None:
        classes = min(lines, 3 + 8 * math.isqrt(rows // b + 1))
        return 100_000 + reading + classes * terms * (400 + _bits(net, terms) // 3)
    sorting = net.size * (500 + 120 * net.s)
    return 100_000 + 2 * reading + sorting + _dick_products(net, min(alpha, net.n), terms, lines)


def _dick_products(net: DigitalNet, alpha: int, terms: int, lines: int) -> int:
    """The zero point has long factors with large coefficients. Those of a typical point are far smaller."""
    b, s, n = min(net.b, 2**64), net.s, net.n
    # A factor holds the alpha - 1 highest positions anywhere, and one more at the first non-zero digit.
    degree = min(terms, _highest_sum(n, alpha - 1) + 2)
    bits = 2 + min(n, (alpha - 1) * math.log2(n)) / 2 + min(alpha, n / b) * math.log2(b)
    zeros = math.ceil(n / b + math.sqrt(n / b))
    patterns = min(n, math.ceil(1 + math.log(lines * s, b))) if alpha == 1 else _subsets(n, 2 * zeros)
    distinct = min(s, math.ceil(1 + math.log(s, b)) if alpha == 1 else _subsets(n, zeros) // 2 + 1)
    classes = min(lines, _classes(b, s, n, alpha, zeros))
    if classes * s > PATTERNS_AT_ONCE:
        classes = max(classes, net.size // 4)
    length = min(terms, s * degree)
    product = distinct * (3000 + length * (20 + min(s * bits, _bits(net, terms)) / 2))
    factors = classes * distinct if patterns > 2 * CACHED_FACTORS else min(patterns, classes * distinct)
    steps = min(n, terms)
    factor = steps * (500 + (alpha - 1) * (1500 + degree * (10 if bits < 60 else 25)))
    one = min(terms, _highest_sum(n, alpha))
    zero_point = steps * one * (30 + min(n, terms) * math.log2(b) / 50) + (s > 1) * terms * _bits(net, terms) * 3
    return classes * int(product) + factors * factor + int(zero_point)


def _subsets(n: int, most: int) -> int:
    """Of at most so many out of n things, roughly, and not told apart beyond 2^64."""
    return 2 ** min(n, 64) if 2 * most >= n or most > 64 else math.comb(n + 1, most)


def _classes(b: int, s: int, n: int, alpha: int, zeros: int) -> int:
    """Each pattern's count among the coordinates varies within a few standard deviations."""
    if alpha == 1:
        return math.ceil(math.prod(1 + 3 * math.sqrt(s / 2 * float(b) ** -a) for a in range(1, min(n, 30) + 1)))
    mean = s * n / b
    unsorted = _subsets(s * n, math.ceil(mean + 3 * math.sqrt(mean))) // math.factorial(min(s, 20, math.ceil(mean)))
    return max(1 + unsorted, min(2 ** min(64, s * n // b), (2 + 3 * math.isqrt(s)) ** min(64, _subsets(n, zeros) - 1)))
