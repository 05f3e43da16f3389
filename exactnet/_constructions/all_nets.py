"""Every net of a size, by a search that adds one row at a time.

Two nets have the same points just when their stacked matrices have the same column space. Each space has one matrix in
column echelon form: a row is either the next unit vector, or a combination of the unit vectors so far.

A net has a t-value of at most t if the first d_j rows of the C_j are independent whenever Σ d_j = m - t. That does not
change if a row is scaled, or gains earlier rows of its own matrix. So the search tries one row of each such class, and
each of its leaves is a `Product` of whole classes.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations_with_replacement, islice
from typing import NamedTuple

import numpy as np

from .._net import DigitalNet
from .._net.entries import require_storable
from .._net.field import Field, checked_field
from .._support import arguments as check
from .._support.clock import checkpoint, deadline
from .choices import Choices, Product, any_combination, batches, digits_of, using_the_last

DISTINCT = ("points", "matrices")
_NODES_IN_A_QUICK_COUNT = 2000


class _Node(NamedTuple):
    """The rows chosen so far, and the number of unit vectors that they span."""

    rows: tuple[Choices, ...]
    rank: int


@dataclass(frozen=True)
class AllNets:
    """What `all_nets` returns. Every loop over it starts at the first net, and gives the same nets in the same order.

    `next` steps through them too, and does not affect the loops.

    Examples:
        >>> nets = all_nets(b=2, s=2, m=3, t=0)
        >>> nets.count(), list(nets) == list(nets)
        (64, True)
    """

    _field: Field
    s: int
    n: int
    m: int
    t: int
    distinct: str

    def __iter__(self) -> Iterator[DigitalNet]:
        return chain.from_iterable(self._products(self._nodes()))

    def __next__(self) -> DigitalNet:
        return next(vars(self).setdefault("_cursor", iter(self)))

    def __reduce__(self) -> tuple[object, ...]:
        return AllNets, (self._field, self.s, self.n, self.m, self.t, self.distinct)

    def __repr__(self) -> str:
        sizes = f"b={self._field.order}, s={self.s}, m={self.m}, n={self.n}, t={self.t}"
        return f"all_nets({sizes}, distinct={self.distinct!r})"

    def count(self, time_limit: float | None = None) -> int:
        """The number of nets, which takes far less time than listing them."""
        if not self._strength:
            return self.most
        with deadline(time_limit):
            return sum(product.size for product in self._products(self._nodes()))

    @cached_property
    def most(self) -> int:
        """An upper bound on the number of nets that is found at once. For small sizes it is that number."""
        if self._strength:
            nodes = list(islice(self._nodes(), _NODES_IN_A_QUICK_COUNT))
            if len(nodes) < _NODES_IN_A_QUICK_COUNT:
                return sum(product.size for product in self._products(nodes))
        return self._bound()

    def _first_within(self, nodes: int) -> DigitalNet | None:
        return next(chain.from_iterable(self._products(islice(self._nodes(), nodes))), None)

    @property
    def _strength(self) -> int:
        return self.m - self.t

    @cached_property
    def _places(self) -> list[tuple[int, int]]:
        """(coordinate, row) in the order of the search. Rows that no condition binds come last."""
        places = [(j, i) for j in range(self.s) for i in range(self.n)]
        return sorted(places, key=lambda place: place[1] >= self._strength)

    @cached_property
    def _units(self) -> np.ndarray:
        return np.eye(self.m, dtype=np.uint8)

    @property
    def _root(self) -> _Node:
        return _Node((), 0 if self.distinct == "points" else self.m)

    def _is_leaf(self, node: _Node) -> bool:
        return len(node.rows) == len(self._places)

    def _products(self, nodes: Iterable[_Node]) -> Iterator[Product]:
        for leaf in filter(self._is_leaf, nodes):
            yield Product(self._field, (self.s, self.n, self.m), dict(zip(self._places, leaf.rows, strict=True)))

    def _nodes(self) -> Iterator[_Node]:
        """The tree, depth first."""
        stack = [iter([self._root])] if self._strength <= self.n else []  # A missing row is zero, and so dependent.
        while stack:
            checkpoint("listing nets")
            if (node := next(stack[-1], None)) is None:
                stack.pop()
                continue
            yield node
            if not self._is_leaf(node):
                stack.append(self._children(node))

    def _children(self, node: _Node) -> Iterator[_Node]:
        (j, i), b, units = self._places[len(node.rows)], self._field.order, self._units
        if node.rank < self.m:
            yield _Node((*node.rows, Choices(units[node.rank, None], 1, 1)), node.rank + 1)
        if i >= self._strength:
            yield _Node((*node.rows, any_combination(units[: node.rank], b)), node.rank)
            return
        chosen = np.array([choices.basis[-1] for choices in node.rows], dtype=object).reshape(-1, self.m)
        earlier, own = chosen[: len(chosen) - i].reshape(j, self._strength, self.m), chosen[len(chosen) - i :]
        for row in self._independent_classes(earlier, own, node.rank):
            yield _Node((*node.rows, using_the_last(np.vstack([own, row]), b)), node.rank)

    def _independent_classes(self, earlier: np.ndarray, own: np.ndarray, rank: int) -> Iterator[np.ndarray]:
        """One row of each class that may follow `own`, after the `earlier` matrices, within the first units."""
        field, checks = self._field, []
        for drawn in combinations_with_replacement(range(len(earlier)), self._strength - len(own) - 1):
            checkpoint("listing nets")
            rows = np.vstack([own, *(earlier[j, : drawn.count(j)] for j in set(drawn))])
            checks.append(field.null_space(rows).T)  # A row is in their span just when its product with this is zero.
        taken = field.row_reduce(own)[1]
        free = [column for column in range(rank) if column not in taken]
        for k in reversed(range(len(free))):  # The class has one row that is zero where taken, and starts with 1.
            for numbers in batches(field.order**k, 2 * field.order**k, self.m):
                checkpoint("listing nets")
                rows = field.matmul(digits_of(numbers, field.order, k + 1), self._units[free[::-1][: k + 1]])
                for columns in checks:
                    rows = rows[field.matmul(rows, columns).any(axis=1)]
                yield from rows

    def _bound(self) -> int:
        """Count as if each row had to avoid just one subspace. With no condition, this sums Gaussian binomials."""
        b, ways = self._field.order, [1] * (self.m + 1)  # For each rank so far, the ways to choose the other rows.
        for j, i in reversed(self._places):
            avoided = 0 if i >= self._strength else b ** (self._strength - 1 if j else i)
            as_a_unit = [*ways[1:], 0]
            ways = [max(0, b**rank - avoided) * ways[rank] + as_a_unit[rank] for rank in range(self.m + 1)]
        return ways[self._root.rank]


def all_nets(
    *, b: int, s: int, m: int, n: int | None = None, t: int | None = None, distinct: str = "points"
) -> AllNets:
    r"""Every digital net of a size, lazily and in constant memory. Singular matrices are included.

    Args:
        b: The base, a prime or a power of one.
        s: The dimension.
        m: The number of columns.
        n: The number of rows; by default $m$.
        t: Only the nets whose t-value is at most this.
        distinct: With "points", one net for each multiset of points; for $t = 0$ its first matrix starts with $I$.
            With "matrices", every tuple of matrices, which a claim about the order of the points needs.

    Examples:
        >>> list(all_nets(b=2, s=2, m=1, t=0))
        [DigitalNet([[[1]], [[1]]], b=2)]
        >>> all_nets(b=2, s=3, m=4, t=0).count() == 2**18
        True
        >>> all_nets(b=3, s=1, m=2, distinct="matrices").count() == 3**4
        True
    """
    field, s, m = checked_field(b), check.positive("s", s), check.positive("m", m)
    n = m if n is None else check.positive("n", n)
    t = m if t is None else min(m, check.integer("t", t, 0))
    require_storable(field.order, s, n, m, nanoseconds_each=10_000, more_memory=8 * s * n * m * m)
    return AllNets(field, s, n, m, t, check.choice("distinct", distinct, DISTINCT))
