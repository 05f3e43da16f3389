"""Low-discrepancy points that are no digital net: Halton's sequence and lattice rules."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ..._net.linalg import exact_dtype
from ..._points.cells import Grid, digits_within
from ..._points.sample import Sample
from ..._points.table import Rounding
from ..._support.arguments import is_prime
from ..._support.text import brief
from .._decide.indices import Indices
from .._decide.wording import listed
from .._explain.bases import fills_blocks, prime_under
from .._explain.families import Source, families
from .._explain.fits import fitted
from .._explain.roundings import roundings
from .._explain.starts import by_digits, by_grouping

_LEAST_POINTS = 8
_LEAST_POINTS_IF_SCRAMBLED = 27  # Fewer points of a net in base 2 can be even in base 3 by chance.
_POINTS_FIRST_TRIED = 2400
_LARGEST_HALTON_BASE = 10**4


@dataclass(frozen=True)
class OtherPoints:
    """`kind` is "halton" or "lattice"."""

    kind: str
    description: str


def _van_der_corput(sample: Sample, b: int, rounding: Rounding | None) -> str | None:
    """The kind of scramble under which one coordinate is van der Corput's sequence in base b, from some index."""
    grid, source = Grid(sample, b, rounding=rounding), Source(family=families(b)[0])
    net, run = source.coordinate(0), Indices(source.field, "natural", 0, sample.count)
    decoded = (index - row for row, index in by_digits(grid, [net], run))
    for change, starts in (("none", decoded), ("nested", by_grouping(grid, source, run))):
        for start in dict.fromkeys([0, 1, *islice(starts, 8)]):
            if 0 <= start <= b**source.m - sample.count:
                fit = fitted(grid, replace(run, start=start), 0, net, change, 1)
                if fit and not fit.misses.size:
                    return change
    return None


def _halton(sample: Sample, rounding: Rounding | None) -> OtherPoints | None:
    """Each coordinate in a base of its own. The next prime is the likeliest, and the least that fills blocks next."""
    bases: list[int] = []
    kinds = set()
    for j in range(sample.s):
        part = sample.part(coordinates=[j])
        own = rounding and Rounding(rounding.description, rounding.radii[:, [j]])
        last = bases[-1] if bases else 1
        following = next(b for b in range(last + 1, 2 * last + 2) if is_prime(b))
        values = part.approximately(slice(_POINTS_FIRST_TRIED))[:, 0]
        small = (b for b in range(2, min(100, sample.count // 2)) if is_prime(b) and fills_blocks(values, b))
        for b in (following, *small) if following < _LARGEST_HALTON_BASE else ():
            if b not in bases and (kind := _van_der_corput(part, b, own)):
                bases.append(b)
                kinds.add(kind)
                break
        else:
            return None
    if "nested" in kinds and sample.count < _LEAST_POINTS_IF_SCRAMBLED:
        return None
    scrambled = "scrambled " if "nested" in kinds else ""
    return OtherPoints(
        "halton",
        f"Halton points, which are no digital net: the coordinates are {scrambled}van der Corput sequences in the "
        f"bases {listed(bases)}",
    )


def _residues(grid: Grid, j: int, size: int, rows: slice = slice(None)) -> np.ndarray | None:
    """The multiples of 1/size by which the values differ from the first, if they do."""
    cells, count = grid.cells(j, rows), grid.count
    blur, steps = cells.width + 2, (cells.low - cells.low[0]).astype(object) * size
    residues = (steps + count // 2) // count
    if 8 * blur * size > count or (abs(steps - residues * count) > blur * size).any():
        return None
    return (residues % size).astype(exact_dtype(size * size))  # type: ignore[no-any-return]


def _starts_like_a_lattice(grid: Grid, size: int) -> bool:
    """Whether, in the first points, every coordinate is a multiple of the first."""
    first = _residues(grid, 0, size, slice(64))
    for j in range(1, grid.sample.s):
        own = _residues(grid, j, size, slice(64))
        if first is None or own is None or ((np.outer(first, own) - np.outer(own, first)) % size).any():
            return False
    return True


def _is_digital(residues: np.ndarray, vector: list[int], size: int) -> bool:
    """Whether a lattice with b^m points is closed under digitwise addition, as when its vector is (1, ..., 1)."""
    b = prime_under(size)
    if b is None or b == size:
        return False
    steps = np.arange(size, dtype=residues.dtype)
    for z in vector:
        for unit in (b**k for k in range(digits_within(size, b))):
            left, right = steps * z % size, unit * z % size
            total = sum((left // b**k + right // b**k) % b * b**k for k in range(digits_within(size, b)))
            carried = steps + unit - b * unit * (steps // unit % b == b - 1)
            if (total != carried * z % size).any():
                return False
    return True


def _lattice(grid: Grid) -> OtherPoints | None:
    """All of a rank-1 lattice in any order, or a part of one with 2^m points, shifted modulo 1 or not."""
    count, s = grid.sample.count, grid.sample.s
    for size in dict.fromkeys((count, 1 << (count - 1).bit_length(), 1 << count.bit_length())):
        first = _residues(grid, 0, size) if _starts_like_a_lattice(grid, size) else None
        if (
            first is None
            or not np.diff(np.sort(first)).all()
            or not (units := np.flatnonzero(np.gcd(first, size) == 1)).size
        ):
            continue
        vector = [1]
        for j in range(1, s):
            residues = _residues(grid, j, size)
            z = 0 if residues is None else int(residues[units[0]]) * pow(int(first[units[0]]), -1, size) % size
            if residues is None or (first * z % size != residues).any():
                break
            vector.append(z)
        if len(vector) == s and not _is_digital(first, vector, size):
            shifted = "shifted " * (not all((grid.cells(j).low <= 0).any() for j in range(s)))
            verdict = "which is no digital net" + " with more than one digit" * is_prime(size)
            what = f"a {shifted}rank-1 lattice with {size:,} points and the generating vector {brief(vector)}"
            return OtherPoints("lattice", f"{'a part of ' * (size > count)}{what}, {verdict}")
    return None


def other_points(sample: Sample) -> OtherPoints | None:
    """What the points are, if they are of a kind that is no digital net. Every point is tested."""
    if sample.s < 2 or sample.count < _LEAST_POINTS or not sample.in_range.all():
        return None
    head = sample.part(slice(_POINTS_FIRST_TRIED))
    for rounding in (None, *roundings(sample)):
        at_head = rounding and Rounding(rounding.description, rounding.radii[:_POINTS_FIRST_TRIED])
        halton = _halton(head, at_head)
        halton = _halton(sample, rounding) if halton and head.count < sample.count else halton
        if found := halton or _lattice(Grid(sample, 2, rounding=rounding)):
            return found
    return None
