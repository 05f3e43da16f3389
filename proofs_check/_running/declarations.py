"""Where statements come from: the paper, and the user's files that the command line names."""

import sys
import traceback
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from exactnet import InvalidInput
from exactnet._support.files import decode, file_name, named_in_errors, read_bytes

from .. import _paper
from ..toolkit import Statement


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
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in [each.path for each in sources]]
    place = f" ({frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    return (str(error) if isinstance(error, InvalidInput) else f"{type(error).__name__}: {error}") + place


@cache
def _loaded(source: Source) -> tuple[ModuleType, set[str]]:
    """The file as a module, and the names of the modules that it was the first to import."""
    before, module = set(sys.modules), ModuleType(f"_declared_in_{Path(source.path).stem}")
    module.__file__, sys.modules[module.__name__] = source.path, module
    sys.path.append(str(Path(source.path).absolute().parent))  # For the modules beside it.
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(source.text, source.path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InvalidInput(f"cannot load {file_name(source.path)}: {described(error, (source,))}") from None
    return module, set(sys.modules) - before


def declared_in(source: Source) -> dict[str, Statement]:
    found = [each for each in vars(_loaded(source)[0]).values() if isinstance(each, Statement)]
    own = {each.name: each for each in found if not each.function.__module__.startswith(_paper.__name__)}
    if not own:
        raise InvalidInput(f"{file_name(source.path)} declares no statement; see proofs_check.toolkit.statement")
    return own


def with_neighbours(source: Source) -> list[str]:
    """The text of a user's file, and of the modules that loading it imported from its folder."""
    folder, texts = Path(source.path).absolute().parent, [source.text]
    for name in sorted(_loaded(source)[1]):
        file, top = Path(getattr(sys.modules.get(name), "__file__", None) or ""), name.partition(".")[0]
        if (file == folder / f"{top}.py" or file.is_relative_to(folder / top)) and file.is_file():
            texts.append(file.read_text(encoding="utf-8", errors="replace"))
    return texts


def users_statements(sources: tuple[Source, ...]) -> dict[str, Statement]:
    statements: dict[str, Statement] = {}
    for source in sources:
        for name, statement in declared_in(source).items():
            if name in (*statements, *_paper.NAMES, "verify", "show"):
                raise InvalidInput(f"{file_name(source.path)} declares {name}, but that name is taken")
            statements[name] = statement
    return statements


def look_up(sources: tuple[Source, ...], name: str) -> Statement | None:
    return _paper.load(name) if name in _paper.NAMES else users_statements(sources).get(name)
