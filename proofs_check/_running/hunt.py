"""A hunt whose examples run in a supervised worker, and the script that repeats its counterexample."""

from contextlib import closing
from functools import partial

from .. import _paper
from ..toolkit import Statement
from ..toolkit._hunt import Hunt
from ..toolkit._hunt.space import Example, Space
from ..toolkit._results import Json, python_value
from ..toolkit._statement import net_label
from .grid import Grid
from .jobs import Job, Settings, check_job, record_of
from .sweep import unless_bad_usage
from .workers import Worker


def hunt(statement: Statement, grid: Grid, settings: Settings, examples: int | None) -> Json:
    space = Space(statement, grid.options, own_net=grid.own_net, named=grid.named)
    with closing(Worker(partial(check_job, settings))) as worker:

        def check(example: Example) -> Json:
            job = Job(statement.name, *example)
            return record_of(job, worker.finish(job, settings.time_limit))

        return unless_bad_usage(Hunt(space, check, examples).run()[0])


def _net_expression(described: Json) -> str:
    if "shift" in described:
        plain = _net_expression({key: value for key, value in described.items() if key != "shift"})
        return f"exactnet.ShiftedNet({plain}, {python_value(described['shift'])})"
    sizes = ", ".join(f"{key}={python_value(value)}" for key, value in described.items())
    return f"exactnet.{'DigitalNet' if 'matrices' in described else 'goda_suzuki_yoshiki'}({sizes})"


def script(statement: Statement, record: Json) -> str:
    """A program that checks the record's case again, and exits with 1 if it fails."""
    name, file, nets = statement.function.__name__, statement.function.__code__.co_filename, statement.net_parameters
    label = {key: value for key, value in record["parameters"].items() if key in statement._own and key not in nets}
    arguments = [*nets[:1], *(f"{net}={net}" for net in nets[1:])]
    arguments += [f"{key}={python_value(value)!a}" for key, value in label.items()]
    lines = [f"{net} = {_net_expression(record['nets'][net_label(net)])}" for net in nets]
    imports = ["from fractions import Fraction"] * any("Fraction(" in each for each in arguments + lines)
    if statement.name in _paper.NAMES:
        imports.append(f"from proofs_check import {name}")
    else:
        imports.append("import runpy")
        lines.insert(0, f"{name} = runpy.run_path({file!a})[{name!a}]")
    imports += ["import exactnet"] * bool(nets)
    lines += [f"result = {name}({', '.join(arguments)})", "print(result)"]
    return "\n".join([*imports, *lines, 'raise SystemExit(result.verdict == "fails")'])
