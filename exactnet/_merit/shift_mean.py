"""The mean of the squared worst-case error over all n-digit digital shifts."""

from fractions import Fraction
from functools import cache
from math import prod

from .._net import DigitalNet, require_net, require_prime_field, to_prime_field
from .._net.digits import combine
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.limits import require_affordable
from .._support.text import amount
from .._walsh.coefficients import checked_order
from .digits.expansion import Expansion
from .digits.means import NetMean
from .digits.shift_kernel import expansion_cost, shift_kernel
from .kernel import Weights, checked_weights, kernel


def weighted_kernels(net: DigitalNet, alpha: int, gammas: tuple[Fraction, ...]) -> list[Expansion]:
    weighted = cache(shift_kernel(net.b, net.n, alpha).weighted)
    return [weighted(gamma) for gamma in gammas]


def kernel_cost(net: DigitalNet, alpha: int) -> int:
    return expansion_cost(net._field.p, net._field.e * net.n, alpha)


def mean_over_shifts(net: DigitalNet, alpha: int, gammas: tuple[Fraction, ...], method: str) -> NetMean:
    """The digital shifts over a field of p^e elements are those over its prime field, with e times the digits."""
    if method == "digits":
        require_prime_field(net, 'the method "digits"')
    plain = to_prime_field(net)
    return NetMean(plain, weighted_kernels(plain, alpha, gammas), method if plain is net else "points")


def _by_definition(net: DigitalNet, alpha: int, gammas: tuple[Fraction, ...]) -> Fraction:
    """The mean of K(x ⊕ σ, y ⊕ σ) over σ, x and y. The kernel and the shifts are both products."""
    b, cells = net.b, net.b**net.n
    cost = (min(net.size * net.s, cells) * cells + net.size**2 * net.s) * (30_000 + 10_000 * alpha)
    require_affordable(f"averaging over {amount(cells)} shifts of each coordinate", nanoseconds=cost)

    @cache
    def mean_kernel(difference: int) -> Fraction:
        """As σ runs over all cells so does x ⊕ σ, and y ⊕ σ = (x ⊕ σ) ⊕ (y ⊖ x)."""
        checkpoint("averaging over shifts")
        pairs = ((Fraction(x, cells), Fraction(combine(x, difference, b, 1), cells)) for x in range(cells))
        return sum((kernel(x, y, alpha=alpha) for x, y in pairs), Fraction(0)) / cells

    points, total = net._range().all_numerators().tolist(), Fraction(0)
    for done, x in enumerate(points):
        checkpoint("summing over pairs of points", done, net.size)
        for y in points:
            factors = zip(x, y, gammas, strict=True)
            total += prod(1 + gamma * (mean_kernel(combine(v, u, b, -1)) - 1) for u, v, gamma in factors)
    return total / net.size**2 - 1


def shift_mean_with_method(net: DigitalNet, alpha: int, method: str, weights: Weights) -> tuple[Fraction, str]:
    alpha, gammas = checked_order("alpha", alpha, 1), checked_weights(weights, require_net(net).s)
    if check.choice("method", method, ("auto", "definition", "points", "digits")) == "definition":
        return _by_definition(to_prime_field(net), alpha, gammas), method
    mean = mean_over_shifts(net, alpha, gammas, method)
    return mean.value() - 1, mean.method


def shift_mean_squared_error(
    net: DigitalNet,
    alpha: int,
    method: str = "auto",
    *,
    weights: Weights = None,
    time_limit: float | None = None,
) -> Fraction:
    r"""The mean of the squared worst-case error over all digital shifts with $n$ digits in each coordinate, exactly.

    $$b^{-ns} \sum_\sigma e^2(H_{\alpha,s}; P \oplus \sigma)$$

    Args:
        net: Any digital net.
        alpha: The smoothness, at least 1.
        method: "definition" averages over shifts and pairs. "points" sums over the $N$ points. "digits" visits few
            points, and its time is a polynomial in $n$ and $b$. "auto" takes the cheaper of those two.
            Where $b$ is not a prime, "digits" is refused.
        weights: As for `squared_error`.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        >>> from exactnet import digital_shift, squared_error
        >>> net = DigitalNet([[[1], [1]]], b=3)
        >>> errors = [squared_error(digital_shift(net, [Fraction(i, 9)]), 2) for i in range(9)]
        >>> shift_mean_squared_error(net, 2) == sum(errors) / 9
        True
    """
    with deadline(time_limit):
        return shift_mean_with_method(net, alpha, method, weights)[0]
