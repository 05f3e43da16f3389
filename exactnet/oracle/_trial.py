"""One hypothesis tried on a probe of the points, coordinate by coordinate."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from .._support.clock import checkpoint
from ._accounts import COSTS, Account, Hypothesis
from ._arithmetic import may_be_in_line
from ._fits import ARITHMETIC, SCRAMBLES, Change, Fit, fitted
from ._indices import Indices
from ._nested import agreement
from ._reading import digits_within

COORDINATES_PROBED = 24
POINTS_PER_MISS = 8
_LEAST_POINTS_TO_MOVE = 8  # With fewer, coordinates are too often alike by chance.


@dataclass(frozen=True)
class _Heads:
    """The first digits of a few values."""

    b: int
    depth: int
    cells: np.ndarray

    @cached_property
    def groups(self) -> np.ndarray:
        return agreement(self.cells, self.b, self.depth)


class Trial:
    """The hypotheses that share a reading, indices and digits, tried on one probe."""

    def __init__(self, hypothesis: Hypothesis, probe: Indices, *, strict: bool) -> None:
        self.hypothesis, self.probe, self.strict = hypothesis, probe, strict
        self.allowance = 0 if strict else len(probe.rows) // POINTS_PER_MISS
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
        if change.name in ("matrix", *SCRAMBLES) and not self.column(j).depth():
            return False  # With no digit to judge, anything would fit.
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
        near = [*near, *range(min(s + 2, COORDINATES_PROBED))] if len(self.probe.rows) >= _LEAST_POINTS_TO_MOVE else [j]
        return [i for i in dict.fromkeys(near) if 0 <= i < self.hypothesis.target.s]

    def _fit(self, change: Change, j: int, i: int, allowance: int) -> Fit | None:
        if not self._is_plausible(change, j, i):
            return None
        return fitted(change, self.net(i), self.hypothesis.reading, j, self.column(j), self.probe, allowance)

    def _other_matrix(self, j: int) -> Fit | None:
        fit = self._fit(Change("matrix"), j, j, 0) if j < self.hypothesis.target.s else None
        return fit if fit and fit.entries() else None

    def account(self, change: Change, cost: int, coordinates: int, bound: float, *, as_given: bool) -> Account | None:
        """Each coordinate from the likeliest one of the net that fits. None if too little fits to beat `bound`."""
        hypothesis = replace(self.hypothesis, change=change, cost=cost)
        sources: list[int] = []
        fits: list[Fit | None] = []
        twins: dict[tuple[int, ...], int] = {}
        offset, patient = 0, as_given and change.name == "none"
        for j in range(coordinates):
            checkpoint("looking for an explanation", j, coordinates)
            candidates = self._candidates(j, offset)
            twin = twins.setdefault(tuple(self.column(j).low.tolist()), j)
            candidates += [sources[twin]] if twin < j and fits[twin] and len(candidates) > 1 else []
            attempts = ((i, self._fit(change, j, i, self.allowance)) for i in candidates)
            beyond = j < hypothesis.target.s <= j + offset and bool(fits[-1] or sources[-1] >= hypothesis.target.s)
            source, fit = next(((i, fit) for i, fit in attempts if fit), (j + offset * beyond, None))
            offset = source - j if fit and source not in sources else offset
            sources.append(source)
            fits.append(fit)
            if fit is None and not beyond:
                cost += COSTS["matrix" if change.name == "none" else "unexplained"]
            if cost >= bound or (fit is None and self.strict):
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
        too_few = len(self.probe.rows) < POINTS_PER_MISS and not account.is_whole and not patient
        return None if too_few or not any(fits) else account
