"""An account of how some points were made, and whether it is established."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from itertools import accumulate, starmap
from typing import Any, NamedTuple

import numpy as np

from ..._constructions.sobol_recurrence import Direction
from ..._net import PointSet
from ..._points.cells import Grid, digits_within
from .._decide.indices import Coordinate, Indices
from .._decide.scrambles import SCRAMBLES
from .families import Family, Source
from .fits import Fit, Glance, digits_shown, fitted

Sentence = tuple[str, dict[str, Any]]  # For a reader, and for a program.

KINDS = {"shift": "digital-shift", "linear": "linear-scramble", "nested": "nested-scramble"}  # Of findings.
_SPARE_BITS = 8  # The evidence must exceed by this what the account was free to choose.
_RANK_PER_BIT = 4  # The further down the search an account comes, the more chances there have been to fit.
_ROWS_OF_EVIDENCE = 2**12
_FREE_VALUES = {"shift": 1, "constant": 1, "modulo": 1, "scaled": 2}
_COORDINATES_GLANCED_AT, _ORIGINS_GLANCED_AT = 3, 8

# What a cause changes. An account has at most one cause of each stage, and takes them in this order.
Stage = IntEnum(
    "Stage", "SOURCE ROUNDING BOUNDS ORDER STEPS START SHUFFLE DIGITS CHANGE MOVES REPEATS MATRICES ROWS REST"
)


class Cause(NamedTuple):
    """See `causes`."""

    kind: str
    stage: Stage
    rank: int
    test: Callable[["Account"], Iterator["Account"]]
    sentence: Callable[["Account"], Sentence]
    confirm: Callable[["Account"], bool] = lambda account: True
    delay: int = 0


@dataclass(frozen=True, eq=False)
class Question:
    """The points should be those of `net`, if one is given, which is the start of `families`.

    `wrong` marks the values that need explaining. Causes of the `allowed` kinds are no faults.
    """

    wrong: np.ndarray
    net: PointSet | None = None
    families: tuple[Family, ...] = ()
    start: int = 0
    allowed: tuple[str, ...] = ()
    _results: dict[Any, Any] = field(default_factory=dict)

    @cached_property
    def wrong_coordinates(self) -> list[int]:
        return np.flatnonzero(self.wrong.any(axis=0)).tolist()  # type: ignore[no-any-return]

    def once(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Many accounts ask the same."""
        if (key := (function, *arguments)) not in self._results:
            self._results[key] = function(*arguments)
        return self._results[key]


def _cut(source: Source, i: int, digits: int, is_open: bool) -> Coordinate:
    return replace(source.coordinate(i).with_rows(digits), is_open=is_open)


