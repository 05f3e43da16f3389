"""What is known about a minimum weight while it is being computed."""

import math
from dataclasses import dataclass, field

from .._net import DigitalNet
from .._net.digits import weight
from .._support.text import brief
from .dual import Word, first_relation

_MOST_CHARACTERS = 400


def shown(word: Word | None) -> str:
    """A witness in a `repr`: whole, unless it would flood the screen."""
    is_long = word is not None and sum(3 + k.bit_length() // 3 for k in word) > _MOST_CHARACTERS
    return brief(word) if is_long else repr(word)


@dataclass
class WeightBounds:
    """What is proven so far about a minimum weight: lower <= the minimum <= upper.

    `tighten_bounds` improves it in place, so it keeps what was proven when time runs out.

    Attributes:
        net: The net whose dual is weighed.
        alpha: The order of the Dick weight, or None for the Hamming weight.
        lower: No non-zero dual word is lighter.
        upper: The weight of `witness`, or `math.inf` while there is none.
        witness: A non-zero dual word.
        method: What proved `lower`.
        certificate: The net's certificate, once it has been checked.
        certified: The lower bound that the certificate alone proves.

    Examples:
        >>> from exactnet import WeightBounds, faure, tighten_bounds
        >>> bounds = WeightBounds(faure(b=3, s=3, m=4), alpha=1)
        >>> tighten_bounds(bounds, "certificate")
        >>> bounds.lower, bounds.upper, bounds.exact
        (5, 5, True)
    """

    net: DigitalNet
    alpha: int | None
    lower: int | float = 1
    upper: int | float = math.inf
    witness: Word | None = None
    method: str = "search"
    certificate: tuple[tuple[tuple[int, int], ...], ...] | None = field(default=None, repr=False)
    certified: int | float = 1

    def __repr__(self) -> str:
        return (
            f"WeightBounds(net={self.net!r}, alpha={self.alpha}, lower={self.lower}, upper={self.upper}, "
            f"witness={shown(self.witness)}, method={self.method!r}, certified={self.certified})"
        )

    def offer(self, word: Word | None) -> None:
        """Take a non-zero dual word as the witness if it is lighter than the present one."""
        if word is not None and (value := weight(word, self.net.b, self.alpha)) < self.upper:
            self.upper, self.witness = value, word

    def exclude_below(self, value: int | float) -> None:
        """Record that the only words lighter than `value` have been offered already."""
        self.lower = max(self.lower, min(value, self.upper))

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    def open_up_to(self, weight: int | float) -> bool:
        """Whether the minimum is unknown, and may be as low as `weight`."""
        return not self.exact and self.lower <= weight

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
