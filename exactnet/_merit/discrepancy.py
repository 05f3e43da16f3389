"""L2 discrepancies, exactly or within proven bounds. `discrepancy_definition` states them literally."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, log2, prod
from typing import Any, NamedTuple

from flint import fmpq

from .._points.exact import ExactPoints, exact_points
from .._points.intake import Points
from .._support import arguments as check
from .._support.balls import to_fmpq, to_fraction
from .._support.clock import deadline
from .._support.exceptions import InvalidInput
from .._support.text import scientific
from .._support.threads import thread_count
from .notebook import bounds_html
from .pairs import PAIR_METHODS, PairSum
from .pairs.columns import require_room
from .pairs.kernels import FROM_MIDDLE_X, FROM_MIDDLE_Y, RING, Kernel, X, Y, bound
from .pairs.singles import balanced_product, mean_over_points


class _Discrepancy(NamedTuple):
    double_integral: Fraction
    integral: Any
    kernel: Kernel


_A, _A_Y, _D = FROM_MIDDLE_X, FROM_MIDDLE_Y, X - Y  # A kernel is given for x >= y.
_DISCREPANCIES = {
    "l2-star": _Discrepancy(Fraction(1, 3), (1 - X**2) / 2, Kernel(1 - X)),
    "centered": _Discrepancy(Fraction(13, 12), 1 + (_A - _A**2) / 2, Kernel(1 + (_A + _A_Y - _D) / 2)),
    "wrap-around": _Discrepancy(Fraction(4, 3), RING.constant(fmpq(4, 3)), Kernel(fmpq(3, 2) - _D + _D**2)),
    "mixture": _Discrepancy(
        Fraction(19, 12), fmpq(5, 3) - (_A + _A**2) / 4, Kernel(fmpq(15, 8) - (_A + _A_Y + 3 * _D - 2 * _D**2) / 4)
    ),
    "extreme": _Discrepancy(Fraction(1, 12), X * (1 - X) / 2, Kernel((1 - X) * Y)),
    "periodic": _Discrepancy(Fraction(1, 3), RING.constant(fmpq(1, 3)), Kernel(fmpq(1, 2) - _D + _D**2)),
}
KINDS = tuple(_DISCREPANCIES)
_SCIPY_NAMES = {"L2-star": "l2-star", "CD": "centered", "WD": "wrap-around", "MD": "mixture"}


def checked_kind(kind: Any, name: str = "kind", others: Sequence[str] = ()) -> str:
    kind = check.choice(name, kind, (*KINDS, *others, *_SCIPY_NAMES))
    return _SCIPY_NAMES.get(kind, kind)


def _value(
    pairs: PairSum, each: Sequence[_Discrepancy], threads: int | None, hint: str = ""
) -> tuple[Fraction, Fraction]:
    """D², and a bound on its distance from the true value."""
    columns, (cs, gs, kernels) = pairs.columns(hint), zip(*each, strict=True)
    mean, radius = pairs.mean(columns, kernels, threads)
    return balanced_product(cs) - 2 * mean_over_points(columns, gs) + mean, radius


@lru_cache(maxsize=256)
def _of_definition(c: Any, g: Any, k: Any) -> _Discrepancy:
    from .pairs.literal import POLYNOMIALS

    def in_ring(expression: Any) -> Any:
        terms = POLYNOMIALS(expression).terms()
        parts = (prod(map(pow, (X, Y, _D, _A, _A_Y), e)) * fmpq(int(c.numerator), int(c.denominator)) for e, c in terms)
        return sum(parts, RING.constant(0))

    return _Discrepancy(Fraction(c.p, c.q), in_ring(g), Kernel(in_ring(k), signed=True, semidefinite=False))


def _of_expression(points: ExactPoints, kernel: Any, method: str, threads: int | None) -> Fraction:
    from .discrepancy_definition import by_definition, definitions_of

    definitions = definitions_of(kernel, points.s)
    each = [_of_definition(*definition) for definition in definitions]
    pairs = PairSum(points, [own.kernel for own in each], check.choice("method", method, PAIR_METHODS))
    return by_definition(pairs.columns(), definitions) if method == "definition" else _value(pairs, each, threads)[0]


def _precision(points: ExactPoints, kind: str, digits: int) -> int:
    """Enough bits below the largest product, if D² is at least c^s / (100 N²). Only the effort rests on that."""
    c, _, kernel = _DISCREPANCIES[kind]
    top = max(kernel.diagonal(*map(to_fmpq, (x, x, abs(x - Fraction(1, 2)), 0))) for x in (0, Fraction(1, 2)))
    return ceil(points.s * log2(to_fraction(top) / c)) + (10 ** (digits + 5) * points.size**2 * points.s).bit_length()


def discrepancy_with_method(points: ExactPoints, kind: str, method: str, threads: int | None) -> tuple[Fraction, str]:
    if check.choice("method", method, PAIR_METHODS) == "definition":
        from .discrepancy_definition import KERNELS

        return _of_expression(points, KERNELS[kind], method, threads), method
    kernels = [_DISCREPANCIES[kind].kernel] * points.s
    pairs = PairSum(points, kernels, method)
    precision = _precision(points, kind, 15)
    enclosing = PairSum(points.rounded(2 * precision), kernels, "auto", precision=precision)
    hint = "ask for an enclosure" if 2 * enclosing.nanoseconds < pairs.nanoseconds and method == "auto" else ""
    return _value(pairs, [_DISCREPANCIES[kind]] * points.s, threads, hint)[0], pairs.method


def squared_discrepancy(
    points_or_net: Points,
    kind: str = "l2-star",
    method: str = "auto",
    *,
    kernel: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Fraction:
    r"""The square $D^2$ of an $L_2$ discrepancy, exactly.

    $$D^2 = c^s - \frac2N \sum_x \prod_j g(x_j) + \frac1{N^2} \sum_{x,y} \prod_j k(x_j, y_j),$$

    where $g(x) = \int_0^1 k(x, y)\,dy$ and $c = \int_0^1 g(x)\,dx$. With $d = |x - y|$, $a = |x - 1/2|$
    and $a' = |y - 1/2|$:

    | `kind` | SciPy's name | $k(x, y)$ |
    |---|---|---|
    | "l2-star" | "L2-star" | $1 - \max(x, y)$ |
    | "centered" | "CD" | $1 + a/2 + a'/2 - d/2$ |
    | "wrap-around" | "WD" | $3/2 - d + d^2$ |
    | "mixture" | "MD" | $15/8 - a/4 - a'/4 - 3d/4 + d^2/2$ |
    | "extreme" | | $\min(x, y) - xy$ |
    | "periodic" | | $1/2 - d + d^2$ |

    SciPy returns $D$ for "L2-star" and $D^2$ for the others. This is $D^2$ for every kind.

    Args:
        points_or_net: A net, a shifted net, or N points of $[0, 1]^s$ as an array of shape (N, s) or as rows of
            numbers. A float counts at its exact value. A flat sequence is N points in one dimension.
        kind: A name from either column of the table.
        method: "pairs" visits every pair, "sorted" takes about $N \log^{s-1} N$ steps, and "auto" the cheaper
            of these. "definition" evaluates the formula in SymPy's terms.
        kernel: Your own $k$ in place of a `kind`, or a sequence with one for each coordinate. It is a symmetric SymPy
            polynomial with rational coefficients in symbols named x and y, and in `Abs(x - y)`. It may also hold
            `Min(x, y)`, `Max(x, y)`, $a$ and $a'$. Unless it is positive semidefinite, the result can be negative.
        threads: How many threads to use; by default, one for each core.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        The N midpoints of [0, 1] have $D^2 = 1/(8N^2)$ for the mixture discrepancy.

        >>> midpoints = [Fraction(2 * i + 1, 2 * 81) for i in range(81)]
        >>> squared_discrepancy(midpoints, "mixture") == Fraction(1, 8 * 81**2)
        True
    """
    kind, threads = checked_kind(kind), thread_count(threads)
    if kernel is not None and kind != "l2-star":
        raise InvalidInput(f'give a kind or a kernel, not both "{kind}" and a kernel')
    with deadline(time_limit):
        if kernel is not None:
            return _of_expression(exact_points(points_or_net), kernel, method, threads)
        return discrepancy_with_method(exact_points(points_or_net), kind, method, threads)[0]


@dataclass(frozen=True, repr=False)
class DiscrepancyEnclosure:
    r"""Proven bounds on a squared discrepancy, from `squared_discrepancy_enclosure`.

    Attributes:
        lower: A fraction with lower $\le D^2$.
        upper: A fraction with $D^2 \le$ upper.
        kind: The kind of discrepancy.

    Examples:
        >>> squared_discrepancy_enclosure([0.5], "CD")
        <DiscrepancyEnclosure centered D² from 8.3333333e-02 to 8.3333334e-02>
    """

    lower: Fraction
    upper: Fraction
    kind: str

    def __repr__(self) -> str:
        bounds = f"{scientific(self.lower, 8, 'down')} to {scientific(self.upper, 8, 'up')}"
        return f"<DiscrepancyEnclosure {self.kind} D² from {bounds}>"

    def _repr_html_(self) -> str:
        return f"<p>The {html.escape(self.kind)} discrepancy has {bounds_html(self.lower, 'D', self.upper)}.</p>"


def _sensitivity(kind: str, s: int) -> int:
    """D² moves by at most this times δ when every coordinate of every point moves by at most δ."""
    _, g, kernel = _DISCREPANCIES[kind]
    return s * (2 * int(g.total_degree()) * ceil(bound(g)) ** s + kernel.degree * ceil(bound(kernel.polynomial)) ** s)


def enclose_discrepancy(points: ExactPoints, kind: str, digits: int, threads: int | None) -> DiscrepancyEnclosure:
    c, _, kernel = _DISCREPANCIES[kind]
    require_room(points.s)
    sensitivity, precision = _sensitivity(kind, points.s), _precision(points, kind, digits)
    while True:
        bits = precision + sensitivity.bit_length() - floor(points.s * log2(c))
        rounded = points.rounded(bits)
        pairs = PairSum(rounded, [kernel] * points.s, "auto", precision=precision)
        centre, radius = _value(pairs, [_DISCREPANCIES[kind]] * points.s, threads)
        radius += Fraction(sensitivity, 2**bits) if rounded.denominators != points.denominators else 0
        # Short fractions, whose rounding takes a small part of the width allowed.
        grid = 2 ** ceil(10 ** (digits + 2) / centre).bit_length() if centre > 0 else 1
        lower, upper = Fraction(floor((centre - radius) * grid), grid), Fraction(ceil((centre + radius) * grid), grid)
        if lower > 0 and (upper - lower) * 10**digits <= lower:
            return DiscrepancyEnclosure(lower, upper, kind)
        precision *= 2


def squared_discrepancy_enclosure(
    points_or_net: Points,
    kind: str = "l2-star",
    digits: int = 15,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
) -> DiscrepancyEnclosure:
    r"""Proven bounds on `squared_discrepancy`, with upper - lower $\le$ lower $\cdot 10^{-\text{digits}}$.

    The exact value has a number of digits proportional to s, and unrelated denominators make it longer still.
    An enclosure keeps only the leading digits of each product, in integers, and bounds all that it leaves out.

    Args:
        points_or_net: As for `squared_discrepancy`.
        kind: As for `squared_discrepancy`.
        digits: The relative width, as a number of decimal digits.
        threads: How many threads to use; by default, one for each core.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        >>> from exactnet import sobol
        >>> net = sobol(s=20, m=4)
        >>> found = squared_discrepancy_enclosure(net, digits=30)
        >>> found.lower <= squared_discrepancy(net) <= found.upper <= found.lower * (1 + Fraction(1, 10**30))
        True
    """
    kind, digits, threads = checked_kind(kind), check.integer("digits", digits, 1, 10_000), thread_count(threads)
    with deadline(time_limit):
        return enclose_discrepancy(exact_points(points_or_net), kind, digits, threads)
