"""Nets to try a claim on. Random matrices are nearly all bad and alike, so these come from the two extremes."""

import random
from collections.abc import Iterator
from functools import lru_cache
from math import comb

import numpy as np

from ._constructions.all_nets import all_nets
from ._constructions.chen_skriganov import chen_skriganov, faure
from ._constructions.derived import with_index_coordinate
from ._constructions.interlacing import interlace
from ._constructions.niederreiter import CONVENTIONS, niederreiter
from ._constructions.randomised import linear_scramble, random_net
from ._duality.t_values import t_value
from ._formats.sobol import sobol
from ._net import DigitalNet, with_rows
from ._net.entries import require_storable
from ._net.field import checked_field
from ._support import arguments as check
from ._support.clock import checkpoint
from ._support.exceptions import InvalidInput

_INTERLACING_ORDERS = (2, 3)
# Where no construction reaches a t-value, the search of `all_nets` gets this many eliminations to find a net.
_ELIMINATIONS_IN_A_SEARCH = 2000
_MOST_POINTS_IN_A_SEARCH = 2**12
_MOST_STEPS_IN_A_WALK = 24
_TRIES_AT_A_DEPENDENCE = 4


def _sequences(b: int, s: int, m: int, n: int) -> Iterator[tuple[str, DigitalNet]]:
    if s <= b:
        yield "Faure", faure(b=b, s=s, m=max(m, n)).truncate(m=m)
    if b == 2:
        yield "Sobol'", sobol(s=s, m=m)
    for convention in CONVENTIONS:
        yield f"Niederreiter ({convention})", niederreiter(b=b, s=s, m=m, n=n, convention=convention)


