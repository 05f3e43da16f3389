"""Sobol' matrices from primitive polynomials and initial direction numbers."""

from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._net import DigitalNet
from .._net.entries import require_storable
from .._support.clock import checkpoint
from .._support.exceptions import ExactnetError


class Direction(NamedTuple):
    """The polynomial x^d + a_1 x^(d-1) + ... + a_(d-1) x + 1, as a = a_1 ... a_(d-1) in binary, and m_1, ..., m_d."""

    a: int
    initial: tuple[int, ...]


@cache
def _joe_kuo_table() -> tuple[np.ndarray, np.ndarray]:
    """Only the table is SciPy's. Reading its file spares the second that importing scipy.stats takes."""
    spec = find_spec("scipy")
    path = Path(spec.origin).parent / "stats" / "_sobol_direction_numbers.npz" if spec and spec.origin else None
    if path is None or not path.is_file():
        raise ExactnetError("SciPy's copy of Joe and Kuo's table was not found; give a direction-number file")
    with np.load(path) as table:
        return table["poly"][1:], table["vinit"][1:]


def joe_kuo(count: int) -> list[Direction]:
    """Up to `count` entries, from coordinate 2. The polynomials are the primitive ones in increasing order."""
    polynomials, initial = (part[:count].tolist() for part in _joe_kuo_table())
    degrees = (p.bit_length() - 1 for p in polynomials)
    return [Direction((p - 2**d) // 2, tuple(own[:d])) for p, d, own in zip(polynomials, degrees, initial, strict=True)]


def _direction_numbers(direction: Direction, m: int) -> list[int]:
    """m_k = 2 a_1 m_(k-1) ⊕ ... ⊕ 2^(d-1) a_(d-1) m_(k-d+1) ⊕ 2^d m_(k-d) ⊕ m_(k-d)."""
    numbers, d = list(direction.initial), len(direction.initial)
    taps = [i for i in range(1, d) if direction.a >> (d - 1 - i) & 1] + [d]
    while len(numbers) < m:
        following = numbers[-d]
        for i in taps:
            following ^= numbers[-i] << i
        numbers.append(following)
    return numbers[:m]


def sobol_net(directions: Sequence[Direction], m: int, n: int) -> DigitalNet:
    """Column k holds the binary digits of m_k / 2^k. The first coordinate has every m_k = 1."""
    s = len(directions) + 1
    require_storable(2, s, n, m, nanoseconds_each=5 + (1000 + m // 2) // n, more_memory=s * m * (40 + m // 15))
    numbers = [[1] * m]
    for direction in directions:
        checkpoint("computing direction numbers", len(numbers), s)
        numbers.append(_direction_numbers(direction, m))
    entries = np.zeros((s, n, m), dtype=np.uint8)
    for k, column in enumerate(zip(*numbers, strict=True), 1):
        checkpoint("building Sobol' matrices", k, m)
        size = (k + 7) // 8
        packed = np.frombuffer(b"".join([m_k.to_bytes(size) for m_k in column]), dtype=np.uint8)
        entries[:, :k, k - 1] = np.unpackbits(packed.reshape(s, size), axis=1)[:, -k:][:, :n]
    return DigitalNet._of(entries, 2)
