"""A command imports nothing slow that it does not use, and on a terminal it says why a first run takes long."""

import os
import subprocess
import sys

import pytest
from support import ROOT, command

import exactnet as en
from exactnet._support.compile_cache import can_compile
from exactnet._support.threads import COMPILING

SLOW = {"galois", "hypothesis", "importlib.metadata", "matplotlib", "numba", "pydantic", "rich", "scipy", "sympy"}
OTHER_PARTS = {"exactnet.oracle", "exactnet._walsh", "exactnet._merit.worst_case"}
SCRIPT = """
import importlib, sys
assert importlib.import_module(sys.argv[1] + "._cli").main(sys.argv[2:]) == 0
print(*sys.modules, file=sys.stderr)
"""
needs_numba = pytest.mark.skipif(not can_compile(), reason="numba is switched off")


def modules_of(line, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    arguments = [sys.executable, "-c", SCRIPT, *line.split()]
    done = subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, text=True, check=True)
    return set(done.stderr.split())


def test_the_version_and_the_help_import_little(tmp_path):
    assert not modules_of("exactnet --version", tmp_path) & (SLOW | {"numpy"})
    assert not modules_of("proofs_check --help", tmp_path) & (SLOW | {"llvmlite"})


@needs_numba
@pytest.mark.parametrize(
    "line",
    [
        "t-value sobol --s 14 --m 30",
        "t-value niederreiter --b 3 --s 20 --m 12 --projections 3",
        "weights code.json --weight hamming",
        "discrepancy sobol --s 2 --m 15 --kind star",
    ],
)
def test_with_a_filled_cache_compiled_code_runs_without_numba(tmp_path, line):
    en.write_net(en.random_net(b=2, s=128, n=1, m=64, seed=1), tmp_path / "code.json")
    if "numba" in (loaded := modules_of(f"exactnet {line}", tmp_path)):
        loaded = modules_of(f"exactnet {line}", tmp_path)
    assert "llvmlite" in loaded and not loaded & (SLOW | OTHER_PARTS)


@needs_numba
def test_a_terminal_is_told_of_compiling(tmp_path):
    ours, theirs = pytest.importorskip("pty").openpty()
    variables = {"NUMBA_CACHE_DIR": str(tmp_path), "TERM": "xterm", "COLUMNS": "100"}
    process = command("exactnet", "t-value", "sobol", "--s", 14, "--m", 30, stderr=theirs, env=variables)
    os.close(theirs)
    shown = b""
    try:
        while COMPILING.encode() not in shown:
            piece = os.read(ours, 4096)  # On Linux it raises an error once the command has ended.
            assert piece, shown
            shown += piece
    finally:
        process.kill()
        process.communicate()
        os.close(ours)
