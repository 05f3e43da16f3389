"""Runs the examples in the README and in docs/: Python sessions, Python files and shell sessions."""

import doctest
import re

import pytest
from support import ROOT, runner

import exactnet._cli
import proofs_check._cli
from proofs_check._paper import NAMES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMANDS = {"exactnet": exactnet._cli.main, "proofs-check": proofs_check._cli.main}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_session(block, capsys):
    for line, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        command, _, target = line.partition(" > ")
        name, _, arguments = command.partition(" ")
        status, output, errors = runner(COMMANDS[name], capsys)(arguments)
        if target:
            with open(target, "w") as file:
                file.write(output)
        if expected:
            assert doctest.OutputChecker().check_output(expected, output + errors, FLAGS), (line, output, errors)
        else:
            assert status == 0, (line, output, errors)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_and_links(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "console":
            run_session(block, capsys)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(session, clear_globs=False).failed
            names = session.globs
        elif language == "python":
            if file := re.match(r"# (\w+\.py)\n", block):
                (tmp_path / file[1]).write_text(block, encoding="utf-8")
            module = {}
            exec(block, module)
            for test in [value for name, value in module.items() if name.startswith("test_")]:
                test()
    for target in re.findall(r"\]\(([^)#]+)[^)]*\)", text):
        assert (page.parent / target).exists(), target


def test_every_statement_is_on_the_map():
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    assert [name for name in NAMES if f"`{name}`" not in page] == []
