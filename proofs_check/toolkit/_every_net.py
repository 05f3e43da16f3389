"""A case that is about every net of a list. It is tested in consecutive blocks, whose tallies add up.

The sum does not depend on where the list was cut, so neither does a result depend on processes or on resuming.
"""

import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from exactnet import LimitExceeded, ShiftedNet, Undecided
from exactnet._support.clock import checkpoint
from exactnet._support.supervisor import LATE

from ._case import Case
from ._results import HYPOTHESES, REMARK, Claim, Json, Result, Verdict, json_value, python_value
from ._supply import Group, Supply

EVERY_NET = "every-net"
_POINT_SETS = (
    REMARK + "one net for each point set; if the matrices or the order of points matter, give distinct=matrices"
)
_LONGEST_NET_SHOWN = 400  # Characters.
_LONG_SECONDS = 1  # Only a case that lasts so long is worth the estimate of its length, for showing progress.


def _nets(count: int) -> str:
    return f"{count:,} net{'s' * (count != 1)}"


@lru_cache(maxsize=1024)  # Many nets have the same figures.
def _distance(left: str, right: str) -> Any:
    return abs(python_value(left) - python_value(right))


class _Finding(NamedTuple):
    """One claim on many nets. Its text is from the tightest net, or else from the first that it applied to."""

    verdict: str
    text: str
    sides: Any  # Those of a comparison, as text; or None.
    nets: int

    def with_later(self, later: "_Finding") -> "_Finding":
        if not (self.nets and later.nets):
            return later if later.nets else self
        is_tighter = self.sides and later.sides and _distance(*later.sides) < _distance(*self.sides)
        verdict = self.verdict if later.verdict == Verdict.HOLDS else later.verdict
        shown = later if is_tighter else self
        return _Finding(verdict, shown.text, shown.sides, self.nets + later.nets)

    def claim(self, name: str) -> Claim:
        text = f"on {_nets(self.nets)}; the {'tightest' if self.sides else 'first'}: {self.text}"
        return Claim(name, Verdict(self.verdict), text, instances=self.nets)


@dataclass
class Tally:
    """What a block of consecutive nets came to."""

    parameters: Json
    method: str
    remark: str  # On the scope of a pass.
    most: int = 0  # An upper bound on the length of the list, if one is known.
    before: int = 0  # The checksum of all the nets before the block,
    after: int = 0  # and that with the block's own.
    listed: int = 0
    applicable: int = 0
    undecided: int = 0
    reasons: dict[str, str] = field(default_factory=dict)  # The first unmet hypothesis, and the first undecided net.
    findings: dict[str, _Finding] = field(default_factory=dict)
    is_last: bool = False  # The list ends in this block.
    cut_off: str = ""  # Why the block was not finished.
    failure: Result | None = None

    @property
    def is_final(self) -> bool:
        return bool(self.is_last or self.cut_off or self.failure)

    def count(self, claims: list[Claim]) -> None:
        """Take in a net that does not fail."""
        is_undecided = any(claim.verdict == Verdict.UNDECIDED for claim in claims)
        self.listed += 1
        self.undecided += is_undecided
        self.applicable += not is_undecided and claims[-1].name != HYPOTHESES
        for claim in claims:
            if claim.name == HYPOTHESES or claim.verdict == Verdict.UNDECIDED:
                self.reasons.setdefault(claim.verdict, claim.text)
            else:
                evidence, nets = claim.evidence or {}, int(claim.verdict != Verdict.NOT_APPLICABLE)
                sides = (evidence["left"], evidence["right"]) if evidence.get("kind") == "comparison" else None
                self._find(claim.name, _Finding(claim.verdict, claim.text, sides, nets))

    def _find(self, name: str, finding: _Finding) -> None:
        self.findings[name] = self.findings[name].with_later(finding) if name in self.findings else finding

    def add(self, later: "Tally") -> None:
        """Take in the next block."""
        self.listed += later.listed
        self.applicable += later.applicable
        self.undecided += later.undecided
        self.most = later.most or self.most
        self.reasons = later.reasons | self.reasons
        for name, finding in later.findings.items():
            self._find(name, finding)
        self.after, self.is_last, self.cut_off, self.failure = later.after, later.is_last, later.cut_off, later.failure

    def result(self, statement: str, given: Json) -> Result:
        if self.failure:
            return self.failure
        verdict, text = self._conclusion()
        figures = {"listed": self.listed, "applicable": self.applicable, "undecided": self.undecided}
        claims = [each.claim(name) for name, each in self.findings.items()] if verdict == Verdict.HOLDS else []
        claims.append(Claim(EVERY_NET, verdict, text, figures, None, self.applicable))
        return Result(statement, self.parameters, tuple(claims), {}, self.method, given)

    def _conclusion(self) -> tuple[Verdict, str]:
        counts = f"{_nets(self.listed)} tested, of which {self.applicable:,} met the hypotheses"
        if not self.is_last:
            return Verdict.UNDECIDED, f"{self.cut_off}; so far {counts}, and none fails"
        if self.undecided:
            return Verdict.UNDECIDED, f"{counts}, and {self.undecided:,} undecided: {self.reasons[Verdict.UNDECIDED]}"
        if not self.listed:
            return Verdict.NOT_APPLICABLE, "there is no such net"
        if not self.applicable:
            return Verdict.NOT_APPLICABLE, f"{counts}: {self.reasons[Verdict.NOT_APPLICABLE]}"
        return Verdict.HOLDS, f"all {counts}, and none fails{self.remark}"

    def to_json(self) -> Json:
        """For the journal, which keeps only a tally that goes on."""
        return dict(json_value(vars(self) | {"cut_off": "", "most": 0}))

    @classmethod
    def from_json(cls, saved: Json) -> "Tally":
        return replace(cls(**saved), findings={name: _Finding(*each) for name, each in saved["findings"].items()})


