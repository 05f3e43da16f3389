"""Claims on a minimum weight or a t-value. A dual word bounds a minimum from above, and a certificate from below."""

import math
from abc import abstractmethod
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

import exactnet as en
from exactnet import DigitalNet, InvalidInput, LimitExceeded, Undecided, WeightBounds, tighten_bounds
from exactnet._support import arguments as check
from exactnet._support.limits import positive_number
from exactnet._support.text import word_text

from ._kinds import NO_EVIDENCE, Kind, Refuted, Support, expect
from ._results import REMARK, Claim, Verdict, figures, python_value

DEFAULT_EFFORT = 30.0
_ENUMERATE_UP_TO = 200_000


def in_dual(net: DigitalNet, k: tuple[int, ...]) -> bool:
    """Whether the word k lies in the dual of `net`: Definition 2, with no help from the code that finds words.

    Examples:
        >>> [in_dual(DigitalNet([[[1]], [[1]]], b=3), k) for k in ((1, 2), (1, 1))]
        [True, False]
    """
    if len(k) != net.s or not all(0 <= k_j < net.b**net.n for k_j in k):
        return False
    digits = [k_j // net.b**i % net.b for k_j in k for i in range(net.n)]
    rows = net.entries.reshape(-1, net.m)
    return not net._field.matmul(np.array([digits], dtype=rows.dtype), rows).any()


def word_of(evidence: Any) -> tuple[int, ...]:
    """The word that a piece of `evidence` spells out.

    Examples:
        >>> word_of(["37", "0"])
        (37, 0)
    """
    return check.index_vector("a word", python_value(evidence))


def strings(values: Any) -> list[str]:
    """Exact `values` as evidence holds them.

    Examples:
        >>> strings((37, 0))
        ['37', '0']
    """
    return [en.to_text(value) for value in values]


@dataclass(repr=False)
class _OnMinimum(Kind):
    net: DigitalNet
    alpha: int | None
    bound: int
    _: KW_ONLY
    method: str = "auto"
    label: str = "P"
    verdicts: ClassVar[tuple[Verdict, ...]] = (Verdict.HOLDS, Verdict.FAILS, Verdict.UNDECIDED)

    def __post_init__(self) -> None:
        self.bound = check.integer("bound", self.bound)

    @abstractmethod
    def _claim(self, bounds: WeightBounds) -> Claim:
        """What these bounds come to."""

    @abstractmethod
    def _least_weight(self, stated: Claim) -> int | float:
        """The lower bound on the minimum that a stated claim asserts."""

    @cached_property
    def _bounds(self) -> WeightBounds:
        return WeightBounds(self.net, self.alpha)

    @cached_property
    def _method(self) -> str:
        if check.choice("method", self.method, en.WEIGHT_METHODS) != "auto":
            return self.method
        small = self.net.s * self.net.n - self.net.m < 20 and en.DualNet(self.net).size <= _ENUMERATE_UP_TO
        return "enumeration" if small else "auto"

    def _find_certificate(self) -> None:
        """It goes into the evidence whatever the method, so that `verify` can confirm the lower bound."""
        self._certificate = None
        with suppress(Undecided):
            self._certificate = self._bounds.certificate or en.find_certificate(self.net)

    def _finish(self, bounds: WeightBounds, verdict: Verdict, text: str, trivial: bool, **data: Any) -> Claim:
        evidence = None
        if bounds.witness:
            text += f", {'counterexample' if verdict == Verdict.FAILS else 'witness'} {word_text(bounds.witness)}"
            evidence = figures(kind="dual-word", net=self.label, word=strings(bounds.witness))
            evidence |= figures(alpha=self.alpha, weight=bounds.upper)
            evidence |= figures(certificate=self._certificate) if self._certificate else {}
        text += f" [{bounds.method}]" + (REMARK + "every net meets this bound") * trivial
        data |= {"alpha": self.alpha, "net": self.label, "method": bounds.method}
        return Claim(self.name, verdict, text, figures(bound=self.bound, **data), evidence, 1)

    def confirm(self, stated: Claim) -> Support:
        return self._support(stated, recompute=False)

    def recompute(self, stated: Claim) -> Support:
        return self._support(stated, recompute=True)

    def _support(self, stated: Claim, *, recompute: bool) -> Support:
        net, evidence, shown = self.net, stated.evidence or {}, []
        bounds = WeightBounds(
            net, self.alpha, method=check.choice("method", stated.figures["method"], en.WEIGHT_METHODS)
        )
        if evidence:
            word = word_of(evidence["word"])
            expect(any(word) and in_dual(net, word), "the word is not a non-zero word of the dual")
            bounds.offer(word)
            shown.append(f"the word lies in the dual and weighs {bounds.upper}")
        bounds.lower = lower = self._least_weight(stated)
        expect(lower <= bounds.upper, "its lower bound exceeds the weight of its own word")

        proven = WeightBounds(net, self.alpha, upper=bounds.upper, witness=bounds.witness)
        self._certificate = evidence.get("certificate")
        if self._certificate is not None:
            try:
                proven.lower = en.certified_lower_bound(net, python_value(self._certificate), self.alpha)
            except InvalidInput as error:
                raise Refuted(f"its certificate is false: {error}") from None
            shown.append(f"the certificate proves that none weighs less than {proven.lower}")
        # A run spends little on a minimum beyond its certificate, and little is lighter than a counterexample.
        is_short = self._certificate or not evidence or stated.verdict == Verdict.FAILS
        if proven.lower < lower and (recompute or is_short):
            with suppress(Undecided, LimitExceeded):
                effort = math.inf if recompute else 2 * DEFAULT_EFFORT
                tighten_bounds(proven, up_to=lower - 1, effort=effort)
            expect(lower <= proven.upper, f"a dual word weighs {proven.upper}, which is below its lower bound")
            shown.append(f"a search finds none below {proven.lower}")
        unconfirmed = f"that no word weighs less than {lower}: {NO_EVIDENCE}" if proven.lower < lower else ""
        return Support(self._claim(bounds), "; ".join(shown) or "it asserts no bound", unconfirmed)


@dataclass(repr=False)
class WeightAtLeast(_OnMinimum):
    """ϰ(P) or μ_α(P) is at least a bound. The bound is decided first, and then the exact minimum if that is cheap.

    Args:
        name: The claim's name.
        net: P.
        alpha: The order of the Dick weight, or None for the Hamming weight.
        bound: The claimed lower bound.
        method: As in `exactnet.min_hamming_weight`; "auto" enumerates a small dual.
        effort: Steps towards the exact minimum are taken if they are estimated within this many seconds.
        label: The net's name in the report.

    Examples:
        >>> WeightAtLeast("nrt", en.faure(b=3, s=3, m=4), 1, 5).decide().figures["value"]
        5
    """

    _: KW_ONLY
    effort: float | None = DEFAULT_EFFORT

    def prepare(self) -> None:
        positive_number("effort", self.effort or 0, or_zero=True)
        if self._bounds.lower < self.bound <= self._bounds.upper or self._bounds.witness is None:
            tighten_bounds(self._bounds, self._method, up_to=self.bound - 1)

    def decide(self) -> Claim:
        bounds, effort = self._bounds, self.effort
        with suppress(Undecided):
            self.prepare()
        self._find_certificate()
        with suppress(Undecided):
            if not bounds.exact and effort is not None:
                tighten_bounds(bounds, self._method, effort=effort)
        if bounds.witness is None:
            bounds.offer_obvious_words()
        return self._claim(bounds)

    def _claim(self, bounds: WeightBounds) -> Claim:
        lower, upper, bound = bounds.lower, bounds.upper, self.bound
        verdict = Verdict.FAILS if upper < bound else Verdict.HOLDS if lower >= bound else Verdict.UNDECIDED
        weight = "Hamming" if self.alpha is None else f"μ_{self.alpha}"
        value, slack = (upper, upper - bound) if bounds.exact else (None, None)
        if bounds.exact:
            text = f"{weight}{' =' * bool(self.alpha)} {'∞' if upper == math.inf else upper}"
            text += f" {'≥' if upper >= bound else '<'} {bound}"
            text += ", as the dual is {0}" if upper == math.inf else f", slack {slack}"
        else:
            text = f"{weight}{'' if self.alpha else ' weight'} between {lower} and {upper}, against the bound {bound}"
        data = {"value": value, "slack": slack, "lower": lower, "upper": upper, "quantity": "weight"}
        return self._finish(bounds, verdict, text, bound <= 1, **data)

    def _least_weight(self, stated: Claim) -> int | float:
        lower = stated.figures["lower"]
        return math.inf if lower == "inf" else check.positive("its lower bound", lower)


@dataclass(repr=False)
class TValueAtMost(_OnMinimum):
    """The t-value of order α is at most a bound.

    Args:
        name: The claim's name.
        net: P.
        alpha: The order.
        bound: The claimed upper bound.
        method: As in `exactnet.t_value`.
        label: The net's name in the report.

    Examples:
        >>> TValueAtMost("t", en.sobol(s=2, m=8), 1, 0).decide().verdict.value
        'holds'
    """

    alpha: int

    def decide(self) -> Claim:
        method = "rank" if self._method == "definition" else self._method  # Definition 6 tests ranks.
        with suppress(Undecided):
            tighten_bounds(self._bounds, method, up_to=min(self.alpha * self.net.m, self.net.n))
        self._find_certificate()
        return self._claim(self._bounds)

    def _claim(self, bounds: WeightBounds) -> Claim:
        lower, upper = (en.t_from_weight(self.net, self.alpha, weight) for weight in (bounds.upper, bounds.lower))
        bound = self.bound
        verdict = Verdict.FAILS if lower > bound else Verdict.HOLDS if upper <= bound else Verdict.UNDECIDED
        value, slack = (lower, bound - lower) if lower == upper else (None, None)
        if lower == upper:
            text = f"t = {lower} {'≤' if lower <= bound else '>'} {bound}, slack {slack}"
        else:
            text = f"t between {lower} and {upper}, against the bound {bound}"
        data = {"value": value, "slack": slack, "lower": lower, "upper": upper, "quantity": "t"}
        trivial = bound >= self.alpha * self.net.m
        return self._finish(bounds, verdict, f"{self.label} at order {self.alpha}: {text}", trivial, **data)

    def _least_weight(self, stated: Claim) -> int | float:
        most = self.alpha * self.net.m
        return most + 1 - check.integer("its upper bound", stated.figures["upper"], 0, most)
