"""The sequences that a net may be the start of, and the nets that points are held against."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from .._constructions.chen_skriganov import faure
from .._constructions.interlacing import interlace
from .._constructions.niederreiter import CONVENTIONS, niederreiter
from .._formats.sobol import sobol
from .._net import DigitalNet, PointSet, with_rows
from ._indices import Coordinate
from ._reading import digits_within

MOST_INTERLACING = 4
_LAST_INDEX = 2**48
_LARGEST_BASE = 2**16
_SOBOL_COORDINATES = 21201


@dataclass(frozen=True)
class Family:
    name: str
    b: int
    convention: str | None = None
    interlacing: int = 1

    @property
    def most_coordinates(self) -> int:
        return {"sobol": _SOBOL_COORDINATES, "faure": self.b}.get(self.name, 2**31) // self.interlacing

    def __str__(self) -> str:
        text = {"sobol": "Sobol's sequence", "faure": "Faure's sequence"}.get(self.name, "Niederreiter's sequence")
        text += " in the convention of Bratley, Fox and Niederreiter" if self.convention == "bratley-fox" else ""
        return text + (f", interlaced at order {self.interlacing}" if self.interlacing > 1 else "")


@lru_cache(maxsize=32)
def net_of(family: Family, s: int, m: int, n: int) -> DigitalNet:
    if family.interlacing > 1:
        plain = net_of(replace(family, interlacing=1), s * family.interlacing, m, -(-n // family.interlacing))
        return interlace(plain, family.interlacing).truncate(n=n)
    if family.name == "sobol":
        return sobol(s=s, m=m, n=n)
    if family.name == "faure":
        return with_rows(faure(b=family.b, s=s, m=m), n)
    return niederreiter(b=family.b, s=s, m=m, n=n, convention=str(family.convention))


def families(b: int, interlacing: int = 1) -> list[Family]:
    """Those in base b, the best known first."""
    found = [Family("sobol", b)] if b == 2 else []
    found += [Family("faure", b), *(Family("niederreiter", b, convention) for convention in CONVENTIONS)]
    found = [replace(family, interlacing=interlacing) for family in found]
    return [family for family in found if family.most_coordinates and b < _LARGEST_BASE]


def families_of(net: PointSet) -> Iterator[Family]:
    """The families that this net is the start of."""
    if not isinstance(net, DigitalNet):
        return
    for interlacing in range(1, min(net.n, MOST_INTERLACING) + 1):
        first = net.entries[0, ::interlacing]
        if (first != np.eye(len(first), net.m, dtype=np.uint8)).any():
            continue
        for family in families(net.b, interlacing):
            if net.s <= family.most_coordinates and all(
                np.array_equal(net_of(family, s, net.m, net.n).entries, net.entries[:s]) for s in (min(net.s, 5), net.s)
            ):
                yield family


@dataclass(frozen=True, eq=False)
class Target:
    """What points are held against: a `net`, a `family`, or a net together with the family that continues it."""

    b: int
    net: PointSet | None = None
    family: Family | None = None

    @cached_property
    def m(self) -> int:
        """The columns that are known."""
        return max(self.net.m if self.net else 1, digits_within(_LAST_INDEX, self.b) if self.family else 1)

    @cached_property
    def n(self) -> int:
        """The rows that are known. Those of a family hold all its digits."""
        if self.family is None:
            assert self.net is not None
            return self.net.n
        return max(self.net.n if self.net else 1, (self.m + 32 // self.b) * self.family.interlacing)

    @cached_property
    def s(self) -> int:
        """The coordinates that are known."""
        return self.family.most_coordinates if self.family else self.net.s if self.net else 0

    def is_covered_by(self, other: "Target", s: int) -> bool:
        """Whether, for a few coordinates, the other offers the same matrices: many families start alike."""
        s = min(s + (self.net is not None), self.s)
        if not (self.family and other.family and self.b == other.b and s <= min(other.s, 8)):
            return False
        return all(np.array_equal(self.coordinate(j).entries, other.coordinate(j).entries) for j in range(s))

    def coordinate(self, j: int) -> Coordinate:
        if self.family is None:
            assert self.net is not None
            return Coordinate(self.net._entries[j], self.net._shift_digits[j])
        # Few coordinates settle most questions, so the family is built in growing parts.
        built = min(self.s, next(size for size in (8 * 4**k for k in range(16)) if size > j))
        entries = net_of(self.family, built, self.m, self.n).entries[j]
        return Coordinate(entries, np.zeros(self.n, dtype=entries.dtype))
