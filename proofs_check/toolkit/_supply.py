"""Where a statement's nets come from: its `nets=` builds one for each case, or lists many."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any

from exactnet import DigitalNet, ExactnetError, InvalidInput, random_net
from exactnet._support.text import brief

from ._case import Misfit
from ._parameters import NETS, parameters_of
from ._results import Json

Group = tuple[Any, ...]  # One net for each net that the statement takes.
UNREPEATABLE = "must give the same nets each time it is called; make any iterator anew, and seed what is random"
_LISTED_AGAIN = 16  # The nets that must be the same once the whole list has been used.
_SEEDS_APART = 2**64  # Between the nets of one case, so that no two cases share a net.


class BrokenBuilder(ExactnetError):
    """The user's `nets=` went wrong, which says nothing about the statement."""


def any_net(*, b: int = 2, s: int = 2, m: int = 3, n: int | None = None, seed: int = 0) -> DigitalNet:
    return random_net(b=b, s=s, m=m, n=n, seed=seed)


def _is_exactnets(function: Any) -> bool:
    while isinstance(function, partial):
        function = function.func
    names = getattr(function, "__globals__", {"__name__": function.__module__})  # `wraps` alters `__module__`.
    return str(names.get("__name__")).partition(".")[0] == "exactnet"


class Supply:
    """The nets of one case: the `group` that was built, or else the groups that iteration lists.

    Args:
        builder: The statement's `nets=`.
        options: Its arguments.
        count: How many nets the statement takes.
        blames_options: Whether `InvalidInput` from the builder means that the command's options are wrong.
    """

    def __init__(self, builder: Callable[..., Any], options: Json, count: int, *, blames_options: bool) -> None:
        self._builder, self._options, self._count, self._blames_options = builder, options, count, blames_options
        self.name = f"nets={getattr(builder, '__name__', '…')}"
        self.group: Group | None = None
        with self._building():
            self._start(builder(**options))

    def _start(self, built: Any) -> None:
        if isinstance(built, NETS):
            self.group = self._checked((built, *map(self._another, range(1, self._count))))
        elif self._count > 1 and isinstance(built, tuple) and all(isinstance(each, NETS) for each in built):
            self.group = self._checked(built)
        elif isinstance(built, Iterable):
            self._list, self._items = built, iter(built)
            self._first = list(islice(self._items, 1))
            self._require_again(self._first, 1)
        else:
            raise BrokenBuilder(f"{self.name} must return a net or yield nets, but gave {brief(built)}")

    @property
    def is_of_point_sets(self) -> bool:
        return getattr(self._list, "distinct", None) == "points"

    @cached_property
    def most(self) -> int:
        """An upper bound on the number of groups, or 0 if none is known."""
        return int(getattr(self._list, "most", 0) ** self._count)

    def _require_again(self, items: list[Any], most: int) -> None:
        """An iterator that is shared between calls would hide from each case the nets that others took."""
        if not _is_exactnets(self._builder) and items != list(islice(self._builder(**self._options), most)):
            raise BrokenBuilder(f"{self.name} {UNREPEATABLE}")

    def _another(self, index: int) -> Any:
        if (seed := parameters_of(self._builder).get("seed")) is None:
            raise BrokenBuilder(f"{self.name} must return {self._count} nets, or take a seed")
        first = self._options.get("seed", seed.default) or 0
        return self._builder(**self._options | {"seed": first + index * _SEEDS_APART})

    def __iter__(self) -> Iterator[Group]:
        """Single nets stand for all their tuples. A supply is listed once."""
        with self._building(may_misfit=False):
            head: list[Any] = []
            for item in chain(self._first, self._items):
                if len(head) < _LISTED_AGAIN:
                    head.append(item)
                if self._count > 1 and isinstance(item, NETS):
                    yield from map(self._checked, self._completions((item,)))
                else:
                    yield self._checked(item if isinstance(item, tuple) else (item,))
            self._require_again(head, _LISTED_AGAIN)

    def _completions(self, group: Group) -> Iterator[Group]:
        if len(group) == self._count:
            yield group
            return
        for net in self._builder(**self._options):
            yield from self._completions((*group, net))

    def _checked(self, group: Group) -> Group:
        for net in group:
            if not isinstance(net, NETS):
                raise BrokenBuilder(f"{self.name} must give nets, but gave {brief(net)}")
        if len(group) != self._count:
            taken = f"the statement takes {self._count}; annotate each of its nets as DigitalNet"
            raise BrokenBuilder(f"{self.name} gave {len(group)} nets at once, but {taken}")
        return group

    @contextmanager
    def _building(self, *, may_misfit: bool = True) -> Iterator[None]:
        """Only `Misfit`, or a refusal by one of exactnet's own families, says that these sizes have no net."""
        try:
            yield
        except InvalidInput as error:
            if not may_misfit:
                raise BrokenBuilder(f"{self.name} broke off its list: {error}") from error
            if self._blames_options or isinstance(error, Misfit):
                raise
            if _is_exactnets(self._builder):
                raise Misfit(str(error)) from None
            raise BrokenBuilder(f"{self.name} failed: {error}; to skip sizes with no net, raise Misfit") from error
