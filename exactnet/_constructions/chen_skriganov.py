"""Chen and Skriganov's nets (Section 3.1), and Faure's as the case g = 1."""

from collections.abc import Iterable, Sequence
from math import comb
from typing import Any

import numpy as np

from .._net import Construction, DigitalNet
from .._net.entries import require_storable, storage_dtype
from .._net.field import Field, checked_field, common_field, field_of
from .._net.galois_classes import uncompiled_field
from .._net.linalg import exact_dtype
from .._support import arguments as check
from .._support.clock import checkpoint
from .._support.exceptions import InvalidInput
from .._support.limits import SECOND
from .._support.text import brief

METHODS = ("auto", "definition", "recurrence")
_WORK = "building Chen and Skriganov's matrices"


def by_definition(field: Field, g: int, w: int, nodes: Sequence[int]) -> Any:
    """C_1, ..., C_s as a galois array: row (l-1)w + i of C_j has binom(v-1, i-1) β_{j,l}^(v-i) in column v.

    The letters count from 1, as in the paper. Each step serves all j, l and v at once.
    """
    s, m = len(nodes) // g, g * w
    with uncompiled_field(field) as gf:
        beta = gf(nodes).reshape(s, g)  # β_{j,l} is beta[j - 1, l - 1].
        beta_to_the = gf.Ones((s, g, m))  # 0^0 = 1
        for e in range(1, m):
            checkpoint(_WORK)
            beta_to_the[:, :, e] = beta_to_the[:, :, e - 1] * beta
        C = gf.Zeros((s, m, m))
        for i in range(1, w + 1):
            checkpoint(_WORK, i, w)
            l, v = np.ogrid[1 : g + 1, i : m + 1]  # The binomial is 0 for v < i.
            binomials = gf([comb(column - 1, i - 1) % field.p for column in v.flat])
            C[:, (l - 1) * w + i - 1, v - 1] = binomials * beta_to_the[:, l - 1, v - i]
        return C


