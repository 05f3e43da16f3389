"""Each test runs new processes on an installed copy of the package, to which a small compiled module is added."""

import os
import shutil
import subprocess
import sys
import threading
import venv
import zipfile

import pytest
from support import ROOT

import exactnet as en
from exactnet._support.clock import checkpoint, deadline
from exactnet._support.compile_cache import is_worth_loading, many_runs_ahead
from exactnet._support.threads import is_still_compiling, run_stoppably

MODULES = {
    "entry.py": """
from .._support.compile_cache import compiled
from .side import scaled

@compiled
def answer(x):
    return scaled(x) + 1

def adder(step):
    @compiled
    def add(x):
        return x + step
    return add
""",
    "side.py": """
from .._support.compile_cache import inlined
from . import constants

@inlined
def scaled(x):
    return constants.FACTOR * x
""",
    "constants.py": "FACTOR = 2\n",
    "__init__.py": "",
}
ASK = "from exactnet._probe.entry import answer; print(answer(10), len(answer.stats.cache_hits))"


@pytest.fixture
def site(tmp_path):
    shutil.copytree(ROOT / "exactnet", tmp_path / "exactnet", ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / "exactnet" / "_probe").mkdir()
    for name, text in MODULES.items():
        (tmp_path / "exactnet" / "_probe" / name).write_text(text)
    return tmp_path


def run(site, script, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"} | variables
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=site, env=environment, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def upgrade(path, old, new):
    """Like an installer that keeps the dates of its archive, and leaves the cache behind."""
    before = path.stat()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_an_upgrade_of_a_side_module_is_compiled(site):
    assert run(site, ASK) == ["21", "0"]
    assert run(site, ASK) == ["21", "1"]
    upgrade(site / "exactnet/_probe/side.py", "* x", "+ x")
    assert run(site, ASK) == ["13", "0"]
    upgrade(site / "exactnet/_probe/constants.py", "2", "5")
    assert run(site, ASK) == ["16", "0"]
    assert len(list(site.rglob("*.nbc"))) == 1


def wheel(site, version):
    path, info = site / f"exactnet-{version}-py3-none-any.whl", f"exactnet-{version}.dist-info"
    with zipfile.ZipFile(path, "w") as archive:
        for source in (site / "exactnet").rglob("*.py"):
            archive.write(source, source.relative_to(site))
        archive.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: exactnet\nVersion: {version}\n")
        archive.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        archive.writestr(f"{info}/RECORD", "")
    return path


def test_an_upgrade_by_pip_is_compiled(site):
    pytest.importorskip("pip")
    venv.create(site / "venv", symlinks=os.name != "nt")
    pip = [sys.executable, "-I", "-m", "pip", "--isolated", "--python", site / "venv"]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def install(version):
        options = ["--upgrade", "--no-index", "--no-compile", "--quiet"]
        subprocess.run([*pip, "install", *options, wheel(site, version)], env=environment, check=True)

    install(1)
    (installed,) = (site / "venv").glob("[Ll]ib/**/site-packages")
    assert run(installed, ASK) == ["21", "0"]
    upgrade(site / "exactnet/_probe/side.py", "* x", "+ x")
    install(2)
    assert list(installed.rglob("*.nbc")), "pip leaves the old entry behind"
    assert run(installed, ASK) == ["13", "0"]


def test_an_upgrade_under_a_running_process_leaves_no_old_code(site):
    change = "from exactnet._probe import constants; open(constants.__file__, 'w').write('FACTOR = 3');"
    assert run(site, "import exactnet._support.compile_cache, time; time.sleep(0.05);" + change + ASK) == ["21", "0"]
    assert run(site, ASK) == ["31", "0"]


def test_a_damaged_entry_is_replaced(site):
    run(site, ASK)
    (entry,) = site.rglob("*.nbc")
    content = entry.read_bytes()
    for damaged in (b"", content[:500] + bytes([content[500] ^ 1]) + content[501:]):
        entry.write_bytes(damaged)
        assert run(site, ASK) == ["21", "0"]
    assert run(site, ASK) == ["21", "1"]


def test_a_full_disk_and_no_folder_to_write_in(site):
    pytest.importorskip("resource")
    assert run(site, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100));" + ASK) == ["21", "0"]
    folder = site / "exactnet/_probe/__pycache__"
    assert not list(folder.iterdir())
    folder.rmdir()
    folder.touch()  # Permissions would not stop root.
    assert run(site, ASK, HOME=str(folder), XDG_CACHE_HOME=str(folder), NUMBA_CACHE_DIR=str(folder)) == ["21", "0"]


def test_closures_cached_by_different_processes_stay_apart(site):
    script = "from exactnet._probe.entry import adder; print(*(adder(step)(10) for step in {}))"
    assert [run(site, script.format(steps)) for steps in ([1], [2], [1, 2])] == [["11"], ["12"], ["11", "12"]]


def test_nothing_in_the_package_uses_the_cache_of_numba():
    users = [path.name for path in (ROOT / "exactnet").rglob("*.py") if "cache=True" in path.read_text("utf-8")]
    assert users == ["compile_cache.py"]  # Its warning against it.


def test_searches_go_on_when_numba_is_switched_off(site):
    script = "import exactnet as en; print(en.t_value(en.faure(b=7, s=7, m=9), method='search'))"
    assert run(site, script, NUMBA_DISABLE_JIT="1") == ["0"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.parametrize("moment", ["import", "compilation"])
def test_a_fork_after_a_time_limit_can_compile(site, moment):
    script = f"""
import os, signal, sys, threading, time, warnings
from exactnet import Undecided
from exactnet._support.clock import checkpoint, deadline
from exactnet._support.threads import run_stoppably

warnings.simplefilter("ignore", DeprecationWarning)
stuck = threading.Event()

def linger():
    stuck.set()
    time.sleep(0.6)

def work():
    if {moment == "import"}:
        sys.addaudithook(lambda event, details: event == "import" and details[0] == "numba.core" and linger())
    from numba.core.compiler_lock import global_compiler_lock
    with global_compiler_lock:
        stuck.is_set() or linger()

try:
    with deadline(0):
        run_stoppably(work, 1, poll=lambda: stuck.is_set() and checkpoint("compiling"), stop=lambda: None)
except Undecided:
    if os.fork() == 0:
        signal.alarm(60)
        {ASK}
    else:
        os.wait()
"""
    assert run(site, script) == ["21", "0"]


def test_a_time_limit_stops_every_thread():
    stopped, ended = threading.Event(), []
    with deadline(0), pytest.raises(en.Undecided, match="waiting"):
        run_stoppably(lambda: ended.append(stopped.wait(60)), 3, poll=lambda: checkpoint("waiting"), stop=stopped.set)
    for thread in threading.enumerate():
        if thread.name == "exactnet-worker":
            thread.join(60)
    assert ended == [True] * 3 and not is_still_compiling()


def test_a_fault_on_one_thread_stops_the_others():
    stopped, jobs = threading.Event(), iter([lambda: stopped.wait(60), lambda: 1 // 0])
    with pytest.raises(ZeroDivisionError):
        run_stoppably(lambda: next(jobs)(), 2, poll=lambda: None, stop=stopped.set)
    assert stopped.is_set()


def test_many_runs_repay_the_loading_of_shorter_work():
    with many_runs_ahead():
        assert is_worth_loading(50_000_000) and not is_worth_loading(1000)
    assert not is_worth_loading(50_000_000)
