"""Owen's gain coefficients of a net, from ranks.

The differences of a net's points are its points, so only one sum is left. Its terms vanish outside the subspace V
where the first k_j digits of each coordinate j are zero. On V, the next digits are linear forms L_j, and
b·[L = 0] - 1 = Σ_{r≠0} χ(rL) for a character χ of the field. So the sum is |V| times the number of relations
Σ r_j L_j = 0 with no r_j zero.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import comb, floor, prod

import numpy as np

from .._net import DigitalNet, PointSet, require_point_set
from .._net.field import Field
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount, brief
from .depths import nonzero_digits

_COUNTING = "counting relations among digits"
_NANOSECONDS_A_VALUE = 5


def _by_definition(net: PointSet, u: Sequence[int], k: Sequence[int]) -> Fraction:
    b = net.b
    cost = net.size * (net.size * len(u) * 500 + net.s * 5000)
    require_affordable(f"summing over all pairs of {amount(net.size)} points", nanoseconds=cost, hint='use "auto"')

    def first_digits(x: Fraction, count: int) -> int:
        return floor(x * b ** min(count, net.n))  # Later digits are zero.

    cells = [
        [(first_digits(x[j], k_j + 1), first_digits(x[j], k_j)) for j, k_j in zip(u, k, strict=True)]
        for x in net.points()
    ]
    total = 0
    for done, x in enumerate(cells):
        checkpoint("summing over pairs of points", done, net.size)
        total += sum(prod(b * (p[0] == q[0]) - (p[1] == q[1]) for p, q in zip(x, y, strict=True)) for y in cells)
    return Fraction(total, net.size * (b - 1) ** len(u))


def _by_elimination(forms: list[list[int]], field: Field) -> int:
    """Count by deletion and contraction: r_j is non-zero if it is anything, but not zero."""
    total, waiting, b = 0, [(forms, 1)], field.order
    while waiting:
        checkpoint(_COUNTING)
        forms, factor = waiting.pop()
        live = [form for form in forms if any(form)]
        factor *= (b - 1) ** (len(forms) - len(live))
        if not live:
            total += factor
        elif all(sum(map(bool, column)) != 1 for column in zip(*live, strict=True)):  # Else one r_j must be zero.
            last = live.pop()
            pivot = next(i for i, entry in enumerate(last) if entry)
            rest = np.array(live, dtype=object).reshape(len(live), len(last))
            quotient = field.subtract(field.multiply(rest, last[pivot]), field.multiply(rest[:, [pivot]], last))
            waiting += [(quotient.tolist(), factor), (live, -factor)]
    return total


def _by_values(forms: np.ndarray, field: Field) -> int:
    """Count as the mean of Π_j (b·[L_j = 0] - 1) over all arguments."""
    (count, rank), b, total = forms.shape, field.order, 0
    for nonzero in nonzero_digits(DigitalNet._of(forms[:, None, :], field), _NANOSECONDS_A_VALUE * count):
        for zeros, times in enumerate(np.bincount(count - nonzero[:, 0].sum(axis=0)).tolist()):
            total += times * (b - 1) ** zeros * (-1) ** (count - zeros)
    return total // b**rank


def _full_relations(forms: np.ndarray, field: Field) -> int:
    """The number of r without a zero entry for which r @ forms = 0. The columns are independent."""
    (count, rank), b = forms.shape, field.order
    if b == 2:
        return int(not (forms.sum(axis=0) % 2).any())
    by_values = 10**6 + b**rank * count * _NANOSECONDS_A_VALUE * field.e
    by_elimination = comb(count, rank) * (30_000 * field.e + 500 * count * rank)
    require_affordable(f"{_COUNTING} of {count} coordinates", nanoseconds=min(by_values, by_elimination))
    return _by_values(forms, field) if by_values < by_elimination else _by_elimination(forms.tolist(), field)


def _from_ranks(net: PointSet, u: Sequence[int], k: Sequence[int]) -> Fraction:
    entries = net._entries
    leading = np.concatenate([entries[j, : min(k_j, net.n)] for j, k_j in zip(u, k, strict=True)])
    following = [entries[j, k_j] if k_j < net.n else 0 * entries[j, 0] for j, k_j in zip(u, k, strict=True)]
    reduced, pivots = net._field.row_reduce(np.vstack([leading, *following]).T)
    rank = sum(pivot < len(leading) for pivot in pivots)
    forms = reduced[rank:, len(leading) :].T
    return Fraction(net.b ** (net.m - rank) * _full_relations(forms, net._field), (net.b - 1) ** len(u))


def gain_coefficient(
    net: PointSet, u: Sequence[int], k: Sequence[int], method: str = "auto", *, time_limit: float | None = None
) -> Fraction:
    r"""The factor by which scrambling this net multiplies one component of the Monte Carlo variance.

    $$\Gamma_{u,k} = \frac{1}{N (b-1)^{|u|}} \sum_{x,y} \prod_{j \in u}
    \bigl(b\,[x_j, y_j \text{ share } k_j + 1 \text{ digits}] - [x_j, y_j \text{ share } k_j \text{ digits}]\bigr)$$

    Digits beyond a net's n rows are zero, so all points share them.

    Args:
        net: A net or a shifted net, of any size. A shift changes no gain.
        u: Distinct coordinates, counted from 0.
        k: A number of digits $k_j \ge 0$ for each coordinate, in the order of `u`.
        method: "auto" works from ranks of the generating matrices, and "definition" sums over all pairs of points.
        time_limit: Seconds after which to raise `Undecided`.

    Examples:
        A (0, m, s)-net has no gain above $(b/(b-1))^{s-1}$, and Faure's attains that.

        >>> from exactnet import faure
        >>> net = faure(b=3, s=3, m=3)
        >>> [str(gain_coefficient(net, (0, 1, 2), k)) for k in [(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)]]
        ['0', '9/4', '3/4', '1']
    """
    net = require_point_set(net)
    u = check.integers("u", [u] if check.is_scalar(u) else u, 0, net.s - 1)
    if not u or len(set(u)) < len(u):
        raise InvalidInput(f"u must name at least 1 coordinate, and none twice, not {brief(u)}")
    k = check.index_vector("k", k)
    check.same_length("u and k", u, k)
    literal = check.choice("method", method, ("auto", "definition")) == "definition"
    with deadline(time_limit):
        return (_by_definition if literal else _from_ranks)(net, u, k)
