from fractions import Fraction
from itertools import product

import numpy as np

import exactnet as en
from exactnet import DigitalNet
from exactnet._support.limits import SECOND
from exactnet._support.text import scientific, word_text

from ..toolkit import Assertion, Case, Formula, Rational, expect, in_dual, statement
from ._construction import PrimeNet, interlaced, sizes_at_order

COUNT = Formula(r"\#\{k \in P^\perp : \mu_1(k_j) = l_j,\ |l|_1 = z\} \le", lambda b, z, mu_1: b ** (z - mu_1 + 1))


@statement(
    position=190,
    cases=("b=67 s=2 beta=4 g=8 w=1", "b=2 s=3 beta=2 m=5 seed=1"),
    complete=sizes_at_order,
    nets=interlaced,
)
def skriganov_count(case: Case, net: PrimeNet, *, factor: Rational = 1) -> None:
    """§4.2: Skriganov's count of the dual words of each shape.

    At most b^(|l| - μ_1(P) + 1) non-zero dual words have μ_1(k_j) = l_j for every j.

    Args:
        net: Any net.
        factor: Scales the bound.

    Examples:
        >>> skriganov_count(en.sobol(s=2, m=3))["count"].instances  # The shapes in {0, ..., 3}², but for 0.
        15
    """
    case.label(b=net.b, s=net.s, n=net.n, m=net.m, factor=None if factor == 1 else factor)
    case.require(en.DualNet(net).dimension > 0, "the dual must have a non-zero word")
    case.claim(count_claim(net, int(en.min_dick_weight(net, 1).value), factor))


def count_claim(net: DigitalNet, mu_1: int, factor: int | Fraction = 1) -> Assertion:
    counts, b = en.shape_enumerator(net), net.b
    bounds = [COUNT(b=b, z=z, mu_1=mu_1) for z in range(net.s * net.n + 1)]
    ratios = ((Fraction(count) / bounds[sum(l)], l) for l, count in np.ndenumerate(counts) if any(l))
    ratio, l = max(ratios, key=lambda pair: pair[0])

    def one_by_one() -> str:
        if b ** sum(l) * net.entries.size * 200 > 5 * SECOND:
            return "its words are too many to count one by one"
        words = product(*(range(b**l_j // b, b**l_j) for l_j in l))
        expect(sum(in_dual(net, k) for k in words) == counts[l], "the dual has another number of such words")
        return "so does counting the words one by one"

    text = (
        f"dual words of shape l number at most b^(|l| - {mu_1} + 1), over all {counts.size - 1:,} shapes: "
        f"the largest ratio is {scientific(ratio, 4)}, at l = {word_text(l)}"
    )
    evidence = {"kind": "word-count", "count": en.to_text(counts.item(l)), "l": l, "nrt": mu_1}
    return Assertion(
        "count",
        text,
        ratio <= factor,
        figures={"ratio": ratio},
        evidence=evidence,
        check=one_by_one,
        instances=counts.size - 1,
    )
