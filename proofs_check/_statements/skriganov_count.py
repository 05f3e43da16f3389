"""Section 4.2: at most b^(|l| - μ_1(P) + 1) non-zero dual words have μ_1(k_j) = l_j for every j."""

from fractions import Fraction
from itertools import product

import numpy as np

from exactnet import DigitalNet, DualNet, min_dick_weight, to_text
from exactnet._net import require_net
from exactnet._net.linalg import echelon_form
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import require_affordable
from exactnet._support.text import amount, scientific, word_text

from .._results import Claim, Result, Verdict, auditing, figures


def skriganov_count(net: DigitalNet, *, factor: int | Fraction = 1, time_limit: float | None = None) -> Result:
    """The count for every l, on any net. `factor` scales the bound."""
    factor = check.rational("factor", factor)
    parameters = {
        "b": require_net(net).b,
        "s": net.s,
        "n": net.n,
        "m": net.m,
        "factor": None if factor == 1 else factor,
    }
    with auditing("skriganov-count", time_limit, parameters, P=net) as audit:
        audit.require(DualNet(net).dimension > 0, "the dual must have a non-zero word")
        audit.add(count_claim(net, int(min_dick_weight(net, 1).value), factor))
    return audit.result


def words_by_profile(net: DigitalNet) -> np.ndarray:
    """The number of dual words with μ_1(k_j) = l_j, indexed by l."""
    s, n, shapes = net.s, net.n, (net.n + 1) ** net.s
    require_affordable(
        f"counting dual words of {amount(shapes)} shapes",
        nanoseconds=shapes * (20_000 + 500 * s * net.m),
        memory=shapes * (100 + s * n * net.b.bit_length() // 4),
    )
    # The words with μ_1(k_j) <= l_j are the relations among the first l_j rows of each matrix.
    counts = np.empty((n + 1,) * s, dtype=object)
    for front in product(range(n + 1), repeat=s - 1):
        checkpoint("counting dual words")
        rows = np.concatenate([net._entries[j, :l_j] for j, l_j in enumerate((*front, n))])
        pivots = echelon_form(rows.T, net.b)[1]
        sizes = range(sum(front), sum(front) + n + 1)
        counts[front] = [net.b ** (size - sum(pivot < size for pivot in pivots)) for size in sizes]
    for axis in range(s):  # Inclusion and exclusion.
        counts = np.diff(counts, axis=axis, prepend=0)
    return counts


def count_claim(net: DigitalNet, nrt: int, factor: Fraction = Fraction(1)) -> Claim:
    counts = words_by_profile(net)
    ratios = ((count / Fraction(net.b) ** (sum(l) - nrt + 1), l) for l, count in np.ndenumerate(counts) if any(l))
    ratio, l = max(ratios, key=lambda pair: pair[0])
    evidence = {"kind": "word-count", "count": to_text(counts.item(l))} | figures(l=l, nrt=nrt)
    text = (
        f"dual words of shape l number at most b^(|l| - {nrt} + 1), over all {counts.size - 1:,} shapes: "
        f"the largest ratio is {scientific(ratio, 4)}, at l = {word_text(l)}"
    )
    return Claim("count", Verdict.HOLDS if ratio <= factor else Verdict.FAILS, text, figures(ratio=ratio), evidence)
