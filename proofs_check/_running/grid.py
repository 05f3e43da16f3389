"""From the values of options to cases, lazily."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

from .. import _paper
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
    def _grids(self) -> list[list[Options]]:
        return [each.grids(self.options, own_net=self.own_net, named=self.named) for each in self.statements]

    def blocks(self) -> Iterator[tuple[Statement, Options]]:
        for statement, grids in zip(self.statements, self._grids, strict=True):
            yield from ((statement, grid) for grid in grids)

    @property
    def size(self) -> int:
        return sum(prod(map(len, block.values())) for _, block in self.blocks())

    @property
    def idle(self) -> list[str]:
        """The options on which no case depends."""
        firsts = [(statement, next(combinations(block))) for statement, block in self.blocks()]
        return [
            name
            for name in self.options
            if not any(
                name in statement._taken(self.options, named=self.named)
                and statement._depends_on(name, given, own_net=self.own_net)
                for statement, given in firsts
            )
        ]

    def omissions(self) -> Iterator[str]:
        """In words, the cases that the options or the declarations name and that are not run."""
        by_reason = defaultdict(list)
        for statement in self.statements:
            by_reason[statement._bases_left_out(self.options, own_net=self.own_net, named=self.named)].append(statement)
            # The paper's default cases are only examples, and the manual says what stands in for them.
            if statement.name not in _paper.NAMES and (names := statement._replaced_by_defaults(self.options)):
                yield f"with these options, {statement.name} takes {', '.join(names)} from its defaults, not its cases"
        by_reason.pop("", None)
        for reason, statements in by_reason.items():
            others = f" and {len(statements) - 1} more" if len(statements) > 1 else ""
            yield f"{statements[0].name}{others}: {reason}"

    def __iter__(self) -> Iterator[Job]:
        for statement, block in self.blocks():
            yield from (Job(statement.name, given) for given in combinations(block))
