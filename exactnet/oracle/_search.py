"""The simplest account of some points: the fewest and likeliest faults that make them out of a net.

A hypothesis names the net, the rounding, the bounds, the order, the first index, the digits kept and one change of
the values. Each fault has a cost. Hypotheses are tried on a probe of the points, cheapest first, and the best is
then tested on every point.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from .._formats.precision import Rounding
from .._net import ORDERS
from . import _starts as starts
from ._accounts import COSTS, Account, Digits, Hypothesis
from ._arithmetic import likely_bounds
from ._families import Target
from ._fits import ARITHMETIC, SCRAMBLES, Change, Fit, tested
from ._indices import Indices
from ._reading import Column, Reading, grid_digits
from ._rounding import roundings
from ._sample import Sample
from ._trial import COORDINATES_PROBED, POINTS_PER_MISS, Trial

_LEAST_POINTS = {"shift": 2, "constant": 2, "modulo": 3, "linear": 4, "nested": 4}
_ALL_CHANGES = ("none", *SCRAMBLES, *ARITHMETIC)
_LEAST_POINTS_FOR_TWO_GUESSES = 8  # With fewer, some offset and some change fit together by chance.
_ROUNDS = 4

_Placement = tuple[Indices, Sequence[str]]  # With the changes under which these indices are worth trying.


class _Stage(NamedTuple):
    """The hypotheses whose indices are proposed in one `way`: "given", "offset", "distances" or "permuted"."""

    least_cost: int
    cost: int
    target: Target
    rounded: bool
    bounded: bool
    order: str
    way: str


def _grid_depth(columns: Sequence[Column]) -> int | None:
    """The fewest digits that hold most differences of values, if that is fewer than can be resolved."""
    depths = []
    for column in columns:
        steps, width = column.low - column.low[len(column.low) // 2], 2 * column.width
        for depth in range(1, column.depth(16) + 1):
            if 4 * np.count_nonzero((steps + width) % column.b ** (column.digits - depth) > 2 * width) < len(steps):
                depths.append(depth)
                break
    return max(depths, default=None)


class Search:
    """Accounts of a sample that should be in this order from this start.

    `costs` overrides `COSTS`. A scramble should be made before `interlacing`.
    If `strict`, an account must give every value, by a scramble at most.
    """

    def __init__(
        self,
        sample: Sample,
        order: str = "natural",
        start: int = 0,
        *,
        costs: Mapping[str, int],
        interlacing: int = 1,
        rounding: Rounding | None = None,
        strict: bool = False,
    ) -> None:
        self._sample, self._order, self._start, self._interlacing = sample, order, start, interlacing
        self._costs, self._strict = COSTS | dict(costs), strict
        self._coordinates = min(sample.s, COORDINATES_PROBED)
        self._roundings = cache(lambda: list(roundings(sample, rounding)))
        self._bounds = cache(partial(likely_bounds, sample))
        self._readings = cache(self._readings_in)
        self._placements = cache(self._placements_by)
        self._kept = cache(self._digits_kept)

    def _readings_in(self, b: int, n: int, rounded: bool, bounded: bool) -> list[Reading]:
        digits = grid_digits(self._sample, b, n)
        if bounded and self._bounds(b) is None:
            return []
        bounds = self._bounds(b) if bounded else None
        return [Reading(self._sample, b, digits, own, bounds) for own in (self._roundings() if rounded else [None])]

    def _indices(self, target: Target, order: str, start: int) -> Indices | None:
        """A later block may run past the end of a net, and is then judged by the part inside."""
        count = min(self._sample.count, target.b**target.m - start)
        beyond = self._sample.count - count
        is_judged = not beyond or (target.family is None and count >= max(2, beyond))
        return Indices(target.b, order, start, count) if start >= 0 and is_judged else None

    def _permutations(self, target: Target, reading: Reading, order: str) -> Iterator[Indices]:
        n = target.net.n if target.net else target.n
        nets = [target.coordinate(i).with_rows(n) for i in range(min(target.s, self._sample.s))]
        for start in (self._start, self._start + 1):
            if (indices := self._indices(target, order, start)) and indices.count == self._sample.count > 1:
                yield from (replace(indices, pairing=pairing) for pairing in starts.pairings(reading, nets, indices))

    def _starts(self, way: str, target: Target, reading: Reading, order: str) -> Iterator[tuple[int, Sequence[str]]]:
        if way == "offset":
            yield from ((start, _ALL_CHANGES) for start in (self._start + 1, self._start - 1, 0))
            yield from ((start, ("none", *SCRAMBLES)) for start in starts.by_grouping(reading, target, order))
        nets = [target.coordinate(i) for i in range(min(target.s, 5 if target.family else self._coordinates + 1))]
        s = min(self._coordinates, len(nets))
        for digits in self._digits(target, reading, None):
            if digits.is_open and target.family:
                continue
            cut = [replace(net.with_rows(digits.kept), is_open=digits.is_open) for net in nets]
            if way == "distances":
                found = starts.by_distances(reading, cut[:4], order, target.b**target.m)
                yield from ((start, ARITHMETIC) for start in found)
                continue
            # A coordinate may be wrong, and the table may be shifted.
            for first, count in {(0, s), (0, 1), (0, max(1, s - 1)), (1, s), (1, 1)}:
                if chosen := cut[first : first + count]:
                    yield from ((start, ("none",)) for start in starts.by_digits(reading, chosen, order))

    def _placements_by(self, way: str, target: Target, reading: Reading, order: str) -> list[_Placement]:
        if way == "permuted":
            return [(indices, ("none", "constant", "scaled")) for indices in self._permutations(target, reading, order)]
        proposals: dict[int, Sequence[str]] = {self._start: _ALL_CHANGES}
        if way != "given":
            for start, changes in self._starts(way, target, reading, order):
                proposals.setdefault(start, changes)
            del proposals[self._start]
        placed = ((self._indices(target, order, start), changes) for start, changes in sorted(proposals.items()))
        return [(indices, changes) for indices, changes in placed if indices]

    def _digits(self, target: Target, reading: Reading, indices: Indices | None) -> list[Digits]:
        """A family has more digits than a net cut from it, and rightly so beyond the net's last point."""
        n = target.net.n if target.net else target.n
        options = [Digits(n)]
        if target.n > n:
            inside = target.net is not None and indices is not None and indices.columns <= target.net.m
            options.append(Digits(target.n, fault="more digits" if inside else "none"))
            if indices and not any(
                target.coordinate(i).entries[n:, : indices.columns].any() for i in range(min(target.s, 8))
            ):
                options.pop()
        kept = self._kept(reading)
        if kept is not None and kept != n and kept < target.n:
            options.append(Digits(kept, fault="truncated" if kept < n else "more digits"))
        if target.net and n < reading.digits:
            options.append(Digits(n, is_open=True, fault="more digits"))
        return options

    def _digits_kept(self, reading: Reading) -> int | None:
        rows = Indices(reading.b, "natural", 0, self._sample.count).probe().rows
        return _grid_depth([reading.column(j, rows) for j in range(min(self._sample.s, 8))])

    def _changes(self, target: Target, reading: Reading) -> list[tuple[int, Change]]:
        interlacing = self._interlacing if target.net or not target.family else target.family.interlacing
        names = ["none", *SCRAMBLES, *([] if self._strict else ARITHMETIC if reading.bounds is None else ["modulo"])]
        names = [name for name in names if self._sample.count >= _LEAST_POINTS.get(name, 1)]
        changes = [(self._costs[name], Change(name, interlacing)) for name in names]
        if interlacing > 1 and target.net:
            changes += [(COSTS[name] + 5, Change(name)) for name in names if name in ("linear", "nested")]
        return sorted(changes)

    def _stages(self, targets: Sequence[tuple[int, Target]]) -> list[_Stage]:
        costs, stages, flags = self._costs, [], (False, True)
        ways = {"given": 0, "offset": costs["offset"]}
        if not self._strict:
            ways |= {"permuted": costs["permuted"], "distances": costs["offset"] + costs["constant"]}
        for (own, target), rounded, bounded, turned, way in product(targets, flags, flags, flags, ways):
            if not ((way == "permuted" and own) or (bounded and self._strict)):
                cost = own + costs["rounded"] * rounded + costs["bounds"] * bounded + costs["order"] * turned
                order = ORDERS[ORDERS.index(self._order) ^ turned]
                stages.append(_Stage(cost + ways[way], cost, target, rounded, bounded, order, way))
        return sorted(stages, key=lambda stage: stage.least_cost)

    def _hypotheses(self, stage: _Stage, known: Indices | None) -> Iterator[tuple[Hypothesis, Sequence[str]]]:
        """Each but for its change, with the changes that are worth trying."""
        target, costs = stage.target, self._costs
        for reading in self._readings(target.b, target.net.n if target.net else 1, stage.rounded, stage.bounded):
            if known is None:
                placements = self._placements(stage.way, target, reading, stage.order)
            else:
                placements = [(own, _ALL_CHANGES) for own in [self._indices(target, known.order, known.start)] if own]
            for indices, names in placements:
                cost = stage.cost + costs["offset"] * (indices.start != self._start)
                cost += costs["permuted"] * (indices.pairing is not None)
                cost += costs["unchecked"] * (indices.count < self._sample.count)
                if indices.start != self._start and indices.count < _LEAST_POINTS_FOR_TWO_GUESSES:
                    names = ("none",)
                for digits in self._digits(target, reading, indices):
                    total = cost + costs[digits.fault] + digits.is_open
                    yield Hypothesis(target, reading, indices, digits, Change("none"), total), names

    def _on_probe(self, targets: Sequence[tuple[int, Target]], extra: list[int], bound: int) -> Account | None:
        best = None
        for stage in self._stages(targets):
            if stage.least_cost >= bound:
                break
            known = None
            is_other = not self._strict and stage.target is not targets[0][1] and stage.way != "given"
            if is_other and best and best.is_close and best.hypothesis.target is targets[0][1]:
                # The best account has found the indices, so another net is tried at those alone.
                known = best.hypothesis.indices
                if stage.way != "offset" or (known.b, known.order) != (stage.target.b, stage.order):
                    continue
            for hypothesis, names in self._hypotheses(stage, known):
                trial = Trial(hypothesis, hypothesis.indices.probe(extra), strict=self._strict)
                for change_cost, change in self._changes(stage.target, hypothesis.reading):
                    if (cost := hypothesis.cost + change_cost) < bound and change.name in names:
                        account = trial.account(change, cost, self._coordinates, bound, as_given=cost <= COSTS["order"])
                        if account and account.cost < bound:
                            best, bound = account, account.cost
        return best

    def _on_all(self, account: Account, extra: list[int]) -> tuple[Account | None, list[int]]:
        """The account tested on every value, and positions at which the probe misled."""
        hypothesis, misled = account.hypothesis, []
        reading, indices = hypothesis.reading, hypothesis.indices
        probe = indices.probe(extra)
        if self._sample.s > self._coordinates:
            trial = Trial(hypothesis, probe, strict=self._strict)
            wider = trial.account(hypothesis.change, hypothesis.cost, self._sample.s, math.inf, as_given=True)
            if wider is None:
                return None, []
            account = wider
        if len(probe.rows) == indices.count:
            return account, []
        fits: list[Fit | None] = []
        for j, fit in enumerate(account.fits):
            if fit:
                column = reading.column(j, indices.rows)
                found = tested(fit, reading, j, column, indices, indices.count)
                new = [] if found is None or len(found.misses) == len(fit.misses) else found.misses
                misled += new[:: -(-len(new) // 4) or 1]
                allowance = 0 if self._strict or fit.change.name == "matrix" else indices.count // POINTS_PER_MISS
                merely_rounded = found and found.rounding and allowance
                fit = found if found and (len(found.misses) <= allowance or merely_rounded) else None
            fits.append(fit)
        return replace(account, fits=fits) if any(fits) else None, misled[:16]

    def best(self, targets: Sequence[tuple[int, Target]], below: int | None = None) -> Account | None:
        """The cheapest account among these targets, each with a cost of its own. It has been tested on every value."""
        targets = [
            (cost, target)
            for k, (cost, target) in enumerate(targets)
            if not any(target.is_covered_by(earlier, self._sample.s) for _, earlier in targets[:k])
        ]
        best: Account | None = None
        extra: list[int] = []
        for _ in range(_ROUNDS):
            bound = best.cost if best else below or COSTS["unexplained"] * (self._coordinates + 2)
            if (proposed := self._on_probe(targets, extra, bound)) is None:
                break
            account, misled = self._on_all(proposed, extra)
            best = account if account and (best is None or account.cost < best.cost) else best
            if not misled or (account and account.cost <= proposed.cost):
                break
            extra += misled
        return best
