"""From the words of a command line to a grid. Whatever is asked for is checked, or refused, or named as idle."""

from difflib import get_close_matches
from itertools import chain

from exactnet import InvalidInput
from exactnet._support import arguments as check
from exactnet._support.console import note
from exactnet._support.limits import require_affordable
from exactnet._support.text import amount, brief

from .. import _paper
from .._running.declarations import declared_in, hidden_in, look_up, users_statements
from .._running.grid import Grid
from .._running.jobs import Settings
from ..toolkit import Statement
from ..toolkit._parameters import flag, option_values, parameters_of
from ..toolkit._statement import SETTINGS

_FIXED_BY_A_NET = ("b", "s", "w", "m", "seed", "nodes")


def split_options(words: list[str]) -> tuple[list[str], dict[str, str | None]]:
    """The plain words, and the options that only a statement's declaration knows."""
    plain, options, rest = [], dict[str, str | None](), iter(words)
    for word in rest:
        if word.startswith("-") and word != "-":
            name, equals, value = word.partition("=")
            options[name.removeprefix("--").replace("-", "_")] = value if equals else next(rest, None)
        else:
            plain.append(word)
    return plain, options


def _flag(name: str) -> str:
    return name.replace("_", "-") if name.startswith("_") else flag(name)


def _statements(names: list[str], settings: Settings) -> list[Statement]:
    own = users_statements(settings.sources)
    known = [*_paper.NAMES, *own]
    chosen = [check.choice("a statement", name.replace("_", "-"), known) for name in names]
    found = [look_up(settings.sources, name) for name in dict.fromkeys(chosen)]
    # A file stands for all its statements, unless some of them are named.
    files = [declared_in(source) for source in settings.sources]
    rest = [each for file in files if not file.keys() & set(chosen) for each in file.values()]
    return [each for each in found if each] + rest or _paper.in_order()


def listed(grid: Grid) -> str:
    return ", ".join(each.name for each in grid.statements) if grid.named else "any statement"


def grid(
    names: list[str], settings: Settings, texts: dict[str, str | None], more: dict[str, str | None], *, own_net: bool
) -> Grid:
    statements, named = _statements(names, settings), bool(names or settings.sources)
    known = [option for each in statements for option in each.options]
    for name, text in more.items():
        if name not in known:
            close = "".join(f" (did you mean {_flag(each)}?)" for each in get_close_matches(name, known, 1))
            raise InvalidInput(f"no such option: {brief(_flag(name))}{close}. See --help.")
        if text is None:
            raise InvalidInput(f"{_flag(name)} needs a value")
    options = {name: option_values(name, text) for name, text in (texts | more).items() if text is not None}
    if not settings.sources:
        for name in options.keys() - {"b", "nodes", "factor", "constant"}:
            for value in options[name]:
                check.integer(name, value, 1 if name in (*texts, "n") and name != "seed" else 0)
    if "nodes" in options and "seed" in options:
        raise InvalidInput("--nodes and --seed exclude each other")

    if own_net:
        if without := [each.name for each in statements if not each.nets and named]:
            raise InvalidInput(f"--net does not apply to {', '.join(without)}")
        statements = [each for each in statements if each.nets and (named or not each.only_by_name)]
        taken = {name for each in statements for name in parameters_of(each.function)}
        if fixed := [name for name in _FIXED_BY_A_NET if name in options and name not in taken]:
            raise InvalidInput(f"--net and --{fixed[0]} exclude each other, since the file fixes the net")
    with_method = [each for each in statements if "method" in parameters_of(each.function)]
    if others := [each.name for each in with_method if settings.method not in ("auto", *each.methods)]:
        if named:
            raise InvalidInput(f"--method {settings.method} does not apply to {', '.join(others)}")
        note(f"--method {settings.method} does not apply to {', '.join(others)}, which take their own")

    chosen = Grid(statements, options, own_net, named)
    require_affordable(f"a sweep of {amount(chosen.size)} cases", nanoseconds=chosen.size * 1_000_000)
    for name in chosen.idle:
        note(f"{_flag(name)} does not apply to {listed(chosen)}" + " with these options" * (name in known))
    for omission in (*chain.from_iterable(map(hidden_in, settings.sources)), *chosen.omissions()):
        note(omission)
    return chosen


def idle_settings(grid: Grid) -> list[str]:
    return [name for name in SETTINGS if not any(name in parameters_of(each.function) for each in grid.statements)]
