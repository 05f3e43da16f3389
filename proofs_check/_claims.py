"""The kinds of claim that several statements make, each with its evidence."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from exactnet import Cyclotomic, DigitalNet, DualNet, Undecided, to_text
from exactnet._duality.bounds import WeightBounds
from exactnet._duality.minimum import METHODS, tighten
from exactnet._duality.t_values import t_from_weight, tighten_for_t
from exactnet._net.digits import weight_name
from exactnet._support import arguments as check
from exactnet._support.balls import ball, rounded
from exactnet._support.limits import SECOND, positive_number
from exactnet._support.text import scientific, word_text

from ._paper import claimed_bound
from ._results import Audit, Claim, Json, Verdict, figures, holds_if

DEFAULT_EFFORT = 30.0
_ENUMERATE_UP_TO = 200_000


def strings(values: Sequence[int | Fraction]) -> list[str]:
    return [to_text(value) for value in values]


def _method_for(net: DigitalNet, method: str) -> str:
    if check.choice("method", method, METHODS) != "auto":
        return method
    small = net.s * net.n - net.m < 20 and DualNet(net).size <= _ENUMERATE_UP_TO
    return "enumeration" if small else "auto"


def _word_evidence(bounds: WeightBounds, net_name: str) -> Json | None:
    if bounds.witness is None:
        return None
    found = {"kind": "dual-word", "net": net_name, "word": strings(bounds.witness)}
    return found | figures(alpha=bounds.alpha, weight=bounds.upper)


def _support(bounds: WeightBounds, verdict: Verdict) -> str:
    role = "counterexample" if verdict == Verdict.FAILS else "witness"
    return (f", {role} {word_text(bounds.witness)}" if bounds.witness else "") + f" [{bounds.method}]"


def minimum_claims(audit: Audit, orders: dict[str, int | None], method: str, effort: float) -> list[Claim]:
    """ϰ(P) or μ_α(P) is at least the statement's bound, for each claim name and its α.

    Every bound is decided first. The exact minima follow if their passes are estimated within
    `effort` seconds, which keeps the outcome independent of the machine.
    """
    net, nanoseconds = audit.nets["P"], positive_number("effort", effort, or_zero=True) * SECOND
    method = _method_for(net, method)
    known = {name: WeightBounds(net, alpha) for name, alpha in orders.items()}
    bound = {name: claimed_bound(audit.statement, name, audit.parameters) for name in orders}
    with suppress(Undecided):
        for name, bounds in reversed(known.items()):  # The Hamming weight, listed first, costs the most.
            tighten(bounds, method, up_to=bound[name] - 1)
        for bounds in reversed(known.values()):
            if not bounds.exact:
                tighten(bounds, method, effort=nanoseconds)
    return [minimum_claim(name, bounds, bound[name]) for name, bounds in known.items()]


def minimum_claim(name: str, bounds: WeightBounds, bound: int) -> Claim:
    if bounds.witness is None:
        bounds.offer_obvious_words()
    lower, upper = bounds.lower, bounds.upper
    verdict = Verdict.FAILS if upper < bound else Verdict.HOLDS if lower >= bound else Verdict.UNDECIDED
    label = "Hamming" if bounds.alpha is None else f"{weight_name(bounds.alpha)} ="
    if bounds.exact:
        text = f"{label} {'∞' if upper == math.inf else upper} {'≥' if upper >= bound else '<'} {bound}"
        text += ", as the dual is {0}" if upper == math.inf else f", slack {upper - bound}"
    else:
        text = f"{weight_name(bounds.alpha)} between {lower} and {upper}, against the bound {bound}"
    value, slack = (upper, upper - bound) if bounds.exact else (None, None)
    data = figures(bound=bound, value=value, slack=slack, lower=lower, upper=upper)
    data |= figures(quantity="weight", alpha=bounds.alpha, net="P", method=bounds.method)
    return Claim(name, verdict, text + _support(bounds, verdict), data, _word_evidence(bounds, "P"))


def t_claim(audit: Audit, name: str, net_name: str, alpha: int, method: str) -> Claim:
    """The order α t-value is at most the statement's bound."""
    net, bound = audit.nets[net_name], claimed_bound(audit.statement, name, audit.parameters)
    bounds = WeightBounds(net, alpha)
    with suppress(Undecided):
        tighten_for_t(bounds, _method_for(net, method))
    lower, upper = (t_from_weight(net, alpha, weight) for weight in (bounds.upper, bounds.lower))
    verdict = Verdict.FAILS if lower > bound else Verdict.HOLDS if upper <= bound else Verdict.UNDECIDED
    if lower == upper:
        text = f"t = {lower} {'≤' if lower <= bound else '>'} {bound}, slack {bound - lower}"
    else:
        text = f"t between {lower} and {upper}, against the bound {bound}"
    value, slack = (lower, bound - lower) if lower == upper else (None, None)
    data = figures(bound=bound, value=value, slack=slack, lower=lower, upper=upper)
    data |= figures(quantity="t", alpha=alpha, net=net_name, method=bounds.method)
    text = f"{net_name} at order {alpha}: {text}{_support(bounds, verdict)}"
    return Claim(name, verdict, text, data, _word_evidence(bounds, net_name))


def comparison(name: str, text: str, left: int | Fraction, relation: str, right: int | Fraction) -> Claim:
    """An inequality ("≤") or an equation ("=") between two exact rational numbers."""
    verdict = holds_if(left <= right if relation == "≤" else left == right)
    sides = [
        str(side) if side.denominator == 1 and abs(side.numerator) < 10**6 else scientific(side)
        for side in (left, right)
    ]
    numbers = f" {relation if verdict == Verdict.HOLDS else 'against'} ".join(sides)
    evidence = {"kind": "comparison", "left": to_text(left), "relation": relation, "right": to_text(right)}
    return Claim(name, verdict, f"{text}: {numbers}", evidence=evidence)


def coefficient_evidence(function: str, order: int, k: Sequence[int], l: Sequence[int], value: Cyclotomic) -> Json:
    """`function` is "kernel" for K̂, "periodic" for b̂_per, "product" for b̂ conj(b̂), or "single" for b̂ alone."""
    head = {"kind": "coefficient", "function": function, "order": order}
    return head | {"k": strings(k), "l": strings(l), "coefficients": strings(value.coefficients)}


def short(value: Cyclotomic) -> str:
    text = str(value)
    return text if len(text) <= 60 else "a non-zero number (exact in the JSON report)"


def over_log_power(value: Fraction, size: int, power: int) -> str:
    """value / (log N)^power, correctly rounded."""
    return rounded(lambda: ball(value) / ball(size).log() ** power) if power and value else scientific(value)
