"""Walsh functions (Definitions 4 and 5)."""

from typing import Any

from .._net.digits import Index, expand
from .._support import arguments as check
from .._support.limits import require_affordable
from .cyclotomic import Cyclotomic


def _check_cost(digits: int, denominator: int) -> None:
    if digits > 1000:
        require_affordable(f"a Walsh function of {digits:,} digits", nanoseconds=digits * denominator.bit_length() // 5)


def walsh_exponent(k: Index, x: Any, *, b: int) -> int:
    r"""The $e$ from 0 to $b - 1$ with $\mathrm{wal}_k(x) = \omega^e$. Unlike `walsh`, it serves in a base of any size.

    Args:
        k: A non-negative integer, or a sequence of $s$ of them.
        x: An integer or a Fraction in $[0, 1)$, or a sequence of $s$ of them.
        b: The prime base.

    Examples:
        >>> from fractions import Fraction
        >>> walsh_exponent(3 + 4 * 5, Fraction(2, 5) + Fraction(3, 25), b=5) == (3 * 2 + 4 * 3) % 5
        True
    """
    b, indices, point = check.prime(b), check.index_vector("k", k), check.unit_point("x", x)
    check.same_length("k and x", indices, point)
    exponent = 0
    for k_j, x_j in zip(indices, point, strict=True):
        remainder = x_j.numerator
        kappas = expand(k_j, b)
        _check_cost(len(kappas), x_j.denominator)
        for kappa in kappas:
            xi, remainder = divmod(remainder * b, x_j.denominator)
            exponent += kappa * xi
    return exponent % b


def walsh(k: Index, x: Any, *, b: int) -> Cyclotomic:
    r"""The Walsh function of Definitions 4 and 5:

    $$\mathrm{wal}_k(x) = \omega^{\kappa_0 \xi_1 + \kappa_1 \xi_2 + \cdots}.$$

    Here $k = \kappa_0 + \kappa_1 b + \cdots$ and $x = \xi_1 / b + \xi_2 / b^2 + \cdots$. For vectors it is the
    product over the coordinates.

    Args:
        k: A non-negative integer, or a sequence of $s$ of them.
        x: An integer or a Fraction in $[0, 1)$, or a sequence of $s$ of them.
        b: The prime base.

    Examples:
        >>> from fractions import Fraction
        >>> walsh(1, Fraction(1, 2), b=2) == -1
        True
    """
    return Cyclotomic.root_of_unity(walsh_exponent(k, x, b=b), b=b)
