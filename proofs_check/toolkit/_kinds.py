"""The general kinds of claim, each beside the check of its evidence."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from itertools import tee
from typing import Any, ClassVar, NamedTuple, NoReturn

import numpy as np

from exactnet import ExactnetError, InvalidInput
from exactnet._support.clock import checkpoint
from exactnet._support.text import brief, scientific

from ._results import (
    Claim,
    Json,
    Verdict,
    figures,
    holds_if,
    html_table,
    json_value,
    line,
    python_value,
    shortened,
    shown,
)
from ._sides import Sides, compared, could_be_stated, library
from ._slips import draw_from, refuse_slips_in, unbounded

NO_EVIDENCE = "no evidence can show this; --recompute runs the checker again"


class Refuted(Exception):
    """A report says something that is not so."""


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


@dataclass(repr=False)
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

    def __repr__(self) -> str:
        return line(f"<{type(self).__name__} {self.name}{': ' * hasattr(self, 'text')}{getattr(self, 'text', '')}>")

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


def truth(value: Any, lead: str = "a condition must be") -> bool:
    """A test that returns nothing, a number or a SymPy inequality has not said whether it is true."""
    if not isinstance(value, bool | np.bool_) and type(value).__name__ not in ("BooleanTrue", "BooleanFalse"):
        raise InvalidInput(f"{lead} True or False, not {brief(value)}")
    return bool(value)


@dataclass(repr=False)
class Observation(Kind):
    """Exact figures that settle nothing, such as the constant in a rate. Its verdict is `observed`.

    Args:
        name: The claim's name.
        text: The finding.
        figures: Integers, Fractions, words or text.
        evidence: For the report, in JSON form.
        check: Tests the evidence by the definitions when a report is verified, and says what it did.

    Examples:
        >>> from fractions import Fraction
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


@dataclass(repr=False)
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


@dataclass(repr=False)
class Comparison(Kind):
    """An equation or inequality between two exact numbers, or an equation between polynomials or enumerators.

    The test of a `ForAll` returns one without a name and a text, as `Comparison(left, "<=", right)`.

    Args:
        name: The claim's name.
        text: What is compared; the two numbers follow it.
        left: An integer, a Fraction, a `Cyclotomic`, a `Real` or an exact number of SymPy's. For == and != it may also
            be a SymPy polynomial, an enumerator (a dict from weights to counts), or a sequence or a set of such things.
            A function that computes the side is called by `verify` only with `--recompute`.
        relation: One of <=, <, ==, !=, >= and >.
        right: Like `left`.
        figures: More figures for the report.
        instances: How many things the two sides sum up.
        detail: Text to follow the numbers.
        slack: Also give the right side as a multiple of the left.

    Examples:
        >>> from fractions import Fraction
        >>> Comparison("third", "a third is below a half", Fraction(1, 3), "<", Fraction(1, 2)).decide().text
        'a third is below a half: 3.33333e-01 < 5.00000e-01'
    """

    name: Any
    text: str
    left: Any
    relation: str = ""
    right: Any = None
    _: KW_ONLY
    figures: Mapping[str, Any] = field(default_factory=dict)
    instances: int = 1
    detail: str = ""
    slack: bool = False

    def __post_init__(self) -> None:
        if self.relation == "":
            self.left, self.relation, self.right = self.name, self.text, self.left
            self.name, self.text = "comparison", "the two sides"

    def __bool__(self) -> NoReturn:
        raise InvalidInput("a Comparison is no truth value for `and`, `or` or `all`; make each a claim or an instance")

    def _row(self) -> tuple[str, str, str]:
        """For display, which computes no side and raises nothing."""
        if _is_deferred(self.left) or _is_deferred(self.right):
            return self.name, "not computed", self.text
        try:
            claim = self.decide()
        except (ExactnetError, ArithmeticError) as reason:
            return self.name, "has no verdict", f"{self.text}: {reason}"
        return self.name, claim.verdict, claim.text

    def __repr__(self) -> str:
        return line("<Comparison {} {}: {}>".format(*self._row()))

    def _repr_html_(self) -> str:
        return html_table([self._row()])

    def _computed(self) -> "Comparison":
        left, right = (side() if _is_deferred(side) else side for side in (self.left, self.right))
        return replace(self, left=left, right=right)

    def _sides(self) -> Sides:
        computed = self._computed()
        return compared(computed.left, self.relation, computed.right)

    def decide(self) -> Claim:
        return self._claim(self._sides())

    def _claim(self, sides: Sides) -> Claim:
        left, right, data, detail = sides.left, sides.right, json_value(self.figures), self.detail
        if self.slack and sides.are_real and left:
            data |= {"slack": (factor := scientific(right / left, 3))}
            detail += f", slack ×{format(Decimal(factor), 'f') if left / 100 < right < 1000 * left else factor}"
        text = f"{self.text}: {sides.text(fractions=False)}{detail}"
        evidence = {"kind": "comparison" if sides.are_real else "equation"} | sides.to_json()
        return Claim(self.name, holds_if(sides.true), text, data, evidence, json_value(self.instances))

    def confirm(self, stated: Claim) -> Support:
        evidence, sides = stated.evidence or {}, (self.left, self.right)
        is_deferred = any(map(_is_deferred, sides))
        if evidence["kind"] == "equation":
            return Support(None, unconfirmed=NO_EVIDENCE) if is_deferred else super().recompute(stated)
        given = [python_value(evidence[key]) for key in ("left", "right")]
        known = [number if _is_deferred(side) else side for side, number in zip(sides, given, strict=True)]
        own = compared(known[0], self.relation, known[1])
        expect(all(map(could_be_stated, known, (own.left, own.right), given)), "a side has another value")
        claim = self._claim(compared(given[0], self.relation, given[1]))
        # The stated end of a ball does not tie with the number that it stands for.
        verdict = claim.verdict if is_deferred else holds_if(own.true)
        expect(verdict == stated.verdict, "the verdict does not fit the two numbers")
        if is_deferred:
            return Support(claim, "the two stated numbers compare as claimed", f"that they are right: {NO_EVIDENCE}")
        return Support(claim, "both sides, computed again, compare as claimed")

    def recompute(self, stated: Claim) -> Support:
        return self._computed().confirm(stated)


