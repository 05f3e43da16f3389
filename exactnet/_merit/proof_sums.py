"""The sums over the dual into which the proof of Theorem 1 splits the error. None of them lists the dual."""

from fractions import Fraction
from itertools import product
from math import prod

from .._net import DigitalNet, require_net, require_prime_field, with_rows
from .._support import arguments as check
from .._support.balls import to_fraction
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount
from .._walsh.cells import kernel_cell_integral
from .._walsh.coefficients import checked_order
from .._walsh.cyclotomic import checked_base
from .digits.means import NetMean
from .digits.shift_kernel import shift_kernel
from .digits.weight_series import weight_series


def dick_weight_sum(net: DigitalNet, alpha: int, power: int = 1, *, infinite: bool = False) -> Fraction:
    """Σ b^(-power·μ_alpha(k)) over the non-zero k in P^⊥, as in Sections 4.2 and 4.3.

    Args:
        net: A digital net over a prime field.
        alpha: The order of the Dick weight.
        power: The factor in the exponent.
        infinite: Sum over P_∞^⊥. That converges only if power·alpha > 1.

    Example:
        >>> from exactnet import DualNet, dick_weight, faure
        >>> net = faure(b=3, s=2, m=2)
        >>> terms = [Fraction(1, 9 ** dick_weight(k, 2, b=3)) for k in DualNet(net) if any(k)]
        >>> dick_weight_sum(net, 2, power=2) == sum(terms)
        True
    """
    alpha, power = checked_order("alpha", alpha, 1), check.positive("power", power)
    if infinite and power * alpha == 1:
        raise InvalidInput("the sum over the infinite dual diverges unless power·alpha > 1")
    require_prime_field(require_net(net), "a sum of Dick weights over the dual")
    series = weight_series(checked_base(net.b), net.n, alpha, power, infinite=infinite)
    return NetMean(net, [series] * net.s).value() - 1


def kernel_diagonal_sum(net: DigitalNet, alpha: int) -> Fraction:
    """Σ K̂_{α,s}(k, k) over the non-zero k in P^⊥: the main part of Section 4.2, where its other terms vanish.

    Args:
        net: A digital net over a prime field.
        alpha: The smoothness.

    Example:
        >>> from exactnet import DualNet, kernel_walsh_coefficient, sobol
        >>> net = sobol(s=2, m=2)
        >>> terms = [kernel_walsh_coefficient(k, k, b=2, alpha=2) for k in DualNet(net) if any(k)]
        >>> kernel_diagonal_sum(net, 2) == sum(terms)
        True
    """
    require_prime_field(require_net(net), "Walsh coefficients")
    diagonal = shift_kernel(net.b, net.n, checked_order("alpha", alpha, 1), over_cells=True)
    return NetMean(net, [diagonal] * net.s).value() - 1


def cell_averaged_squared_error(net: DigitalNet, alpha: int, digits: int) -> Fraction:
    """N^-2 Σ_{x,y} K(x, y) - 1, with K_{α,s} replaced by its mean over the cells of side b^-digits at x and y.

    It is the partial sum of the series (1) for e² over the indices below b^digits.

    Args:
        net: A digital net with few points.
        alpha: The smoothness.
        digits: At least the net's n.

    Example:
        With one digit, the two points of this net stand for the whole interval.

        >>> cell_averaged_squared_error(DigitalNet([[[1]]], b=2), 2, digits=1)
        Fraction(0, 1)
    """
    alpha, digits = checked_order("alpha", alpha, 1), check.integer("digits", digits, require_net(net).n, net.n + 1000)
    cells = net.b**digits
    cost = (net.size**2 * net.s * 2000 + cells * 20_000) * (alpha + 1)
    require_affordable(f"averaging over {amount(cells)} cells and {amount(net.size)} points", nanoseconds=cost)
    integral, points = kernel_cell_integral(alpha, cells), with_rows(net, digits)._range().all_numerators().tolist()
    total = 0
    for x, y in product(points, repeat=2):
        checkpoint("averaging over cells")
        total += prod(map(integral, x, y))
    return to_fraction(total) * Fraction(cells ** (2 * net.s), net.size**2) - 1
