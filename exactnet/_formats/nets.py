"""Reading and writing nets: which format a file is in, and never a guess."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from .._net import DigitalNet, require_net
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.files import FilePath, atomic_writer, checked_path, decode, named_in_errors, read_bytes
from .damage import refuse_a_cut_number, refuse_rounded_values
from .directions import HEADERS, read_sobol
from .lattices import read_latnet_lattice, read_plattice
from .lines import BadLine, Sheet, sheet_of
from .matrices import col_lines, dnet_lines, read_col, read_dnet, read_latnet
from .net_json import json_lines, read_json
from .source import Rows, Source, integer_row

# Each format with its layouts of the header.
_READERS: dict[str, list[Callable[[Rows], Source]]] = {
    "dnet": [read_dnet],
    "plattice": [read_plattice],
    "soboljk": [partial(read_sobol, header=header, with_polynomials=True) for header in HEADERS],
    "sobol": [partial(read_sobol, header=header, with_polynomials=False) for header in HEADERS],
    "latnet": [partial(read_latnet, interlaced=interlaced) for interlaced in (False, True)],
    "latnet-lattice": [partial(read_latnet_lattice, interlaced=interlaced) for interlaced in (False, True)],
}
READ_FORMATS = (*_READERS, "col", "json")
WRITERS: dict[str, Callable[[DigitalNet], Iterator[str]]] = {
    "dnet": dnet_lines,
    "col": col_lines,
    "json": json_lines,
}
_ANNOUNCEMENTS = (
    ("dnet", r"dnet"),
    ("plattice", r"plattice"),
    ("soboljk", r"soboljk|d\W+s\W+a\W+m_i|parameters for sobol points, in jk format"),
    ("sobol", r"sobol|(parameters|initial direction numbers) m_\{j,c\} for sobol points"),
    ("latnet", r"parameters for a digital net in base 2"),
    ("latnet-lattice", r"parameters for a polynomial lattice rule in base 2"),
)


def _possible_formats(sheet: Sheet, suffix: str) -> Sequence[str]:
    for name, pattern in _ANNOUNCEMENTS:
        # A bare word "Sobol" may be anyone's title; as the first comment it is LDData's keyword.
        texts = [text for text in sheet.preamble if text.lower() != "sobol" or sheet.comments[:1] == ["sobol"]]
        if any(re.fullmatch(pattern, " ".join(text.lower().split())) for text in texts):
            return [name]
    if suffix == ".col" or any(comment.startswith("exactnet col 1") for comment in sheet.comments):
        return ["col"]
    first_comment = sheet.lines[0].comment.lower()
    if re.search(r"\bbase\b", first_comment):
        return ["dnet", "plattice"]
    return [name for name in _READERS if "dimension" not in first_comment or name not in ("dnet", "plattice")]


def _source(text: str, suffix: str, formats: Sequence[str] | None) -> Source:
    if formats == ["json"] or (formats is None and text.lstrip().startswith("{")):
        return read_json(text)
    sheet = sheet_of(text)
    rows = [integer_row(line) for line in sheet.lines]
    if formats is None:
        refuse_rounded_values(rows)
        formats = _possible_formats(sheet, suffix)
    if formats in (["col"], ["dnet"]):
        refuse_a_cut_number(text, rows[-1])
    if formats == ["col"]:
        return read_col(Rows(rows), sheet.comments)
    readings, failures = [], []
    for name in formats:
        for read in _READERS[name]:
            try:
                readings.append((name, read(Rows(rows))))
            except BadLine as failure:
                failures.append((name, failure))
    if len(readings) == 1:
        return readings[0][1]
    if readings:
        names = " and as ".join(name for name, _ in readings)
        raise InvalidInput(f"line {rows[0].number}: the header can be read as {names}; give the format")
    name, furthest = max(failures, key=lambda failure: failure[1].number)
    others = "; if it is in another format, give that (a .col file needs its suffix or the format col)"
    raise InvalidInput(f"{furthest} (read as {name}{others if len(formats) > 1 else ''})")


def read_source(
    path: FilePath, formats: Sequence[str] | None, s: int | None, m: int | None, n: int | None
) -> DigitalNet:
    data = read_bytes(path)
    with named_in_errors(path):
        return _source(decode(data), checked_path(path).suffix.lower(), formats).net(s, m, n)


def read_net(
    path: FilePath,
    format: str | None = None,
    s: int | None = None,
    m: int | None = None,
    n: int | None = None,
) -> DigitalNet:
    """The net in a file, or its first s coordinates, m columns and n rows. "-" is standard input.

    `format` is "dnet", "plattice", "soboljk", "sobol", "latnet", "latnet-lattice", "col" or "json";
    by default the file must show which. Where a Sobol' file does not fix m it is 32, and n is m.
    For a polynomial lattice n is the degree of the modulus.
    """
    return read_source(path, None if format is None else [check.choice("format", format, READ_FORMATS)], s, m, n)


def write_net(net: DigitalNet, path: FilePath, format: str = "dnet") -> None:
    """Write a net, atomically, as "dnet", "col" (base 2 only) or "json"."""
    lines = WRITERS[check.choice("format", format, list(WRITERS))](require_net(net))
    with atomic_writer(path) as file:
        file.writelines(lines)
