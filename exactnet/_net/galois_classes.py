"""galois's F_b: the class that users share, and one for the definitions that is ready at once."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import count
from typing import Any

from flint import fmpz

from .field import Field, checked_field, field_of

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
def shared_class(field: Field) -> Any:
    """What `galois.GF` gives a user, in the mode that the caller left it in, or else in its default mode."""
    import galois

    options: dict[str, Any]
    if field.e == 1:
        root = _primitive_root(field.p)
        options = {"primitive_element": root}
    else:
        shared_class(Field(field.p))
        options = {} if field.is_default else {"irreducible_poly": field.polynomial}
    with _lock:
        known = [gf for gf in galois.FieldArray.__subclasses__() if field_of(gf) == field]
        if any(gf.primitive_element == root if field.e == 1 else gf.primitive_element != 1 for gf in known):
            return galois.GF(field.p, field.e, verify=False, **options)
        # Creating a field evaluates a polynomial, which would compile for a second in the default mode.
        created = galois.GF(field.p, field.e, verify=False, compile="python-calculate", **options)
        created.compile("auto")
        return created


@cache
def _own_class(field: Field) -> Any:
    """A second class for the field, which needs neither the factors of b - 1 nor tables.

    galois tells classes apart by their primitive element, and + - * / ** never read it. So 1 stands in.
    """
    import galois

    if field.order == 2:
        return galois.GF2
    options = {"irreducible_poly": field.polynomial, "primitive_element": 1, "verify": False}
    return galois.GF(field.p, field.e, compile="python-calculate", **options)


@contextmanager
def _in_pure_python(gf: Any) -> Iterator[None]:
    mode = gf.ufunc_mode
    gf.compile("python-calculate")
    try:
        yield
    finally:
        gf.compile(mode)


@contextmanager
def uncompiled_field(b: Field | int) -> Iterator[Any]:
    """The field in pure Python for the length of a block, since compiling costs over a second for each.

    Its arrays do not mix with `net.matrices`: convert with `gf(net.entries)`.
    """
    field = checked_field(b)
    with _lock:
        # These are lent and given back: galois has one class for F_2, and divides in F_q by way of the shared F_p.
        lent = _own_class(field) if field.e == 1 else shared_class(Field(field.p))
        with _in_pure_python(lent):
            yield _own_class(field)
