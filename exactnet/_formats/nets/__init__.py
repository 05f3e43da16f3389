"""Reading and writing nets. `choice` tells which format a file is in, and each family of formats has a module."""

from ..._net import DigitalNet, require_net
from ..._net.field import checked_field
from ..._support import arguments as check
from ..._support.files import FilePath, atomic_writer
from .writers import WRITERS

__all__ = ["READ_FORMATS", "WRITERS", "read_net", "write_net"]

READ_FORMATS = (
    "dnet",
    "plattice",
    "soboljk",
    "sobol",
    "latnet",
    "latnet-lattice",
    "ssj",
    "ssj-table",
    "matbuilder",
    "col",
    "json",
)


def read_net(
    path: FilePath,
    format: str | None = None,
    s: int | None = None,
    m: int | None = None,
    n: int | None = None,
    b: int | None = None,
) -> DigitalNet:
    """The net in a file, or its first s coordinates, m columns and n rows.

    The file may be compressed. Where it could mean something else, the logger "exactnet" warns of the reading chosen.

    Args:
        path: The file, or "-" for standard input.
        format: "dnet", "plattice", "soboljk", "sobol", "latnet", "latnet-lattice", "ssj", "ssj-table", "matbuilder",
            "col" or "json". By default the file must show which.
        s: The coordinates to keep.
        m: The columns to keep. Where a Sobol' file does not fix them, the default is 32.
        n: The rows to keep. The default is m for a Sobol' file, and the degree of the modulus for a lattice.
        b: The base. MatBuilder's files need it, and any other file must agree with it.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> from exactnet import faure
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "matrices.txt").write_text("1 0\\n0 1\\n\\n1 1\\n0 1\\n")
        ...     read_net(Path(folder, "matrices.txt"), b=3) == faure(b=3, s=2, m=2)
        True
    """
    from .choice import read_source

    formats = None if format is None else [check.choice("format", format, READ_FORMATS)]
    return read_source(path, formats, s, m, n, None if b is None else checked_field(b).order)


def write_net(net: DigitalNet, path: FilePath, format: str = "dnet") -> None:
    """Write a net, so that the file is replaced whole or not at all.

    Args:
        net: The net.
        path: The file.
        format: "dnet", "col" (base 2 only) or "json". Over a field that is not prime, the file names its polynomial.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from exactnet import faure
        >>> with TemporaryDirectory() as folder:
        ...     write_net(faure(b=5, s=3, m=4), f"{folder}/faure.txt")
        ...     read_net(f"{folder}/faure.txt") == faure(b=5, s=3, m=4)
        True
    """
    lines = WRITERS[check.choice("format", format, list(WRITERS))](require_net(net))
    with atomic_writer(path) as file:
        file.writelines(lines)
