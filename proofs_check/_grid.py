"""From the values of options to cases, lazily."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any, NamedTuple

from exactnet import InvalidInput
from exactnet._support import arguments as check
from exactnet._support.console import integer_list
from exactnet._support.text import brief

from ._catalogue import CATALOGUE
from ._results import Json

Options = dict[str, list[Any]]


class Case(NamedTuple):
    statement: str
    given: Json


def option_values(name: str, text: str) -> list[Any]:
    if name == "nodes":
        return [integer_list("--nodes", text)]
    if name != "b":
        least = 0 if name == "seed" else 1
        return list(dict.fromkeys(check.integer(name, value, least) for value in integer_list(f"--{name}", text)))
    primes = []
    for item in text.split(","):  # A range stands for the primes in it.
        values = integer_list("--b", item)
        primes += [b for b in values if check.is_prime(b)] if ".." in item else [check.prime(values[0])]
    if not primes:
        raise InvalidInput(f"b must be a prime, but there is none in {brief(text)}")
    return list(dict.fromkeys(primes))


@dataclass(frozen=True)
class Grid:
    """Each statement on every combination of the options that it takes; with none, on its default cases."""

    statements: Sequence[str]
    options: Options
    own_net: bool = False
    named: bool = True

    def _blocks(self) -> Iterator[tuple[str, Options]]:
        for name in self.statements:
            statement = CATALOGUE[name]
            own = {option: values for option, values in self.options.items() if option in statement.options.split()}
            # Few nets are small enough for error-series, so it takes the user's only on request.
            if (own or (self.own_net and statement.build)) and (self.named or name != "error-series"):
                growing = name == "theorem1" and "w" not in own and not self.own_net
                yield name, own | ({"w": [1, 2, 3]} if growing else {})
            else:
                for line in statement.defaults:
                    settings = (setting.split("=") for setting in line.split())
                    yield name, {option: option_values(option, text) for option, text in settings}

    @property
    def size(self) -> int:
        return sum(prod(map(len, block.values())) for _, block in self._blocks())

    @property
    def unused(self) -> list[str]:
        taken = {option for name in self.statements for option in CATALOGUE[name].options.split()}
        return [option for option in self.options if option not in taken]

    def __iter__(self) -> Iterator[Case]:
        for name, block in self._blocks():
            yield from (Case(name, dict(zip(block, values, strict=True))) for values in product(*block.values()))
