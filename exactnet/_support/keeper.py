"""Another's program, run so that none of its processes outlives it or us, however we end.

This file is also the script of a small process between us and the program. It keeps no clock. Once the program ends or
our end of a pipe closes, it kills all that the program started, and exits as a shell would: with 128 + any signal.
"""

import ctypes
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

_PR_SET_CHILD_SUBREAPER = 36


@contextmanager
def kept(arguments: Sequence[str], **streams: Any) -> Iterator["subprocess.Popen[bytes]"]:
    theirs, ours = os.pipe()
    command = [sys.executable, "-I", "-S", __file__, str(theirs), *arguments]
    with subprocess.Popen(command, bufsize=0, pass_fds=[theirs], start_new_session=True, **streams) as keeper:
        try:
            yield keeper
        finally:
            os.close(ours)
            os.close(theirs)


def _children() -> Iterator[int]:
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError), open(f"/proc/{name}/stat", "rb") as stat:
            if int(stat.read().rpartition(b")")[2].split()[1]) == os.getpid():
                yield int(name)


def _keep(lifeline: int, arguments: Sequence[str]) -> int:
    if sys.platform == "linux":  # Then an orphan becomes our child, even if it has left the program's group.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1))
    program = subprocess.Popen(arguments, process_group=0)
    os.closerange(0, 2)

    def end_with_owner() -> None:
        os.read(lifeline, 1)
        program.kill()

    threading.Thread(target=end_with_owner, daemon=True).start()
    code = program.wait()
    with suppress(OSError):
        os.killpg(program.pid, signal.SIGKILL)
    while sys.platform == "linux" and (child := next(_children(), None)):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    return code if code >= 0 else 128 - code


if __name__ == "__main__":
    os._exit(_keep(int(sys.argv[1]), sys.argv[2:]))
