"""Splitting lines into cells: which separator a file uses, and what its commas mean."""

import csv
import re

from ..._support.clock import checkpoint
from .sheet import INNER_SPACE, BadLine, Line

LINES_AT_ONCE = 2**14
_QUOTED_OR_BARE = re.compile(r'"([^"]*)"|([^\s"]+)')
_NEEDS_CSV = re.compile(r'[\s"]')


def delimiter_of(lines: list[Line]) -> str | None:
    """None stands for white space. Commas that do not separate cells are decimal commas."""
    sample = lines[:500] + lines[-500:]
    inner = "\n".join(line.text.rstrip(";, \t") for line in sample)
    if ";" in inner:
        return ";"
    spaced = [re.search(r'[\w."]\s+[-+."\d]', line.text) is not None for line in sample]
    if any(spaced) and sum(spaced) >= sum("," in line.text for line in sample) / 2:
        return None
    if "." not in inner and any(line.text.endswith(";") for line in sample):
        return ";"
    if "." not in inner and re.search(r"0,\d+, |, 0,\d", inner):
        return ", "
    return "," if any("," in line.text for line in sample) else None


def _delimited(line: Line, delimiter: str) -> list[str]:
    try:
        reader = csv.reader([line.text.replace(delimiter, "\0")], delimiter="\0", skipinitialspace=True)
        cells = [INNER_SPACE.join(cell.replace("\0", delimiter).split()) for cell in next(reader, [])]
    except csv.Error as error:
        raise BadLine(line.number, str(error)) from None
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _joined_cells(line: Line, delimiter: str | None) -> str:
    if delimiter is None:
        return " ".join(line.text.replace('"', " ").replace(", ", " ").rstrip(";, \t").split())
    bare = line.text.replace(delimiter + " ", delimiter).rstrip(";, \t")
    if _NEEDS_CSV.search(bare):
        return " ".join(_delimited(line._replace(text=line.text.rstrip(";, \t")), delimiter))
    return bare.replace(delimiter, " ")


def split_in_place(lines: list[Line], delimiter: str | None) -> None:
    for i, line in enumerate(lines):
        if i % LINES_AT_ONCE == 0:
            checkpoint("splitting lines", i, len(lines))
        lines[i] = Line(line.number, _joined_cells(line, delimiter), line.label)


def heading_cells(title: Line, delimiter: str | None) -> list[str]:
    """The names in a title. The first is empty where the title leaves room for row names."""
    title = title._replace(text=title.text.removesuffix("\\"))
    if delimiter is not None:
        return _delimited(title, delimiter)
    if "\t" in title.text.rstrip():
        return _delimited(title, "\t")
    return [inside or bare for inside, bare in _QUOTED_OR_BARE.findall(title.text)]
