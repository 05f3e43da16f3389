"""Points from text, JSON and NumPy files, with how they were rounded and what was skipped."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._support.files import FilePath
from .precision import Rounding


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


def read_point_table(path: FilePath, *, s: int | None = None, dtype: Any = None) -> PointTable:
    """The points in a file, with how they were rounded and what was skipped to find them.

    It reads the files of `read_points`. A table that looks transposed is returned as it stands, and marked.

    Args:
        path: The file, or "-" for standard input.
        s: The dimension, if it is known. A text table must then have s columns, or else s rows.
        dtype: What decimals stand for: a float type, or "exact" for Fractions. By default they are float32 where
            their digits show that beyond doubt, and otherwise float64.

    Examples:
        >>> from fractions import Fraction
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "thirds.txt")
        ...     _ = path.write_text("x y\\n0.000000 0.666667\\n0.333333 0.333333\\n0.666667 0.000000\\n")
        ...     table = read_point_table(path)
        >>> print(table.rounding, table.remarks)
        6 decimals ("line 1 was skipped: 'x y'",)
        >>> abs(Fraction(table.values[1, 0]) - Fraction(1, 3)) <= table.rounding.largest
        True
    """
    from .point_reader import table_in

    return table_in(path, s, dtype)


def read_points(path: FilePath, *, s: int | None = None, dtype: Any = np.float64) -> np.ndarray:
    """The points in a file, as an array of shape $(N, s)$.

    The file is .npy, .npz, JSON, or text as common programs print or save a table, and may be compressed. Whole
    numbers give integers, a file with a fraction gives Fractions, and decimals give floats. Headings and row names are
    skipped; where that is a guess, the logger "exactnet" warns of it. `read_point_table` also tells how the values
    were rounded.

    Args:
        path: The file, or "-" for standard input.
        s: The dimension, if it is known. It settles such doubts as whether "0,5" is one value or two.
        dtype: What decimals stand for: a float type, or "exact" for Fractions.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "points.m").write_text("{{1/2, 1/3}}")
        ...     read_points(Path(folder, "points.m")).tolist()
        [[Fraction(1, 2), Fraction(1, 3)]]
    """
    from .point_reader import array_in

    return array_in(path, s, np.float64 if dtype is None else dtype)
