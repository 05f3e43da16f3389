"""Points against the net that they should be."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._net import PointSet, require_point_set
from .._net.rounding import to_floats
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief, scientific
from ._diagnosis import Diagnosis, Explanation
from ._findings import Finding
from ._sample import Sample


@dataclass(frozen=True)
class Comparison:
    """`max_error` covers the values in [0, 1). `correctly_rounded` is a share, and None for exact points."""

    findings: tuple[Finding, ...]
    count: int
    tolerance: Fraction
    max_error: Fraction
    correctly_rounded: Fraction | None

    @property
    def ok(self) -> bool:
        return not self.findings

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        head = f"{'ok' if self.ok else 'not ok'}: {self.count:,} points, largest error {scientific(self.max_error, 3)}"
        head += f" (tolerance {scientific(self.tolerance, 3)})"
        if self.correctly_rounded is not None:
            hundredths = int(self.correctly_rounded * 10_000)  # Rounded down, so 100% means all.
            head += f", {hundredths // 100}.{hundredths % 100:02d}% correctly rounded"
        return "\n".join([head, *map(str, self.findings)])


def compare(
    points: Any,
    net: PointSet,
    *,
    start: int = 0,
    order: str = "natural",
    tolerance: float | Fraction | None = None,
    scale: int | None = None,
) -> Comparison:
    """Compare an (N, s) array or nested sequence with the net's points from `start` on, in this order.

    Fractions must be equal, and so must integers, which are numerators over `scale` (b^n by default).
    Floats may be off by `tolerance`: absolute, and 4 machine epsilons of their type by default.

    >>> from exactnet import sobol
    >>> net = sobol(s=2, m=4)
    >>> compare(net.to_numpy(), net).ok, compare(net.to_numpy(1, 9), net).findings[0].kind
    (True, 'offset')
    """
    net = require_point_set(net)
    sample = Sample(points, tolerance=tolerance, scale=scale, default_scale=net.b**net.n)
    start = check.integer("start", start, 0, net.size - 1)
    if sample.s != net.s:
        raise InvalidInput(f"points must have s = {net.s} coordinates, as the net has, not {sample.s}")
    if start + sample.count > net.size:
        raise InvalidInput(
            f"there are {sample.count} points from index {brief(start)}, but the net has only {brief(net.size)}"
        )
    expected = net._range(start, start + sample.count, order)

    largest, wrong = Fraction(0), np.zeros(sample.values.shape, dtype=bool)
    for rows, numerators in sample.beside(expected):
        gaps, denominators = errors = sample.errors(rows, numerators, expected.denominator)
        wrong[rows] = sample.beyond(errors)
        sizes = (gaps / denominators).astype(float)  # Rounding is monotone, so the largest is among these.
        leading = (sizes == sizes.max()) & (gaps != 0)
        largest = max(
            [
                largest,
                *(Fraction(*pair) for pair in set(zip(gaps[leading], denominators[leading], strict=True))),
            ]
        )

    def finding(explanation: Explanation, marked: np.ndarray) -> Finding:
        row, j = divmod(int(marked.argmax()), net.s)
        right = Fraction(expected.part(row, row + 1).all_numerators()[0, j], expected.denominator)
        return Finding(
            explanation.kind,
            explanation.message,
            start + row,
            j,
            right,
            sample.found(row, j),
            explanation.details,
        )

    findings = []
    if outside := int((~sample.in_range).sum()):
        message = f"{outside:,} of {sample.values.size:,} values are not in [0, 1)"
        if sample.scale > 1 and scale is None:
            message += f" as numerators over {net.b}^{net.n}; for another denominator, give the scale"
        findings.append(finding(Explanation("out-of-range", message, {}), ~sample.in_range))
    if wrong.any():
        message = f"{wrong.sum():,} of {wrong.size:,} values are off, by up to {scientific(largest, 3)}"
        # Values out of range test no guess, so with many of them a guess could fit by chance.
        explanations = Diagnosis(sample, net, start, order).explain() if 10 * outside <= wrong.size else []
        explanations = explanations or [Explanation("mismatch", message, {})]
        findings += [finding(explanation, wrong) for explanation in explanations]
    rounded = None
    if sample.is_float and sample.values.itemsize <= 8:
        native = sample.values.dtype.newbyteorder("=")
        rounded = Fraction(int((sample.values == to_floats(expected, native)).sum()), sample.values.size)
    return Comparison(tuple(findings), sample.count, sample.tolerance, largest, rounded)
