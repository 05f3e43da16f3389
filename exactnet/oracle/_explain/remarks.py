"""What a pass up to a scramble does not say, but a reader should know."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._decide import Verdict
from .._decide.blocks import whole_blocks
from .._decide.wording import named
from . import beginnings
from .accounts import Account, Stage
from .causes import CAUSES, rest_of
from .search import best_account

_LEAST_POINTS_FOR_STRAYS = 64  # With fewer, a nested scramble can be nearly linear by chance.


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
    elif found.indices.count >= _LEAST_POINTS_FOR_STRAYS or not found.leaves_a_rest:
        rows = np.flatnonzero(rest_of(found.but(has_rounded_rows=False)).any(axis=1)).tolist()
        how = f", rounded to {found.causes[-1].sentence(found)[1]['rounding']}" if not found.leaves_a_rest else ""
        yield f"the scramble is linear but for {named('point', rows, 3)}{how}"


def half_a_unit(account: Account) -> Iterator[str]:
    """It is a digital shift, and so passes, but its author may not know of it."""
    half = next(cause for cause in CAUSES if cause.kind == "last-place")
    yield from (half.sentence(found)[0] for found in half.test(account))


def remarks(verdict: Verdict) -> Iterator[str]:
    scramble, net, indices = verdict.scramble, verdict.net, verdict.indices
    if not verdict.up_to or not verdict.ok:
        return
    untouched = np.flatnonzero(~verdict.wrong.any(axis=0)).tolist()
    if len(untouched) == net.s:
        yield "no scramble was applied: these are the net's own points"
        return
    if untouched and verdict.count > 1:
        yield f"no scramble was applied to {named('coordinate', untouched)}"
    account = beginnings(verdict, verdict.wrong, ())[0]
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