def _is_deferred(side: Any) -> bool:
    """Polynomials can be called too."""
    return callable(side) and library(side) not in ("sympy", "flint", "galois")


@dataclass(repr=False)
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
            if not (answer := self.is_true_at(instance)):
                return self._failed(instance)
            if isinstance(answer, tuple | Iterator):  # Python takes either for true, whatever it holds.
                raise InvalidInput(f"is_true_at must return True or False, not {brief(answer)}")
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


@dataclass(repr=False)
class ForAll(Universal):
    """A comparison on every instance of a finite range. A report keeps the counterexample, and `verify` tests it.

    A failure shows both sides, and a pass shows the instance whose sides are closest for their size.

    Args:
        name: The claim's name.
        text: What is claimed.
        instances: Numbers, words, nets, or dicts of them. If there is none, the claim does not hold. An iterator can
            serve one claim only.
        test: Takes an instance, or a dict's items as keyword arguments. It returns `Comparison(left, relation, right)`,
            or just those three as a tuple. It may also return True or False, which is taken on trust.

    Examples:
        >>> ForAll("squares", "k² ≤ 2^k", range(4, 9), lambda k: Comparison(k**2, "<=", 2**k)).decide().text
        'k² ≤ 2^k: true on 5 instances; the tightest is at 4: 16 ≤ 16'
        >>> ForAll("fermat", "2^(2^k) + 1 has no factor 641", range(9), lambda k: (2**2**k + 1) % 641 > 0).decide().text
        '2^(2^k) + 1 has no factor 641: false at 5'
    """

    text: str
    instances: Iterable[Any]
    test: Callable[..., Any]

    def __post_init__(self) -> None:
        refuse_slips_in(self.test)
        self._sides: Sides | None = None
        self._tightest: tuple[Any, Sides] | None = None

    def range(self) -> Iterable[Any]:
        return self.instances

    def decide(self) -> Claim:
        draw_from(self.instances, self.name)
        self._tightest = None
        return super().decide()

    def confirm(self, stated: Claim) -> Support:
        own = self.instances
        if isinstance(own, Iterator):  # It must still be whole for `recompute`.
            draw_from(own, self.name)
            own, self.instances = tee(own)
        return Universal.confirm(replace(self, instances=own), stated)

    @np.errstate(over="raise")
    def is_true_at(self, instance: Any) -> bool:
        if isinstance(instance, dict):
            answer = self.test(**{name: unbounded(value) for name, value in instance.items()})
        else:
            answer = self.test(unbounded(instance))
        if isinstance(answer, Comparison):
            sides = answer._sides()
        elif isinstance(answer, tuple) and len(answer) == 3:
            sides = compared(*answer)
        else:
            self._sides = None
            return truth(answer, 'a test must return a Comparison(x, "<=", y), or')
        self._sides = sides
        if sides.are_real and sides.relation != "==" and (not self._tightest or sides.is_closer(self._tightest[1])):
            self._tightest = json_value(instance), sides
        return sides.true

    def success(self) -> tuple[str, Json]:
        text = f"{self.text}: true on {self.count:,} instance{'s' * (self.count != 1)}"
        if self._tightest is None:
            return text, {}
        instance, sides = self._tightest
        text += f"; the tightest is at {shortened(shown(instance))}: {sides.text()}"
        return text, {"tightest": instance} | sides.to_json()

    def failure(self, instance: Any) -> tuple[str, Json | None]:
        text = f"{self.text}: false at {shown(json_value(instance))}"
        evidence = figures(kind="instance", instance=instance)
        return (f"{text}: {self._sides.text()}", evidence | self._sides.to_json()) if self._sides else (text, evidence)

    def named_by(self, evidence: Json) -> Iterable[Any]:
        for instance in self.instances:
            checkpoint("looking for the counterexample in the range")
            if json_value(instance) == evidence["instance"]:
                yield instance
