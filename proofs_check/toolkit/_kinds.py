"""The general kinds of claim, each beside the check of its evidence."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import tee
from typing import Any, ClassVar, NamedTuple

import numpy as np

from exactnet import InvalidInput, to_text
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.text import brief, scientific

from ._formulas import Number, Real, ends
from ._results import Claim, Json, Verdict, figures, holds_if, json_value, python_value, shown

NO_EVIDENCE = "no evidence can show this; --recompute runs the checker again"
_RELATIONS = {
    "≤": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "≠": operator.ne,
    "≥": operator.ge,
    ">": operator.gt,
}
_SPELLINGS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}


class Refuted(Exception):
    """A report says something that is not so."""


class Unavailable(Exception):
    """A case was computed with a function of the user's, which a report cannot hold."""


def expect(condition: object, complaint: str) -> None:
    """In a check of evidence, refute the claim with this complaint unless the condition is true.

    Examples:
        >>> expect(3 + 4 == 7, "the weights do not add up")
    """
    if not condition:
        raise Refuted(complaint)


class Support(NamedTuple):
    """What the evidence for a stated claim amounts to.

    Attributes:
        claim: The claim that it supports, which must equal the stated one; None if it supports nothing.
        confirmed: What it shows.
        unconfirmed: What it leaves open.

    Examples:
        >>> Support(None, unconfirmed="no word can show that there is none").confirmed
        ''
    """

    claim: Claim | None
    confirmed: str = ""
    unconfirmed: str = ""


@dataclass
class Kind(ABC):
    """A kind of claim: how it is decided, and how its evidence is checked. Subclass it for a kind of your own.

    Args:
        name: The claim's name, unique within its case.
        needs: Earlier claims that must hold for this one to be decided at all.
        remark: On its scope; it follows the finding.

    Examples:
        >>> from proofs_check import Claim, Verdict
        >>> class Even(Kind):
        ...     def decide(self):
        ...         return Claim(self.name, Verdict.FAILS if 6 % 2 else Verdict.HOLDS, "6 is even", instances=1)
        >>> Even("parity").decide().verdict.value
        'holds'
    """

    name: str
    _: KW_ONLY
    needs: Sequence[str] = ()
    remark: str = ""
    verdicts: ClassVar[tuple[Verdict, ...]] = (Verdict.HOLDS, Verdict.FAILS)

    def prepare(self) -> None:  # noqa: B027
        """Work that matters most. Claims that are made together all do theirs first, from the last to the first."""

    @abstractmethod
    def decide(self) -> Claim:
        """Compute the claim. It cannot hold unless it counts its `instances`."""

    def confirm(self, stated: Claim) -> Support:
        """Check a report's claim by its evidence, and raise `Refuted` through `expect` if that is false."""
        return self.recompute(stated)

    def recompute(self, stated: Claim) -> Support:
        """Check what `confirm` leaves open, at any cost."""
        return Support(self.decide(), "computing it again gives the same")


def truth(value: Any) -> bool:
    """A test that returns nothing, a number or a SymPy inequality has not said whether it is true."""
    if not isinstance(value, bool | np.bool_) and type(value).__name__ not in ("BooleanTrue", "BooleanFalse"):
        raise InvalidInput(f"a condition must be True or False, not {brief(value)}")
    return bool(value)


@dataclass
class Observation(Kind):
    """Exact figures that settle nothing, such as the constant in a rate. Its verdict is `observed`.

    Args:
        name: The claim's name.
        text: The finding.
        figures: Integers, Fractions, words or text.
        evidence: For the report, in JSON form.
        check: Tests the evidence by the definitions when a report is verified, and says what it did.

    Examples:
        >>> Observation("mean", "the mean of the points", figures={"mean": Fraction(3, 8)}).decide().figures
        {'mean': '3/8'}
    """

    text: str
    _: KW_ONLY
    figures: Mapping[str, Any] = field(default_factory=dict)
    evidence: Json | None = None
    check: Callable[[], str] | None = None
    verdicts: ClassVar[tuple[Verdict, ...]] = (Verdict.OBSERVED,)

    def decide(self) -> Claim:
        return Claim(self.name, Verdict.OBSERVED, self.text, json_value(self.figures), json_value(self.evidence))

    def confirm(self, stated: Claim) -> Support:
        support = self.recompute(stated)
        return support._replace(confirmed=f"{support.confirmed}; {self.check()}") if self.check else support


