"""The tokeniser: it tells comments, titles, row labels and numbers apart, for files of nets and of points alike."""

import re

from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.limits import require_affordable
from ..._support.text import amount
from .brackets import bracketed_rows, opens_list
from .cells import LINES_AT_ONCE, delimiter_of, heading_cells, split_in_place
from .numbers import FAILED_VALUE, is_number
from .sheet import BadLine, Block, Line, Remark, Sheet
from .titles import is_known_title, is_title

_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\ufeff": "", "\u200b": "", "\x1a": "", "\x02": "\ufffd"} | dict.fromkeys("\u00a0\u202f|│┆", " ")
)
_COLOURS_AND_FENCES = re.compile(r"\x1b\[[0-9;]*m|^```\w*$", re.MULTILINE)
_BLANK = ' \t,;"'
_COMMENT = re.compile(r"#|(?<!\d)//|//(?!\d)|^\s*%")  # Julia writes a fraction as 1//2.
_STARTS_AS_NUMBER = re.compile(r'\s*"?[-+]?\.?\d')
_RULE = re.compile(r"[\s:+]*[-=_─-╿]{3}[-=_─-╿\s:+]*")
_ELISION = re.compile(r"(?<![^\s,;\[{(])(?:\.{2,3}|[…⋮⋯⋱]|<<\d+>>)(?![^\s,;\]})])|\breached\b.{0,40}max\.print")
_R_COLUMNS = re.compile(r"(?:\s*\[,\d+\])+\s*")
_R_ELEMENT = re.compile(r"\s*\[(\d{1,18})\]\s+(?=\S)")
_ROW_LABELS = (
    re.compile(r"\s*\[(\d+),\]"),
    re.compile(r'\s*"(\d+|[^\W\d][^",]*)"\s*[\s,;](?=[^"]*\d)(?![^"]*")'),
    re.compile(r"\s*((?:[^\W\d]+ *)?[\[(#]?\d+[\])]?)\s*[:=](?=\s*[-+]?\.?\d)"),
)
_REPEAT = re.compile(r"(?<![^\s,])(\d{1,5})\*([-+.\d][-+.\dDEde]{0,40})(?![^\s,])")
_BYTES_PER_LINE, _BYTES_PER_CHARACTER = 300, 20
_NANOSECONDS_PER_LINE = 6000


def plain_text(text: str) -> str:
    """A file's text, without what a terminal, a word processor or a Markdown page adds to it."""
    if not text.isascii() or any(mark in text for mark in "\x1a\x02|"):
        text = text.translate(_TYPOGRAPHY)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return _COLOURS_AND_FENCES.sub("", text) if "\x1b" in text or "```" in text else text


def _raw_lines(text: str) -> list[str]:
    count = text.count("\n")
    require_affordable(
        f"reading {amount(count)} lines", memory=count * _BYTES_PER_LINE, nanoseconds=count * _NANOSECONDS_PER_LINE
    )
    return text.split("\n")


def _without_comment(number: int, text: str, sheet: Sheet) -> str:
    if (mark := _COMMENT.search(text)) is None:
        return text
    if FAILED_VALUE.match(text, mark.start()):
        raise BadLine(number, f"a spreadsheet's error stands where a value belongs: {sheet.quote(number)}")
    content = text[: mark.start()]
    sheet.comments[number] = text[mark.end() :].strip(_BLANK)
    return content.replace('"', "") if content.count('"') % 2 else content


def _contents(text: str, sheet: Sheet, *, of_points: bool) -> list[Line]:
    """The lines that hold more than a comment or a rule."""
    has_comments = "#" in text or "%" in text or "//" in text
    may_have_failed = of_points and any(mark in text for mark in "#Nnm")
    contents: list[Line] = []
    raw_lines = _raw_lines(text)
    for number, raw in enumerate(raw_lines, 1):
        if number % LINES_AT_ONCE == 0:
            checkpoint("reading lines", number, len(raw_lines))
        content = FAILED_VALUE.sub("nan", raw) if may_have_failed else raw
        content = _without_comment(number, content, sheet) if has_comments else content
        if content.strip(_BLANK) and not _RULE.fullmatch(content):
            contents.append(Line(number, content.rstrip()))
        elif number not in sheet.comments:
            sheet.blanks.append(number)
            may_be_row = len(contents) > 2 or not raw.strip(_BLANK)  # A rule under a heading is none.
            if of_points and raw.strip() and may_be_row and not sheet.remarks:
                sheet.remarks.append(Remark(f"rows with no values were skipped, from line {number}", is_guess=True))
    return contents


def _refuse_elision(lines: list[Line]) -> None:
    for line in lines:
        text = line.text
        if (".." in text or "<<" in text or "max.print" in text or not text.isascii()) and _ELISION.search(text):
            raise BadLine(
                line.number,
                "the program left values out here when it printed the table; save it instead, as with numpy.savetxt, "
                "to_csv, write.csv or writedlm",
            )


