"""The variance of a QMC estimate under nested uniform scrambling, for a polynomial.

Two values that share exactly their first k digits are scrambled to uniform values in two different cells of length
b^-(k+1) within a uniformly chosen one of length b^-k. So E f(x) f(y) depends only on the depths of x ⊖ y.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache, partial
from itertools import combinations_with_replacement, pairwise, permutations, product
from math import floor, prod
from typing import Any

from flint import fmpq_poly

from .._net import DigitalNet, PointSet, require_point_set
from .._support import arguments as check
from .._support.balls import to_fraction
from .._support.clock import checkpoint, deadline
from .._support.limits import require_affordable
from .._support.text import amount, brief
from .._walsh.polynomials import Monomials
from .depths import METHODS, DepthMeans, Table
from .polynomials import integral, monomials_on

Indices = tuple[int, ...]
_WORK = "the variance of a scrambled net"


def _by_definition(net: PointSet, terms: Monomials) -> Fraction:
    import sympy

    b, n, t = net.b, net.n, sympy.Symbol("t")
    powers = len({p for exponents in terms for p in exponents})
    cost = net.size**2 * net.s * (3000 * n + 5000 * len(terms) ** 2) + b**n * powers * (10**5 + 10**4 * b * powers)
    require_affordable(f"{_WORK}, over all pairs of points and of cells,", nanoseconds=cost, hint='use "auto"')

    @cache
    def cell_mean(p: int, cell: int, cells: int) -> Fraction:
        primitive = sympy.Poly(t**p, t).integrate()
        return cells * to_fraction(primitive(sympy.Rational(cell + 1, cells)) - primitive(sympy.Rational(cell, cells)))

    @cache
    def moment(p: int, q: int, shared: int) -> Fraction:
        """E x^p y^q after scrambling two values that share this many digits."""
        if shared == n:
            return cell_mean(p + q, 0, 1)
        total, cells = Fraction(0), b ** (shared + 1)
        for first in range(0, cells, b):
            checkpoint("averaging over cells", first, cells)
            total += sum(
                cell_mean(p, i, cells) * cell_mean(q, j, cells) for i, j in permutations(range(first, first + b), 2)
            )
        return total / (cells * (b - 1))

    points, total = list(net.points()), Fraction(0)
    for done, (x, y) in enumerate(product(points, repeat=2)):
        checkpoint("summing over pairs of points", done, net.size**2)
        shared = [sum(floor(u * b**k) == floor(v * b**k) for k in range(1, n + 1)) for u, v in zip(x, y, strict=True)]
        total += sum(c * d * prod(map(moment, e, g, shared)) for e, c in terms.items() for g, d in terms.items())
    return total / net.size**2 - integral(terms) ** 2


def _moments(b: int, n: int, p: int, q: int) -> Table:
    """E x^p y^q after scrambling, by the number of digits that x and y share."""
    t = fmpq_poly([0, 1])
    in_cell = ((t + 1) ** (p + 1) - t ** (p + 1)) * ((t + 1) ** (q + 1) - t ** (q + 1)) / ((p + 1) * (q + 1))
    summed = fmpq_poly(0)  # By Faulhaber's formula.
    for i, c in enumerate(in_cell.coeffs(), 1):
        checkpoint("integrating over cells")
        summed += c * fmpq_poly.bernoulli_poly(i) / i
    # For independent values in one cell of length b^-k, which share a cell of the next length with chance 1/b.
    together = (to_fraction(summed(b**k) - summed(0)) / b ** (k * (p + q + 1)) for k in range(n + 1))
    return [*((b * wide - narrow) / (b - 1) for wide, narrow in pairwise(together)), Fraction(1, p + q + 1)]


def _by_depths(net: DigitalNet, terms: Monomials, method: str) -> Fraction:
    """The sum of the covariances of two monomials. Each needs the projection on the variables that they share."""
    count, degree = len(terms) * (len(terms) + 1) // 2, max((max(exponents) for exponents in terms), default=0)
    bits = 2 * degree * (net.n * (net.b - 1).bit_length() + degree.bit_length())
    distinct = min(count * net.s, len({p for exponents in terms for p in exponents}) ** 2)
    tabulating = count * (20_000 + 1000 * net.s) + distinct * (100 * degree**3 + net.n * 10 * (bits // 30) ** 2)
    require_affordable(f"{_WORK} for {len(terms):,} terms of degree {brief(degree)}", nanoseconds=tabulating)
    by_projection: dict[Indices, list[tuple[Indices, Indices, Fraction]]] = defaultdict(list)
    for done, ((e, c), (g, d)) in enumerate(combinations_with_replacement(terms.items(), 2)):
        checkpoint("pairing the terms", done, count)
        if u := tuple(j for j in range(net.s) if e[j] and g[j]):
            by_projection[u].append((e, g, c * d * (1 if e == g else 2)))
    plans = {u: DepthMeans(net.project(u), len(pairs), bits, method) for u, pairs in by_projection.items()}
    cost = tabulating + sum(plan.nanoseconds + 10**6 for plan in plans.values())
    require_affordable(f"{_WORK} of {amount(net.size)} points", nanoseconds=cost)
    moments, total = cache(partial(_moments, net.b, net.n)), Fraction(0)
    for u, pairs in by_projection.items():
        means = plans[u].of([[moments(e[j], g[j]) for j in u] for e, g, _ in pairs])
        for mean, (e, g, coefficient) in zip(means, pairs, strict=True):
            independent = coefficient / prod(p + 1 for p in (*e, *g))
            total += independent * (mean * prod((e[j] + 1) * (g[j] + 1) for j in u) - 1)
    return total


def scrambled_variance(net: PointSet, f: Any, method: str = "auto", *, time_limit: float | None = None) -> Fraction:
    r"""The variance of the QMC estimate of a polynomial's integral under Owen's nested uniform scrambling.

    $$\operatorname{Var} = \frac1{N^2} \sum_{x,y} \mathbb{E}\, f(\tilde x) f(\tilde y) - \Bigl(\int f\Bigr)^2$$

    Every digit is scrambled, also those beyond the net's n rows, so the estimate is unbiased. A random linear
    scramble of every digit, with a digital shift, has the same variance. The net is scrambled as it stands:
    for an interlaced net this is not the variance of scrambling before interlacing.

    Args:
        net: A net or a shifted net. A shift does not change the variance.
        f: A dict from tuples of exponents to rational coefficients, or a `sympy.Poly`.
        method: "points" takes time linear in N. "ranks" takes $(n+1)^r$ steps, whatever N, for monomials in r
            variables. "auto" takes the cheaper of these, and "definition" sums over all pairs of points.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        One uniform point in each of N equal intervals estimates $\int x\,dx$ with the variance $1/(12N^3)$.

        >>> from exactnet import faure
        >>> scrambled_variance(faure(b=5, s=1, m=20), {(1,): 1}) == Fraction(1, 12 * 5**60)
        True
    """
    net, method = require_point_set(net), check.choice("method", method, METHODS)
    terms = monomials_on(net, f)
    with deadline(time_limit):
        if method == "definition":
            return _by_definition(net, terms)
        return _by_depths(DigitalNet._of(net._entries, net._field), terms, method)
