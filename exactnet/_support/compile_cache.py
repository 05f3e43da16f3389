"""The door to numba, and a cache of compiled code that loads without it, and is never stale and never fatal.

A module of compiled code may import numba, and marks its helpers with `inlined`. So its caller does not import it,
but names the entry point, which is a plain function there:

    add_up = compiled(f"{__package__}.sums.add_up")

The caller asks `can_compile()`, and goes on in Python if the answer is no. Long work belongs in
`threads.run_stoppably`, and polls an array for a stop.

Never use numba's own `cache=True`. It watches the function's file alone, so after an upgrade it runs old
code from the modules beside it. Here each object file is sealed by a hash of its content, of the processor,
of the function's module, and of every module of the package that this imports, directly or not. A file that is
stale or damaged is compiled again, and one that cannot be written is done without. After any other fault, as with
a numba or llvmlite that has changed, each process compiles in the plain way.
"""

import ast
import hashlib
import json
import logging
import os
import sys
import time
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from . import machine_code, threads
from .machine_code import OPTIONS, ObjectFile, flatten

_PACKAGE = Path(__file__).parents[1]
_IMPORTED_AT = time.time()
_WORTH_LOADING_NANOSECONDS = 150_000_000
_SETTINGS_OF_NO_EFFECT = {"NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER"}
_runs_ahead: ContextVar[int] = ContextVar("runs_ahead", default=1)


def can_compile() -> bool:
    """False if numba is switched off, as by NUMBA_DISABLE_JIT=1. It loads numba only if that is in doubt."""
    if "numba" in sys.modules or "NUMBA_DISABLE_JIT" in os.environ or os.path.exists(".numba_config.yaml"):
        from numba import config

        return not config.DISABLE_JIT
    return True


def is_worth_loading(python_nanoseconds: int) -> bool:
    """Whether to load compiled code for work that would take this long in Python.

    Short work does without: loading or compiling would trip the deadline of a property-based test.
    """
    return python_nanoseconds * _runs_ahead.get() >= _WORTH_LOADING_NANOSECONDS


