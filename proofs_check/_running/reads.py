"""What a user's code really reads: modules, files, folders and environment variables.

A result is reused, or accepted from another machine, only if each of them is the same here and now. A process keeps
what it has read in memory, so a case is taken to depend on all that its process has read so far.
"""

import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

import exactnet

ABSENT, UNKNOWN = "absent", "unknown"
_PYTHON = tuple(sysconfig.get_path(name) + os.sep for name in ("stdlib", "platstdlib"))
_OURS = (str(Path(exactnet.__file__).parent) + os.sep, str(Path(__file__).parents[1]) + os.sep)
_NO_DATA = ("/proc/", "/sys/", os.devnull)
# These read for their own ends: caches, and the source of tracebacks.
_MACHINERY = ("numba.", "linecache", "exactnet._support.compile_cache", "exactnet._support.machine_code", __name__)
_IMPORTING = ("_find_and_load", "_find_spec")
_LISTING = ("os.listdir", "os.scandir")
_OUT_OF_SIGHT = ("subprocess.Popen", "os.system", "os.posix_spawn", "os.fork", "socket.connect")
_EVENTS = {"open", "sqlite3.connect", "ctypes.dlopen", "os.mkdir", "os.rename", *_LISTING, *_OUT_OF_SIGHT}


class Read(NamedTuple):
    kind: str  # "module", "file", "variable", "program" or "place".
    name: str
    state: str


so_far: set[Read] = set()
_written: set[str] = set()
_depth = 0


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def file_state(path: str) -> str:
    try:
        if os.path.isdir(path):
            return digest(ascii(sorted(os.listdir(path))).encode())
        status = os.stat(path)
        version = (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        return _content(path, version) if os.path.isfile(path) else UNKNOWN
    except (OSError, ValueError):
        return ABSENT


@lru_cache(maxsize=4096)
def _content(path: str, version: object) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:32]


def variable_state(name: str) -> str:
    return digest(os.fsencode(os.environ[name])) if name in os.environ else ABSENT


def is_installed(path: str) -> bool:
    return "site-packages" in path or "dist-packages" in path


@lru_cache(maxsize=4096)
def _is_pythons(path: str) -> bool:
    return path.startswith("<") or (path.startswith(_PYTHON) and not is_installed(path))


@lru_cache(maxsize=4096)
def is_users(path: str) -> bool:
    return not (_is_pythons(path) or is_installed(path) or path.startswith(_OURS))


def is_recording() -> bool:
    return _depth > 0


def asked_by_user(frame: FrameType | None) -> bool:
    """Whether nothing but Python's own library stands between this frame and the user's code."""
    while frame and _is_pythons(frame.f_code.co_filename):
        frame = frame.f_back
    return frame is not None and is_users(frame.f_code.co_filename)


def _is_for_user(frame: FrameType | None) -> bool:
    """Any library may read on the user's behalf, on any thread."""
    while frame and not is_users(frame.f_code.co_filename):
        if frame.f_code.co_name in _IMPORTING or frame.f_globals.get("__name__", "").startswith(_MACHINERY):
            return False
        frame = frame.f_back
    return True


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in _EVENTS or not _depth or not _is_for_user(caller := sys._getframe().f_back):
        return
    if event in _OUT_OF_SIGHT:
        so_far.add(Read("program", event, UNKNOWN))
        return
    target = arguments[1] if event == "os.rename" else arguments[0]
    if isinstance(target, int) or (target is None and event not in _LISTING):
        return
    path, flags = os.fsdecode(target or os.curdir), arguments[2] if event == "open" else 0
    with suppress(ValueError):
        path = source_from_cache(path)
    whole = os.path.abspath(path)
    if flags & (os.O_TRUNC | os.O_EXCL) or event == "os.rename" or (event == "os.mkdir" and not os.path.exists(path)):
        _written.add(whole)
    elif event == "os.mkdir" or flags & os.O_WRONLY or whole in _written or whole.startswith(_NO_DATA):
        return
    elif is_users(whole) and (event not in _LISTING or asked_by_user(caller)):
        so_far.add(Read("file", path, file_state(path)))


class _Environment(os._Environ):  # type: ignore[type-arg]
    def __getitem__(self, name: str) -> Any:
        if _depth and asked_by_user(sys._getframe().f_back):
            so_far.add(Read("variable", name, variable_state(name)))
        return super().__getitem__(name)


@cache
def _listen() -> None:
    sys.addaudithook(_audit)
    os.environ.__class__ = _Environment


@contextmanager
def recording() -> Iterator[None]:
    global _depth
    _listen()
    _depth += 1
    try:
        yield
    finally:
        _depth -= 1
