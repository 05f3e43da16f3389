"""Running tests on a mutant, in a fork of a process that has collected them. No file is changed."""

import contextlib
import gc
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, TypeVar

import pytest
from hypothesis import Phase, settings
from mutants import Mutant

ROOT = Path(__file__).resolve().parents[2]
_OPTIONS = ["-q", "-x", "-s", "--assert=plain", "-p", "no:cacheprovider", "--disable-plugin-autoload"]
_LAYERS = ("exactnet", "proofs_check", "tests")  # Each imports only those before it.
_MOST_BYTES = 8 * 2**30
T = TypeVar("T")


@dataclass(eq=False)
class Test:
    name: str
    seconds: float = 0
    lines: set[tuple[str, int]] = field(default_factory=set)

    @property
    def file(self) -> str:
        return self.name.partition("::")[0]


def _affected_modules(sources: list[Path]) -> dict[str, Any]:
    """Those that may hold something that the sources computed. The others stay loaded, with their caches."""
    lowest = min(_LAYERS.index(path.parts[0]) for path in sources)
    folders = tuple(f"{ROOT / folder}{os.sep}" for folder in _LAYERS[lowest:])
    return {name: own for name, own in sys.modules.items() if str(vars(own).get("__file__")).startswith(folders)}


def _forget(sources: list[Path]) -> None:
    for name in _affected_modules(sources):
        del sys.modules[name]


class _Coverage:
    """A pytest plugin that times each test and notes the lines of the sources that it runs."""

    def __init__(self, sources: list[Path]) -> None:
        self.sources, self.files = sources, {str(ROOT / path) for path in sources}
        self.tests = [Test("while importing")]

    def trace(self, frame: Any, event: str, argument: Any) -> Any:
        if frame.f_code.co_filename not in self.files:
            return None
        self.tests[-1].lines.add((frame.f_code.co_filename, frame.f_lineno))
        return self.trace

    @contextlib.contextmanager
    def _tracing(self) -> Iterator[None]:
        start = time.process_time()
        sys.settrace(self.trace)
        try:
            yield
        finally:
            sys.settrace(None)
            self.tests[-1].seconds = time.process_time() - start

    @pytest.hookimpl(wrapper=True)
    def pytest_collection(self) -> Iterator[Any]:
        with self._tracing():
            return (yield)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: Any) -> Iterator[Any]:
        for module in _affected_modules(self.sources).values():  # A cache would hide a line from all tests but one.
            for value in list(vars(module).values()):
                if hasattr(type(value), "cache_clear"):
                    value.cache_clear()
        self.tests.append(Test(item.nodeid))
        with self._tracing():
            return (yield)


class _Session:
    """A pytest plugin that hands the collected tests to a function, in place of running them."""

    def __init__(self, work: Callable[[dict[str, Any]], Any]) -> None:
        self.work = work

    def pytest_collectstart(self) -> None:
        settings.register_profile("unshrunk", settings(), phases=[Phase.explicit, Phase.generate])
        settings.load_profile("unshrunk")

    def pytest_runtestloop(self, session: Any) -> bool:
        if not session.testsfailed:
            self.result = self.work({item.nodeid: item for item in session.items})
        return True

    def pytest_runtest_makereport(self, call: Any) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)


def _collected(paths: list[str], work: Callable[[dict[str, Any]], T]) -> T:
    session = _Session(work)
    pytest.main([*_OPTIONS, "-q", *paths], [session])
    return session.result


def _run(tests: list[Test], items: dict[str, Any]) -> None:
    """Exit with the status 1 at the first failure."""
    chosen = [(test, items[test.name]) for test in tests if test.name in items]
    for (test, item), (_, following) in zip(chosen, [*chosen[1:], (None, None)], strict=False):
        signal.setitimer(signal.ITIMER_PROF, 2 + 3 * test.seconds)  # A mutant may never end.
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)


def _codes(code: CodeType) -> Iterator[CodeType]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield inner
            yield from _codes(inner)


class Trials:
    """The tests of some sources, collected and ready to run in a fork."""

    def __init__(self, sources: list[Path], coverage: _Coverage, items: dict[str, Any]) -> None:
        self.sources, self.items, self.imported = sources, items, coverage.tests[0].lines
        self.tests = sorted(coverage.tests[1:], key=lambda test: test.seconds)
        self.functions = [
            each
            for each in gc.get_objects()
            if type(each) is FunctionType and each.__code__.co_filename in coverage.files
        ]
        gc.freeze()  # Otherwise each fork copies the heap by collecting it.
        unchanged = Mutant(sources[0], sources[0].read_text(encoding="utf-8"), 1, range(0))
        one_of_each_file = list({test.file: test for test in reversed(self.tests)}.values())
        if self._fails(unchanged, self.tests, False) or self._fails(unchanged, one_of_each_file, True):
            sys.exit("the tests fail in a fork with nothing mutated, so a kill would mean nothing")

    def kill(self, mutant: Mutant) -> bool:
        """Try the tests that reach the mutant, quickest first. What runs on import may bear on any test."""
        file, reached = str(ROOT / mutant.path), mutant.statement
        on_import = any((file, line) in self.imported for line in reached)
        if is_global := on_import or not mutant.in_function:
            reached = range(1, mutant.source.count("\n") + 1)
        lines = {(file, line) for line in reached}
        near = [test for test in self.tests if test.lines & lines]
        others = [test for test in self.tests if is_global and test not in near]
        return any(self._fails(mutant, tests, on_import) for tests in (near, others) if tests)

    def _fails(self, mutant: Mutant, tests: list[Test], on_import: bool) -> bool:
        sys.stdout.flush()
        if child := os.fork():
            return os.waitpid(child, 0)[1] != 0
        status = 1
        try:
            import resource

            with contextlib.suppress(ValueError):
                resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
            signal.setitimer(signal.ITIMER_PROF, 30)
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            target, get_code = str(ROOT / mutant.path), SourceFileLoader.get_code
            code = compile(mutant.source, target, "exec")
            SourceFileLoader.get_code = lambda loader, name: code if loader.path == target else get_code(loader, name)
            if on_import:
                _forget(self.sources)
                files = dict.fromkeys(test.file for test in tests)
                _collected(list(files), lambda items: _run(tests, items))
            else:
                self._replace_functions(code)
                _run(tests, self.items)
            status = 0
        finally:
            os._exit(status)

    def _replace_functions(self, module: CodeType) -> None:
        """Give the functions that are loaded the mutant's code, which saves importing and collecting again."""
        codes = {(code.co_qualname, code.co_firstlineno): code for code in _codes(module)}
        for function in self.functions:
            old = function.__code__
            if old.co_filename == module.co_filename and old.co_name != "<lambda>":
                new = codes.get((old.co_qualname, old.co_firstlineno), old)
                function.__code__ = new if new.co_freevars == old.co_freevars else old


def with_trials(sources: list[Path], paths: list[str], work: Callable[[Trials], T]) -> T:
    """Run the tests once, which also warms this process; then collect them afresh, for the work."""
    coverage = _Coverage(sources)
    _forget(sources)
    if pytest.main([*_OPTIONS, *paths], [coverage]):
        sys.exit("the tests must pass before anything is mutated")
    _forget(sources)
    gc.unfreeze()
    gc.collect()
    return _collected(paths, lambda items: work(Trials(sources, coverage, items)))
