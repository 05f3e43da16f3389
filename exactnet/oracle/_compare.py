"""Points against the net that they should be."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._formats.precision import Rounding
from .._net import PointSet
from .._net.rounding import to_floats
from .._support.clock import deadline
from .._support.text import scientific
from ._diagnosis import Explanation, scramble_in
from ._findings import Finding
from ._judge import Judge
from ._other_points import other_points
from ._scrambles import Scramble, Witness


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
        elif 4 * outside > sample.count:  # Values that are all out of range may still be a scaled net.
            explanations = judge.diagnosis(judge.allowed, rounding)[1]
            if any(explanation.kind in ("scaled", "constant") for explanation in explanations) and sample.scale == 1:
                findings += [judge.finding(explanation, ~sample.in_range) for explanation in explanations]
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
