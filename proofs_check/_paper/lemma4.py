from dataclasses import dataclass
from functools import cached_property

import numpy as np
from sympy import Max, floor

from exactnet import DigitalNet, DualNet, deinterlace_index, interlace_index, nrt_weight
from exactnet._support.clock import checkpoint
from exactnet._support.text import word_text

from ..toolkit import (
    DEFAULT_EFFORT,
    Case,
    Claim,
    Formula,
    Kind,
    Natural,
    Positive,
    Support,
    Verdict,
    WeightAtLeast,
    expect,
    in_dual,
    statement,
    strings,
    word_of,
)
from ._construction import (
    ENUMERATED,
    SEARCHED,
    Inapplicable,
    PrimeNet,
    constructed,
    dealt,
    expect_construction,
    net_sizes,
    sizes,
    underlying,
)

HAMMING = Formula(r"\varkappa(P) \ge", lambda g: g + 1)
DICK = Formula(r"\mu_\beta(P) \ge", lambda beta, g, w, s: Max(0, beta * (g * w - floor(s * (beta - 1) / 2))) + 1)
_LIST_UP_TO = 1000


@statement(position=40, cases=ENUMERATED + SEARCHED, complete=sizes, nets=constructed)
def lemma4(
    case: Case,
    net: PrimeNet,
    *,
    beta: Positive | None = None,
    g: Positive | None = None,
    q: DigitalNet | None = None,
    hamming_bound: Natural | None = None,
    dick_bound: Natural | None = None,
    method: str = "auto",
    effort: float = DEFAULT_EFFORT,
) -> None:
    """Lemma 4: the minimum weights of the paper's net.

    It has ϰ(P) ≥ g + 1 and μ_β(P) ≥ max(0, β(gw - ⌊s(β-1)/2⌋)) + 1. The proof shows that P^⊥ = E_β(Q^⊥).

    Args:
        net: Any net with matrices of size βgw × gw.
        beta: The order of the interlacing; by default n/m.
        g: The nodes for each matrix. A net that comes straight from the construction knows its own.
        q: The net whose interlacing P should be; by default the Chen–Skriganov net with P's nodes.
        hamming_bound: Your own bound on ϰ(P).
        dick_bound: Your own bound on μ_β(P).
        method: As in `exactnet.min_hamming_weight`.
        effort: Estimated seconds for an exact minimum, once its bound is decided.

    Examples:
        >>> import exactnet as en
        >>> result = lemma4(en.optimal_order_net(alpha=2, s=1, w=1))
        >>> result.verdict.value, result["dick"].figures["value"], result["dick"].figures["bound"]
        ('holds', 14, 13)
    """
    p = net_sizes(net, beta, g)
    case.label(**p)
    beta, q = p["beta"], underlying(net, p["beta"], q)
    case.nets["Q"] = q or dealt(net, beta)
    hamming = HAMMING(**p) if hamming_bound is None else hamming_bound
    dick = DICK(**p) if dick_bound is None else dick_bound
    case.claim(
        WeightAtLeast("hamming", net, None, hamming, method=method, effort=effort),
        WeightAtLeast("dick", net, beta, dick, method=method, effort=effort),
        DualsCorrespond("duals", net, q, beta) if q else Inapplicable("duals", "there is no Q to compare with; give q"),
    )
    expect_construction(case, net, p["g"], hamming_bound, dick_bound)


@dataclass
class DualsCorrespond(Kind):
    """P^⊥ = E_β(Q^⊥). Small duals are listed whole. E_β only moves digits, so otherwise ranks settle the matter."""

    p: DigitalNet
    q: DigitalNet
    beta: int

    def prepare(self) -> None:
        self.decide()

    def decide(self) -> Claim:
        return self._claim

    @cached_property
    def _claim(self) -> Claim:
        of_p, of_q, b, beta = DualNet(self.p), DualNet(self.q), self.p.b, self.beta
        listed = max(of_p.size, of_q.size) <= _LIST_UP_TO
        if listed or not of_p.dimension == of_q.dimension == self._common_dimension():
            for k in of_q if listed else of_q.basis:
                checkpoint("comparing the duals")
                if interlace_index(k, beta, b=b) not in of_p:
                    return self._failed(k)
            for word in of_p if listed else of_p.basis:
                if (k := deinterlace_index(word, beta, b=b)) not in of_q:
                    return self._failed(k)
        method = "enumeration" if listed else "basis"
        text = f"P^⊥ = E_{beta}(Q^⊥), with {b}^{of_p.dimension} words [{method}]"
        return Claim(self.name, Verdict.HOLDS, text, {"dimension": of_p.dimension, "method": method}, None, 1)

    def _common_dimension(self) -> int:
        """Of the words in both: each row of Q goes beside the row of P to which E_β moves its digit."""
        b, beta, moved = self.p.b, self.beta, np.zeros_like(self.p.entries)
        for i, a in np.ndindex(beta, self.q.n):
            checkpoint("comparing the duals")
            position = nrt_weight(interlace_index([b**a * (j == i) for j in range(beta)], beta, b=b), b=b)
            moved[:, position - 1] = self.q.entries[i::beta, a]
        if np.array_equal(moved, self.p.entries):
            return DualNet(self.p).dimension
        return DualNet(DigitalNet(np.concatenate([self.p.entries, moved], axis=2), b)).dimension

    def _failed(self, k: tuple[int, ...]) -> Claim:
        text = f"P^⊥ ≠ E_{self.beta}(Q^⊥): for k = {word_text(k)}, just one of k in Q^⊥ and E(k) in P^⊥ is true"
        return Claim(self.name, Verdict.FAILS, text, {}, {"kind": "stray-word", "word": strings(k)}, 1)

    def confirm(self, stated: Claim) -> Support:
        if stated.evidence is None:
            return self.recompute(stated)
        k = word_of(stated.evidence["word"])
        image = interlace_index(k, self.beta, b=self.p.b)
        expect(in_dual(self.q, k) != in_dual(self.p, image), "the two duals agree on the word")
        return Support(self._failed(k), "the two duals differ on the word")
