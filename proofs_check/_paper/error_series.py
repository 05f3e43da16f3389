from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np

import exactnet as en
from exactnet import Cyclotomic, DigitalNet
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable
from exactnet._support.text import amount, scientific

from ..toolkit import Case, Comparison, Misfit, Observation, Positive, statement
from ._construction import PrimeNet, constructed, small_sizes

OfWords = Callable[[tuple[int, ...], tuple[int, ...]], Cyclotomic]


# Few nets are small enough, so a run of the whole paper leaves it on its default cases.
@statement(position=160, cases="b=2 w=2 digits=4,6", complete=small_sizes, nets=constructed, only_by_name=True)
def error_series(
    case: Case, net: PrimeNet, *, alpha: Positive, digits: Positive | None = None, coefficient: OfWords | None = None
) -> None:
    """Equation (1): e² as a series over the dual.

    e² = Σ K̂_{α,s}(k, l) over the non-zero k and l in P_∞^⊥. The partial sum over indices below b^digits equals the
    error for the kernel averaged over cells of that many digits, which tends to e².

    Args:
        net: Any net with a tiny dual.
        alpha: The smoothness.
        digits: At least n, which is the default.
        coefficient: Your own K̂_{α,s}(k, l).

    Examples:
        >>> error_series(en.sobol(s=2, m=2), alpha=2)["partial-sum"].verdict.value
        'holds'
    """
    b, digits = net.b, digits or net.n
    case.label(b=b, s=net.s, alpha=alpha, digits=check.integer("digits", digits, most=net.n + 1000))
    if digits < net.n:
        raise Misfit(f"digits must be at least {net.n}, not {digits}")
    dual = en.DualNet(DigitalNet(np.pad(net.entries, ((0, 0), (0, digits - net.n), (0, 0))).tolist(), b))
    cost = dual.size**2 * net.s * en.WalshCoefficients("kernel", alpha, b).nanoseconds()
    require_affordable(f"summing over {amount(dual.size**2)} pairs of dual words", nanoseconds=cost)
    kernel = coefficient or partial(en.kernel_walsh_coefficient, b=b, alpha=alpha, method="digits")

    def partial_sum() -> Fraction:
        total = Cyclotomic([], b=b)
        for k, l in product([k for k in dual if any(k)], repeat=2):
            checkpoint("summing over pairs of dual words")
            total += kernel(k, l)
        return total.to_fraction()

    averaged, text = en.cell_averaged_squared_error(net, alpha, digits), "the partial sum = the cell-averaged error"
    case.claim(Comparison("partial-sum", text, partial_sum, "=", averaged, instances=(dual.size - 1) ** 2))
    exact = en.squared_error(net, alpha)
    text = f"the rest of the series, e² less that sum, is {scientific(exact - averaged)}"
    data = {"squared_error": exact, "remainder": exact - averaged}
    case.claim(Observation("remainder", text, figures=data, needs=["partial-sum"]))
