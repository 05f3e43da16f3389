"""The dual nets P^⊥ and P_∞^⊥ (Definition 2)."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from .._net import DigitalNet, require_net
from .._net.blocks import PointRange
from .._net.digits import Index, assemble, expand
from .._net.field import Field
from .._net.linalg import exact_dtype, first_dependence
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import SECOND, require_affordable
from .._support.text import amount
from .definition import annihilates, galois_cost, linear_combinations, null_space, null_space_cost

Word = tuple[int, ...]
_NEGLIGIBLE_ENTRIES = 10_000  # So short an elimination goes on after a time limit, to report the last find.


class DualNet:
    r"""The dual net of Definition 2, whose elements are called words:

    $$P^\perp = \{ k \in \{0, \dots, b^n - 1\}^s :
    C_1^\top \mathrm{tr}_n(k_1) \oplus \cdots \oplus C_s^\top \mathrm{tr}_n(k_s) = 0 \}.$$

    Here $\mathrm{tr}_n(k)$ is the vector of the $n$ lowest digits of $k$. `k in dual` tests a word. Iteration is lazy
    and starts at the zero word.

    Args:
        net: Any digital net.
        method: "definition" takes galois's `null_space`. "auto" eliminates with FLINT, which is much faster.
            Both give the same basis, and the same words in the same order.

    Examples:
        >>> dual = DualNet(DigitalNet([[[1]], [[1]]], b=3))
        >>> list(dual), (1, 2) in dual, (1, 1) in dual
        ([(0, 0), (2, 1), (1, 2)], True, False)
        >>> list(DualNet(dual.net, "definition")) == list(dual)
        True
    """

    _in_galois = False  # Pickles of version 1 do not hold it.

    def __init__(self, net: DigitalNet, method: str = "auto") -> None:
        self._net = require_net(net)
        self._in_galois = check.choice("method", method, ("auto", "definition")) == "definition"

    @property
    def net(self) -> DigitalNet:
        """The net $P$."""
        return self._net

    @cached_property
    def _echelon(self) -> tuple[np.ndarray, list[int]]:
        return self.net._field.row_reduce(self.net._rows.T)

    @cached_property
    def _null_space(self) -> np.ndarray:
        return null_space(self.net)

    @cached_property
    def dimension(self) -> int:
        r"""The dimension of $P^\perp$ over $\mathbb{F}_b$."""
        net = self.net
        if self._in_galois:
            return len(self._null_space)
        # In a net with many rows, the first few nearly always have full rank already.
        full = len(net._rows) > 8 * net.m and net._field.rank(net._rows[: 4 * net.m]) == net.m
        return net.s * net.n - (net.m if full else len(self._echelon[1]))

    @property
    def size(self) -> int:
        """The number of words, the zero word included."""
        return self.net.b**self.dimension

    @property
    def basis(self) -> tuple[Word, ...]:
        """Words of which every dual word is exactly one digitwise linear combination."""
        net = self.net
        digits = self.dimension * net.s * net.n
        require_affordable(f"a basis of {self.dimension:,} words", nanoseconds=200 * digits, memory=digits)
        return tuple(word_of(net, vector) for vector in self._basis_vectors())

    def _basis_vectors(self) -> Iterator[np.ndarray]:
        if self._in_galois:
            yield from self._null_space.astype(exact_dtype(self.net.b**2))
            return
        reduced, pivots = self._echelon
        for free in sorted(set(range(reduced.shape[1])) - set(pivots)):
            checkpoint("computing a basis of the dual")
            vector = np.zeros(reduced.shape[1], dtype=reduced.dtype)
            vector[free], vector[pivots] = 1, self.net._field.negative(reduced[:, free])
            yield vector

    def contains(self, k: Index, *, infinite: bool = False) -> bool:
        r"""Whether $k$ is a dual word.

        Args:
            k: $s$ non-negative integers; for $s = 1$, an integer will do.
            infinite: Ask about $P_\infty^\perp$, which ignores the digits beyond the first $n$.

        Examples:
            >>> dual = DualNet(DigitalNet([[[1]], [[1]]], b=3))
            >>> dual.contains((4, 2)), dual.contains((4, 2), infinite=True)
            (False, True)
        """
        net, vector = self.net, check.index_vector("k", k)
        if len(vector) != net.s:
            raise InvalidInput(f"k must have s = {net.s} coordinates, not {len(vector)}")
        if not infinite and max(vector) >= net.b**net.n:
            return False
        if self._in_galois:
            return annihilates(net, vector)
        digits = [digit for k_j in vector for digit in expand(k_j, net.b, net.n)]
        return not net._field.matmul(np.array(digits, dtype=exact_dtype(net.b)), net._rows).any()

    def __contains__(self, k: Index) -> bool:
        return self.contains(k)

    def __iter__(self) -> Iterator[Word]:
        net = self.net
        vectors = linear_combinations(self._null_space, net._field) if self._in_galois else self._by_gray_code()
        return (word_of(net, vector) for vector in vectors)

    def _by_gray_code(self) -> Iterator[np.ndarray]:
        # Adding vector i of a basis over F_p whenever p^i is the highest power that divides a counter is a Gray code.
        field, p = self.net._field, self.net._field.p
        unused = (field.multiply(p**i, vector) for vector in self._basis_vectors() for i in range(field.e))
        vectors: list[np.ndarray] = []
        current = np.zeros(self.net.s * self.net.n, dtype=exact_dtype(field.order**2))
        yield current
        for counter in range(1, self.size):
            i = 0
            while counter % p == 0:
                counter, i = counter // p, i + 1
            if i == len(vectors):
                vectors.append(next(unused))
            current = field.add(current, vectors[i])
            yield current

    def _digit_blocks(self) -> Iterator[np.ndarray]:
        """The non-zero words, one of each set of multiples, as base-p digits in arrays of shape (s, e·n, words)."""
        net, field = self.net, self.net._field
        if self.dimension:
            basis = field.over_prime(np.array(list(self._basis_vectors())).T).reshape(net.s, field.e * net.n, -1)
            for i in range(self.dimension):
                yield from PointRange(field.p, basis, basis[:, :, field.e * i], 0, net.b**i).digit_blocks()

    def _listing_cost(self) -> int:
        field = self.net._field
        each_digit = field.e * (self.dimension + 1) * galois_cost(field) if self._in_galois and field.e > 1 else 500
        return self.size * (5000 + each_digit * self.net.s * self.net.n)

    def _listed(self, hint: str = "") -> Iterator[Word]:
        """Every word, for a caller that needs them all: refused at once if they are too many."""
        require_affordable(f"listing {self._described()}", nanoseconds=self._listing_cost(), hint=hint)
        size = self.size
        for done, k in enumerate(self):
            checkpoint("listing the dual", done, size)
            yield k

    def _described(self) -> str:
        return f"{self.net.b}^{self.dimension} = {amount(self.size)} dual words"

    def __repr__(self) -> str:
        return f"<DualNet of dimension {self.dimension} over F_{self.net.b}>"


def literal_dual(net: DigitalNet) -> DualNet:
    """The dual that a method "definition" lists: galois's, unless its null space would outlast a time limit."""
    return DualNet(net, "definition" if null_space_cost(net) < SECOND else "auto")


