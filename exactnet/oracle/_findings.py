"""What is wrong with a set of points."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .._support.text import brief


@dataclass(frozen=True)
class Finding:
    """One fault, with the first value that shows it. `index` counts in the sequence, and all count from 0.

    `details` depends on `kind`: "start" for offset, "digits" for truncated, "shift" and "digits"
    for digital-shift, and "entries" for mismatch, as (coordinate, row, column, expected, found).
    """

    kind: str
    message: str
    index: int
    coordinate: int
    expected: Fraction
    found: float | Fraction
    details: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        expected = brief(self.expected)
        if isinstance(self.found, float) and self.expected.denominator > 1:
            expected += f" ≈ {float(self.expected)}"
        return (
            f"{self.kind}: {self.message}; first at index {brief(self.index)}, coordinate {self.coordinate}: "
            f"expected {expected}, found {brief(self.found)}"
        )
