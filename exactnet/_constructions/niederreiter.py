"""Niederreiter's sequence, from the first s monic irreducible polynomials p_j over F_b.

With e = deg p_j and i - 1 = Qe + k for 0 <= k < e, row i of C_j lists the coefficients of
x^(e-k-1) / p_j^(Q+1) in 1/x. Its t-value is at most Σ_j (deg p_j - 1).
"""

from collections.abc import Iterator
from itertools import count, islice
from typing import Any

import numpy as np

from .._net import DigitalNet
from .._net.entries import require_storable, storage_dtype
from .._support import arguments as check
from .._support.clock import checkpoint
from .polynomials import laurent_digits, polynomial


def _monic_irreducibles(b: int) -> Iterator[Any]:
    candidates = (polynomial(value, b) for degree in count(1) for value in range(b**degree, 2 * b**degree))
    return (p for p in candidates if p.is_irreducible())


def niederreiter(*, b: int, s: int, m: int, n: int | None = None) -> DigitalNet:
    """The first b^m points, with n digits (m by default; the rows after m are zero).

    >>> from exactnet import t_value
    >>> t_value(niederreiter(b=2, s=3, m=8))  # x, x + 1 and x² + x + 1
    1
    """
    b, s, m = check.prime(b), check.positive("s", s), check.positive("m", m)
    n = m if n is None else check.positive("n", n)
    require_storable(b, s, n, m, nanoseconds_each=500 + 30_000 * s.bit_length() // (n * m))
    entries = np.zeros((s, n, m), dtype=storage_dtype(b))
    for j, p in enumerate(islice(_monic_irreducibles(b), s)):
        checkpoint("building Niederreiter's matrices", j, s)
        for i in range(min(n, m)):
            q, k = divmod(i, p.degree())
            entries[j, i] = laurent_digits(polynomial(b ** (p.degree() - k - 1), b), p ** (q + 1), m)
    return DigitalNet._of(entries, b)
