"""Sobol' nets, from Joe and Kuo's table or from a file of direction numbers."""

from .._constructions.sobol_recurrence import joe_kuo, sobol_net
from .._net import DigitalNet
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from .._support.files import FilePath
from .._support.text import brief


def sobol(*, s: int, m: int, n: int | None = None, directions: FilePath | None = None) -> DigitalNet:
    """The first 2^m points of Sobol's sequence, with n digits (m by default; the rows after m are zero).

    Column $k$ of a matrix holds the binary digits of $m_k / 2^k$. The direction numbers $m_k$ start from a table and
    follow the recurrence of the coordinate's primitive polynomial; the first matrix is the identity.

    Args:
        s: The dimension.
        m: The columns.
        n: The rows.
        directions: A file in the format "soboljk" or "sobol". The default is Joe and Kuo's table
            new-joe-kuo-6.21201, as SciPy ships it.

    Examples:
        The second matrix is Pascal's triangle modulo 2.

        >>> sobol(s=2, m=3)
        DigitalNet([[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 1, 1], [0, 1, 0], [0, 0, 1]]], b=2)
    """
    s, m = check.positive("s", s), check.positive("m", m)
    n = m if n is None else check.positive("n", n)
    if directions is not None:
        from .nets.choice import read_source

        return read_source(directions, ["soboljk", "sobol"], s, m, n)
    table = joe_kuo(min(s - 1, 2**31))
    if len(table) < s - 1:
        raise InvalidInput(f"s must be at most {len(table) + 1} for Joe and Kuo's table, not {brief(s)}")
    return sobol_net(table, m, n)
