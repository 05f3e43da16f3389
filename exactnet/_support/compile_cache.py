"""The door to numba, and a cache of compiled code that is never stale and never fatal.

A module of compiled code marks what Python calls with `compiled`, and its helpers with `inlined`:

    @compiled
    def add_up(values, shared): ...  # Polls `shared` for a stop, if it can run for long.

Its caller asks `can_compile()`, and goes on in Python if the answer is no. It imports that module only
inside the work that it hands to `threads.run_stoppably`, so that a time limit also covers loading numba
and compiling. Importing this module loads neither.

Never use numba's own `cache=True`. It watches the function's file alone, so after an upgrade it runs old
code from the modules beside it. Here an entry is one file, sealed by a hash of its content, of the
function's module, and of every module of the package that this imports, directly or not. An entry that is
stale or damaged is compiled again, and one that cannot be written is done without.
"""

import ast
import hashlib
import os
import pickle
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path
from typing import Any

# Without numba's runtime, compiled code counts no references and cannot allocate: pass `_nrt=True` if it must.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
_PACKAGE = Path(__file__).parents[1]
_IMPORTED_AT = time.time()
_WORTH_LOADING_NANOSECONDS = 150_000_000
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
    from numba import njit

    return njit(forceinline=True, **OPTIONS)(function)


def compiled(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """Compile a function at its first call, cache it on disk, and run it without the interpreter's lock.

    Use it bare, or with options of `numba.njit`. A closure is cached for each value of its variables.
    """
    if function is None:
        return partial(compiled, **options)
    from numba import njit
    from numba.core.serialize import dumps

    if function.__closure__:  # Cached code is linked by name, so each closure needs its own.
        values = dumps([cell.cell_contents for cell in function.__closure__])
        function.__qualname__ += "_" + hashlib.sha256(values).hexdigest()[:16]
    dispatcher = njit(**{"nogil": True, **OPTIONS, **options})(function)
    with suppress(OSError, RuntimeError, SyntaxError):  # There is no source to trust, or no folder to write in.
        dispatcher._cache = _Cache(function, options)
    return dispatcher


class _Cache:
    """What numba's dispatcher asks of a cache. Any fault in here costs a compilation, and nothing else."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        import llvmlite
        import numba
        from numba.core.caching import FunctionCache

        source = Path(function.__code__.co_filename)
        self.cache_path = FunctionCache(function).cache_path
        self._name = f"{source.stem}.{function.__name__}"
        self._identity = (function.__qualname__, options, sys.implementation.cache_tag, numba.config.BOUNDSCHECK)
        self._stamp = _source_hash(source) + f"{sys.version} {numba.__version__} {llvmlite.__version__}".encode()

    def _path(self, signature: Any, codegen: Any) -> Path:
        key = repr((self._identity, str(signature), codegen.magic_tuple()))
        return Path(self.cache_path, f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.nbc")

    def _seal(self, path: Path, payload: bytes) -> bytes:
        return hashlib.sha256(self._stamp + path.name.encode() + payload).digest()

    def load_overload(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult

        context.refresh()
        with suppress(Exception):
            path = self._path(signature, context.codegen())
            content = path.read_bytes()
            seal, payload = content[:32], content[32:]
            if seal == self._seal(path, payload):
                return CompileResult._rebuild(context, *pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        from numba.core.serialize import dumps

        with suppress(Exception):
            if result.library.has_dynamic_globals:  # It holds addresses of this process.
                return
            path, payload = self._path(signature, result.codegen), dumps(result._reduce())
            draft = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
            try:
                draft.write_bytes(self._seal(path, payload) + payload)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)


@cache
def _source_hash(module: Path) -> bytes:
    """A hash of this file, of a module, and of all that the module imports from the package."""
    sources, waiting = {Path(__file__): Path(__file__).read_bytes()}, [module]
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = path.read_bytes()
            waiting.extend(_imported_files(path, sources[path]))
    if any(_IMPORTED_AT < path.stat().st_mtime <= time.time() for path in sources):
        raise RuntimeError("the source has changed under this process, which may hold some of the old")
    return hashlib.sha256(b"".join(hashlib.sha256(source).digest() for source in sources.values())).digest()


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
