"""galois's F_b: the class that users share, and one for the definitions that is ready at once."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import count
from typing import Any

from flint import fmpz

# In pure Python, galois keeps the modulus in a global, so two fields must not compute at once.
_lock = threading.RLock()
_FACTOR_BITS = 40


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):  # The thread that holds the lock does not exist in the child.
    os.register_at_fork(after_in_child=_renew_lock)


def _primitive_root(b: int) -> int:
    """The least primitive root, which galois would choose after factoring b - 1, however long that takes.

    A part of b - 1 with no small factor is left whole here. Only galois's logarithms could then be affected,
    and they need those very factors.
    """
    factors = [int(factor) for factor, _ in fmpz(b - 1).factor_smooth(_FACTOR_BITS)]
    return next(root for root in count(1) if all(pow(root, (b - 1) // factor, b) != 1 for factor in factors))


@cache
def field(b: int) -> Any:
    """`galois.GF(b)` itself, in the mode that the caller left it in, or else in its default mode."""
    import galois

    root = _primitive_root(b)
    with _lock:
        if any((known.order, known.primitive_element) == (b, root) for known in galois.FieldArray.__subclasses__()):
            return galois.GF(b, 1, primitive_element=root, verify=False)
        # Creating a field evaluates a polynomial, which would compile for a second in the default mode.
        created = galois.GF(b, 1, primitive_element=root, verify=False, compile="python-calculate")
        created.compile("auto")
        return created


@cache
def _own_field(b: int) -> Any:
    """A second class for F_b, which needs neither the factors of b - 1 nor tables.

    galois tells classes apart by their primitive element, and + - * / ** never read it. So 1 stands in.
    """
    import galois

    return galois.GF2 if b == 2 else galois.GF(b, 1, primitive_element=1, verify=False, compile="python-calculate")


@contextmanager
def uncompiled_field(b: int) -> Iterator[Any]:
    """F_b in pure Python for the length of a block, since compiling costs over a second for each base.

    Its arrays do not mix with `net.matrices`: convert with `gf(net.entries)`.
    """
    with _lock:
        gf = _own_field(b)
        mode = gf.ufunc_mode  # galois has only one class for F_2, so that one is lent and given back.
        gf.compile("python-calculate")
        try:
            yield gf
        finally:
            gf.compile(mode)
