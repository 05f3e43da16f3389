"""The types of a statement's parameters, and their values as the command line writes them."""

import inspect
import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from exactnet import DigitalNet, InvalidInput, ShiftedNet
from exactnet._support import arguments as check
from exactnet._support.console import integer_list
from exactnet._support.text import brief

from ._results import python_value

NETS = (DigitalNet, ShiftedNet)
Options = dict[str, list[Any]]
Prime = Annotated[int, lambda name, value: check.prime(value, name)]
Positive = Annotated[int, check.positive]
Natural = Annotated[int, partial(check.integer, least=0)]
Rational = Annotated[int | Fraction, check.rational]


@cache
def parameters_of(function: Callable[..., Any] | None) -> dict[str, inspect.Parameter]:
    listed = inspect.signature(function, eval_str=True).parameters if function else {}
    return {name: each for name, each in listed.items() if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)}


def _alternatives(annotation: Any) -> list[Any]:
    return list(get_args(annotation)) if get_origin(annotation) in (Union, UnionType) else [annotation]


def is_option(parameter: inspect.Parameter) -> bool:
    """Whether a command line can give its value, as it cannot give a function, a net or a tuple."""
    plain = (int, Fraction, str, Any, NoneType, parameter.empty)
    return all(get_origin(each) is Annotated or each in plain for each in _alternatives(parameter.annotation))


def is_net(parameter: inspect.Parameter) -> bool:
    return parameter.name == "net" or any(each in NETS for each in _alternatives(parameter.annotation))


def takes_a_prime(function: Callable[..., Any] | None) -> bool:
    b = parameters_of(function).get("b")
    return b is not None and Prime in _alternatives(b.annotation)


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def checked(parameter: inspect.Parameter, value: Any) -> Any:
    """The value in plain types, if it is what the parameter's annotation asks for."""
    if value is None and parameter.default is None:
        return None
    if is_net(parameter) and not isinstance(value, DigitalNet if parameter.annotation is DigitalNet else NETS):
        raise InvalidInput(f"{parameter.name} must be a DigitalNet, not {brief(value)}")
    alternatives = [each for each in _alternatives(parameter.annotation) if each is not NoneType]
    if alternatives == [int]:
        return check.integer(parameter.name, value)
    rules = [rule for each in alternatives for rule in getattr(each, "__metadata__", ()) if callable(rule)]
    return rules[0](parameter.name, value) if rules else value


class Values(list[Any]):
    """The values of an option. `spelled_out` holds those that stand by themselves, and not in a range."""

    spelled_out: list[Any]


def option_values(name: str, text: str) -> list[Any]:
    """Values such as "5,7", "1..4", "1/2" or "gray"."""
    if name == "nodes":
        return [integer_list(flag(name), text)]
    listed: list[Any] = []
    spelled_out: list[Any] = []
    for item in text.split(","):
        is_word = re.fullmatch(r"-?[0-9]+/[1-9][0-9]*|[A-Za-z][\w-]*", item)
        more = [python_value(item)] if is_word else integer_list(flag(name), item)
        listed += more
        spelled_out += [] if ".." in item else more
    values = Values(dict.fromkeys(listed))
    values.spelled_out = spelled_out
    return values


def line_values(line: str) -> Options:
    """The options of a line such as "b=2,3 m=1..4"."""
    settings = [setting.partition("=") for setting in line.split()]
    if not all(name.isidentifier() and text for name, _, text in settings):
        raise InvalidInput(f'cases must be written as in "b=2,3 m=1..4", not {brief(line)}')
    options = {name: option_values(name, text) for name, _, text in settings}
    if len(options) < len(settings):
        raise InvalidInput(f"{brief(line)} gives a parameter twice; for several lines of cases, give a list of them")
    return options
