"""Points against the net that they should be."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._formats.precision import Rounding
from .._net import ORDERS, DigitalNet, PointSet, require_point_set
from .._net.rounding import to_floats
from .._support import arguments as check
from .._support.clock import deadline
from .._support.exceptions import InvalidInput
from .._support.text import brief, scientific
from ._bases import likely_bases
from ._diagnosis import Diagnosis, Explanation, scramble_in
from ._distances import distances
from ._families import MOST_INTERLACING, Family, Target, families, families_of
from ._findings import Finding
from ._fits import SCRAMBLES, Change
from ._indices import Indices
from ._other_points import other_points
from ._reading import Reading, grid_digits
from ._sample import Sample
from ._scrambles import Scramble, Witness, changes_up_to, nearly_linear, simplest_scramble, witness
from ._search import COSTS, Account, Search


@dataclass(frozen=True)
class Comparison:
    """The verdict of `compare`. It is true if there is no finding, and its text is a short report.

    Attributes:
        findings: One for each fault.
        count: The number of points.
        tolerance: How far a value was allowed to be off.
        max_error: The largest distance of a value in [0, 1) from the net's, with no scramble applied.
        correctly_rounded: The share of values that are the float nearest to the net's; None for exact points.
        up_to: The scrambles that were allowed.
        scramble: The scramble found, allowed or not.
        witness: A few indices that rule out the scrambles allowed, if the points are none of them.
        remarks: What the verdict does not say, but a reader should know.

    Examples:
        >>> from exactnet import oracle, sobol
        >>> result = oracle.compare([0.0, 0.5 + 2**-53], sobol(s=1, m=1))
        >>> result.ok, result.max_error == 2**-53, result.correctly_rounded
        (True, True, Fraction(1, 2))
    """

    findings: tuple[Finding, ...]
    count: int
    tolerance: Fraction
    max_error: Fraction
    correctly_rounded: Fraction | None
    up_to: str | None = None
    scramble: Scramble | None = None
    witness: Witness | None = None
    remarks: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether there is no finding."""
        return not self.findings

    def __bool__(self) -> bool:
        return self.ok

    def _head(self) -> str:
        head = f"{'ok' if self.ok else 'not ok'}: {self.count:,} points"
        tolerance = f" (tolerance {scientific(self.tolerance, 3)})"
        if self.up_to and self.scramble and self.scramble.kind != "none" and self.witness is None:
            return f"{head}, {self.scramble} of the net" + f" in {self.scramble.digits} digits{tolerance}" * bool(
                self.tolerance
            )
        if self.up_to and self.witness:
            allowed = "digital shift" if self.up_to == "shift" else f"{self.up_to} scramble"
            return f"{head}, no {allowed} of the net{tolerance}"
        head += f", largest error {scientific(self.max_error, 3)}{tolerance}"
        if self.correctly_rounded is not None:
            hundredths = int(self.correctly_rounded * 10_000)  # Rounded down, so 100% means all.
            head += f", {hundredths // 100}.{hundredths % 100:02d}% correctly rounded"
        return head

    def __str__(self) -> str:
        # The net's value is worth showing only where nothing else has moved the points.
        alone = not self.up_to and len(self.findings) == 1 and not self.findings[0].kind.endswith("scramble")
        lines = [str(f) if alone or f.kind == "out-of-range" else f"{f.kind}: {f.message}" for f in self.findings]
        if self.witness and not any(str(self.witness) in line for line in lines):
            lines.append(f"witness: {self.witness}")
        return "\n".join([self._head(), *lines, *(f"remark: {remark}" for remark in self.remarks)])


def _targets(sample: Sample, net: PointSet, own: list[Family]) -> Iterator[tuple[int, Target]]:
    """The net, continued if it is the start of a family, and then the nets that it is often mistaken for."""
    b, cost = net.b, COSTS["another net"]
    yield 0, Target(b, net, own[0] if own else None)
    if own:
        # A small net can start several families, which part in the next coordinate.
        yield from (
            (COSTS["coordinate"] + 1, Target(b, net, family)) for family in own[1:] if family.name == "niederreiter"
        )
        yield from (
            (cost + i, Target(b, family=f)) for i, f in enumerate(families(b, own[0].interlacing)) if f not in own
        )
        for interlacing in {*range(1, MOST_INTERLACING)} - {own[0].interlacing}:
            yield from ((cost, Target(b, family=f)) for f in families(b, interlacing) if _alike(f, own[0]))
    for other in (other for other in likely_bases(sample) if other != b):
        if own:
            similar = families(other, own[0].interlacing)
            yield from (
                (cost, Target(other, family=f)) for f in [f for f in similar if _alike(f, own[0])] or similar[:1]
            )
        elif isinstance(net, DigitalNet) and other**net.m >= sample.count:
            yield cost, Target(other, DigitalNet(net.entries.astype(object) % other, other))


