"""Numbers as languages spell them, turned into integers, Fractions or floats."""

import re
from fractions import Fraction

from ..._net.digits import fraction
from ..._support.text import from_text

# How spreadsheets and runtimes write a failed value. It must pass for neither a comment nor a title.
FAILED_VALUE = re.compile(
    r'(?<![^\s,;"\[({])(?:#(?:N/A|(?:NUM|VALUE|DIV/0|REF|NULL)!|NAME\?)|N/?A|<NA>|n/a|None|null|missing|Indeterminate'
    r'|-?nan\(\w*\)|-?1\.#[A-Z]+0*)(?![^\s,;"\])}])'
)
_SPELLINGS = (
    (re.compile(r"`[`\d.]*"), ""),  # Mathematica's precision
    (re.compile(r"(?<=[\d.])(?:\*\^|[*×]10\^|[dqf](?=[-+]?\d))"), "e"),  # Mathematica, Fortran, Julia
    (re.compile(r"(?<=[\d.])(?:f|u?l{0,2})(?= |$)"), ""),  # The suffixes of C and R
    (re.compile("//"), "/"),
)
_INTEGER = re.compile(r"[-+]?[0-9]+")
_FRACTION = re.compile(r"[-+]?[0-9]+/0*[1-9][0-9]*")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]{1,4})?")
_HEXADECIMAL = re.compile(r"([-+]?)0x([0-9a-f]+)(?:\.([0-9a-f]*))?(?:p([-+]?[0-9]{1,5}))?")
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}[,.]000")
SHORT_NUMBER = 4000  # Python refuses to convert many more digits.
DIGITS_AND_SIGNS = b"0123456789+- "


def holds_only(text: str, characters: bytes) -> bool:
    return not text.encode().translate(None, characters)


def respelled(text: str) -> str:
    """Cells joined by spaces, with decimal points, e for an exponent and / for a fraction."""
    text = text.lower().replace(",", ".")
    if holds_only(text, DIGITS_AND_SIGNS + b".e") or "0x" in text:
        return text
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def is_number(cell: str) -> bool:
    text = respelled(cell)
    return any(pattern.fullmatch(text) for pattern in (_DECIMAL, _FRACTION, _HEXADECIMAL))


def exact_value(cell: str) -> Fraction:
    """The value of a respelled cell. ValueError if it has none."""
    if _FRACTION.fullmatch(cell) or _INTEGER.fullmatch(cell):
        return Fraction(*map(int, cell.split("/"))) if len(cell) < SHORT_NUMBER else from_text(cell)
    if _DECIMAL.fullmatch(cell):
        mantissa, _, exponent = cell.partition("e")
        whole, _, decimals = mantissa.partition(".")
        return fraction(int(from_text(whole + decimals)), 10 ** len(decimals)) * Fraction(10) ** int(exponent or 0)
    if match := _HEXADECIMAL.fullmatch(cell):
        sign, whole, places, exponent = match.groups("")
        return int(sign + whole + places, 16) * Fraction(2) ** (int(exponent or 0) - 4 * len(places))
    raise ValueError(cell)


def whole_value(cell: str) -> int | None:
    """The integer that a cell spells to its last digit, as 12, 12.0 and 1.2e+01 do, but not 1.2e+05 or 1,000."""
    text = respelled(cell)
    if _GROUPED.fullmatch(cell) or not _DECIMAL.fullmatch(text) or (value := exact_value(text)).denominator != 1:
        return None
    mantissa, _, exponent = text.partition("e")
    is_complete = len(mantissa.partition(".")[2]) >= int(exponent or 0)
    return int(value) if is_complete and (not exponent or abs(value) <= 2**53) else None


def float_value(cell: str) -> float:
    if _HEXADECIMAL.fullmatch(cell):
        return float.fromhex(cell)
    if _DECIMAL.fullmatch(cell) or _NOT_FINITE.fullmatch(cell):
        return float(cell)
    raise ValueError(cell)
