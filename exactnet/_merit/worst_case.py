"""The worst-case error e(H_{α,s}; P) of a QMC rule (Section 1), exactly or within proven bounds."""

import html
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from .._net import DigitalNet, require_net, require_prime_field, to_prime_field
from .._points.exact import exact_points
from .._points.intake import Points
from .._support import arguments as check
from .._support.balls import ball, rounded, rounded_sqrt, to_fmpq
from .._support.clock import deadline
from .._support.exceptions import InvalidInput
from .._support.limits import SECOND, limit
from .._support.text import scientific
from .._support.threads import thread_count
from .._walsh.coefficients import checked_order
from .._walsh.integrands import scaled_bernoulli
from .digits.enclosure import enclose_error
from .digits.means import NetMean
from .guarantee import hamming_exceeds
from .kernel import Weights, checked_weights
from .notebook import bounds_html, decimal_html
from .pairs import PAIR_METHODS, PairSum
from .pairs.kernels import Kernel, X, Y, composed
from .shift_mean import kernel_cost, mean_over_shifts, weighted_kernels

METHODS = (*PAIR_METHODS, "points", "digits")
_PAIRS = "the sum over all pairs of points"
_NEGLIGIBLE_NANOSECONDS = 20_000_000
_SEARCH_START_NANOSECONDS = 2 * SECOND  # To load or compile the search for a Hamming weight.


def normalised_error(squared: Fraction, size: int, s: int, alpha: int, digits: int) -> str:
    if s == 1 or squared == 0:
        return rounded_sqrt(squared * size ** (2 * alpha), digits)
    if size == 1:
        raise InvalidInput("the normalised error needs at least 2 points, since it divides by log N")
    return rounded(lambda: (ball(squared * size ** (2 * alpha)) / ball(size).log() ** (s - 1)).sqrt(), digits)


@dataclass(frozen=True, repr=False)
class WorstCaseError:
    """An exact worst-case error, from `worst_case_error`.

    Attributes:
        squared: $e^2$.
        method: The method that was used.
        basis: The grounds on which that method is valid, in words.
        size: The number of points, N.
        s: The dimension.
        alpha: The smoothness.

    Examples:
        >>> error = worst_case_error([Fraction(1, 2)], alpha=1)
        >>> error.squared, error.decimal(4)
        (Fraction(1, 12), '2.887e-01')
    """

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

    def _repr_html_(self) -> str:
        how = html.escape(f"by the method “{self.method}” ({self.basis})")
        return f"<p>The worst-case error for α = {self.alpha} is <i>e</i> ≈ {decimal_html(self.decimal())}, {how}.</p>"


@lru_cache(maxsize=256)
def _kernel(alpha: int, gamma: Fraction = Fraction(1)) -> Kernel:
    """1 + γ (K_α - 1). Since |K_α - 1| <= K_α(0, 0) - 1 <= 1/3, only a weight above 3 can make it negative."""
    if gamma != 1:
        return Kernel(1 + to_fmpq(gamma) * (_kernel(alpha).polynomial - 1), signed=gamma > 3)
    products = sum(composed(scaled_bernoulli(r), X) * composed(scaled_bernoulli(r), Y) for r in range(alpha + 1))
    return Kernel(products + (-1) ** (alpha + 1) * composed(scaled_bernoulli(2 * alpha), X - Y))


def _over_pairs(pairs: PairSum, alpha: int, gammas: tuple[Fraction, ...], threads: int, hint: str) -> Fraction:
    """∫ K(x, y) dy = 1 for every x, which is why the other terms of e² reduce to -1."""
    columns = pairs.columns(hint)
    if pairs.method != "definition":
        return pairs.mean(columns, [_kernel(alpha, gamma) for gamma in gammas], threads)[0] - 1
    from .. import symbolic
    from .pairs.literal import d, mean_over_pairs, x, y

    return mean_over_pairs([symbolic.kernel(alpha, x, y, d)] * len(columns), columns, gammas) - 1


def _is_shift_invariant(net: DigitalNet, alpha: int, effort: float) -> tuple[bool, str]:
    """Whether that is proven, and the grounds. The mean is taken over the prime field, so that field's dual counts."""
    proven, grounds = hamming_exceeds(to_prime_field(net), 2 * alpha * net.s, effort)
    return proven, grounds if net.polynomial is None else f"over the prime field, {grounds}"


def _require_shift_invariance(net: DigitalNet, alpha: int, needed_by: str) -> str:
    bound = 2 * alpha * net.s
    proven, grounds = _is_shift_invariant(net, alpha, limit("max_seconds") * SECOND)
    if not proven:
        raise InvalidInput(
            f"{needed_by} needs the dual's Hamming weight to exceed 2·alpha·s = {bound}, but {grounds}; "
            'use the method "auto", or ask for the shift mean'
        )
    return grounds


