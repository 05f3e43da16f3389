"""Where statements come from: the paper, and the user's files that the command line names."""

import linecache
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from exactnet import InvalidInput
from exactnet._support.files import decode, file_name, named_in_errors, read_bytes

from .. import _paper
from ..toolkit import Statement
from ..toolkit._statement import being_declared
from ..toolkit._supply import BrokenBuilder
from . import reads
from .helpers import importer


class Source(NamedTuple):
    """A user's file. Its text travels to the workers, which need not see the file itself."""

    path: str
    text: str

    @classmethod
    def read(cls, path: str) -> "Source":
        data = read_bytes(path)
        with named_in_errors(path):
            return cls(path, decode(data))


def described(error: BaseException, sources: tuple[Source, ...]) -> str:
    """An exception in one line, with the place in a user's file that raised it."""
    origin = error.__cause__ if isinstance(error, BrokenBuilder) and error.__cause__ else error
    frames = [f for f in traceback.extract_tb(origin.__traceback__) if f.filename in [each.path for each in sources]]
    place = f" ({frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    message = str(error) if isinstance(error, InvalidInput | BrokenBuilder) else f"{type(error).__name__}: {error}"
    return ", ".join([message + place, *getattr(error, "__notes__", ())])


@cache
def _loaded(source: Source) -> tuple[ModuleType, list[Statement]]:
    """The file as a module, and all the statements that loading it made."""
    module, made = ModuleType(f"_declared_in_{Path(source.path).stem}"), list[Statement]()
    module.__file__, sys.modules[module.__name__] = source.path, module
    linecache.cache[source.path] = (0, None, source.text.splitlines(True), source.path)  # A worker has no such file.
    importer.search_path, token = sys.path, being_declared.set(made)
    try:
        with redirect_stdout(sys.stderr), reads.recording():
            exec(compile(source.text, source.path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InvalidInput(f"cannot load {file_name(source.path)}: {described(error, (source,))}") from None
    finally:
        importer.search_path = list(sys.path)
        being_declared.reset(token)
    return module, made


def read_sources(paths: Iterable[str]) -> tuple[Source, ...]:
    """Nothing is kept of an earlier command in this process."""
    _loaded.cache_clear()
    importer.forget()
    reads.so_far.clear()
    return tuple(map(Source.read, paths))


def declared_in(source: Source) -> dict[str, Statement]:
    found = [each for each in vars(_loaded(source)[0]).values() if isinstance(each, Statement)]
    own = {each.name: each for each in found if not str(each.function.__module__).startswith(_paper.__name__)}
    if not own:
        raise InvalidInput(f"{file_name(source.path)} declares no statement; see proofs_check.toolkit.statement")
    return own


def hidden_in(source: Source) -> Iterator[str]:
    """In words, the statements that a file makes and that cannot be run."""
    (module, made), run = _loaded(source), declared_in(source)
    for each in made:
        if each.function.__module__ == module.__name__ and run.get(each.name) is not each:
            cause = "a later one has its name" if each.name in run else "no variable of the file holds it"
            place = f"{file_name(source.path)}, line {each.function.__code__.co_firstlineno}"
            yield f"the statement {each.name} ({place}) is not run, as {cause}"


def users_statements(sources: tuple[Source, ...]) -> dict[str, Statement]:
    statements: dict[str, Statement] = {}
    for source in sources:
        importer.look_beside(source.path)
    for source in sources:
        for name, statement in declared_in(source).items():
            if name in (*statements, *_paper.NAMES, "verify", "show"):
                raise InvalidInput(f"{file_name(source.path)} declares {name}, but that name is taken")
            statements[name] = statement
    return statements


def look_up(sources: tuple[Source, ...], name: str) -> Statement | None:
    return _paper.load(name) if name in _paper.NAMES else users_statements(sources).get(name)
