"""Compressed files are opened, and other binary formats are refused as what they are."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Any

from ..._support.exceptions import ExactnetError, InvalidInput
from ..._support.files import FilePath, checked_path, file_name, named_in_errors, read_bytes, read_stream
from ..._support.text import brief
from .arrays import is_npy, npy_header
from .lengths import within_limits
from .sheet import Remark

_COMPRESSIONS: dict[bytes, tuple[str, Callable[[io.BytesIO], Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh91AY": ("bzip2", bz2.open),
    b"\xfd7zXZ\0": ("xz", lzma.open),
}
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_MOST_LAYERS = 3
# A file's bytes, its suffix without that of any compression, and which array was chosen, if one was.
Contents = tuple[bytes, str, list[Remark]]
_WORKBOOK = "a workbook; save it as CSV"
_PICTURE = "a picture or a document, not a table of numbers"
_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "a workbook or another Office file; save it as CSV",
    rb"MATLAB \d\.\d MAT-file|Octave-1-[LB]": "a binary file of MATLAB or Octave; use writematrix or csvwrite",
    rb"RD[ABX]\d\n|X\n\0\0\0": "a binary file of R; use write.csv",
    rb"\s*(?:[\w.]+\s*(?:<-|=)\s*)?structure\(c\(": "R's dput, which lists a matrix column by column; use write.csv",
    rb"\x89HDF|HDF5-based Julia|Julia data file|CDF[\x01\x02]": "an HDF5 or netCDF file; save its array as CSV or .npy",
    rb"PAR1|ARROW1|FEA1": "a Parquet or Arrow file; save its table as CSV",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code if it were opened; save its array as .npy",
    rb"\xac\xed\0\x05": "a serialised Java object; print it as text",
    rb"SQLite format 3": "an SQLite database; export its table as CSV",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|.{257}ustar": "an archive; unpack it first",
    rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|\{\\rtf": _PICTURE,
    rb"(?i:\s*<(?:!doctype html|html|\?xml))": "HTML or XML; save the table itself as text",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file that it stands for",
}
_OTHER_ARCHIVES = {
    r"xl/.*|mimetype|Index/.*\.iwa": _WORKBOOK,
    r"word/.*|ppt/.*": _PICTURE,
    r".*/data\.pkl": "a file of torch.save; use numpy.save on the tensor",
}


def _table_among(archive: zipfile.ZipFile, names: list[str]) -> str:
    """The one array of an .npz file that can be the table."""
    tables = []
    for name in names:
        with archive.open(name) as member:
            tables += [name] * (len(npy_header(io.BytesIO(member.read(2**14)))[0]) >= 2)
    if len(tables) == 1 or "points.npy" in names:
        return "points.npy" if "points.npy" in names else tables[0]
    stems = [name.removesuffix(".npy") for name in names]
    raise InvalidInput(f'it holds the arrays {brief(stems)}; save one alone, or name the table "points"')


def _from_archive(data: bytes, unpacked: Callable[[Any], bytes]) -> Contents:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/") and not name.startswith("__MACOSX/")]
        for pattern, kind in _OTHER_ARCHIVES.items():
            if any(re.fullmatch(pattern, name) for name in names):
                raise InvalidInput(f"this is {kind}")
        if len(names) != 1 and not (0 < len(names) < 1000 and all(name.endswith(".npy") for name in names)):
            raise InvalidInput(f"this is an archive of {len(names):,} files; unpack the one that you mean")
        name = names[0] if len(names) == 1 else _table_among(archive, names)
        chosen = Remark(f"the array {brief(name.removesuffix('.npy'))} was read, and the others skipped", is_guess=True)
        with archive.open(name) as member:
            return unpacked(member), PurePath(name).suffix, [chosen] if len(names) > 1 else []


def _compression(data: bytes) -> tuple[str, Callable[[io.BytesIO], Any]] | None:
    head = re.sub(rb"^BZh[1-9]", b"BZh9", data[:10])
    return next((found for magic, found in _COMPRESSIONS.items() if head.startswith(magic)), None)


def contents_of(path: FilePath, memory_per_byte: int) -> Contents:
    """A file, unpacked within the memory limit. Reading it further takes `memory_per_byte` for each byte."""
    name, remarks = PurePath(checked_path(path).name or "-"), list[Remark]()
    data = read_bytes(path, memory_per_byte, partial(within_limits, prefix=f"{file_name(path)}: "))
    suffix, work = name.suffix, f"unpacking {brief(name.name)}"
    unpacked = partial(read_stream, work=work, memory_per_byte=memory_per_byte, checked=within_limits)
    with named_in_errors(path):
        for _ in range(_MOST_LAYERS):
            kind, opener = _compression(data) or ("zip", None)
            try:
                if opener is not None:
                    data = unpacked(opener(io.BytesIO(data)))
                    suffix = PurePath(name.stem).suffix or suffix
                elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                    data, suffix, remarks = _from_archive(data, unpacked)
            except ExactnetError:
                raise
            except _DAMAGE as error:
                raise InvalidInput(f"the {kind} data is damaged or cut short ({brief(str(error))})") from None
        for pattern, kind in _OTHER_FORMATS.items():
            if not is_npy(data) and re.match(pattern, data[:1024], re.DOTALL):
                raise InvalidInput(f"this is {kind}")
    return data, suffix.lower(), remarks