@dataclass
class Assertion(Observation):
    """A condition that the statement has computed itself.

    Args:
        name: The claim's name.
        text: What is asserted.
        condition: True or False.
        instances: How many things the condition tested. The other options are those of `Observation`.

    Examples:
        >>> Assertion("prime", "17 has no small factor", 17 % 2 != 0 and 17 % 3 != 0).decide().verdict.value
        'holds'
    """

    condition: bool
    instances: int | float = field(default=1, kw_only=True)
    verdicts = Kind.verdicts

    def decide(self) -> Claim:
        return replace(super().decide(), verdict=holds_if(truth(self.condition)), instances=json_value(self.instances))


@dataclass
class Comparison(Kind):
    """An equation or inequality between two exact numbers.

    Args:
        name: The claim's name.
        text: What is compared; the two numbers follow it.
        left: An integer, a Fraction or the value of a `Formula`; or a function that computes one, which `verify`
            calls only with `--recompute`.
        relation: One of <=, <, ==, !=, >= and >.
        right: Like `left`.
        figures: More figures for the report.
        instances: How many things the two sides sum up.
        detail: Text to follow the numbers.
        slack: Also give the right side as a multiple of the left.

    Examples:
        >>> Comparison("third", "a third is below a half", Fraction(1, 3), "<", Fraction(1, 2)).decide().text
        'a third is below a half: 3.33333e-01 < 5.00000e-01'
    """

    text: str
    left: Number | Callable[[], Number]
    relation: str
    right: Number | Callable[[], Number]
    _: KW_ONLY
    figures: Mapping[str, Any] = field(default_factory=dict)
    instances: int = 1
    detail: str = ""
    slack: bool = False

    def decide(self) -> Claim:
        return self._claim(*_apart(*(side() if callable(side) else side for side in (self.left, self.right))))

    def _claim(self, left: Fraction, right: Fraction) -> Claim:
        relation = check.choice("relation", _SPELLINGS.get(self.relation, self.relation), list(_RELATIONS))
        true, data, detail = _RELATIONS[relation](left, right), json_value(self.figures), self.detail
        sides = (str(x) if x.denominator == 1 and abs(x) < 10**6 else scientific(x) for x in (left, right))
        if self.slack and left:
            data |= {"slack": (factor := scientific(right / left, 3))}
            detail += f", slack ×{format(Decimal(factor), 'f') if left / 100 < right < 1000 * left else factor}"
        text = f"{self.text}: " + f" {relation if true else 'against'} ".join(sides) + detail
        evidence = {"kind": "comparison", "left": to_text(left), "relation": relation, "right": to_text(right)}
        return Claim(self.name, holds_if(true), text, data, evidence, json_value(self.instances))

    def confirm(self, stated: Claim) -> Support:
        sides, given = (
            (self.left, self.right),
            [python_value((stated.evidence or {})[key]) for key in ("left", "right")],
        )
        known = [number if callable(side) else side for side, number in zip(sides, given, strict=True)]
        for side, number, own in zip(known, given, _apart(*known), strict=True):
            # An irrational side is stated by an end of its ball, whose last bits depend on the order of operations.
            expect(
                abs(number - own) <= (abs(own) / 10**25 if isinstance(side, Real) else 0), "a side has another value"
            )
        expect(self._claim(*_apart(*known)).verdict == stated.verdict, "the verdict does not fit the two numbers")
        claim = self._claim(*map(Fraction, given))
        if any(map(callable, sides)):
            return Support(claim, "the two stated numbers compare as claimed", f"that they are right: {NO_EVIDENCE}")
        return Support(claim, "both sides, computed again, compare as claimed")


def _apart(left: Number, right: Number) -> tuple[Fraction, Fraction]:
    """The numbers if they are rational. An irrational one gives way to the end of its ball that faces the other."""
    exact = not isinstance(left, Real) and not isinstance(right, Real)
    return next(
        (high, other_low) if high < other_low else (low, other_high)
        for (low, high), (other_low, other_high) in zip(ends(left), ends(right), strict=False)
        if exact or high < other_low or other_high < low
    )


