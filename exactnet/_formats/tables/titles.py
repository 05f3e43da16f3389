"""Lines that are not data: which they are, and what programs state in them."""

import re

from .numbers import is_number

_TOKEN = re.compile(r'[^\s,;"]+')
_WORD = re.compile(r"\D+|[^\W\d][\w\[\]()=:'-]*\.?")
_SETTING = re.compile(r"\s*[^\W\d]+[:=]\s*\d+")
_NOT_FINITE = ("nan", "inf", "infinity")
_SAMPLE = 2000
# As Julia, pandas and NumPy state the size of a table.
_SHAPES = (
    re.compile(r"(\d{1,18})×(\d{1,18}) [A-Za-z].*"),
    re.compile(r"(\d{1,18})-element [A-Za-z].*"),
    re.compile(r"\[(\d{1,18}) rows x (\d{1,18}) columns\]"),
    re.compile(r"[sS]hape\s*[:=]?\s*\((\d{1,18}), ?(\d{1,18})\)"),
)
# As MATLAB and Octave head a block of columns, and take a common factor out of a table.
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?")
_SCALE = re.compile(r"1(?:\.0*)?[eE]([-+]?\d{1,3})\s*\*")
# MATLAB's name of a variable, the end of a pandas Series, and prompts.
_FRAME = re.compile(r"[A-Za-z]\w* =|(?:Name: .*, )?dtype: \w+|>{1,3}|(?:julia|octave:\d+)>")


def stated_shape(text: str) -> tuple[int, ...] | None:
    matches = (pattern.fullmatch(text.strip()) for pattern in _SHAPES)
    return next((tuple(map(int, match.groups())) for match in matches if match), None)


def stated_columns(text: str) -> range | None:
    """The columns of a block, counted from 0."""
    match = _COLUMNS.fullmatch(text.strip())
    return range(int(match[1]) - 1, int(match[2] or match[1])) if match else None


def stated_exponent(text: str) -> int | None:
    """The power of ten that multiplies every value."""
    match = _SCALE.fullmatch(text.strip())
    return int(match[1]) if match else None


def is_known_title(text: str) -> bool:
    """Whether a program's own print call wrote this line."""
    return any(pattern.fullmatch(text.strip()) for pattern in (*_SHAPES, _COLUMNS, _SCALE, _FRAME))


def is_word(token: str) -> bool:
    """A mistyped number is no word, and nor is a failed one."""
    has_letter = re.search(r"[^\W\d]", token) is not None
    return has_letter and _WORD.fullmatch(token) is not None and token.strip("+-[](){}").lower() not in _NOT_FINITE


def _rough_cells(text: str) -> list[str]:
    cells = text.split(";" if ";" in text else "," if "," in text else None)
    return [cell.strip(' \t"') for cell in cells if cell.strip()]


def is_title(text: str, neighbour: str) -> bool:
    """It starts with a word, or is mostly words.

    But a line that is half numbers and as long as its neighbour is data, whether named or damaged.
    """
    if is_known_title(text) or _SETTING.fullmatch(text):
        return True
    tokens = _TOKEN.findall(text[:_SAMPLE])
    words = list(filter(is_word, tokens))
    if not words:
        return re.search(r"\w", text) is None
    cells = _rough_cells(text)
    if len(cells) == len(_rough_cells(neighbour)) and 2 * sum(map(is_number, cells)) >= len(cells):
        return False
    return tokens[0] == words[0] or len(words) > sum(map(is_number, tokens))
