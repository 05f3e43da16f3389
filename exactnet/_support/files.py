"""Files: written whole or not at all, and read as text however they were saved."""

import codecs
import json
import os
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from .clock import checkpoint
from .exceptions import InvalidInput
from .limits import require_affordable
from .supervisor import removed_if_killed
from .text import brief, from_text, printable

FilePath = str | os.PathLike[str]
Filter = Callable[[Iterator[bytes]], Iterator[bytes]]
HOW_TO_JUDGE_POINTS = "points are read by `exactnet compare`, `identify`, `boxes --b` and read_points"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class HoldsANet(InvalidInput):
    """A file that was given as points holds a net."""


class HoldsPoints(InvalidInput):
    """A file that was given as a net holds points. `args[0]` is the cause without the advice."""

    def __str__(self) -> str:
        return f"{self.args[0]}; {HOW_TO_JUDGE_POINTS}"


def checked_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InvalidInput(f"path must be a file name, not {brief(path)}")
    return Path(path)


def file_name(path: FilePath) -> str:
    return "standard input" if str(path) == "-" else printable(str(path))


@contextmanager
def atomic_writer(path: FilePath, mode: str = "w") -> Iterator[IO[Any]]:
    """A file that replaces `path` only once the block has finished."""
    given = checked_path(path)
    options: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": "\n"}
    try:
        if given.exists() and not given.is_file():  # A pipe or a device cannot be replaced.
            with given.open(mode, **options) as file:
                yield file
            return
        target = Path(os.path.realpath(given))
        temporary = removed_if_killed(target.with_name(f".{secrets.token_hex(8)}.tmp"))
        try:
            with temporary.open(mode.replace("w", "x"), **options) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InvalidInput(f"cannot write {file_name(path)}: {error.strerror or error}") from error


def read_stream(file: IO[bytes], work: str, memory_per_byte: int, checked: Filter = iter) -> bytes:
    """All of a stream. It is refused as soon as it passes the memory limit, so it may be endless."""
    chunks, size = [], 0
    for chunk in checked(iter(lambda: file.read(2**20), b"")):
        checkpoint(work)
        size += len(chunk)
        require_affordable(f"{work}, even as far as it was read,", memory=size * memory_per_byte)
        chunks.append(chunk)
    return b"".join(chunks)


def read_bytes(path: FilePath, memory_per_byte: int = 10, checked: Filter = iter) -> bytes:
    """A whole file, or standard input for "-". Parsing it will take `memory_per_byte` for each byte."""
    work = f"reading {file_name(path)}"
    try:
        if str(path) == "-":
            return read_stream(sys.stdin.buffer, work, memory_per_byte, checked)
        with checked_path(path).open("rb") as file:
            require_affordable(work, memory=os.fstat(file.fileno()).st_size * memory_per_byte)
            return read_stream(file, work, memory_per_byte, checked)
    except OSError as error:
        raise InvalidInput(f"cannot read {file_name(path)}: {error.strerror or error}") from error


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32. Only comments and titles can depend on a legacy code page."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    is_marked = encoding is not None
    if not is_marked and 4 * data[:400].count(0) > len(data[:400]):
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError as error:
        if encoding is not None and is_marked:
            raise InvalidInput(f"the {encoding.upper()} text is damaged at byte {error.start}") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InvalidInput(f"line {line}: a NUL byte, so this is binary data and not text")
    return text


@contextmanager
def named_in_errors(path: FilePath) -> Iterator[None]:
    try:
        yield
    except (HoldsANet, HoldsPoints) as error:
        raise type(error)(f"{file_name(path)}: {error.args[0]}") from None
    except InvalidInput as error:
        raise InvalidInput(f"{file_name(path)}: {error}") from None


def parse_json(text: str, *, numbers_as_text: bool = False) -> Any:
    try:
        if numbers_as_text:
            return json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
        return json.loads(text, parse_int=lambda digits: int(from_text(digits)))
    except json.JSONDecodeError as error:
        raise InvalidInput(f"line {error.lineno}: the JSON is damaged or cut short ({error.msg})") from None
    except RecursionError:
        raise InvalidInput("the JSON is nested too deeply") from None
