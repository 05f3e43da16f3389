"""Numbers and results as text."""

import html
from collections.abc import Sequence
from fractions import Fraction

from ..._support.text import brief, scientific

_LONGEST_DENOMINATOR = 10**7


def listed(numbers: Sequence[int], most: int = 6) -> str:
    """Numbers for a sentence: "2", "2 and 5", "2 to 9" or "1, 4, 6 and 3 more"."""
    if len(numbers) > 2 and list(numbers) == list(range(numbers[0], numbers[0] + len(numbers))):
        return f"{brief(numbers[0])} to {brief(numbers[-1])}"
    words = [*map(brief, numbers[:most]), *[f"{len(numbers) - most:,} more"] * (len(numbers) > most)]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def named(noun: str, numbers: Sequence[int], most: int = 6) -> str:
    """As in "row 3" or "rows 3 and 5"."""
    plural = "indices" if noun == "index" else f"{noun}s"
    return f"{plural if len(numbers) > 1 else noun} {listed(numbers, most)}"


def short(number: Fraction | float) -> str:
    """A number for a sentence: exact if that is short, and else to 6 digits after "about"."""
    if isinstance(number, float):
        return str(number)
    if abs(number) > 10**15:
        return f"about {scientific(number)}"
    decimal = f"{float(number):.6g}"
    if number.denominator > 4 and Fraction(decimal) == number and len(decimal) <= len(brief(number)):
        return decimal
    if number.denominator < _LONGEST_DENOMINATOR:
        return brief(number)
    if number.numerator == 1 and number.denominator.bit_count() == 1:
        return f"2^-{number.denominator.bit_length() - 1}"
    return f"about {decimal if float(number) else scientific(number)}"


def as_html(text: str) -> str:
    return f'<pre style="white-space: pre-wrap">{html.escape(text)}</pre>'


class Report:
    """A result that a notebook shows as its text."""

    def _repr_html_(self) -> str:
        return as_html(str(self))
