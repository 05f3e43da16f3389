"""Numbers as a notebook shows them."""

from fractions import Fraction

from .._support.text import scientific


def decimal_html(text: str) -> str:
    """From the notation of `scientific`."""
    mantissa, _, exponent = text.partition("e")
    return f"{mantissa} × 10<sup>{int(exponent)}</sup>".replace("-", "−") if int(exponent or 0) else mantissa


def bounds_html(lower: Fraction, name: str, upper: Fraction) -> str:
    ends = decimal_html(scientific(lower, 8, "down")), decimal_html(scientific(upper, 8, "up"))
    return f"{ends[0]} ≤ <i>{name}</i><sup>2</sup> ≤ {ends[1]}"