@dataclass
class Universal(Kind):
    """A kind of claim on every instance of a range, with wording and evidence of its own. `ForAll` is the plain one.

    Args:
        name: The claim's name.

    Examples:
        >>> class Even(Universal):
        ...     range = lambda self: [2, 4, 5]
        ...     is_true_at = lambda self, k: k % 2 == 0
        ...     success = lambda self: (f"all {self.count} are even", {})
        ...     failure = lambda self, k: (f"{k} is odd", {"k": k})
        ...     named_by = lambda self, evidence: [k for k in self.range() if k == evidence["k"]]
        >>> Even("even").decide().text
        '5 is odd'
    """

    @abstractmethod
    def range(self) -> Iterable[Any]:
        """The instances."""

    @abstractmethod
    def is_true_at(self, instance: Any) -> bool:
        """The claim, at one instance."""

    @abstractmethod
    def success(self) -> tuple[str, Json]:
        """The text and the figures, once every instance is tested."""

    @abstractmethod
    def failure(self, instance: Any) -> tuple[str, Json | None]:
        """The text and the evidence."""

    @abstractmethod
    def named_by(self, evidence: Json) -> Iterable[Any]:
        """The instances of the range that this evidence may stand for."""

    def could_refute(self, instance: Any) -> bool:
        """Only such instances are counted."""
        return True

    def decide(self) -> Claim:
        self.count = 0
        for instance in self.range():
            checkpoint(f"testing the claim {self.name}")
            if not self.is_true_at(instance):
                return self._failed(instance)
            self.count += self.could_refute(instance)
        return Claim(self.name, Verdict.HOLDS, *self.success(), instances=self.count)

    def _failed(self, instance: Any) -> Claim:
        text, evidence = self.failure(instance)
        return Claim(self.name, Verdict.FAILS, text, {}, evidence, 1)

    def confirm(self, stated: Claim) -> Support:
        if stated.verdict != Verdict.FAILS:
            expect(stated.evidence is None, "it has a counterexample, but does not fail")
            is_empty = not any(map(self.could_refute, self.range()))
            return self.recompute(stated) if is_empty else Support(None, unconfirmed=NO_EVIDENCE)
        expect(stated.evidence, "it fails without a counterexample")
        for instance in self.named_by(stated.evidence or {}):
            if not self.is_true_at(instance):
                return Support(
                    self._failed(instance), "the counterexample lies in the range, and the claim is false there"
                )
        raise Refuted("the claim is true at its counterexample, or that lies outside the range")


@dataclass
class ForAll(Universal):
    """A condition on every instance of a finite range. A report keeps the counterexample, and `verify` tests it.

    Args:
        name: The claim's name.
        text: What is claimed.
        instances: Numbers, words, nets, or dicts of them. If there is none, the claim does not hold.
        test: Takes an instance, or a dict's items as keyword arguments, and returns True or False.

    Examples:
        >>> ForAll("fermat", "2^(2^k) + 1 has no factor 641", range(9), lambda k: (2**2**k + 1) % 641 > 0).decide().text
        '2^(2^k) + 1 has no factor 641: false at 5'
    """

    text: str
    instances: Iterable[Any]
    test: Callable[..., bool]

    def range(self) -> Iterable[Any]:
        return self.instances

    def confirm(self, stated: Claim) -> Support:
        own, self.instances = tee(self.instances)  # An iterator must still be whole for `recompute`.
        return Universal.confirm(replace(self, instances=own), stated)

    def is_true_at(self, instance: Any) -> bool:
        return truth(self.test(**instance) if isinstance(instance, dict) else self.test(instance))

    def success(self) -> tuple[str, Json]:
        return f"{self.text}: true on {self.count:,} instance{'s' * (self.count != 1)}", {}

    def failure(self, instance: Any) -> tuple[str, Json | None]:
        return f"{self.text}: false at {shown(json_value(instance))}", figures(kind="instance", instance=instance)

    def named_by(self, evidence: Json) -> Iterable[Any]:
        for instance in self.instances:
            checkpoint("looking for the counterexample in the range")
            if json_value(instance) == evidence["instance"]:
                yield instance
