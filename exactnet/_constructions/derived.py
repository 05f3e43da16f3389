"""Nets from nets, and from their duals."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._net import DigitalNet, require_net, with_rows
from .._net.digits import Index, expand
from .._net.entries import require_storable, storage_dtype
from .._net.field import checked_field, common_field, field_of
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief


def with_index_coordinate(net: DigitalNet) -> DigitalNet:
    """The net with $h / b^m$ as one more coordinate of the point $x_h$, after the others.

    Its matrix is the anti-diagonal $J$. The first $b^m$ points of a $(t, s)$-sequence become a $(t, m, s + 1)$-net.

    Args:
        net: Any digital net. If it has fewer than $m$ rows, zero rows are added.

    Examples:
        >>> from exactnet import faure, t_value
        >>> net = with_index_coordinate(faure(b=2, s=2, m=4))
        >>> net.s, t_value(net), net.point(3)[-1]
        (3, 0, Fraction(3, 16))
    """
    n = max(require_net(net).n, net.m)
    require_storable(net.b, net.s + 1, n, net.m)
    J = np.eye(n, net.m, dtype=np.uint8)[:, ::-1]
    return DigitalNet._of(np.concatenate([with_rows(net, n)._entries, J[None]]), net._field)


def hammersley(*, b: int, m: int) -> DigitalNet:
    """Hammersley's $(0, m, 2)$-net, with the matrices $(I, J)$: the radical inverse of $h$, and $h / b^m$.

    Args:
        b: The base, a prime or a power of one.
        m: The number of columns, and of rows.

    Examples:
        >>> hammersley(b=2, m=2)
        DigitalNet([[[1, 0], [0, 1]], [[0, 1], [1, 0]]], b=2)
    """
    field, m = checked_field(b), check.positive("m", m)
    require_storable(field.order, 2, m, m)
    return with_index_coordinate(DigitalNet._of(np.eye(m, dtype=np.uint8)[None], field))


def _block_diagonal(p: DigitalNet, q: DigitalNet) -> np.ndarray:
    """The matrices (C_j | 0) of p and then (0 | D_j) of q, with at least as many rows as columns."""
    if require_net(p)._field != require_net(q)._field:
        raise InvalidInput(f"the two nets must be over one field, not {p._field} and {q._field}")
    shape = p.s + q.s, max(p.m + q.m, p.n, q.n), p.m + q.m
    require_storable(p.b, *shape)
    entries = np.zeros(shape, dtype=storage_dtype(p.b))
    entries[: p.s, : p.n, : p.m] = p._entries
    entries[p.s :, : q.n, p.m :] = q._entries
    return entries


def direct_product(p: DigitalNet, q: DigitalNet) -> DigitalNet:
    r"""The net of all points $(x, y)$ with $x$ in $P$ and $y$ in $Q$. Its dual is $P^\perp \times Q^\perp$.

    It has $m_P + m_Q$ columns. Zero rows fill the matrices up to at least that many rows.

    Args:
        p: The net of the first coordinates, and of the low digits of the index.
        q: The net of the others, over the same field.

    Examples:
        >>> direct_product(DigitalNet([[[1]]], b=3), DigitalNet([[[2]]], b=3))
        DigitalNet([[[1, 0], [0, 0]], [[0, 2], [0, 0]]], b=3)
    """
    return DigitalNet._of(_block_diagonal(p, q), p._field)


def u_u_plus_v(p: DigitalNet, q: DigitalNet) -> DigitalNet:
    r"""The net whose dual is $\{(u, u \oplus v) : u \in P^\perp, v \in Q^\perp\}$.

    It has the sizes of `direct_product`. Where $Q$ has more coordinates, $u$ is added to the first of them.

    Args:
        p: A net whose dimension is at most that of `q`.
        q: A net over the same field.

    Examples:
        >>> from exactnet import faure, t_value
        >>> p, q = DigitalNet([[[1]], [[1]]], b=2), faure(b=2, s=2, m=3)
        >>> t_value(direct_product(p, q)), t_value(u_u_plus_v(p, q))
        (3, 1)
    """
    entries = _block_diagonal(p, q)
    if p.s > q.s:
        raise InvalidInput(f"the first net must not have more coordinates than the second, but {p.s} > {q.s}")
    entries[: p.s, : q.n, p.m :] = p._field.negative(q._entries[: p.s])
    return DigitalNet._of(entries, p._field)


def net_from_dual(words: Iterable[Index], *, b: Any = None, n: int | None = None) -> DigitalNet:
    """The net with $n$ rows whose dual is spanned by the given words, with as few columns as that allows.

    With $n = 1$ the words are the rows of a code's generator matrix, and the net's minimum Hamming weight is the code's
    distance. Words that span everything give one zero column, since a net has at least one.

    Args:
        words: One or more words, each of $s$ integers below $b^n$. They need not be independent.
        b: The base, a prime or a power of one. A galois array brings its own field.
        n: The number of rows; by default the digits of the largest integer.

    Examples:
        >>> from exactnet import DualNet, min_hamming_weight
        >>> sorted(DualNet(net_from_dual([(1, 2)], b=2, n=2)))
        [(0, 0), (1, 2)]
        >>> tetracode = [[1, 0, 1, 1], [0, 1, 1, 2]]
        >>> min_hamming_weight(net_from_dual(tetracode, b=3, n=1)).value
        3
    """
    listed = sorted(words) if isinstance(words, set | frozenset) else check.sequence("words", words)
    field = common_field(b, map(field_of, listed), "the words")
    vectors = [check.index_vector(f"words[{i}]", word) for i, word in enumerate(listed)]
    if not vectors:
        raise InvalidInput("words must have at least 1 word, which tells the dimension; the zero word will do")
    for i, vector in enumerate(vectors):
        check.same_length(f"words[0] and words[{i}]", vectors[0], vector)
    s, largest = len(vectors[0]), max(map(max, vectors))
    needed = len(expand(largest, field.order))
    n = max(1, needed) if n is None else check.positive("n", n)
    if needed > n:
        raise InvalidInput(f"the words must have at most n = {n} base-{field.order} digits, not {brief(largest)}")
    require_storable(field.order, s, n, max(s * n, len(vectors)), nanoseconds_each=100)
    digits = [[digit for k_j in vector for digit in expand(k_j, field.order, n)] for vector in vectors]
    columns = field.null_space(np.array(digits, dtype=storage_dtype(field.order)))
    if not len(columns):
        columns = np.zeros((1, s * n), dtype=np.uint8)
    return DigitalNet._of(columns.T.reshape(s, n, -1), field)
