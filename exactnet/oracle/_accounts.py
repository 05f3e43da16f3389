"""An account of some points: a hypothesis on how they were made from a net, and what its faults cost."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ._families import Target
from ._fits import Change, Fit
from ._indices import Coordinate, Indices
from ._reading import Reading

# Only the order of sums matters. Where a fault is a special case of another, it costs less.
COSTS = {
    "none": 0,
    "unchecked": 3,  # Points beyond the end of a net could hide a fault.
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
    "matrix": 25,
    "another net": 30,
    "linear": 35,
    "nested": 50,
    "unexplained": 80,
}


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
    def is_close(self) -> bool:
        """Whether the hypothesis itself gives most coordinates."""
        return 2 * len(self.fits_named(self.hypothesis.change.name)) > len(self.fits)

    @property
    def cost(self) -> int:
        offsets = [source - j for j, source in enumerate(self.sources)]
        jumps = sum(offset not in (0, before) for offset, before in zip(offsets, [0, *offsets], strict=False))
        total = self.hypothesis.cost + COSTS["coordinate"] * jumps + COSTS["unexplained"] * len(self.unexplained)
        total += sum(min(60, COSTS["matrix"] + 4 * len(fit.entries())) for fit in self.fits_named("matrix").values())
        missing = [fit for fit in self.fits if fit and fit.misses]
        wrong = sum(not fit.rounding for fit in missing)
        return total + (COSTS["rounded"] + 1) * (len(missing) > wrong) + min(26, 10 + 4 * wrong) * bool(wrong)
