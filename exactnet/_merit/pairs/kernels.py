"""A kernel as data: a polynomial in the larger and the smaller of its arguments.

Its matrix of coefficients has a small rank R, so k(x, y) = Σ_{r<R} f_r(max(x, y)) · g_r(min(x, y)).
Both ways of summing over pairs read nothing but these factors, scaled to integers.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpq_mpoly_ctx

from ..._support.balls import to_fraction
from ..._support.clock import checkpoint
from .columns import Column, blocks

RING = fmpq_mpoly_ctx.get(("x", "y", "from_middle_x", "from_middle_y"))
X, Y, FROM_MIDDLE_X, FROM_MIDDLE_Y = RING.gens()  # The last two stand for |x - 1/2| and |y - 1/2|.

Terms = Mapping[tuple[int, int], Fraction]  # The coefficients of t^i |2t - denominator|^l.


@dataclass(frozen=True)
class Factor:
    """An integer polynomial in t and |2t - denominator|, where x = t / denominator.

    `rows` lists polynomials in t, one for each power of |2t - denominator|, all with the highest power first.
    """

    rows: tuple[tuple[int, ...], ...]
    denominator: int

    def at(self, numerators: np.ndarray) -> np.ndarray:
        """The values at Python integers."""
        from_middle = abs(2 * numerators - self.denominator) if len(self.rows) > 1 else None
        values = _horner([_horner(row, numerators) for row in self.rows], from_middle)
        return values if isinstance(values, np.ndarray) else np.full(len(numerators), values, dtype=object)

    def modulo(self, primes: np.ndarray, numerators: np.ndarray, from_middle: np.ndarray) -> np.ndarray:
        """The values modulo primes below 2^31, from residues with one column for each prime."""
        rows = ([np.array([c % p for p in primes.tolist()], dtype=np.uint64) for c in row] for row in self.rows)
        return _horner([_horner(row, numerators, primes) for row in rows], from_middle, primes)


def _horner(coefficients: Sequence[Any], values: Any, primes: np.ndarray | None = None) -> Any:
    result = coefficients[0]
    for c in coefficients[1:]:
        result = result * values + c if primes is None else (result * values + c) % primes
    return result


def _on_numerators(polynomial: Any, denominator: int) -> Terms:
    """A polynomial of `RING` in x alone, in the variables of a `Factor`."""
    terms = ((int(i), int(l), to_fraction(c)) for (i, _, l, _), c in polynomial.terms())
    return {(i, l): c / (denominator ** (i + l) << l) for i, l, c in terms}


def _scale(coefficients: Iterable[Fraction]) -> int:
    return lcm(*(c.denominator for c in coefficients))


def _factor(terms: Terms, scale: Fraction | int, denominator: int) -> Factor:
    """`scale` must make every coefficient an integer."""
    rows = []
    for power in range(max((l for _, l in terms), default=0), -1, -1):
        degree = max((i for i, l in terms if l == power), default=0)
        rows.append(tuple(int(terms.get((i, power), 0) * scale) for i in range(degree, -1, -1)))
    return Factor(tuple(rows), denominator)


def cleared(polynomial: Any, denominator: int) -> tuple[Factor, int]:
    """A polynomial of `RING` in x alone, as a factor and the scale by which that exceeds it."""
    terms = _on_numerators(polynomial, denominator)
    scale = _scale(terms.values())
    return _factor(terms, scale, denominator), scale


def composed(polynomial: Any, argument: Any) -> Any:
    """One of FLINT's polynomials in one variable, at an element of `RING`."""
    return _horner([RING.constant(c) for c in reversed(polynomial.coeffs())], argument)


def bound(polynomial: Any) -> Fraction:
    """No value of a polynomial of `RING` on the unit square is larger in size."""
    return sum((abs(to_fraction(c)) for c in polynomial.coeffs()), Fraction(0))


def _exchanged(polynomial: Any) -> Any:
    return polynomial.compose(Y, X, FROM_MIDDLE_Y, FROM_MIDDLE_X)


def _of_x_alone(polynomial: Any) -> Any:
    """The terms without y, the constant among them."""
    return RING.from_dict({e: c for e, c in polynomial.terms() if not e[1] + e[3]})


def _of_y_alone(polynomial: Any) -> Any:
    return RING.from_dict({e: c for e, c in polynomial.terms() if e[1] + e[3] and not e[0] + e[2]})


def _raised(polynomial: Any) -> Any:
    """The polynomial plus a constant that keeps it from being negative."""
    return polynomial - sum(c for c in polynomial.coeffs() if c < 0)


