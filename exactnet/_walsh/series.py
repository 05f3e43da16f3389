"""Power series that are cut off after some order, with coefficients in a ring of FLINT's polynomials."""

from dataclasses import dataclass
from math import factorial
from typing import Any

from .._support.clock import checkpoint


@dataclass(frozen=True)
class Series:
    """Σ terms[n] u^n. A result has as many terms as its operands determine."""

    terms: list[Any]

    def __sub__(self, constant: Any) -> "Series":
        return Series([self.terms[0] - constant, *self.terms[1:]])

    def __rmul__(self, constant: Any) -> "Series":
        return Series([constant * term for term in self.terms])

    def __mul__(self, other: "Series") -> "Series":
        checkpoint("multiplying power series")
        size = min(len(self.terms), len(other.terms))
        terms = [0 * self.terms[0]] * size
        for i, left in enumerate(self.terms[:size]):
            if left:
                for j, right in enumerate(other.terms[: size - i]):
                    terms[i + j] = terms[i + j] + left * right
        return Series(terms)

    def last_term_times(self, other: "Series") -> Any:
        """The last term of the product with a series that is as long."""
        return sum(left * right for left, right in zip(self.terms, reversed(other.terms), strict=True))

    def __truediv__(self, other: "Series") -> "Series":
        """The first term of the divisor that is not zero must divide exactly."""
        if not (self.terms[0] or other.terms[0]):
            return Series(self.terms[1:]) / Series(other.terms[1:])
        quotient: list[Any] = []
        for n, term in enumerate(self.terms[: len(other.terms)]):
            checkpoint("dividing power series")
            quotient.append((term - sum(q * other.terms[n - i] for i, q in enumerate(quotient))) / other.terms[0])
        return Series(quotient)

    def exp(self) -> "Series":
        """Of a multiple of u."""
        return Series([self.terms[1] ** n / factorial(n) for n in range(len(self.terms))])
