"""Matrices that give some points, found with no net to start from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from .._constructions.sobol_recurrence import Direction
from .._formats.precision import Rounding
from .._net import DigitalNet
from ._accounts import Account
from ._families import MOST_INTERLACING, Family, Target, families
from ._fits import SCRAMBLES, Change, Fit
from ._indices import Coordinate, Indices
from ._matrices import direction_of, matrix_of, plain_coordinate, sobol_coordinate, standard_direction
from ._reading import Reading, grid_digits
from ._rounding import roundings
from ._sample import Sample
from ._scrambles import changes_up_to, fitted_everywhere, simplest_scramble
from ._search import Search

# Nothing here is a fault, but a later block or a rounding is a simpler reading than a scramble.
PREFERENCES = {
    "order": 1,
    "truncated": 3,
    "offset": 4,
    "rounded": 5,
    "shift": 6,
    "linear": 7,
    "nested": 23,
    "permuted": 30,
}
_INTERLACED_COST = 8
_KINDS = ("none", *SCRAMBLES)
SOBOL = Family("sobol", 2)


@dataclass(frozen=True)
class Generator:
    """Matrices that give every point, at these indices and under this kind of scramble."""

    reading: Reading
    indices: Indices
    nets: list[Coordinate]
    kind: str
    family: Family | None = None
    sources: list[int] | None = None
    directions: dict[int, Direction] = field(default_factory=dict)

    @property
    def change(self) -> Change:
        return Change(self.kind, self.family.interlacing if self.family else 1)

    def fits(self, nets: Sequence[Coordinate], indices: Indices) -> bool:
        """Whether other matrices, or other indices, give every point as well."""
        m = indices.columns
        for j, (net, own) in enumerate(zip(nets, self.nets, strict=True)):
            is_known = indices is self.indices and np.array_equal(net.entries[:, :m], own.entries[:, :m])
            if not (is_known or isinstance(fitted_everywhere(self.change, net, self.reading, j, indices), Fit)):
                return False
        return True

    def all_directions(self) -> dict[int, Direction]:
        """Those found, or else Joe and Kuo's, if this is Sobol's sequence."""
        if self.directions or self.family != SOBOL:
            return self.directions
        standard = enumerate(map(standard_direction, self.sources or range(len(self.nets))))
        return {j: own for j, own in standard if own}

    def net(self) -> DigitalNet:
        """With as many columns as the indices need, and no fewer rows."""
        m = self.indices.columns
        n = max(net.digits_used(m) for net in self.nets)
        n = max(n, min(m * self.change.interlacing, *(len(net.entries) for net in self.nets)))
        return DigitalNet._of(np.array([net.with_rows(n).entries[:, :m] for net in self.nets]), self.indices.b)


def _of_account(account: Account | None) -> Generator | None:
    if account is None or not account.is_whole:
        return None
    found = account.hypothesis
    sources = None if account.sources == list(range(len(account.sources))) else account.sources
    if sources and found.change.interlacing > 1:
        return None
    if found.change.name != "none" and found.indices.count <= found.indices.b:
        return None  # Any points with distinct first digits would pass.
    nets = [fit.net for fit in account.fits if fit]
    return Generator(found.reading, found.indices, nets, found.change.name, found.target.family, sources)


def _readings(sample: Sample, b: int, known: Rounding | None) -> Iterator[Reading]:
    digits = grid_digits(sample, b, 1)
    yield Reading(sample, b, digits)
    yield from (Reading(sample, b, digits, rounding) for rounding in roundings(sample, known))


def _as_sobol(reading: Reading, indices: Indices, kinds: Sequence[str]) -> Generator | None:
    nets, directions = [sobol_coordinate(None, indices.columns)], {}
    for j in range(1, reading.sample.s):
        found = (direction_of(reading, j, indices, Change(kind)) for kind in kinds)
        if (direction := next(filter(None, found), None)) is None:
            return None
        directions[j] = direction
        nets.append(sobol_coordinate(direction, indices.columns))
    scramble = simplest_scramble(reading, nets, indices, [Change(kind) for kind in kinds])
    return Generator(reading, indices, nets, scramble.kind, SOBOL, None, directions) if scramble else None


def _with_other_directions(sample: Sample, rounding: Rounding | None) -> Generator | None:
    """All tables share their first two coordinates, so these tell the order, the start and the scramble."""
    first = rounding and Rounding(rounding.description, rounding.radii[:, :2])
    search = Search(sample.part(coordinates=slice(2)), costs=PREFERENCES, rounding=first, strict=True)
    two = _of_account(search.best([(0, Target(2, family=SOBOL))]))
    if two is None or two.sources:
        return None
    kinds = _KINDS[_KINDS.index(two.kind) :]
    found = filter(None, (_as_sobol(reading, two.indices, kinds) for reading in _readings(sample, 2, rounding)))
    best = min(found, key=lambda generator: _KINDS.index(generator.kind), default=None)
    return best if best and (best.kind != "nested" or two.kind == "nested") else None


def _of_any_matrices(reading: Reading, indices: Indices, kind: str) -> Generator | None:
    nets, zero = [], plain_coordinate(np.zeros((1, indices.columns), dtype=np.int64))
    for j in range(reading.sample.s):
        if kind == "none":
            fit = fitted_everywhere(Change("matrix"), zero, reading, j, indices)
            entries = fit.model.entries if isinstance(fit, Fit) and isinstance(fit.model, Coordinate) else None
        else:
            entries = matrix_of(reading, j, indices)
        if entries is None:
            return None
        nets.append(plain_coordinate(entries))
    found = simplest_scramble(reading, nets, indices, changes_up_to("linear" if kind == "none" else kind, 1))
    return Generator(reading, indices, nets, found.kind) if found else None


def of_no_family(sample: Sample, bases: list[int], rounding: Rounding | None) -> Generator | None:
    """A digital net in natural order from index 0 or 1. With under b² points, too much would pass for one."""
    readings = [reading for b in bases if sample.count >= max(8, b * b) for reading in _readings(sample, b, rounding)]
    attempts = (
        _of_any_matrices(reading, Indices(reading.b, "natural", start, sample.count), kind)
        for kind in ("none", "linear", "nested")
        for reading in readings
        for start in (0, 1)
    )
    return next(filter(None, attempts), None)


def of_a_family(sample: Sample, bases: list[int], rounding: Rounding | None) -> Generator | None:
    targets = [(0, Target(b, family=family)) for b in bases for family in families(b)]
    for b, interlacing in product(bases[:1], range(2, MOST_INTERLACING + 1)):
        targets += [(_INTERLACED_COST, Target(b, family=family)) for family in families(b, interlacing)[:1]]
    found = _of_account(Search(sample, costs=PREFERENCES, rounding=rounding, strict=True).best(targets))
    is_plain = found and not found.sources and (found.family == SOBOL or found.kind == "none")
    if 2 in bases and sample.s > 2 and not is_plain and (other := _with_other_directions(sample, rounding)):
        in_disorder = found and found.sources and found.sources != sorted(set(found.sources))
        if not found or in_disorder or _KINDS.index(other.kind) < _KINDS.index(found.kind):
            return other
    return found
