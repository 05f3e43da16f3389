"""The limits on the length of a line and of a number. They apply while a file is read, before anything parses it."""

import re
from collections.abc import Iterator

from ..._support.exceptions import InvalidInput
from ..._support.limits import require_affordable

LONGEST_NUMBER = 1_300_000  # In bytes. It takes b^4096 for the largest base.
_MEMORY_PER_BYTE_OF_A_LINE = 50
_END_OF_NUMBER = re.compile(rb"[\s,;|]")
_END_OF_LINE = re.compile(rb"[\n\r\])}]")  # JSON and Python put all the rows of a table on one line.
_BINARY = (b"\x93NUMPY", b"PK", b"\x1f\x8b", b"BZh", b"\xfd7zXZ")


def _runs(end: re.Pattern[bytes], chunk: bytes, before: int) -> tuple[int, int]:
    """The length of the run that has `before` bytes in earlier chunks, and of the run that this chunk ends in."""
    first = end.search(chunk)
    last = first and end.search(chunk[::-1])
    return (before + first.start(), last.start()) if first and last else (before + len(chunk),) * 2


def within_limits(chunks: Iterator[bytes], prefix: str = "") -> Iterator[bytes]:
    """The chunks of a file, each shorter than the longest number, unless it is text and passes a limit."""
    line, in_number, in_line, is_text = 1, 0, 0, None
    for chunk in chunks:
        is_text = not chunk.startswith(_BINARY) if is_text is None else is_text
        if is_text:
            length, in_number = _runs(_END_OF_NUMBER, chunk, in_number)
            if length > LONGEST_NUMBER:
                raise InvalidInput(
                    f"{prefix}line {line}: a number or word is longer than {LONGEST_NUMBER:,} characters"
                )
            length, in_line = _runs(_END_OF_LINE, chunk, in_line)
            work = f"{prefix}line {line} is too long: its first {length:,} characters"
            require_affordable(work, memory=length * _MEMORY_PER_BYTE_OF_A_LINE, hint="put each row on its own line")
            line += chunk.count(b"\n")
        yield chunk
