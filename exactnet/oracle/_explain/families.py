"""The sequences that a net may be the start of, and the nets that points may have come from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..._constructions.chen_skriganov import faure
from ..._constructions.interlacing import interlace
from ..._constructions.niederreiter import CONVENTIONS, niederreiter
from ..._formats.sobol import sobol
from ..._net import DigitalNet, PointSet, with_rows
from ..._net.field import Field, checked_field
from ..._points.cells import digits_within
from .._decide.indices import Coordinate

MOST_INTERLACING = 4
_LAST_INDEX = 2**48
_LARGEST_BASE = 2**16
_SOBOL_COORDINATES = 21201
_FIRST_COORDINATES = 8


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


SOBOL = Family("sobol", 2)


@lru_cache(maxsize=32)
def _net_of(family: Family, s: int, m: int, n: int) -> DigitalNet:
    if family.interlacing > 1:
        plain = _net_of(replace(family, interlacing=1), s * family.interlacing, m, -(-n // family.interlacing))
        return interlace(plain, family.interlacing).truncate(n=n)
    if family.name == "sobol":
        return sobol(s=s, m=m, n=n)
    if family.name == "faure":
        return with_rows(faure(b=family.b, s=s, m=m), n)
    return niederreiter(b=family.b, s=s, m=m, n=n, convention=str(family.convention))


def families(b: int, interlacing: int = 1) -> list[Family]:
    """Those in base b, the best known first."""
    found = [SOBOL] if b == 2 else []
    found += [Family("faure", b), *(Family("niederreiter", b, convention) for convention in CONVENTIONS)]
    found = [replace(family, interlacing=interlacing) for family in found]
    return [family for family in found if family.most_coordinates and b < _LARGEST_BASE]


def families_of(net: PointSet) -> Iterator[Family]:
    """The families that this net is the start of."""
    if not isinstance(net, DigitalNet) or not net._field.is_default:
        return
    for interlacing in range(1, min(net.n, MOST_INTERLACING) + 1):
        first = net.entries[0, ::interlacing]
        if (first != np.eye(len(first), net.m, dtype=np.uint8)).any():
            continue
        for family in families(net.b, interlacing):
            sizes = min(net.s, _FIRST_COORDINATES), net.s
            if net.s <= family.most_coordinates and all(
                np.array_equal(_net_of(family, s, net.m, net.n).entries, net.entries[:s]) for s in sizes
            ):
                yield family


@dataclass(frozen=True, eq=False)
class Source:
    """What points may have come from: a `net`, a `family`, or a net together with the family that continues it."""

    net: PointSet | None = None
    family: Family | None = None

    @cached_property
    def field(self) -> Field:
        return self.net._field if self.net else checked_field(self.family and self.family.b)

    @property
    def b(self) -> int:
        return self.field.order

    @cached_property
    def m(self) -> int:
        """The columns that are known."""
        return max(self.net.m if self.net else 1, digits_within(_LAST_INDEX, self.b) if self.family else 1)

    @cached_property
    def n(self) -> int:
        """The rows that are known. Those of a family hold all its digits."""
        whole = (self.m + 32 // self.b) * self.family.interlacing if self.family else 1
        return max(self.net.n if self.net else 1, whole)

    @cached_property
    def s(self) -> int:
        """The coordinates that are known."""
        return self.family.most_coordinates if self.family else self.net.s if self.net else 0

    def coordinate(self, j: int) -> Coordinate:
        if self.family is None:
            assert self.net is not None
            return Coordinate.of(self.net, j)
        # Few coordinates settle most questions, so the family is built in growing parts.
        built = next(size for size in (_FIRST_COORDINATES * 4**k for k in range(16)) if size > j)
        return Coordinate.of(_net_of(self.family, min(self.s, built), self.m, self.n), j)


def distinct(sources: Iterable[Source], s: int) -> list[Source]:
    """Many families start alike. Of those that agree in s coordinates, if these are few, only the first is kept."""
    kept: list[Source] = []
    for source in sources:
        own = range(min(s, source.s))
        rivals = [other for other in kept if other.b == source.b and len(own) <= min(other.s, _FIRST_COORDINATES)]
        if not any(
            all(np.array_equal(source.coordinate(j).entries, other.coordinate(j).entries) for j in own)
            for other in rivals
        ):
            kept.append(source)
    return kept
