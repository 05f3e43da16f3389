import functools

import pytest
import typer
from support import runner

from exactnet._cli import main

PARSER_ONCE = functools.cache(typer.main.get_command)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """`exactnet` in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(typer.main, "get_command", PARSER_ONCE)  # Building it takes longer than a small command.
    return runner(main, capsys)
