"""Hypothesis strategies for property-based tests of digital nets. All shrink towards small and sparse.

>>> from hypothesis import given
>>> from exactnet import DualNet
>>> @given(nets().flatmap(lambda net: st.tuples(st.just(net), dual_words(net))))
... def test_words_are_dual(case):
...     assert case[1] in DualNet(case[0])
>>> test_words_are_dual()
"""

from collections.abc import Sequence
from functools import partial
from math import comb
from typing import Any

import galois  # noqa: F401  # Loaded here, its second of start-up falls outside any deadline.
import numpy as np
import sympy  # noqa: F401  # Likewise.

try:
    from hypothesis import strategies as st
    from hypothesis.control import cleanup
except ImportError as error:
    raise ImportError('this needs Hypothesis: run pip install ".[strategies]" in the checkout') from error

from ._constructions.goda_suzuki_yoshiki import least_g
from ._constructions.randomised import random_net
from ._duality.dual import DualNet, word_of
from ._formats.vectors import WORD_BOUNDARIES
from ._net import DigitalNet, PointSet, require_point_set
from ._net.digits import assemble, expand
from ._net.field import field
from ._support import arguments as check
from ._support.exceptions import InvalidInput

__all__ = [
    "admissible_parameters",
    "dual_words",
    "large_nets",
    "nets",
    "point_indices",
    "point_ranges",
    "theorem_parameters",
    "walsh_indices",
]

_SPARE_PRIMES = 4


def _uncompiled_for_this_example(b: int) -> None:
    """galois compiles each operation of a field at its first use, which takes longer than a deadline.

    So the field runs in pure Python until the example ends, and then goes back to its own mode.
    """
    if b < 2**32:  # Larger fields are never compiled.
        shared = field(b)
        if shared.ufunc_mode != "python-calculate":
            cleanup(partial(shared.compile, shared.ufunc_mode))
            shared.compile("python-calculate")


def _checked_bases(bases: Sequence[int]) -> list[int]:
    primes = [check.prime(b, "each of bases") for b in check.sequence("bases", bases)]
    if not primes:
        raise InvalidInput("bases must name at least 1 prime")
    return primes


def _up_to(name: str, most: int, least: int = 1) -> st.SearchStrategy[int]:
    return st.integers(least, check.integer(name, most, least))


def _with_base_and_nodes(draw: st.DrawFn, sizes: dict[str, int]) -> dict[str, Any]:
    count = sizes["beta"] * sizes["g"] * sizes["s"]
    b = check.least_prime_from(count)
    for _ in range(draw(st.integers(0, _SPARE_PRIMES))):
        b = check.least_prime_from(b + 1)
    _uncompiled_for_this_example(b)
    nodes = draw(st.none() | st.permutations(range(b)).map(lambda order: tuple(order[:count])))
    return {"b": b, **sizes, "nodes": nodes}


@st.composite
def admissible_parameters(
    draw: st.DrawFn, *, max_s: int = 2, max_beta: int = 3, max_g: int = 2, max_w: int = 2
) -> dict[str, Any]:
    """Keyword arguments for `goda_suzuki_yoshiki`: a prime b >= βgs and distinct nodes."""
    most = {"s": max_s, "beta": max_beta, "g": max_g, "w": max_w}
    return _with_base_and_nodes(draw, {name: draw(_up_to(f"max_{name}", value)) for name, value in most.items()})


@st.composite
def theorem_parameters(draw: st.DrawFn, *, alpha: int = 2, max_s: int = 1, max_w: int = 2) -> dict[str, Any]:
    """Keyword arguments for `goda_suzuki_yoshiki` that meet the hypotheses of Theorem 1 for this alpha."""
    alpha, s = check.integer("alpha", alpha, 2), draw(_up_to("max_s", max_s))
    beta = 2 * alpha + draw(st.integers(0, 1))
    g = least_g(alpha, s, beta) + draw(st.integers(0, 1))
    return _with_base_and_nodes(draw, {"s": s, "beta": beta, "g": g, "w": draw(_up_to("max_w", max_w))})