def worst_case_error(
    net: Points,
    alpha: int,
    method: str = "auto",
    *,
    weights: Weights = None,
    threads: int | None = None,
    time_limit: float | None = None,
) -> WorstCaseError:
    """`squared_error` together with its method, the grounds for that method, and rounded decimals.

    Args:
        net: As for `squared_error`, like all the other arguments.
        alpha: The smoothness.
        method: The method, or "auto".
        weights: Product weights.
        threads: How many threads a sum over pairs may use.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        >>> from exactnet import optimal_order_net
        >>> error = worst_case_error(optimal_order_net(alpha=2, s=1, w=3), 2)
        >>> error.decimal(), error.normalised(3), error.method
        ('1.17055e-30', '3.97e-01', 'digits')
    """
    alpha, method = checked_order("alpha", alpha, 1), check.choice("method", method, METHODS)
    threads = thread_count(threads)

    def by_shift_mean(mean: NetMean, grounds: str) -> WorstCaseError:
        mean.require_affordable("ask for an enclosure" if mean.method == "digits" else "")
        basis = f"the shift mean is e²: {grounds}"
        return WorstCaseError(mean.value() - 1, mean.method, basis, points.size, points.s, alpha)

    with deadline(time_limit):
        points = exact_points(net, floats=False)
        gammas = checked_weights(weights, points.s)
        if method in ("points", "digits"):
            mean = mean_over_shifts(net := require_net(net), alpha, gammas, method)
            mean.require_affordable()
            return by_shift_mean(mean, _require_shift_invariance(net, alpha, f'the method "{method}"'))
        pairs, hint = PairSum(points, [_kernel(alpha)] * points.s, method, gammas), ""
        affordable = min(pairs.nanoseconds, limit("max_seconds") * SECOND)
        if method == "auto" and isinstance(net, DigitalNet) and kernel_cost(net, alpha) < affordable:
            mean = mean_over_shifts(net, alpha, gammas, method)
            if mean.nanoseconds + _NEGLIGIBLE_NANOSECONDS < pairs.nanoseconds:
                # A search gains nothing if the mean is out of reach as well, or if the pairs are soon done.
                soon_done = pairs.nanoseconds <= min(_SEARCH_START_NANOSECONDS, affordable)
                effort = affordable if mean.nanoseconds <= affordable and not soon_done else 0
                proven, grounds = _is_shift_invariant(net, alpha, effort)
                if proven:
                    return by_shift_mean(mean, grounds)
                hint = f"ask for the shift mean (it need not be e², as {grounds})" if effort else ""
        squared = _over_pairs(pairs, alpha, gammas, threads, hint)
        return WorstCaseError(squared, pairs.method, _PAIRS, points.size, points.s, alpha)


def squared_error(
    net: Points,
    alpha: int,
    method: str = "auto",
    *,
    weights: Weights = None,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Fraction:
    r"""The squared worst-case error of a QMC rule in the Sobolev space $H_{\alpha,s}$, exactly.

    $$e^2 = \frac1{N^2} \sum_{x,y} K_{\alpha,s}(x, y) - 1$$

    Args:
        net: A net, a shifted net, or any sequence of rational points of $[0, 1]^s$. Floats are refused.
        alpha: The smoothness, at least 1.
        method: "definition", "pairs" and "sorted" sum over pairs. "points" and "digits" compute the mean over
            digital shifts, and are refused unless the dual's Hamming weight is proven to exceed $2\alpha s$,
            which makes that mean $e^2$ itself. "auto" takes the cheapest valid method.
        weights: Rational $\gamma_j \ge 0$, which make factor j of the kernel $1 + \gamma_j (K_\alpha - 1)$.
        threads: How many threads a sum over pairs may use; by default, one for each core.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        The midpoint rule with N points has $e^2 = 1/(12 N^2)$ for $\alpha = 1$.

        >>> squared_error([Fraction(1, 6), Fraction(1, 2), Fraction(5, 6)], alpha=1)
        Fraction(1, 108)
    """
    return worst_case_error(net, alpha, method, weights=weights, threads=threads, time_limit=time_limit).squared


@dataclass(frozen=True, repr=False)
class ErrorEnclosure:
    r"""Proven bounds on a squared worst-case error, from `squared_error_enclosure`.

    Attributes:
        lower: A fraction with lower $\le e^2$.
        upper: A fraction with $e^2 \le$ upper.
        basis: The grounds on which the method is valid, in words.

    Examples:
        >>> from exactnet import optimal_order_net
        >>> found = squared_error_enclosure(optimal_order_net(alpha=2, s=1, w=1), 2)
        >>> found.lower < Fraction("3.2415e-21") and Fraction("3.2414e-21") < found.upper
        True
    """

    lower: Fraction
    upper: Fraction
    basis: str

    def __repr__(self) -> str:
        return f"<ErrorEnclosure e² from {scientific(self.lower, 8, 'down')} to {scientific(self.upper, 8, 'up')}>"

    def _repr_html_(self) -> str:
        return f"<p>The worst-case error has {bounds_html(self.lower, 'e', self.upper)}.</p>"


def squared_error_enclosure(
    net: DigitalNet, alpha: int, digits: int = 3, *, weights: Weights = None, time_limit: float | None = None
) -> ErrorEnclosure:
    r"""Proven bounds on `squared_error`, with upper - lower $\le$ lower $\cdot 10^{-\text{digits}}$.

    It is for nets whose exact error costs too much. Like the method "digits", it needs the dual's Hamming weight
    to exceed $2\alpha s$.

    Args:
        net: A digital net.
        alpha: The smoothness, at least 1.
        digits: The relative width, as a number of decimal digits.
        weights: As for `squared_error`.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        >>> from exactnet import optimal_order_net
        >>> net = optimal_order_net(alpha=2, s=1, w=2)
        >>> found = squared_error_enclosure(net, 2, digits=5)
        >>> found.lower <= squared_error(net, 2) <= found.upper <= found.lower * Fraction("1.00001")
        True
    """
    alpha, gammas = checked_order("alpha", alpha, 1), checked_weights(weights, require_net(net).s)
    require_prime_field(net, 'an enclosure, which rests on the method "digits"')
    tolerance = Fraction(1, 10 ** check.integer("digits", digits, 1, 10_000))
    with deadline(time_limit):
        grounds = _require_shift_invariance(net, alpha, "an enclosure")
        lower, upper = enclose_error(net, weighted_kernels(net, alpha, gammas), alpha, tolerance)
        return ErrorEnclosure(lower, upper, f"the shift mean is e²: {grounds}")
