from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, permutations

from exactnet import DigitalNet, DualNet, WalshCoefficients, digit_subtract
from exactnet._support.clock import checkpoint
from exactnet._support.text import word_text

from ..toolkit import (
    NO_EVIDENCE,
    Case,
    Claim,
    Coefficient,
    Kind,
    Positive,
    Support,
    Verdict,
    Word,
    expect,
    in_dual,
    statement,
    word_of,
)
from ._construction import PrimeNet, constructed, recognised, small_sizes

_FIRST_WORDS = 30


@statement(position=170, cases=("b=5 beta=2 g=2", "b=13 beta=4 g=3"), complete=small_sizes, nets=constructed)
def necessity(case: Case, net: PrimeNet, *, alpha: Positive) -> None:
    """Remark 1: without g ≥ 2αs, off-diagonal terms survive.

    It holds if there are non-zero k ≠ l in P^⊥ with K̂_{α,s}(k, l) ≠ 0. To find none among a sample is only `observed`,
    and that is what g ≥ 2αs gives.

    Args:
        net: A net of Section 3.3.
        alpha: The smoothness.

    Examples:
        >>> import exactnet as en
        >>> necessity(en.goda_suzuki_yoshiki(b=13, s=1, beta=4, g=3, w=1), alpha=2).verdict.value
        'holds'
    """
    case.label(b=net.b, s=net.s, alpha=alpha)
    if alpha < 2 or recognised(net) is None:
        case.since_revision(2)
        case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
        case.require(False, "this is not a net of Section 3, so Remark 1 says nothing of it")
    case.claim(OffDiagonalTerm("off-diagonal", net, WalshCoefficients("kernel", alpha, net.b)))


def _candidates(net: DigitalNet) -> Iterator[tuple[Word, Word]]:
    """Pairs that differ only in high digits, where the coefficients are the least sparse; then early words."""
    b, dual = net.b, DualNet(net)
    highest = [(j, a) for a in reversed(range(net.n)) for j in range(net.s)][: net.m + 1]
    for relation in DualNet(DigitalNet([[net.entries[row]] for row in highest], b)).basis[:1]:
        digits = list(zip(highest, relation, strict=True))
        difference = [sum(digit * b**a for (i, a), digit in digits if i == j) for j in range(net.s)]
        for k in dual.basis[::-1][:_FIRST_WORDS]:
            l = k
            for _ in range(min(b - 1, 200)):
                l = digit_subtract(l, difference, b=b)
                yield k, l
    yield from permutations(islice(dual, _FIRST_WORDS), 2)


@dataclass
class OffDiagonalTerm(Kind):
    net: DigitalNet
    kernel: WalshCoefficients
    verdicts = (Verdict.HOLDS, Verdict.OBSERVED)

    def decide(self) -> Claim:
        tried = 0
        for k, l in _candidates(self.net):
            checkpoint("looking for an off-diagonal term")
            tried += 1
            if any(k) and any(l) and (term := Coefficient(self.kernel, k, l)).value:
                return self._survives(term)
        text = f"no non-zero off-diagonal term among a sample of {tried:,} pairs of dual words"
        return Claim(self.name, Verdict.OBSERVED, text, {"pairs": tried}, None, tried)

    def _survives(self, term: Coefficient) -> Claim:
        text = f"an off-diagonal term survives: K̂({word_text(term.k)}, {word_text(term.l)}) ≠ 0, with both in P^⊥"
        return Claim(self.name, Verdict.HOLDS, text, {}, term.to_json() | {"net": "P"}, 1)

    def confirm(self, stated: Claim) -> Support:
        if stated.evidence is None:
            expect(stated.verdict == Verdict.OBSERVED, "it holds without a term to show")
            return Support(None, unconfirmed=NO_EVIDENCE)
        k, l = word_of(stated.evidence["k"]), word_of(stated.evidence["l"])
        expect(k != l and all(any(word) and in_dual(self.net, word) for word in (k, l)), "these are not two dual words")
        term = Coefficient(self.kernel, k, l)
        return Support(self._survives(term), term.check())
