"""Points from text, JSON and NumPy files, with how they were rounded and what was skipped."""

from typing import Any

import numpy as np

from .._points.table import PointTable
from .._support.files import FilePath


def read_point_table(
    path: FilePath, *, s: int | None = None, dtype: Any = None, header: bool | None = None
) -> PointTable:
    """The points in a file, with how they were rounded and what was skipped to find them.

    It reads the files of `read_points`. A table that looks transposed is returned as it stands, and marked.

    Args:
        path: The file, or "-" for standard input.
        s: The dimension, if it is known. A text table must then have s columns, or else s rows.
        dtype: What decimals stand for: a float type, or "exact" for Fractions. By default they are float32 where
            their digits show that beyond doubt, and otherwise float64.
        header: Whether a text starts with a heading, where that is a row of numbers such as "0,1". By default the
            other rows must show it, or the file is refused.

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
    from .point_reader import read

    return read(path, s, dtype, header, as_array=False)


def read_points(
    path: FilePath, *, s: int | None = None, dtype: Any = np.float64, header: bool | None = None
) -> np.ndarray:
    """The points in a file, as an array of shape $(N, s)$.

    The file is .npy, .npz, JSON, or text as common programs print or save a table, and may be compressed. Whole
    numbers give integers, a file with a fraction gives Fractions, and decimals give floats. Headings and row names are
    skipped; where a doubt remains, the logger "exactnet" warns of it. `read_point_table` also tells how the values
    were rounded.

    Args:
        path: The file, or "-" for standard input.
        s: The dimension, if it is known. It settles such doubts as whether "0,5" is one value or two.
        dtype: What decimals stand for: a float type, or "exact" for Fractions.
        header: As in `read_point_table`.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "points.m").write_text("{{1/2, 1/3}}")
        ...     read_points(Path(folder, "points.m")).tolist()
        [[Fraction(1, 2), Fraction(1, 3)]]
    """
    from .point_reader import read

    return read(path, s, np.float64 if dtype is None else dtype, header, as_array=True).values
