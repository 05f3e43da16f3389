"""Lines of numbers as people and spreadsheets save them: comments, titles and separators."""

import csv
import re
from dataclasses import dataclass
from typing import NamedTuple

from .._support.exceptions import InvalidInput
from .._support.text import brief

_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\ufeff": "", "\u200b": "", "\x1a": ""})
_BRACKETS = str.maketrans("", "", "[]()")
_NOT_FINITE = ("nan", "inf", "infinity")
_TOKEN = re.compile(r'[^\s,;"]+')
# How spreadsheets, R and C runtimes write a failed value. It must pass for neither a comment nor a title.
_NOT_A_NUMBER = re.compile(
    r'(?<![^\s,;"\[(])(?:#(?:N/A|(?:NUM|VALUE|DIV/0|REF|NULL)!|NAME\?)|N/?A|n/a|None|null|-?nan\(\w*\)|-?1\.#[A-Z]+0*)'
    r'(?![^\s,;"\])])'
)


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


def _is_title(text: str, following: str) -> bool:
    """It starts with a word, or is mostly words. But a line that is half numbers and as long as the next is
    damaged data, and a mistyped number is no word, so both are reported later.
    """
    tokens = _TOKEN.findall(text)
    words = [t for t in tokens if re.search(r"[^\W\d]", t) and re.fullmatch(r"\D+|[^\W\d][\w\[\]()=:'-]*\.?", t)]
    words = [word for word in words if word.strip("+-[]()").lower() not in _NOT_FINITE]
    cells = _rough_cells(text)
    if len(cells) == len(_rough_cells(following)) and 2 * sum(map(_is_number, cells)) >= len(cells):
        return False
    mostly_words = len(words) > sum(map(_is_number, tokens))
    return bool(words and tokens[0] == words[0]) or mostly_words or not re.search(r"\w", text)


def _is_number(cell: str) -> bool:
    return re.fullmatch(r"[-+\d.,/eE]*\d", cell.strip(' \t"')) is not None


def _rough_cells(text: str) -> list[str]:
    return [cell for cell in text.split(";" if ";" in text else "," if "," in text else None) if cell.strip()]


def _next_content(lines: list[str], start: int) -> str:
    contents = (lines[i].partition("#")[0] for i in range(start, len(lines)))
    return next((content for content in contents if _TOKEN.search(content)), "")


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


def sheet_of(text: str, *, of_points: bool = False) -> Sheet:
    text = text if text.isascii() and "\x1a" not in text else text.translate(_TYPOGRAPHY)
    if of_points:
        text = _NOT_A_NUMBER.sub("nan", text).translate(_BRACKETS)
    preamble, comments, heading = [], [], ""
    data: list[tuple[int, str, str]] = []
    raw = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    for number, line in enumerate(raw, 1):
        content, mark, comment = line.partition("#")
        if mark and _NOT_A_NUMBER.match(line, len(content)):
            raise BadLine(number, f"a spreadsheet's error stands where a value belongs: {brief(line)}")
        if mark:
            comments.append(comment.strip(' \t,;"'))
            content = content.replace('"', "") if content.count('"') % 2 else content
        content = content.strip()
        if not content.strip(' \t,;"'):
            preamble += comments[-1:] if mark and not data else []
        elif not data and _is_title(content, _next_content(raw, number)):
            preamble.append(content.strip(' \t,;"'))
            heading = line
        else:
            data.append((number, content, comment))
    if not data:
        raise InvalidInput("there are no numbers in it")
    delimiter = _delimiter([content for _, content, _ in data])
    lines = [Line(number, _cells(number, content, delimiter), comment) for number, content, comment in data]
    return Sheet(preamble, heading, lines, comments, delimiter)
