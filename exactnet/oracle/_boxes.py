"""The t-value of any b^m points, by counting them in half-open elementary boxes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np

from .._formats.precision import Rounding
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.exceptions import InvalidInput, Undecided
from .._support.limits import require_affordable
from .._support.text import amount, to_text
from ._edges import Sides, as_they_stand, before_rounding, sits_on_a_grid, snapped
from ._other_points import other_points
from ._rounding import as_float32, as_printed
from ._sample import Sample

_MOST_SIDES_SHOWN = 12
_MOST_POINTS_BY_HAND = 16  # So few values with one or two decimals were typed, not rounded.


@dataclass(frozen=True)
class Box:
    r"""The box $\prod_j [lower_j, upper_j)$, which holds `count` points where it should hold `expected`.

    Examples:
        >>> print(count_boxes([0.0, 0.25], b=2).box)
        the box [0, 1/2) holds 2 points, not 1
    """

    lower: tuple[Fraction, ...]
    upper: tuple[Fraction, ...]
    count: int
    expected: int

    def __str__(self) -> str:
        sides = [f"[{to_text(low)}, {to_text(high)})" for low, high in zip(self.lower, self.upper, strict=True)]
        box = " × ".join(sides)
        if len(sides) > _MOST_SIDES_SHOWN:
            box = "with " + ", ".join(f"{side} in coordinate {j}" for j, side in enumerate(sides) if side != "[0, 1)")
        return f"the box {box} holds {self.count:,} points, not {self.expected:,}"


@dataclass(frozen=True)
class BoxCount:
    """The points are a (t, m, s)-net.

    Attributes:
        t: The least such t. Binary floats count as they stand, and printed decimals at the precision printed.
        m: There are $b^m$ points.
        box: It shows that t - 1 fails, and is None for t = 0.
        generator_t: The t-value before rounding, where rounding alone has moved values over edges. Else None.
        remarks: What a reader should know beside the number.

    Examples:
        >>> import numpy as np
        >>> found = count_boxes(np.array([0.5 - 2**-30, 0.75 + 2**-30, 0.01, 0.6], dtype=np.float32), b=2)
        >>> found.t, found.generator_t
        (2, 0)
    """

    t: int
    m: int
    box: Box | None
    generator_t: int | None = None
    remarks: tuple[str, ...] = ()


def _shapes(cells: np.ndarray, b: int, m: int, left: int, first: int, numbers: Any) -> Iterator[tuple[Any, np.ndarray]]:
    """Each way to spend `left` digits from coordinate `first` on, as pairs (j, digits), with each point's box."""
    if left == 0:
        yield (), numbers
    for j in range(first, len(cells) if left else 0):
        for digits in range(left if j == len(cells) - 1 else 1, left + 1):
            finer = numbers * b**digits + cells[j] // b ** (m - digits)
            yield from (
                (((j, digits), *rest), found) for rest, found in _shapes(cells, b, m, left - digits, j + 1, finer)
            )


def _unfair_box(cells: np.ndarray, b: int, m: int, k: int) -> Box | None:
    """A box of volume b^-k that does not hold b^(m-k) points."""
    s, size = cells.shape
    total = comb(k + s - 1, k)
    for done, (shape, numbers) in enumerate(_shapes(cells, b, m, k, 0, 0)):
        checkpoint(f"counting in boxes of volume {b}^-{k}", done, total)
        if done in (s, 1000 * s):  # Most failures show early, so a count is priced in two stages as it goes on.
            priced = total if done > s else min(total, 1000 * s)
            require_affordable(
                f"counting in {amount(priced)} shapes of boxes", nanoseconds=priced * (8 * size + 15_000)
            )
        counts = np.bincount(numbers, minlength=b**k)
        if counts.max() > b ** (m - k):
            number, lower, upper = int(counts.argmax()), [Fraction(0)] * s, [Fraction(1)] * s
            for j, digits in reversed(shape):
                number, own = divmod(number, b**digits)
                lower[j], upper[j] = Fraction(own, b**digits), Fraction(own + 1, b**digits)
            return Box(tuple(lower), tuple(upper), int(counts.max()), b ** (m - k))
    return None


