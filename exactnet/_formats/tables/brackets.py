"""Rows that brackets mark, as Python, NumPy, PyTorch, JSON, Julia, MATLAB, Mathematica and C write them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..._support.clock import checkpoint
from ..._support.text import brief
from .cells import LINES_AT_ONCE
from .sheet import BadLine, Line

# The parenthesis of a call such as `array(`. Unlike a tuple's, it adds no level to the table.
_CALL = "\x02"
_CLOSERS = {"[": "]", "{": "}", "(": ")", _CALL: ")"}
_BRACKET = re.compile(r"[\[\]{}()\x02]")
_SCALAR_TYPES = r"(?:(?:np|numpy)\.)?(?:float|u?int|longdouble)\d*|Decimal|mpf|tensor"
_CONTAINERS = r"(?:\w+\.)?(?:[aA]rray|[tT]ensor|[mM]atrix|GF)"
_KEYWORDS = "dtype|shape|size|device|grad_fn|requires_grad|order|weak_type"
_JULIA_TYPES = r"Float\d+|U?Int\d+|BigFloat|BigInt|Any|Real|[A-Z]\w*\{[\w{}, ]{0,80}\}"
_SYNTAX = (
    (re.compile(r"(?<=[\w\]])\[(\w{0,20})\](?=[\[\]\w]{0,40} *[=:])"), r"\1"),  # Out[3]: and x[8][3] =
    (re.compile(r"\b(?:Fraction|Rational|f?mpq)[(\[]([-+]?\d+),\s*(\d+)[)\]]"), r"\1/\2"),
    (re.compile(rf"\b(?:{_SCALAR_TYPES})\('?([-+.\w]+)'?\)"), r"\1"),
    (re.compile(rf",(\s*)(?:{_KEYWORDS})=(?:\([^()]*\)|<[^<>]*>|[^,()]*)"), r"\1"),
    (re.compile(rf"\b{_CONTAINERS}\("), _CALL),
    (re.compile(rf"\b(?:{_JULIA_TYPES}|MatrixForm|TableForm)(?=\[)"), ""),
)
_OPENING = re.compile(r"(?<![\w\]{])[\[{(\x02]")
_WORD = re.compile(r"(?<![\w.`])(?!nan|inf)[^\W\d]", re.IGNORECASE)
_SEPARATORS = ' \t\n,;"\\'
_NUMPY_LINE_WIDTH = 75
_DEEPEST = 100


class _List(NamedTuple):
    """An innermost pair of brackets. `parent` is where the list around it opens, or -1."""

    line: Line
    parent: int


@dataclass
class _Open:
    bracket: str
    number: int
    position: int
    label: str
    holds_lists: bool = False


def _without_syntax(text: str) -> str:
    """Without the names of types and their arguments."""
    if text.encode().translate(None, b"0123456789.e+-,;[]{}() \t\n"):
        for pattern, replacement in _SYNTAX:
            checkpoint("reading brackets")
            text = pattern.sub(replacement, text)
    return text


def _split_at_list(content: str) -> tuple[str, str] | None:
    """What stands before a list of numbers that opens on this line, and the list."""
    if not _BRACKET.search(content):
        return None
    text = _without_syntax(content[:2000])
    opening = _OPENING.search(text)
    if opening is None or _WORD.search(text[opening.start() : opening.start() + 200]):
        return None
    return text[: opening.start()].strip(_SEPARATORS), text[opening.start() :]


def opens_list(content: str, following: str) -> bool:
    """Whether a table in brackets starts here. A lone `bounds: [0, 1]` above other numbers is a title."""
    if (split := _split_at_list(content)) is None:
        return False
    label, rest = split
    if not label or not following or not re.fullmatch(r"[\[({][^\[({;]*[\])}]\W*", rest):
        return True
    after = _split_at_list(following)
    return after is not None and re.sub(r"\d+", "", after[0]) == re.sub(r"\d+", "", label)


def _innermost_lists(text: str, number: int) -> tuple[list[_List], Line]:
    """The lists in a text that starts on line `number`, and what follows the last."""
    lists: list[_List] = []
    stack: list[_Open] = []
    done = 0
    for count, match in enumerate(_BRACKET.finditer(text)):
        if count % LINES_AT_ONCE == 0:
            checkpoint("reading brackets", done, len(text))
        between, bracket = text[done : match.start()], match[0]
        outside = between.strip(_SEPARATORS)
        number, done = number + between.count("\n"), match.end()
        if bracket in _CLOSERS:
            if "\n" in outside or (outside and stack and not outside.endswith(":")):
                raise BadLine(number, f"{brief(outside)} stands outside the brackets of a row")
            if len(stack) == _DEEPEST:
                raise BadLine(number, f"brackets are nested more than {_DEEPEST} deep")
            label = outside.rstrip(":= ")
            if stack:
                stack[-1].holds_lists = True
                label = stack[-1].label if stack[-1].bracket == _CALL else label
            stack.append(_Open(bracket, number, done, label))
            continue
        if not stack or _CLOSERS[stack[-1].bracket] != bracket:
            raise BadLine(number, f"this {bracket} closes no bracket of its kind")
        closed = stack.pop()
        if not closed.holds_lists:
            parent = next((group.position for group in reversed(stack) if group.bracket != _CALL), -1)
            content = between.replace("\\\n", "")  # Mathematica breaks a long line anywhere, even inside a number.
            if not content.strip(_SEPARATORS):
                raise BadLine(closed.number, "there are no numbers in these brackets")
            lists.append(_List(Line(closed.number, content, closed.label), parent))
        elif outside:
            raise BadLine(number, f"{brief(outside)} stands outside the brackets of a row")
    if stack:
        raise BadLine(stack[-1].number, "a bracket opens here and is never closed; is the file cut short?")
    return lists, Line(number, text[done:])


def _parts(line: Line, separators: str) -> Iterator[Line]:
    for number, text in enumerate(line.text.split("\n"), line.number):
        yield from (Line(number, part.strip()) for part in re.split(separators, text) if part.strip(_SEPARATORS))


def _rows_of_one_list(line: Line, s: int | None) -> tuple[list[Line], bool]:
    """MATLAB and Julia end a row with a semicolon or a new line. Others wrap a flat list over lines."""
    if re.search(r";;\s*[^;\s]", line.text):
        raise BadLine(line.number, "Julia's ;; lists a matrix column by column; write it with writedlm")
    rows = list(_parts(line, ";"))
    if ";" in line.text:
        return rows, False
    widths = {len(row.text.replace(",", " ").split()) for row in rows}
    is_wrapped = len(widths) > 1 and len(rows[0].text) > _NUMPY_LINE_WIDTH // 2
    if len(rows) == 1 or rows[0].text.endswith(",") or is_wrapped or (s == 1 and len(widths) == 1):
        return [_on_one_line(line)], True
    if s is None and _NUMPY_LINE_WIDTH - 20 < len(rows[0].text) <= _NUMPY_LINE_WIDTH and "," not in line.text:
        raise BadLine(line.number, "this may be a table, or one list that is wrapped over lines; give s")
    return rows, False


def _on_one_line(line: Line) -> Line:
    return Line(line.number, line.text.replace("\n", " ").replace("'", "").strip(), line.label)


def bracketed_rows(text: str, number: int, s: int | None) -> tuple[list[Line], bool, list[Line]]:
    """The rows of the table that starts on line `number`, whether it is one flat list, and the lines after it."""
    lists, rest = _innermost_lists(_without_syntax(text), number)
    for line, parent in lists:
        if re.search(r"\d\D+\d", line.label):
            raise BadLine(line.number, f"{brief(line.label)} stands outside the brackets of a row")
        if parent != lists[0].parent:
            raise BadLine(line.number, "a second table starts here; a file must hold one list of rows")
    footer = list(_parts(rest, "\n"))
    if len(lists) == 1 and (lists[0].parent < 0 or ";" in lists[0].line.text):
        return *_rows_of_one_list(lists[0].line, s), footer
    return [_on_one_line(line) for line, _ in lists], False, footer
