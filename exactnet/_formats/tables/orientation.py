"""Whether a table holds a coordinate in each row, where it should hold a point."""

import numpy as np

from ..._support.arguments import as_prime_power

_SAMPLE = 8


def _rows_are_spread(values: np.ndarray) -> bool:
    """Whether the first rows are as even as the coordinates of a net: one value in each of as many equal cells."""
    sample, count = values[:_SAMPLE], values.shape[1]
    if count < 4 or values.size < 8 or not ((sample >= 0) & (sample <= 1)).all():
        return False
    offsets = np.sort(sample.astype(float)) * count - np.arange(count)
    return bool(((offsets > -0.1) & (offsets < 1.1)).all())


def looks_transposed(values: np.ndarray, s: int | None) -> bool:
    rows, columns = values.shape
    if s is not None and not rows == s == columns:
        return rows == s
    if columns < 4 or not rows:
        return False
    starts_at_origin, first_column_is_origin = not values[0].any(), not values[:, 0].any()
    if starts_at_origin != first_column_is_origin and rows > 1:
        return first_column_is_origin
    if _rows_are_spread(values):
        return not _rows_are_spread(values.T)
    is_wide = columns >= 8 and (columns >= 4 * rows or (columns > rows and bool(as_prime_power(columns))))
    return is_wide and s is None and not _rows_are_spread(values.T)
