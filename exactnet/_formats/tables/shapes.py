"""The one place that decides a table's shape: what is a heading, a row name or a block of columns."""

import re
from collections import Counter
from itertools import pairwise

from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.text import brief
from .headings import has_decimals, heads_columns, heads_one_column, value_of
from .numbers import exact_value, is_number, respelled, whole_value
from .sheet import INNER_SPACE, BadLine, Block, Line, Remark, Sheet
from .titles import is_known_title, is_word, stated_columns, stated_exponent, stated_shape

_INDEX_NAMES = ("", "h", "index", "idx", "id", "row", "_row", "rownames", f"unnamed:{INNER_SPACE}0", "...1")
_SAMPLE = 1000
_FEW = 3
_MOST_REMARKS = 20
_HOW_TO_SETTLE = "give --header or --no-header (header=True or False)"


def _counts_from(cells: list[str], *starts: int) -> bool:
    return any(cells == [str(start + j) for j in range(len(cells))] for start in starts)


def _first_column_counts(lines: list[Line]) -> bool:
    first = lines[0].first
    start = whole_value(first)
    if lines[0].width < 2 or start is None or not 0 <= start < 2**64:
        return False
    for count, line in enumerate(lines, start):
        if count % _SAMPLE == 0:
            checkpoint("reading row names")
        cell = line.first
        if not (cell == str(count) if cell.isdigit() and len(cell) < 20 else value_of(cell) == count):
            return False
    return True


def _are_column_names(names: list[str]) -> bool:
    """As V1 V2 V3, 0 1 2 or x y z, and unlike the words of a title."""
    stems = {name.rstrip("0123456789") for name in names}
    return (len(stems) == 1 and stems.isdisjoint(names)) or all(len(name) == 1 and name.isalpha() for name in names)


def _without_first_column(lines: list[Line]) -> list[Line]:
    parts = ((line.number, *line.text.partition(" ")) for line in lines)
    return [Line(number, rest, first) for number, first, _, rest in parts]


