"""Why points fail. Nothing here can change a verdict.

`causes` lists what can go wrong. `search` combines causes into `accounts` until one is established, and `facts`
says what is known where none is. The other modules propose and fit what the causes need.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..._support.exceptions import InvalidInput
from .._decide import Verdict
from .._decide.blocks import uneven_block, whole_blocks
from .._decide.indices import Coordinate
from .._decide.wording import listed, named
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
        if conflict := verdict.conflict(j, earliest=marked[-1].sum() < _COORDINATES_BISECTED):
            marked[conflict.rows[-1] if marked[-1].sum() < _COORDINATES_BISECTED else 0 :, j] = True
    return marked if marked.any() else ~marked


def _beginnings(verdict: Verdict, wrong: np.ndarray, allowed: tuple[str, ...]) -> list[Account]:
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


def explain(verdict: Verdict) -> tuple[list[Finding], Account | None]:
    """One finding for each cause that is established, and one with plain facts if any values are left."""
    wrong, allowed = _unexplained(verdict), tuple(KINDS[kind] for kind in verdict.kinds)
    allowed += ("gray-order", "permuted") * (verdict.up_to == "t-value")
    beginnings = _beginnings(verdict, wrong, allowed)
    account = _even_but_for_rounding(verdict, beginnings[0]) if verdict.up_to == "t-value" else None
    account = account or best_account(beginnings, {kind: rank for rank, kind in enumerate(allowed, 1)})
    causes = in_order([cause for cause in account.faults if cause.stage < Stage.REST]) if account else []
    rest = rest_of(account) if account and account.leaves_a_rest else None
    is_exact = account is not None and rest is not None and len(account.fits) == len(account.checked)
    findings = []
    for cause in causes:
        assert account is not None
        message, details = cause.sentence(account)
        if rest is not None:
            message += " (but for the values below)" if is_exact else f" (in {named('coordinate', [*account.fits])})"
        marked = rest_of(account.but(has_rounded_rows=False)) if cause.stage == Stage.ROWS else verdict.wrong
        findings.append(finding(verdict, cause.kind, (message, details), marked if marked.any() else wrong))
    if rest is not None or not causes:
        if rest is None or not (causes or is_exact):
            rest, is_exact = (wrong, False) if verdict.up_to else (verdict.wrong, True)
        if rest.any():
            facts = plain_facts(verdict, rest, is_exact=is_exact, is_alone=not causes)
            findings.append(finding(verdict, "mismatch", facts, rest))
    return findings, account if causes or is_exact else None


def nearly_linear(account: Account) -> Iterator[str]:
    """Remarks on a nested scramble that is really a linear one, with something added or a few values changed."""
    if not (account.digits_shown or account.but(change="linear").fit(0)):
        return
    ranks = {"linear-scramble": 0, "last-place": 1, "rounded": 2, "mismatch": 3}
    causes = [c for c in CAUSES if c.kind in ranks and c.stage not in (Stage.ROUNDING, Stage.MATRICES)]
    question = replace(account.question, wrong=np.ones_like(account.question.wrong), allowed=("linear-scramble",))
    found = best_account([replace(account, question=question, change="none", causes=(), rank=0)], ranks, causes)
    if found is None or found.change != "linear" or len(found.fits) < found.s:
        return
    if found.has("last-place"):
        yield f"the scramble is linear, and {found.causes[0].sentence(found)[0]}"
    elif found.indices.count >= 64 or not found.leaves_a_rest:
        rows = np.flatnonzero(rest_of(found.but(has_rounded_rows=False)).any(axis=1)).tolist()
        how = f", rounded to {found.causes[-1].sentence(found)[1]['rounding']}" if not found.leaves_a_rest else ""
        yield f"the scramble is linear but for point{'s' * (len(rows) > 1)} {listed(rows, 3)}{how}"


def half_a_unit(account: Account) -> Iterator[str]:
    """It is a digital shift, and so passes, but its author may not know of it."""
    half = next(cause for cause in CAUSES if cause.kind == "last-place")
    yield from (half.sentence(found)[0] for found in half.test(account))


def remarks(verdict: Verdict) -> Iterator[str]:
    """What a pass up to a scramble does not say."""
    scramble, net, indices = verdict.scramble, verdict.net, verdict.indices
    if not verdict.up_to or not verdict.fits:
        return
    untouched = np.flatnonzero(~verdict.wrong.any(axis=0)).tolist()
    if len(untouched) == net.s:
        yield "no scramble was applied: these are the net's own points"
        return
    if untouched and verdict.count > 1:
        yield f"no scramble was applied to {named('coordinate', untouched)}"
    account = _beginnings(verdict, verdict.wrong, ())[0]
    if scramble is None:
        if best_account([account], {}, [cause for cause in CAUSES if cause.kind in ("gray-order", "permuted")]):
            yield "no scramble was applied: these are the net's own points, in another order"
        k = max((k for k, _ in whole_blocks(net.b, indices.start, indices.count)), default=0)
        yield f"the largest aligned block has {net.b}^{k} points" + ", so nothing was judged" * (not k)
    elif scramble.kind != "shift":
        family = account.source.family
        order = family.interlacing if family else getattr(getattr(net, "construction", None), "beta", 1)
        if order > 1 and verdict.interlacing == 1:
            yield f"a scramble made after interlacing passes too, and can lose the order; give interlacing={order}"
        yield from half_a_unit(account)
        yield from nearly_linear(account) if scramble.kind == "nested" else ()
        if scramble.digits < min(net.n, indices.columns * verdict.interlacing):
            yield f"the tolerance leaves {scramble.digits} digits to judge, too few to tell all the points apart"