@dataclass(frozen=True, eq=False)
class Account:
    """The values on `grid` are those of `source` at `indices`, cut to some digits and put through a `change`.

    Coordinate j is the source's j, or its `moved[j]`, or has the matrix `replaced[j]`. If it `is_open`, any digits
    may follow those `kept`. The index may wrap at a `modulus`. An account that `leaves_a_rest` speaks only of the
    values that it fits.
    """

    question: Question
    source: Source
    grid: Grid
    indices: Indices
    interlacing: int = 1
    kept: int | None = None
    is_open: bool = False
    change: str = "none"
    modulus: int | None = None
    moved: dict[int, int] = field(default_factory=dict)
    replaced: dict[int, Coordinate] = field(default_factory=dict)
    directions: dict[int, Direction] = field(default_factory=dict)
    has_rounded_rows: bool = False
    leaves_a_rest: bool = False
    causes: tuple[Cause, ...] = ()
    rank: int = 0

    def but(self, *, surcharge: int = 0, **changes: Any) -> "Account":
        """A changed account. A `surcharge` adds to the rank of the cause, where this case of it is less likely."""
        return replace(self, rank=self.rank + surcharge, **changes)

    def at(self, start: int, steps: np.ndarray | None) -> Iterator["Account"]:
        """At other indices, if the source has them. A block that runs past a net is judged by the part inside."""
        indices, size = replace(self.indices, start=start, steps=steps), self.source.b**self.source.m
        if start >= 0 and indices.last < size:
            yield self.but(indices=indices)
        elif start >= 0 and steps is None and self.source.family is None and 2 * (size - start) >= indices.count:
            yield self.but(indices=indices.first(size - start), surcharge=3)

    @property
    def s(self) -> int:
        return self.grid.sample.s

    @property
    def faults(self) -> list[Cause]:
        return [cause for cause in self.causes if cause.kind not in self.question.allowed]

    @property
    def is_of_the_net(self) -> bool:
        """Whether it keeps to the net and the layout asked for. The rarer causes are sought only then."""
        return all(cause.stage > Stage.SOURCE for cause in self.causes)

    def has(self, kind: str) -> bool:
        return any(cause.kind == kind for cause in self.causes)

    @property
    def digits(self) -> int:
        """Those kept. A family has more than a net cut from it, and rightly so beyond the net's last point."""
        net = self.source.net
        return self.kept or (net.n if net and self.indices.columns <= net.m else self.source.n)

    @cached_property
    def digits_shown(self) -> int | None:
        return self.question.once(digits_shown, self.grid)  # type: ignore[no-any-return]

    def _may_fit(self, change: str, j: int, origin: int) -> bool:
        once, net = self.question.once, self.source.net
        most_digits = min(self.digits_shown or self.source.n, (net or self.source).n)
        found: Glance = once(Glance.of_sample, self.grid, j, self.indices.count, most_digits)
        return found.may_come_from(once(Glance.of_source, self.source, origin, self.indices, found.depth), change)

    def undoes_itself(self) -> bool:
        """Whether it needs other indices and changed values to cancel in a coordinate that was right all along."""
        stages = {cause.stage for cause in self.faults}
        has_both = stages & {Stage.STEPS, Stage.START, Stage.SHUFFLE} and stages & {Stage.DIGITS, Stage.CHANGE}
        return bool(has_both) and len(self.question.wrong_coordinates) < self.s

    def is_promising(self) -> bool:
        """Whether, at these indices, some wrong coordinate looks like one of the source's under its change, or any."""
        wrong = self.question.wrong_coordinates[:_COORDINATES_GLANCED_AT]
        origins = range(min(self.s + 2, self.source.s, _ORIGINS_GLANCED_AT))
        pairs = [(j, i) for j in wrong for i in dict.fromkeys([j, *origins]) if i < self.source.s]
        if self.change != "none":
            return any(starmap(self.fit, pairs))
        return any(self._may_fit(change, *pair) for change in ("nested", "modulo", "scaled") for pair in pairs)

    def origin(self, j: int) -> int:
        return self.moved.get(j, j)

    def coordinate(self, j: int, origin: int | None = None) -> Coordinate:
        origin = self.origin(j) if origin is None else origin
        return self.replaced.get(j) or self.question.once(_cut, self.source, origin, self.digits, self.is_open)

    def fit(self, j: int, origin: int | None = None) -> Fit | None:
        """Of coordinate j, on every row."""
        origin = self.origin(j) if origin is None else origin
        if j not in self.replaced and (origin >= self.source.s or not self._may_fit(self.change, j, origin)):
            return None
        arguments = self.grid, self.indices, j, self.coordinate(j, origin), self.change, self.interlacing
        return self.question.once(fitted, *arguments)  # type: ignore[no-any-return]

    def gives(self, j: int) -> bool:
        """Whether it accounts for every value of coordinate j."""
        fit = self.fit(j)
        return fit is not None and (not fit.misses.size or (self.has_rounded_rows and fit.rounding is not None))

    def _is_checked(self, j: int) -> bool:
        return not j < self.source.s <= self.origin(j)

    @property
    def checked(self) -> list[int]:
        """The coordinates, without those that a shifted table puts beyond a net."""
        return list(filter(self._is_checked, range(self.s)))

    @cached_property
    def fits(self) -> dict[int, Fit]:
        return {j: fit for j in range(self.s) if (fit := self.fit(j))}

    def failing(self, most: int) -> list[int] | None:
        """The coordinates that it does not fit; None as soon as there are too many."""
        found = []
        for j in self.checked:
            found += [j] * (self.fit(j) is None)
            if len(found) > most:
                return None
        return found

    def _evidence(self, j: int, fit: Fit) -> float:
        """In bits: the distinct wrong values that it puts right, less those that it was free to fit.

        A faulty generator still gives values much like the net's, so each counts only as one of the N or b^m.
        """
        b, count = self.grid.b, self.indices.count
        rows = np.flatnonzero(self.question.wrong[:count, j])[:_ROWS_OF_EVIDENCE]
        cells = self.grid.cells(j, rows if self.gives(j) else np.setdiff1d(rows, fit.misses))
        bits = math.log2(max(count, b))
        if self.change not in SCRAMBLES:
            bits = max(bits, min(self.indices.columns, self.digits) * math.log2(b))
        bits = min(bits, math.log2(self.grid.count // max(1, cells.width) or 1))
        free = _FREE_VALUES.get(self.change, 0) + (digits_within(count, b) + 1) * (self.change == "linear")
        if j in self.replaced and j not in self.directions:
            free += len({column for _, _, column, _, _ in self.changed_entries(j)})
        bits -= math.log2(b) * (self.change == "nested")
        return max(0, len(np.unique(cells.low)) - free) * max(0, bits)

    def greatest_rank(self) -> float:
        """About the last that the wrong values could establish, or that a rest of them needs."""
        bits = self.question.wrong.sum() * math.log2(max(self.indices.count, self.grid.b))
        return _RANK_PER_BIT * (float(bits) + _SPARE_BITS)

    def is_established(self) -> bool:
        """Whether it gives every value that it speaks of, and too many for chance."""
        in_turn = [*filter(self._is_checked, self.question.wrong_coordinates[:_COORDINATES_GLANCED_AT]), *self.checked]
        if not (self.leaves_a_rest or all(map(self.gives, in_turn))):
            return False
        if not all(cause.confirm(self) for cause in self.causes):
            return False
        # The other order is one fixed guess, so it needs no more than to give every value.
        if {cause.stage for cause in self.faults} in (set(), {Stage.REST}, {Stage.ORDER}):
            return True
        # That a whole block of points forms another net is a plain fact.
        if [cause.kind for cause in self.faults] == [
            "mismatch"
        ] and self.grid.b**self.indices.columns == self.indices.count:
            return True
        reach = abs(self.indices.last - self.question.start) // self.indices.count
        needed = _SPARE_BITS + self.rank / _RANK_PER_BIT + math.log2(1 + reach)
        return any(total >= needed for total in accumulate(starmap(self._evidence, self.fits.items())))

    def changed_entries(self, j: int) -> list[tuple[int, int, int, int, int]]:
        """Where a replaced matrix is not the source's: (coordinate, row, column, expected, found)."""
        found = self.replaced[j].entries[:, : self.indices.columns]
        own = self.but(replaced={}).coordinate(j).with_rows(len(found)).entries
        differing = np.argwhere(own[:, : found.shape[1]] != found).tolist()
        return [(j, i, c, int(own[i, c]), int(found[i, c])) for i, c in differing]

    def digits_used(self) -> int:
        """The last digit that is not zero at some index, or 1."""
        tables = (self.coordinate(j).entries[:, : self.indices.columns] for j in self.fits)
        return max(int(np.nonzero(entries)[0].max(initial=0)) for entries in tables) + 1
