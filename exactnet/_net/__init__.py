"""Digital nets over F_b (Definition 1), plain and digitally shifted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

import numpy as np

from .._support import arguments as check
from .._support.exceptions import InvalidInput
from . import definition
from .blocks import PointRange, split_digits
from .digits import assemble, fraction, over_one_power
from .entries import checked_entries, require_storable, storage_dtype
from .field import field
from .linalg import exact_dtype
from .rounding import float_type, to_floats

ORDERS = ("natural", "gray")
Point = tuple[Fraction, ...]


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
    _entries: np.ndarray
    _shift_digits: np.ndarray

    def _assign(self, b: int, entries: np.ndarray, shift_digits: np.ndarray, **more: Any) -> None:
        entries.flags.writeable = shift_digits.flags.writeable = False
        vars(self).update(_b=b, _entries=entries, _shift_digits=shift_digits, **more)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    @property
    def b(self) -> int:
        """The prime base."""
        return self._b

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
            return definition.point(self._entries, self._shift_digits, self.b, h)
        digits = PointRange(self.b, self._entries, self._shift_digits, h, h + 1).digits_at(h)
        return tuple(fraction(assemble(own[::-1], self.b), self.b**self.n) for own in digits.tolist())

    def points(self, start: int = 0, stop: int | None = None, order: str = "natural") -> Iterator[Point]:
        r"""The points numbered from `start` up to `stop`, exactly and lazily.

        Args:
            start: The number of the first point.
            stop: The number after the last; by default $b^m$.
            order: "natural" or "gray". In Gray order, number $h$ is the point whose index has the digits
                $\eta_i - \eta_{i+1}$ modulo $b$. In base 2 that index is `h ^ (h >> 1)`.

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
        start = check.integer("start", start, 0, self.size)
        stop = self.size if stop is None else check.integer("stop", stop, start, self.size)
        entries = self._entries
        if check.choice("order", order, ORDERS) == "gray":
            # The Gray code is linear in the digits of h, so it only changes the columns.
            wide = entries.astype(np.int16 if self.b <= 256 else exact_dtype(2 * self.b))
            entries = (np.diff(wide, axis=2, prepend=wide[:, :, :1] * 0) % self.b).astype(entries.dtype)
        return PointRange(self.b, entries, self._shift_digits, start, stop)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PointSet) or type(other) is not type(self):
            return NotImplemented
        return (
            self.b == other.b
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

    A net is immutable, hashable and picklable. Two are equal when their bases and matrices are.

    Args:
        matrices: Nested lists, a NumPy array or a galois array, of the shape $(s, n, m)$.
        b: The prime base. A galois array supplies it by itself.

    Examples:
        >>> net = DigitalNet([[[1, 0], [0, 1]], [[1, 1], [0, 1]]], b=3)
        >>> net.point(5)
        (Fraction(7, 9), Fraction(1, 9))
    """

    _construction: Construction | None
    _matrices: Any

    def __init__(self, matrices: Any, b: int | None = None) -> None:
        self._set_up(*checked_entries(matrices, b), None)

    def _set_up(self, entries: np.ndarray, b: int, construction: Construction | None) -> None:
        no_shift = np.zeros(entries.shape[:2], dtype=entries.dtype)
        self._assign(b, entries, no_shift, _construction=construction, _matrices=None)

    @classmethod
    def _of(cls, entries: np.ndarray, b: int, construction: Construction | None = None) -> Self:
        """A net from a NumPy or galois array of entries that are known to be valid."""
        net = object.__new__(cls)
        net._set_up(entries.view(np.ndarray).astype(storage_dtype(b), order="C"), b, construction)
        return net

    @property
    def matrices(self) -> Any:
        """The generating matrices: a read-only galois array of shape (s, n, m)."""
        if self._matrices is None:
            gf = field(self.b)
            values = self._entries.astype(gf.dtypes[0])
            values.flags.writeable = False
            vars(self)["_matrices"] = values.view(gf)
        return self._matrices.view()  # Unlike its base, a view cannot be made writeable again.

    @property
    def entries(self) -> np.ndarray:
        """The same entries as a read-only NumPy array of integers, which does not load galois.

        Its type is as narrow as $b$ allows, so widen it before any arithmetic.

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
        return DigitalNet._of(self._entries[:, :n, :m], self.b)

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
        return DigitalNet._of(self._entries[list(chosen)], self.b)

    def __reduce__(self) -> tuple[Any, ...]:
        construction = self._construction and tuple(vars(self._construction).values())
        return _unpickle_net, (1, self._entries.tolist(), self.b, construction)

    def __repr__(self) -> str:
        if self._entries.size <= 400:
            return f"DigitalNet({self._entries.tolist()}, b={self.b})"
        return f"<DigitalNet b={self.b}, s={self.s}, n={self.n}, m={self.m}>"


def _unpickle_net(version: int, entries: list[Any], b: int, construction: Any) -> DigitalNet:
    """Pickles name this function, so its name and its arguments are fixed."""
    if version != 1:
        raise InvalidInput(f"this net was pickled in format {version}; this release reads format 1")
    array = np.array(entries, dtype=storage_dtype(b))
    return DigitalNet._of(array, b, construction and Construction(*construction))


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
        self._assign(b, with_rows(net, n)._entries, digits, net=net, shift=point)

    def __reduce__(self) -> tuple[Any, ...]:
        return ShiftedNet, (self.net, self.shift)

    def __repr__(self) -> str:
        return f"ShiftedNet({self.net!r}, {self.shift!r})"


def with_rows(net: DigitalNet, n: int) -> DigitalNet:
    """The net cut to n rows, or filled up with zero rows."""
    entries = np.zeros((net.s, n, net.m), dtype=net._entries.dtype)
    entries[:, : net.n] = net._entries[:, :n]
    return DigitalNet._of(entries, net.b)


def require_net(net: Any) -> DigitalNet:
    if not isinstance(net, DigitalNet):
        raise InvalidInput(f"net must be a DigitalNet, not {type(net).__name__}")
    return net


def require_point_set(net: Any) -> PointSet:
    if not isinstance(net, PointSet):
        raise InvalidInput(f"net must be a DigitalNet or a ShiftedNet, not {type(net).__name__}")
    return net
