"""What generator made these points?"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from ..._constructions.sobol_recurrence import Direction, joe_kuo
from ..._duality.t_values import t_value
from ..._net import ORDERS, DigitalNet
from ..._net.field import checked_field
from ..._points.cells import Grid, digits_within
from ..._points.sample import Sample
from ..._points.table import Rounding
from ..._support import arguments as check
from ..._support.clock import checkpoint, deadline
from ..._support.exceptions import InvalidInput, LimitExceeded, Undecided
from ..._support.text import brief, scientific, to_text
from .._decide import Verdict
from .._decide.counts import count_points
from .._decide.indices import Coordinate, Indices
from .._decide.scrambles import SCRAMBLES
from .._decide.wording import listed, named
from .._explain import in_order
from .._explain.accounts import Account, Question, Stage
from .._explain.bases import likely_bases, prime_under
from .._explain.causes import CAUSES, rest_of
from .._explain.directions import any_matrix, columns_seen, directions_to_text, matrix_of
from .._explain.families import MOST_INTERLACING, SOBOL, Source, distinct, families
from .._explain.remarks import half_a_unit, nearly_linear
from .._explain.roundings import printing_of, roundings
from .._explain.search import best_account
from .identification import Identification
from .other_points import other_points

_LEAST_POINTS = 4
_SECONDS_FOR_T = 60
_POINTS_SORTED_EARLY = 2**12
_INTERLACED_RANK = 8
# The causes that are no faults here. A later block or a rounding is a simpler account than a scramble.
_HABITS = {"gray-order": 1, "truncated": 3, "offset": 4, "rounded": 5, "digital-shift": 6, "linear-scramble": 7}
_HABITS |= {"last-place": 8, "coordinates": 15, "nested-scramble": 23, "direction-numbers": 25}
_HABITS |= {"repeated-coordinate": 26}


def _beginning(source: Source, grid: Grid, question: Question, start: int = 0) -> Account:
    order = source.family.interlacing if source.family else 1
    indices = Indices(source.field, "natural", start, grid.sample.count)
    return Account(question, source, grid, indices, order, rank=_INTERLACED_RANK * (order > 1))


def _of_a_family(sample: Sample, bases: list[int], *, with_faults: bool) -> Account | None:
    sources = [Source(family=family) for b in bases for family in families(b)]
    for order in range(2, MOST_INTERLACING + 1) if bases and not with_faults else ():
        sources += [Source(family=family) for family in families(bases[0], order)[:1]]
    question, grids = Question(np.ones(sample.values.shape, dtype=bool)), {b: Grid(sample, b) for b in bases}
    beginnings = [_beginning(source, grids[source.b], question) for source in distinct(sources, sample.s)]
    habits = [cause for cause in CAUSES if cause.kind in _HABITS and cause.stage != Stage.ROWS and not cause.delay]
    # A far start or other matrices can imitate these faults. Sorting many points waits until the scrambles are tried.
    delay = _HABITS["nested-scramble"] * (sample.count > _POINTS_SORTED_EARLY)
    habits += [cause._replace(delay=delay) for cause in CAUSES if cause.kind in ("permuted", "restarted")]
    habits += [cause for cause in CAUSES if cause.stage == Stage.REST]
    found = best_account(beginnings, _HABITS, CAUSES if with_faults else habits)
    if found and found.change != "none" and sample.count <= found.grid.b:
        return None  # Any lattice with a prime number of points would pass.
    return None if found and found.moved and found.interlacing > 1 else found


def _of_no_family(sample: Sample, bases: list[int], starts: tuple[int, ...]) -> Account | None:
    """A digital net in natural order from one of the starts. With under b² points, too much would pass for one."""
    question = Question(np.ones(sample.values.shape, dtype=bool))
    bases = [b for b in bases if sample.count >= max(8, b * b)]
    grids = [Grid(sample, b, rounding=rounding) for b in bases for rounding in (None, *roundings(sample))]
    for change, grid, start in product(("none", "linear", "nested"), grids, starts):
        indices, nets = Indices(checked_field(grid.b), "natural", start, sample.count), []
        for j in range(sample.s):
            if change == "none":
                net = any_matrix(grid, j, indices, Coordinate.unshifted(np.zeros((1, indices.columns), dtype=int)))
            else:
                net = None if (matrix := matrix_of(grid, j, indices)) is None else Coordinate.unshifted(matrix)
            if net is None:
                break
            nets.append(net)
        else:
            n = max(net.n for net in nets)
            source = Source(DigitalNet._of(np.array([net.with_rows(n).entries for net in nets]), grid.b))
            for own in ("none", *SCRAMBLES[: SCRAMBLES.index("linear" if change == "none" else change) + 1]):
                found = _beginning(source, grid, question, start).but(change=own)
                if all(map(found.gives, range(sample.s))):
                    return found
    return None


def _within_reach(what: str, job: Callable[[], int], remarks: list[str]) -> int | None:
    try:
        with deadline(_SECONDS_FOR_T):
            return job()
    except (Undecided, LimitExceeded, InvalidInput) as reason:
        checkpoint("finding the t-value")
        bounds = (
            f"it is from {reason.lower} to {reason.upper}" if isinstance(reason, Undecided) and reason.upper else reason
        )
        remarks.append(f"{what} was not found: {bounds}")
        return None


def _t_by_counting(sample: Sample, b: int, remarks: list[str]) -> int | None:
    def job() -> int:
        sample.require_in_range()
        found = count_points(sample, b, sample.exponent(b), printing_of(sample, b))
        remarks.extend(found.remarks if found.generator_t is not None else ())
        return found.t

    return _within_reach("the t-value of the points", job, remarks)


def _net_of(found: Account) -> DigitalNet:
    """With as many columns as the indices need, and no fewer rows."""
    m, nets = found.indices.columns, [found.coordinate(j) for j in range(found.s)]
    n = max(found.digits_used(), min(m * found.interlacing, *(net.n for net in nets)))
    return DigitalNet._of(np.array([net.with_rows(n).entries[:, :m] for net in nets]), found.indices.field)


def _arguments(found: Account, net: DigitalNet, tolerance: Fraction | None) -> tuple[str, ...]:
    family, indices, alpha, scale = found.source.family, found.indices, found.interlacing, found.grid.sample.scale
    options: dict[str, Any] = {}
    if family:
        rows, origins = -(-net.n // alpha), [found.origin(j) for j in range(net.s)]
        options["b"] = None if family.name == "sobol" else family.b
        options |= {"s": alpha * (max(origins) + 1), "m": net.m, "n": None if rows == net.m else rows}
        options["convention"] = family.convention if family.convention == "bratley-fox" else None
        options["project"] = ",".join(map(str, origins)) if found.moved else None
        options["interlace"] = alpha if alpha > 1 else None
        options["direction-numbers"] = directions_to_text(found.directions) or None
    options |= {"order": "gray" if indices.order == "gray" else None, "start": indices.start or None}
    options["scale"] = to_text(scale) if scale > 1 else None
    options["up-to"] = None if found.change == "none" else found.change
    options["tolerance"] = None if tolerance is None else float(tolerance)
    return tuple(word for name, value in options.items() if value is not None for word in (f"--{name}", str(value)))


def _fits_as_well(found: Account, other: Account) -> bool:
    columns = slice(found.indices.columns)
    return other.source.s >= found.s and all(
        (
            other.indices is found.indices
            and np.array_equal(other.coordinate(j).entries[:, columns], found.coordinate(j).entries[:, columns])
        )
        or other.gives(j)
        for j in range(found.s)
    )


def _what_cannot_be_told(found: Account) -> Iterator[str]:
    indices, family, b = found.indices, found.source.family, found.indices.b
    if family is None:
        yield "with unknown matrices, Gray-code order and a linear scramble cannot be told from other matrices"
        return
    plain = found.but(moved={}, replaced={})
    rivals = [other for other in families(b, family.interlacing) if other != family]
    if alike := [other for other in rivals if _fits_as_well(found, plain.but(source=Source(family=other)))]:
        names = " or ".join(other.convention or other.name for other in alike)
        yield f"the sample is too small to tell {family.convention or family.name} from {names}"
    other_order = ORDERS[indices.order == "natural"]
    if _fits_as_well(found, found.but(indices=replace(indices, order=other_order))):
        yield f"the sample is too small to tell the order: {other_order} fits as well"
    if found.change != "none":
        yield f"a scramble hides the higher digits of the first index, which is told only modulo {b}^{indices.columns}"
    seen = columns_seen(indices)
    if open_ := [j for j, own in _directions(found).items() if len(own.initial) >= seen]:
        yield (
            f"the sample is too small to tell the polynomial of {named('coordinate', open_)}, and all but the first "
            f"{seen} direction numbers there"
        )


def _directions(found: Account) -> dict[int, Direction]:
    """Those found, or else Joe and Kuo's, if this is Sobol's sequence."""
    origins = [found.origin(j) for j in range(found.s if found.source.family == SOBOL else 0)]
    table = joe_kuo(max(origins, default=0))
    return {j: table[origin - 1] for j, origin in enumerate(origins) if origin} | found.directions


def _t_values(found: Account, net: DigitalNet, remarks: list[str]) -> tuple[int | None, int | None]:
    """That of the very points, and that of the net."""
    sample, b, start = found.grid.sample, net.b, found.indices.start
    m, t = digits_within(sample.count, b), None
    net_t = _within_reach("the t-value", lambda: t_value(net.truncate(m=m)), remarks) if m else None
    if b**m == sample.count:
        t = _t_by_counting(sample, b, remarks) if start % sample.count else net_t
    if t is not None and found.change != "none" and found.grid.cells(0, slice(64)).depth(2) < min(m, m - t + 1):
        t = None
        remarks.append(f"the values have too few digits to confirm the t-value, which is {net_t} for the net")
    if net_t is not None and (b**m != sample.count or start % sample.count):
        remarks.append(f"the sample is not a whole block of the sequence; each block of {b}^{m} points has t = {net_t}")
    return t, net_t


def _described(found: Account) -> Identification:
    grid, family, net = found.grid, found.source.family, _net_of(found)
    sample, told = grid.sample, ("last-place", "repeated-coordinate")
    remarks = [cause.sentence(found)[0] for cause in found.causes if cause.kind in told]
    slack = grid.bounds[0][0] if grid.bounds else Fraction(0)  # What `compare` must allow for, to accept the points.
    if found.change in ("linear", "nested") and not grid.bounds:
        remarks += half_a_unit(found)
    if found.change == "nested" and not grid.bounds:
        remarks += nearly_linear(found)
        if remarks and not Verdict(grid, net, found.indices, "nested", found.interlacing).fits:
            slack = Fraction(1, 2**24)
    if grid.rounding:
        slack += grid.rounding.largest
        remarks.append(f"the values are rounded to {grid.rounding}, and are judged at that precision")
    tolerance = Fraction(scientific(slack + sample.tolerance, 2, "up")) if slack else sample.tolerance
    t, net_t = _t_values(found, net, remarks)
    return Identification(
        count=sample.count,
        s=sample.s,
        b=grid.b,
        order=found.indices.order,
        start=found.indices.start,
        t=t,
        scramble=None if family is None and found.change in ("shift", "linear") else found.change,
        family=family.name if family else None,
        convention=family.convention if family else None,
        interlacing=found.interlacing,
        coordinates=tuple(map(found.origin, range(sample.s))) if found.moved else None,
        directions=_directions(found) or None,
        other_directions=tuple(found.directions),
        net_t=net_t,
        tolerance=tolerance,
        net=net,
        arguments=_arguments(found, net, tolerance if slack or sample.has_own_tolerance else None),
        remarks=(*remarks, *_what_cannot_be_told(found)),
    )


def _nearest(sample: Sample, bases: list[int]) -> Identification | None:
    """What the points would be, but for their faults."""
    found = _of_a_family(sample, [b for b in bases[:2] if b < sample.count], with_faults=True)
    if found is None or 2 * (len(found.replaced) + sample.s - len(found.fits)) >= sample.s:
        return None
    family, indices, kind = found.source.family, found.indices, found.change if found.change in SCRAMBLES else "none"
    assert family is not None
    stated = ("gray-order", "offset", "digital-shift", "linear-scramble", "nested-scramble")
    causes = [cause for cause in in_order(list(found.causes)) if cause.kind not in stated and cause.stage < Stage.REST]
    faults = [cause.sentence(found)[0] for cause in causes]
    blank = Identification(sample.count, sample.s, tolerance=sample.tolerance)
    if found.leaves_a_rest:
        rest = rest_of(found)
        where = named("coordinate", np.flatnonzero(rest.any(axis=0)).tolist())
        off = f"{rest.sum():,} of {rest.size:,} values {'are' if rest.sum() > 1 else 'is'} off, in {where}"
        faults.append(off if len(found.fits) == sample.s else f"some values are wrong in {where}")
    elif not (found.moved or found.replaced or found.has_rounded_rows):
        order, start = (None, None) if found.has("permuted") else (indices.order, indices.start)
        known = replace(blank, b=indices.b, order=order, start=start, scramble=kind, family=family.name)
        return replace(known, convention=family.convention, remarks=tuple(faults))
    scramble = "" if kind == "none" else " and digitally shifted" if kind == "shift" else " and scrambled"
    remark = f"the points are near to {family} in base {indices.b}, in {indices.order} order from index {indices.start}"
    return replace(blank, remarks=(f"{remark}{scramble}, but " + "; ".join(faults),))


def _unknown(sample: Sample, b: int | None, bases: list[int]) -> Identification:
    """Points that no matrices were found for. They may still be a net."""
    found = _nearest(sample, bases)
    if found is None:
        tried = f" in base {listed(bases)}" if bases else ""
        remark = f"no digital net{tried} was found that gives these points in natural or Gray-code order"
        found = Identification(sample.count, sample.s, b, tolerance=sample.tolerance, remarks=(remark,))
    remarks, base = list(found.remarks), b or found.b or prime_under(sample.count)
    m = digits_within(sample.count, base) if base else 0
    if outside := int((~sample.in_range).sum()):
        remarks.append(f"{outside:,} of {sample.values.size:,} values are not in [0, 1)")
    elif base and base**m == sample.count:
        t = _t_by_counting(sample, base, remarks)
        # Points with no structure have about t = m in any base.
        found = replace(found, b=base, t=t) if found.b or b or (t is not None and t < m - 1) else found
    return replace(found, remarks=tuple(remarks))


def _identified(sample: Sample, b: int | None) -> Identification:
    blank = Identification(sample.count, sample.s, tolerance=sample.tolerance)
    if sample.count < _LEAST_POINTS:
        remark = f"the sample is too small to tell anything: give at least {_LEAST_POINTS} points"
        return replace(blank, b=b, remarks=(remark,))
    bases = likely_bases(sample) if b is None else [b]
    if not sample.in_range.all():
        return _unknown(sample, b, bases)
    other = other_points(sample)
    found = None if other and other.kind == "halton" else _of_a_family(sample, bases, with_faults=False)
    if other and (found is None or found.change == "nested" or found.leaves_a_rest):
        return replace(blank, other=other.kind, remarks=(f"these are {other.description}",))
    if found is None or len(found.fits) < sample.s:
        found = _of_no_family(sample, bases, (0, 1))
    elif any(cause.kind not in _HABITS for cause in found.causes):
        found = _of_no_family(sample, bases, (0,)) if found.has("permuted") else None
    return _described(found) if found else _unknown(sample, b, bases)


def identify(
    points: Any,
    b: int | None = None,
    *,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    rounding: Rounding | None = None,
    time_limit: float | None = None,
) -> Identification:
    r"""Find the base, order, first index, scramble, t-value and family of some points, with no net given.

    The families are Sobol' with any direction numbers, Faure, and Niederreiter in either convention. Other digital
    nets are recovered from their points, and Halton and lattice points are named as what they are. A statement is
    made only after it has been tested on every point, and the remarks say what the sample is too small to tell.

    Args:
        points: An array or rows of the shape (N, s), a `PointTable` or a net, in the order of their generator.
        b: The prime base, if it is known. A net over $\mathbb{F}_{p^e}$ is found as one over $\mathbb{F}_p$.
        tolerance: How far a value may be off. The default for floats is 4 machine epsilons of their type.
        scale: The denominator of points given as integers.
        rounding: How the values were printed, from `read_point_table`. By default the table or the values tell.
        time_limit: Raise `Undecided` after this many seconds.

    Examples:
        >>> from scipy.stats import qmc
        >>> found = identify(qmc.Sobol(4, rng=1).random(256))
        >>> found.family, found.b, found.order, found.start, found.scramble, found.t
        ('sobol', 2, 'gray', 0, 'linear', 3)
        >>> identify(qmc.Halton(2, rng=1).random(100)).other
        'halton'
    """
    if b is not None and not check.is_prime(b := check.integer("b", b, 2)):
        field = f"; a net over GF({brief(b)}) is also one in base {brief(p)}" if (p := prime_under(b)) else ""
        raise InvalidInput(f"b must be a prime for identify, not {brief(b)}{field}")
    with deadline(time_limit):
        return _identified(Sample(points, tolerance=tolerance, scale=scale, printing=rounding), b)