def _factorised(polynomial: Any) -> list[tuple[Any, Any]]:
    """The pivot columns of the coefficients, each with its row of their reduced echelon form."""
    terms = {((i, 0, l, 0), (j, 0, m, 0)): c for (i, j, l, m), c in polynomial.terms()}
    # With the highest powers as pivots, the degrees of f_r and g_r add up to no more than the whole's.
    of_x, of_y = (sorted({key[side] for key in terms}, key=lambda e: (-sum(e), e)) for side in (0, 1))
    reduced, rank = fmpq_mat(len(of_x), len(of_y), [terms.get((e, f), 0) for e in of_x for f in of_y]).rref()
    products = []
    for row in reduced.tolist()[:rank]:
        checkpoint("separating the kernel")
        smaller = {f: c for f, c in zip(of_y, row, strict=True) if c}
        pivot = next(iter(smaller))
        larger = {e: terms[e, pivot] for e in of_x if (e, pivot) in terms}
        products.append((RING.from_dict(larger), RING.from_dict(smaller)))
    return products


@dataclass(frozen=True, eq=False)
class Kernel:
    """A symmetric kernel on [0, 1].

    `polynomial` is its value for x >= y, and `signed` must be true if a value can be negative. `semidefinite` must be
    false unless it is known to be positive semidefinite, so that no value passes the largest on its diagonal.
    """

    polynomial: Any
    signed: bool = False
    semidefinite: bool = True

    @property
    def degree(self) -> int:
        return max(0, int(self.polynomial.total_degree()))

    @cached_property
    def height(self) -> int:
        """The bits of the coefficients' common denominator."""
        return _scale(map(to_fraction, self.polynomial.coeffs())).bit_length()

    @cached_property
    def diagonal(self) -> Any:
        return self.polynomial.compose(X, X, FROM_MIDDLE_X, FROM_MIDDLE_X)

    @cached_property
    def products(self) -> list[tuple[Any, Any]]:
        """The fewest pairs (f_r, g_r), as polynomials in x.

        Where it takes no more of them, two are u · 1 and 1 · v and the others are never negative. That saves limbs.
        """
        fewest = _factorised(self.polynomial)
        mixed = _factorised(self.polynomial - _of_x_alone(self.polynomial) - _of_y_alone(self.polynomial))
        if len(mixed) + 2 > len(fewest):
            return fewest or [(self.polynomial, self.polynomial)]
        mixed = [(_raised(f), _raised(g)) for f, g in mixed]
        rest = self.polynomial - sum(f * _exchanged(g) for f, g in mixed)
        return [(_of_x_alone(rest), RING.constant(1)), (RING.constant(1), _exchanged(_of_y_alone(rest))), *mixed]


@dataclass(frozen=True)
class Separated:
    """scale · k(x, y) = Σ_r larger[r](max(x, y)) · smaller[r](min(x, y)), on the numerators of one coordinate."""

    larger: tuple[Factor, ...]
    smaller: tuple[Factor, ...]
    diagonal: Factor
    scale: int
    signed: bool
    bound: int | None  # On the size of its scaled values, where its diagonal gives none.

    def table(self, column: Column) -> np.ndarray:
        """The values of the factors, indexed by larger or smaller, point and product."""
        table = np.empty((2, len(column.numerators), len(self.larger)), dtype=object)
        for block in blocks(len(column.numerators), "evaluating the kernel's factors"):
            for side, factors in enumerate((self.larger, self.smaller)):
                for r, factor in enumerate(factors):
                    table[side, block, r] = factor.at(column.numerators[block])
        return table


@lru_cache(maxsize=256)
def separated(kernel: Kernel, denominator: int) -> Separated:
    larger, smaller = [], []
    for f, g in kernel.products:
        checkpoint("separating the kernel")
        f, g = _on_numerators(f, denominator), _on_numerators(g, denominator)
        moved = Fraction(_scale(g.values()))
        larger.append({e: c / moved for e, c in f.items()})
        smaller.append(_factor(g, moved, denominator))
    scale = _scale(c for f in larger for c in f.values())
    diagonal = _factor(_on_numerators(kernel.diagonal, denominator), scale, denominator)
    factors = tuple(_factor(f, scale, denominator) for f in larger)
    most = None if kernel.semidefinite else int(bound(kernel.polynomial) * scale) + 1
    return Separated(factors, tuple(smaller), diagonal, scale, kernel.signed, most)
