"""Imports run one way, and the paper's statements have no door that a user lacks."""

import ast
from importlib.util import resolve_name

import pytest
from support import ROOT

ROOMS = {
    "proofs_check": ["_cli", "_running", "_reporting", "_paper", "toolkit"],
    "exactnet": [
        "_cli", "oracle", "_formats", "_merit", "_walsh", "_duality", "_constructions", "_points", "_net", "_support",
    ],
}


def imports(folder):
    """Pairs of a file and each dotted name that it imports."""
    for path in (ROOT / folder).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((path.name, f"{module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)


@pytest.mark.parametrize("package, room", [(package, room) for package in ROOMS for room in ROOMS[package]])
def test_no_room_imports_from_one_above_it(package, room):
    above = [f"{package}.{each}." for each in ROOMS[package][: ROOMS[package].index(room)]]
    above += ["proofs_check."] * (package == "exactnet")
    found = list(imports(f"{package}/{room}"))
    assert found and [pair for pair in found if f"{pair[1]}.".startswith(tuple(above))] == []


def test_the_checkers_use_public_names():
    private = [pair for pair in imports("proofs_check") if pair[1].startswith("exactnet._")]
    assert [pair for pair in private if not pair[1].startswith(("exactnet._support.", "exactnet.__version__"))] == []
    assert [pair for pair in imports("proofs_check/_paper") if pair[1].startswith("proofs_check.toolkit._")] == []
