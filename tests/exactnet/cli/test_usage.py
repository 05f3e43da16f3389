"""Bad usage and closed pipes."""

import pytest
import typer
from support import command

from exactnet._cli import app
from exactnet._support import console


@pytest.mark.parametrize(
    "line, message",
    [
        ("points faure --b 6 --s 2 --m 2", "b must be a prime or a power of a prime, not 6"),
        ("points faure --b 2.5 --s 2 --m 2", "'--b'"),
        ("points faure --b 3 --s 2", "faure needs --m"),
        ("points faure --b 3 --s 2 --m 2 --g 1", "--g does not apply"),
        ("points faure --b 3 --s 2 --m 1..2", "one integer"),
        ("points optimal --s 2 --w 1", "estimated"),
        ("points", "name a net"),
        ("points \x1b[31m", r"'\x1b[31m' is neither a file"),
        ("error optimal --s 3 --w 1", "estimated"),
        ("error sobol --s 1 --m 2 --weights x", "--weights"),
        ("error sobol --s 1 --m 2 --plot x.bmp", ".png"),
        ("convert sobol missing/net.txt --s 1 --m 2", "cannot write"),
        ("compare missing.txt sobol --s 1 --m 2", "cannot read missing.txt"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_usage_is_one_line_and_status_2(run, line, message):
    status, output, errors = run(line)
    assert (status, output, errors.count("\n")) == (2, "", 1) and message in errors


def test_a_closed_pipe_is_quiet():
    process = command("exactnet", "points", "sobol", "--s", 2, "--m", 20)
    assert process.stdout.readline() == "0 0\n"
    process.stdout.close()
    assert process.stderr.read() == "" and process.wait() == 141


def test_a_doubtful_reading_is_one_note(run, tmp_path):
    (tmp_path / "table.txt").write_text("536870912 268435456\n")
    status, _, errors = run("matrices table.txt")
    assert (status, errors.count("\n")) == (0, 1) and errors.startswith("exactnet: note: table.txt: ")


@pytest.mark.parametrize(
    "text", ["7", "007", "-7", "1_0", "٣", "2.50", "1e3", "9" * 30, "", " 7", ".", "a\udcffb", None]
)
def test_values_are_converted_as_typer_would(text):
    def outcome(convert, *arguments):
        try:
            return repr(convert(*arguments, typer.Context(subcommand), text))
        except typer.TyperException as error:
            return str(error)

    subcommand = typer.main.get_command(app).commands["compare"]
    for parameter in subcommand.params:
        assert outcome(console._value_of, parameter) == outcome(type(parameter).process_value, parameter)
