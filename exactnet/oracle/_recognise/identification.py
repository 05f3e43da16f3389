"""What `identify` found, and how it is told."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from ..._constructions.sobol_recurrence import Direction
from ..._net import DigitalNet
from ..._support.text import printable
from .._decide.wording import Report, listed
from .._explain.families import Family

_DIRECTIONS_SHOWN = 8
_SCRAMBLES = {
    "none": "none",
    "shift": "a digital shift",
    "linear": "linear, with or without a digital shift",
    "nested": "nested, and not linear",
}


@dataclass(frozen=True)
class Identification(Report):
    """What some points are. Each statement was tested on every point, and what could not be told is None.

    Attributes:
        count: The number of points.
        s: Their dimension.
        b: The base.
        order: "natural" or "gray".
        start: The index of the first point. Under a scramble it is the least that fits.
        t: The t-value of these very points before any rounding, if they number $b^m$.
        scramble: The simplest of "none", "shift", "linear" and "nested" that makes them out of `net`.
        family: "sobol", "faure" or "niederreiter".
        convention: That of Niederreiter's sequence, as `niederreiter` takes it.
        interlacing: The order at which the family is interlaced, or 1.
        coordinates: Which coordinates of the family these are, if not the first s.
        directions: For Sobol', each coordinate from 1 on: its polynomial as `a`, and its `initial` numbers.
        other_directions: The coordinates whose direction numbers are not Joe and Kuo's.
        net_t: The t-value of the first $b^m$ points of `net`, for the greatest $b^m$ up to `count`.
        other: "halton" or "lattice", for points of a kind that is no digital net.
        tolerance: How far a value was allowed to be off.
        net: A net for which `compare` accepts the points, with this order, start, scramble and tolerance.
        arguments: The options of `exactnet compare` that accept the points.
        remarks: What else was found, and what the sample is too small to tell.

    Examples:
        >>> from exactnet import faure, oracle
        >>> print(oracle.identify(faure(b=3, s=2, m=4).to_numpy(1, 41)).command("points.txt"))
        exactnet compare points.txt faure --b 3 --s 2 --m 4 --start 1
    """

    count: int
    s: int
    b: int | None = None
    order: str | None = None
    start: int | None = None
    t: int | None = None
    scramble: str | None = None
    family: str | None = None
    convention: str | None = None
    interlacing: int = 1
    coordinates: tuple[int, ...] | None = field(default=None, repr=False)
    directions: dict[int, Direction] | None = field(default=None, repr=False)
    other_directions: tuple[int, ...] = field(default=(), repr=False)
    net_t: int | None = None
    other: str | None = None
    tolerance: Fraction = field(default=Fraction(0), repr=False)
    net: DigitalNet | None = field(default=None, repr=False)
    arguments: tuple[str, ...] | None = field(default=None, repr=False)
    remarks: tuple[str, ...] = field(default=(), repr=False)

    def command(self, points: str = "POINTS", net: str = "NET") -> str | None:
        """The command that accepts the file `points`. A net of no known family must be in the file `net`."""
        if self.arguments is None:
            return None
        return shlex.join(["exactnet", "compare", points, self.family or net, *self.arguments])

    def _family_lines(self) -> Iterator[str]:
        if self.family is None or self.b is None:
            yield from ["family: a digital net of no family that is known"] * bool(self.net)
            return
        line = f"family: {Family(self.family, self.b, self.convention, self.interlacing)}"
        if self.other_directions:
            line += f", with direction numbers that leave Joe and Kuo's at coordinate {self.other_directions[0]}"
        elif self.directions:
            line += ", with Joe and Kuo's direction numbers"
        yield line + (f", in its coordinates {listed(self.coordinates)}" if self.coordinates else "")
        for j in self.other_directions[:_DIRECTIONS_SHOWN]:
            if own := (self.directions or {}).get(j):
                numbers = ", ".join(map(str, own.initial))
                yield f"  coordinate {j}: degree {len(own.initial)}, a = {own.a}, m = {numbers}"
        if len(self.other_directions) > _DIRECTIONS_SHOWN:
            yield f"  and {len(self.other_directions) - _DIRECTIONS_SHOWN:,} more, which the command below gives"

    def lines(self, points: str = "POINTS", net: str = "NET") -> Iterator[str]:
        """The report, with these names of files in its command."""
        yield f"{self.count:,} points in {self.s:,} dimension{'s' * (self.s > 1)}"
        yield from self._family_lines()
        facts = {
            "base": self.b,
            "order": self.order,
            "first index": self.start,
            "scramble": _SCRAMBLES.get(self.scramble or "", "cannot be told" if self.net else None),
            "t-value": self.t,
        }
        yield from (f"{name}: {value}" for name, value in facts.items() if value is not None)
        yield from (f"remark: {remark}" for remark in self.remarks)
        if command := self.command(points, net):
            yield "accepted by:"
            yield printable(command)

    def __str__(self) -> str:
        return "\n".join(self.lines())