def _constructions(b: int, s: int, m: int, n: int) -> Iterator[tuple[str, DigitalNet]]:
    for name, net in _sequences(b, s - 1, m, n) if s > 1 else ():
        yield f"{name} with the index", with_index_coordinate(net)
    yield from _sequences(b, s, m, n)
    for g in range(2, min(m, b // s) + 1):
        if m % g == 0:
            yield f"Chen–Skriganov, g = {g}", chen_skriganov(b=b, s=s, g=g, w=m // g, method="recurrence")
    for beta in _INTERLACING_ORDERS:
        name, net = next(_sequences(b, beta * s, m, n))
        yield f"{name}, interlaced at order {beta}", interlace(net, beta)
    identity = np.eye(n, m, dtype=np.uint8)
    for name, matrix in {"identities": identity, "ones": np.ones_like(identity), "zeros": 0 * identity}.items():
        yield name, DigitalNet._of(np.array([matrix] * s), b)


def known_nets(*, b: int, s: int, m: int, n: int | None = None) -> dict[str, DigitalNet]:
    """The known constructions at one size, by name, and three degenerate nets. Each net is listed once.

    They are the sequences of Faure, Sobol' and Niederreiter, with and without an index coordinate and interlaced, and
    the nets of Chen and Skriganov, each cut or filled up to $n$ rows. Later releases may list more.

    Args:
        b: The base, a prime or a power of one.
        s: The dimension.
        m: The number of columns.
        n: The number of rows; by default $m$.

    Examples:
        >>> nets = known_nets(b=2, s=3, m=4)
        >>> t_value(nets["Faure with the index"]), t_value(nets["Sobol'"]), t_value(nets["zeros"])
        (0, 1, 4)
    """
    b, s, m = checked_field(b).order, check.positive("s", s), check.positive("m", m)
    n = m if n is None else check.positive("n", n)
    require_storable(b, s, max(m, n), max(m, n), nanoseconds_each=5000)
    names: dict[DigitalNet, str] = {}
    for name, net in _constructions(b, s, m, n):
        names.setdefault(with_rows(net, n), name)
    return {name: net for net, name in names.items()}


@lru_cache(maxsize=1024)
def _known_t_values(b: int, s: int, m: int, n: int) -> dict[DigitalNet, int]:
    return {net: t_value(net) for net in known_nets(b=b, s=s, m=m, n=n).values()}


@lru_cache(maxsize=1024)
def starting_nets(b: int, s: int, m: int, n: int, t: int) -> tuple[DigitalNet, ...]:
    """Nets with a t-value of at most t: the known ones, or else one from a short search, or none."""
    known = tuple(net for net, own in _known_t_values(b, s, m, n).items() if own <= t)
    # With t = 0, no net has more coordinates than Faure's with the index.
    if known or t == 0 or b**m > _MOST_POINTS_IN_A_SEARCH:
        return known
    eliminations_for_a_row = comb(s + m - t - 2, m - t - 1)
    found = all_nets(b=b, s=s, m=m, n=n, t=t)._first_within(_ELIMINATIONS_IN_A_SEARCH // eliminations_for_a_row)
    return () if found is None else (found,)


def _random_vectors(generator: random.Random, b: int, *shape: int) -> np.ndarray:
    return np.array([generator.randrange(b) for _ in range(np.prod(shape))], dtype=object).reshape(shape)


def _with_row(net: DigitalNet, j: int, i: int, row: np.ndarray) -> DigitalNet:
    entries = net._entries.copy()
    entries[j, i] = row
    return DigitalNet._of(entries, net._field)


def _disguised(net: DigitalNet, generator: random.Random) -> DigitalNet:
    """A net with the same t-value: scrambled, with its coordinates shuffled and another basis for its index."""
    net = linear_scramble(net.project(generator.sample(range(net.s), net.s)), seed=generator.getrandbits(64))
    while net._field.rank(basis := _random_vectors(generator, net.b, net.m, net.m)) < net.m:
        checkpoint("drawing a net")
    return DigitalNet._of(net._field.matmul(net._entries, basis), net._field)


def _with_a_dependence(net: DigitalNet, weight: int, generator: random.Random) -> DigitalNet:
    """One row changed so that, for some d_j with Σ d_j = weight, the first d_j rows of the matrices are dependent."""
    drawn = generator.sample(range(net.s), weight, counts=[net.n] * net.s)
    *others, (j, i) = [(j, drawn[:k].count(j)) for k, j in enumerate(drawn)]
    rows = np.array([net._entries[place] for place in others], dtype=object).reshape(-1, net.m)
    return _with_row(net, j, i, net._field.matmul(_random_vectors(generator, net.b, len(rows)), rows))


def random_tms_net(*, b: int, s: int, m: int, t: int, n: int | None = None, seed: int) -> DigitalNet:
    """A random digital $(t, m, s)$-net. Its t-value is at most $t$, and as a rule it is $t$.

    It starts from one of `known_nets`, or from the first of `all_nets`, and scrambles it. Then it changes rows at
    random wherever the bound allows. The draw is not uniform, and a later release may change a seed's net.

    Args:
        b: The base, a prime or a power of one.
        s: The dimension.
        m: The number of columns.
        t: The bound on the t-value.
        n: The number of rows; by default $m$.
        seed: A non-negative integer.

    Raises:
        InvalidInput: If no such net is known or found by a short search. One may still exist.

    Examples:
        >>> [t_value(random_tms_net(b=2, s=3, m=5, t=t, seed=1)) for t in range(6)]
        [0, 1, 2, 3, 4, 5]
    """
    b, s, m = checked_field(b).order, check.positive("s", s), check.positive("m", m)
    n, t = m if n is None else check.positive("n", n), min(m, check.integer("t", t, 0))
    generator = random.Random(check.integer("seed", seed, 0))
    if not (starts := starting_nets(b, s, m, n, t)):
        raise InvalidInput(f"no ({t}, {m}, {s})-net in base {b} with n = {n} is known; all_nets makes a full search")
    net = _disguised(generator.choice(starts), generator)
    fresh = random_net(b=b, s=s, m=m, n=n, seed=generator.getrandbits(64))._entries
    net = DigitalNet._of(np.concatenate([net._entries[:, : m - t], fresh[:, m - t :]], axis=1), b)  # No bound on these.
    for _ in range(min(s * (m - t), _MOST_STEPS_IN_A_WALK)):
        changed = _with_row(net, generator.randrange(s), generator.randrange(m - t), _random_vectors(generator, b, m))
        if t_value(changed) <= t:
            net = changed
    for _ in range(_TRIES_AT_A_DEPENDENCE):
        if t_value(net) < t and t_value(changed := _with_a_dependence(net, m - t + 1, generator)) <= t:
            net = changed
    return net