def _count(cells: np.ndarray, b: int, m: int) -> BoxCount:
    for k in range(1, m + 1):
        try:
            if box := _unfair_box(cells, b, m, k):
                return BoxCount(m - k + 1, m, box)
        except Undecided as reason:
            raise Undecided(f"{reason}; proven so far: 0 <= t <= {m - k + 1}", 0, m - k + 1) from None
    return BoxCount(0, m, None)


def _count_in_doubt(sides: Sides | None, b: int, m: int) -> BoxCount | None:
    """The least t for any choice of sides: the likely ones attain it, and the points beyond doubt rule out less."""
    if sides is None:
        return None
    found = _count(sides.likely, b, m)
    unit = b ** max(0, found.t - 1)
    sure = (sides.low // unit == sides.high // unit).all(axis=0)
    return found if not found.t or sure.all() or _unfair_box(sides.likely[:, sure], b, m, m - found.t + 1) else None


def _values(count: int) -> str:
    return f"{count:,} value{'s' * (count != 1)}"


def _as_printed(sample: Sample, b: int, m: int, rounding: Rounding) -> BoxCount:
    cells, sides = as_they_stand(sample, b, m), before_rounding(sample, b, m, rounding)
    if found := _count_in_doubt(sides, b, m):
        assert sides is not None
        if (sides.likely == cells).all() or (literal := _count(cells, b, m).t) == found.t:
            return found
        remark = f"the values look rounded to {rounding} and are judged at that precision; as they stand, t = {literal}"
        return replace(found, generator_t=found.t, remarks=(remark,))
    if (found := _count(cells, b, m)).t:
        raise InvalidInput(
            f"the values look printed with few digits ({rounding}), too few to tell on which side of the edges of "
            f"cells of width {b}^-{m} they lie; give more digits, or a tolerance of 0 to count them as they stand"
        )
    return found


def _with_generator_t(found: BoxCount, sample: Sample, cells: np.ndarray) -> BoxCount:
    """Binary floats are exact in base 2, but rounding to their type can have put some on the edge above."""
    if not (found.t and sample.is_float and sample.values.itemsize <= 8):
        return found
    rounding = as_float32(sample) if sample.values.itemsize == 8 else None
    kind = np.dtype(np.float32) if rounding else sample.values.dtype
    spacings = np.spacing(sample.values.astype(kind)).astype(np.float64)
    on_edges = (np.ldexp(sample.values.astype(np.float64), found.m) == cells.T) & (cells.T > 0)
    if not on_edges.any() or not (np.ldexp(sample.values.astype(np.float64), np.finfo(kind).nmant + 1) % 1).any():
        return found
    sides = before_rounding(sample, 2, found.m, Rounding(kind.name, spacings / 2))
    if (before := _count_in_doubt(sides, 2, found.m)) is None:
        remark = f"rounding to {kind.name} may have moved values over edges, so the generator's t-value may be lower"
        return replace(found, remarks=(remark,))
    if sides is None or before.t >= found.t:
        return found
    moved = _values(int((sides.likely != cells).sum()))
    remark = (
        f"rounding to {kind.name} has put {moved} on the edge of a box; before that, the generator has t = {before.t}"
    )
    return replace(found, generator_t=before.t, remarks=(remark,))


def _printing(sample: Sample, b: int, known: Rounding | None) -> Rounding | None:
    rounding = known or as_printed(sample) or (as_float32(sample) if b > 2 and sample.values.itemsize == 8 else None)
    if rounding is None or (sample.count <= _MOST_POINTS_BY_HAND and rounding.largest > Fraction(1, 1000)):
        return None
    return None if sits_on_a_grid(sample, b, rounding) else rounding


class _Counter:
    def __init__(self, points: Any, b: int, tolerance: Any, scale: int | None, rounding: Rounding | None) -> None:
        self.b = b = check.prime(b)
        self.sample = Sample(points, tolerance=0 if tolerance is None and b == 2 else tolerance, scale=scale)
        self.tolerance, self.known = tolerance, rounding
        self.sample.require_in_range()
        require_affordable(f"counting {amount(self.sample.count)} points", memory=60 * self.sample.values.size)
        try:
            self.m = self.sample.columns(b)
        except InvalidInput as refusal:
            raise InvalidInput("; ".join([str(refusal), *self.other_kind()])) from None
        self.printed = _printing(self.sample, b, rounding) if tolerance is None else None

    def other_kind(self) -> list[str]:
        sample = self.sample
        if sample.is_float:
            sample = Sample(sample.values, tolerance=self.tolerance, scale=None)
        other = other_points(sample, self.known)
        return [f"these are {other.description}"] if other else []

    def count(self, *, with_generator: bool) -> BoxCount:
        if self.printed:
            return _as_printed(self.sample, self.b, self.m, self.printed)
        cells = snapped(self.sample, self.b, self.m, own_tolerance=self.tolerance is not None)
        found = _count(cells, self.b, self.m)
        asks = with_generator and self.b == 2 and self.tolerance is None
        return _with_generator_t(found, self.sample, cells) if asks else found


def count_boxes(
    points: Any,
    *,
    b: int,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    time_limit: float | None = None,
    rounding: Rounding | None = None,
) -> BoxCount:
    """The t-value of $b^m$ points with a box that fails for t - 1, and with what rounding has done to it.

    Values that look printed with few digits are judged at that precision: t is the least that the numbers
    printed can have had. If the digits are too few to prove that, the count is refused.

    Args:
        points: An array or nested sequence of the shape (N, s).
        b: The prime base.
        tolerance: As in `t_value_of_points`. If it is given, no rounding is inferred.
        scale: The denominator of points given as integers.
        time_limit: Raise `Undecided` after this many seconds, with the bounds proven.
        rounding: How the values were printed, from `read_point_table`. By default the values tell.

    Examples:
        >>> from exactnet import sobol
        >>> print(count_boxes(sobol(s=3, m=6).to_numpy(), b=2).box)
        the box [0, 1/2) × [0, 1/4) × [0, 1/8) holds 2 points, not 1
        >>> count_boxes(sobol(s=2, m=8).to_numpy().round(6), b=2).t
        0
    """
    with deadline(time_limit):
        counter = _Counter(points, b, tolerance, scale, rounding)
        found = counter.count(with_generator=True)
        return replace(found, remarks=(*found.remarks, *counter.other_kind())) if found.t else found


def t_value_of_points(
    points: Any,
    *,
    b: int,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    time_limit: float | None = None,
) -> int:
    """The least t for which every elementary box of volume $b^{t-m}$ holds $b^t$ of the $b^m$ points.

    It needs no matrices, so it judges scrambled nets too. A bare number cannot say that it rests on a guess, so
    values whose t-value depends on their having been printed with few digits are refused; `count_boxes` takes them.

    Args:
        points: An array or nested sequence of the shape (N, s).
        b: The prime base.
        tolerance: A value this close to an edge is snapped to it, and it is an error if that cannot tell. By
            default floats are exact in base 2, and may be off by 4 machine epsilons in other bases.
        scale: The denominator of points given as integers.
        time_limit: Raise `Undecided` after this many seconds, with the bounds proven.

    Examples:
        >>> from exactnet import faure
        >>> t_value_of_points(faure(b=17, s=2, m=2).to_numpy(), b=17)
        0
    """
    with deadline(time_limit):
        counter = _Counter(points, b, tolerance, scale, None)
        found = counter.count(with_generator=False)
    if found.generator_t is not None:
        raise InvalidInput(
            f"the values look printed with few digits ({counter.printed}), and have t = {found.t} only at that "
            "precision; count_boxes judges them so, or give a tolerance"
        )
    return found.t
