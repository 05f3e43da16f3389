"""The established account with the least rank, by adding causes to accounts in the order of their total rank."""

import heapq
from collections.abc import Iterable, Mapping
from itertools import count

from ..._support.clock import checkpoint
from .accounts import Account, Cause, Stage
from .causes import CAUSES

_GREATEST_RANK = 160


def best_account(
    beginnings: Iterable[Account], ranks: Mapping[str, int], causes: Iterable[Cause] = CAUSES
) -> Account | None:
    """`ranks` overrides those of some kinds of cause."""
    ranked = [cause._replace(rank=ranks.get(cause.kind, cause.rank)) for cause in causes]
    turn = count()
    queue: list[tuple[int, int, Account, Cause | None]] = [(own.rank, next(turn), own, None) for own in beginnings]
    heapq.heapify(queue)
    greatest = min(_GREATEST_RANK, queue[0][2].greatest_rank()) if queue else 0
    while queue and queue[0][0] <= greatest:
        checkpoint("looking for a cause")
        _, _, account, cause = heapq.heappop(queue)
        if cause is not None:
            for changed in cause.test(account):
                changed = changed.but(surcharge=cause.rank, causes=(*account.causes, cause))
                heapq.heappush(queue, (changed.rank, next(turn), changed, None))
            continue
        if account.undoes_itself():
            continue
        reached = account.causes[-1].stage if account.causes else 0
        # The points as they were asked for may still have other matrices throughout.
        is_worth_fitting = reached > Stage.CHANGE or not account.faults or account.is_promising()
        if is_worth_fitting and account.is_established():
            return account
        for cause in ranked:
            if cause.stage > reached and (is_worth_fitting or cause.stage < Stage.DIGITS):
                heapq.heappush(queue, (account.rank + cause.rank + cause.delay, next(turn), account, cause))
    return None
