"""A resumed run reuses a case only if all that it read is unchanged."""

import os
import shutil
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from support import runner

from proofs_check._cli import main

# Its second case crashes, so that the journal stays.
LEMMA = """
import importlib, importlib.util, os, runpy, subprocess, sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
import numpy as np
from proofs_check.toolkit import *

def by_path(path):
    module = importlib.util.module_from_spec(spec := importlib.util.spec_from_file_location("any", path))
    spec.loader.exec_module(module)
    return module

def optional():
    try:
        return __import__("later").BOUND
    except ImportError:
        return 9

def elsewhere():
    sys.path.append("lib")
    return __import__("far").BOUND

{top}

@statement(cases="k=1,2,0")
def mine(case, *, k: int):
    with open("log", "a") as log:
        log.write("x" * (k > 0))
    case.claim(Comparison("c", "", 2 // k, "<", int({bound})))
"""
# What the file does as it loads, how a case gets its bound, and the file that holds it.
WAYS = {
    "module": ("import helper", "helper.BOUND", "helper.py"),
    "lazy module": ("", "__import__('helper').BOUND", "helper.py"),
    "package": ("", "importlib.import_module('lib.deep.helper').BOUND", "lib/deep/helper.py"),
    "new module": ("", "optional()", "later.py"),
    "other folder": ("", "elsewhere()", "lib/far.py"),
    "named like one of Python's": ("sys.path.insert(0, '.')", "__import__('chunk').BOUND", "chunk.py"),
    "archive": ("sys.path.append('all.zip')", "__import__('packed').BOUND", "all.zip"),
    "by path": ("", "by_path('helper.py').BOUND", "helper.py"),
    "run": ("", "runpy.run_path('helper.py')['BOUND']", "helper.py"),
    "data at the top": ("BOUND = Path('data').read_text()", "BOUND", "data"),
    "data": ("", "Path(__file__).with_name('data').read_text()", "data"),
    "through a library": ("", "np.loadtxt('data')", "data"),
    "on a thread": ("", "ThreadPoolExecutor().submit(Path('data').read_text).result()", "data"),
    "written first": ("Path('data').exists() or Path('data').write_text('9')", "open('data').read()", "data"),
    "folder": ("", "9 * len(list(Path('lib').glob('*.txt'))) or 1", "lib/one.txt"),
    "variable": ("", "os.getenv('BOUND')", None),
}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    (tmp_path / "first").mkdir()
    monkeypatch.chdir(tmp_path / "first")
    monkeypatch.setattr("sys.path", list(sys.path))
    return runner(main, capsys)


def write(name, bound):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    if name.endswith(".zip"):
        with ZipFile(name, "w") as archive:
            return archive.writestr("packed.py", f"BOUND = {bound}")
    Path(name).write_text(f"BOUND = {bound}" if name.endswith(".py") else str(bound))


@pytest.mark.parametrize("way", WAYS)
def test_a_case_is_reused_until_what_it_read_changes(run, monkeypatch, way):
    top, bound, file = WAYS[way]
    Path("mine.py").write_text(LEMMA.format(top=top, bound=bound))
    monkeypatch.setenv("BOUND", "9")
    if file and way not in ("new module", "written first"):
        write(file, 9)
    assert [run("mine.py --output ../report.json")[::2] for _ in range(2)] == [(4, "")] * 2
    assert Path("log").read_text() == "xx"

    if way == "folder":
        os.remove(file)
    elif file:
        write(file, 1 if way != "by path" else -1)  # Python's own cache can miss an edit that keeps the length.
    else:
        monkeypatch.setenv("BOUND", "1")
    status, output, errors = run("mine.py --output ../report.json")
    assert status == 1 and "2 fails" in output and "which has changed" in errors


def test_a_copy_of_the_folder_is_judged_by_its_own_files(run, tmp_path):
    Path("mine.py").write_text(LEMMA.format(top="", bound="Path(__file__).resolve().with_name('data').read_text()"))
    write("data", 9)
    assert run("mine.py --output report.json")[0] == 4
    os.chdir(shutil.copytree(tmp_path / "first", tmp_path / "second"))
    write("data", 1)
    assert run("mine.py --output report.json")[0] == 1


def test_scratch_files_are_no_reason_to_check_again(run):
    top = "def scratch():\n    with __import__('tempfile').TemporaryDirectory() as folder:\n"
    top += "        Path(folder, 'x').write_text('9')\n        return Path(folder, 'x').read_text()"
    Path("mine.py").write_text(LEMMA.format(top=top, bound="scratch()"))
    assert [run("mine.py --output report.json")[::2] for _ in range(2)] == [(4, "")] * 2


def test_what_another_program_says_is_never_reused(run):
    Path("mine.py").write_text(LEMMA.format(top="", bound="subprocess.check_output(['cat', 'data'])"))
    for bound, status in ((9, 4), (1, 1)):
        write("data", bound)
        assert run("mine.py --output report.json")[0] == status


def test_two_helpers_of_one_name_are_refused(run):
    for folder, bound in (("a", 9), ("b", 1)):
        write(f"{folder}/helper.py", bound)
        text = LEMMA.format(top="", bound="__import__('helper').BOUND").replace("mine", folder)
        Path(folder, "mine.py").write_text(text)
    status, _, errors = run("a/mine.py b/mine.py --k 1")
    assert status == 2 and "rename one of them" in errors
    assert [run(f"{folder}/mine.py --k 1")[0] for folder in "ab"] == [0, 1]
