"""A smaller call on which a backend still fails."""

from collections.abc import Callable

import numpy as np

from ..._net import DigitalNet
from .plan import ENOUGH_POINTS, Call, digits_within

_MOST_VALUES = 2**20  # Over all attempts. A long run is shrunk only as far as this allows.
_VALUES_PER_ATTEMPT = 1000
_ENOUGH_BITS = 16  # With fewer digits, one fault looks like another.


class Shrinker:
    """Each method returns a call that `fails`, given one."""

    def __init__(self, fails: Callable[[Call], bool]) -> None:
        self._fails, self._budget = fails, _MOST_VALUES

    def _still_fails(self, call: Call) -> bool:
        cost = _VALUES_PER_ATTEMPT + (call.stop - call.start) * call.net.s
        if cost > max(self._budget, 2 * _VALUES_PER_ATTEMPT if self._budget > -_MOST_VALUES else 0):
            return False
        self._budget -= cost
        return self._fails(call)

    def _cut(self, call: Call, spare: Callable[[Call], int], without: Callable[[Call, int], Call]) -> Call:
        """Take away as much of what is `spare` as can be, in steps that halve."""
        step = spare(call)
        while step > 0:
            if self._still_fails(smaller := without(call, step)):
                call, step = smaller, min(step, spare(smaller))
            else:
                step //= 2
        return call

    def with_fewer_points(self, call: Call) -> Call:
        call = self._cut(call, lambda c: c.stop - c.start - 1, lambda c, k: c._replace(stop=c.stop - k))
        call = self._cut(call, lambda c: c.stop - c.start - 1, lambda c, k: c._replace(start=c.start + k))
        return self._cut(call, lambda c: c.start, lambda c, k: Call(c.net, c.start - k, c.stop - k))

    def with_enough_points(self, call: Call, end: int) -> Call:
        """With points on both sides of the first wrong one, up to the index `end`."""
        stop = min(end, call.stop + ENOUGH_POINTS)
        wider = Call(call.net, max(0, call.start - ENOUGH_POINTS), stop), call._replace(stop=stop)
        return next(filter(self._fails, wider), call)

    def with_a_smaller_net(self, call: Call, *, bits: int = _ENOUGH_BITS) -> Call:
        """It keeps `bits` of digits and, unless that is 0, a column to spare, for a backend that is ahead."""
        b = call.net.b
        least_n = max(1, digits_within(bits, b))
        least_m = next(m for m in range(1, call.net.m + 1) if b**m >= call.stop) + bool(bits)
        call = self._cut(call, lambda c: c.net.s - 1, lambda c, k: _with(c, c.net._entries[:-k]))
        call = self._cut(call, lambda c: c.net.s - 1, lambda c, k: _with(c, c.net._entries[k:]))
        call = self._cut(call, lambda c: c.net.m - least_m, lambda c, k: _with(c, c.net._entries[:, :, :-k]))
        return self._cut(call, lambda c: c.net.n - least_n, lambda c, k: _with(c, c.net._entries[:, :-k]))

    def with_fewer_entries(self, call: Call) -> Call:
        size = call.net._entries.size
        while size := size // 2:
            for places in np.array_split(flat := np.flatnonzero(call.net._entries), max(1, len(flat) // size)):
                entries = call.net._entries.copy()
                entries.flat[places] = 0
                if len(places) and self._still_fails(sparser := _with(call, entries)):
                    call = sparser
        return call


def _with(call: Call, entries: np.ndarray) -> Call:
    return call._replace(net=DigitalNet._of(entries, call.net._field))
