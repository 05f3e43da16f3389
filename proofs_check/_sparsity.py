"""Claims that Walsh coefficients vanish beyond a Hamming distance, and that the distance is sharp."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from math import comb

import numpy as np

from exactnet import Cyclotomic, to_text
from exactnet._net.blocks import split_digits
from exactnet._net.digits import assemble, combine, weight
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import SECOND, require_affordable
from exactnet._support.text import amount
from exactnet._walsh.integrands import Integrand, bernoulli_in_x, bernoulli_product, periodic_bernoulli, sobolev_kernel
from exactnet._walsh.recursion import recursion
from exactnet._walsh.spans import distances_with_non_zero

from ._claims import coefficient_evidence, short
from ._results import Audit, Claim, Verdict, figures

METHODS = ("auto", "enumeration", "spans")


@dataclass(frozen=True)
class Coefficients:
    """The Walsh coefficients of one function of (x, y), named as in `coefficient_evidence`."""

    function: str
    order: int
    b: int

    @property
    def integrand(self) -> Integrand:
        kinds = {
            "kernel": sobolev_kernel,
            "periodic": periodic_bernoulli,
            "product": bernoulli_product,
            "single": bernoulli_in_x,
        }
        return kinds[self.function](self.order)

    def __call__(self, k: int, l: int) -> Cyclotomic:
        return recursion(self.b, self.integrand.degree).double(self.integrand, k, l)

    def named(self, k: object = "k", l: object = "l") -> str:
        r = self.order
        forms = {"kernel": f"K̂_{r}({k}, {l})", "periodic": f"b̂_{r},per({k}, {l})", "single": f"b̂_{r}({k})·[{l} = 0]"}
        return forms.get(self.function, f"b̂_{r}({k})·conj b̂_{r}({l})")

    def claim_at(self, name: str, verdict: Verdict, lead: str, k: int, l: int) -> Claim:
        value, distance = self(k, l), weight([combine(k, l, self.b, -1)], self.b, None)
        text = f"{lead}{self.named(to_text(k), to_text(l))} = {short(value)} at distance {distance}"
        evidence = coefficient_evidence(self.function, self.order, [k], [l], value) | {"distance": distance}
        return Claim(name, verdict, text, evidence=evidence)


def pairs_beyond(b: int, digits: int, distance: int) -> int:
    """The number of pairs of `digits`-digit strings that differ in more than `distance` places."""
    within = sum(comb(digits, d) * (b - 1) ** d for d in range(min(distance, digits) + 1))
    return b**digits * (b**digits - within)


def pair_cost(b: int, degree: int) -> int:
    return (6000 + 150 * b) * (degree + 1)


def _pairs(b: int, digits: int, least: int, most: int) -> Iterator[tuple[int, int]]:
    """Every k, l < b^digits at a distance from `least` to `most`."""
    table = split_digits(np.arange(b**digits), b, digits)
    for k, own in enumerate(table):
        checkpoint("going through pairs of indices", k, len(table))
        distances = (table != own).sum(axis=1)
        yield from ((k, l) for l in np.flatnonzero((least <= distances) & (distances <= most)).tolist())


def non_zero_pair(
    coefficients: Coefficients, distance: int, digits: int | None = None, *, or_more: bool = False
) -> tuple[int, int]:
    """A pair k, l < b^digits at this distance with a non-zero coefficient, given that there is one."""
    b = coefficients.b

    def candidates() -> Iterator[tuple[int, int]]:
        # The likeliest pairs have disjoint digits 1, above at most one digit that they share.
        for shared in ((), (0,), (1,)) if digits is None or digits > distance else ((),):
            for split in product((0, 1), repeat=distance):
                checkpoint("looking for a non-zero coefficient")
                yield assemble((*shared, *split), b), assemble((*shared, *(1 - bit for bit in split)), b)
        for n in count(distance) if digits is None else (digits,):
            cost = b ** (2 * n) * pair_cost(b, coefficients.integrand.degree)
            require_affordable(f"looking through {amount(b ** (2 * n))} pairs", nanoseconds=cost)
            yield from _pairs(b, n, distance, n if or_more else distance)

    return next(pair for pair in candidates() if coefficients(*pair))


def vanishing_everywhere(name: str, coefficients: Coefficients, distance: int, digits: int | None = None) -> Claim:
    """By spans: the coefficients are zero beyond the distance, for k, l < b^digits or for all k and l."""
    b = coefficients.b
    if distance + 1 in distances_with_non_zero(coefficients.integrand, b, distance + 1, digits):
        pair = non_zero_pair(coefficients, distance + 1, digits, or_more=True)
        return coefficients.claim_at(name, Verdict.FAILS, "counterexample: ", *pair)
    return _vanishing_claim(name, coefficients, distance, digits, "spans")


def _vanishing_claim(name: str, coefficients: Coefficients, distance: int, digits: int | None, method: str) -> Claim:
    b = coefficients.b
    pairs = None if digits is None else pairs_beyond(b, digits, distance)
    scope = "k, l in N_0" if pairs is None else f"{amount(pairs)} pairs k, l < {b}^{digits}"
    text = f"{coefficients.named()} = 0 for all {scope} with ϰ(k ⊖ l) > {distance} [{method}]"
    return Claim(name, Verdict.HOLDS, text, figures(pairs=pairs, method=method))


def _vanishing_in_range(name: str, coefficients: Coefficients, distance: int, digits: int, method: str) -> Claim:
    b = coefficients.b
    pairs = pairs_beyond(b, digits, distance)
    cost = pairs * pair_cost(b, coefficients.integrand.degree)
    if method == "spans" or (method == "auto" and cost > SECOND // 2):
        return vanishing_everywhere(name, coefficients, distance, digits)
    require_affordable(f"computing {amount(pairs)} coefficients", nanoseconds=cost, hint='use the method "spans"')
    for k, l in _pairs(b, digits, distance + 1, digits):
        if coefficients(k, l):
            return coefficients.claim_at(name, Verdict.FAILS, "counterexample: ", k, l)
    return _vanishing_claim(name, coefficients, distance, digits, "enumeration")


def require_pairs(audit: Audit, b: int, digits: int, distance: int, s: int = 1) -> None:
    require_affordable(f"counting pairs with {amount(digits)} digits", nanoseconds=(digits * s) ** 2)
    audit.require(
        digits * s > distance,
        f"0 pairs k, l < {b}^{digits} have ϰ(k ⊖ l) > {distance}; digits must be at least {distance // s + 1}",
    )


def audit_sparsity(audit: Audit, families: list[Coefficients], distance: int, digits: int | None, method: str) -> None:
    """Each family vanishes beyond the distance: in a range, and everywhere unless `digits` fixes the range."""
    method, in_range = check.choice("method", method, METHODS), digits or distance + 1
    require_pairs(audit, families[0].b, in_range, distance)
    for family in families:
        suffix = f"-{family.order}" if len(families) > 1 else ""
        audit.add(_vanishing_in_range(f"range{suffix}", family, distance, in_range, method))
        if digits is None and method != "enumeration":
            audit.add(vanishing_everywhere(f"everywhere{suffix}", family, distance))
    last = families[-1]
    if distance in distances_with_non_zero(last.integrand, last.b, distance + 1, None):
        audit.add(last.claim_at("sharp", Verdict.HOLDS, f"{distance} is sharp: ", *non_zero_pair(last, distance)))