def word_of(net: DigitalNet, vector: np.ndarray) -> Word:
    """The word whose digits are the coefficients of the s·n rows."""
    return tuple(assemble(digits, net.b) for digits in vector.reshape(net.s, net.n).tolist())


def non_zero_digits(net: DigitalNet, block: np.ndarray) -> np.ndarray:
    """Which digits over F_q are not zero, for a block of points or words in base p. Each is e of those."""
    if net.polynomial is None:
        return block != 0
    return np.logical_or.reduce(block.reshape(net.s, net.n, net._field.e, -1) != 0, axis=2)


def first_relation(net: DigitalNet, rows: Sequence[int]) -> Word | None:
    """The dual word on the shortest dependent initial part of these rows; None if they are independent."""
    matrix = net._rows[list(rows)]
    found = first_dependence(matrix, net.b) if net.polynomial is None else _first_dependence(net._field, matrix)
    if found is None:
        return None
    word = [0] * net.s
    for row, digit in zip(rows, found, strict=False):
        word[row // net.n] += digit * net.b ** (row % net.n)
    return tuple(word)


def eliminate(field: Field, rows: np.ndarray, pivot: np.ndarray) -> np.ndarray:
    """Clear the column of the pivot's first non-zero entry. The rows are scaled by it, since dividing is slow."""
    column = (pivot != 0).argmax()
    return field.subtract(field.multiply(pivot[column], rows), field.multiply(rows[:, column, None], pivot))


def _first_dependence(field: Field, matrix: np.ndarray) -> list[int] | None:
    """As `first_dependence`, in any field. Beside each row stands the combination that made it."""
    count, m = matrix.shape
    rows = np.hstack([matrix, np.eye(count, dtype=matrix.dtype)]).astype(field._dtype)
    for done in range(count):
        if not rows[0, :m].any():
            return field.multiply(field.inverse(rows[0, m + done]), rows[0, m:]).tolist()
        if matrix.size > _NEGLIGIBLE_ENTRIES:
            checkpoint("eliminating", done, count)
        rows = eliminate(field, rows[1:], rows[0])
    return None
