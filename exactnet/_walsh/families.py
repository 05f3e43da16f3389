"""All the Walsh coefficients of one of the functions of Section 4.1, as one object."""

from dataclasses import dataclass

from .._support import arguments as check
from .cells import double_cost
from .coefficients import (
    bernoulli_walsh_coefficient,
    checked_order,
    kernel_walsh_coefficient,
    periodic_bernoulli_walsh_coefficient,
)
from .cyclotomic import Cyclotomic, checked_base
from .integrands import Integrand, bernoulli_in_x, bernoulli_product, periodic_bernoulli, sobolev_kernel
from .recursion import recursion
from .spans import distances_with_non_zero

_INTEGRANDS = {
    "kernel": sobolev_kernel,
    "periodic": periodic_bernoulli,
    "product": bernoulli_product,
    "single": bernoulli_in_x,
}


@dataclass(frozen=True)
class WalshCoefficients:
    """The function (k, l) ↦ ∫∫ f(x, y) conj(wal_k(x)) wal_l(y) dx dy, for one of the paper's f.

    Args:
        function: "kernel" for K̂_r(k, l), "periodic" for b̂_{r,per}(k, l), "product" for b̂_r(k) conj(b̂_r(l)),
            or "single" for b̂_r(k) where l = 0, and 0 elsewhere.
        order: r.
        b: The prime base.

    Example:
        >>> kernel = WalshCoefficients("kernel", 2, 3)
        >>> kernel(1, 2) == kernel.by_definition(1, 2)
        True
        >>> kernel.non_zero_distances(9)  # Proposition 1, for all k and l.
        [0, 1, 2, 3, 4]
    """

    function: str
    order: int
    b: int

    def __post_init__(self) -> None:
        check.choice("function", self.function, list(_INTEGRANDS))
        object.__setattr__(self, "b", checked_base(self.b))
        object.__setattr__(self, "order", checked_order("order", self.order, int(self.function == "kernel")))

    @property
    def _integrand(self) -> Integrand:
        return _INTEGRANDS[self.function](self.order)

    def __call__(self, k: int, l: int) -> Cyclotomic:
        """The coefficient, by a recursion on the digits."""
        f = self._integrand
        return recursion(self.b, f.degree).double(f, check.integer("k", k, 0), check.integer("l", l, 0))

    def by_definition(self, k: int, l: int) -> Cyclotomic:
        """The coefficient, integrated cell by cell."""
        b, r = self.b, self.order
        if self.function == "kernel":
            return kernel_walsh_coefficient(k, l, b=b, alpha=r, method="definition")
        if self.function == "periodic":
            return periodic_bernoulli_walsh_coefficient(r, k, l, b=b, method="definition")
        of_y = bernoulli_walsh_coefficient(r if self.function == "product" else 0, l, b=b, method="definition")
        return bernoulli_walsh_coefficient(r, k, b=b, method="definition") * of_y.conjugate()

    def nanoseconds(self, by_definition_at: int | None = None) -> int:
        """The estimated time for one coefficient of a few digits, or for `by_definition` with indices up to this."""
        if by_definition_at is not None:
            return double_cost(by_definition_at, 0, self.b, self.order)
        degree = self.order * (2 if self.function in ("kernel", "product") else 1)
        return (6000 + 150 * self.b) * (degree + 1)

    def non_zero_distances(self, most: int, digits: int | None = None) -> list[int]:
        """The Hamming distances ϰ(k ⊖ l) at which some coefficient is not zero, by exact linear algebra.

        Args:
            most: It stands for every distance from this one on.
            digits: Take only k, l < b^digits, and not all k and l.
        """
        digits = None if digits is None else check.integer("digits", digits, 0)
        return sorted(distances_with_non_zero(self._integrand, self.b, check.integer("most", most, 0), digits))
