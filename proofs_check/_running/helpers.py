"""The user's own modules. They are imported from their source, never from a cache, and can be sent to a worker."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import Any, NamedTuple

from exactnet import InvalidInput

from . import reads
from .reads import ABSENT, UNKNOWN, Read


class Helper(NamedTuple):
    """A module as it travels. A folder without `__init__.py` has no source."""

    path: str
    source: bytes
    folders: list[str] | None


class _Loader(SourceFileLoader):
    def __init__(self, name: str, helper: Helper) -> None:
        super().__init__(name, helper.path)
        self._source = helper.source

    def get_code(self, name: str) -> Any:
        return self.source_to_code(self._source, self.path)


class Importer:
    """Stands first among Python's finders, and notes each module that the user's code asks for.

    Attributes:
        received: On a Dask worker, the helpers that were sent. They take the place of any here.
        search_path: `sys.path` once the user's files have loaded. A later run can find a module there by its name.
    """

    def __init__(self) -> None:
        self.received: dict[str, Helper] | None = None
        self.search_path = sys.path
        self._folders: list[str] = []
        self._added: list[str] = []
        self._imported: set[str] = set()

    def look_beside(self, path: str) -> None:
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        if (folder := str(Path(path).absolute().parent)) not in self._folders:
            self._folders.append(folder)
            self._added += [] if folder in sys.path else [folder]
            sys.path.append(folder)

    def forget(self) -> None:
        """For a new command in the same process."""
        for name in self._imported:
            sys.modules.pop(name, None)
        sys.path[:] = [folder for folder in sys.path if folder not in self._added]
        self._folders, self._added, self._imported = [], [], set()
        invalidate_caches()

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        parent = name.rpartition(".")[0]
        if (
            not reads.is_recording()
            or name in ("exactnet", "proofs_check")
            or (parent and parent not in self._imported)
        ):
            return None
        if helper := (self.received or {}).get(name):
            reads.so_far.add(Read("module", name, reads.digest(helper.source)))
        else:
            spec = self._find(name, path)
            helper, is_own = _as_helper(spec), _is_own(spec)
            is_asked_for = name not in sys.stdlib_module_names and reads.asked_by_user(sys._getframe().f_back)
            if is_own and _place(spec) != _place(self._locate(name)):  # The case has changed the search path.
                reads.so_far.add(Read("file", _place(spec), reads.file_state(_place(spec))))
            elif is_own or parent or is_asked_for:
                reads.so_far.add(Read("module", name, reads.digest(helper.source) if helper else _state(spec)))
        if helper is None:
            return None
        self._imported.add(name)
        loader = _Loader(name, helper)
        return spec_from_file_location(name, helper.path, loader=loader, submodule_search_locations=helper.folders)

    def _find(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        try:
            found = (finder.find_spec(name, path) for finder in sys.meta_path if finder is not self)
            return next(filter(None, found), None)
        except KeyError:  # Python cannot describe a folder without `__init__.py` before it has imported its parent.
            spec = ModuleSpec(name, None)
            spec.submodule_search_locations = [os.path.join(each, name.rpartition(".")[2]) for each in path or ()]
            return spec

    def _locate(self, name: str) -> ModuleSpec | None:
        """What an import would find, without running any of it."""
        if parent := name.rpartition(".")[0]:
            package = self._locate(parent)
            return self._find(name, list(package.submodule_search_locations or ())) if package else None
        spec = self._find(name, self.search_path)
        if spec and spec.origin and _is_own(spec) and self.received is None:
            for other in filter(None, (self._find(name, [folder]) for folder in self._folders)):
                if other.origin and _state(other) != _state(spec):
                    raise InvalidInput(f"{name} could be {spec.origin} or {other.origin}; rename one of them")
        return spec

    def helper(self, name: str) -> Helper | None:
        return _as_helper(self._locate(name))

    def whereabouts(self) -> Read:
        return Read("place", "of your files", repr((os.getcwd(), self._folders)))

    def is_current(self, read: Read) -> bool:
        """Whether the same would be read here and now."""
        if read.state == UNKNOWN or read.kind == "place":
            return read == self.whereabouts()
        if read.kind == "module":
            return read.state == _state(self._locate(read.name))
        if read.kind == "variable":
            return read.state == reads.variable_state(read.name)
        state = reads.file_state(read.name)
        return state == read.state or (state == ABSENT and read.kind == "output")


def _place(spec: ModuleSpec | None) -> str:
    """Its file, its archive or its folder; or "" if it has none."""
    if spec is None:
        return ""
    if spec.has_location:
        return str(getattr(spec.loader, "archive", spec.origin))
    return next(iter(spec.submodule_search_locations or ()), "")


def _is_own(spec: ModuleSpec | None) -> bool:
    return bool(_place(spec)) and reads.is_users(_place(spec))


def _as_helper(spec: ModuleSpec | None) -> Helper | None:
    if spec is None or not _is_own(spec) or (spec.origin and not isinstance(spec.loader, SourceFileLoader)):
        return None
    folders = None if spec.submodule_search_locations is None else list(spec.submodule_search_locations)
    return Helper(_place(spec), Path(spec.origin).read_bytes() if spec.origin else b"", folders)


def _state(spec: ModuleSpec | None) -> str:
    """An installed package is known by its version and its first file."""
    if spec is None:
        return ABSENT
    state = reads.file_state(_place(spec)) if spec.origin else reads.digest(b"")
    if reads.is_installed(_place(spec)):
        from importlib import metadata

        with suppress(metadata.PackageNotFoundError):
            state += f" {metadata.version(spec.name)}"
    return state


importer = Importer()
