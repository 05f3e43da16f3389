"""A backend that is a program: each request is a line on its standard input, and each point a line of its output."""

import os
import select
import signal
import time
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from ..._formats.tables.values import values_of_lines
from ..._net import PointSet
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.text import brief
from .checking import Halt
from .plan import Call

_POLL_SECONDS, _PARTING_SECONDS = 0.05, 1
_BYTES_AT_ONCE = 2**16
_SPARE_CHARACTERS = 1100  # For each value. The least double has 1,074 decimals.


def request(call: Call) -> bytes:
    net, digits = call.net, call.net._entries.ravel()
    if net.b <= 10:  # One character each, which NumPy writes a hundred times as fast.
        text = np.stack([np.full_like(digits, ord(" ")), digits + ord("0")], axis=1).tobytes()
    else:
        text = "".join(map(" {}".format, digits.tolist())).encode()
    return b"%d %d %d %d %d %d%b\n" % (net.b, net.s, net.n, net.m, call.start, call.stop, text)


class Program:
    """It raises `Halt` once the `process` breaks the protocol, or writes no point for `timeout` seconds."""

    def __init__(self, process: Any, timeout: float, dtype: Any) -> None:
        self._process, self._timeout, self.dtype = process, timeout, dtype
        self._open, self._rest, self._errors = [process.stdout, process.stderr], b"", b""
        os.set_blocking(process.stdin.fileno(), False)

    def __call__(self, net: PointSet, start: int, stop: int) -> Any:
        self._call, count = Call(net, start, stop), stop - start
        unsent, due = memoryview(request(self._call)), time.monotonic() + self._timeout
        lines: list[str] = []
        while unsent or len(lines) < count:
            unsent, new = self._exchange(unsent)
            if new and not lines and len(new) < count:
                self._values(new[:1])  # Junk need not wait for the timeout.
            if new:
                lines += new
                due = time.monotonic() + self._timeout
            elif not self._open or time.monotonic() > due:
                self._values(lines)
                fault = f"was silent for {self._timeout:g} s (does it flush?)" if self._open else self._ending()
                raise self._halt(f"{fault} after {len(lines):,} of {count:,} points")
            if len(lines) > count:
                break
        lines += self._exchange(unsent)[1] if count == 0 else []  # No line marks the end of an empty answer.
        values = self._values(lines)
        if len(lines) > count:
            raise self._halt(f"wrote more lines than the {count:,} asked for")
        if self.dtype is None and values.dtype.kind == "f":  # A later answer may be too short to show its type.
            self.dtype = values.dtype
        return values.tolist() if isinstance(next(values.flat, 0), Fraction) else values

    def finish(self) -> None:
        """Close its input. It may then stay or leave, but not crash or write more."""
        self._process.stdin.close()
        due = time.monotonic() + _PARTING_SECONDS
        while self._open and time.monotonic() < due:
            if self._exchange(memoryview(b""))[1]:
                raise self._halt("wrote more lines than were asked for")
        if not self._open and self._process.wait() - 128 in signal.valid_signals():
            raise self._halt(f"{self._ending()} once its input was closed")

    def _exchange(self, unsent: memoryview) -> tuple[memoryview, list[str]]:
        """Write and read what can be. It returns the rest of the request, and the new lines that hold anything."""
        checkpoint("waiting for the program")
        readable, writable, _ = select.select(self._open, [self._process.stdin] if unsent else [], [], _POLL_SECONDS)
        with suppress(BrokenPipeError):
            unsent = unsent[writable[0].write(unsent) or 0 :] if writable else unsent
        whole = b""
        for source in readable:
            if not (data := source.read(_BYTES_AT_ONCE)):
                self._open.remove(source)
            elif source is self._process.stdout:
                whole, _, self._rest = (self._rest + data).rpartition(b"\n")
            else:
                self._errors = (self._errors + data)[-_BYTES_AT_ONCE:]
        net = self._call.net
        if len(self._rest) > net.s * (_SPARE_CHARACTERS + 2 * net.n * net.b.bit_length()):
            raise self._halt(f"wrote a line too long for a point: {brief(self._rest.decode(errors='replace'))}")
        lines = (line.partition("#")[0].strip() for line in whole.decode(errors="replace").split("\n"))
        return unsent, list(filter(None, lines))

    def _values(self, lines: list[str]) -> Any:
        try:
            return values_of_lines(lines, self._call.net.s, self.dtype) if lines else np.empty(0, dtype=object)
        except InvalidInput as junk:
            raise self._halt(f"wrote something other than points: {junk}") from None

    def _ending(self) -> str:
        code = self._process.wait()
        has_crashed = code - 128 in signal.valid_signals()
        return f"crashed ({signal.strsignal(code - 128)})" if has_crashed else f"ended with exit status {code}"

    def _halt(self, fault: str) -> Halt:
        said = self._errors.decode(errors="replace").strip().rpartition("\n")[2][:200]
        return Halt(f"at {self._call}, the program {fault}" + (f"; its last message: {said!r}" if said else ""))
