"""What the estimates of the sums over pairs share. All are in nanoseconds on one thread."""

from dataclasses import dataclass
from typing import NamedTuple


def integer_cost(bits: int) -> int:
    """Estimated nanoseconds for one product of Python integers of this size in a NumPy loop."""
    return 60 + (bits // 30) ** 2 // 3


def product_cost(bits: int) -> int:
    """Estimated nanoseconds for all the steps of a product of Python integers that ends at this size."""
    digits = bits // 30
    return min(digits**2, 7 * digits * round(min(digits, 2**900) ** 0.585)) // 2


def flint_product_cost(factors: int, bits: int) -> int:
    """Estimated nanoseconds to look up and multiply FLINT's integers, with a result of this size."""
    words = bits // 64
    return 150 * factors + min(words**2, 400 * words) // 2


class Cost(NamedTuple):
    nanoseconds: int
    memory: int


@dataclass(frozen=True)
class Shape:
    """The sizes on which the cost of a sum over pairs depends."""

    size: int
    s: int
    rank: int  # The products in a separated kernel.
    degree: int
    bits: int  # Those of the kernel's value in one coordinate, on average.
    longest: int  # And at most.

    @property
    def pairs(self) -> int:
        return self.size * (self.size - 1) // 2

    @property
    def step(self) -> int:
        """The cost of one sum or product on the way to a kernel's value, in Python."""
        return 30 + self.bits // 30 + product_cost(self.bits) // 2

    @property
    def factors(self) -> Cost:
        """That of all the factors of all the points, in Python."""
        values = 2 * self.size * self.s * self.rank
        return Cost(values * self.degree * self.step, values * (40 + self.bits // 10))

    @property
    def points(self) -> Cost:
        """That of listing and ranking the points, and of the sums over single points."""
        reducing = 3 * (self.s * self.bits // 30) ** 2  # The greatest common divisors of a few fractions.
        each = self.s * (300 + 4 * self.degree * self.step) + 3 * flint_product_cost(0, self.s * self.bits)
        return Cost(
            self.size * each + 60_000 * self.s + reducing, self.size * self.s * (80 + self.bits // (6 * self.degree))
        )
