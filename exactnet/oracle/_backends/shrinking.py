"""A smaller call on which a backend still fails."""

from collections.abc import Callable

import numpy as np

from ..._net import DigitalNet
from ..._net.digits import expand
from .plan import ENOUGH_POINTS, Call, digits_within

Fails = Callable[[Call], bool]
_ENOUGH_BITS = 16  # With fewer digits, one fault looks like another.


def _cut(call: Call, fails: Fails, spare: Callable[[Call], int], without: Callable[[Call, int], Call]) -> Call:
    """Take away as much of what is `spare` as can be, in steps that halve."""
    step = spare(call)
    while step > 0:
        if fails(smaller := without(call, step)):
            call, step = smaller, min(step, spare(smaller))
        else:
            step //= 2
    return call


def _with(call: Call, entries: np.ndarray) -> Call:
    return call._replace(net=DigitalNet._of(entries, call.net._field))


def shrunk(call: Call, fails: Fails, end: int, *, keep_net: bool) -> Call:
    """It finds the first wrong point. To show the cause it keeps points around that one, as far as the index `end`."""
    call = _cut(call, fails, lambda c: c.stop - c.start - 1, lambda c, k: c._replace(start=c.start + k))
    call = _cut(call, fails, lambda c: c.stop - c.start - 1, lambda c, k: c._replace(stop=c.stop - k))
    call = _cut(call, fails, lambda c: c.start, lambda c, k: Call(c.net, c.start - k, c.stop - k))
    if end:
        stop = min(end, call.stop + ENOUGH_POINTS)
        wider = Call(call.net, max(0, call.start - ENOUGH_POINTS), stop), call._replace(stop=stop)
        call = next(filter(fails, wider), call)
    if keep_net:
        return call
    # A column to spare lets a backend that is ahead of its index still answer.
    least_m, least_n = len(expand(call.stop, call.net.b)) + 1, max(1, digits_within(_ENOUGH_BITS, call.net.b))
    call = _cut(call, fails, lambda c: c.net.s - 1, lambda c, k: _with(c, c.net._entries[:-k]))
    call = _cut(call, fails, lambda c: c.net.s - 1, lambda c, k: _with(c, c.net._entries[k:]))
    call = _cut(call, fails, lambda c: c.net.m - least_m, lambda c, k: _with(c, c.net._entries[:, :, :-k]))
    return _cut(call, fails, lambda c: c.net.n - least_n, lambda c, k: _with(c, c.net._entries[:, :-k]))
