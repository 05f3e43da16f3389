"""What is wrong with a set of points."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..._support.text import brief
from .._decide.wording import Report, short


@dataclass(frozen=True)
class Finding(Report):
    """One fault of some points.

    Attributes:
        kind: Its name, such as "offset" or "rounded". The manual's page on the oracle lists them.
        message: One sentence that says what is wrong.
        index: The place in the sequence of the first value that shows a fault, counted from 0.
        coordinate: That value's coordinate, counted from 0.
        expected: What the net has there.
        found: What the points have there.
        details: What the message says, for a program. The keys depend on the kind.

    Examples:
        >>> from exactnet import oracle, sobol
        >>> net = sobol(s=2, m=6)
        >>> finding = oracle.compare(net.to_numpy(5, 25), net).findings[0]
        >>> finding.kind, finding.details
        ('offset', {'start': 5})
    """

    kind: str
    message: str
    index: int
    coordinate: int
    expected: Fraction
    found: float | Fraction
    details: dict[str, Any] = field(default_factory=dict, repr=False)

    def __str__(self) -> str:
        expected = short(self.expected)
        if isinstance(self.found, float) and self.expected.denominator > 1:
            exact = f"{expected} ≈ " if "/" in expected else ""
            expected = f"{exact}{float(self.expected)}"
        return (
            f"{self.kind}: {self.message}; first at index {brief(self.index)}, coordinate {self.coordinate}: "
            f"expected {expected}, found {short(self.found)}"
        )