def nets(
    *,
    bases: Sequence[int] = (2, 3, 5),
    max_s: int = 3,
    max_m: int = 4,
    max_n: int = 5,
    singular: bool | None = None,
) -> st.SearchStrategy[DigitalNet]:
    """Small nets, square or not.

    With singular=False the top min(n, m) rows of each matrix are independent, and with singular=True
    those of some matrix are not. By default both kinds occur.
    """
    primes = _checked_bases(bases)
    sizes = st.tuples(st.sampled_from(primes), _up_to("max_s", max_s), _up_to("max_m", max_m), _up_to("max_n", max_n))

    @st.composite
    def net(draw: st.DrawFn) -> DigitalNet:
        b, s, m, n = draw(sizes)
        _uncompiled_for_this_example(b)
        rows = st.lists(st.lists(st.integers(0, b - 1), min_size=m, max_size=m), min_size=n, max_size=n)
        entries, top = np.array([draw(rows) for _ in range(s)], dtype=object), min(n, m)
        if singular is False or (singular is None and draw(st.booleans())):
            for matrix in entries:  # Lower times upper triangular, in some order of the columns.
                lower, upper = np.tril(matrix[:top, :top], -1), np.triu(matrix[:top])
                np.fill_diagonal(lower, 1)
                np.fill_diagonal(upper, [entry or 1 for entry in upper.diagonal()])
                matrix[:top] = (lower @ upper % b)[:, draw(st.permutations(range(m)))]
        elif singular:
            matrix, i = entries[draw(st.integers(0, s - 1))], draw(st.integers(0, top - 1))
            matrix[i] = matrix[i, :i] @ matrix[:i] % b if i else 0
        return DigitalNet(entries, b)

    return net()


def large_nets(
    *, bases: Sequence[int] = (2, 3, 17, 257), max_s: int = 2, index_bits: int = 66, digit_bits: int = 70
) -> st.SearchStrategy[DigitalNet]:
    """Nets that strain machine words: up to 2^index_bits points, with denominators up to 2^digit_bits."""
    primes = _checked_bases(bases)

    def length(name: str, bits: int, b: int) -> st.SearchStrategy[int]:
        most = max(1, len(expand(2 ** check.positive(name, bits), b)) - 1)
        # Plain integers favour small values; here the large ones matter.
        return st.sampled_from(range(1, most + 1)) | st.just(most)

    @st.composite
    def net(draw: st.DrawFn) -> DigitalNet:
        b, s = draw(st.sampled_from(primes)), draw(_up_to("max_s", max_s))
        m, n = draw(length("index_bits", index_bits, b)), draw(length("digit_bits", digit_bits, b))
        _uncompiled_for_this_example(b)
        kind = draw(st.sampled_from(["ones", "highest digits", "Pascal", "random"]))
        if kind == "random":
            return random_net(b=b, s=s, m=m, n=n, seed=draw(st.integers(0, 2**32)))
        if kind == "Pascal":
            return DigitalNet(
                [[[comb(v, i) * j ** max(0, v - i) % b for v in range(m)] for i in range(n)] for j in range(s)],
                b,
            )
        return DigitalNet(np.full((s, n, m), 1 if kind == "ones" else b - 1, dtype=object), b)

    return net()


def dual_words(net: DigitalNet, *, non_zero: bool = False) -> st.SearchStrategy[tuple[int, ...]]:
    """Words of P^⊥. With `non_zero`, a net whose dual is {0} has none."""
    basis = np.array(list(DualNet(net)._basis_vectors()), dtype=object).reshape(-1, net.s * net.n)
    if not len(basis):
        return st.nothing() if non_zero else st.just((0,) * net.s)
    terms = st.dictionaries(st.integers(0, len(basis) - 1), st.integers(1, net.b - 1), min_size=int(non_zero))
    return terms.map(lambda chosen: word_of(net, sum((c * basis[i] for i, c in chosen.items()), 0 * basis[0]) % net.b))


def walsh_indices(b: int, *, max_digits: int = 8, s: int | None = None) -> st.SearchStrategy[Any]:
    """Integers below b^max_digits, dense or with few non-zero digits; with `s`, tuples of them."""
    b, digits = check.prime(b), check.positive("max_digits", max_digits)
    sparse = st.dictionaries(st.integers(0, digits - 1), st.integers(1, b - 1), max_size=4)
    index = st.integers(0, b**digits - 1) | sparse.map(lambda at: assemble((at.get(i, 0) for i in range(digits)), b))
    return index if s is None else st.tuples(*[index] * check.positive("s", s))


def point_indices(net: PointSet | None = None) -> st.SearchStrategy[int]:
    """Indices, often next to 2^24, 2^31, 2^32, 2^53 and 2^64, to a power of b, or to the end of the net."""
    size = 2**65 if net is None else require_point_set(net).size
    powers = [] if net is None else [net.b**i for i in range(net.m + 1)]

    def near(edges: Sequence[int]) -> st.SearchStrategy[int]:
        close = [h for edge in edges for h in range(edge - 2, edge + 2) if 0 <= h < size]
        return st.sampled_from(close) if close else st.nothing()

    return st.integers(0, size - 1) | near(WORD_BOUNDARIES) | near(powers)


@st.composite
def point_ranges(draw: st.DrawFn, net: PointSet, *, max_points: int = 16) -> tuple[int, int]:
    """(start, stop) for at least one point, starting at `point_indices`."""
    start = draw(point_indices(net))
    return start, min(net.size, start + draw(_up_to("max_points", max_points)))
