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
_TEMPORARY = ("tempfile.mkdtemp", "tempfile.mkstemp")
_EVENTS = {"open", "sqlite3.connect", "ctypes.dlopen", "os.rename", *_TEMPORARY, *_LISTING, *_OUT_OF_SIGHT}


class Read(NamedTuple):
    kind: str  # "module", "file", "output" (a file that the process wrote first), "variable", "program" or "place".
    name: str
    state: str


so_far: set[Read] = set()
# What this process has written, until it first reads that. Someone may edit it before a later run.
_written: dict[str, bool] = {}
_temporary: set[str] = set()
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
    elif event in _TEMPORARY:
        _temporary.add(os.path.abspath(arguments[0]))
    elif event in _LISTING:
        if asked_by_user(caller):
            _note(arguments[0] or os.curdir, os.O_RDONLY)
    elif event == "os.rename":
        _note(arguments[1], os.O_TRUNC)
    elif arguments[0] and not os.path.isdir(arguments[0]):
        _note(arguments[0], arguments[2] if event == "open" else os.O_RDONLY)


def _note(target: Any, flags: int) -> None:
    if isinstance(target, int):
        return
    path = os.fsdecode(target)
    with suppress(ValueError):
        path = source_from_cache(path)
    whole = os.path.abspath(path)
    if not is_users(whole) or whole.startswith(_NO_DATA) or _temporary & {whole, os.path.dirname(whole)}:
        return
    if flags & (os.O_TRUNC | os.O_EXCL):
        _written.setdefault(whole, True)
    elif not flags & os.O_WRONLY and _written.get(whole, True):
        so_far.add(Read("output" if whole in _written else "file", path, file_state(path)))
        if whole in _written:
            _written[whole] = False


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
