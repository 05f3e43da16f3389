"""The examples of a hunt. Random nets seldom meet a hypothesis, so each stage looks somewhere else.

A stage yields examples, the most promising first, and may read which of them met the hypotheses. To add one, list it
in `Stages.all`.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import islice
from numbers import Rational

import numpy as np

import exactnet as en

from .._grids import combinations
from .._results import Json, python_value
from .space import Example, Space, case_key

# Families of nets are listed whole, in rounds: first those with at most so many nets.
_FAMILY_SIZES = (16, 128, 1024, 8192)
_MOST_BITS_TO_LIST = 24  # In the number of all nets of a size. Beyond it, even an empty family takes long to search.
_MOST_BITS_AS_MATRICES = 8
_SCRAMBLES = 4
_MOST_SHAPES_OF_BOXES = 20_000
_ROUNDS = 1000
_STEPS = 4
_RIVALS = 3


class Stages:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._tightest: dict[str, tuple[Fraction, Example]] = {}  # For each case that has met the hypotheses.
        self._earlier: dict[str, list[en.DigitalNet]] = defaultdict(list)

    def all(self) -> list[Iterator[Example]]:
        if self._space.chooses_nets:
            return [self._every_net(), self._known_nets(), self._drawn_by_t(), self._declared_nets()]
        return [self._nearest_cases(), self._random_cases()]

    def note_applied(self, example: Example, record: Json) -> None:
        key, slack = case_key(example.given), _slack(record)
        if key not in self._tightest or slack <= self._tightest[key][0]:
            self._tightest[key] = slack, example

    def _cases(self) -> list[Json]:
        return sorted(self._space.cases, key=lambda given: case_key(given) not in self._tightest)

    def _example(self, given: Json, net: en.DigitalNet) -> Example:
        """A statement that takes more nets gets earlier ones of the same case."""
        earlier = self._earlier[case_key(given)]
        earlier.append(net)
        others = self._space.generator.choices(earlier, k=len(self._space.statement.net_parameters) - 1)
        return Example(given, (net, *others))

    def _every_net(self) -> Iterator[Example]:
        """Every net of the smallest sizes. Those with a small t are few, so they come at larger sizes too."""
        next_t: dict[str, int] = defaultdict(int)
        for most in _FAMILY_SIZES:
            first_nets = cache(_first_nets)  # Cases that differ in other parameters share their nets.
            for given in self._cases():
                b, s, m, n = self._space.sizes(given).values()
                if math.log2(b) * m * (s * n - m) > _MOST_BITS_TO_LIST:
                    continue
                for t in range(next_t[case_key(given)], self._space.most_t(given) + 1):
                    if len(nets := first_nets(b, s, m, n, t, most + 1)) > most:
                        break
                    next_t[case_key(given)] = t + 1
                    yield from (self._example(given, net) for net in nets)

    def _known_nets(self) -> Iterator[Example]:
        """The known constructions; then with their coordinates reversed; then scrambled."""
        for seed in range(-2, _SCRAMBLES):
            for given in self._cases():
                for net in en.known_nets(**self._space.sizes(given)).values():
                    plain = net.project(range(net.s)[::-1]) if seed % 2 else net
                    yield self._example(given, plain if seed < 0 else en.linear_scramble(plain, seed=seed))

    def _drawn_by_t(self) -> Iterator[Example]:
        """A net for each t from the least, and one with uniform entries. First, the nearest cases get one net each."""
        for given in self._space.cases:
            if self._space.distance(given) == 1:
                yield from self._drawn(given, None)
        for _ in range(_ROUNDS):
            for given in self._cases():
                for t in [*range(self._space.most_t(given) + 1 if _has_quick_t_values(given) else 0), None]:
                    yield from self._drawn(given, t)
                    if self._tightest:
                        yield from self._near_the_tightest()

    def _drawn(self, given: Json, t: int | None) -> Iterator[Example]:
        sizes = self._space.sizes(given) | {"seed": self._space.generator.getrandbits(32)}
        with suppress(en.InvalidInput):  # No net with that t is known.
            yield self._example(given, en.random_net(**sizes) if t is None else en.random_tms_net(t=t, **sizes))

    def _near_the_tightest(self) -> Iterator[Example]:
        """From an example that has the least slack of its case: a new draw with its t, and a short walk."""
        generator = self._space.generator
        rivals = generator.choices(list(self._tightest.values()), k=_RIVALS)
        _, (given, nets) = min(rivals, key=lambda rival: (rival[0], self._space.distance(rival[1].given)))
        assert nets is not None
        yield from self._drawn(given, en.t_value(nets[0]) if _has_quick_t_values(given) else None)
        for _ in range(_STEPS):
            nets = tuple(_with_a_row_changed(net, generator) for net in nets)
            yield Example(given, nets)

    def _declared_nets(self) -> Iterator[Example]:
        """The random nets of a plain run."""
        for grid in self._space.grids if self._space.takes_any_net else ():
            for given in combinations(grid):
                case = next(combinations(self._space.filled_in({name: [value] for name, value in given.items()})))
                yield Example(case, tuple(self._space.statement._nets_for(given).values()))

    def _nearest_cases(self) -> Iterator[Example]:
        return map(Example, self._space.cases)

    def _random_cases(self) -> Iterator[Example]:
        cases, generator = self._space.cases, self._space.generator
        for _ in range(_ROUNDS if self._space.chooses_seeds else 1):
            for given in generator.sample(cases, len(cases)):
                yield Example(given | {"seed": generator.getrandbits(32)} if self._space.chooses_seeds else given)


def _first_nets(b: int, s: int, m: int, n: int, t: int, count: int) -> list[en.DigitalNet]:
    distinct = "matrices" if math.log2(b) * s * n * m <= _MOST_BITS_AS_MATRICES else "points"
    return list(islice(en.all_nets(b=b, s=s, m=m, n=n, t=t, distinct=distinct), count))


def _has_quick_t_values(given: Json) -> bool:
    return math.comb(given["s"] + given["m"], given["m"]) <= _MOST_SHAPES_OF_BOXES


def _with_a_row_changed(net: en.DigitalNet, generator: random.Random) -> en.DigitalNet:
    """A row or a unit vector is added to one row."""
    rows = net.entries.reshape(-1, net.m).tolist()
    row, added = generator.choice(rows), generator.choice([*rows, *np.eye(net.m, dtype=int).tolist()])
    row[:] = en.digit_add(row, added, b=net.b)
    return en.DigitalNet(np.array(rows, dtype=object).reshape(net.entries.shape), net.b)


def _slack(record: Json) -> Fraction:
    """How near its inequalities come to failing, where their sides are rational. It only steers the search."""
    slacks = []
    for claim in record["claims"]:
        found = claim["figures"] | (claim["evidence"] or {})
        left, right = (python_value(found.get(side)) for side in ("left", "right"))
        if isinstance(found.get("slack"), int):
            slacks.append(Fraction(found["slack"]))
        elif isinstance(left, Rational) and isinstance(right, Rational) and found.get("relation") != "=":
            slacks.append(abs(Fraction(left) - Fraction(right)))
    return min(slacks, default=Fraction(0))
