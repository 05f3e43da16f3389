"""What printing may have cost a table of decimals, judged from the digits that it shows."""

import numpy as np

from .._points.table import Rounding

_FLOAT64_DIGITS = 17  # With this many significant digits, a float comes back as it was.
_FLOAT32_DIGITS = 9
_NUMPY_DECIMALS = 8  # NumPy's print cuts even the shortest form here.
_LONGEST_CELL = 100
_LEAST_EXPONENT = -300
_POWERS_OF_TEN = np.array([float(f"1e{exponent}") for exponent in range(_LEAST_EXPONENT, -_LEAST_EXPONENT + 1)])


def significant_digits(cells: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """How many digits each decimal shows from its first that is not zero, and whether it has an exponent.

    >>> significant_digits(["0.0250", "-1.50e-03", "0.00", "12"])[0].tolist()
    [3, 3, 0, 2]
    """
    if max(map(len, cells)) > _LONGEST_CELL:  # An array of strings gives each the room of the longest.
        cells = [cell.lstrip("+-0.")[:_LONGEST_CELL] for cell in cells]
    shown = np.strings.lstrip(np.array(cells, dtype=bytes), b"+-0.")
    exponent_at = np.strings.find(shown, b"e")
    length = np.where(exponent_at < 0, np.strings.str_len(shown), exponent_at)
    return length - (np.strings.find(shown, b".") >= 0), exponent_at >= 0


def _half_unit(exponents: np.ndarray | int) -> np.ndarray:
    return _POWERS_OF_TEN.take(exponents - _LEAST_EXPONENT, mode="clip") / 2


class Printing:
    """Decimals as float64 `values`, each shown with its number of significant `digits`."""

    def __init__(self, values: np.ndarray, digits: np.ndarray, has_exponent: np.ndarray | None = None) -> None:
        self._has_exponent = np.zeros(values.shape, dtype=bool) if has_exponent is None else has_exponent
        self._counts = np.isfinite(values) & (values != 0)
        self._sizes = np.where(self._counts, abs(values), 0)
        self._digits = np.where(self._counts, digits, 0)
        self._exponents = (np.searchsorted(_POWERS_OF_TEN, self._sizes, "right") - 1 + _LEAST_EXPONENT).astype(np.int16)
        self._decimals = np.where(self._counts, self._digits - 1 - self._exponents, 0)
        # A rounded decimal is a binary fraction only by a chance of 5^-decimals.
        with np.errstate(over="ignore"):
            scaled = np.ldexp(self._sizes, np.maximum(self._decimals, 0))
        self._inexact = scaled != np.floor(scaled)
        self._most_digits, self._most_decimals = int(self._digits.max()), int(self._decimals.max())
        # Then small values show fewer digits than the others, and may have lost some.
        self._has_fixed_decimals = bool(((self._decimals == self._most_decimals) | ~self._counts).all())

    def _long_values_if_float32(self) -> int:
        """How many distinct values speak for float32, in its shortest form or in full; 0 if one speaks against."""
        if self._most_digits not in (_FLOAT32_DIGITS - 1, _FLOAT32_DIGITS) or self._sizes.max() > 1e30:
            return 0
        gaps = abs(self._sizes - self._sizes.astype(np.float32)) * (1 - 1e-6)
        long = self._sizes[(self._digits >= _FLOAT32_DIGITS - 1) & self._inexact]
        long = np.unique(long[:: 1 + len(long) // 4096])
        if self._most_digits == _FLOAT32_DIGITS and (gaps <= _half_unit(self._exponents - _FLOAT32_DIGITS + 1)).all():
            return len(long)
        is_shortest = (long.astype(np.float32).astype(str).astype(float) == long).all()
        return len(long) if is_shortest and (gaps <= 2 * _half_unit(-self._decimals)).all() else 0

    def restores_float32(self) -> bool:
        """Whether these were float32 beyond reasonable doubt, and show enough digits to bring each back."""
        is_uncut = self._most_decimals > _NUMPY_DECIMALS and not self._has_fixed_decimals
        return is_uncut and self._long_values_if_float32() >= 8

    def _precision_of_columns(self) -> tuple[np.ndarray, np.ndarray]:
        """The most decimals and digits. R and pandas pad each column to a precision of its own."""
        decimals, digits = self._decimals.max(axis=0), self._digits.max(axis=0)
        same_decimals = ((self._decimals == decimals) | ~self._counts).all(axis=0)
        same_digits = ((self._digits == digits) | ~self._counts).all(axis=0)
        padded = (same_decimals | same_digits) & self._inexact.any(axis=0) & (digits >= 6) & (len(self._sizes) > 2)
        return np.where(padded, decimals, self._most_decimals), np.where(padded, digits, self._most_digits)

    def rounding(self, dtype: np.dtype) -> Rounding | None:
        """None if the values, read as `dtype`, are the numbers that were printed."""
        enough = _FLOAT64_DIGITS if dtype == np.float64 else _FLOAT32_DIGITS
        short = self._inexact & (self._digits < enough)
        if not short.any() or (self._most_digits >= enough and not self._has_fixed_decimals):
            return None
        like_float32 = self._long_values_if_float32() > 0
        if like_float32 and dtype != np.float64 and self._most_decimals > _NUMPY_DECIMALS:
            return None
        decimals, digits = self._precision_of_columns()
        by_decimals, by_digits = _half_unit(-decimals), _half_unit(self._exponents - digits + 1)
        radii = np.maximum(by_decimals, by_digits)
        # NumPy, printing row by row, gives rows with exponents more digits than those without.
        plain = ~self._has_exponent
        if self._has_exponent.any() and (self._inexact & plain).sum() >= 8:
            plain_digits = _half_unit(self._exponents - self._digits[plain].max() + 1)
            radii = np.maximum(radii, plain * np.maximum(_half_unit(-int(self._decimals[plain].max())), plain_digits))
        if like_float32:
            description = "the digits of float32"
            radii = np.maximum(radii, np.spacing(self._sizes.astype(np.float32)) / 2)
        elif (by_digits > by_decimals).any():
            description = _counted(digits, "significant digit")
        else:
            description = _counted(decimals, "decimal")
        return Rounding(description, radii * (1 + 2.0**-50) + self._sizes * float(np.finfo(dtype).eps))


def _counted(counts: np.ndarray, unit: str) -> str:
    least, most = int(counts.min()), int(counts.max())
    return f"{f'{least} to ' if least < most else ''}{most} {unit}{'s' if most != 1 else ''}"
