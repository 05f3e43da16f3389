"""Small calls of every checker, on the paper's objects and on damaged ones, and ways to read their results."""

import json
from fractions import Fraction
from math import pi, sin

import pytest
from support import edited

import exactnet as en
import proofs_check as pc
from proofs_check._paper import load
from proofs_check._reporting.verify import confirmations

Q = en.chen_skriganov(b=17, s=4, g=4, w=1)
P = en.optimal_order_net(alpha=2, s=1, w=1)
SMALL = en.goda_suzuki_yoshiki(b=5, s=1, beta=2, g=2, w=1, nodes=[3, 0, 4, 1])
REPEATED_NODE = edited(Q, (1, 0), Q._entries[0, 0])
DAMAGED = en.interlace(REPEATED_NODE, 4)

SOUND = {
    "lemma1": lambda: pc.lemma1(en.chen_skriganov(b=5, s=2, g=2, w=2)),
    "lemma2": lambda: pc.lemma2(en.sobol(s=4, m=4), alpha=2),
    "lemma3": lambda: pc.lemma3(SMALL, alpha=2),
    "lemma3, an unmet hypothesis": lambda: pc.lemma3(SMALL, alpha=3),
    "lemma4": lambda: pc.lemma4(SMALL),
    "lemma4, from matrices": lambda: pc.lemma4(en.DigitalNet(SMALL._entries, 5), g=2),
    "lemma4, a dual of one word": lambda: pc.lemma4(en.faure(b=2, s=1, m=2)),
    "t-values": lambda: pc.t_values(SMALL),
    "reproducing": lambda: pc.reproducing(alpha=1),
    "decomposition": lambda: pc.decomposition(b=2, alpha=2, digits=1),
    "hermitian": lambda: pc.hermitian(b=3, alpha=2, digits=1),
    "lemma5": lambda: pc.lemma5(b=2, alpha=2, digits=5),
    "base-case": lambda: pc.base_case(b=2, digits=3),
    "recursion": lambda: pc.recursion(b=2, r=3, digits=2),
    "lemma6": lambda: pc.lemma6(b=2, r=2),
    "lemma6, by enumeration": lambda: pc.lemma6(b=2, r=2, method="enumeration"),
    "proposition1": lambda: pc.proposition1(b=2, alpha=2),
    "corollary1": lambda: pc.corollary1(b=2, alpha=2, s=2),
    "decay": lambda: pc.decay(b=5, alpha=2, digits=1),
    "error-series": lambda: pc.error_series(en.sobol(s=2, m=2), alpha=2),
    "necessity": lambda: pc.necessity(SMALL, alpha=2),
    "interpolation": lambda: pc.interpolation(alpha=2, beta=4, digits=5),
    "skriganov-count": lambda: pc.skriganov_count(SMALL),
    "binomial-tail": lambda: pc.binomial_tail(s=2, digits=3),
    "proposition2": lambda: pc.proposition2(P, alpha=2),
    "tail-sums": lambda: pc.tail_sums(b=2, alpha=3, n=4, s=2),
    "proposition3": lambda: pc.proposition3(P, alpha=2),
    "theorem1": lambda: pc.theorem1(P, alpha=2),
    "every-base": lambda: pc.every_base(alpha=2),
    "determinant": lambda: pc.determinant(m=3),
}

