"""Pictures, through the optional matplotlib and without a display."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .exceptions import ExactnetError, InvalidInput
from .files import FilePath, atomic_writer, checked_path, file_name


def picture_format(path: FilePath) -> str:
    """Check, before any long work, that a picture can be drawn to this file."""
    suffix = checked_path(path).suffix.lower()
    if suffix not in (".png", ".svg", ".pdf"):
        raise InvalidInput(f"a picture's name must end in .png, .svg or .pdf, not {file_name(path)}")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise ExactnetError('pictures need matplotlib: run pip install ".[plot]" in the checkout') from None
    return suffix[1:]


@contextmanager
def picture_in(path: FilePath, width: float, height: float) -> Iterator[Any]:
    """A matplotlib `Figure` that is saved, atomically, at the end of the block."""
    kind = picture_format(path)
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height), layout="constrained")
    yield figure
    with atomic_writer(path, "wb") as file:
        figure.savefig(file, format=kind, dpi=120)
