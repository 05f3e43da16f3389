"""From the values of options to cases, lazily."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import prod

from ..toolkit import Statement
from ..toolkit._parameters import Options
from ..toolkit._statement import combinations
from .jobs import Job


@dataclass(frozen=True)
class Grid:
    """Each statement on every combination of the options that it takes; with none, on its default cases."""

    statements: Sequence[Statement]
    options: Options
    own_net: bool = False
    named: bool = True

    def blocks(self) -> Iterator[tuple[Statement, Options]]:
        for statement in self.statements:
            for block in statement.grids(self.options, own_net=self.own_net, named=self.named):
                yield statement, block

    @property
    def size(self) -> int:
        return sum(prod(map(len, block.values())) for _, block in self.blocks())

    @property
    def idle(self) -> list[str]:
        """The options on which no case depends."""
        firsts = [(statement, next(combinations(block)), block) for statement, block in self.blocks()]
        return [
            name
            for name, values in self.options.items()
            if not any(
                block.get(name) is values and statement._depends_on(name, given, own_net=self.own_net)
                for statement, given, block in firsts
            )
        ]

    def __iter__(self) -> Iterator[Job]:
        for statement, block in self.blocks():
            yield from (Job(statement.name, given) for given in combinations(block))
