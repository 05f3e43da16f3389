"""The finite field F_q, q = p^e, on NumPy arrays of galois's integers.

The integer a_0 + a_1 p + ... stands for a_0 + a_1 x + ... modulo the field's polynomial. Multiplication by an element
is a linear map of F_p^e, so linear algebra over F_q is linear algebra over F_p on blocks of e × e.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from flint import fmpz_mod_poly_ctx, fq_default_ctx

from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief
from . import linalg
from .digits import assemble, expand

# Up to this order, FLINT's table has all the Conway polynomials. Beyond its table it would draw one at random.
_CONWAY_IN_FLINT = 2**16
_MOST_IN_TABLES = 256


def _looked_up(table: np.ndarray, a: Any, c: Any) -> np.ndarray:
    return table[np.asarray(a, dtype=np.intp), np.asarray(c, dtype=np.intp)]


@dataclass(frozen=True)
class Field:
    """F_p, or F_p[x] modulo a monic irreducible `polynomial` of degree e, written as its value at p."""

    p: int
    e: int = 1
    polynomial: int | None = None

    @cached_property
    def order(self) -> int:
        return self.p**self.e

    def __reduce__(self) -> tuple[Any, ...]:
        return _field, (self.p, self.e, self.polynomial)

    @property
    def is_default(self) -> bool:
        """Whether `galois.GF(q)` is this field."""
        return self.e == 1 or self.polynomial == _conway_polynomial(self.p, self.e)

    def __str__(self) -> str:
        return f"GF({brief(self.order)})" + ("" if self.is_default else f" with the polynomial {self.polynomial}")

    @cached_property
    def _dtype(self) -> Any:
        return linalg.exact_dtype(self.order**2)

    @cached_property
    def _places(self) -> np.ndarray:
        return np.array([self.p**i for i in range(self.e)], dtype=self._dtype)

    @cached_property
    def _powers_of_x(self) -> np.ndarray:
        """At [i, r, c], coefficient r of x^(i + c)."""
        p, e = self.p, self.e
        modulus, x = (fmpz_mod_poly_ctx(p)(expand(value, p)) for value in (self.polynomial or p, p))
        powers = np.zeros((2 * e - 1, e), dtype=self._dtype)
        for i, row in enumerate(powers):
            coefficients = [int(c) for c in (x**i % modulus).coeffs()]
            row[: len(coefficients)] = coefficients
        return np.lib.stride_tricks.sliding_window_view(powers, e, axis=0)

    def _widened(self, a: Any) -> np.ndarray:
        wide = np.asarray(a, dtype=self._dtype)
        # An array of objects would keep NumPy's scalars as they are, and those overflow.
        return np.vectorize(int, otypes=[object])(wide) if wide.dtype.hasobject else wide

    def coefficients(self, a: Any) -> np.ndarray:
        """Those of 1, x, ..., x^(e-1), along a new last axis."""
        wide = self._widened(a)[..., None]
        return wide if self.e == 1 else wide // self._places % self.p

    def elements(self, coefficients: np.ndarray) -> np.ndarray:
        """The inverse of `coefficients`, which takes them modulo p."""
        reduced = coefficients % self.p
        return reduced[..., 0] if self.e == 1 else (reduced * self._places).sum(axis=-1)

    def _multiplications(self, a: Any) -> np.ndarray:
        """For each element, the e × e matrix over F_p of multiplication by it."""
        return np.tensordot(self.coefficients(a), self._powers_of_x, axes=1) % self.p

    def over_prime(self, matrices: np.ndarray) -> np.ndarray:
        """The same linear maps on coefficients: the shape (..., r, c) becomes (..., er, ec)."""
        *others, rows, columns = matrices.shape
        return self._multiplications(matrices).swapaxes(-2, -3).reshape(*others, rows * self.e, columns * self.e)

    def _from_prime(self, blocks: np.ndarray) -> np.ndarray:
        """The inverse of `over_prime` for one matrix. A block's first column is its element times 1."""
        rows, columns = blocks.shape[0] // self.e, blocks.shape[1] // self.e
        return self.elements(blocks[:, :: self.e].reshape(rows, self.e, columns).swapaxes(1, 2))

    @cached_property
    def _tables(self) -> tuple[np.ndarray, np.ndarray] | None:
        """All sums and all products, in a small field that is not prime."""
        if self.e == 1 or self.order > _MOST_IN_TABLES:
            return None
        a, c = np.ogrid[: self.order, : self.order]
        return self._sums(a, c), self._products(a, c)

    def _sums(self, a: Any, c: Any) -> np.ndarray:
        return self.elements(self.coefficients(a) + self.coefficients(c))

    def _products(self, a: Any, c: Any) -> np.ndarray:
        if self.e == 1:
            return self._widened(a) * self._widened(c) % self.p
        return self.elements((self._multiplications(a) @ self.coefficients(c)[..., None])[..., 0])

    def add(self, a: Any, c: Any) -> np.ndarray:
        return self._sums(a, c) if self._tables is None else _looked_up(self._tables[0], a, c)

    def multiply(self, a: Any, c: Any) -> np.ndarray:
        return self._products(a, c) if self._tables is None else _looked_up(self._tables[1], a, c)

    def negative(self, a: Any) -> np.ndarray:
        return self.multiply(self.p - 1, a)

    def subtract(self, a: Any, c: Any) -> np.ndarray:
        return self.add(a, self.negative(c))

    def power(self, a: Any, exponent: int) -> np.ndarray:
        result = np.ones_like(a, dtype=self._dtype)
        for bit in f"{exponent:b}":
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def inverse(self, a: Any) -> np.ndarray:
        """For elements that are not zero."""
        return self.power(a, self.order - 2)

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """`left @ right`, as NumPy broadcasts it."""
        if self.e == 1:
            return linalg.product(left, right, self.p)
        if right.ndim == 1:
            return self.matmul(left, right[:, None])[..., 0]
        if left.ndim == 1:
            return self.matmul(left[None, :], right)[..., 0, :]
        rows, (inner, columns) = left.shape[-2], right.shape[-2:]
        stacked = self.coefficients(right).swapaxes(-1, -2).reshape(*right.shape[:-2], inner * self.e, columns)
        product = linalg.product(self.over_prime(left), stacked, self.p)
        return self.elements(product.reshape(*product.shape[:-2], rows, self.e, columns).swapaxes(-1, -2))

    def row_reduce(self, matrix: np.ndarray) -> tuple[np.ndarray, list[int]]:
        """The non-zero rows of the reduced row echelon form, and their pivot columns."""
        if self.e == 1:
            return linalg.echelon_form(matrix, self.p)
        reduced, pivots = linalg.echelon_form(self.over_prime(matrix), self.p)
        return self._from_prime(reduced), [pivot // self.e for pivot in pivots[:: self.e]]

    def rank(self, matrix: np.ndarray) -> int:
        return linalg.rank(matrix if self.e == 1 else self.over_prime(matrix), self.p) // self.e

    def null_space(self, matrix: np.ndarray) -> np.ndarray:
        """As rows, a basis of the vectors v with matrix @ v = 0."""
        reduced, pivots = self.row_reduce(matrix)
        free = sorted(set(range(matrix.shape[1])) - set(pivots))
        basis = np.zeros((len(free), matrix.shape[1]), dtype=self._dtype)
        basis[np.arange(len(free)), free] = 1
        basis[:, pivots] = self.negative(reduced[:, free].T)
        return basis


@cache
def _conway_polynomial(p: int, e: int) -> int | None:
    if p**e <= _CONWAY_IN_FLINT:
        return assemble(fq_default_ctx(p, e).modulus().coeffs(), p)
    import galois

    try:
        return int(galois.conway_poly(p, e))
    except LookupError:
        return None


@cache
def _field(p: int, e: int, polynomial: int | None) -> Field:
    if e == 1:
        if polynomial is not None:
            raise InvalidInput(f"a polynomial applies only where b is a higher power of a prime, not to b = {brief(p)}")
    elif polynomial is None:
        if (conway := _conway_polynomial(p, e)) is None:
            raise InvalidInput(f"GF({brief(p)}^{e}) has no default polynomial: give one, or a galois array")
        return _field(p, e, conway)
    elif not p**e <= polynomial < 2 * p**e or not fmpz_mod_poly_ctx(p)(expand(polynomial, p)).is_irreducible():
        raise InvalidInput(
            f"polynomial must be the value at {brief(p)} of a monic irreducible polynomial of degree {e} "
            f"over GF({brief(p)}), not {brief(polynomial)}"
        )
    return Field(p, e, polynomial)


def checked_field(b: Any, polynomial: Any = None, name: str = "b") -> Field:
    """The field of order b: galois's default one, unless b is a field already or a polynomial is given."""
    if (own := b if isinstance(b, Field) else field_of(b) if isinstance(b, type) else None) is not None:
        if polynomial is not None and checked_field(own.order, polynomial) != own:
            raise InvalidInput(f"polynomial must be that of {own}, not {brief(polynomial)}")
        return own
    p, e = check.prime_and_exponent(b, name)
    return _field(p, e, None if polynomial is None else check.integer("polynomial", polynomial))


def field_of(value: Any) -> Field | None:
    """The field of a galois class, array or polynomial."""
    if (galois := sys.modules.get("galois")) is None:  # Nothing comes from galois before it is imported.
        return None
    gf: Any = value.field if isinstance(value, galois.Poly) else value if isinstance(value, type) else type(value)
    if not issubclass(gf, galois.FieldArray):
        return None
    return _field(int(gf.characteristic), int(gf.degree), int(gf.irreducible_poly) if gf.degree > 1 else None)


def common_field(b: Any, brought: Iterable[Field | None], what: str, polynomial: Any = None) -> Field:
    """The field that b names. Where galois objects have brought theirs, it is that one, and they must agree."""
    fields = sorted({field for field in brought if field is not None}, key=str)
    if b is None and not fields:
        raise InvalidInput(f"b must be given unless {what} are galois arrays")
    names_only_the_order = polynomial is None and not isinstance(b, Field | type)
    if fields and names_only_the_order and (b is None or check.integer("b", b) == fields[0].order):
        chosen = fields[0]
    else:
        chosen = checked_field(fields[0] if b is None else b, polynomial)
    for field in fields:
        if field != chosen:
            raise InvalidInput(f"{what} must be over {chosen}, not {field}")
    return chosen
