"""Access to galois's F_b that neither pays for compilation nor leaves the shared class slowed down."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_mode_lock = threading.RLock()


@cache
def field(b: int) -> Any:
    """`galois.GF(b)` itself, in the mode that the caller left it in, or else in its default mode."""
    import galois

    with _mode_lock:
        if any(known.order == b for known in galois.FieldArray.__subclasses__()):
            return galois.GF(b)
        # Creating a field evaluates a polynomial, which would compile for a second in the default mode.
        created = galois.GF(b, compile="python-calculate")
        created.compile("auto")
        return created


@contextmanager
def uncompiled_field(b: int) -> Iterator[Any]:
    """F_b in pure Python for the length of a block: slower for each operation, but ready at once."""
    shared = field(b)
    with _mode_lock:
        mode = shared.ufunc_mode
        shared.compile("python-calculate")
        try:
            yield shared
        finally:
            shared.compile(mode)
