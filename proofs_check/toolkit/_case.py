"""One case while its statement runs. The rules that every verdict must meet are enforced here."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Any

from exactnet import DigitalNet, InvalidInput, LimitExceeded, Undecided
from exactnet._support import arguments as check
from exactnet._support.clock import deadline
from exactnet._support.text import brief

from ._kinds import Kind, truth
from ._minima import _OnMinimum
from ._results import HUNT, HYPOTHESES, REFUSED, REMARK, REVISION, TIME_LIMIT, Claim, Json, Result, Verdict, json_value


class Misfit(InvalidInput):
    """The sizes admit no such net. That is an error in a single call, and an unmet hypothesis in a grid.

    Examples:
        >>> issubclass(Misfit, ValueError)
        True
    """


class _Unmet(Exception):
    pass


class Case:
    """What a declaration receives first. Through it, the declaration states its hypotheses and makes its claims.

    `verify` runs the same declaration, and there each claim checks a report's evidence in place of deciding.
    So a declaration must do the same each time that it is given the same arguments.

    Attributes:
        nets: The nets for the report. The statement's own is there already, as "P". Any other net that a claim on a
            weight or a t-value is about joins it, as "D1", "D2" and so on.

    Examples:
        >>> from proofs_check.toolkit import Comparison, statement
        >>> @statement(cases="n=1..9")
        ... def powers_outgrow_squares(case, *, n: int):
        ...     case.require(n >= 4, "n must be at least 4")
        ...     case.claim(Comparison("bound", "n² ≤ 2^n", n**2, "<=", 2**n))
        >>> [powers_outgrow_squares(n=n).verdict.value for n in (3, 4)]
        ['not-applicable', 'holds']
    """

    revision = REVISION

    def __init__(self, statement: str) -> None:
        self.nets: dict[str, DigitalNet] = {}
        self._claims: list[Claim] = []
        self._statement, self._method = statement, "auto"
        self._arguments: Json = {}
        self._labels: Json = {}
        self._derived: list[str] = []
        self._reserved = [HYPOTHESES, TIME_LIMIT, REFUSED, HUNT]

    @property
    def claims(self) -> list[Claim]:
        """Those made so far."""
        return self._claims

    def label(self, **values: Any) -> None:
        """Name the case by these values, in place of its net's sizes. Its arguments are always part of its name."""
        for name, value in values.items():
            if None not in (value, argument := self._arguments.get(name)) and json_value(value) != json_value(argument):
                raise InvalidInput(f"a label cannot call {name} {brief(value)}, since it is {brief(argument)}")
        self._labels |= values

    def require(self, condition: bool, hypothesis: str) -> None:
        """End the case as `not-applicable`, with these words, unless the condition is true."""
        if not truth(condition):
            raise _Unmet(hypothesis)

    def claim(self, *kinds: Kind) -> None:
        """Decide claims, in this order."""
        self._prepare(kinds)
        for kind in kinds:
            if not isinstance(kind, Kind):
                raise InvalidInput(f"a claim must be of a kind such as Comparison or ForAll, not {brief(kind)}")
            if kind.name in self._reserved or any(kind.name == claim.name for claim in self._claims):
                raise InvalidInput(f"the name {brief(kind.name)} is taken, so a claim cannot have it")
            if isinstance(kind, _OnMinimum) and self.revision >= 3:
                kind.label = self._label_of(kind.net, kind.label)
            self._add(kind)

    def _label_of(self, net: DigitalNet, wanted: str) -> str:
        """A label names one net, and "P" no other than the statement's own if it has one."""
        for label in (wanted, *self.nets):
            if self.nets.get(label) is net or self.nets.get(label) == net:
                return label
        while wanted in self.nets or (wanted == "P" and self.nets):
            wanted = f"D{int(wanted[1:]) + 1}" if re.fullmatch("D[0-9]+", wanted) else "D1"
        self.nets[wanted] = net
        self._derived.append(wanted)
        return wanted

    def since_revision(self, revision: int) -> None:
        """Say that reports of an earlier revision lack what follows, so that `verify` does not refute them for it."""

    def _prepare(self, kinds: tuple[Kind, ...]) -> None:
        with suppress(Undecided):  # Out of time, a claim may still have bounds to report.
            for kind in reversed(kinds):
                if isinstance(kind, Kind) and not kind.needs:
                    kind.prepare()

    def _add(self, kind: Kind) -> None:
        self._claims.append(self._blocked(kind) or self._earned(kind, kind.decide()))

    def _blocked(self, kind: Kind) -> Claim | None:
        """A claim is not decided unless all that it needs holds."""
        verdicts = {claim.name: claim.verdict for claim in self._claims}
        for name in check.sequence("needs", kind.needs):
            if name not in verdicts:
                raise InvalidInput(f"the claim {brief(kind.name)} needs {brief(name)}, which is no earlier claim")
            if verdicts[name] != Verdict.HOLDS:
                text = f"{kind.name} is not tested, as it needs {name}, whose verdict is {verdicts[name]}"
                return Claim(kind.name, Verdict.NOT_APPLICABLE, text)
        return None

    def _earned(self, kind: Kind, claim: Claim) -> Claim:
        """A claim has a verdict that its kind allows, and does not hold on no instance."""
        if claim.verdict not in kind.verdicts:
            raise AssertionError(f"a claim of the kind {type(kind).__name__} cannot have the verdict {claim.verdict}")
        if claim.verdict == Verdict.HOLDS and not claim.instances:
            text = f"nothing in this range could refute it: {claim.text}"
            claim = replace(claim, verdict=Verdict.NOT_APPLICABLE, text=text)
        return replace(claim, text=claim.text + REMARK + kind.remark) if kind.remark else claim

    def _end(self, name: str, verdict: Verdict, reason: object) -> None:
        self._claims.append(Claim(name, verdict, str(reason)))

    @contextmanager
    def _running(self, time_limit: float | None, *, in_grid: bool) -> Iterator[None]:
        """An unmet hypothesis or a limit ends the block, and becomes the last claim."""
        try:
            with nullcontext() if time_limit is None else deadline(time_limit):
                yield
            self.require(bool(self._claims), "the statement makes no claim on this case")
        except (_Unmet, Misfit) as reason:
            if isinstance(reason, Misfit) and not in_grid:
                raise
            self._end(HYPOTHESES, Verdict.NOT_APPLICABLE, reason)
        except Undecided as reason:
            self._end(TIME_LIMIT, Verdict.UNDECIDED, reason)
        except LimitExceeded as reason:
            if not (in_grid or self._claims):
                raise
            self._end(REFUSED, Verdict.UNDECIDED, reason)

    def _parameters(self) -> Json:
        net = next((net for label, net in self.nets.items() if label not in self._derived), None)
        sizes = {"b": net.b, "s": net.s, "m": net.m, "n": net.n if net.n != net.m else None} if net else {}
        values = self._labels or sizes
        values = values | {name: value for name, value in self._arguments.items() if name not in self._labels}
        return {name: value for name, value in values.items() if value is not None}

    def _result(self, chosen: Json | None = None, given: Json | None = None) -> Result:
        parameters = (chosen or {}) | self._parameters()
        return Result(self._statement, parameters, tuple(self._claims), self.nets, self._method, given)
