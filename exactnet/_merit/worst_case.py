"""The worst-case error e(H_{α,s}; P) of a QMC rule (Section 1), exactly or within proven bounds."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from .._net import DigitalNet, PointSet, require_net
from .._support import arguments as check
from .._support.balls import ball, rounded, rounded_sqrt
from .._support.clock import deadline
from .._support.exceptions import InvalidInput
from .._support.limits import SECOND, limit, require_affordable
from .._support.text import amount, scientific
from .._walsh.coefficients import checked_order
from .enclosure import enclose_mean
from .guarantee import hamming_exceeds
from .kernel import Weights, checked_weights
from .means import NetMean
from .pairs import Coordinate, by_pairs, pairs_cost
from .shift_kernel import expansion_cost
from .shift_mean import weighted_kernels
from .sorting import by_sorting, sorting_cost, sorting_memory

METHODS = ("auto", "definition", "sorted", "points", "digits")
Points = PointSet | Iterable[Any]
_PAIRS = "the sum over all pairs of points"
_NEGLIGIBLE_NANOSECONDS = 20_000_000


def normalised_error(squared: Fraction, size: int, s: int, alpha: int, digits: int) -> str:
    if s == 1 or squared == 0:
        return rounded_sqrt(squared * size ** (2 * alpha), digits)
    if size == 1:
        raise InvalidInput("the normalised error needs at least 2 points, since it divides by log N")
    return rounded(lambda: (ball(squared * size ** (2 * alpha)) / ball(size).log() ** (s - 1)).sqrt(), digits)


@dataclass(frozen=True, repr=False)
class WorstCaseError:
    """The exact `squared` error of `size` points, the `method` used, and the `basis` on which it is valid."""

    squared: Fraction
    method: str
    basis: str
    size: int
    s: int
    alpha: int

    def decimal(self, digits: int = 6) -> str:
        """e, correctly rounded to this many significant digits."""
        return rounded_sqrt(self.squared, check.integer("digits", digits, 1, 10_000))

    def normalised(self, digits: int = 6) -> str:
        """e N^α / (log N)^((s-1)/2), which Theorem 1 bounds, correctly rounded. The logarithm is natural."""
        digits = check.integer("digits", digits, 1, 10_000)
        return normalised_error(self.squared, self.size, self.s, self.alpha, digits)

    def __repr__(self) -> str:
        return f"<WorstCaseError e={self.decimal()} by {self.method!r}>"


def _rational_points(points: Any) -> np.ndarray:
    rows = [check.unit_point(f"points[{h}]", x, closed=True) for h, x in enumerate(check.sequence("points", points))]
    if not rows:
        raise InvalidInput("points must hold at least 1 point")
    for h, row in enumerate(rows):
        check.same_length(f"points[0] and points[{h}]", rows[0], row)
    return np.array(rows, dtype=object)


class _PairSum:
    """The sum over pairs, by the cheaper of the two ways or by the one named."""

    def __init__(self, points: Points, alpha: int, method: str) -> None:
        self._source = points if isinstance(points, PointSet) else _rational_points(points)
        if isinstance(self._source, PointSet):
            self.size, self.s = self._source.size, self._source.s
            self._denominators = [self._source.b**self._source.n] * self.s
        else:
            self.size, self.s = self._source.shape
            self._denominators = [lcm(*(x.denominator for x in column)) for column in self._source.T]
        sizes = (self.size, self.s, alpha, max(self._denominators).bit_length())
        costs = {"definition": pairs_cost(*sizes), "sorted": sorting_cost(*sizes)}
        self.method = method if method in costs else min(costs, key=costs.__getitem__)
        self.nanoseconds, self._alpha = costs[self.method], alpha
        self._memory = sorting_memory(*sizes) if self.method == "sorted" else self.size * self.s * alpha * sizes[3]

    def value(self, gammas: tuple[Fraction, ...], hint: str) -> Fraction:
        work = f'the method "{self.method}" on {amount(self.size)} points in {self.s} dimensions'
        require_affordable(work, nanoseconds=self.nanoseconds, memory=self._memory, hint=hint)
        if isinstance(self._source, PointSet):
            numerators = self._source._range().all_numerators()
        else:
            numerators = np.frompyfunc(int, 1, 1)(self._source * np.array(self._denominators, dtype=object))
        coordinates = list(map(Coordinate, numerators.T, self._denominators, gammas))
        return (by_sorting if self.method == "sorted" else by_pairs)(coordinates, self._alpha)


def _require_shift_invariance(net: DigitalNet, alpha: int, needed_by: str) -> str:
    bound = 2 * alpha * net.s
    proven, grounds = hamming_exceeds(net, bound, limit("max_seconds") * SECOND)
    if not proven:
        raise InvalidInput(
            f"{needed_by} needs the dual's Hamming weight to exceed 2·alpha·s = {bound}, but {grounds}; "
            'use the method "sorted", or ask for the shift mean'
        )
    return grounds


def worst_case_error(
    net: Points, alpha: int, method: str = "auto", *, weights: Weights = None, time_limit: float | None = None
) -> WorstCaseError:
    """`squared_error` together with its method, the grounds for that method, and rounded decimals.

    >>> from exactnet import optimal_order_net
    >>> error = worst_case_error(optimal_order_net(alpha=2, s=1, w=3), 2)
    >>> error.decimal(), error.normalised(3), error.method
    ('1.17055e-30', '3.97e-01', 'digits')
    """
    alpha, method = checked_order("alpha", alpha, 1), check.choice("method", method, METHODS)
    pairs = _PairSum(net, alpha, method)
    gammas = checked_weights(weights, pairs.s)

    def by_shift_mean(mean: NetMean, grounds: str) -> WorstCaseError:
        mean.require_affordable("ask for an enclosure" if mean.method == "digits" else "")
        basis = f"the shift mean is e²: {grounds}"
        return WorstCaseError(mean.value() - 1, mean.method, basis, pairs.size, pairs.s, alpha)

    with deadline(time_limit):
        if method in ("points", "digits"):
            mean = NetMean(net := require_net(net), weighted_kernels(net, alpha, gammas), method)
            mean.require_affordable()
            return by_shift_mean(mean, _require_shift_invariance(net, alpha, f'the method "{method}"'))
        hint = ""
        affordable = min(pairs.nanoseconds, limit("max_seconds") * SECOND)
        if method == "auto" and isinstance(net, DigitalNet) and expansion_cost(net.b, net.n, alpha) < affordable:
            mean = NetMean(net, weighted_kernels(net, alpha, gammas))
            if mean.nanoseconds + _NEGLIGIBLE_NANOSECONDS < pairs.nanoseconds:
                # If the mean is out of reach as well, nothing is gained by a long search.
                effort = affordable if mean.nanoseconds <= affordable else 0
                proven, grounds = hamming_exceeds(net, 2 * alpha * net.s, effort)
                if proven:
                    return by_shift_mean(mean, grounds)
                hint = f"ask for the shift mean (it need not be e², as {grounds})" if effort else ""
        return WorstCaseError(pairs.value(gammas, hint), pairs.method, _PAIRS, pairs.size, pairs.s, alpha)


def squared_error(
    net: Points, alpha: int, method: str = "auto", *, weights: Weights = None, time_limit: float | None = None
) -> Fraction:
    """e² = N^-2 Σ_{x,y} K_{α,s}(x, y) - 1, for a net or for any sequence of rational points.

    "definition" and "sorted" sum over pairs. "points" and "digits" compute the mean over digital
    shifts, and are refused unless the dual's Hamming weight is proven to exceed 2αs, which makes
    that mean e² itself. "auto" takes the cheapest valid method.

    >>> squared_error([Fraction(1, 2)], alpha=1)
    Fraction(1, 12)
    """
    return worst_case_error(net, alpha, method, weights=weights, time_limit=time_limit).squared


@dataclass(frozen=True, repr=False)
class ErrorEnclosure:
    """Proven bounds lower <= e² <= upper. This is an enclosure, not the exact value."""

    lower: Fraction
    upper: Fraction
    basis: str

    def __repr__(self) -> str:
        return f"<ErrorEnclosure e² from {scientific(self.lower, 8, 'down')} to {scientific(self.upper, 8, 'up')}>"


def squared_error_enclosure(
    net: DigitalNet, alpha: int, digits: int = 3, *, weights: Weights = None, time_limit: float | None = None
) -> ErrorEnclosure:
    """Rigorous bounds on e² with (upper - lower) <= lower · 10^-digits, where the exact value costs too much.

    Like the method "digits", it needs the dual's Hamming weight to exceed 2αs.
    """
    alpha, gammas = checked_order("alpha", alpha, 1), checked_weights(weights, require_net(net).s)
    tolerance = Fraction(1, 10 ** check.integer("digits", digits, 1, 10_000))
    with deadline(time_limit):
        grounds = _require_shift_invariance(net, alpha, "an enclosure")
        expansions = weighted_kernels(net, alpha, gammas)
        negligible = Fraction(net.b ** (alpha * net.s), net.size ** (2 * alpha))
        while True:
            centre, radius = enclose_mean(net, expansions, negligible)
            lower = centre - 1 - radius
            if 2 * radius <= lower * tolerance:
                return ErrorEnclosure(lower, lower + 2 * radius, f"the shift mean is e²: {grounds}")
            # The radius falls about in proportion to the threshold.
            negligible *= min(Fraction(1, 4), lower * tolerance / (2 * radius)) if lower > 0 else Fraction(1, net.b**2)
            negligible = Fraction(1, int(1 / negligible) + 1)
