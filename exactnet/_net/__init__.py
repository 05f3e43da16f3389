"""Digital nets over F_b (Definition 1), plain and digitally shifted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Self, overload

import numpy as np

from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.text import brief
from . import definition
from .blocks import PointRange, split_digits
from .digits import assemble, fraction, over_one_power
from .entries import checked_entries, require_storable, storage_dtype
from .field import Field, checked_field
from .galois_classes import shared_class
from .latex import net_latex
from .linalg import exact_dtype
from .rounding import float_type, to_floats

ORDERS = ("natural", "gray")
Point = tuple[Fraction, ...]
_MOST_ENTRIES_IN_TEXT = 400


@dataclass(frozen=True)
class Construction:
    """The parameters of Section 3.3 from which a net came unchanged. `DigitalNet.construction` gives them.

    Attributes:
        beta: The order of interlacing: 1 for the nets of Section 3.1.
        g: The number of nodes for each matrix before interlacing.
        w: The number of rows for each node.
        nodes: The distinct elements of the field.

    Examples:
        >>> from exactnet import optimal_order_net
        >>> optimal_order_net(alpha=2, s=1, w=3).construction == Construction(4, 4, 3, tuple(range(16)))
        True
    """

    beta: int
    g: int
    w: int
    nodes: tuple[int, ...]


class PointSet:
    """What plain and shifted nets share: their sizes and their points."""

    _b: int
    _field: Field
    _entries: np.ndarray
    _shift_digits: np.ndarray

    def _assign(self, field: Field, entries: np.ndarray, shift_digits: np.ndarray, **more: Any) -> None:
        entries.flags.writeable = shift_digits.flags.writeable = False
        vars(self).update(_b=field.order, _field=field, _entries=entries, _shift_digits=shift_digits, **more)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    @property
    def b(self) -> int:
        """The base, which is the order of the field: a prime, or a power of one."""
        return self._b

    @property
    def polynomial(self) -> int | None:
        """For $b = p^e$ with $e > 1$, the irreducible polynomial that defines the field, as its value at $p$.

        Examples:
            >>> DigitalNet([[[1]]], b=4).polynomial == 0b111, DigitalNet([[[1]]], b=5).polynomial
            (True, None)
        """
        return self._field.polynomial

    @property
    def s(self) -> int:
        """The dimension."""
        return self._entries.shape[0]

    @property
    def n(self) -> int:
        """The number of rows of each matrix: the digits of each coordinate."""
        return self._entries.shape[1]

    @property
    def m(self) -> int:
        """The number of columns of each matrix."""
        return self._entries.shape[2]

    @property
    def size(self) -> int:
        """The number of points, $N = b^m$, counted with multiplicity."""
        return self.b**self.m

    def point(self, h: int, method: str = "auto") -> Point:
        r"""The point $x_h$, exactly.

        Args:
            h: The index, from 0 to $b^m - 1$.
            method: "definition" multiplies galois arrays, as in Definition 1. "auto" uses integers, and does not
                load galois.

        Examples:
            >>> net = DigitalNet([[[1, 0], [0, 1]]], b=2)
            >>> net.point(1), net.point(2, method="definition")
            ((Fraction(1, 2),), (Fraction(1, 4),))
        """
        h = check.integer("h", h, 0, self.size - 1)
        if check.choice("method", method, ("auto", "definition")) == "definition":
            return definition.point(self._entries, self._shift_digits, self._field, h)
        digits = self._range().digits_at(h)
        return tuple(fraction(assemble(own[::-1], self._field.p), self.b**self.n) for own in digits.tolist())

    def points(self, start: int = 0, stop: int | None = None, order: str = "natural") -> Iterator[Point]:
        r"""The points numbered from `start` up to `stop`, exactly and lazily.

        Args:
            start: The number of the first point.
            stop: The number after the last; by default $b^m$.
            order: "natural" or "gray". In Gray order, number $h$ is the point whose index has the digits
                $\eta_i - \eta_{i+1}$ modulo $b$. In base 2 that index is `h ^ (h >> 1)`. For $b = p^e$ the digits
                are those in base $p$.

        Examples:
            >>> net = DigitalNet([[[1, 0], [0, 1]]], b=2)
            >>> [str(x) for (x,) in net.points(order="gray")]
            ['0', '1/2', '3/4', '1/4']
        """
        blocks = self._range(start, stop, order).numerator_blocks()
        denominator = self.b**self.n
        return (tuple(fraction(x, denominator) for x in row) for block in blocks for row in block)

    def to_numpy(
        self, start: int = 0, stop: int | None = None, order: str = "natural", dtype: Any = np.float64
    ) -> np.ndarray:
        """The points as an array with a row for each. Every value is the nearest float that is below 1.

        Args:
            start: As in `points`.
            stop: As in `points`.
            order: As in `points`.
            dtype: float16, float32 or float64.

        Examples:
            >>> DigitalNet([[[1]]], b=3).to_numpy().tolist() == [[0], [1 / 3], [2 / 3]]
            True
        """
        return to_floats(self._range(start, stop, order), float_type(dtype))

    def _range(self, start: int = 0, stop: int | None = None, order: str = "natural") -> PointRange:
        """These points as those of a net over the prime field, so with base-p digits."""
        start = check.integer("start", start, 0, self.size)
        stop = self.size if stop is None else check.integer("stop", stop, start, self.size)
        p, (entries, shift) = self._field.p, self._over_prime
        if check.choice("order", order, ORDERS) == "gray":
            # The Gray code is linear in the digits of h, so it only changes the columns.
            wide = entries.astype(np.int16 if p <= 256 else exact_dtype(2 * p))
            entries = (np.diff(wide, axis=2, prepend=wide[:, :, :1] * 0) % p).astype(entries.dtype)
        return PointRange(p, entries, shift, start, stop)

    @cached_property
    def _over_prime(self) -> tuple[np.ndarray, np.ndarray]:
        """The entries and the digits of the shift that give the same points over F_p."""
        field, (s, n, m) = self._field, self._entries.shape
        p, e = field.p, field.e
        if e == 1:
            return self._entries, self._shift_digits
        require_storable(p, s, e * n, e * m, nanoseconds_each=20 + 2 * e, more_memory=32 * s * n * m * e * e)
        # The index has its lowest digit first, but a coordinate has its highest first.
        entries = field.over_prime(self._entries).reshape(s, n, e, e * m)[:, :, ::-1].reshape(s, e * n, e * m)
        shift = field.coefficients(self._shift_digits)[:, :, ::-1].reshape(s, e * n)
        return entries.astype(storage_dtype(p)), shift.astype(storage_dtype(p))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PointSet) or type(other) is not type(self):
            return NotImplemented
        return (
            self._field == other._field
            and np.array_equal(self._entries, other._entries)
            and np.array_equal(self._shift_digits, other._shift_digits)
        )

    def __hash__(self) -> int:
        return hash((self.b, self._entries.shape, tuple(self._entries.flat[:4096].tolist())))


class DigitalNet(PointSet):
    r"""The digital net over $\mathbb{F}_b$ with the generating matrices $C_1, \dots, C_s$ (Definition 1).

    Write $h = \eta_0 + \eta_1 b + \cdots + \eta_{m-1} b^{m-1}$. Coordinate $j$ of the point $x_h$ is

    $$x_{h,j} = \frac{\xi_1}{b} + \cdots + \frac{\xi_n}{b^n}, \qquad
    (\xi_1, \dots, \xi_n)^\top = C_j \, (\eta_0, \dots, \eta_{m-1})^\top.$$

    A net is immutable, hashable and picklable. Two are equal when their fields and matrices are.

    Args:
        matrices: Nested lists, a NumPy array or a galois array, of the shape $(s, n, m)$.
        b: The base: a prime $p$, or a power $p^e$. A galois array brings its own field. For $e > 1$, entries and digits
            are galois's integers: $a_0 + a_1 p + \cdots$ stands for $a_0 + a_1 x + \cdots$.
        polynomial: For $e > 1$, the irreducible polynomial of the field, as its value at $p$. The default is that
            of `galois.GF(b)`, which is Conway's.

    Examples:
        >>> net = DigitalNet([[[1, 0], [0, 1]], [[1, 1], [0, 1]]], b=3)
        >>> net.point(5)
        (Fraction(7, 9), Fraction(1, 9))
        >>> DigitalNet([[[2]]], b=4).point(2)  # x·x = x + 1
        (Fraction(3, 4),)
    """

    _construction: Construction | None
    _matrices: Any

    def __init__(self, matrices: Any, b: int | None = None, *, polynomial: int | None = None) -> None:
        self._set_up(*checked_entries(matrices, b, polynomial), None)

    def _set_up(self, entries: np.ndarray, field: Field, construction: Construction | None) -> None:
        no_shift = np.zeros(entries.shape[:2], dtype=entries.dtype)
        self._assign(field, entries, no_shift, _construction=construction, _matrices=None)

    @classmethod
    def _of(cls, entries: np.ndarray, b: Field | int, construction: Construction | None = None) -> Self:
        """A net from a NumPy or galois array of entries that are known to be valid."""
        net, field = object.__new__(cls), b if isinstance(b, Field) else checked_field(b)
        net._set_up(entries.view(np.ndarray).astype(storage_dtype(field.order), order="C"), field, construction)
        return net

    @property
    def matrices(self) -> Any:
        """The generating matrices: a read-only galois array of shape (s, n, m)."""
        if self._matrices is None:
            gf = shared_class(self._field)
            values = self._entries.astype(gf.dtypes[0])
            values.flags.writeable = False
            vars(self)["_matrices"] = values.view(gf)
        return self._matrices.view()  # Unlike its base, a view cannot be made writeable again.

    @property
    def entries(self) -> np.ndarray:
        """The same entries as a read-only NumPy array of integers, which does not load galois.

        Its type is narrow and unsigned, so `-entries % 3` is wrong. For arithmetic in the field, use `matrices`.

        Examples:
            >>> DigitalNet([[[1, 2]]], b=3).entries.tolist()
            [[[1, 2]]]
        """
        return self._entries.view()

    @property
    def construction(self) -> Construction | None:
        """The parameters of Section 3 that built this very object, or None for a net from anywhere else.

        Examples:
            >>> from exactnet import chen_skriganov
            >>> chen_skriganov(b=5, s=2, g=2, w=3).construction
            Construction(beta=1, g=2, w=3, nodes=(0, 1, 2, 3))
        """
        return self._construction

    @property
    def _rows(self) -> np.ndarray:
        """All s·n rows, coordinate by coordinate."""
        return self._entries.reshape(-1, self.m)

    def truncate(self, m: int | None = None, n: int | None = None) -> "DigitalNet":
        """The net of the first columns and the first rows.

        Args:
            m: The columns to keep, which gives the first $b^m$ points. By default all.
            n: The rows to keep, which gives the first $n$ digits. By default all.

        Examples:
            >>> DigitalNet([[[1, 2], [3, 4]]], b=5).truncate(m=1)
            DigitalNet([[[1], [3]]], b=5)
        """
        m = self.m if m is None else check.integer("m", m, 1, self.m)
        n = self.n if n is None else check.integer("n", n, 1, self.n)
        return DigitalNet._of(self._entries[:, :n, :m], self._field)

    def project(self, coordinates: Iterable[int]) -> "DigitalNet":
        """The net of some of the coordinates.

        Args:
            coordinates: Their numbers, counted from 0, in the order wanted.

        Examples:
            >>> DigitalNet([[[1]], [[2]], [[3]]], b=5).project([2, 0])
            DigitalNet([[[3]], [[1]]], b=5)
        """
        chosen = check.integers("coordinates", coordinates, 0, self.s - 1)
        if not chosen:
            raise InvalidInput("coordinates must name at least 1 coordinate")
        return DigitalNet._of(self._entries[list(chosen)], self._field)

    def __reduce__(self) -> tuple[Any, ...]:
        construction = self._construction and tuple(vars(self._construction).values())
        if self.polynomial is None:
            return _unpickle_net, (1, self._entries.tolist(), self.b, construction)
        return _unpickle_net, (2, self._entries.tolist(), (self.b, self.polynomial), construction)

    def __repr__(self) -> str:
        field = f"b={self.b}" + ("" if self._field.is_default else f", polynomial={self.polynomial}")
        if self._entries.size <= _MOST_ENTRIES_IN_TEXT:
            return f"DigitalNet({self._entries.tolist()}, {field})"
        return f"<DigitalNet {field}, s={self.s}, n={self.n}, m={self.m}>"

    def _repr_latex_(self) -> str:
        return f"${net_latex(self._entries, self.b)}$"


def _unpickle_net(version: int, entries: list[Any], b: Any, construction: Any) -> DigitalNet:
    """Pickles name this function, so its name and its arguments are fixed. In format 2, b comes with a polynomial."""
    if version not in (1, 2):
        raise InvalidInput(f"this net was pickled in format {version}; this release reads formats 1 and 2")
    field = checked_field(b) if version == 1 else checked_field(*b)
    array = np.array(entries, dtype=storage_dtype(field.order))
    return DigitalNet._of(array, field, construction and Construction(*construction))


class ShiftedNet(PointSet):
    r"""The points $x_h \oplus \sigma$ of a digital net under a digital shift $\sigma$.

    It has as many digits as the net or the shift, whichever has more. `digital_shift` draws a random one.

    Args:
        net: The net, kept as the attribute `net`.
        shift: $s$ Fractions in $[0, 1)$ with finitely many base-$b$ digits, kept as the attribute `shift`.

    Examples:
        >>> ShiftedNet(DigitalNet([[[1]]], b=3), [Fraction(7, 9)]).point(2)  # 0.20 ⊕ 0.21 = 0.11
        (Fraction(4, 9),)
    """

    net: DigitalNet
    shift: Point

    def __init__(self, net: DigitalNet, shift: Any) -> None:
        b, point = require_net(net).b, check.unit_point("shift", shift)
        if len(point) != net.s:
            raise InvalidInput(f"shift must have s = {net.s} coordinates, not {len(point)}")
        numerators, n = over_one_power("shift", point, b, net.n)
        require_storable(b, net.s, n, net.m)
        digits = split_digits(np.array(numerators, dtype=object), b, n)
        self._assign(net._field, with_rows(net, n)._entries, digits, net=net, shift=point)

    def __reduce__(self) -> tuple[Any, ...]:
        return ShiftedNet, (self.net, self.shift)

    def __repr__(self) -> str:
        is_short = self._shift_digits.size * self.b.bit_length() <= _MOST_ENTRIES_IN_TEXT
        return f"ShiftedNet({self.net!r}, {self.shift!r})" if is_short else f"<ShiftedNet of {self.net!r}, n={self.n}>"

    def _repr_latex_(self) -> str:
        return f"${net_latex(self.net._entries, self.b, self.shift)}$"


def with_rows(net: DigitalNet, n: int) -> DigitalNet:
    """The net cut to n rows, or filled up with zero rows."""
    entries = np.zeros((net.s, n, net.m), dtype=net._entries.dtype)
    entries[:, : net.n] = net._entries[:, :n]
    return DigitalNet._of(entries, net._field)


@overload
def to_prime_field(net: DigitalNet) -> DigitalNet: ...
@overload
def to_prime_field(net: ShiftedNet) -> ShiftedNet: ...
def to_prime_field(net: PointSet) -> PointSet:
    r"""The same points in the same order, as a net over $\mathbb{F}_p$, for a net over $\mathbb{F}_b$ with $b = p^e$.

    Each entry becomes the $e \times e$ matrix of multiplication by it, so there are $en$ rows and $em$ columns.

    Args:
        net: A `DigitalNet` or a `ShiftedNet`. Over a prime field it is returned as it is.

    Examples:
        >>> net = DigitalNet([[[2]]], b=4)
        >>> to_prime_field(net)
        DigitalNet([[[1, 1], [0, 1]]], b=2)
        >>> list(to_prime_field(net).points()) == list(net.points())
        True
    """
    if require_point_set(net).polynomial is None:
        return net
    plain = DigitalNet._of(net._over_prime[0], net._field.p)
    return ShiftedNet(plain, net.shift) if isinstance(net, ShiftedNet) else plain


def require_prime_field(net: PointSet, what: str) -> None:
    """Refuse `what`, such as "Walsh coefficients", for a net over a field that is not the integers modulo b."""
    if net.polynomial is not None:
        raise InvalidInput(
            f"the base must be a prime for {what}, but this net is over GF({brief(net.b)}); "
            f"to_prime_field gives the same points as a net in base {brief(net._field.p)}"
        )


def require_net(net: Any) -> DigitalNet:
    if not isinstance(net, DigitalNet):
        raise InvalidInput(f"net must be a DigitalNet, not {type(net).__name__}")
    return net


def require_point_set(net: Any) -> PointSet:
    if not isinstance(net, PointSet):
        raise InvalidInput(f"net must be a DigitalNet or a ShiftedNet, not {type(net).__name__}")
    return net