def _mark_labels(lines: list[Line]) -> None:
    """Move row labels out of the text. A title can start like one, so the last lines must have them too."""
    last_lines = lines[1:][-3:] or lines
    pattern = next((pattern for pattern in _ROW_LABELS if any(pattern.match(line.text) for line in last_lines)), None)
    if pattern is None:
        return
    for i, line in enumerate(lines):
        if i % LINES_AT_ONCE == 0:
            checkpoint("reading row names", i, len(lines))
        if match := pattern.match(line.text):
            rest = line.text[match.end() :]
            if (i and lines[i - 1].label) or not is_title(rest, ""):
                lines[i] = Line(line.number, rest, match[1])
        elif _R_COLUMNS.fullmatch(line.text):
            lines[i] = Line(line.number, re.sub(r"\[,(\d+)\]", r"V\1", line.text))


def _joined_r_vectors(lines: list[Line]) -> list[Line] | None:
    """R starts each line of a vector with the place of its first element, so [1] starts a new vector."""
    vectors: list[tuple[int, list[str]]] = []
    for line in lines:
        checkpoint("reading lines")
        if (match := _R_ELEMENT.match(line.text)) is None:
            return None
        if match[1] == "1":
            vectors.append((line.number, []))
        if not vectors or int(match[1]) != len(vectors[-1][1]) + 1:
            return None
        vectors[-1][1].extend(line.text[match.end() :].split())
    return [Line(number, " ".join(cells)) for number, cells in vectors]


def _read_blocks(sheet: Sheet, lines: list[Line]) -> None:
    """Sort the lines, from the first of numbers on, into blocks."""
    block, is_wrapped, repeated = sheet.blocks[0], False, 0
    blanks = set(sheet.blanks)
    for i, line in enumerate(lines):
        if i % LINES_AT_ONCE == 0:
            checkpoint("reading lines", i, len(lines))
        # pandas ends a heading with a backslash if more columns follow, after an empty line.
        if line.text.endswith("\\") or (is_wrapped and line.number - 1 in blanks):
            heads, is_wrapped = True, line.text.endswith("\\")
        elif line.label or (_STARTS_AS_NUMBER.match(line.text) and i < len(lines) - 1 and "*" not in line.text):
            heads = False
        else:
            heads = i > 0 and is_title(line.text, lines[i - 1].text)
        if heads and block.lines:
            sheet.blocks.append(block := Block())
        if heads:
            block.titles.append(line)
        elif "*" in line.text:  # Fortran may write 3*0.5 for three equal values.
            repeated += sum(int(count) * (len(cell) + 2) for count, cell in _REPEAT.findall(line.text))
            require_affordable("expanding repeated values", memory=_BYTES_PER_CHARACTER * repeated)
            block.lines.append(line._replace(text=_REPEAT.sub(_repeated, line.text)))
        else:
            block.lines.append(line)
    if not block.lines:
        sheet.footer = sheet.blocks.pop().titles


def _repeated(match: re.Match[str]) -> str:
    is_repeat = int(match[1]) > 1 and is_number(match[2])
    return (", " if "," in match.string else " ").join([match[2]] * int(match[1])) if is_repeat else match[0]


def _read_brackets(sheet: Sheet, lines: list[Line], s: int | None) -> None:
    pieces, number = [], lines[0].number
    for line in lines:
        pieces += ["\n" * (line.number - number), line.text]
        number = line.number
    rows, is_flat, sheet.footer = bracketed_rows("".join(pieces), lines[0].number, s)
    sheet.blocks[0].lines, sheet.layout = rows, "flat" if is_flat else "nested"


def _read_body(sheet: Sheet, lines: list[Line], s: int | None) -> None:
    for start, line in enumerate(lines):
        checkpoint("reading titles", start, len(lines))
        following = lines[start + 1].text if start + 1 < len(lines) else ""
        may_be_list = not line.label and not is_known_title(line.text)
        if may_be_list and _R_ELEMENT.match(line.text) and (vectors := _joined_r_vectors(lines[start:])):
            sheet.blocks[0].lines, sheet.layout = vectors, "flat" if len(vectors) == 1 else "nested"
        elif may_be_list and opens_list(line.text, following):
            _refuse_elision(lines[start:])
            _read_brackets(sheet, lines[start:], s)
        elif line.label or not is_title(line.text, following):
            _refuse_elision(lines[start:])
            _read_blocks(sheet, lines[start:])
        else:
            sheet.blocks[0].titles.append(line)
            continue
        return


def _split_cells(sheet: Sheet) -> None:
    lines = sheet.blocks[0].lines
    delimiter = delimiter_of(lines)
    if sheet.layout == " " and delimiter is not None:
        sheet.layout = delimiter
    elif sheet.layout == " " and any(line.text != " ".join(line.text.split()) for line in lines[:100]):
        sheet.layout = "aligned"
    for block in sheet.blocks:
        split_in_place(block.lines, delimiter)
        if block.titles and not is_known_title(block.titles[-1].text):
            block.heading = heading_cells(block.titles[-1], delimiter)


def sheet_of(text: str, source: str = "", *, of_points: bool = False, s: int | None = None) -> Sheet:
    """The lines of numbers in the `plain_text` of `source`, split into cells. `s`, if known, is the length of a row."""
    sheet = Sheet([Block()], source=source or text)
    lines = _contents(text, sheet, of_points=of_points)
    if lines:
        _mark_labels(lines)
        _read_body(sheet, lines, s)
    if not sheet.blocks or not sheet.blocks[0].lines:
        raise InvalidInput(f"there are no {'rows of ' if re.search('[0-9]', text) else ''}numbers in it")
    del lines  # Each line is now freed as soon as it is split.
    _split_cells(sheet)
    return sheet
