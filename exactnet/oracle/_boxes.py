"""The t-value of any b^m points, for users."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._points.sample import Sample
from .._points.table import Rounding
from .._support import arguments as check
from .._support.clock import deadline
from .._support.exceptions import InvalidInput
from ._decide.boxes import Box as Box  # Pickles name it here.
from ._decide.counts import BoxCount, count_points
from ._explain.roundings import printing_of
from ._recognise.other_points import other_points


def _other_kind(sample: Sample) -> list[str]:
    other = other_points(sample)
    return [f"these are {other.description}"] if other else []


def _counted(sample: Sample, b: int, *, with_generator: bool = True) -> BoxCount:
    b = check.integer("b", b, 2)
    sample.require_in_range()
    try:
        m = sample.exponent(b)
    except InvalidInput as refusal:
        raise InvalidInput("; ".join([str(refusal), *_other_kind(sample)])) from None
    return count_points(sample, b, m, printing_of(sample, b), with_generator=with_generator)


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
        points: An array or rows of the shape (N, s), a `PointTable` or a net.
        b: The base: any integer from 2, since counting needs no field.
        tolerance: As in `t_value_of_points`. If it is given, no rounding is inferred.
        scale: The denominator of points given as integers.
        time_limit: Raise `Undecided` after this many seconds, with the bounds proven.
        rounding: How the values were printed, from `read_point_table`. By default the table or the values tell.

    Examples:
        >>> from exactnet import sobol
        >>> print(count_boxes(sobol(s=3, m=6).to_numpy(), b=2).box)
        the box [0, 1/2) × [0, 1/4) × [0, 1/8) holds 2 points, not 1
        >>> count_boxes(sobol(s=2, m=8).to_numpy().round(6), b=2).t
        0
    """
    with deadline(time_limit):
        sample = Sample(points, tolerance=tolerance, scale=scale, printing=rounding)
        found = _counted(sample, b)
        return replace(found, remarks=(*found.remarks, *_other_kind(sample))) if found.t else found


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
        points: An array or rows of the shape (N, s), a `PointTable` or a net.
        b: The base: any integer from 2, since counting needs no field.
        tolerance: A value this close to an edge is snapped to it, and it is an error if that cannot tell. By
            default floats are exact where b is a power of 2, and else may be off by 4 machine epsilons.
        scale: The denominator of points given as integers.
        time_limit: Raise `Undecided` after this many seconds, with the bounds proven.

    Examples:
        >>> from exactnet import faure
        >>> t_value_of_points(faure(b=17, s=2, m=2).to_numpy(), b=17)
        0
    """
    with deadline(time_limit):
        sample = Sample(points, tolerance=tolerance, scale=scale)
        found = _counted(sample, b, with_generator=False)
    if found.generator_t is not None:
        raise InvalidInput(
            f"the values look printed with few digits ({printing_of(sample, b)}), and have t = {found.t} only at that "
            "precision; count_boxes judges them so, or give a tolerance"
        )
    return found.t
