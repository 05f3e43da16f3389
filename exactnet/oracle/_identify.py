"""What generator made these points?"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._duality.t_values import t_value
from .._formats.precision import Rounding
from .._net import ORDERS, DigitalNet
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .._support.exceptions import InvalidInput, LimitExceeded, Undecided
from .._support.text import scientific, to_text
from ._bases import likely_bases, prime_under
from ._boxes import count_boxes
from ._diagnosis import Diagnosis, named_coordinates
from ._families import Target, families
from ._fits import SCRAMBLES
from ._generators import PREFERENCES, SOBOL, Generator, of_a_family, of_no_family
from ._identification import Identification
from ._matrices import columns_seen, directions_to_text, standard_direction
from ._other_points import other_points
from ._reading import digits_within
from ._sample import Sample
from ._scrambles import changes_up_to, listed, nearly_linear
from ._search import Search

_LEAST_POINTS = 4
_SECONDS_FOR_T = 60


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


def _t_by_counting(sample: Sample, b: int, options: dict[str, Any], remarks: list[str]) -> int | None:
    def job() -> int:
        found = count_boxes(sample.values, b=b, **options)
        remarks.extend(found.remarks if found.generator_t is not None else ())
        return found.t

    return _within_reach("the t-value of the points", job, remarks)


def _arguments(found: Generator, net: DigitalNet, tolerance: Fraction | None) -> tuple[str, ...]:
    family, indices, alpha = found.family, found.indices, found.change.interlacing
    options: dict[str, Any] = {}
    if family:
        rows = -(-net.n // alpha)
        options["b"] = None if family.name == "sobol" else family.b
        options |= {
            "s": alpha * (max(found.sources or [net.s - 1]) + 1),
            "m": net.m,
            "n": None if rows == net.m else rows,
        }
        options["convention"] = family.convention if family.convention == "bratley-fox" else None
        options["project"] = found.sources and ",".join(map(str, found.sources))
        options["interlace"] = alpha if alpha > 1 else None
        others = {j: own for j, own in found.directions.items() if own != standard_direction(j)}
        options["direction-numbers"] = directions_to_text(others) or None
    options |= {"order": "gray" if indices.order == "gray" else None, "start": indices.start or None}
    options["scale"] = to_text(found.reading.sample.scale) if found.reading.sample.scale > 1 else None
    options["up-to"] = None if found.kind == "none" else found.kind
    options["tolerance"] = None if tolerance is None else float(tolerance)
    return tuple(word for name, value in options.items() if value is not None for word in (f"--{name}", str(value)))


def _what_cannot_be_told(found: Generator) -> Iterator[str]:
    indices, family, b = found.indices, found.family, found.indices.b
    if family is None:
        yield "with unknown matrices, Gray-code order and a linear scramble cannot be told from other matrices"
        return
    alike = []
    for other in families(b, family.interlacing):
        target = Target(b, family=other)
        if other != family and len(found.nets) <= target.s:
            nets = [target.coordinate(j).with_rows(len(net.entries)) for j, net in enumerate(found.nets)]
            if found.fits(nets, indices):
                alike.append(other.convention or other.name)
    if alike:
        yield f"the sample is too small to tell {family.convention or family.name} from {' or '.join(alike)}"
    other_order = ORDERS[indices.order == "natural"]
    if found.fits(found.nets, replace(indices, order=other_order)):
        yield f"the sample is too small to tell the order: {other_order} fits as well"
    if found.kind != "none":
        yield f"a scramble hides the higher digits of the first index, which is told only modulo {b}^{indices.columns}"
    seen = columns_seen(indices)
    if open_ := [j for j, own in found.all_directions().items() if len(own.initial) >= seen]:
        yield (
            f"the sample is too small to tell the polynomial of {named_coordinates(open_)}, and all but the first "
            f"{seen} direction numbers there"
        )


def _described(found: Generator, options: dict[str, Any]) -> Identification:
    reading, indices, family, net = found.reading, found.indices, found.family, found.net()
    sample, b, remarks = reading.sample, reading.b, list[str]()
    almost = nearly_linear(reading, found.nets, indices, found.change.interlacing) if found.kind == "nested" else None
    remarks += almost[:1] if almost else []
    if found.sources and len(set(found.sources)) < len(found.sources):
        j = next(j for j, source in enumerate(found.sources) if source in found.sources[:j])
        remarks.append(f"coordinate {j} repeats coordinate {found.sources.index(found.sources[j])}")
    tolerance = sample.tolerance if options["tolerance"] is not None else None
    if almost and almost[1]:  # `compare` counts the coarse points as a fault, unless it allows for their 2^-24.
        tolerance = max(sample.tolerance, Fraction("6e-8"))
    if reading.rounding:
        tolerance = Fraction(scientific(reading.rounding.largest + sample.tolerance, 2, "up"))
        remarks.append(f"the values are rounded to {reading.rounding}, and are judged at that precision")
    m = digits_within(sample.count, b)
    net_t = _within_reach("the t-value", lambda: t_value(net.truncate(m=m)), remarks) if m else None
    t = None
    if b**m == sample.count:
        t = _t_by_counting(sample, b, options, remarks) if indices.start % sample.count else net_t
    if t is not None and found.kind != "none" and reading.column(0, slice(64)).depth() < min(m, m - t + 1):
        t = None
        remarks.append(f"the values have too few digits to confirm the t-value, which is {net_t} for the net")
    if net_t is not None and (b**m != sample.count or indices.start % sample.count):
        remarks.append(f"the sample is not a whole block of the sequence; each block of {b}^{m} points has t = {net_t}")
    directions = found.all_directions()
    others = (j for j in range(sample.s) if family == SOBOL and directions.get(j) != standard_direction(j))
    return Identification(
        count=sample.count,
        s=sample.s,
        b=b,
        order=indices.order,
        start=indices.start,
        t=t,
        scramble=None if family is None and found.kind in ("shift", "linear") else found.kind,
        family=family.name if family else None,
        convention=family.convention if family else None,
        interlacing=found.change.interlacing,
        coordinates=tuple(found.sources) if found.sources else None,
        directions=directions or None,
        other_directions=tuple(others),
        net_t=net_t,
        tolerance=sample.tolerance if tolerance is None else tolerance,
        net=net,
        arguments=_arguments(found, net, tolerance),
        remarks=(*remarks, *_what_cannot_be_told(found)),
    )


def _nearest(sample: Sample, bases: list[int], rounding: Rounding | None) -> Identification | None:
    """What the points would be, but for their faults."""
    targets = [(0, Target(b, family=family)) for b in bases[:2] if b < sample.count for family in families(b)]
    account = Search(sample, costs=PREFERENCES, rounding=rounding).best(targets)
    if account is None or 2 * (len(account.unexplained) + len(account.fits_named("matrix"))) >= sample.s:
        return None
    family, indices, change = account.hypothesis.target.family, account.hypothesis.indices, account.hypothesis.change
    assert family is not None
    faults = Diagnosis(account, None, [], indices.order, indices.start, changes_up_to("nested", 1), 1).explain()
    kind = change.name if change.name in SCRAMBLES else "none"
    found = Identification(sample.count, sample.s, tolerance=sample.tolerance)
    if account.is_whole and account.sources == list(range(sample.s)):
        order = indices.order if indices.pairing is None else None
        found = replace(found, b=indices.b, order=order, start=indices.start, scramble=kind, family=family.name)
        return replace(found, convention=family.convention, remarks=tuple(fault.message for fault in faults))
    scramble = "" if kind == "none" else " and digitally shifted" if kind == "shift" else " and scrambled"
    remark = f"the points are near to {family} in base {indices.b}, in {indices.order} order from index {indices.start}"
    return replace(found, remarks=(f"{remark}{scramble}, but " + "; ".join(fault.message for fault in faults),))


def _unknown(sample: Sample, b: int | None, bases: list[int], options: dict[str, Any]) -> Identification:
    """Points that no matrices were found for. They may still be a net."""
    found = _nearest(sample, bases, options["rounding"])
    if found is None:
        tried = f" in base {listed(bases)}" if bases else ""
        remark = f"no digital net{tried} was found that gives these points in natural or Gray-code order"
        found = Identification(sample.count, sample.s, b, tolerance=sample.tolerance, remarks=(remark,))
    remarks, base = list(found.remarks), b or found.b or prime_under(sample.count)
    m = digits_within(sample.count, base) if base else 0
    if outside := int((~sample.in_range).sum()):
        remarks.append(f"{outside:,} of {sample.values.size:,} values are not in [0, 1)")
    elif base and base**m == sample.count:
        t = _t_by_counting(sample, base, options, remarks)
        # Points with no structure have about t = m in any base.
        found = replace(found, b=base, t=t) if found.b or b or (t is not None and t < m - 1) else found
    return replace(found, remarks=tuple(remarks))


def _identified(sample: Sample, b: int | None, options: dict[str, Any]) -> Identification:
    rounding, blank = options["rounding"], Identification(sample.count, sample.s, tolerance=sample.tolerance)
    if sample.count < _LEAST_POINTS:
        remark = f"the sample is too small to tell anything: give at least {_LEAST_POINTS} points"
        return replace(blank, b=b, remarks=(remark,))
    bases = likely_bases(sample) if b is None else [b]
    if not sample.in_range.all():
        return _unknown(sample, b, bases, options)
    other = other_points(sample, rounding)
    found = None if other and other.kind == "halton" else of_a_family(sample, bases, rounding)
    if other and (found is None or found.kind == "nested"):
        return replace(blank, other=other.kind, remarks=(f"these are {other.description}",))
    found = found or of_no_family(sample, bases, rounding)
    return _described(found, options) if found else _unknown(sample, b, bases, options)


def identify(
    points: Any,
    b: int | None = None,
    *,
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    rounding: Rounding | None = None,
    time_limit: float | None = None,
) -> Identification:
    """Find the base, order, first index, scramble, t-value and family of some points, with no net given.

    The families are Sobol' with any direction numbers, Faure, and Niederreiter in either convention. Other digital
    nets are recovered from their points, and Halton and lattice points are named as what they are. A statement is
    made only after it has been tested on every point, and the remarks say what the sample is too small to tell.

    Args:
        points: An array or nested sequence of the shape (N, s), in the order in which they were generated.
        b: The prime base, if it is known.
        tolerance: How far a value may be off. The default for floats is 4 machine epsilons of their type.
        scale: The denominator of points given as integers.
        rounding: How the values were printed, from `read_point_table`. By default the values tell.
        time_limit: Raise `Undecided` after this many seconds.

    Examples:
        >>> from scipy.stats import qmc
        >>> found = identify(qmc.Sobol(4, rng=1).random(256))
        >>> found.family, found.b, found.order, found.start, found.scramble, found.t
        ('sobol', 2, 'gray', 0, 'linear', 3)
        >>> identify(qmc.Halton(2, rng=1).random(100)).other
        'halton'
    """
    b = None if b is None else check.prime(b)
    with deadline(time_limit):
        sample = Sample(points, tolerance=tolerance, scale=scale)
        return _identified(sample, b, {"tolerance": tolerance, "scale": scale, "rounding": rounding})