HALVES = (Fraction(1, 2), Fraction(1, 2))
# Each names a claim that fails.
FAILURES = {
    "lemma1, a repeated node": (lambda: pc.lemma1(REPEATED_NODE, g=4), "hamming"),
    "lemma1, too strong": (lambda: pc.lemma1(Q, nrt_bound=6), "nrt"),
    "lemma2, too strong": (lambda: pc.lemma2(Q, alpha=4, t_bound=2), "t"),
    "lemma2, too strong a weight": (lambda: pc.lemma2(Q, alpha=4, dick_bound=15), "dick"),
    "lemma3, too strong": (lambda: pc.lemma3(P, alpha=4, t_bound=0), "order_3"),
    "lemma4, a repeated node": (lambda: pc.lemma4(DAMAGED, g=4), "hamming"),
    "lemma4, a changed entry": (lambda: pc.lemma4(edited(P, (0, 0, 0), 0), g=4), "dick"),
    "lemma4, a changed entry against Q": (lambda: pc.lemma4(edited(P, (0, 15, 3)), g=4, q=Q), "duals"),
    "lemma4, a wrong order": (lambda: pc.lemma4(en.interlace(en.interlace(Q, 2), 2), g=4, q=Q), "duals"),
    "lemma4, a smaller dual": (
        lambda: pc.lemma4(en.DigitalNet([[[0], [0]]], 2), g=1, q=en.faure(b=2, s=2, m=1)),
        "duals",
    ),
    "lemma4, too strong": (lambda: pc.lemma4(P, hamming_bound=6), "hamming"),
    "t-values, damaged": (lambda: pc.t_values(DAMAGED), "chen_skriganov"),
    "t-values, too strong": (lambda: pc.t_values(P, t_bound=2), "t"),
    "lemma5": (lambda: pc.lemma5(b=2, alpha=2, distance=3), "range-2"),
    "lemma5, one factor": (lambda: pc.lemma5(b=2, alpha=2, distance=3, digits=4), "factor-2"),
    "lemma6": (lambda: pc.lemma6(b=3, r=3, distance=2), "everywhere"),
    "proposition1, pair by pair": (lambda: pc.proposition1(b=2, alpha=2, distance=3, method="enumeration"), "range"),
    "proposition1, by spans": (lambda: pc.proposition1(b=17, alpha=2, distance=3, digits=9), "range"),
    "every-base, too small a distance": (lambda: pc.every_base(alpha=2, distance=3), "proposition1"),
    "corollary1": (lambda: pc.corollary1(b=2, alpha=2, s=2, distance=7), "vanishing"),
    "interpolation": (lambda: pc.interpolation(alpha=2, beta=4, weights=HALVES), "interpolation"),
    "skriganov-count": (lambda: pc.skriganov_count(en.sobol(s=2, m=3), factor=Fraction(1, 4)), "count"),
    "binomial-tail": (lambda: pc.binomial_tail(s=3, digits=5, factor=Fraction(99, 100)), "tail"),
    "tail-sums, alpha 2": (lambda: pc.tail_sums(b=3, alpha=2, n=5, factor=Fraction(1, 2)), "difference"),
    "tail-sums, alpha 3": (lambda: pc.tail_sums(b=3, alpha=3, n=5, factor=Fraction(9, 10)), "difference"),
    "proposition2": (lambda: pc.proposition2(DAMAGED, alpha=2, g=4), "final-bound"),
    "proposition3": (lambda: pc.proposition3(DAMAGED, alpha=2, g=4), "order"),
    "theorem1, damaged": (lambda: pc.theorem1(edited(P, (0, 1), 0), alpha=2, g=4), "bound"),
    "theorem1, too small a D": (lambda: pc.theorem1(P, alpha=2, constant=2), "decay"),
    "decay, too small a D": (lambda: pc.decay(b=2, alpha=2, digits=1, constant=Fraction(1, 4)), "bound"),
}


def gsy(b, s, beta, g, w):
    return en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w)


def claiming(*kinds):
    return pc.toolkit.statement(lambda case: case.claim(*kinds))()


def bounds(result):
    return [claim.figures["bound"] for claim in result.claims if "bound" in claim.figures]


def sides(claim):
    return tuple(Fraction(claim.evidence[side]) for side in ("left", "right"))


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def refusal(message):
    return pytest.raises(en.InvalidInput, match=message)


def findings(record):
    """What `verify` finds of each claim of a record of the paper's."""
    saved = json.loads(json.dumps(record))
    found = confirmations(1, saved, load(saved["statement"]), recompute=False, time_limit=None)
    return {finding.subject.rpartition(", ")[2]: finding for finding in found}


def verified(result):
    found = findings(result.to_json())
    assert not [finding for finding in found.values() if finding.refuted]
    return found


def explicit_d(b, alpha):
    """The constant of the decay, in floating point."""

    def c(tau):
        return (1 + 1 / b + 1 / (b * (b + 1))) ** max(0, tau - 2) / (2 * sin(pi / b)) ** tau

    return max(
        sum(c(tau) ** 2 / b ** (2 * (tau - v)) for tau in range(v, alpha + 1))
        + 2 * c(2 * alpha) / b ** (2 * (alpha - v))
        for v in range(1, alpha + 1)
    )
