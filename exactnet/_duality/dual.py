"""The dual nets P^⊥ and P_∞^⊥ (Definition 2)."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from .._net import DigitalNet, require_net
from .._net.blocks import PointRange
from .._net.digits import Index, assemble, expand
from .._net.linalg import echelon_form, exact_dtype, first_dependence, product, rank
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import amount

Word = tuple[int, ...]


class DualNet:
    """P^⊥: the k in {0, ..., b^n - 1}^s with C_1^T tr_n(k_1) ⊕ ... ⊕ C_s^T tr_n(k_s) = 0.

    Iteration is lazy and starts at the zero word.

    >>> dual = DualNet(DigitalNet([[[1]], [[1]]], b=3))
    >>> list(dual), (1, 2) in dual, (4, 2) in dual, dual.contains((4, 2), infinite=True)
    ([(0, 0), (2, 1), (1, 2)], True, False, True)
    """

    def __init__(self, net: DigitalNet) -> None:
        self._net = require_net(net)

    @property
    def net(self) -> DigitalNet:
        return self._net

    @cached_property
    def _echelon(self) -> tuple[np.ndarray, list[int]]:
        return echelon_form(self.net._rows.T, self.net.b)

    @cached_property
    def dimension(self) -> int:
        """The dimension of P^⊥ over F_b."""
        net = self.net
        # In a net with many rows, the first few nearly always have full rank already.
        full = len(net._rows) > 8 * net.m and rank(net._rows[: 4 * net.m], net.b) == net.m
        return net.s * net.n - (net.m if full else len(self._echelon[1]))

    @property
    def size(self) -> int:
        """The number of words of P^⊥, the zero word included."""
        return self.net.b**self.dimension

    @property
    def basis(self) -> tuple[Word, ...]:
        """Words of which every word of P^⊥ is one digitwise linear combination."""
        net = self.net
        digits = self.dimension * net.s * net.n
        require_affordable(f"a basis of {self.dimension:,} words", nanoseconds=200 * digits, memory=digits)
        return tuple(word_of(net, vector) for vector in self._basis_vectors())

    def _basis_vectors(self) -> Iterator[np.ndarray]:
        (reduced, pivots), b = self._echelon, self.net.b
        for free in sorted(set(range(reduced.shape[1])) - set(pivots)):
            vector = np.zeros(reduced.shape[1], dtype=reduced.dtype)
            vector[free], vector[pivots] = 1, -reduced[:, free] % b
            yield vector

    def contains(self, k: Index, *, infinite: bool = False) -> bool:
        """Whether k lies in P^⊥ or, with `infinite`, in P_∞^⊥, which ignores the digits beyond n."""
        net, vector = self.net, check.index_vector("k", k)
        if len(vector) != net.s:
            raise InvalidInput(f"k must have s = {net.s} coordinates, not {len(vector)}")
        if not infinite and max(vector) >= net.b**net.n:
            return False
        digits = [digit for k_j in vector for digit in expand(k_j, net.b, net.n)]
        return not product(np.array(digits, dtype=exact_dtype(net.b)), net._rows, net.b).any()

    def __contains__(self, k: Index) -> bool:
        return self.contains(k)

    def __iter__(self) -> Iterator[Word]:
        # Adding basis vector i whenever b^i is the highest power that divides a counter is a Gray code.
        b, unused = self.net.b, self._basis_vectors()
        vectors: list[np.ndarray] = []
        current = np.zeros(self.net.s * self.net.n, dtype=exact_dtype(b * b))
        yield word_of(self.net, current)
        for counter in range(1, self.size):
            i = 0
            while counter % b == 0:
                counter, i = counter // b, i + 1
            if i == len(vectors):
                vectors.append(next(unused))
            current = (current + vectors[i]) % b
            yield word_of(self.net, current)

    def _digit_blocks(self) -> Iterator[np.ndarray]:
        """The non-zero words, one of each set of multiples, in arrays of shape (s, n, words)."""
        net = self.net
        if self.dimension:
            basis = np.array(list(self._basis_vectors())).T.reshape(net.s, net.n, -1)
            for i in range(self.dimension):
                yield from PointRange(net.b, basis, basis[:, :, i], 0, net.b**i).digit_blocks()

    def _listing_cost(self) -> int:
        return self.size * (5000 + 500 * self.net.s * self.net.n)

    def _listed(self, hint: str = "") -> Iterator[Word]:
        """Every word, for a caller that needs them all: refused at once if they are too many."""
        require_affordable(f"listing {self._described()}", nanoseconds=self._listing_cost(), hint=hint)
        for done, k in enumerate(self):
            checkpoint("listing the dual", done, self.size)
            yield k

    def _described(self) -> str:
        return f"{self.net.b}^{self.dimension} = {amount(self.size)} dual words"

    def __repr__(self) -> str:
        return f"<DualNet of dimension {self.dimension} over F_{self.net.b}>"


def word_of(net: DigitalNet, vector: np.ndarray) -> Word:
    """The word whose digits are the coefficients of the s·n rows."""
    return tuple(assemble(digits, net.b) for digits in vector.reshape(net.s, net.n).tolist())


def first_relation(net: DigitalNet, rows: Sequence[int]) -> Word | None:
    """The dual word on the shortest dependent initial part of these rows; None if they are independent."""
    found = first_dependence(net._rows[list(rows)], net.b)
    if found is None:
        return None
    word = [0] * net.s
    for row, digit in zip(rows, found, strict=False):
        word[row // net.n] += digit * net.b ** (row % net.n)
    return tuple(word)
