"""The verdict on points against a net, and the nets among which a diagnosis is sought."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from .._formats.precision import Rounding
from .._net import ORDERS, DigitalNet, PointSet, require_point_set
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief, scientific
from ._accounts import COSTS, Account
from ._bases import likely_bases
from ._diagnosis import Diagnosis, Explanation
from ._distances import distances
from ._families import MOST_INTERLACING, Family, Target, families, families_of
from ._findings import Finding
from ._fits import SCRAMBLES, Change
from ._indices import Indices
from ._reading import Reading, grid_digits
from ._sample import Sample
from ._scrambles import Scramble, Witness, changes_up_to, nearly_linear, simplest_scramble, witness
from ._search import Search

_LARGEST_ORDER = 10**4
_SPARE_DIGITS = 8


class TooFewDigits(InvalidInput):
    """The values may be right, but they show too few digits to be judged."""


def _targets(sample: Sample, net: PointSet, own: list[Family]) -> Iterator[tuple[int, Target]]:
    """The net, continued if it is the start of a family, and then the nets that it is often mistaken for."""
    b, cost = net.b, COSTS["another net"]
    yield 0, Target(b, net, own[0] if own else None)
    if own:
        # A small net can start several families, which part in the next coordinate.
        yield from (
            (COSTS["coordinate"] + 1, Target(b, net, family)) for family in own[1:] if family.name == "niederreiter"
        )
        yield from (
            (cost + i, Target(b, family=f)) for i, f in enumerate(families(b, own[0].interlacing)) if f not in own
        )
        for interlacing in {*range(1, MOST_INTERLACING)} - {own[0].interlacing}:
            yield from ((cost, Target(b, family=f)) for f in families(b, interlacing) if _alike(f, own[0]))
    for other in (other for other in likely_bases(sample) if other != b):
        if own:
            similar = families(other, own[0].interlacing)
            yield from (
                (cost, Target(other, family=f)) for f in [f for f in similar if _alike(f, own[0])] or similar[:1]
            )
        elif isinstance(net, DigitalNet) and other**net.m >= sample.count:
            yield cost, Target(other, DigitalNet(net.entries.astype(object) % other, other))


def _alike(first: Family, second: Family) -> bool:
    return (first.name, first.convention) == (second.name, second.convention)


class Judge:
    """Points against a net. The verdict is quick, and the diagnosis is made only on request."""

    def __init__(
        self,
        points: Any,
        net: PointSet,
        *,
        start: int = 0,
        order: str = "natural",
        tolerance: float | Fraction | None = None,
        scale: int | None = None,
        up_to: str | None = None,
        interlacing: int = 1,
    ) -> None:
        self.net = net = require_point_set(net)
        self.sample = sample = Sample(points, tolerance=tolerance, scale=scale, default_scale=net.b**net.n)
        start = check.integer("start", start, 0, net.size - 1)
        self.up_to = None if up_to is None else check.choice("up_to", up_to, SCRAMBLES)
        self.interlacing = check.integer("interlacing", interlacing, 1, _LARGEST_ORDER)
        if sample.s != net.s:
            hint = "; the table looks transposed" if sample.count == net.s else ""
            raise InvalidInput(f"points must have s = {net.s} coordinates, as the net has, not {sample.s}{hint}")
        if start + sample.count > net.size:
            raise InvalidInput(
                f"there are {sample.count} points from index {brief(start)}, but the net has only {brief(net.size)}"
            )
        self.indices = Indices(net.b, check.choice("order", order, ORDERS), start, sample.count)
        self.reading = Reading(sample, net.b, grid_digits(sample, net.b, net.n))
        self.nets = [Target(net.b, net).coordinate(j) for j in range(net.s)]
        self.wrong, self.largest = distances(self.reading, self.nets, self.indices)
        self.allowed = changes_up_to(self.up_to, self.interlacing) if self.up_to else []
        self.scramble, self._nearly_linear = self._allowed_scramble(), None
        if self.scramble and self.scramble.kind == "nested":
            self._nearly_linear = nearly_linear(self.reading, self.nets, self.indices, self.interlacing)
            spare_digits = self.scramble.digits - self.indices.columns * self.interlacing
            # With so many free digits no nested scramble is linear by chance, so the rounded points are a fault.
            if self._nearly_linear and self._nearly_linear[1] and spare_digits >= _SPARE_DIGITS:
                self.allowed, self.scramble = changes_up_to("linear", self.interlacing), None

    def _allowed_scramble(self) -> Scramble | None:
        if not self.up_to:
            return None
        if not self.wrong.any():
            return simplest_scramble(self.reading, self.nets, self.indices, self.allowed[:1])
        if self.reading.column(0, slice(1)).depth(32 if self.interlacing > 1 else 2) < self.interlacing:
            raise TooFewDigits(
                f"within the tolerance {scientific(self.sample.tolerance, 2)} these values show too few "
                f"base-{self.net.b} digits to judge a scramble; give wider floats or exact points"
            )
        return simplest_scramble(self.reading, self.nets, self.indices, self.allowed[1:])

    @property
    def fits(self) -> bool:
        """Whether the values in [0, 1) are right."""
        return self.scramble is not None or not self.wrong.any()

    @property
    def ok(self) -> bool:
        return self.fits and bool(self.sample.in_range.all())

    @property
    def count(self) -> int:
        return self.sample.count

    def finding(self, explanation: Explanation, marked: np.ndarray) -> Finding:
        row, j = explanation.place or divmod(int(marked.argmax()), self.net.s)
        net = self.nets[j]
        right = Fraction(int(self.indices.at([row]).cells(net.entries, net.shift)[0]), self.net.b**self.net.n)
        kind, message, details, _ = explanation
        return Finding(kind, message, self.indices.start + row, j, right, self.sample.found(row, j), details)

    def witness(self) -> Witness | None:
        if self.fits or not self.allowed:
            return None
        found = (witness(self.allowed[-1], net, self.reading, j, self.indices) for j, net in enumerate(self.nets))
        return next(filter(None, found), None)

    def diagnosis(self, allowed: list[Change], rounding: Rounding | None) -> tuple[Account | None, list[Explanation]]:
        order, start, own = self.indices.order, self.indices.start, list(families_of(self.net))
        costs = {change.name: cost for cost, change in enumerate(allowed)}
        search = partial(Search, self.sample, order, start, interlacing=self.interlacing, rounding=rounding)
        targets = list(_targets(self.sample, self.net, own))
        account = search(costs=costs).best(targets)
        if account and account.hypothesis.indices.pairing is not None:
            # Other coordinates of a sequence can be the same points in another order, and then say more.
            below = account.cost + 2 * COSTS["coordinate"]
            moved = search(costs=costs | {"permuted": below}).best(targets[:1], below)
            account = moved if moved and moved.is_whole and moved.sources != account.sources else account
        if account is None:
            return None, []
        return account, Diagnosis(account, self.net, own, order, start, allowed, self.interlacing).explain()

    def remarks(self) -> Iterator[str]:
        if self.scramble is None or self.scramble.kind in ("none", "shift"):
            return
        family = next(families_of(self.net), None)
        order = family.interlacing if family else getattr(getattr(self.net, "construction", None), "beta", 1)
        if order > 1 and self.interlacing == 1:
            yield f"a scramble made after interlacing passes too, and can lose the order; give interlacing={order}"
        if self._nearly_linear:
            yield self._nearly_linear[0]
        if self.scramble.digits < min(self.net.n, self.indices.columns * self.interlacing):
            yield f"the tolerance leaves {self.scramble.digits} digits to judge, too few to tell all the points apart"
