"""Information sets that cover the columns of the dual evenly, and the lower bound that their rounds prove."""

import math
from bisect import bisect_left
from collections import deque

import numpy as np

from ..._net import DigitalNet
from ..._net.field import Field
from ..._net.linalg import product
from ..._support.clock import checkpoint


class InformationSet:
    """The first k independent columns of a generator matrix, in a given order of the columns.

    Attributes:
        inside: Those columns.
        outside: The others.
        tableau: Row i is the outside part of the word whose inside part is the i-th unit vector.
        rounds: The rounds up to this one are finished.
    """

    def __init__(self, generator: np.ndarray, order: np.ndarray, field: Field) -> None:
        reduced, pivots = field.row_reduce(generator[:, order])
        self.inside, self.outside = order[pivots], np.delete(order, pivots)
        self.tableau = np.delete(reduced, pivots, axis=1)
        self.rounds = 0


class Family:
    """A growing list of information sets of a dual other than {0}.

    Attributes:
        columns: Those in which some word is not zero.
        divisor: It divides every weight.
        capacities: Entry [h - 1][d] is the most non-zero digits that a word of weight d can have on the
            first h sets, counted once for each set: the sum of the d largest coverages of columns.
    """

    def __init__(self, net: DigitalNet) -> None:
        self._field, self._generator = net._field, net._field.null_space(net._rows.T)
        self.dimension = len(self._generator)
        self.columns = np.flatnonzero((self._generator != 0).any(axis=0))
        self.divisor = _divisor(self._generator, net.b)
        self.sets: list[InformationSet] = []
        self.capacities: list[list[int]] = []

    def lower_bound(self) -> int | float:
        """The least weight of a word that no finished round covers."""
        bound, digits = 1, 0
        for chosen, capacity in zip(self.sets, self.capacities, strict=True):
            if chosen.rounds == self.dimension:
                return math.inf
            digits += chosen.rounds + 1
            bound = max(bound, bisect_left(capacity, digits))
        return bound + -bound % self.divisor

    def add_set(self) -> None:
        """Take the least covered columns. Where they are dependent, the earlier sets make room."""
        self.sets.append(self._preferring(self._coverages()[-1]))
        while exchanges := self._exchanges():
            for number in {number for number, _, _ in exchanges}:
                unwanted = np.ones(self._generator.shape[1], dtype=int)
                unwanted[self.sets[number].inside] = 0
                for _, leaving, entering in (exchange for exchange in exchanges if exchange[0] == number):
                    unwanted[leaving], unwanted[entering] = 1, 0
                self.sets[number] = self._preferring(unwanted)
        descending = -np.sort(-self._coverages()[1:], axis=1)
        self.capacities = [[0, *sums] for sums in descending.cumsum(axis=1).tolist()]

    def _preferring(self, penalties: np.ndarray) -> InformationSet:
        checkpoint("choosing information sets")
        order = self.columns[np.argsort(penalties[self.columns], kind="stable")]
        return InformationSet(self._generator, order, self._field)

    def _coverages(self) -> np.ndarray:
        """Row h tells in how many of the first h sets each column lies."""
        lies_in = np.zeros((len(self.sets) + 1, self._generator.shape[1]), dtype=int)
        for row, chosen in zip(lies_in[1:], self.sets, strict=True):
            row[chosen.inside] = 1
        return lies_in.cumsum(axis=0)

    def _exchanges(self) -> list[tuple[int, int, int]]:
        """A chain of (set, column out, column in) that evens out the coverage, or none.

        As in Edmonds's matroid partition, a shortest chain leaves every set independent.
        """
        coverage = self._coverages()[-1]
        most = coverage.max()
        if coverage[self.columns].min() >= most - 1:
            return []
        chains: dict[int, list[tuple[int, int, int]]] = {x: [] for x in np.flatnonzero(coverage == most).tolist()}
        waiting = deque(chains)
        while waiting:
            checkpoint("choosing information sets")
            leaving = waiting.popleft()
            for number, chosen in enumerate(self.sets):
                replacements = chosen.outside[(chosen.tableau[chosen.inside == leaving] != 0).any(axis=0)]
                for entering in replacements.tolist():
                    if entering not in chains:
                        chains[entering] = [*chains[leaving], (number, leaving, entering)]
                        if coverage[entering] < most - 1:
                            return chains[entering]
                        waiting.append(entering)
        return []


def _divisor(generator: np.ndarray, b: int) -> int:
    """In bases 2 and 3 the weight of x is x·x modulo b. In base 2, wt(x + y) = wt(x) + wt(y) - 2·|x ∩ y|."""
    common = int(np.gcd.reduce((generator != 0).sum(axis=1)))
    if b > 3 or common % b:
        return 1
    if b == 2:
        return 4 if common % 4 == 0 and not product(generator, generator.T, b).any() else 2
    return 1 if product(generator, generator.T, b).any() else 3
