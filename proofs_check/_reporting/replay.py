"""A declaration run against one record of a report: each claim that it makes checks the stated one."""

import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactnet import LimitExceeded
from exactnet._support.text import brief

from ..toolkit import Case, Kind, Support, expect
from ..toolkit._kinds import Refuted
from ..toolkit._results import HYPOTHESES, REFUSED, REMARK, TIME_LIMIT, Claim, Json, Verdict

MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)
_METHOD = re.compile(r" \[[a-z-]+(, using Lemma 4)?\]")


@dataclass(frozen=True)
class Confirmation:
    """What verification found about one claim, or about a whole record if that is damaged.

    Attributes:
        subject: The record and the claim.
        refuted: Why it is false.
        confirmed: What its evidence shows.
        unconfirmed: What remains on trust. A claim is confirmed in full only if this is empty.

    Examples:
        >>> bool(Confirmation("result 1", confirmed="the word lies in the dual").refuted)
        False
    """

    subject: str
    refuted: str = ""
    confirmed: str = ""
    unconfirmed: str = ""


class Stop(Exception):
    """The record ends here for a good reason, which leaves this unconfirmed."""


class Replay(Case):
    def __init__(self, record: Json, subject: str, *, recompute: bool) -> None:
        super().__init__(record["statement"])
        self.findings: list[Confirmation] = []
        self.revision, self.is_whole = record.get("revision", 1), True
        self._subject, self.recompute, self._predates = subject, recompute, False
        self.stated = deque(
            Claim(c["name"], Verdict(c["verdict"]), c["text"], c["figures"], c.get("evidence"), c.get("instances", 0))
            for c in record["claims"]
        )
        self._verdict = record["verdict"]
        self._in_doubt: list[str] = []
        self._were_read = False

    @property
    def claims(self) -> list[Claim]:
        """They are the report's. So once the declaration has looked at them, what it says next needs them all."""
        self._were_read = True
        return self._claims

    def since_revision(self, revision: int) -> None:
        self._predates = self.revision < revision

    def _prepare(self, kinds: tuple[Kind, ...]) -> None:
        """Nothing is decided here."""

    def stop_at_a_limit(self) -> None:
        """A run that ended at a limit claims nothing more, so its replay ends there too."""
        if len(self.stated) == 1 and self.stated[0].name in (TIME_LIMIT, REFUSED):
            last = self.stated.pop()
            expect(last == Claim(last.name, Verdict.UNDECIDED, last.text), "a limit can only leave a case undecided")
            raise Stop("the run ended at a limit, with no verdict on the rest")

    def finish(self) -> None:
        if self.stated and self.is_whole:
            raise Refuted(f"the statement makes no claim {brief(self.stated[0].name)} here")

    def leave(self, reason: str) -> None:
        """The rest of the record stays unconfirmed."""
        self.is_whole = False
        self.findings.append(Confirmation(self._subject, unconfirmed=reason))

    def next(self, name: str) -> Claim:
        found = self.stated[0].name if self.stated else None
        if found != name and self._predates and (found is None or name == HYPOTHESES):
            raise Stop(f"the report is older than the statement's claim {name}")
        expect(found != HYPOTHESES or name == HYPOTHESES, "the hypotheses are met")
        expect(found == name, "a hypothesis is unmet" if name == HYPOTHESES else f"it lacks the claim {name}")
        return self.stated.popleft()

    def _add(self, kind: Kind) -> None:
        if self._predates and self.revision > 1 and not self.stated:
            return self._add_later_claim(kind)
        stated = self.next(kind.name)
        expect(not self._predates, f"a report of revision {self.revision} has no claim {kind.name}")
        try:
            self.check(stated, self._support(kind, stated), kind.needs)
        except LimitExceeded as reason:
            self._find(stated, unconfirmed=str(reason))
        except Refuted as complaint:
            self._find(stated, refuted=str(complaint))
        except MALFORMED as error:
            self._find(stated, refuted=f"its figures or its evidence are malformed ({type(error).__name__}: {error})")
        self._claims.append(stated)
        return self.stop_at_a_limit()

    def _add_later_claim(self, kind: Kind) -> None:
        """The report says nothing of it, and its verdict stands unless this claim speaks against it."""
        super()._add(kind)
        if (verdict := self._claims[-1].verdict) not in (Verdict.HOLDS, Verdict.OBSERVED, self._verdict):
            raise Stop(f"the report is older than the statement's claim {kind.name}, whose verdict is {verdict}")

    def _support(self, kind: Kind, stated: Claim) -> Support:
        if blocked := self._blocked(kind):
            support = Support(blocked, "a claim that it needs does not hold")
        else:
            possible = (*kind.verdicts, Verdict.NOT_APPLICABLE)
            expect(stated.verdict in possible, f"that claim can only be {' or '.join(kind.verdicts)}")
            expect(stated.verdict != Verdict.HOLDS or stated.instances or self.revision == 1, "it holds on no instance")
            # A claim that is rightly not applicable has an empty range, and so is quick to decide.
            support = (
                Support(kind.decide(), "it does not apply") if stated.verdict == possible[-1] else kind.confirm(stated)
            )
            if self.recompute and support.unconfirmed:
                support = kind.recompute(stated)
            support = support._replace(claim=support.claim and self._earned(kind, support.claim))
        return support

    def _end(self, name: str, verdict: Verdict, reason: object) -> None:
        if name == HYPOTHESES:
            self.check(self.next(name), Support(Claim(name, verdict, str(reason)), "the hypothesis is unmet"))
        else:  # The replay itself has reached a limit.
            self.leave(f"the rest, as {reason}")

    def check(self, stated: Claim, support: Support, needs: Sequence[str] = ()) -> None:
        """Compare a stated claim with the one that its evidence supports, and keep the finding."""
        own, unconfirmed = support.claim or stated, support.unconfirmed
        if self.revision == 1:
            own = replace(own, text=own.text.partition(REMARK)[0], instances=stated.instances)
            if own.verdict == Verdict.NOT_APPLICABLE and own != stated:
                return self._find(stated, unconfirmed=f"this release finds it not applicable: {own.text}")
        own_parts, stated_parts = _without_method(own), _without_method(stated)
        for part, value in own_parts.items():
            expect(stated_parts[part] == value, f"its {part} should be {value if part == 'text' else brief(value)}")
        if own != stated:
            unconfirmed = unconfirmed or "its method or its wording"
        if doubts := [name for name in self._in_doubt if name in needs or self._were_read]:
            return self._find(stated, unconfirmed=unconfirmed or f"what it needs: {', '.join(doubts)}")
        return self._find(stated, confirmed=support.confirmed, unconfirmed=unconfirmed)

    def _find(self, stated: Claim, **finding: str) -> None:
        self.findings.append(Confirmation(f"{self._subject}, {stated.name}", **finding))
        if finding.get("refuted") or finding.get("unconfirmed"):
            self._in_doubt.append(stated.name)


def _without_method(claim: Claim) -> dict[str, Any]:
    """Other limits, or another release, may reach the same finding by another method."""
    figures = {name: value for name, value in claim.figures.items() if name not in ("method", "basis")}
    # Some reports of revision 1 write a small integer, too, in scientific notation.
    text = re.sub(r"\b([1-9])\.0+e\+00\b", r"\1", _METHOD.sub("", claim.text))
    return claim.to_json() | {"text": text, "figures": figures}
