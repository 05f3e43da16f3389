"""How the compiled search stores the rows of a net, and the tables of its field. `rows` computes with them."""

from functools import lru_cache

import numpy as np

from ..._net import DigitalNet
from ..._net.field import Field
from ..._support.compile_cache import can_compile
from . import layout

_IN_BYTES = (2, 3, 4, 5, 7, 8, 9, 16)  # The orders at which each half of a byte holds its part of a sum.
_MOST_TABULATED = 256
_MOST_INVERSES = 2**16


def representation(net: DigitalNet) -> tuple[type, int] | None:
    """The element type and the elements in a row, within the bounds of `rows`; None if there is none."""
    b, m, is_prime = net.b, net.m, net.polynomial is None
    if not can_compile():
        return None
    if b == 2 and m <= 64:
        return (np.uint32 if m <= 32 else np.uint64), 1
    if b in _IN_BYTES:
        return np.uint8, m + -m % layout.VECTOR_BYTES
    if is_prime and b < 256:
        return np.uint16, m + -m % (layout.VECTOR_BYTES // 2)
    return (np.int64, m) if b <= _MOST_TABULATED or (is_prime and b < 2**31) else None


def step_cost(net: DigitalNet) -> int:
    """Estimated nanoseconds for each set of rows, outside a batch."""
    dtype, width = representation(net) or (object, 0)
    if dtype is np.int64:
        return 10 * width
    return 15 + 8 * (width * np.dtype(dtype).itemsize // layout.VECTOR_BYTES)


@lru_cache(maxsize=64)
def negative_inverses(field: Field) -> np.ndarray:
    """-1/x at each x but 0, in a field that is small enough."""
    return field.negative(field.inverse(np.arange(field.order if field.order < _MOST_INVERSES else 1))).astype(np.int64)


@lru_cache(maxsize=16)
def field_tables(field: Field, dtype: type) -> np.ndarray:
    if dtype is np.uint16:
        return np.full(layout.VECTOR_BYTES // 2, 2**16 // field.order, dtype)
    if dtype is np.uint8:
        return _byte_tables(field).ravel()
    if field.e == 1:
        return np.zeros(0, dtype)
    x = np.arange(field.order)
    return np.concatenate([field.add(x[:, None], x), field.multiply(x[:, None], x)], axis=None)


def _byte_tables(field: Field) -> np.ndarray:
    b, x, bits = field.order, np.arange(field.order), 8 // field.e
    shifts, halves = bits * np.arange(field.e), np.arange(layout.TABLE_SIZE)[:, None]
    tables = np.zeros((layout.HIGH_HALF + 1, layout.TABLE_SIZE), dtype=np.uint8)
    tables[:b, :b] = (field.coefficients(field.multiply(x[:, None], x)) << shifts).sum(axis=-1)
    tables[layout.LOW_HALF] = field.elements((halves >> shifts) % 2**bits)
    tables[layout.HIGH_HALF] = field.elements((halves << 4 >> shifts) % 2**bits)
    return tables
