"""Points against the net that they should be."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._net import PointSet
from .._net.rounding import to_floats
from .._points.table import Rounding
from .._support.clock import deadline
from .._support.text import scientific
from ._decide import Verdict, decide
from ._decide.scrambles import NAMES, Scramble, Witness
from ._decide.wording import Report
from ._explain import explain, finding
from ._explain.accounts import Sentence
from ._explain.causes import scramble_in
from ._explain.findings import Finding
from ._explain.remarks import remarks
from ._recognise.other_points import other_points


@dataclass(frozen=True)
class Comparison(Report):
    """The verdict of `compare`. It is true if there is no finding, and its text is a short report.

    Attributes:
        findings: One for each fault.
        count: The number of points.
        tolerance: How far a value was allowed to be off.
        max_error: The largest distance of a value in [0, 1) from the net's, with no scramble applied.
        correctly_rounded: The share of values that are the float nearest to the net's; None for exact points.
        up_to: What was allowed.
        scramble: The scramble found, allowed or not.
        witness: A few values, or a box, that rule out what was allowed.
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
        if self.up_to and self.witness:
            relation = f"no {NAMES[self.up_to]} of" if self.up_to in NAMES else "less even than"
            return f"{head}, {relation} the net{tolerance}"
        if self.up_to and self.scramble and self.scramble.kind != "none":
            digits = f" in {self.scramble.digits} digits{tolerance}" if self.tolerance else ""
            return f"{head}, {self.scramble} of the net{digits}"
        if self.up_to == "t-value" and self.scramble is None:
            return head + f", each aligned block with the net's t-value or a lower one{tolerance}" * self.ok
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


def zeros_in(values: np.ndarray) -> tuple[Sentence, np.ndarray] | None:
    """The finding for users of an inverse normal, with the values that it is about."""
    zeros = np.asarray(values == 0, dtype=bool)
    if not (count := int(zeros.sum())):
        return None
    row, j = divmod(int(zeros.argmax()), values.shape[1])
    others = f" (and {count - 1:,} more)" * (count > 1)
    message = f"point {row} is exactly 0 in coordinate {j}{others}, which an inverse normal takes to minus infinity"
    return (message, {"count": count}), zeros


def _faults(verdict: Verdict) -> tuple[list[Finding], Scramble | None]:
    """With the scramble found, allowed or not."""
    findings, account = explain(verdict)
    if verdict.fits:  # Values that are mostly out of range may still be a scaled net.
        is_line = account is not None and (account.has("scaled") or account.has("constant"))
        return findings if is_line and verdict.sample.scale == 1 else [], verdict.scramble
    if account is None and (other := other_points(verdict.sample)):
        sentence = f"these are {other.description}", {"points": other.kind}
        return [finding(verdict, "mismatch", sentence, verdict.wrong)], None
    is_scramble = account is not None and account.change in NAMES and len(account.fits) == account.s
    return findings, scramble_in(account) if account and is_scramble else None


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
    with a non-zero diagonal, and a digital shift if $L$ is the identity; over $\mathbb{F}_q$, all in that field.
    They pass up to the t-value if each aligned block of $b^k$ points has a t-value no larger than the net's first
    $b^k$ points. A cause is named only if it gives every value that it speaks of, and too many for chance.

    Args:
        points: An array or rows of the shape (N, s), a `PointTable` or a net. Fractions must be equal to the net's
            values, and so must integers, which are numerators over `scale`. Floats may be off by `tolerance`.
        net: A `DigitalNet` or a `ShiftedNet`. Fewer points than it has are those from `start` on.
        start: The index of the first point.
        order: "natural" or "gray".
        tolerance: Absolute. The default for floats is 4 machine epsilons of their type.
        scale: The denominator of integers, $b^n$ by default.
        up_to: Accept "shift", "linear" or "nested" scrambles, or any points with the net's "t-value". Each
            includes those before it.
        interlacing: The order at which the net is interlaced. A scramble must have been made before that.
        nonzero: Count a value of exactly 0 as a fault, as a user of an inverse normal must.
        rounding: How the values were printed, from `read_point_table`. By default the table or the values tell.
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
        options: dict[str, Any] = {"tolerance": tolerance, "scale": scale, "rounding": rounding}
        verdict = decide(points, net, start=start, order=order, up_to=up_to, interlacing=interlacing, **options)
        sample, indices, scramble, findings = verdict.sample, verdict.indices, verdict.scramble, []
        if outside := int((~sample.in_range).sum()):
            message = f"{outside:,} of {sample.values.size:,} values are not in [0, 1)"
            if sample.scale > 1 and scale is None:
                message += f" as numerators over {net.b}^{net.n}; for another denominator, give the scale"
            findings.append(finding(verdict, "out-of-range", (message, {}), ~sample.in_range))
        if not verdict.fits or 4 * outside > sample.count:
            faults, scramble = _faults(verdict)
            findings += faults
        if nonzero and (zeros := zeros_in(sample.values)):
            findings.append(finding(verdict, "zero", *zeros))
        share = None
        if sample.is_float and sample.values.itemsize <= 8:
            expected = net._range(indices.start, indices.start + sample.count, order)
            nearest = to_floats(expected, sample.values.dtype.newbyteorder("="))
            share = Fraction(int((sample.values == nearest).sum()), sample.values.size)
        sizes = sample.count, sample.tolerance, verdict.largest_error, share
        return Comparison(tuple(findings), *sizes, verdict.up_to, scramble, verdict.witness, tuple(remarks(verdict)))
