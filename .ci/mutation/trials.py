"""Running tests on a mutant, in a fork of a process that has loaded the libraries. No file is changed."""

import contextlib
import gc
import os
import signal
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import Any

import pytest
from hypothesis import Phase, settings
from mutants import Mutant

ROOT = Path(__file__).resolve().parents[2]
_OPTIONS = ["-q", "-x", "--assert=plain", "-p", "no:cacheprovider", "--disable-plugin-autoload"]
_MOST_BYTES = 8 * 2**30


@dataclass
class Test:
    name: str
    seconds: float = 0
    lines: set[tuple[str, int]] = field(default_factory=set)


def _project_modules() -> dict[str, Any]:
    folders = tuple(f"{ROOT / folder}{os.sep}" for folder in ("exactnet", "proofs_check", "tests"))
    return {name: own for name, own in sys.modules.items() if str(vars(own).get("__file__")).startswith(folders)}


class _Coverage:
    """A pytest plugin that times each test and notes the lines of the sources that it runs."""

    def __init__(self, sources: list[Path]) -> None:
        self.files = {str(ROOT / path) for path in sources}
        self.tests = [Test("while importing")]

    def trace(self, frame: Any, event: str, argument: Any) -> Any:
        if frame.f_code.co_filename not in self.files:
            return None
        self.tests[-1].lines.add((frame.f_code.co_filename, frame.f_lineno))
        return self.trace

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: Any) -> Iterator[Any]:
        for module in _project_modules().values():  # A cache would hide a line from all tests but the first.
            for value in list(vars(module).values()):
                if hasattr(type(value), "cache_clear"):
                    value.cache_clear()
        self.tests.append(Test(item.nodeid))
        start = time.process_time()
        sys.settrace(self.trace)
        try:
            return (yield)
        finally:
            sys.settrace(None)
            self.tests[-1].seconds = time.process_time() - start


def passing_tests(sources: list[Path], paths: list[str]) -> list[Test]:
    """Run the tests once, which also warms this process, and then forget the project's own modules."""
    coverage = _Coverage(sources)
    status = pytest.main([*_OPTIONS, *paths], [coverage])
    if status:
        sys.exit("the tests must pass before anything is mutated")
    for name in _project_modules():
        del sys.modules[name]
    gc.collect()
    gc.freeze()  # Otherwise each fork copies the heap by collecting it.
    return coverage.tests[1:]


def tests_for(mutant: Mutant, tests: list[Test]) -> list[Test]:
    """The tests that reach the mutant, quickest first. A line that none reaches may have run at import: try all."""
    lines = {(str(ROOT / mutant.path), line) for line in mutant.statement}
    return sorted([test for test in tests if test.lines & lines] or tests, key=lambda test: test.seconds)


class _Trial:
    """A pytest plugin that runs the chosen tests in order, and leaves at the first failure."""

    def __init__(self, tests: list[Test]) -> None:
        self.tests = {test.name: test for test in tests}

    def pytest_collectstart(self) -> None:
        settings.register_profile("unshrunk", settings(), phases=[Phase.explicit, Phase.generate])
        settings.load_profile("unshrunk")

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self.tests if name in by_name]

    def pytest_runtest_setup(self, item: Any) -> None:
        signal.setitimer(signal.ITIMER_PROF, 2 + 3 * self.tests[item.nodeid].seconds)  # A mutant may never end.

    def pytest_runtest_makereport(self, call: Any) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)


def is_killed(mutant: Mutant, tests: list[Test]) -> bool:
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
        SourceFileLoader.get_code = lambda loader, name: (
            compile(mutant.source, target, "exec") if loader.path == target else get_code(loader, name)
        )
        files = dict.fromkeys(test.name.partition("::")[0] for test in tests)
        status = pytest.main([*_OPTIONS, *files], [_Trial(tests)])
    finally:
        os._exit(status)
