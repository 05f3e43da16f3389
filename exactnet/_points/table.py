"""Points together with what is known of how they were printed."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np


@dataclass(frozen=True, eq=False)
class Rounding:
    """How far the values of a table may lie from the numbers that were printed.

    A file cannot show that it was rounded, only that it may have been: 0.04 is also exactly 1/25.

    Attributes:
        description: How the values were printed, as in "6 decimals" or "7 significant digits".
        radii: Floats in the shape of the values. Each is an upper bound on the distance of its value from the
            number that was printed, and includes the error of reading the decimal as a float.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> from exactnet import read_point_table
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "points.txt")
        ...     _ = path.write_text("0.000000\\n0.333333\\n0.666667\\n")
        ...     table = read_point_table(path)
        >>> print(table.rounding, round(table.rounding.largest * 10**7))  # Half of the last place.
        6 decimals 5
    """

    description: str
    radii: np.ndarray

    @property
    def largest(self) -> Fraction:
        """A bound that holds for every value."""
        return Fraction(float(self.radii.max()))

    def __str__(self) -> str:
        return self.description


@dataclass(frozen=True, eq=False)
class PointTable:
    """The points in a file, with what a judge of them should know.

    Attributes:
        values: An array of shape $(N, s)$, of floats, integers or Fractions.
        rounding: How far the values may lie from the numbers that were printed, or None if they are those numbers.
        remarks: Short sentences on what the reader skipped or assumed.
        looks_transposed: Whether each row seems to be a coordinate, and each column a point.

    Examples:
        >>> PointTable(np.array([[0, 0.5, 0.25], [0, 0.5, 0.75]])).transposed().values.tolist()
        [[0.0, 0.0], [0.5, 0.5], [0.25, 0.75]]
    """

    values: np.ndarray
    rounding: Rounding | None = None
    remarks: tuple[str, ...] = ()
    looks_transposed: bool = False

    def transposed(self) -> "PointTable":
        """The table with its rows and columns exchanged."""
        rounding = self.rounding and replace(self.rounding, radii=self.rounding.radii.T)
        return PointTable(np.ascontiguousarray(self.values.T), rounding, self.remarks)
