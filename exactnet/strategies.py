"""Hypothesis strategies for property-based tests of digital nets. All shrink towards small and sparse.

Examples:
    >>> from hypothesis import given, strategies as st
    >>> from exactnet import DualNet
    >>> @given(nets(), st.data())
    ... def test_words_are_dual(net, data):
    ...     assert data.draw(dual_words(net)) in DualNet(net)
    >>> test_words_are_dual()
"""

from collections.abc import Sequence
from functools import partial
from itertools import product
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
from ._examples import random_tms_net, starting_nets
from ._formats.vectors import WORD_BOUNDARIES
from ._net import DigitalNet, PointSet, require_point_set
from ._net.digits import assemble, expand
from ._net.field import checked_field
from ._net.galois_classes import shared_class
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
        own = shared_class(checked_field(b))
        for shared in (own.prime_subfield, own):
            if shared.ufunc_mode != "python-calculate":
                cleanup(partial(shared.compile, shared.ufunc_mode))
                shared.compile("python-calculate")


def _checked_bases(bases: Sequence[int]) -> list[int]:
    orders = [checked_field(b, name="each of bases").order for b in check.sequence("bases", bases)]
    if not orders:
        raise InvalidInput("bases must name at least 1 prime")
    return orders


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
    r"""Keyword arguments for `goda_suzuki_yoshiki`, with a prime $b \ge \beta gs$ and distinct nodes.

    Args:
        max_s: The largest dimension.
        max_beta: The largest order of interlacing.
        max_g: The most nodes for each matrix.
        max_w: The most rows for each node.

    Examples:
        >>> from hypothesis import given
        >>> from exactnet import goda_suzuki_yoshiki, min_hamming_weight
        >>> @given(admissible_parameters(max_beta=2, max_w=1))
        ... def test_lemma_4(parameters):
        ...     assert min_hamming_weight(goda_suzuki_yoshiki(**parameters)).value > parameters["g"]
        >>> test_lemma_4()
    """
    most = {"s": max_s, "beta": max_beta, "g": max_g, "w": max_w}
    return _with_base_and_nodes(draw, {name: draw(_up_to(f"max_{name}", value)) for name, value in most.items()})


@st.composite
def theorem_parameters(draw: st.DrawFn, *, alpha: int = 2, max_s: int = 1, max_w: int = 2) -> dict[str, Any]:
    """Keyword arguments for `goda_suzuki_yoshiki` that meet the hypotheses of Theorem 1.

    Args:
        alpha: The smoothness, at least 2.
        max_s: The largest dimension.
        max_w: The most rows for each node.

    Examples:
        >>> from hypothesis import given
        >>> @given(theorem_parameters(alpha=2))
        ... def test_hypotheses(p):
        ...     assert p["beta"] >= 4 and p["g"] >= 4 * p["s"] and p["b"] >= p["beta"] * p["g"] * p["s"]
        >>> test_hypotheses()
    """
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
    t: int | None = None,
) -> st.SearchStrategy[DigitalNet]:
    r"""Small nets, square or not.

    Args:
        bases: The bases to choose from: primes, or powers of primes.
        max_s: The largest dimension.
        max_m: The most columns.
        max_n: The most rows.
        singular: With False, the top $\min(n, m)$ rows of each matrix are independent. With True, those of some
            matrix are not. By default both kinds occur.
        t: Only nets whose t-value is at most this. They are built by `random_tms_net`, at the sizes where it knows one,
            and none is filtered out.

    Examples:
        >>> from hypothesis import given
        >>> @given(nets(max_m=2, singular=False))
        ... def test_a_coordinate_takes_many_values(net):
        ...     assert len({x[0] for x in net.points()}) == net.b ** min(net.n, net.m)
        >>> test_a_coordinate_takes_many_values()
        >>> @given(nets(t=0))
        ... def test_the_points_are_distinct(net):
        ...     assert len(set(net.points())) == net.size
        >>> test_the_points_are_distinct()
    """
    base = st.sampled_from(_checked_bases(bases))
    sizes = st.tuples(base, _up_to("max_s", max_s), _up_to("max_m", max_m), _up_to("max_n", max_n))
    if t is not None:
        if check.integer("t", t, 0) == 0 and singular:
            raise InvalidInput("a net with t = 0 has no singular matrix")
        return _nets_by_t(sizes, max_n, t, singular)

    @st.composite
    def net(draw: st.DrawFn) -> DigitalNet:
        b, s, m, n = draw(sizes)
        field = checked_field(b)
        _uncompiled_for_this_example(b)
        rows = st.lists(st.lists(st.integers(0, b - 1), min_size=m, max_size=m), min_size=n, max_size=n)
        entries, top = np.array([draw(rows) for _ in range(s)], dtype=object), min(n, m)
        if singular is False or (singular is None and draw(st.booleans())):
            for matrix in entries:  # Lower times upper triangular, in some order of the columns.
                lower, upper = np.tril(matrix[:top, :top], -1), np.triu(matrix[:top])
                np.fill_diagonal(lower, 1)
                np.fill_diagonal(upper, [entry or 1 for entry in upper.diagonal()])
                matrix[:top] = field.matmul(lower, upper)[:, draw(st.permutations(range(m)))]
        elif singular:
            matrix, i = entries[draw(st.integers(0, s - 1))], draw(st.integers(0, top - 1))
            matrix[i] = field.matmul(matrix[i, :i], matrix[:i]) if i else 0
        return DigitalNet(entries, b)

    return net()


