"""The simplest account of some points: the fewest and likeliest faults that make them out of a net.

A hypothesis names the net, the rounding, the bounds, the order, the first index, the digits kept and one change of
the values. Each fault has a cost. Hypotheses are tried on a probe of the points, cheapest first, and the best is
then tested on every point.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from .._formats.precision import Rounding
from .._net import ORDERS
from .._support.clock import checkpoint
from . import _starts as starts
from ._arithmetic import likely_bounds, may_be_in_line
from ._families import Target
from ._fits import ARITHMETIC, SCRAMBLES, Change, Fit, fitted, tested
from ._indices import Coordinate, Indices
from ._nested import agreement
from ._reading import Column, Reading, digits_within, grid_digits
from ._rounding import roundings
from ._sample import Sample

# Only the order of sums matters. Where a fault is a special case of another, it costs less.
COSTS = {
    "none": 0,
    "rounded": 9,
    "order": 10,
    "permuted": 11,
    "offset": 12,
    "truncated": 13,
    "constant": 14,
    "more digits": 15,
    "shift": 16,
    "modulo": 17,
    "scaled": 18,
    "bounds": 19,
    "coordinate": 20,
    "another net": 30,
    "linear": 35,
    "nested": 50,
    "unexplained": 80,
}
_LEAST_POINTS = {"shift": 2, "constant": 2, "modulo": 3, "linear": 4, "nested": 4}
_COORDINATES_PROBED = 24
_POINTS_PER_MISS = 8
_ROUNDS = 4


class Digits(NamedTuple):
    """The generator keeps `kept` digits. After them come zeros, or unknown digits if it `is_open`."""

    kept: int
    is_open: bool = False
    fault: str = "none"


@dataclass(frozen=True, eq=False)
class Hypothesis:
    target: Target
    reading: Reading
    indices: Indices
    digits: Digits
    change: Change
    cost: int

    def net(self, i: int) -> Coordinate:
        return replace(self.target.coordinate(i).with_rows(self.digits.kept), is_open=self.digits.is_open)


@dataclass(frozen=True, eq=False)
class Account:
    """Coordinate j of the sample is coordinate `sources[j]` of the net, as `fits[j]` says; None if unexplained."""

    hypothesis: Hypothesis
    sources: list[int]
    fits: list[Fit | None]

    @property
    def unexplained(self) -> list[int]:
        """These leave out coordinates that a shifted table puts beyond the net."""
        known = self.hypothesis.target.s
        return [j for j, fit in enumerate(self.fits) if fit is None and not j < known <= self.sources[j]]

    def fits_named(self, name: str) -> dict[int, Fit]:
        return {j: fit for j, fit in enumerate(self.fits) if fit and fit.change.name == name}

    @property
    def is_whole(self) -> bool:
        """Whether the hypothesis itself gives every value."""
        return all(fit and not fit.misses and fit.change.name != "matrix" for fit in self.fits)

    @property
    def cost(self) -> int:
        offsets = [source - j for j, source in enumerate(self.sources)]
        jumps = sum(offset not in (0, before) for offset, before in zip(offsets, [0, *offsets], strict=False))
        total = self.hypothesis.cost + COSTS["coordinate"] * jumps + COSTS["unexplained"] * len(self.unexplained)
        total += sum(min(60, 25 + 4 * len(fit.entries())) for fit in self.fits_named("matrix").values())
        missing = [fit for fit in self.fits if fit and fit.misses]
        wrong = sum(not fit.rounding for fit in missing)
        return total + (COSTS["rounded"] + 1) * (len(missing) > wrong) + min(26, 10 + 4 * wrong) * bool(wrong)


@dataclass(frozen=True)
class _Heads:
    """The first digits of a few values."""

    b: int
    depth: int
    cells: np.ndarray

    @cached_property
    def groups(self) -> np.ndarray:
        return agreement(self.cells, self.b, self.depth)


class _Trial:
    """The hypotheses that share a reading, indices and digits, tried on one probe."""

    def __init__(self, hypothesis: Hypothesis, probe: Indices, *, strict: bool) -> None:
        self.hypothesis, self.probe, self.strict = hypothesis, probe, strict
        self.allowance = 0 if strict else len(probe.rows) // _POINTS_PER_MISS
        self.column = cache(lambda j: hypothesis.reading.column(j, probe.rows))
        self.net = cache(hypothesis.net)
        self._few = slice(None, None, -(-len(probe.rows) // 48))
        self._few_indices = probe.at(np.asarray(probe.positions)[self._few])
        self._heads_found, self._own_heads = cache(self._heads_in_sample), cache(self._heads_in_net)
        self._values = cache(lambda j: self.column(j).approximately()[self._few])

    def _heads_in_sample(self, j: int) -> _Heads:
        b, column = self.probe.b, self.column(j)
        depth = min(digits_within(256, b) + 1, column.depth(8), self.hypothesis.digits.kept)
        return _Heads(b, depth, column.at(depth)[1][self._few])

    def _heads_in_net(self, i: int, depth: int) -> _Heads:
        return _Heads(self.probe.b, depth, self.net(i).enclosure(self._few_indices, depth)[0])

    def _is_plausible(self, change: Change, j: int, i: int) -> bool:
        """A quick test that spares most fits. It allows for many wrong values."""
        if change.name == "matrix":
            return True
        if change.name in ARITHMETIC:
            own = self._own_heads(i, digits_within(2**20, self.probe.b) + 1)
            return may_be_in_line(self._values(j), own.cells / own.b**own.depth, scales=change.name == "scaled")
        found = self._heads_found(j)
        own = self._own_heads(i, found.depth)
        if change.name == "none":
            return bool(2 * np.count_nonzero(abs(found.cells - own.cells) > 1) <= len(own.cells))
        sharing = np.count_nonzero(found.groups + own.groups) - len(own.cells) * bool(own.depth)
        return bool(2 * np.count_nonzero(found.groups != own.groups) <= sharing)

    def _candidates(self, j: int, offset: int) -> list[int]:
        s, near = self.hypothesis.reading.sample.s, [j + offset, j, j + 1, j - 1, j + 2, j - 2]
        near += range(min(s + 2, _COORDINATES_PROBED))
        return [i for i in dict.fromkeys(near) if 0 <= i < self.hypothesis.target.s]

    def _fit(self, change: Change, j: int, i: int, allowance: int) -> Fit | None:
        if not self._is_plausible(change, j, i):
            return None
        return fitted(change, self.net(i), self.hypothesis.reading, j, self.column(j), self.probe, allowance)

    def _other_matrix(self, j: int) -> Fit | None:
        fit = self._fit(Change("matrix"), j, j, 0) if j < self.hypothesis.target.s else None
        return fit if fit and fit.entries() else None

    def account(self, change: Change, cost: int, coordinates: int, *, as_given: bool) -> Account | None:
        """Each coordinate from the likeliest one of the net that fits. None if too little fits."""
        hypothesis = replace(self.hypothesis, change=change, cost=cost)
        sources: list[int] = []
        fits: list[Fit | None] = []
        twins: dict[tuple[int, ...], int] = {}
        offset, patient = 0, as_given and change.name == "none"
        for j in range(coordinates):
            checkpoint("looking for an explanation", j, coordinates)
            candidates = self._candidates(j, offset)
            twin = twins.setdefault(tuple(self.column(j).low.tolist()), j)
            candidates += [sources[twin]] if twin < j and fits[twin] else []
            attempts = ((i, self._fit(change, j, i, self.allowance)) for i in candidates)
            beyond = j < hypothesis.target.s <= j + offset and bool(fits[-1] or sources[-1] >= hypothesis.target.s)
            source, fit = next(((i, fit) for i, fit in attempts if fit), (j + offset * beyond, None))
            offset = source - j if fit and source not in sources else offset
            sources.append(source)
            fits.append(fit)
            if fit is None and self.strict:
                return None
            if not patient and j in (2, 5) and sum(map(bool, fits)) < (j + 1) // 3:
                return None
        if not patient and not any(fits):
            return None
        if change.name == "none" and len(self.probe.rows) > 1:
            for j, fit in enumerate(fits):
                if sources[j] == j and (fit is None or (fit.misses and not fit.rounding)):
                    fits[j] = self._other_matrix(j) or fit
        account = Account(hypothesis, sources, fits)
        if hypothesis.indices.pairing is not None and (account.unexplained or account.fits_named("matrix")):
            return None  # Any coordinate with the right values can be sorted into place.
        too_few = len(self.probe.rows) < _POINTS_PER_MISS and not account.is_whole and not patient
        return None if too_few or not any(fits) else account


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
        self._coordinates = min(sample.s, _COORDINATES_PROBED)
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
        return (
            Indices(target.b, order, start, count) if start >= 0 and (not beyond or count >= max(2, beyond)) else None
        )

    def _placements_by(self, way: str, target: Target, reading: Reading, order: str) -> list[tuple[Indices, set[str]]]:
        """Indices, each with the changes under which it is worth trying."""
        start, everything = self._start, {"none", *SCRAMBLES, *ARITHMETIC}
        n = target.net.n if target.net else target.n
        nets = [target.coordinate(i) for i in range(min(target.s, self._coordinates + 1))]
        if way == "permuted":
            nets = [target.coordinate(i).with_rows(n) for i in range(min(target.s, self._sample.s))]
            whole = [self._indices(target, order, own) for own in (start, start + 1)]
            return [
                (replace(indices, pairing=pairing), {"none", "constant", "scaled"})
                for indices in whole
                if indices and indices.count == self._sample.count > 1
                for pairing in starts.pairings(reading, nets, indices)
            ]
        proposals: dict[int, set[str]] = {start: everything}
        if way == "offset":
            proposals = dict.fromkeys([start + 1, start - 1, 0], everything)
            for found in starts.by_grouping(reading, target, order):
                proposals.setdefault(found, {"none", *SCRAMBLES})
            for digits in self._digits(target, reading, None):
                if digits.is_open and target.family:
                    continue
                cut = [replace(net.with_rows(digits.kept), is_open=digits.is_open) for net in nets]
                for found in () if self._strict else starts.by_distances(reading, cut[:4], order, target.b**target.m):
                    proposals[found] = proposals.get(found, set()) | {"none", *ARITHMETIC}
                s = min(self._coordinates, len(cut), 4 if target.family else _COORDINATES_PROBED)
                for first, count in {(0, s), (0, 1), (0, max(1, s - 1)), (1, s), (1, 1)}:
                    for found in starts.by_digits(reading, cut[first : first + count], order) if cut[first:] else ():
                        proposals.setdefault(found, {"none"})
            proposals.pop(start, None)
        placed = ((self._indices(target, order, own), changes) for own, changes in sorted(proposals.items()))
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

    def _stages(self, targets: Sequence[tuple[int, Target]]) -> list[tuple[int, Target, bool, bool, str, str]]:
        costs = self._costs
        stages = [
            (
                cost + costs[way] + costs["rounded"] * rounded + costs["bounds"] * bounded + costs["order"] * turned,
                target,
                rounded,
                bounded,
                ORDERS[ORDERS.index(self._order) ^ turned],
                way,
            )
            for cost, target in targets
            for rounded in (False, True)
            for bounded in (False, True)
            for turned in (False, True)
            for way in ("none", "offset", "permuted")
            if way != "permuted" or not (cost or self._strict)
            if not (bounded and self._strict)
        ]
        return sorted(stages, key=lambda stage: stage[0])

    def _on_probe(self, targets: Sequence[tuple[int, Target]], extra: list[int], bound: int) -> Account | None:
        best = None
        for stage_cost, target, rounded, bounded, order, way in self._stages(targets):
            if stage_cost >= bound:
                break
            if way != "none" and best and best.is_whole and target is not targets[0][1] and not self._strict:
                continue  # The net given will do, so another is not searched at length.
            for reading in self._readings(target.b, target.net.n if target.net else 1, rounded, bounded):
                for indices, names in self._placements(way, target, reading, order):
                    own = stage_cost + self._costs["offset"] * (way == "permuted" and indices.start != self._start)
                    probe = indices.probe(extra)
                    for digits in self._digits(target, reading, indices):
                        hypothesis = Hypothesis(target, reading, indices, digits, Change("none"), 0)
                        trial = _Trial(hypothesis, probe, strict=self._strict)
                        for change_cost, change in self._changes(target, reading):
                            cost = own + self._costs[digits.fault] + digits.is_open + change_cost
                            if cost < bound and change.name in names:
                                account = trial.account(
                                    change, cost, self._coordinates, as_given=cost <= COSTS["order"]
                                )
                                if account and account.cost < bound:
                                    best, bound = account, account.cost
        return best

    def _on_all(self, account: Account, extra: list[int]) -> tuple[Account | None, list[int]]:
        """The account tested on every value, and positions at which the probe misled."""
        hypothesis, misled = account.hypothesis, []
        reading, indices = hypothesis.reading, hypothesis.indices
        probe = indices.probe(extra)
        if self._sample.s > self._coordinates:
            trial = _Trial(hypothesis, probe, strict=self._strict)
            wider = trial.account(hypothesis.change, hypothesis.cost, self._sample.s, as_given=True)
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
                allowance = 0 if self._strict or fit.change.name == "matrix" else indices.count // _POINTS_PER_MISS
                merely_rounded = found and found.rounding and allowance
                fit = found if found and (len(found.misses) <= allowance or merely_rounded) else None
            fits.append(fit)
        return replace(account, fits=fits) if any(fits) else None, misled[:16]

    def best(self, targets: Sequence[tuple[int, Target]]) -> Account | None:
        """The cheapest account among these targets, each with a cost of its own. It has been tested on every value."""
        best: Account | None = None
        extra: list[int] = []
        for _ in range(_ROUNDS):
            bound = COSTS["unexplained"] * (self._coordinates + 2) if best is None else best.cost
            if (proposed := self._on_probe(targets, extra, bound)) is None:
                break
            account, misled = self._on_all(proposed, extra)
            best = account if account and (best is None or account.cost < best.cost) else best
            if not misled or (account and account.cost <= proposed.cost):
                break
            extra += misled
        return best
