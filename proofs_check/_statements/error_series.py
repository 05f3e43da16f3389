"""Equation (1) starts from e² = Σ K̂_{α,s}(k, l) over the non-zero k and l in P_∞^⊥."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod

from exactnet import Cyclotomic, DigitalNet, DualNet, kernel_walsh_coefficient, squared_error
from exactnet._net import require_net, with_rows
from exactnet._support import arguments as check
from exactnet._support.balls import to_fraction
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable
from exactnet._support.text import amount, scientific
from exactnet._walsh.cells import kernel_cell_integral
from exactnet._walsh.coefficients import checked_order

from .._claims import comparison
from .._results import Claim, Result, Verdict, auditing, figures
from .._sparsity import pair_cost

OfWords = Callable[[tuple[int, ...], tuple[int, ...]], Cyclotomic]


def error_series(
    net: DigitalNet,
    *,
    alpha: int,
    digits: int | None = None,
    coefficient: OfWords | None = None,
    time_limit: float | None = None,
) -> Result:
    """The partial sum over indices with at most `digits` digits (n by default), on a net with a tiny dual.

    It equals the error for the kernel averaged over cells of that many digits, which tends to e².
    `coefficient` replaces K̂_{α,s} by a function of your own.
    """
    alpha, n = checked_order("alpha", alpha, 1), require_net(net).n
    digits = n if digits is None else check.integer("digits", digits, n, n + 1000)
    b, padded = net.b, with_rows(net, digits)
    dual, cells = DualNet(padded), b**digits
    cost = (dual.size**2 + net.size**2 + cells) * net.s * pair_cost(b, 2 * alpha)
    require_affordable(f"summing over {amount(dual.size**2)} pairs of dual words", nanoseconds=cost)
    kernel = coefficient or partial(kernel_walsh_coefficient, b=b, alpha=alpha)
    with auditing("error-series", time_limit, {"b": b, "s": net.s, "alpha": alpha, "digits": digits}, P=net) as audit:
        total = Cyclotomic([], b=b)
        for k, l in product([k for k in dual if any(k)], repeat=2):
            checkpoint("summing over pairs of dual words")
            total += kernel(k, l)
        integral, points = kernel_cell_integral(alpha, cells), padded._range().all_numerators().tolist()
        integrals = sum(prod(map(integral, x, y)) for x, y in product(points, repeat=2))
        averaged = to_fraction(integrals) * Fraction(cells ** (2 * net.s), net.size**2) - 1
        audit.add(
            comparison("partial-sum", "the partial sum = the cell-averaged error", total.to_fraction(), "=", averaged)
        )
        exact = squared_error(net, alpha)
        text = f"the rest of the series, e² less that sum, is {scientific(exact - averaged)}"
        audit.add(Claim("remainder", Verdict.OBSERVED, text, figures(squared_error=exact, remainder=exact - averaged)))
    return audit.result
