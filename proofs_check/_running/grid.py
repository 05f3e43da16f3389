"""From the values of options to cases, lazily."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

from ..toolkit import Statement
from ..toolkit._grids import combinations
from ..toolkit._parameters import Options
from .jobs import Job


@dataclass(frozen=True)
class Grid:
    """Each statement on every combination of the options that it takes; with none, on its default cases."""

    statements: Sequence[Statement]
    options: Options
    own_net: bool = False
    named: bool = True

    @cached_property
    def _parts(self) -> list[tuple[Statement, Options]]:
        how = {"own_net": self.own_net, "named": self.named}
        return [(each, grid) for each in self.statements for grid in each.grids(self.options, **how)]

    @property
    def size(self) -> int:
        return sum(prod(map(len, grid.values())) for _, grid in self._parts)

    @property
    def idle(self) -> list[str]:
        """The options on which no case depends."""
        used = {
            name
            for statement, grid in self._parts
            for name in self.options.keys() & grid.keys()
            if (self.named or not statement.only_by_name)
            and statement._depends_on(name, next(combinations(grid)), own_net=self.own_net)
        }
        return [name for name in self.options if name not in used]

    def omissions(self) -> Iterator[str]:
        """In words, the cases that the options or the declarations name and that are not run."""
        names = defaultdict(list)
        for statement in self.statements:
            for omission in statement._omissions(self.options, self.own_net, self.named):
                names[omission].append(statement.name)
        for omission, (first, *others) in names.items():
            yield f"{first} and {len(others)} more: {omission}" if others else f"{first}: {omission}"

    def __iter__(self) -> Iterator[Job]:
        return (Job(statement.name, given) for statement, grid in self._parts for given in combinations(grid))
