"""The six L2 discrepancies as SymPy expressions, and D² straight from them.

D² = c^s - (2/N) Σ_x Π_j g(x_j) + N^-2 Σ_{x,y} Π_j k(x_j, y_j),  where g(x) = ∫ k(x, y) dy and c = ∫ g(x) dx.
"""

from collections.abc import Sequence
from fractions import Fraction

from sympy import Rational

from .pairs.columns import Column
from .pairs.literal import a, a_y, d, mean_over_pairs, mean_over_points, x, y

_LARGER, _SMALLER = (x + y + d) / 2, (x + y - d) / 2

# Each entry is (c, g, k), with d = |x - y|, a = |x - 1/2| and a_y = |y - 1/2|.
DEFINITIONS = {
    "l2-star": (Rational(1, 3), (1 - x**2) / 2, 1 - _LARGER),
    "centered": (Rational(13, 12), 1 + a / 2 - a**2 / 2, 1 + a / 2 + a_y / 2 - d / 2),
    "wrap-around": (Rational(4, 3), Rational(4, 3), Rational(3, 2) - d + d**2),
    "mixture": (
        Rational(19, 12),
        Rational(5, 3) - a / 4 - a**2 / 4,
        Rational(15, 8) - a / 4 - a_y / 4 - 3 * d / 4 + d**2 / 2,
    ),
    "extreme": (Rational(1, 12), x * (1 - x) / 2, _SMALLER - x * y),
    "periodic": (Rational(1, 3), Rational(1, 3), Rational(1, 2) - d + d**2),
}


def by_definition(columns: Sequence[Column], kind: str) -> Fraction:
    (c, g, k), s = DEFINITIONS[kind], len(columns)
    return Fraction(c.p, c.q) ** s - 2 * mean_over_points(g, columns) + mean_over_pairs(k, columns, [Fraction(1)] * s)
