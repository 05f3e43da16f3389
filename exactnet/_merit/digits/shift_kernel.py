"""The expansion of K̄(z), the mean of K_α(x, x ⊕ z) over x. docs/errors.md derives it in these symbols."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate
from math import comb, factorial, prod
from typing import Any

import numpy as np
from flint import fmpq_poly

from ..._support.balls import to_fraction
from ..._support.clock import checkpoint
from ..._support.limits import require_affordable
from ..._support.text import brief
from ..._walsh.integrands import of_difference, scaled_bernoulli, sobolev_kernel, total
from .expansion import Expansion, Factor, Factors, Table, primitive

Series = list[Fraction]
Scaled = tuple[Fraction, Table]


def _times(first: Series, second: Series) -> Series:
    checkpoint("expanding the kernel")
    return [sum((first[i] * second[k - i] for i in range(k + 1)), Fraction(0)) for k in range(len(first))]


def _uniform(width: Fraction, step: Fraction, terms: int) -> Series:
    """E e^(tX) for X uniform on 0, step, ..., width - step; on all of [0, width) for step = 0.

    It is (e^(width·t) - 1)/(width·t) times the generating function of the Bernoulli numbers at step·t.
    """
    continuous = [width**k / factorial(k + 1) for k in range(terms)]
    return _times(continuous, [to_fraction(scaled_bernoulli(k)[0]) * step**k for k in range(terms)])


def _dependence(b: int, degree: int) -> dict[tuple[int, int], np.ndarray]:
    """ρ_pq(z): the coefficients of E e^(sξ + tη) / (E e^(sξ) E e^(tη)) - 1, where η = ξ + z modulo b."""
    z = np.arange(b).astype(object)
    below = [np.array([0, *accumulate(xi**e for xi in range(b))], dtype=object) for e in range(degree + 1)]
    uncarried = [sums[b:0:-1] for sums in below]  # Σ ξ^e over ξ < b - z, where η = ξ + z.

    def moment(p: int, q: int) -> np.ndarray:
        checkpoint("expanding the kernel")
        sums = sum(
            comb(q, c) * (z ** (q - c) * uncarried[p + c] + (z - b) ** (q - c) * (below[p + c][b] - uncarried[p + c]))
            for c in range(q + 1)
        )
        return np.asarray(sums) * Fraction(1, b * factorial(p) * factorial(q))

    moments = {(p, q): moment(p, q) for p in range(degree + 1) for q in range(degree + 1 - p)}
    inverse = _uniform(Fraction(1), Fraction(b), degree + 1)  # Swapping width and step inverts the series.

    def divided(series: list[np.ndarray]) -> np.ndarray:
        """The last coefficient of the series over E e^(tξ)."""
        checkpoint("expanding the kernel")
        return np.asarray(sum(c * term for c, term in zip(inverse, reversed(series), strict=False)))

    in_s = {(p, q): divided([moments[i, q] for i in range(p + 1)]) for p, q in moments}
    return {(p, q): divided([in_s[p, j] for j in range(q + 1)]) for p, q in moments if p and q}


def _sequences(scaled: dict[Any, Scaled], degree_of: Any, budget: int) -> Iterator[tuple[Any, ...]]:
    """Every sequence of keys, the empty one too, whose degrees sum to at most the budget."""
    checkpoint("expanding the kernel")
    yield ()
    for key, (scale, _) in scaled.items():
        if scale and degree_of(key) <= budget:
            yield from ((key, *rest) for rest in _sequences(scaled, degree_of, budget - degree_of(key)))


def _free_terms(b: int, alpha: int, step: Fraction, rho: dict[tuple[int, int], np.ndarray]) -> dict[Factors, Fraction]:
    """The mean of the polynomial part of K_α."""
    form = sobolev_kernel(alpha)
    polynomial = total(form.polynomial, of_difference(fmpq_poly([form.jump / 2]).left_shift(form.power)))
    phi = _uniform(Fraction(1), step, 2 * alpha + 1)

    @cache
    def multiplier(u: int, v: int) -> Fraction:
        """What the term s^u t^v of Π_i (1 + ρ_i) contributes."""
        terms = ((p, q, c) for (p, q), c in polynomial.items() if p >= u and q >= v)
        parts = (to_fraction(c) * factorial(p) * factorial(q) * phi[p - u] * phi[q - v] for p, q, c in terms)
        return sum(parts, Fraction(0))

    scaled = {key: primitive(values) for key, values in rho.items()}
    # Terms that differ only in a last factor of the same degree add up to one.
    last_tables: dict[tuple[Factors, int], Any] = defaultdict(int)
    for keys in _sequences(scaled, sum, 2 * alpha):
        if keys and (c := multiplier(*map(sum, zip(*keys, strict=True)))):
            others = tuple(Factor(scaled[key][1], sum(key)) for key in keys[:-1])
            last_tables[others, sum(keys[-1])] += c * prod(scaled[key][0] for key in keys[:-1]) * rho[keys[-1]]
    free: dict[Factors, Fraction] = {(): multiplier(0, 0)}
    for (others, degree), values in last_tables.items():
        scale, table = primitive(values)
        if scale:
            free[(*others, Factor(table, degree))] = scale
    return free


def _led_terms(
    b: int, n: int, alpha: int, step: Fraction, rho: dict[tuple[int, int], np.ndarray]
) -> dict[tuple[Table, Factors], list[Fraction]]:
    """The mean of the part c |x - y|^q, by the position a of the first non-zero digit of z."""
    q, c = 2 * alpha - 1, to_fraction(sobolev_kernel(alpha).jump) / 2
    of_difference = {e: primitive(sum((-1) ** j * rho[e - j, j] for j in range(1, e))) for e in range(2, q + 1)}
    tails = (_uniform(Fraction(1, b**a), step, q + 1) for a in range(1, n + 1))
    psi = [_times(tail, [(-1) ** k * term for k, term in enumerate(tail)]) for tail in tails]
    led: dict[tuple[Table, Factors], list[Fraction]] = {}
    for p in range(q + 1):
        # E sign(D) D^p, where D is -z with probability (b - z)/b and b - z with probability z/b.
        signed = [0, *(Fraction(z * (b - z) ** p - (b - z) * (-z) ** p, b) for z in range(1, b))]
        lead_scale, lead = primitive(signed)
        for degrees in _sequences(of_difference, int, q - p):
            scale = c * (factorial(q) // factorial(p)) * lead_scale * prod(of_difference[e][0] for e in degrees)
            by_position = [scale * psi[a - 1][q - p - sum(degrees)] / b ** (a * p) for a in range(1, n + 1)]
            if any(by_position):
                key = (lead, tuple(Factor(of_difference[e][1], e) for e in degrees))
                led[key] = [x + y for x, y in zip(by_position, led.get(key, [0] * n), strict=True)]
    return led


def expansion_cost(b: int, n: int, alpha: int) -> int:
    tables, bits = b * (3**alpha * alpha + 8 * alpha**3) * 10_000, n * (b - 1).bit_length()
    return tables + n * 2**alpha * alpha * (20_000 + bits * bits * alpha // 200)


@lru_cache(maxsize=16)
def shift_kernel(b: int, n: int, alpha: int, *, over_cells: bool = False) -> Expansion:
    """K̄ with x on the n-digit grid. With `over_cells`, x and x ⊕ z also move freely in their cells,
    which gives Σ_{k < b^n} K̂_α(k, k) wal_k(z).
    """
    require_affordable(f"expanding K_{alpha} in base {brief(b)}", nanoseconds=expansion_cost(b, n, alpha))
    step, rho = Fraction(0 if over_cells else 1, b**n), _dependence(b, 2 * alpha)
    q, c = 2 * alpha - 1, to_fraction(sobolev_kernel(alpha).jump) / 2
    within_one_cell = c * Fraction(2, (q + 1) * (q + 2) * b ** (n * q)) if over_cells else Fraction(0)
    return Expansion(b, n, _free_terms(b, alpha, step, rho), _led_terms(b, n, alpha, step, rho), within_one_cell)
