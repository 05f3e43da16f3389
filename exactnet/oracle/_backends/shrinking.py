"""A smaller call on which a backend still fails."""

from collections.abc import Callable

import numpy as np

from ..._net import DigitalNet
from .plan import ENOUGH_POINTS, Call, digits_within

Fails = Callable[[Call], bool]
_ENOUGH_BITS = 16  # With fewer digits, one fault looks like another.
_MOST_ENTRIES = 200  # That are tried as zero.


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


def _with_a_smaller_net(call: Call, fails: Fails, least_n: int, spare_columns: int) -> Call:
    least_m = next(m for m in range(1, call.net.m + 1) if call.net.b**m >= call.stop) + spare_columns
    call = _cut(call, fails, lambda c: c.net.s - 1, lambda c, k: _with(c, c.net._entries[:-k]))
    call = _cut(call, fails, lambda c: c.net.s - 1, lambda c, k: _with(c, c.net._entries[k:]))
    call = _cut(call, fails, lambda c: c.net.m - least_m, lambda c, k: _with(c, c.net._entries[:, :, :-k]))
    return _cut(call, fails, lambda c: c.net.n - least_n, lambda c, k: _with(c, c.net._entries[:, :-k]))


def shrunk(call: Call, fails: Fails, end: int, *, keep_net: bool) -> tuple[Call, Call]:
    """The least call found, and a small one with enough points and digits to show a cause, stopping by `end`."""
    call = _cut(call, fails, lambda c: c.stop - c.start - 1, lambda c, k: c._replace(start=c.start + k))
    call = _cut(call, fails, lambda c: c.stop - c.start - 1, lambda c, k: c._replace(stop=c.stop - k))
    least = _cut(call, fails, lambda c: c.start, lambda c, k: Call(c.net, c.start - k, c.stop - k))
    stop = min(end, least.stop + ENOUGH_POINTS)
    wider = Call(least.net, max(0, least.start - ENOUGH_POINTS), stop), least._replace(stop=stop)
    telling = next(filter(fails, wider), least)
    if keep_net:
        return least, telling
    least = _with_a_smaller_net(least, fails, 1, 0)
    for place in np.flatnonzero(least.net._entries)[:_MOST_ENTRIES]:
        entries = least.net._entries.copy()
        entries.flat[place] = 0
        if fails(sparser := _with(least, entries)):
            least = sparser
    return least, _with_a_smaller_net(telling, fails, max(1, digits_within(_ENOUGH_BITS, call.net.b)), 1)