class _Shaper:
    """`s` is the width, if it is known. Where a doubt remains, `strict` refuses what is otherwise remarked on."""

    def __init__(self, sheet: Sheet, s: int | None, header: bool | None, *, strict: bool) -> None:
        self.sheet, self.s, self.header, self.strict = sheet, s, header, strict
        self.is_free_text = sheet.layout not in ("nested", "flat", "json")
        self.said_rows_are_counted = False

    def remark(self, text: str, *, is_guess: bool = False) -> None:
        if len(self.sheet.remarks) < _MOST_REMARKS and Remark(text, is_guess) not in self.sheet.remarks:
            self.sheet.remarks.append(Remark(text, is_guess))

    def drop_margin(self, block: Block) -> None:
        """A table need not start in a spreadsheet's first column."""
        if block.lines[0].first == "":
            margin = min(len(line.text) - len(line.text.lstrip(" ")) for line in block.lines)
            block.lines = [line._replace(text=line.text[margin:]) for line in block.lines]
            block.heading = block.heading[margin:]

    def starts_with_heading(self, block: Block) -> bool:
        """Whether a first line of numbers only numbers the columns, as pandas does."""
        first, rest = block.lines[0], block.lines[1:]
        cells = first.cells
        fits_columns = len(block.heading) == first.width and self.sheet.layout in (",", ";")
        if not rest or (len(block.heading) > 1 and (fits_columns or _are_column_names(block.heading))):
            return False
        if self.header is not None and block is self.sheet.blocks[0]:
            return self.header and len(block.heading) != first.width
        if first.label or not self.is_free_text:
            return False
        if cells[0].lower() in _INDEX_NAMES or (is_word(cells[0]) and not is_word(rest[0].first)):
            return len(cells) > 1 and _counts_from(cells[1:], 0) and (len(cells) > 2 or _first_column_counts(rest))
        if not _counts_from(cells, 0, 1):
            return False
        if rest[0].label or (rest[0].width == len(cells) + 1 and self.starts_with_names(rest)):
            return rest[0].width == len(cells) + (not rest[0].label)
        if rest[0].width != len(cells) or (len(cells) == 1 and cells != ["0"]):
            return False
        return self.settled(first, rest)

    def settled(self, first: Line, rest: list[Line]) -> bool:
        """A row that may be a point is dropped only on evidence. Where that is open, the file is refused."""
        heads = heads_one_column(rest) if first.width == 1 else heads_columns(first, rest, self.sheet.layout)
        if heads is False and (first.width == 1 or first.first != "0"):
            return False
        if heads and set(rest[0].cells) != {"0"}:
            return True
        doubt = f"{self.sheet.quote(first.number)} may be a row of the table, or pandas' numbers of the columns"
        # Most sequences start at 0, and exactnet itself writes integers between single spaces.
        is_usual = first.width == 1 or (self.sheet.layout == " " and not has_decimals(rest))
        advice = "delete it, or put names such as x1, x2 above it" if self.strict else _HOW_TO_SETTLE
        if not is_usual and (heads is None or self.strict):
            raise BadLine(first.number, f"{doubt}; {advice}")
        taken = "to number the columns, as the origin follows" if heads else "as a row"
        self.remark(f"line {first.number} was taken {taken}, but {doubt}; {advice}", is_guess=True)
        return bool(heads)

    def take_numeric_heading(self, block: Block) -> None:
        first, rest = block.lines[0], block.lines[1:]
        if self.starts_with_heading(block):
            block.titles.append(first)
            block.lines, block.heading = rest, first.cells
        elif self.header is False or not self.is_free_text:
            return
        elif rest and first.width <= 2 and first.text.replace(" ", "").isdigit() and has_decimals(rest):
            sizes = str(len(rest)), str(rest[0].width)
            if first.text != "1" and first.cells in ([*sizes], [*sizes[::-1]], [sizes[0]]):
                self.remark(f"line {first.number} gives the size of the table, and was skipped")
                block.lines = rest

    def starts_with_names(self, lines: list[Line]) -> bool:
        return _first_column_counts(lines) or (lines[0].width > 1 and all(is_word(line.first) for line in lines))

    def has_row_names(self, block: Block, s: int | None) -> bool:
        lines, heading, width = block.lines, block.heading, block.lines[0].width
        if width < 2 or lines[0].label or self.sheet.layout in ("nested", "flat"):
            return False
        if all(is_word(line.first) for line in lines):
            return len(lines) > 1 or bool(heading)
        leaves_room = len(heading) == width - 1 and _are_column_names(heading)
        is_unnamed = len(heading) == width and heading[0] == ""
        if (leaves_room or is_unnamed) and all(line.first.isdigit() for line in lines):
            # An index that skips or is shuffled is still an index.
            return len({line.first for line in lines}) == len(lines) and (width != s or width > 2 or is_unnamed)
        if width == s or not _first_column_counts(lines):
            return False
        if len(heading) == width and heading[0].lower() in _INDEX_NAMES:
            return True
        if len(lines) < 2:
            return False
        if has_decimals(lines, skipped_columns=1) or width - 1 == s:
            self.said_rows_are_counted = True
            self.remark("the first column counts the rows, and was skipped", is_guess=True)
            return True
        if len(lines) > 2 and len(heading) != width and lines[0].first in ("0", "1"):
            self.doubt_first_column(lines[0].number)
        return False

    def doubt_first_column(self, number: int) -> None:
        doubt = "the first column may hold values, or count the rows"
        if self.strict and self.sheet.layout != " ":
            raise BadLine(number, f"{doubt}; delete it (index=False), or put names such as x1, x2 above the columns")
        self.remark(f"{doubt}; it was kept", is_guess=True)

    def check_labels(self, lines: list[Line]) -> None:
        seen: set[str] = set()
        for line in lines:
            if bool(line.label) != bool(lines[0].label):
                raise self.sheet.bad_line(line.number, "either every row must have a name, or none")
            if line.label in seen and re.search(r"\d", line.label):
                raise self.sheet.bad_line(line.number, f"two rows have the name {brief(line.label)}")
            seen.add(line.label)
        if lines[0].label and not self.said_rows_are_counted:
            self.remark("the names of the rows were skipped")

    def check_heading(self, block: Block) -> None:
        names = block.heading[1:] if block.heading[:1] == [""] else block.heading
        if len(names) < 2 or not _are_column_names(names):
            return
        if len(block.heading) > block.lines[0].width + bool(block.lines[0].label):
            self.remark(f"the heading names {len(names)} columns, and the last has no values", is_guess=True)
        if any(name[-1:].isdigit() for name in names) and names != sorted(names, key=lambda name: (len(name), name)):
            self.remark(f"the columns were taken in the file's order, {brief(names)}", is_guess=True)

    def strip_names(self, block: Block) -> None:
        self.drop_margin(block)
        self.take_numeric_heading(block)
        self.check_heading(block)
        if self.has_row_names(block, self.s if len(self.sheet.blocks) == 1 else None):
            block.lines = _without_first_column(block.lines)
            # pandas saves an index again when it was read back as a column.
            is_named = len(block.heading) > block.lines[0].width and block.heading[1].lower() in _INDEX_NAMES
            if is_named and _first_column_counts(block.lines):
                block.lines = _without_first_column(block.lines)
        if any(line.label for line in block.lines):
            self.check_labels(block.lines)

    def require_width(self, lines: list[Line], width: int) -> None:
        for line in lines:
            if line.width != width:
                cut = "; is the file cut short?" if line is lines[-1] and line.width < width and len(lines) > 1 else ""
                if self.strict:
                    raise BadLine(line.number, f"this line must have {width} values, not {line.width}{cut}")
                raise self.sheet.bad_line(line.number, f"a point must have {width} coordinates, not {line.width}{cut}")

    def side_by_side(self, blocks: list[Block]) -> list[Line]:
        """Join the blocks into which R, pandas, MATLAB and Octave cut a table that is wider than the screen."""
        first, done, names = blocks[0], 0, set[str]()
        for block in blocks:
            width = block.lines[0].width
            self.require_width(block.lines, width)
            columns = next(filter(None, (stated_columns(title.text) for title in block.titles)), None)
            is_named = block.lines[0].label and len(block.heading) == width and names.isdisjoint(block.heading)
            same_rows = [line.label for line in block.lines] == [line.label for line in first.lines]
            if not same_rows or not (columns == range(done, done + width) or (is_named and columns is None)):
                title = (blocks[1] if block is first else block).titles[0]
                cause = f"{self.sheet.quote(title.number)} interrupts the table, and no further columns of it follow"
                raise BadLine(title.number, cause)
            done += width
            names.update(block.heading)
        self.remark(f"{len(blocks)} blocks of columns were joined")
        rows = zip(*(block.lines for block in blocks), strict=True)
        return [Line(parts[0].number, " ".join(part.text for part in parts)) for parts in rows]

    def unwrapped(self, lines: list[Line]) -> list[Line]:
        """Some Fortran compilers break a row into full lines and a shorter last one."""
        full = lines[0].width
        period = next((i for i, line in enumerate(lines[:_SAMPLE], 1) if line.width != full), 0)
        if not period or self.strict or self.sheet.layout != "aligned" or len(lines[0].text) < 40:
            return lines
        widths = [line.width for line in lines]
        if widths[period - 1] > full or len(lines) == period or widths != widths[:period] * (len(lines) // period):
            return lines
        self.remark(f"each point was taken to run over {period} lines", is_guess=True)
        starts = pairwise(range(0, len(lines) + 1, period))
        return [Line(lines[i].number, " ".join(line.text for line in lines[i:j])) for i, j in starts]

    def with_decimal_commas(self, lines: list[Line]) -> list[Line]:
        """0,5 alone on each line is one decimal or two integers."""
        if self.sheet.layout != "," or self.strict or not all(re.fullmatch(r"-?\d+( \d+)?", x.text) for x in lines):
            return lines
        if self.s == 1:
            return [line._replace(text=line.text.replace(" ", ",")) for line in lines]
        if self.s is None and all(line.first == "0" for line in lines):
            cause = f"{brief(lines[-1].text.replace(' ', ','))} may be one decimal or two integers; give s"
            raise BadLine(lines[-1].number, cause)
        return lines

    def as_column(self, line: Line) -> list[Line]:
        """A flat list, like an array with one axis, holds points in one dimension, unless it is just one point."""
        if self.strict or line.width in (1, self.s):
            return [line]
        if self.s not in (None, 1):
            cause = f"this is one flat list of {line.width} values; write each point as a list of {self.s}"
            raise self.sheet.bad_line(line.number, cause)
        if self.s is None and line.width <= _FEW:
            self.remark("a flat list was taken as one point", is_guess=True)
            return [line]
        if self.s is None:
            self.remark(f"a flat list was taken as {line.width:,} points in one dimension", is_guess=True)
        return [Line(line.number, cell) for cell in line.cells]

    def check_blocks_are_whole(self) -> None:
        blocks = self.sheet.blocks
        for title in blocks[0].titles:
            if (columns := stated_columns(title.text)) is not None and columns != range(blocks[0].lines[0].width):
                raise BadLine(
                    title.number, f"{self.sheet.quote(title.number)} names other columns than those that follow"
                )
        announced = [title for title in self.sheet.footer if stated_columns(title.text) is not None]
        announced += [title for title in blocks[-1].titles + self.sheet.footer if title.text.endswith("\\")]
        if announced:
            raise BadLine(announced[0].number, "more columns are announced than follow; is the file cut short?")

    def check_stated_shape(self, lines: list[Line], titles: list[Line]) -> None:
        found = len(lines), lines[0].width
        stated = [shape for title in titles if (shape := stated_shape(title.text))]
        # Octave's save
        sizes = re.findall(r"^rows: (\d{1,18})\ncolumns: (\d{1,18})$", "\n".join(self.sheet.comments.values()), re.M)
        for shape in stated + [tuple(map(int, size)) for size in sizes]:
            if shape != found[: len(shape)]:
                said = " × ".join(map(str, shape))
                raise InvalidInput(f"the file states the size {said}, but its table is {found[0]} × {found[1]}")

    def account_for(self, title: Line, width: int, *, is_footer: bool) -> None:
        """Say that a title was skipped, unless it may hide a row."""
        if is_known_title(title.text):
            return
        cells = re.findall(r'[^\s,;"\[\](){}:=]+', title.text)
        last = cells[-width:]
        holds_row = len(cells) > width and all(map(is_number, last)) and not _counts_from(last, 0, 1)
        is_point = holds_row and width > 1 and all(0 <= exact_value(respelled(cell)) < 1 for cell in last)
        if is_point or (is_footer and (self.strict or len(cells) == width or not any(map(is_word, cells)))):
            cause = f"{self.sheet.quote(title.number)} may be a row of the table; correct it, or start it with #"
            raise BadLine(title.number, cause)
        if len(self.sheet.remarks) < _MOST_REMARKS:
            skipped = f"line {title.number} was skipped: {self.sheet.quote(title.number)}"
            self.remark(skipped, is_guess=holds_row or is_footer)

    def scaled(self, lines: list[Line], titles: list[Line]) -> list[Line]:
        exponents = [(t.number, e) for t in titles if (e := stated_exponent(t.text)) is not None]
        if not exponents:
            return lines
        number, exponent = exponents[-1]
        if len(exponents) > 1 or number > lines[0].number:
            raise BadLine(number, "a common factor must stand once, above the table")
        self.remark(f"the common factor 1e{exponent} was applied")
        return [line._replace(text=" ".join(f"{cell}e{exponent}" for cell in line.cells)) for line in lines]

    def table(self) -> list[Line]:
        sheet, blocks = self.sheet, self.sheet.blocks
        for block in blocks:
            checkpoint("reading blocks of columns")
            block.lines = self.with_decimal_commas(block.lines)
            self.strip_names(block)
        self.check_blocks_are_whole()
        lines = self.side_by_side(blocks) if len(blocks) > 1 else self.unwrapped(blocks[0].lines)
        lines = self.as_column(lines[0]) if sheet.layout == "flat" else lines
        is_turned = len(lines) == self.s and all(line.width == lines[0].width for line in lines)
        ((usual_width, _),) = Counter(line.width for line in lines[:_SAMPLE]).most_common(1)
        self.require_width(lines, usual_width if self.s is None or is_turned else self.s)
        titles = [title for block in blocks for title in block.titles]
        for title in titles + sheet.footer:
            checkpoint("reading titles")
            self.account_for(title, lines[0].width, is_footer=title.number >= blocks[-1].lines[-1].number)
        self.check_stated_shape(lines, titles + sheet.footer)
        return self.scaled(lines, titles + sheet.footer)


def table_of_points(sheet: Sheet, s: int | None, header: bool | None) -> list[Line]:
    """Lines of values alone, with s columns, or else with s rows. What was skipped is added to the sheet's remarks."""
    return _Shaper(sheet, s, header, strict=False).table()


def table_of_matrices(sheet: Sheet) -> list[Line]:
    """Any integers can be matrices, so where a line or a column may be names, the file is refused."""
    return _Shaper(sheet, None, None, strict=True).table()
