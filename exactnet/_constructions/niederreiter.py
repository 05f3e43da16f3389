"""Niederreiter's sequence, from the first s monic irreducible polynomials p_j over F_b.

With e = deg p_j and i - 1 = Qe + k for 0 <= k < e, row i of C_j lists the coefficients in 1/x of a
fraction with the denominator p_j^(Q+1). The numerator is a matter of convention.
"""

from collections.abc import Iterator
from itertools import count, islice
from typing import Any

import numpy as np

from .._net import DigitalNet
from .._net.entries import require_storable, storage_dtype
from .._net.field import Field, checked_field
from .._net.galois_classes import shared_class
from .._support import arguments as check
from .._support.clock import checkpoint
from .polynomials import coefficients, laurent_digits, polynomial

CONVENTIONS = ("niederreiter", "bratley-fox")


def _monic_irreducibles(field: Field) -> Iterator[Any]:
    b = field.order
    candidates = (polynomial(value, field) for degree in count(1) for value in range(b**degree, 2 * b**degree))
    return (p for p in candidates if p.is_irreducible())


def _niederreiter_rows(p: Any, field: Field, m: int) -> Iterator[list[int]]:
    for i in range(m):
        q, k = divmod(i, p.degree())
        yield laurent_digits(polynomial(field.order ** (p.degree() - k - 1), field), p ** (q + 1), m, field)


def _bratley_fox_rows(p: Any, field: Field, m: int) -> Iterator[list[int]]:
    """Windows on the series over p^(Q+1) that opens with Qe zeros and e ones. Later rows are zero."""
    b, e = field.order, p.degree()
    ones = polynomial((b**e - 1) // (b - 1), field)
    for q in range((m + e - 2) // e + 1):
        denominator = p ** (q + 1)
        series = laurent_digits((ones * denominator).right_shift((q + 1) * e), denominator, m + e, field)
        yield from (series[k : k + m] for k in range(e))


def niederreiter_polynomials(*, b: int, s: int) -> list[Any]:
    r"""The first $s$ monic irreducible polynomials over $\mathbb{F}_b$, in the order of their values at $b$.

    Args:
        b: The base, a prime or a power of one.
        s: How many galois polynomials to give.

    Examples:
        >>> [str(p) for p in niederreiter_polynomials(b=2, s=3)]
        ['x', 'x + 1', 'x^2 + x + 1']
    """
    import galois

    field, s = checked_field(b), check.positive("s", s)
    require_storable(field.order, s, 1, 1, nanoseconds_each=100_000 * s.bit_length(), more_memory=1000 * s)
    first = islice(_monic_irreducibles(field), s)
    return [galois.Poly(coefficients(p, field), shared_class(field), order="asc") for p in first]


def niederreiter(*, b: int, s: int, m: int, n: int | None = None, convention: str = "niederreiter") -> DigitalNet:
    r"""The first $b^m$ points of Niederreiter's sequence.

    Let $p_j$ be the $j$-th of `niederreiter_polynomials`, of degree $e$, and let
    $i - 1 = Qe + k$ with $0 \le k < e$. Row $i$ of $C_j$ lists the coefficients in $1/x$ of
    $y / p_j^{Q+1}$. In both conventions the t-value is at most $\sum_j (\deg p_j - 1)$, but
    neither net is a scramble of the other.

    Args:
        b: The base, a prime or a power of one.
        s: The dimension.
        m: The number of columns.
        n: The number of rows, m by default.
        convention: With "niederreiter", $y = x^{e-k-1}$, and the rows after row m are zero. With
            "bratley-fox", the choice of Bratley, Fox and Niederreiter that GSL, Boost and SSJ follow,
            $y = x^k g$, where the series of $g / p_j^{Q+1}$ opens with $Qe$ zeros and $e$ ones. Up to
            $2e - 2$ rows after row m are then not zero, so give n to get all the digits of those libraries.

    Examples:
        >>> from exactnet import t_value
        >>> t_value(niederreiter(b=2, s=3, m=8))  # x, x + 1 and x² + x + 1
        1
        >>> [t_value(niederreiter(b=2, s=4, m=6, convention=name)) for name in ("niederreiter", "bratley-fox")]
        [2, 3]
    """
    field, s, m = checked_field(b), check.positive("s", s), check.positive("m", m)
    b, n = field.order, m if n is None else check.positive("n", n)
    rows_of = (
        _bratley_fox_rows
        if check.choice("convention", convention, CONVENTIONS) == "bratley-fox"
        else _niederreiter_rows
    )
    require_storable(b, s, n, m, nanoseconds_each=500 * field.e**2 + 30_000 * s.bit_length() // (n * m))
    entries = np.zeros((s, n, m), dtype=storage_dtype(b))
    for j, p in enumerate(islice(_monic_irreducibles(field), s)):
        for i, row in enumerate(islice(rows_of(p, field, m), n)):
            checkpoint("building Niederreiter's matrices", j, s)
            entries[j, i] = row
    return DigitalNet._of(entries, field)
