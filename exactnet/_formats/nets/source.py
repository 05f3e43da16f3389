"""What the readers of nets share: rows of integers in, and a recipe for the net out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ..._constructions.interlacing import interlace
from ..._net import DigitalNet, with_rows
from ..._net.field import Field, checked_field
from ..._support import arguments as check
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput
from ..._support.limits import require_affordable
from ..._support.text import amount, brief
from ..tables.numbers import SHORT_NUMBER, whole_value
from ..tables.sheet import BadLine, Line, quoted

_BYTES_PER_VALUE, _BYTES_PER_ROW = 50, 400
_Value = TypeVar("_Value")


class Row(NamedTuple):
    number: int
    values: list[int]


def _integer(number: int, cell: str) -> int:
    value = whole_value(cell)
    if value is None or value < 0:
        cause = f"every value must be a non-negative decimal integer with all its digits, not {quoted(cell)}"
        raise BadLine(number, cause)
    return value


def integer_rows(lines: Sequence[Line]) -> list[Row]:
    count = sum(line.width for line in lines)
    require_affordable(f"reading {amount(count)} values", memory=count * _BYTES_PER_VALUE + len(lines) * _BYTES_PER_ROW)
    rows: list[Row] = []
    for line in lines:
        checkpoint("reading integers", len(rows), len(lines))
        cells, joined = line.cells, line.text.replace(" ", "")
        is_plain = joined.isascii() and joined.isdigit() and len(joined) < SHORT_NUMBER and all(cells)
        rows.append(Row(line.number, list(map(int, cells)) if is_plain else [_integer(line.number, c) for c in cells]))
    return rows


def stated_field(b: int, polynomial: int | None, how: str) -> Field:
    """Programs number the elements of a field in different ways, so a file that gives only its order is refused."""
    if polynomial is None and check.prime_and_exponent(b, "the base b")[1] > 1:
        raise InvalidInput(f"the base b must be a prime, not {brief(b)}, unless the file names its field by {how}")
    return checked_field(b, polynomial, "the base b")


class Rows:
    """Header values one to a line, then the body. `polynomial` is that of the field, if a comment gives it."""

    def __init__(self, rows: Sequence[Row], polynomial: int | None = None) -> None:
        self._rows, self._taken, self._polynomial = rows, 0, polynomial

    @property
    def last_line(self) -> int:
        return self._rows[max(0, self._taken - 1)].number

    def value(self, name: str, least: int = 1, most: int | None = None) -> int:
        if self._taken == len(self._rows):
            raise BadLine(self.last_line, f"the file ends before its header gives {name}")
        number, values = self._rows[self._taken]
        self._taken += 1
        if len(values) != 1:
            raise BadLine(number, f"the header must give {name} alone on this line, not {len(values)} values")
        return self.checked(lambda: check.integer(name, values[0], least, most))

    def checked(self, test: Callable[[], _Value]) -> _Value:
        try:
            return test()
        except InvalidInput as error:
            raise BadLine(self.last_line, str(error)) from None

    def base(self) -> int:
        b = self.value("the base b", 0)
        return self.checked(lambda: check.prime(b, "the base b"))

    def field(self) -> Field:
        b = self.value("the base b", 0)
        return self.checked(lambda: stated_field(b, self._polynomial, "a line `# exactnet dnet 2: polynomial P`"))

    def components(self, s: int, interlaced: bool) -> int:
        """LatNet Builder's optional lines β and βs. Returns β."""
        if not interlaced:
            return 1
        beta = self.value("the interlacing factor")
        self.value("the number of components", beta * s, beta * s)
        return beta

    def body(self, count: int | None = None, width: int | None = None) -> Sequence[Row]:
        rows = self._rows[self._taken :]
        for row in rows[:count]:
            if width is not None and len(row.values) != width:
                cause = "; is the file cut short?" if row is rows[-1] and len(row.values) < width else ""
                raise BadLine(row.number, f"this line must have {width} values, not {len(row.values)}{cause}")
        if count is not None and len(rows) < count:
            cause = f"the file ends after {len(rows):,} of the {brief(count)} lines that its header declares"
            raise BadLine(self._rows[-1].number, cause)
        if count is not None and len(rows) > count:
            raise BadLine(rows[count].number, f"the header declares {count:,} lines, but there are {len(rows):,}")
        return rows

    def peek_width(self) -> int:
        return len(self._rows[min(self._taken, len(self._rows) - 1)].values)


def require_below(rows: Sequence[Row], bound: int, meaning: str) -> None:
    for row in rows:
        if max(row.values) >= bound:
            raise BadLine(row.number, f"every value must be below {meaning}, not {brief(max(row.values))}")


@dataclass(frozen=True)
class Source:
    """A file's net, not yet built. `build(components, m, rows or None)` makes it before any interlacing.

    `doubt` is what the user should be told about this reading.
    """

    s: int
    m: int
    most_m: int
    most_rows: int
    build: Callable[[int, int, int | None], DigitalNet]
    beta: int = 1
    doubt: str = ""

    def net(self, s: int | None, m: int | None, n: int | None) -> DigitalNet:
        s = self.s if s is None else check.integer("s", s, 1, self.s)
        m = self.m if m is None else check.integer("m", m, 1, self.most_m)
        rows = None if n is None else -(-check.integer("n", n, 1, self.beta * self.most_rows) // self.beta)
        net = self.build(self.beta * s, m, rows)
        net = net if self.beta == 1 else interlace(net, self.beta)
        return net if n in (None, net.n) else with_rows(net, int(n or 0))
