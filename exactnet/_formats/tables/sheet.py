"""What the tokeniser makes of a file: blocks of lines of cells, with the text around them."""

import logging
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._support.exceptions import InvalidInput
from ..._support.files import FilePath, file_name
from ..._support.text import brief

# Cells are kept joined by spaces, which costs a tenth of a list of them. This stands for a space inside a cell.
INNER_SPACE = "\u00a0"
_LONGEST_QUOTE = 100


class BadLine(InvalidInput):
    """Where several readings of a file fail, the one that got the furthest is reported."""

    def __init__(self, number: int, cause: str, unit: str = "line") -> None:
        super().__init__(f"{unit} {number}: {cause}")
        self.number = number


class Line(NamedTuple):
    """`label` is a row's name where the file marks it as one, as in `[3,]`, `"3"` or `point 3:`."""

    number: int
    text: str
    label: str = ""

    @property
    def cells(self) -> list[str]:
        return self.text.split(" ")

    @property
    def width(self) -> int:
        return self.text.count(" ") + 1

    @property
    def first(self) -> str:
        return self.text.partition(" ")[0]


class Remark(NamedTuple):
    """Something that a reader skipped or assumed. It is a guess if the file could mean something else."""

    text: str
    is_guess: bool = False


@dataclass
class Block:
    """Lines of numbers under their titles. `heading` is the last title, split into cells."""

    titles: list[Line] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    heading: list[str] = field(default_factory=list)


@dataclass
class Sheet:
    """A file's numbers, still as text.

    Attributes:
        blocks: The runs of lines of numbers that titles separate.
        footer: The titles after the last numbers.
        comments: The comment on each line that has one.
        blanks: The numbers of the empty lines.
        layout: What separates the cells: ",", ";", " " for single spaces as exactnet writes them, or "aligned" for
            other white space. Or "nested" for lists of rows, "flat" for one list, and "json" for an object's rows.
        source: The file's text as it stands, for quoting.
    """

    blocks: list[Block] = field(default_factory=list)
    footer: list[Line] = field(default_factory=list)
    comments: dict[int, str] = field(default_factory=dict)
    blanks: list[int] = field(default_factory=list)
    layout: str = " "
    remarks: list[Remark] = field(default_factory=list)
    source: str = ""

    def quote(self, number: int) -> str:
        line = re.match(rf"(?:[^\r\n]*+(?:\r\n|\r|\n)){{{number - 1}}}+([^\r\n]*)", self.source)
        text = line[1].strip() if line else ""
        return repr(text) if len(text) <= _LONGEST_QUOTE else brief(text)

    @property
    def lines(self) -> list[Line]:
        """The lines of a file that may have titles only at its top."""
        if stray := self.blocks[1].titles if len(self.blocks) > 1 else self.footer:
            raise BadLine(stray[0].number, f"there must be numbers here, not {self.quote(stray[0].number)}")
        return self.blocks[0].lines

    @property
    def preamble(self) -> list[str]:
        """The comments and titles before the first numbers."""
        titles, first = self.blocks[0].titles, self.blocks[0].lines[0].number
        comments = [text for number, text in self.comments.items() if number < first]
        return comments + [title.text.strip(' \t,;"') for title in titles]

    def bad_line(self, number: int, cause: str) -> BadLine:
        return BadLine(number, cause, "row" if self.layout == "json" else "line")


def quoted(cell: str) -> str:
    return brief(cell.replace(INNER_SPACE, " "))


def log_guesses(path: FilePath, remarks: list[Remark]) -> None:
    """For a reader that returns no remarks. Unless logging is set up otherwise, they go to standard error."""
    for remark in remarks:
        if remark.is_guess:
            logging.getLogger("exactnet").warning("%s: %s", file_name(path), remark.text)
