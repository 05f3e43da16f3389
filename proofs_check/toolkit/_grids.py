"""Grids: the values of some parameters, whose every combination is a case."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import product
from typing import Any

from exactnet import InvalidInput
from exactnet._support import arguments as check
from exactnet._support.text import brief

from ._parameters import Options
from ._results import Json


class Bases(StrEnum):
    """What a statement's b may be."""

    PRIME = "prime"
    PRIME_POWER = "prime power"
    ANY = "any"

    def admits(self, b: Any) -> bool:
        return self is Bases.ANY or bool(check.is_prime(b) if self is Bases.PRIME else check.as_prime_power(b))

    def kept_in(self, grid: Options) -> Options:
        """A range of b keeps the values that fit. One that is spelled out must fit."""
        if self is Bases.ANY or "b" not in grid:
            return grid
        for b in getattr(grid["b"], "spelled_out", grid["b"]):
            (check.prime if self is Bases.PRIME else check.prime_and_exponent)(b)
        if not (kept := list(filter(self.admits, grid["b"]))):
            raise InvalidInput(f"b must be a {self}, but there is none in {brief(grid['b'])}")
        return grid | {"b": kept}


def combinations(grid: Options) -> Iterator[Json]:
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def disjoint(grids: list[Options]) -> list[Options]:
    """Grids with the same cases as these, each once."""
    kept: list[Options] = []
    for index, grid in enumerate(grids):
        pieces = [grid]
        for earlier in grids[:index]:
            pieces = [rest for piece in pieces for rest in _without(piece, earlier)]
        kept += pieces
    return kept


def _without(grid: Options, other: Options) -> Iterator[Options]:
    differing = [name for name in grid if grid[name] != other.get(name)]
    shared = {name: [value for value in grid[name] if value in other.get(name, ())] for name in differing}
    if grid.keys() != other.keys() or not all(shared.values()):
        yield grid
        return
    for name in differing:
        if own := [value for value in grid[name] if value not in shared[name]]:
            yield grid | {name: own}
        grid = grid | {name: shared[name]}
