"""The calls that a backend gets. They cross the places where fast code breaks, within what the backend supports.

To add a place, yield its calls from `_on_one_net` if any net can show it, and otherwise from `_on_chosen_nets`.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._net import DigitalNet, PointSet
from ..._net.digits import expand
from ..._support.arguments import is_prime

# The primes up to 131, and those around the sizes at which a digit, or a product of two, fills a word.
BASES = (*filter(is_prime, range(132)), 191, 251, 257, 32771, 46349, 65521, 65537, 2**31 - 1, 2**32 - 5, 2**32 + 15)
ENOUGH_POINTS = 64  # From this many the oracle can name a cause.
_MAX_S, _INDEX_BITS, _DIGIT_BITS = 400, 66, 70
_WORD_BITS = (8, 15, 16, 24, 31, 32, 53, 63, 64)
_LANES = 16
_WIDTHS = (*range(1, 36), 40, 48, 72, 96, 100, 192, *(2**i + k for i in range(6, 11) for k in (-1, 0, 1)))
_BLOCKS = (1000, 2048, 4096, 8192)
_SHORT_RUN, _BLOCK_RUN, _MEDIUM_RUN, LONG_RUN = 6, 275, 1100, 2**16 + 300
# Code also picks its path by dimension and length together. Pairs (s, points):
_AREAS = (*((s, _BLOCK_RUN) for s in (*range(1, 9), 16, 32)), (_LANES + 1, _MEDIUM_RUN), (_MAX_S, 3 * _LANES))
_LARGE_AREAS = ((1, 2**17), (1, 2**20 + 300), (_LANES + 1, LONG_RUN), (130, 2100))
_MOST_VALUES = 2**25  # In one call.
_PLAIN_BITS = 22  # Sizes at which nothing overflows, and a float32 shows every digit.
_THOROUGH_BASES = 2  # Code has a path for base 2 and a general one, so later bases get fewer calls.


class Call(NamedTuple):
    net: PointSet
    start: int
    stop: int

    def __str__(self) -> str:
        return f"b={self.net.b} s={self.net.s} n={self.net.n} m={self.net.m} start={self.start} stop={self.stop}"


def digits_within(bits: int, b: int) -> int:
    """The largest k with b^k <= 2^bits."""
    return len(expand(2**bits, b)) - 1


class Plan:
    """Calls on nets with s <= max_s and b^n <= 2^digit_bits, at indices below 2^index_bits."""

    def __init__(self, seed: int, max_s: int = _MAX_S, index_bits: int = _INDEX_BITS, digit_bits: int = _DIGIT_BITS):
        self.max_s, self.index_bits, self.digit_bits = max_s, index_bits, digit_bits
        self._random, self._arrays = random.Random(seed), np.random.default_rng(seed)

    def for_bases(self, bases: Sequence[int], examples: int, is_fast: Callable[[], bool]) -> Iterator[Call]:
        for b in bases:
            thorough = b in bases[:_THOROUGH_BASES]
            yield from self._on_one_net(self._net(b, 2, m=self.index_bits), thorough)
            yield from self._on_chosen_nets(b, thorough)
            if thorough:
                yield self._call(self._net(b, 1, self.digit_bits), 0, LONG_RUN)
                yield self._far(self._net(b, 3, m=self.index_bits), LONG_RUN)
        yield from (Call(DigitalNet([[[1]]], b), 0, 2) for b in bases[:_THOROUGH_BASES])  # Only the base changes.
        for _ in range(examples):
            b = self._random.choice(self._random.choice((bases[:_THOROUGH_BASES], bases)))
            n, m = (self._random.randint(1, digits_within(bits, b)) for bits in (self.digit_bits, self.index_bits))
            kind = self._random.choice(("dense", "sparse", "triangular"))
            yield self._anywhere(self._net(b, self._some(_LANES), n, m, kind))
        if is_fast():
            yield from (self._far(self._net(bases[0], s), count) for s, count in _LARGE_AREAS)

    def for_nets(self, nets: Sequence[PointSet], examples: int) -> Iterator[Call]:
        """Only these very nets are used, since the backend may rely on their structure or have its own table."""
        deepest = {net.b: net for net in sorted(nets, key=lambda net: (net.b, self._end(net), net.n))}
        for place, net in enumerate(deepest.values()):
            yield from self._on_one_net(net, thorough := place < _THOROUGH_BASES)
            if thorough:
                yield from (self._call(net, 0, LONG_RUN), self._far(net, LONG_RUN))
        for net in nets:
            yield from (self._call(net, 0, _SHORT_RUN), self._last(net))
        yield from (self._anywhere(nets[i % len(nets)]) for i in range(examples))

    def _on_one_net(self, net: PointSet, thorough: bool) -> Iterator[Call]:
        end = self._end(net)
        skip = self._random.randrange(1, max(2, min(end, 2**_PLAIN_BITS) - ENOUGH_POINTS))
        yield from (self._call(net, skip, ENOUGH_POINTS), self._call(net, 0, _BLOCK_RUN), self._last(net))
        words = [2**bits for bits in _WORD_BITS if 2**bits < end]
        powers = [net.b**i for i in range(1, net.m) if net.b**i < end]
        edges = sorted({*words, *powers} if thorough else {*words[-4:], *powers[:2], *powers[-1:]})
        yield from (self._call(net, edge - _SHORT_RUN // 2, _SHORT_RUN) for edge in edges)
        if not thorough:
            return
        yield from (self._call(net, edge, 2) for edge in edges)  # A skip to an index is other code than a step to it.
        yield from (self._call(net, edge - _MEDIUM_RUN // 2, _MEDIUM_RUN) for edge in words[-6:])
        yield from (self._call(net, self._random.choice((0, 1, count, skip)), count) for count in _WIDTHS + _BLOCKS)
        # State kept between calls: go on, repeat, ask for nothing, leave a gap, step back, and start again.
        for offset, count in ((0, 5), (5, 7), (5, 7), (12, 0), (12, 3), (16, 4), (19, 4), (2, 9)):
            yield self._call(net, skip + offset, count)
        yield from (self._last(net), self._call(net, 0, 0), self._call(net, 0, _SHORT_RUN))

    def _on_chosen_nets(self, b: int, thorough: bool) -> Iterator[Call]:
        most_n, most_m = digits_within(self.digit_bits, b), digits_within(self.index_bits, b)
        sizes = sorted({digits_within(bits, b) + more for bits in _WORD_BITS for more in (0, 1)} - {0})
        yield from (self._last(self._net(b, 2, size, size)) for size in (sizes if thorough else sizes[-6:]))
        yield from (self._last(self._net(b, 2, n, m)) for n, m in ((1, most_m), (most_n, 1)))
        # Digits b - 1 throughout give a point that a float rounds up to 1, and the largest sums.
        for n in [*sizes, most_n] if thorough else [most_n]:
            yield self._call(highest := self._net(b, _LANES + 1, n, most_m, "highest"), 0, _LANES + 1)
        yield from (self._last(highest), self._far(self._net(b, _LANES + 1, most_n, most_m), _LANES + 1))
        if not thorough:
            return
        yield from (self._last(self._net(b, 2, n, self._random.randint(1, most_m))) for n in range(1, most_n + 1))
        yield from (self._last(self._net(b, 2, self._random.randint(1, most_n), m)) for m in range(1, most_m + 1))
        yield from (self._call(net := self._net(b, 3, m=m), 0, net.size) for m in range(1, digits_within(10, b) + 1))
        for s in [s for s in _WIDTHS if s < min(self.max_s, _MAX_S)] + [self.max_s]:
            yield self._anywhere(self._net(b, s), _SHORT_RUN)
        yield from (self._far(self._net(b, s), count) for s, count in _AREAS)
        narrow = (max(1, digits_within(bits, b)) for bits in (8, 16, 32))
        yield from (self._far(self._net(b, 2 * _LANES + 1, size, size), _BLOCK_RUN) for size in narrow)
        yield self._last(self._net(b, 4 * _LANES + 1, most_n, most_m))
        yield from (self._anywhere(self._net(b, 3, kind=kind), 3 * _LANES) for kind in ("zero", "sparse", "triangular"))
        # A cache that takes one net for another: each range goes on from the last, on a net that is nearly the same.
        net = self._net(b, 3)
        changed, start = net.entries.copy(), self._end(net) - 3 * _SHORT_RUN
        changed[-1, -1, -1] = not changed[-1, -1, -1]
        for other in (self._net(b, 3), DigitalNet(changed, b), net.project([0]), net.truncate(n=1)):
            for own, steps in ((net, 0), (other, 1), (net, 1)):
                yield self._call(own, start + steps * _SHORT_RUN, _SHORT_RUN)

    def _net(self, b: int, s: int, n: int | None = None, m: int | None = None, kind: str = "dense") -> DigitalNet:
        """A net of these sizes, as far as they are supported."""
        plain = max(1, digits_within(_PLAIN_BITS, b))
        n, m = (
            min(n or plain, digits_within(self.digit_bits, b)),
            min(m or plain + 1, digits_within(self.index_bits, b)),
        )
        entries = self._arrays.integers(0, min(b, 2**63), (min(s, self.max_s), n, m)).astype(
            int if b < 2**63 else object
        )
        if kind in ("zero", "highest"):
            entries[:] = 0 if kind == "zero" else b - 1
        elif kind == "sparse":
            entries[self._arrays.random(entries.shape) * n > 1] = 0  # So some rows and columns are zero.
        elif kind == "triangular":
            entries[0] = 0
            entries = np.triu(entries, 1) + np.eye(n, m, dtype=int)
        return DigitalNet(entries, b)

    def _end(self, net: PointSet) -> int:
        """The largest `stop`. With a machine word for the index, `stop` must fit that word too."""
        return min(net.size, 2**self.index_bits - (self.index_bits in (63, 64)))

    def _call(self, net: PointSet, start: int, count: int) -> Call:
        start = max(0, min(start, self._end(net) - 1))
        return Call(net, start, min(self._end(net), start + min(count, _MOST_VALUES // net.s)))

    def _last(self, net: PointSet) -> Call:
        return self._call(net, self._end(net) - _SHORT_RUN, _SHORT_RUN)

    def _far(self, net: PointSet, count: int) -> Call:
        """From an odd index, across the last power of 2 if there is room."""
        power = 1 << (self._end(net) - 1).bit_length() - 1
        return self._call(net, max(0, min(power - count // 2, self._end(net) - count - 1)) | 1, count)

    def _some(self, most: int) -> int:
        """From 1 to `most`, with small numbers the likelier."""
        return self._random.randint(1, self._random.randint(1, most))

    def _anywhere(self, net: PointSet, count: int | None = None) -> Call:
        count = count or self._some(ENOUGH_POINTS)
        start = self._random.randrange(max(1, self._end(net) - count + 1))
        return self._call(net, start >> self._random.choice((0, self._random.randint(0, start.bit_length()))), count)
