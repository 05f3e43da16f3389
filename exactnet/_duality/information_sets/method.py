"""The method "information-sets": how many sets to use, and which round comes next. No proof rests on it."""

import math
from functools import lru_cache
from typing import NamedTuple

from ..._net.linalg import elimination_cost, elimination_memory
from ..._support.clock import checkpoint
from ..._support.compile_cache import can_compile, many_runs_ahead
from ..._support.limits import require_affordable
from ..bounds import WeightBounds
from .family import Family
from .rounds import plan_round, run_round

_MOST_OVERLAPPING_SETS = 16
_LONG, _ROUNDS_AHEAD = 20_000_000, 200  # Nanoseconds. So much work needs compiled code, so it loads that early.
_HOPELESS = 10**20  # Nanoseconds, past which rounds are not told apart.


class Schedule(NamedTuple):
    """The rounds to finish on each set, and the estimate for what is missing of them."""

    nanoseconds: int
    rounds: list[int]


def is_hamming(bounds: WeightBounds) -> bool:
    """With one row to a coordinate, as in a linear code, every Dick weight is the Hamming weight."""
    return bounds.alpha is None or bounds.net.n == 1


class InformationSetSearch:
    """Tightens bounds on a Hamming weight step by step, after the obvious words. Nothing is built before a step."""

    def __init__(self, bounds: WeightBounds) -> None:
        self._bounds, self.spent, self._is_long = bounds, 0, False
        self._family: Family | None = None
        self._length = bounds.net.s * bounds.net.n
        self._dimension = max(1, self._length - bounds.net.m)  # The family knows both better.

    def schedule(self, up_to: int | float, effort: int | float) -> Schedule:
        """One that settles the minimum if that is in reach, and else one that raises the lower bound."""
        lower, goal = int(self._bounds.lower), int(min(up_to, self._bounds.upper - 1))
        divisor = self._family.divisor if self._family else 1
        whole = self.excluding(max(lower, goal - goal % divisor))
        self._is_long = min(whole.nanoseconds, effort) > _LONG
        return whole if whole.nanoseconds <= min(4 * self.spent, effort) else self.excluding(lower)

    def advance(self, schedule: Schedule, threads: int) -> None:
        """Add one of the schedule's sets, or run one of its rounds."""
        checkpoint("choosing information sets")
        bounds, family = self._bounds, self._family
        if family is None or len(family.sets) < len(schedule.rounds):
            field = bounds.net._field
            memory = elimination_memory(field.p, field.e * self._dimension, field.e * self._length)
            require_affordable("finding an information set", nanoseconds=self._set_cost(), memory=memory)
            self.spent += self._set_cost()
            family = self._family = family or Family(bounds.net)
            self._length, self._dimension = len(family.columns), family.dimension
            family.add_set()
        else:
            wanted = zip(family.sets, schedule.rounds, strict=False)
            chosen = min((chosen for chosen, last in wanted if chosen.rounds < last), key=lambda chosen: chosen.rounds)
            costs = _costs_up_to(bounds.net.b, self._dimension, self._length, can_compile())
            self.spent += costs[chosen.rounds + 1] - costs[chosen.rounds]
            with many_runs_ahead(_ROUNDS_AHEAD if self._is_long else 1):
                run_round(bounds, chosen, threads)
        before = bounds.lower
        bounds.exclude_below(family.lower_bound())
        if bounds.lower > before:
            bounds.method = "information-sets"

    def _set_cost(self) -> int:
        net, p, e = self._bounds.net, self._bounds.net._field.p, self._bounds.net._field.e
        basis = 0 if self._family else elimination_cost(p, e * net.m, e * self._length)
        return basis + 300_000 + elimination_cost(p, e * self._dimension, e * self._length)

    def excluding(self, weight: int) -> Schedule:
        """The cheapest schedule that meets every word up to this weight. Sets not yet built count as ideal."""
        k, length, family = self._dimension, self._length, self._family
        finished = [chosen.rounds for chosen in family.sets] if family else []
        costs, set_cost = _costs_up_to(self._bounds.net.b, k, length, can_compile()), self._set_cost()
        weight, capacity, best = min(weight, length), 0, None
        for h in range(1, length // k + _MOST_OVERLAPPING_SETS + 1):
            building = max(0, h - len(finished)) * set_cost
            if best and building >= best.nanoseconds:
                break
            if family and h <= len(finished):
                capacity = family.capacities[h - 1][weight]
            else:
                coverage, more_covered = divmod(h * k, length)
                capacity = max(capacity, coverage * weight + min(weight, more_covered))
            # A word that escapes round w has w + 1 digits on that set, and all these must pass the capacity.
            level, ahead = divmod(max(0, capacity + 1 - h), h)
            rounds = [min(k, level + 1)] * ahead + [min(k, level)] * (h - ahead)
            spans = zip(finished + [0] * h, rounds, strict=False)
            schedule = Schedule(building + sum(max(0, costs[last] - costs[done]) for done, last in spans), rounds)
            best = min(best or schedule, schedule)
        assert best is not None
        return best


@lru_cache(maxsize=64)
def _costs_up_to(b: int, k: int, length: int, compiling: bool) -> list[int]:
    """Entry w is the estimate for the rounds 1 to w on one set. By Singleton's bound, later rounds are never needed."""
    costs = [0]
    for w in range(1, min(k, length - k + 1) + 1):
        own = plan_round(b, k, length - k, w, compiling).nanoseconds if costs[-1] < _HOPELESS else _HOPELESS * w
        costs.append(costs[-1] + own)
    return costs


def by_information_sets(bounds: WeightBounds, up_to: int | float, threads: int, effort: int | float = math.inf) -> None:
    """Settle the minimum if it is at most `up_to`, stopping before a bound that takes over `effort` nanoseconds."""
    sets = InformationSetSearch(bounds)
    while bounds.open_up_to(up_to):
        schedule = sets.schedule(up_to, effort)
        if schedule.nanoseconds > effort:
            return
        sets.advance(schedule, threads)