@st.composite
def _nets_by_t(
    draw: st.DrawFn, sizes: st.SearchStrategy[tuple[int, int, int, int]], max_n: int, most: int, singular: bool | None
) -> DigitalNet:
    """The drawn sizes are moved to the nearest that have such a net."""
    b, s, m, n = draw(sizes)
    _uncompiled_for_this_example(b)
    spare = int(bool(singular))  # The first m - t rows are independent, so a singular matrix needs one more.
    t = draw(st.just(most) | st.integers(spare, most))
    m = min(m, max_n + t - spare)
    t = min(t, m)
    n = max(n, m - t + spare)
    while not starting_nets(b, s, m, n, t):
        s -= 1
    net = random_tms_net(b=b, s=s, m=m, n=n, t=t, seed=draw(st.integers(0, 2**32)))
    entries, top = net.entries.copy(), min(n, m)
    if singular:
        entries[draw(st.integers(0, s - 1)), draw(st.integers(m - t, top - 1))] = 0
    elif singular is False:
        for matrix, i in product(entries, range(m - t, top)):
            if net._field.rank(matrix[: i + 1]) <= i:
                pivots = net._field.row_reduce(matrix[:i])[1]
                matrix[i] = np.arange(m) == min(set(range(m)) - set(pivots))
    return DigitalNet(entries, b)


def large_nets(
    *, bases: Sequence[int] = (2, 3, 17, 257), max_s: int = 2, index_bits: int = 66, digit_bits: int = 70
) -> st.SearchStrategy[DigitalNet]:
    """Nets that strain machine words and floats.

    Args:
        bases: The bases to choose from: primes, or powers of primes.
        max_s: The largest dimension.
        index_bits: There are up to 2 to this power of points.
        digit_bits: The denominators are up to 2 to this power.

    Examples:
        >>> from hypothesis import given
        >>> @given(large_nets())
        ... def test_no_float_rounds_up_to_one(net):
        ...     assert net.to_numpy(net.size - 1).max() < 1
        >>> test_no_float_rounds_up_to_one()
    """
    orders = _checked_bases(bases)

    def length(name: str, bits: int, b: int) -> st.SearchStrategy[int]:
        most = max(1, len(expand(2 ** check.positive(name, bits), b)) - 1)
        # Plain integers favour small values; here the large ones matter.
        return st.sampled_from(range(1, most + 1)) | st.just(most)

    @st.composite
    def net(draw: st.DrawFn) -> DigitalNet:
        b, s = draw(st.sampled_from(orders)), draw(_up_to("max_s", max_s))
        m, n = draw(length("index_bits", index_bits, b)), draw(length("digit_bits", digit_bits, b))
        _uncompiled_for_this_example(b)
        kind = draw(st.sampled_from(["ones", "highest digits", "Pascal", "random"]))
        if kind == "random":
            return random_net(b=b, s=s, m=m, n=n, seed=draw(st.integers(0, 2**32)))
        if kind == "Pascal":
            p = checked_field(b).p
            return DigitalNet(
                [[[comb(v, i) * j ** max(0, v - i) % p for v in range(m)] for i in range(n)] for j in range(s)],
                b,
            )
        return DigitalNet(np.full((s, n, m), 1 if kind == "ones" else b - 1, dtype=object), b)

    return net()


