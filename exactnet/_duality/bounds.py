"""What is known about a minimum weight while it is being computed."""

import math
from dataclasses import dataclass

from .._net import DigitalNet
from .._net.digits import weight
from .dual import Word, first_relation


@dataclass
class Bounds:
    """lower <= the minimum <= upper, where `witness` is a dual word of weight `upper`."""

    net: DigitalNet
    alpha: int | None
    lower: int | float = 1
    upper: int | float = math.inf
    witness: Word | None = None
    method: str = "search"

    def offer(self, word: Word | None) -> None:
        """Take a non-zero dual word as the witness if it is lighter than the present one."""
        if word is not None and (value := weight(word, self.net.b, self.alpha)) < self.upper:
            self.upper, self.witness = value, word

    def exclude_below(self, value: int | float) -> None:
        """Record that the only words lighter than `value` have been offered already."""
        self.lower = max(self.lower, min(value, self.upper))

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def offer_obvious_words(self) -> None:
        """Any m + 1 rows are dependent, and so is a zero row. The search relies on seeing both."""
        net = self.net
        count = min(net.s * net.n, net.m + 1)
        self.offer(first_relation(net, [i % net.s * net.n + i // net.s for i in range(count)]))
        is_zero = ~net._entries.any(axis=2).T
        if is_zero.any():
            a, j = divmod(int(is_zero.argmax()), net.s)
            self.offer(first_relation(net, [j * net.n + a]))
        if self.witness is None:
            self.lower = math.inf