def _alike(first: Family, second: Family) -> bool:
    return (first.name, first.convention) == (second.name, second.convention)


class Judge:
    """Points against a net. The verdict is quick, and the diagnosis is made only on request."""

    def __init__(
        self,
        points: Any,
        net: PointSet,
        *,
        start: int = 0,
        order: str = "natural",
        tolerance: float | Fraction | None = None,
        scale: int | None = None,
        up_to: str | None = None,
        interlacing: int = 1,
    ) -> None:
        self.net = net = require_point_set(net)
        self.sample = sample = Sample(points, tolerance=tolerance, scale=scale, default_scale=net.b**net.n)
        start = check.integer("start", start, 0, net.size - 1)
        self.up_to = None if up_to is None else check.choice("up_to", up_to, SCRAMBLES)
        self.interlacing = check.positive("interlacing", interlacing)
        if sample.s != net.s:
            hint = "; the table looks transposed" if sample.count == net.s else ""
            raise InvalidInput(f"points must have s = {net.s} coordinates, as the net has, not {sample.s}{hint}")
        if start + sample.count > net.size:
            raise InvalidInput(
                f"there are {sample.count} points from index {brief(start)}, but the net has only {brief(net.size)}"
            )
        self.indices = Indices(net.b, check.choice("order", order, ORDERS), start, sample.count)
        self.reading = Reading(sample, net.b, grid_digits(sample, net.b, net.n))
        self.nets = [Target(net.b, net).coordinate(j) for j in range(net.s)]
        self.wrong, self.largest = distances(self.reading, self.nets, self.indices)
        self.allowed = changes_up_to(self.up_to, self.interlacing) if self.up_to else []
        self.scramble = self._allowed_scramble()

    def _allowed_scramble(self) -> Scramble | None:
        if not self.up_to:
            return None
        if not self.wrong.any():
            return simplest_scramble(self.reading, self.nets, self.indices, self.allowed[:1])
        if self.reading.column(0, slice(1)).depth(32 if self.interlacing > 1 else 2) < self.interlacing:
            raise InvalidInput(
                f"within the tolerance {scientific(self.sample.tolerance, 2)} these values show too few "
                f"base-{self.net.b} digits to judge a scramble; give wider floats or exact points"
            )
        return simplest_scramble(self.reading, self.nets, self.indices, self.allowed[1:])

    @property
    def fits(self) -> bool:
        """Whether the values in [0, 1) are right."""
        return self.scramble is not None or not self.wrong.any()

    def finding(self, explanation: Explanation, marked: np.ndarray) -> Finding:
        row, j = explanation.place or divmod(int(marked.argmax()), self.net.s)
        net = self.nets[j]
        right = Fraction(int(self.indices.at([row]).cells(net.entries, net.shift)[0]), self.net.b**self.net.n)
        kind, message, details, _ = explanation
        return Finding(kind, message, self.indices.start + row, j, right, self.sample.found(row, j), details)

    def witness(self) -> Witness | None:
        if self.fits or not self.allowed:
            return None
        found = (witness(self.allowed[-1], net, self.reading, j, self.indices) for j, net in enumerate(self.nets))
        return next(filter(None, found), None)

    def diagnosis(self, allowed: list[Change], rounding: Rounding | None) -> tuple[Account | None, list[Explanation]]:
        order, start, own = self.indices.order, self.indices.start, list(families_of(self.net))
        costs = {change.name: cost for cost, change in enumerate(allowed)}
        search = Search(self.sample, order, start, costs=costs, interlacing=self.interlacing, rounding=rounding)
        account = search.best(list(_targets(self.sample, self.net, own)))
        if account is None:
            return None, []
        return account, Diagnosis(account, self.net, own, order, start, allowed, self.interlacing).explain()

    def remarks(self) -> Iterator[str]:
        if self.scramble is None or self.scramble.kind in ("none", "shift"):
            return
        family = next(families_of(self.net), None)
        order = family.interlacing if family else getattr(getattr(self.net, "construction", None), "beta", 1)
        if order > 1 and self.interlacing == 1:
            yield f"a scramble made after interlacing passes too, and can lose the order; give interlacing={order}"
        if self.scramble.kind == "nested" and (
            remark := nearly_linear(self.reading, self.nets, self.indices, self.interlacing)
        ):
            yield remark
        if self.scramble.digits < min(self.net.n, self.indices.columns * self.interlacing):
            yield f"the tolerance leaves {self.scramble.digits} digits to judge, too few to tell all the points apart"


def zero_in(values: np.ndarray) -> Explanation | None:
    """The finding for users of an inverse normal."""
    places = np.argwhere(np.asarray(values == 0, dtype=bool)).tolist()
    if not places:
        return None
    row, j = places[0]
    others = f" (and {len(places) - 1:,} more)" * (len(places) > 1)
    message = f"point {row} is exactly 0 in coordinate {j}{others}, which an inverse normal takes to minus infinity"
    return Explanation("zero", message, {"count": len(places)}, (row, j))


