"""Each test runs new processes on an installed copy of the package, to which a small compiled module is added."""

import os
import shutil
import subprocess
import sys
import threading
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from support import ROOT

import exactnet as en
from exactnet._support.clock import checkpoint, deadline
from exactnet._support.compile_cache import can_compile, compiled, is_worth_loading, many_runs_ahead
from exactnet._support.threads import is_still_compiling, run_stoppably

MODULES = {
    "entry.py": """
import numpy as np
from .side import scaled

print("compiled")  # Nothing else imports this module.
TABLE = np.arange(200_000)

def answer(x):
    return scaled(x) + 1

def adder(step):
    return lambda x: x + step

def looked_up(x):
    return TABLE[x]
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
IMPORT = "from exactnet._support.compile_cache import compiled;"
ASK = IMPORT + "import sys; print(compiled('exactnet._probe.entry.answer')(10), 'numba' in sys.modules)"
FROM_THE_CACHE = ["21", "False"]


def afresh(value):
    return ["compiled", str(value), "True"]


@pytest.fixture
def site(tmp_path):
    shutil.copytree(ROOT / "exactnet", tmp_path / "exactnet", ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / "exactnet" / "_probe").mkdir()
    for name, text in MODULES.items():
        (tmp_path / "exactnet" / "_probe" / name).write_text(text)
    return tmp_path


def run(site, script, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1", "XDG_CACHE_HOME": str(site / "home")}
    environment |= variables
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
    assert run(site, ASK) == afresh(21)
    assert run(site, ASK) == FROM_THE_CACHE
    upgrade(site / "exactnet/_probe/side.py", "* x", "+ x")
    assert run(site, ASK) == afresh(13)
    upgrade(site / "exactnet/_probe/constants.py", "2", "5")
    assert run(site, ASK) == afresh(16)
    assert len(list(site.rglob("*.nbc"))) == 1


def wheel(site, version):
    path, info = site / f"exactnet-{version}-py3-none-any.whl", f"exactnet-{version}.dist-info"
    with zipfile.ZipFile(path, "w") as archive:
        for source in [*(site / "exactnet").rglob("*.py"), *(site / "exactnet").rglob("*.pyi")]:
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
    assert run(installed, ASK) == afresh(21)
    upgrade(site / "exactnet/_probe/side.py", "* x", "+ x")
    install(2)
    assert list(installed.rglob("*.nbc")), "pip leaves the old entry behind"
    assert run(installed, ASK) == afresh(13)


def test_an_upgrade_under_a_running_process_leaves_no_old_code(site):
    change = "from exactnet._probe import constants; open(constants.__file__, 'w').write('FACTOR = 3');"
    change += "import os; os.utime(constants.__file__, (0, 0));"
    assert run(site, "import exactnet._support.compile_cache, time; time.sleep(0.05);" + change + ASK) == afresh(21)
    assert run(site, ASK) == afresh(31)


def test_an_entry_that_is_damaged_or_for_another_numba_is_replaced(site):
    run(site, ASK)
    (entry,) = site.rglob("*.nbc")
    content = entry.read_bytes()
    entry.write_bytes(content[:-500] + bytes([content[-500] ^ 1]) + content[-499:])
    assert run(site, ASK) == afresh(21)
    assert run(site, ASK) == FROM_THE_CACHE
    (site / "numba").symlink_to(Path(find_spec("numba").origin).parent)
    (site / "numba-99.dist-info").mkdir()
    assert run(site, ASK) == afresh(21)


def test_an_entry_for_another_processor_never_runs(site):
    run(site, ASK, NUMBA_CPU_NAME="generic")
    (foreign,) = site.rglob("*.nbc")
    assert run(site, ASK) == afresh(21)
    (own,) = set(site.rglob("*.nbc")) - {foreign}
    foreign.replace(own)
    assert run(site, ASK) == afresh(21)


def test_a_full_disk_and_no_folder_to_write_in(site):
    pytest.importorskip("resource")
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100));"
    assert run(site, full + ASK) == afresh(21)
    folder = site / "exactnet/_probe/__pycache__"
    assert not [path for path in (*folder.iterdir(), *(site / "home").rglob("*")) if path.is_file()]
    folder.rmdir()
    folder.touch()  # Permissions would not stop root.
    assert run(site, ASK, NUMBA_CACHE_DIR=str(folder)) == afresh(21)
    assert [run(site, ASK), run(site, ASK)] == [afresh(21), FROM_THE_CACHE]
    assert list((site / "home").rglob("*.nbc"))


def test_processes_that_compile_at_once_leave_one_entry_for_each_constant(site):
    script = IMPORT + "print(*(compiled('exactnet._probe.entry.adder', step)(10) for step in {}))"
    with ThreadPoolExecutor() as pool:
        printed = list(pool.map(lambda steps: run(site, script.format(steps)), ([1], [1, 2])))
    assert [printed[0][-1:], printed[1][-2:]] == [["11"], ["11", "12"]]
    assert run(site, script.format([2, 1])) == ["12", "11"]
    assert [path.suffix for path in site.glob("exactnet/_probe/__pycache__/*")] == [".nbc"] * 2


def test_code_that_holds_an_address_is_not_kept(site):
    assert run(site, IMPORT + "print(compiled('exactnet._probe.entry.looked_up')(7))") == ["compiled", "7"]
    assert not list(site.rglob("*.nbc"))


def weighted(out, table, scalars):
    if len(out) < 3:
        raise ValueError("too short")
    whole, (real, flag, large) = scalars
    out[0], out[1], out[2] = table.size, large >> np.uint64(60), flag
    total = 0
    for i in range(table.shape[0]):
        for j in range(table.shape[1]):
            total += (i + 1) * table[i, j]
    return total * real + whole


@pytest.fixture
def entry(tmp_path, monkeypatch):
    if not can_compile():
        pytest.skip("numba is switched off")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return compiled(f"{__name__}.weighted")


def check_weighted(entry, table):
    out, scalars = np.zeros(3, np.int64), (-(2**40), (0.5, True, np.uint64(2**64 - 1)))
    assert entry(out, table, scalars) == (table.sum(axis=1) @ np.arange(1, len(table) + 1)) / 2 - 2**40
    assert out.tolist() == [table.size, 15, 1]
    return scalars


def test_arguments_arrive_whole_and_errors_come_back(entry, tmp_path):
    table = np.arange(-6, 18, dtype=np.int16).reshape(4, 6)
    for view in (table, table[1:], table[::-1, ::2]):
        scalars = check_weighted(entry, view)
    assert len(list(tmp_path.rglob("*.nbc"))) == 2
    with pytest.raises(RuntimeError, match="raised"):
        entry(np.zeros(2, np.int64), table, scalars)
    with pytest.raises(OverflowError):
        entry(np.zeros(3, np.int64), table, (2**63, scalars[1]))
    with pytest.raises(TypeError, match="machine numbers"):
        entry(np.zeros(3, np.int64), table.astype(object), scalars)


@pytest.mark.parametrize("name", ["llvmlite.binding.JITLibraryBuilder", "numba.cfunc"])
def test_a_name_that_has_moved_costs_only_the_cache(entry, tmp_path, monkeypatch, name):
    monkeypatch.delattr(name)
    check_weighted(entry, np.arange(6).reshape(2, 3))
    assert not list(tmp_path.rglob("*.nbc"))


def test_nothing_in_the_package_uses_the_cache_of_numba():
    users = [path.name for path in (ROOT / "exactnet").rglob("*.py") if "cache=True" in path.read_text("utf-8")]
    assert users == ["compile_cache.py"]  # Its warning against it.


def test_searches_go_on_when_numba_is_switched_off(site):
    script = "import exactnet as en; print(en.t_value(en.faure(b=7, s=7, m=9), method='search'))"
    assert run(site, script, NUMBA_DISABLE_JIT="1") == ["0"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_time_limit_holds_while_compiling_and_a_fork_then_can_compile(site):
    script = f"""
import os, signal, warnings
from exactnet import Undecided
from exactnet._support.clock import observed_by
{IMPORT}
warnings.simplefilter("ignore", DeprecationWarning)

def stop_when_compiling(work, done, total):
    if work.startswith("compiling"):
        raise Undecided(work)

try:
    with observed_by(stop_when_compiling):
        compiled("exactnet._probe.entry.adder", 1)(1)
except Undecided:
    if os.fork() == 0:
        signal.alarm(60)
        {ASK}
    else:
        os.wait()
"""
    assert run(site, script)[-2:] == ["21", "True"]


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
