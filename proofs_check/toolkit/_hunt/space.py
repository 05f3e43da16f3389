"""Where a hunt may look: the declared cases, and those below and a little beyond them, nearest first."""

import math
import random
from collections.abc import Iterator
from itertools import combinations as subsets
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import exactnet as en
from exactnet._support import arguments as check

from .._grids import combinations
from .._parameters import Natural, Options, parameters_of
from .._results import Json
from .._supply import any_net

if TYPE_CHECKING:
    from .._statement import Statement

_BEYOND = 2
_LONGEST_RANGE = 64
_MOST_CASES = 4000
_MOST_PROJECTIONS = 4
_MOST_ENTRIES_TO_CLEAR = 200


class Example(NamedTuple):
    given: Json
    nets: tuple[en.DigitalNet, ...] | None = None  # None where the statement builds its own, or takes none.

    @property
    def key(self) -> object:
        return case_key(self.given), self.nets


def case_key(given: Json) -> str:
    return repr(sorted(given.items()))


def _integers(given: Json) -> dict[str, int]:
    return {name: value for name, value in given.items() if isinstance(value, int) and name != "seed"}


def _magnitude(given: Json) -> int:
    return math.prod(abs(value) + 1 for value in _integers(given).values())


def _around(values: list[int], least: int) -> list[int]:
    low, high = min(values), max(values)
    below = range(max(least, low - _LONGEST_RANGE), low)
    gaps = range(low, high) if high - low <= _LONGEST_RANGE else ()
    return sorted({*below, *gaps, *values, *range(high + 1, high + _BEYOND + 1)})


class Space:
    """The cases of one hunt. An option that the user gave keeps to its values."""

    def __init__(self, statement: "Statement", options: Options, *, own_net: bool, named: bool) -> None:
        self.statement, self.generator = statement, random.Random(0)
        self._fixed = set(options)
        is_free = not ({"seed", "nodes"} & self._fixed or own_net)
        self.chooses_nets = is_free and statement.nets in (any_net, en.all_nets)
        self.chooses_seeds = is_free and "seed" in statement.options and not self.chooses_nets
        self.grids = statement.grids(options, own_net=own_net, named=named)
        self._declared = [self.filled_in(grid) for grid in self.grids]
        is_list = not own_net and statement._lists_nets(next(combinations(self._declared[0])))
        self.takes_any_net = self.chooses_nets and not is_list
        grids = self._declared + [self._widened(grid, is_list) for grid in self._declared]
        cases = {case_key(given): given for grid in grids for given in self._cases_of(grid)}
        self.cases = sorted(cases.values(), key=lambda given: (self.distance(given), _magnitude(given)))

    def filled_in(self, grid: Options) -> Options:
        if not (self.chooses_nets and self.statement.nets is any_net):
            return grid
        sizes = {name: [parameters_of(any_net)[name].default] for name in "bsm"}
        return sizes | {name: values for name, values in grid.items() if name != "seed" or name in self.statement._own}

    def _widened(self, grid: Options, is_list: bool) -> Options:
        wide = dict(grid)
        for name in grid.keys() - self._fixed - {"seed"}:
            values = grid[name]
            # The sizes of a list of nets are the statement's hypothesis, as in "b=2 s=2 m=1..4 t=0".
            is_hypothesis = is_list and name != "m" and (len(values) == 1 or name == "t")
            if is_hypothesis or not all(isinstance(value, int) for value in values):
                continue
            if name == "b" and "g" in parameters_of(self.statement.complete):
                del wide[name]  # The least base that fits the other sizes is then filled in.
            elif name == "b":
                smaller = filter(check.is_prime, range(2, min(max(values), _LONGEST_RANGE)))
                wide[name] = sorted({*smaller, *values, check.least_prime_from(max(values) + 1)})
            else:
                is_natural = name in self.statement._own and self.statement._own[name].annotation == Natural
                wide[name] = _around(values, 0 if is_natural else 1)
        return wide

    def _cases_of(self, grid: Options) -> Iterator[Json]:
        cases = combinations(grid)
        if math.prod(map(len, grid.values())) > _MOST_CASES:
            choice = self.generator.choice
            cases = ({name: choice(values) for name, values in grid.items()} for _ in range(_MOST_CASES))
        for given in cases:
            yield given
            if self.takes_any_net and "n" not in given:
                m = given["m"]
                yield from (given | {"n": n} for n in {m - 1, m + 1, 2 * m} if n > 0)

    def distance(self, given: Json) -> int:
        """The number of parameters in which a case differs from the nearest declared one."""
        names = given.keys() - {"seed"}
        return min(sum(given[name] not in grid.get(name, ()) for name in names) for grid in self._declared)

    def is_below(self, given: Json) -> bool:
        """Whether it has a size below the declared ones, or a shape that they lack. A statement may refuse those."""
        for name, value in _integers(given).items():
            declared = [each for grid in self._declared for each in grid.get(name, ()) if isinstance(each, int)]
            if not declared or value < min(declared):
                return True
        return False

    def sizes(self, given: Json) -> dict[str, Any]:
        return {"b": given["b"], "s": given["s"], "m": given["m"], "n": given.get("n", given["m"])}

    def most_t(self, given: Json) -> int:
        is_bounded = self.statement.nets is en.all_nets and "t" in given
        return int(min(given["m"], given["t"]) if is_bounded else given["m"])

    def admits(self, example: Example) -> bool:
        given, nets = example
        return all(self.most_t(given) == net.m or en.t_value(net) <= self.most_t(given) for net in nets or ())

    def simpler(self, example: Example) -> Iterator[Example]:
        """Examples that might fail as this one does: at smaller sizes, the least first, and then with fewer entries."""
        given, nets = example
        seed = {"seed": given["seed"]} if "seed" in given else {}
        for case in sorted(self.cases, key=_magnitude):
            if _magnitude(case) >= _magnitude(given):
                break
            if nets is None:
                yield Example(case | seed)
            elif case.keys() == given.keys():  # A square net stays square, as it is the better counterexample.
                b, s, m, n = self.sizes(case).values()
                if b == nets[0].b and m <= nets[0].m and n <= nets[0].n:
                    for kept in islice(subsets(range(nets[0].s), s), _MOST_PROJECTIONS):
                        yield Example(case, tuple(net.project(kept).truncate(m, n) for net in nets))
        for index, net in enumerate(nets or ()):
            for place in np.argwhere(net.entries)[::-1][:_MOST_ENTRIES_TO_CLEAR]:
                entries = net.entries.copy()
                entries[tuple(place)] = 0
                assert nets is not None
                yield Example(given, (*nets[:index], en.DigitalNet(entries, net.b), *nets[index + 1 :]))