def _faults(judge: Judge, rounding: Rounding | None) -> tuple[list[Explanation], Scramble | None]:
    account, explanations = judge.diagnosis(judge.allowed, rounding)
    is_vague = account is None or not explanations or bool(account.unexplained)
    if is_vague and (other := other_points(judge.sample, rounding)):
        return [Explanation("mismatch", f"these are {other.description}", {"points": other.kind})], None
    if account is None or not explanations or (account.unexplained and len(explanations) == 1 and not judge.up_to):
        message = (
            f"{judge.wrong.sum():,} of {judge.wrong.size:,} values are off, by up to {scientific(judge.largest, 3)}"
        )
        if judge.up_to:
            message = "no known fault explains the points"
        elif account and account.unexplained:
            message += f": {explanations[0].message}"
        return [Explanation("mismatch", message, explanations[0].details if explanations else {})], None
    scramble = scramble_in(account) if all(account.fits) and not account.fits_named("matrix") else None
    return explanations, scramble if scramble and scramble.kind != "none" else None


def compare(
    points: Any,
    net: PointSet,
    *,
    start: int = 0,
    order: str = "natural",
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
    up_to: str | None = None,
    interlacing: int = 1,
    nonzero: bool = False,
    rounding: Rounding | None = None,
    time_limit: float | None = None,
) -> Comparison:
    r"""Tell whether points are those of a net, or a scramble of it, and if not, what is wrong.

    Points are a nested scramble of the net if, in each coordinate and for each $k$, the first $k$ digits group
    the indices as the net's do. It is linear if the digits $x$ become $Lx + \sigma$ for a lower triangular $L$
    with a non-zero diagonal, and a digital shift if $L$ is the identity. Every finding is tested on every point.

    Args:
        points: An array or nested sequence of the shape (N, s). Fractions must be equal to the net's values, and
            so must integers, which are numerators over `scale`. Floats may be off by `tolerance`.
        net: A `DigitalNet` or a `ShiftedNet`. Fewer points than it has are those from `start` on.
        start: The index of the first point.
        order: "natural" or "gray".
        tolerance: Absolute. The default for floats is 4 machine epsilons of their type.
        scale: The denominator of integers, $b^n$ by default.
        up_to: Accept a scramble: "shift", "linear" or "nested", each including those before it.
        interlacing: The order at which the net is interlaced. A scramble must have been made before that.
        nonzero: Count a value of exactly 0 as a fault, as a user of an inverse normal must.
        rounding: How the values were printed, from `read_point_table`. By default the values tell.
        time_limit: Raise `Undecided` after this many seconds.

    Examples:
        >>> from exactnet import digital_shift, linear_scramble, sobol
        >>> net = sobol(s=3, m=6)
        >>> points = digital_shift(linear_scramble(net, seed=1, n=30), seed=2).to_numpy()
        >>> [compare(points, net, up_to=kind).ok for kind in (None, "shift", "linear", "nested")]
        [False, False, True, True]
        >>> [finding.kind for finding in compare(2 * net.to_numpy(1, 33, "gray") / 3, net).findings]
        ['gray-order', 'offset', 'scaled']
    """
    with deadline(time_limit):
        judge = Judge(
            points,
            net,
            start=start,
            order=order,
            tolerance=tolerance,
            scale=scale,
            up_to=up_to,
            interlacing=interlacing,
        )
        sample, scramble, findings = judge.sample, judge.scramble, []
        if outside := int((~sample.in_range).sum()):
            message = f"{outside:,} of {sample.values.size:,} values are not in [0, 1)"
            if sample.scale > 1 and scale is None:
                message += f" as numerators over {net.b}^{net.n}; for another denominator, give the scale"
            findings.append(judge.finding(Explanation("out-of-range", message, {}), ~sample.in_range))
        if not judge.fits:
            explanations, scramble = _faults(judge, rounding)
            findings += [judge.finding(explanation, judge.wrong) for explanation in explanations]
        if nonzero and (zero := zero_in(sample.values)):
            findings.append(judge.finding(zero, judge.wrong))
        rounded = None
        if sample.is_float and sample.values.itemsize <= 8:
            expected = net._range(judge.indices.start, judge.indices.start + sample.count, order)
            nearest = to_floats(expected, sample.values.dtype.newbyteorder("="))
            rounded = Fraction(int((sample.values == nearest).sum()), sample.values.size)
        return Comparison(
            tuple(findings),
            sample.count,
            sample.tolerance,
            judge.largest,
            rounded,
            judge.up_to,
            scramble,
            judge.witness(),
            tuple(judge.remarks()),
        )
