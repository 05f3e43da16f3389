"""Which format a file of a net is in. Where two fit, the user is asked."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ..._net import DigitalNet
from ..._support.exceptions import InvalidInput
from ..._support.files import FilePath, HoldsANet, HoldsPoints, decode, named_in_errors
from ..._support.text import brief
from ..tables.arrays import is_npy
from ..tables.containers import contents_of
from ..tables.json_tables import holds_objects
from ..tables.lines import plain_text, sheet_of
from ..tables.shapes import table_of_matrices
from ..tables.sheet import BadLine, Line, Remark, Sheet, log_guesses
from .bare_tables import BIT_ORDERS, looks_like_ssj_table, plausible_orders, read_table
from .damage import refuse_a_cut_number, refuse_rounded_values
from .directions import HEADERS, read_sobol
from .lattices import read_latnet_lattice, read_plattice
from .matbuilder import has_square_blocks, looks_like_matbuilder, read_matbuilder, stated_base
from .matrices import read_dnet, read_latnet
from .net_json import read_json
from .not_nets import refuse_points, refuse_what_it_announces, refuse_what_it_resembles
from .source import Row, Rows, Source, integer_rows
from .ssj import read_ssj

# Each format with its layouts of the header.
_READERS: dict[str, list[Callable[[Rows], Source]]] = {
    "dnet": [read_dnet],
    "plattice": [read_plattice],
    "soboljk": [partial(read_sobol, header=header, with_polynomials=True) for header in HEADERS],
    "sobol": [partial(read_sobol, header=header, with_polynomials=False) for header in HEADERS],
    "latnet": [partial(read_latnet, interlaced=interlaced) for interlaced in (False, True)],
    "latnet-lattice": [partial(read_latnet_lattice, interlaced=interlaced) for interlaced in (False, True)],
    "ssj": [read_ssj],
}
_STARTING_WITH_BASE = ("dnet", "plattice", "ssj")
_Reading = tuple[str, Source]
_MEMORY_PER_BYTE = 10
_ANNOUNCEMENTS = (
    ("dnet", r"dnet"),
    ("plattice", r"plattice"),
    ("soboljk", r"soboljk|d\W+s\W+a\W+m_i|parameters for sobol points, in jk format"),
    ("sobol", r"sobol|(parameters|initial direction numbers) m_\{j,c\} for sobol points"),
    ("latnet", r"parameters for a digital net in base 2"),
    ("latnet-lattice", r"parameters for a polynomial lattice rule in base 2"),
)


def _announced_format(sheet: Sheet, suffix: str) -> str | None:
    first_comment = next(iter(sheet.comments.values()), "")
    # A bare word "Sobol" may be anyone's title; as the first comment it is LDData's keyword.
    texts = [" ".join(text.lower().split()) for text in sheet.preamble]
    texts = [text for text in texts if text != "sobol" or first_comment == "sobol"]
    for name, pattern in _ANNOUNCEMENTS:
        if any(re.fullmatch(pattern, text) for text in texts):
            return name
    is_col = suffix == ".col" or any(comment.startswith("exactnet col 1") for comment in sheet.comments.values())
    return "col" if is_col else None


def _formats_with_a_header(sheet: Sheet) -> list[str]:
    first_comment = sheet.comments.get(sheet.lines[0].number, "").lower()
    if re.search(r"\bbase\b", first_comment):
        return list(_STARTING_WITH_BASE)
    return [name for name in _READERS if "dimension" not in first_comment or name not in _STARTING_WITH_BASE]


def _stated_polynomial(sheet: Sheet) -> int | None:
    """From the comment in which exactnet gives its version of dnet."""
    for text in sheet.preamble:
        if match := re.fullmatch(r"exactnet\W+dnet\W+(\d{1,9})(?:\W+polynomial\W+(\d{1,400}))?\b.*", text):
            if match[1] not in ("1", "2"):
                raise InvalidInput(f"this release reads versions 1 and 2 of its dnet, not {match[1]}")
            return int(match[2]) if match[2] else None
    return None


def _readings(
    rows: Sequence[Row], formats: Sequence[str], polynomial: int | None = None
) -> tuple[list[_Reading], list[tuple[str, BadLine]]]:
    readings, failures = [], []
    for name in formats:
        for read in _READERS[name]:
            try:
                readings.append((name, read(Rows(rows, polynomial))))
            except BadLine as failure:
                failures.append((name, failure))
    return readings, failures


def _source_with_a_header(rows: Sequence[Row], formats: Sequence[str], polynomial: int | None) -> Source:
    readings, failures = _readings(rows, formats, polynomial)
    if len(readings) == 1:
        return readings[0][1]
    if readings:
        names = " and as ".join(name for name, _ in readings)
        raise InvalidInput(f"line {rows[0].number}: the header can be read as {names}; give the format")
    fitting = [name for name, _ in _readings(rows, list(_READERS), polynomial)[0]]
    if len(rows[0].values) > 1 and all(len(row.values) == len(rows[0].values) for row in rows):
        fitting += [f"{name} ({BIT_ORDERS[name]})" for name in plausible_orders(rows)]
    advice = f"the file fits the format {' or '.join(dict.fromkeys(fitting))}" if fitting else ""
    if len(formats) > 2:
        refuse_what_it_resembles(rows)
        if advice:
            raise InvalidInput(f"nothing in it names its format, so give that: {advice}")
    name, furthest = max(failures, key=lambda failure: failure[1].number)
    raise InvalidInput(f"{furthest} (read as {name}){advice and '; '}{advice}")


def _checked_rows(lines: Sequence[Line], text: str, name: str | None, *, is_given: bool) -> list[Row]:
    rows = integer_rows(lines)
    if not is_given:
        refuse_rounded_values(rows)
    if name in ("col", "dnet", "ssj-table"):
        refuse_a_cut_number(text, rows[-1])
    return rows


def _source(sheet: Sheet, text: str, suffix: str, formats: Sequence[str] | None, b: int | None) -> Source:
    refuse_points(sheet)
    name = _announced_format(sheet, suffix) if formats is None else formats[0] if len(formats) == 1 else None
    if name is None:
        refuse_what_it_announces(sheet)
    if name in BIT_ORDERS:
        rows = _checked_rows(table_of_matrices(sheet), text, name, is_given=formats is not None)
        return read_table(rows, name, sheet.comments.values())
    rows = _checked_rows(sheet.lines, text, name, is_given=formats is not None)
    if name is None and formats is None:
        if looks_like_ssj_table(rows):
            source = _source(sheet, text, suffix, ["ssj-table"], b)
            return replace(
                source, doubt=f"with no header, it was read as SSJ's table (ssj-table): {BIT_ORDERS['ssj-table']}"
            )
        name = "matbuilder" if looks_like_matbuilder(rows, sheet, b or stated_base(sheet)) else None
    if name == "matbuilder":
        return read_matbuilder(rows, sheet, b)
    candidates = [name] if name else formats or _formats_with_a_header(sheet)
    return _source_with_a_header(rows, candidates, _stated_polynomial(sheet))


def refuse_a_net(sheet: Sheet, suffix: str) -> None:
    """Refuse, in place of points, a file that holds a net or a lattice rule."""
    lines = sheet.blocks[0].lines
    if not all(line.text.replace(" ", "").isdigit() for line in lines[:100]):
        return
    refuse_what_it_announces(sheet)
    name = "matbuilder" if has_square_blocks(sheet) else _announced_format(sheet, suffix)
    if name in (None, "sobol"):  # That word may stand above points too.
        is_ragged = len({line.width for line in lines[:100]}) > 1
        has_base = re.search(r"\bbase\b", sheet.comments.get(lines[0].number, "").lower())
        if not (is_ragged or has_base) or not all(re.fullmatch("[0-9]+( [0-9]+)*", line.text) for line in lines):
            return
        name = next((name for name, _ in _readings(integer_rows(lines), list(_READERS))[0]), None)
    if name is not None:
        raise HoldsANet(f"this file holds a net in the format {name}, not points; `exactnet points` lists them")


def read_source(
    path: FilePath, formats: Sequence[str] | None, s: int | None, m: int | None, n: int | None, b: int | None = None
) -> DigitalNet:
    data, suffix, _ = contents_of(path, _MEMORY_PER_BYTE)
    with named_in_errors(path):
        if is_npy(data):
            raise HoldsPoints("this is a NumPy array, not a file of a net")
        text, remarks = plain_text(as_saved := decode(data)), []
        if formats == ["json"] or (formats is None and holds_objects(text)):
            source = read_json(text)
        else:
            sheet = sheet_of(text, as_saved)
            source, remarks = _source(sheet, text, suffix, formats, b), sheet.remarks
        net = source.net(s, m, n)
        if b not in (None, net.b):
            raise InvalidInput(f"the net is in base {brief(net.b)}, not {brief(b)}")
    log_guesses(path, [*remarks, Remark(source.doubt, is_guess=bool(source.doubt))])
    return net
