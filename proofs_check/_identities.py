"""Claims that two expressions in k and l are equal on a whole range."""

from collections.abc import Callable, Iterator

from exactnet import Cyclotomic
from exactnet._support.clock import checkpoint
from exactnet._support.limits import SECOND, require_affordable
from exactnet._support.text import amount

from ._claims import coefficient_evidence, short, strings
from ._paper import optional
from ._results import Claim, Verdict, figures

OfPair = Callable[[int, int], Cyclotomic]


def range_digits(digits: int | None, b: int, nanoseconds_each: Callable[[int], int]) -> int:
    """The digits asked for, if affordable, or else as many as take about half a second."""
    chosen = optional("digits", digits, 1)
    if chosen is None:
        chosen = 1
        while b ** (2 * chosen + 2) * nanoseconds_each(chosen + 1) <= SECOND // 2:
            chosen += 1
    require_affordable(f"pairs with {amount(chosen)} digits", nanoseconds=chosen**2 * 1000)
    pairs = b ** (2 * chosen)
    require_affordable(f"going through {amount(pairs)} pairs", nanoseconds=pairs * nanoseconds_each(chosen))
    return chosen


def all_pairs(b: int, digits: int, first: int = 0) -> Iterator[tuple[int, int]]:
    for k in range(first, b**digits):
        for l in range(first, b**digits):
            checkpoint("going through pairs of indices", k, b**digits)
            yield k, l


def identity(
    name: str,
    text: str,
    left: OfPair,
    right: OfPair,
    pairs: Iterator[tuple[int, int]],
    function: str,
    order: int,
) -> Claim:
    """`left`, which is the coefficient that `function` and `order` name, equals `right` on every pair."""
    checked = non_zero = 0
    for k, l in pairs:
        value, other = left(k, l), right(k, l)
        if value != other:
            evidence = coefficient_evidence(function, order, [k], [l], value)
            text = f"{text} fails at k = {k}, l = {l}: {short(value)} against {short(other)}"
            return Claim(name, Verdict.FAILS, text, evidence=evidence | {"claimed": strings(other.coefficients)})
        checked, non_zero = checked + 1, non_zero + bool(value)
    text = f"{text} on {checked:,} pairs, {non_zero:,} of them non-zero"
    return Claim(name, Verdict.HOLDS, text, figures(pairs=checked, non_zero=non_zero))
