"""Lines of numbers as people and spreadsheets save them: comments, titles and separators."""

import csv
import re
from dataclasses import dataclass
from typing import NamedTuple

from .._errors import InvalidInput

_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\ufeff": "", "\u200b": "", "\x1a": ""})
_BRACKETS = str.maketrans("", "", "[]()")
_NOT_FINITE = ("nan", "inf", "infinity")


class BadLine(InvalidInput):
    """Where several readings of a file fail, the one that got the furthest is reported."""

    def __init__(self, number: int, cause: str) -> None:
        super().__init__(f"line {number}: {cause}")
        self.number = number


class Line(NamedTuple):
    number: int
    cells: list[str]
    comment: str


@dataclass(frozen=True)
class Sheet:
    """`preamble` holds the comments and titles before the first numbers; `heading` is the last title."""

    preamble: list[str]
    heading: str
    lines: list[Line]
    comments: list[str]
    delimiter: str | None


def _is_title(text: str) -> bool:
    """Words outnumber or match the numbers. A mistyped number is neither, so it is reported later."""
    tokens = re.findall(r'[^\s,;"]+', text)
    words = [t for t in tokens if re.search(r"[^\W\d]", t) and re.fullmatch(r"\D+|[^\W\d][\w\[\]()=:'-]*\.?", t)]
    words = [word for word in words if word.strip("+-[]()").lower() not in _NOT_FINITE]
    numbers = [token for token in tokens if re.fullmatch(r"[-+\d./eE]*\d", token)]
    return len(words) >= max(1, len(numbers)) or not re.search(r"\w", text)


def _delimiter(texts: list[str]) -> str | None:
    """None stands for white space. Commas that do not separate cells are decimal commas."""
    sample = texts[:500] + texts[-500:]
    if any(";" in text for text in sample):
        return ";"
    if any(re.search(r'[\d"]\s+[-+."\d]', text) for text in sample):
        return None
    return "," if any("," in text for text in sample) else None


def _cells(number: int, text: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return text.replace('"', " ").split()
    try:
        cells = [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise BadLine(number, str(error)) from None
    while cells and not cells[-1]:
        cells.pop()
    return cells


def sheet_of(text: str, *, brackets: bool = False) -> Sheet:
    preamble, comments, heading = [], [], ""
    data: list[tuple[int, str, str]] = []
    text = text if text.isascii() and "\x1a" not in text else text.translate(_TYPOGRAPHY)
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        content, mark, comment = line.partition("#")
        if mark:
            comments.append(comment.strip(' \t,;"'))
            content = content.replace('"', "") if content.count('"') % 2 else content
        content = (content.translate(_BRACKETS) if brackets else content).strip()
        if not content.strip(' \t,;"'):
            preamble += comments[-1:] if mark and not data else []
        elif not data and _is_title(content):
            preamble.append(content.strip(' \t,;"'))
            heading = line
        else:
            data.append((number, content, comment))
    if not data:
        raise InvalidInput("there are no numbers in it")
    delimiter = _delimiter([content for _, content, _ in data])
    lines = [Line(number, _cells(number, content, delimiter), comment) for number, content, comment in data]
    return Sheet(preamble, heading, lines, comments, delimiter)
