"""Generating matrices as given by a user, checked and turned into one read-only array."""

from typing import Any

import numpy as np

from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.limits import require_affordable
from .._support.text import brief
from .field import Field, common_field, field_of


def storage_dtype(b: int) -> Any:
    """The type in which digits are kept. Widen them before any arithmetic."""
    return np.uint8 if b <= 256 else np.int64 if b < 2**63 else object


def require_storable(b: int, s: int, n: int, m: int, nanoseconds_each: int = 10, more_memory: int = 0) -> None:
    bytes_each = 4 if b <= 256 else 32 if b < 2**63 else 100 + b.bit_length() // 4
    require_affordable(
        f"building {brief(s)} matrices of size {brief(n)} × {brief(m)}",
        nanoseconds=s * n * m * nanoseconds_each,
        memory=s * n * m * bytes_each + more_memory,
    )


def checked_entries(matrices: Any, b: Any, polynomial: Any = None) -> tuple[np.ndarray, Field]:
    fields: set[Field] = set()
    entries = _as_array(matrices, "matrices", 3, fields)
    field = common_field(b, fields, "the matrices", polynomial)
    b = field.order
    if int(entries.min()) < 0 or int(entries.max()) >= b:
        where = np.unravel_index(entries.argmin() if entries.min() < 0 else entries.argmax(), entries.shape)
        check.integer(f"in base {b}, matrices" + "".join(f"[{i}]" for i in where), entries[where], 0, b - 1)
    return entries.astype(storage_dtype(b), order="C"), field


def _as_array(value: Any, name: str, depth: int, fields: set[Field]) -> np.ndarray:
    if isinstance(value, np.ndarray) and (field := field_of(value)) is not None:
        fields.add(field)
        value = value.view(np.ndarray)
    if depth == 0:
        return np.array(check.integer(name, value), dtype=object)
    if isinstance(value, np.ndarray) and value.dtype.kind in "iu" and value.ndim == depth and value.size:
        return np.asarray(value)
    if check.is_scalar(value):
        raise InvalidInput(f"matrices must have the shape (s, n, m), but {name} is {brief(value)}")
    items = check.sequence(name, value)
    if not items:
        raise InvalidInput(f"s, n and m must be at least 1, but {name} is empty")
    if depth == 1 and all(type(item) is int for item in items):
        return np.array(items, dtype=object)
    parts = [_as_array(item, f"{name}[{i}]", depth - 1, fields) for i, item in enumerate(items)]
    for i, part in enumerate(parts):
        if part.shape != parts[0].shape:
            raise InvalidInput(
                f"matrices must not be ragged: {name}[{i}] has the shape {part.shape}, "
                f"but {name}[0] has {parts[0].shape}"
            )
    # NumPy would merge int64 and uint64 into floats.
    mixed = len({part.dtype for part in parts}) > 1
    return np.stack([part.astype(object) for part in parts] if mixed else parts)
