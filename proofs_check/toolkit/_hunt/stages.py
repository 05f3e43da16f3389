"""The examples of a hunt. Random nets seldom meet a hypothesis, so each stage looks somewhere else.

A stage yields examples, the most promising first, and may read which of them met the hypotheses. To add one, list it
in `Stages.all`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice

import exactnet as en

from .._grids import combinations
from .._results import Json
from .space import Example, Space, case_key

# Families of nets are listed whole, in rounds: first those with at most so many nets.
_FAMILY_SIZES = (16, 128, 1024, 8192)
_MOST_BITS_TO_LIST = 24  # In the number of all nets of a size. Beyond it, even an empty family takes long to search.
_MOST_BITS_AS_MATRICES = 8
_SCRAMBLES = 4
_MOST_SHAPES_OF_BOXES = 20_000  # Beyond it, t-values are too slow to draw by.
_ROUNDS = 1000


class Stages:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._applied: set[object] = set()
        self._fruitful: set[str] = set()
        self._earlier: dict[str, list[en.DigitalNet]] = defaultdict(list)

    def all(self) -> list[Iterator[Example]]:
        if self._space.chooses_nets:
            return [self._every_net(), self._known_nets(), self._drawn_by_t(), self._declared_nets()]
        return [self._nearest_cases(), self._random_cases()]

    def note_applied(self, example: Example) -> None:
        self._applied.add(example.key)
        self._fruitful.add(case_key(example.given))

    def _cases(self) -> list[Json]:
        return sorted(self._space.cases, key=lambda given: case_key(given) not in self._fruitful)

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
                    if self._space.admits(given, net):
                        plain = net.project(range(net.s)[::-1]) if seed % 2 else net
                        yield self._example(given, plain if seed < 0 else en.linear_scramble(plain, seed=seed))

    def _drawn_by_t(self) -> Iterator[Example]:
        """A net for each t from the least. Every other draw returns to a case and a t that met the hypotheses."""
        fruitful: list[tuple[Json, int | None]] = []
        for _ in range(_ROUNDS):
            for given in self._cases():
                is_small = math.comb(given["s"] + given["m"], given["m"]) <= _MOST_SHAPES_OF_BOXES
                for t in [*range(self._space.most_t(given) + 1 if is_small else 0), None]:
                    for example in self._drawn(given, t):
                        yield example
                        if example.key in self._applied:
                            fruitful.append((given, t))
                    if fruitful:
                        yield from self._drawn(*self._space.generator.choice(fruitful))

    def _drawn(self, given: Json, t: int | None) -> Iterator[Example]:
        """One example, or none if there is no net with that t. Without t, the entries are uniform."""
        sizes = self._space.sizes(given) | {"seed": self._space.generator.getrandbits(32)}
        with suppress(en.InvalidInput):
            net = en.random_net(**sizes) if t is None else en.random_tms_net(t=t, **sizes)
            if self._space.admits(given, net):
                yield self._example(given, net)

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