def failure_at(position: int, nets: Json) -> Claim:
    """The claim that follows those of a net that fails. `nets` are the statement's own, by their labels."""
    described = " and ".join(f"{label} = {_described(net)}" for label, net in nets.items())
    text = f"false on net number {position + 1:,} of the list"
    text += f": {described}" if len(described) <= _LONGEST_NET_SHOWN else ", which --json shows"
    return Claim(EVERY_NET, Verdict.FAILS, text, {"listed": position + 1}, {"kind": "net", "position": position}, 1)


def _described(net: Any) -> str:
    if isinstance(net, ShiftedNet):
        return f"{_described(net.net)} shifted by ({', '.join(map(str, net.shift))})"
    return str(net.entries.tolist())


def _checksum(net: Any, before: int) -> int:
    is_plain = not isinstance(net, ShiftedNet) and net.entries.dtype != object
    return zlib.crc32(net.entries.tobytes() if is_plain else _described(net).encode(), before)


@dataclass
class Listing:
    """A place in the list of one case's nets. It only moves forward, and is of no more use after a final tally."""

    _supply: Supply
    _run: Callable[[Group], Case]  # The statement, on one item of the list.
    _blank: Result  # The case's, without claims.
    _chosen: Json
    _labels: list[str]  # Those of the statement's own nets.

    def __post_init__(self) -> None:
        self._groups, self._is_long_at = iter(self._supply), time.monotonic() + _LONG_SECONDS
        self.position, self._checksum = 0, 0

    def take(self) -> Group | None:
        """The next nets, or None at the end."""
        if (group := next(self._groups, None)) is not None:
            self.position += 1
            for net in group:
                self._checksum = _checksum(net, self._checksum)
        return group

    def skip_to(self, position: int) -> None:
        while self.position < position and self.take():
            checkpoint("listing the nets", self.position, position)

    def test(self, start: int = 0, stop: int | None = None) -> Tally:
        """The nets from `start` on, up to `stop`, the first that fails, or the deadline."""
        tally = Tally(self._blank.parameters, self._blank.method, _POINT_SETS * self._supply.is_of_point_sets)
        try:
            self.skip_to(start)
            tally.before = tally.after = self._checksum
            while self.position != stop and not tally.is_final:
                self._test_next(tally)
        except (Undecided, LimitExceeded) as reason:
            tally.cut_off = LATE if str(reason).startswith(LATE) else str(reason)
        return tally

    def _test_next(self, tally: Tally) -> None:
        group = self.take()
        try:
            case = self._run(group) if group else None
        except Exception as error:
            error.add_note(f"on net number {self.position:,} of the list")
            raise
        if group and case and any(claim.verdict == Verdict.FAILS for claim in case.claims):
            case.claims.append(failure_at(self.position - 1, dict(zip(self._labels, group, strict=True))))
            tally.failure = case._result(self._chosen, self._blank.given)
            return
        if time.monotonic() >= self._is_long_at:
            tally.most = self._supply.most
        # Past the deadline nothing counts: the user's code may have caught `Undecided`, and ended early.
        checkpoint("testing the nets", self.position, tally.most)
        if case is None:
            tally.is_last = True
        else:
            tally.count(case.claims)
            tally.after = self._checksum
