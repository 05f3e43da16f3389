"""Remark 1: without g >= 2αs, the off-diagonal terms of the main part need not vanish."""

from collections.abc import Iterator
from itertools import islice, permutations

from exactnet import DigitalNet, DualNet, digit_subtract, kernel_walsh_coefficient
from exactnet._duality.dual import Word, first_relation
from exactnet._net import require_net
from exactnet._support.clock import checkpoint
from exactnet._support.text import word_text
from exactnet._walsh.coefficients import checked_order

from .._claims import coefficient_evidence
from .._results import Claim, Result, Verdict, auditing, figures

_FIRST_WORDS = 30


def necessity(net: DigitalNet, *, alpha: int, time_limit: float | None = None) -> Result:
    """Look for non-zero k ≠ l in P^⊥ with K̂_{α,s}(k, l) ≠ 0. To find none among a sample is only `observed`."""
    alpha = checked_order("alpha", alpha, 1)
    parameters = {"b": require_net(net).b, "s": net.s, "alpha": alpha}
    with auditing("necessity", time_limit, parameters, P=net) as audit:
        audit.add(_off_diagonal_term(net, alpha))
    return audit.result


def _candidates(net: DigitalNet) -> Iterator[tuple[Word, Word]]:
    """Pairs that differ only in high digits, where the coefficients are the least sparse; then early words."""
    dual = DualNet(net)
    highest_first = [j * net.n + a for a in reversed(range(net.n)) for j in range(net.s)]
    if (difference := first_relation(net, highest_first[: net.m + 1])) is not None:
        for k in dual.basis[::-1][:_FIRST_WORDS]:
            l = k
            for _ in range(min(net.b - 1, 200)):
                l = digit_subtract(l, difference, b=net.b)
                yield k, l
    yield from permutations(islice(dual, _FIRST_WORDS), 2)


def _off_diagonal_term(net: DigitalNet, alpha: int) -> Claim:
    tried = 0
    for k, l in _candidates(net):
        checkpoint("looking for an off-diagonal term")
        tried += 1
        if any(k) and any(l) and (value := kernel_walsh_coefficient(k, l, b=net.b, alpha=alpha)):
            text = f"an off-diagonal term survives: K̂({word_text(k)}, {word_text(l)}) ≠ 0, with both in P^⊥"
            evidence = coefficient_evidence("kernel", alpha, k, l, value) | {"net": "P"}
            return Claim("off-diagonal", Verdict.HOLDS, text, evidence=evidence)
    text = f"no non-zero off-diagonal term among a sample of {tried:,} pairs of dual words"
    return Claim("off-diagonal", Verdict.OBSERVED, text, figures(pairs=tried))