def dual_words(net: DigitalNet, *, non_zero: bool = False) -> st.SearchStrategy[tuple[int, ...]]:
    r"""Words of the dual net $P^\perp$.

    Args:
        net: Any digital net.
        non_zero: Leave out the zero word. If it is the only one, the strategy is empty.

    Examples:
        >>> from hypothesis import given
        >>> from exactnet import faure, nrt_weight
        >>> @given(dual_words(faure(b=3, s=2, m=4), non_zero=True))
        ... def test_a_net_with_t_0_has_no_light_word(k):
        ...     assert nrt_weight(k, b=3) > 4
        >>> test_a_net_with_t_0_has_no_light_word()
    """
    basis = np.array(list(DualNet(net)._basis_vectors()), dtype=object).reshape(-1, net.s * net.n)
    if not len(basis):
        return st.nothing() if non_zero else st.just((0,) * net.s)
    terms = st.dictionaries(st.integers(0, len(basis) - 1), st.integers(1, net.b - 1), min_size=int(non_zero))

    def word(chosen: dict[int, int]) -> tuple[int, ...]:
        return word_of(net, net._field.matmul(np.array(list(chosen.values()), dtype=object), basis[list(chosen)]))

    return terms.map(word)


def walsh_indices(b: int, *, max_digits: int = 8, s: int | None = None) -> st.SearchStrategy[Any]:
    """Non-negative integers, dense or with few non-zero digits.

    Args:
        b: The base.
        max_digits: The most digits.
        s: Give tuples of this many.

    Examples:
        >>> from hypothesis import given
        >>> from exactnet import dick_weight, nrt_weight
        >>> @given(walsh_indices(3, s=2))
        ... def test_weights_grow_with_the_order(k):
        ...     assert nrt_weight(k, b=3) <= dick_weight(k, 2, b=3)
        >>> test_weights_grow_with_the_order()
    """
    b, digits = check.base(b), check.positive("max_digits", max_digits)
    sparse = st.dictionaries(st.integers(0, digits - 1), st.integers(1, b - 1), max_size=4)
    index = st.integers(0, b**digits - 1) | sparse.map(lambda at: assemble((at.get(i, 0) for i in range(digits)), b))
    return index if s is None else st.tuples(*[index] * check.positive("s", s))


def point_indices(net: PointSet | None = None) -> st.SearchStrategy[int]:
    """Indices of points, often next to $2^{24}$, $2^{31}$, $2^{32}$, $2^{53}$, $2^{64}$ or a power of the base.

    Args:
        net: The net whose points are meant. Without it, the indices are below $2^{65}$.

    Examples:
        >>> from hypothesis import given
        >>> from exactnet import sobol
        >>> net = sobol(s=1, m=70)
        >>> @given(point_indices(net))
        ... def test_the_first_coordinate_mirrors_the_index(h):
        ...     assert net.point(h)[0] * 2**70 == int(f"{h:070b}"[::-1], 2)
        >>> test_the_first_coordinate_mirrors_the_index()
    """
    size = 2**65 if net is None else require_point_set(net).size
    powers = [] if net is None else [net.b**i for i in range(net.m + 1)]

    def near(edges: Sequence[int]) -> st.SearchStrategy[int]:
        close = [h for edge in edges for h in range(edge - 2, edge + 2) if 0 <= h < size]
        return st.sampled_from(close) if close else st.nothing()

    return st.integers(0, size - 1) | near(WORD_BOUNDARIES) | near(powers)


@st.composite
def point_ranges(draw: st.DrawFn, net: PointSet, *, max_points: int = 16) -> tuple[int, int]:
    """Pairs `(start, stop)` for at least one point, where `start` comes from `point_indices`.

    Args:
        net: The net whose points are meant.
        max_points: The largest `stop - start`.

    Examples:
        >>> from hypothesis import given
        >>> from exactnet import sobol
        >>> net = sobol(s=2, m=70)
        >>> @given(point_ranges(net))
        ... def test_a_range_starts_at_its_point(ends):
        ...     assert next(net.points(*ends)) == net.point(ends[0])
        >>> test_a_range_starts_at_its_point()
    """
    start = draw(point_indices(net))
    return start, min(net.size, start + draw(_up_to("max_points", max_points)))
