"""Why points fail. Nothing here can change a verdict.

`causes` lists what can go wrong. `search` combines causes into `accounts` until one is established, and `facts`
says what is known where none is. `remarks` qualifies a pass.
The other modules propose and fit what the causes need.
"""

from fractions import Fraction

import numpy as np

from ..._support.exceptions import InvalidInput
from .._decide import Verdict
from .._decide.blocks import uneven_block
from .._decide.indices import Coordinate
from .._decide.wording import named
from .accounts import KINDS, Account, Cause, Question, Sentence, Stage
from .causes import CAUSES, rest_of, rounded
from .facts import plain_facts
from .families import Source, distinct, families_of
from .findings import Finding
from .search import best_account

_COORDINATES_BISECTED = 8


def finding(verdict: Verdict, kind: str, sentence: Sentence, marked: np.ndarray) -> Finding:
    """With the first of the values that are marked."""
    (row, j), net = divmod(int(marked.argmax()), verdict.net.s), verdict.net
    right = Fraction(int(Coordinate.of(net, j).cells(verdict.indices.take([row]), net.n)[0]), net.b**net.n)
    return Finding(kind, sentence[0], verdict.indices.start + row, j, right, verdict.sample.value(row, j), sentence[1])


def _unexplained(verdict: Verdict) -> np.ndarray:
    """The values that are wrong; under a scramble, those from each coordinate's first failure on."""
    if not verdict.kinds or verdict.fits:
        return verdict.wrong | ~verdict.sample.in_range
    marked = np.zeros_like(verdict.wrong)
    for j in range(verdict.net.s):
        earliest = bool(marked[-1].sum() < _COORDINATES_BISECTED)
        if conflict := verdict.conflict(j, earliest=earliest):
            marked[conflict.rows[-1] if earliest else 0 :, j] = True
    return marked if marked.any() else ~marked


def beginnings(verdict: Verdict, wrong: np.ndarray, allowed: tuple[str, ...]) -> list[Account]:
    """The points as they were asked for. A small net can start several families, which part further on."""
    net, own = verdict.net, tuple(families_of(verdict.net))
    question = Question(wrong, net, own, verdict.indices.start, allowed)
    sources = distinct([Source(net, family) for family in own], net.s + 1) or [Source(net)]
    return [
        Account(question, source, verdict.grid, verdict.indices, verdict.interlacing, rank=place)
        for place, source in enumerate(sources)
    ]


def _even_but_for_rounding(verdict: Verdict, beginning: Account) -> Account | None:
    for account in rounded(beginning):
        try:
            if uneven_block(account.grid, verdict.net, verdict.indices.start) is None:
                return account.but(causes=tuple(cause for cause in CAUSES if cause.test is rounded))
        except InvalidInput:
            continue
    return None


def in_order(causes: list[Cause]) -> list[Cause]:
    tests = [cause.test for cause in CAUSES]
    return sorted(causes, key=lambda cause: tests.index(cause.test))


def _causes_in(account: Account, verdict: Verdict) -> list[Finding]:
    scope = ""
    if account.leaves_a_rest:
        fitted = f" (in {named('coordinate', list(account.fits))})"
        scope = fitted if len(account.fits) < len(account.checked) else " (but for the values below)"
    findings = []
    for cause in in_order([cause for cause in account.faults if cause.stage < Stage.REST]):
        message, details = cause.sentence(account)
        marked = rest_of(account.but(has_rounded_rows=False)) if cause.stage == Stage.ROWS else verdict.wrong
        marked = marked if marked.any() else account.question.wrong
        findings.append(finding(verdict, cause.kind, (message + scope, details), marked))
    return findings


def explain(verdict: Verdict) -> tuple[list[Finding], Account | None]:
    """One finding for each cause that is established, and one with plain facts if any values are left."""
    wrong, allowed = _unexplained(verdict), tuple(KINDS[kind] for kind in verdict.kinds)
    allowed += ("gray-order", "permuted") * (verdict.up_to == "t-value")
    asked = beginnings(verdict, wrong, allowed)
    account = _even_but_for_rounding(verdict, asked[0]) if verdict.up_to == "t-value" else None
    account = account or best_account(asked, {kind: rank for rank, kind in enumerate(allowed, 1)})
    findings = _causes_in(account, verdict) if account else []
    if account and findings and not account.leaves_a_rest:
        return findings, account
    has_only_strays = bool(account and account.leaves_a_rest and len(account.fits) == len(account.checked))
    if account and (findings or has_only_strays):
        rest, is_exact = rest_of(account), has_only_strays
    else:
        account, rest, is_exact = None, wrong if verdict.up_to else verdict.wrong, not verdict.up_to
    if rest.any():
        facts = plain_facts(verdict, rest, is_exact=is_exact, is_alone=not findings)
        findings.append(finding(verdict, "mismatch", facts, rest))
    return findings, account