def by_recurrence(field: Field, g: int, w: int, nodes: Sequence[int]) -> np.ndarray:
    """The same entries as integers. By Pascal's rule, c_{i,v+1} = β c_{i,v} + c_{i-1,v} for each node β."""
    b = field.order
    beta = np.array(nodes, dtype=exact_dtype(b * b))[:, None]
    column = np.zeros((len(nodes), w), dtype=beta.dtype)
    column[:, 0] = 1
    columns = np.empty((g * w, len(nodes), w), dtype=storage_dtype(b))
    for v in range(g * w):
        checkpoint(_WORK, v, g * w)
        columns[v] = column
        following = field.multiply(beta, column)
        following[:, 1:] = field.add(following[:, 1:], column[:, :-1])
        column = following
    return columns.transpose(1, 2, 0).reshape(len(nodes) // g, g * w, g * w)


def _nanoseconds_each(field: Field, count: int, w: int) -> dict[str, int]:
    """For each method, the time for one entry, with `count` nodes."""
    b, products = field.order, 1 if field._tables else field.e**2
    arithmetic = 150 + b.bit_length() ** 2 // 200
    return {
        "definition": (1 + 1 // w) * arithmetic * (1 if field.e == 1 else 100 * field.e) + (500 + 10 * w) // count,
        "recurrence": products * (15 if exact_dtype(b * b) is np.int64 else arithmetic) + 15_000 // (count * w),
    }


def _method_by_cost(field: Field, s: int, g: int, w: int) -> str:
    in_galois = s * (g * w) ** 2 * _nanoseconds_each(field, g * s, w)["definition"]
    return "definition" if in_galois < SECOND // 2 else "recurrence"


def _checked_nodes(b: int, count: int, rule: str, nodes: Iterable[int] | None) -> tuple[int, ...]:
    if nodes is None:
        return tuple(range(count))
    chosen = check.integers("nodes", nodes, 0, b - 1)
    if len(chosen) != count:
        raise InvalidInput(f"nodes must have {rule} = {count} elements, not {len(chosen)}")
    first_at: dict[int, int] = {}
    for i, node in enumerate(chosen):
        if first_at.setdefault(node, i) != i:
            raise InvalidInput(f"nodes must be distinct, but {node} is repeated at {first_at[node]} and {i}")
    return chosen


def field_and_nodes(b: Any, nodes: Iterable[int] | None) -> tuple[Field, list[int] | None]:
    """Nodes from galois bring their field."""
    if nodes is None:
        return checked_field(b), None
    listed = check.sequence("nodes", nodes)
    return common_field(b, map(field_of, listed), "the nodes"), listed


def matrices_and_nodes(
    field: Field, s: int, g: int, w: int, nodes: Iterable[int] | None, method: str, rule: str
) -> tuple[Any, tuple[int, ...]]:
    """C_1, ..., C_s and their gs nodes, after every check; `rule` is how the paper writes that count."""
    b, count, method = field.order, g * s, check.choice("method", method, METHODS)
    if b < count:
        raise InvalidInput(
            f"b must be at least {rule} = {brief(count)}, not {b}; "
            f"the least prime that works is {brief(check.least_prime_from(count))}"
        )
    if method == "auto":
        method = _method_by_cost(field, s, g, w)
    require_storable(b, s, g * w, g * w, _nanoseconds_each(field, count, w)[method], more_memory=50 * count)
    chosen = _checked_nodes(b, count, rule, nodes)
    return (by_definition if method == "definition" else by_recurrence)(field, g, w, chosen), chosen


def chen_skriganov(
    *, b: int, s: int, g: int, w: int, nodes: Iterable[int] | None = None, method: str = "auto"
) -> DigitalNet:
    r"""The Chen–Skriganov net of Section 3.1, with $b^{gw}$ points and $gw$ digits.

    For $1 \le l \le g$, $1 \le i \le w$ and $1 \le v \le gw$, the matrix $C_j$ has the entries

    $$c^{(j)}_{(l-1)w+i,\,v} = \binom{v-1}{i-1} \beta_{j,l}^{v-i}.$$

    Args:
        b: A prime or a power of one, at least $gs$.
        s: The dimension.
        g: The number of nodes for each matrix.
        w: The number of rows for each node.
        nodes: The $gs$ distinct elements $\beta_{j,l}$, with $l$ running fastest. By default 0, 1, 2, ….
        method: "definition" evaluates the formula in galois. "recurrence" applies Pascal's rule to integers, and
            does not load galois. "auto" takes the definition unless it would need over half a second.

    Examples:
        >>> net = chen_skriganov(b=5, s=2, g=2, w=1)
        >>> net
        DigitalNet([[[1, 0], [1, 1]], [[1, 2], [1, 3]]], b=5)
        >>> from exactnet import min_hamming_weight
        >>> min_hamming_weight(net).value  # Lemma 1: at least g + 1.
        3
    """
    field, nodes = field_and_nodes(b, nodes)
    s, g, w = check.positive("s", s), check.positive("g", g), check.positive("w", w)
    C, chosen = matrices_and_nodes(field, s, g, w, nodes, method, "g·s")
    return DigitalNet._of(C, field, Construction(1, g, w, chosen))


def faure(*, b: int, s: int, m: int) -> DigitalNet:
    r"""The first $b^m$ points of Faure's sequence: the Chen–Skriganov net with $g = 1$ and the nodes $0, 1, 2, \dots$

    In a prime base, $C_j$ is Pascal's matrix to the power $j - 1$.

    Args:
        b: A prime or a power of one, at least $s$.
        s: The dimension.
        m: The number of columns, and of rows.

    Examples:
        >>> faure(b=3, s=3, m=4) == chen_skriganov(b=3, s=3, g=1, w=4, method="definition")
        True
    """
    field, s, m = checked_field(b), check.positive("s", s), check.positive("m", m)
    C, nodes = matrices_and_nodes(field, s, 1, m, None, "recurrence", "s")
    return DigitalNet._of(C, field, Construction(1, 1, m, nodes))