@contextmanager
def many_runs_ahead(runs: int = 8) -> Iterator[None]:
    """Inside the block, count each piece of work so many times, since later work will repay the loading."""
    token = _runs_ahead.set(max(runs, _runs_ahead.get()))
    try:
        yield
    finally:
        _runs_ahead.reset(token)


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a helper into each compiled function that calls it."""
    from numba.extending import register_jitable

    return register_jitable(forceinline=True, **OPTIONS)(function)


class EntryPoint:
    """A function in machine code, which is loaded or compiled at its first call with each form of arguments.

    It takes numbers, arrays and tuples of them, allocates nothing, and returns at most one number. It runs without
    the interpreter's lock.

    Args:
        full_name: That of a plain function, with its module.
        constants: If there are any, the name is that of a factory, which makes the function from them.
    """

    def __init__(self, full_name: str, *constants: int | str) -> None:
        self.module, _, self.name = full_name.rpartition(".")
        self.constants = constants
        self._forms: dict[Any, Callable[[array, tuple], Any]] = {}

    def _function(self) -> Any:
        found = getattr(import_module(self.module), self.name)
        return found(*self.constants) if self.constants else found

    @property
    def is_loaded(self) -> bool:
        return bool(self._forms)

    def __call__(self, *arguments: Any) -> Any:
        words = array("q", [0])
        form = flatten(arguments, words)
        if form not in self._forms:
            threads.run_loader(lambda: self._load(form, arguments))
        return self._forms[form](words, arguments)

    def _load(self, form: Any, arguments: tuple) -> None:
        if form in self._forms:  # Another thread was first.
            return
        try:
            cached = _CacheFile(self, form)
            call = cached.linked() or self._compile(cached, arguments)
            self._forms[form] = lambda words, _: call(words)
        except Exception:
            logging.getLogger("exactnet").info("%s is compiled without the cache", self.name, exc_info=True)
            with threads.compiling():
                plain = machine_code.plainly_compiled(self._function(), arguments)
            self._forms[form] = lambda _, arguments: plain(*arguments)

    def _compile(self, cached: "_CacheFile", arguments: tuple) -> Callable[[array], Any]:
        with threads.compiling():
            file = machine_code.object_file(self._function(), arguments)
        call = machine_code.linked(file)
        with suppress(OSError, SyntaxError):
            cached.write(file)
        return call


compiled = EntryPoint


class _CacheFile:
    """A line with the seal, a line of JSON that lists the sources, and the object code."""

    def __init__(self, point: EntryPoint, form: Any) -> None:
        import llvmlite

        self._source = Path(_origin(point.module))
        names = sorted(name for name in os.environ.keys() - _SETTINGS_OF_NO_EFFECT if name.startswith("NUMBA_"))
        machine = machine_code.processor(), [(name, os.environ[name]) for name in names], sys.implementation.cache_tag
        key = repr((point.module, point.name, point.constants, form, machine))
        name = f"{self._source.stem}.{point.name}-{_digest(key.encode())[:24]}.nbc"
        self._paths = [folder / name for folder in _folders(self._source.parent)]
        # The name of its folder of metadata tells numba's version, in far less time than `importlib.metadata`.
        numba = sorted(name for name in os.listdir(Path(_origin("numba")).parents[1]) if name.startswith("numba-"))
        self._stamp = repr((key, sys.version, numba, llvmlite.__version__)).encode()

    def _seal(self, sources: list[str], payload: bytes) -> bytes:
        hashes = "".join(_digest((self._source.parent / source).read_bytes()) for source in sources)
        return _digest(self._stamp + hashes.encode() + payload).encode()

    def linked(self) -> Callable[[array], Any] | None:
        for path in self._paths:
            with suppress(Exception):
                seal, payload = path.read_bytes().split(b"\n", 1)
                header, code = payload.split(b"\n", 1)
                sources, symbol, returns = json.loads(header)
                if seal == self._seal(sources, payload):
                    return machine_code.linked(ObjectFile(code, symbol, returns))
        return None

    def write(self, file: ObjectFile) -> None:
        sources = _sources(self._source)
        names = [os.path.relpath(source, self._source.parent) for source in sources]
        payload = json.dumps([names, file.symbol, file.returns]).encode() + b"\n" + file.code
        content = self._seal(names, payload) + b"\n" + payload
        # An installer can keep the date of a file's content, but not that of its status.
        dates = [date for source in sources for date in (os.path.getmtime(source), os.path.getctime(source))]
        if any(_IMPORTED_AT < date <= time.time() for date in dates):
            return  # The source has changed under this process, which may hold some of the old.
        for path in self._paths:
            draft = path.with_suffix(f".{os.urandom(8).hex()}.tmp")
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                try:
                    draft.write_bytes(content)
                    draft.replace(path)
                finally:
                    draft.unlink(missing_ok=True)
                return


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _origin(module: str) -> str:
    return find_spec(module).origin  # type: ignore[union-attr, return-value]


def _folders(beside: Path) -> list[Path]:
    """Where files of the cache are looked for. The first that can be written takes a new one."""
    own = Path("exactnet", _digest(os.fsencode(beside))[:16])
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [chosen / own]
    users = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    return [beside / "__pycache__", *([users / own] if users.is_absolute() else [])]


def _sources(module: Path) -> list[Path]:
    """The two files that fill the cache, a module, and all that the module imports from the package."""
    sources, waiting = [Path(__file__), Path(machine_code.__file__)], [module]
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources.append(path)
            waiting.extend(_imported_files(path, path.read_bytes()))
    return sources


def _imported_files(path: Path, source: bytes) -> Iterator[Path]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            targets = [_PACKAGE.parent.joinpath(*alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = path.parents[node.level - 1] if node.level else _PACKAGE.parent
            origin = start.joinpath(*(node.module or "").split("."))
            targets = [origin, *(origin / alias.name for alias in node.names)]
        else:
            continue
        for target in targets:
            if target.is_relative_to(_PACKAGE):
                yield from filter(Path.is_file, (target.with_suffix(".py"), target / "__init__.py"))
