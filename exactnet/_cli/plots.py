"""The pictures of the `exactnet` command. Floats here are only positions on the page."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .._merit.star.cells import StarDiscrepancy
from .._points.exact import ExactPoints
from .._support.files import FilePath
from .._support.pictures import picture_in

if TYPE_CHECKING:
    from .._merit.worst_case import WorstCaseError
    from ..oracle import Box

_FEW_POINTS = 500  # So few are drawn larger, to be seen among very many.


def _log10(value: Fraction | int) -> float:
    """Logarithms of integers never underflow."""
    return math.log10(value.numerator) - math.log10(value.denominator)


@contextmanager
def _logarithmic_axes(path: FilePath, label: str) -> Iterator[Any]:
    """Axes on which to draw logarithms against log N."""
    with picture_in(path, 6.4, 4.4) as figure:
        axes = figure.subplots()
        yield axes
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(lambda exponent, _: f"$10^{{{exponent:g}}}$")
        axes.set(xlabel="number of points $N$", ylabel=label)
        axes.grid(alpha=0.3)


def draw_errors(path: FilePath, errors: Sequence["WorstCaseError"], label: str) -> None:
    """log e against log N, beside the rate of Theorem 1."""
    errors = [error for error in errors if error.squared]
    sizes = np.array([_log10(error.size) for error in errors])
    logs = np.array([_log10(error.squared) / 2 for error in errors])
    with _logarithmic_axes(path, "worst-case error $e$") as axes:
        if errors:
            alpha, s = errors[0].alpha, errors[0].s
            rate = -alpha * sizes + (s - 1) / 2 * np.log10(sizes * math.log(10))
            formula = f"C\\,N^{{-{alpha}}}" + (f"(\\log N)^{{{s - 1}/2}}" if s > 1 else "")
            name = f"${formula}$, with the least $C$ that fits"
            axes.plot(sizes, rate + (logs - rate).max(), "--", color="grey", label=name)
        axes.plot(sizes, logs, "o", label=label)
        axes.legend()


def draw_against_size(
    path: FilePath, figures: Sequence[tuple[int, Fraction]], label: str, *, are_squares: bool = False
) -> None:
    """A figure of merit against N. One that is zero has no place on a logarithmic axis."""
    shown = sorted((size, value) for size, value in figures if value)
    with _logarithmic_axes(path, label) as axes:
        axes.plot([_log10(size) for size, _ in shown], [_log10(value) / (1 + are_squares) for _, value in shown], "o-")
        if len(shown) < len(figures):
            axes.set_title(f"{len(figures) - len(shown)} of the {len(figures)} values are 0, and not drawn")


def _draw_points(
    path: FilePath, points: np.ndarray, title: str, corners: Sequence[Sequence[Fraction]] = (), inside: Any = None
) -> None:
    """The points in the two coordinates where a box is narrowest, with those inside it marked."""
    s = points.shape[1]
    lower, upper = (np.array(side, dtype=float) for side in corners or ([Fraction(0)] * s, [Fraction(1)] * s))
    shown = sorted(np.argsort(upper - lower, kind="stable")[:2].tolist())
    x, y = points[:, shown[0]], points[:, shown[1]] if s > 1 else np.full(len(points), 0.5)
    with picture_in(path, 5.6, 5.8) as figure:
        from matplotlib.patches import Rectangle

        axes = figure.subplots()
        size = min(20.0, max(0.3, 8000 / len(points)))
        axes.scatter(x, y, s=size, color="grey", linewidths=0, clip_on=False)
        if corners:
            corner, extent = [*lower[shown], 0][:2], [*(upper - lower)[shown], 1][:2]
            axes.add_patch(Rectangle((corner[0], corner[1]), *extent, facecolor="#e31a1c22", edgecolor="#e31a1c"))
            axes.scatter(
                x[inside],
                y[inside],
                s=2 * size + 4 * (inside.sum() < _FEW_POINTS),
                color="#e31a1c",
                linewidths=0,
                clip_on=False,
            )
        axes.set(xlim=(0, 1), ylim=(0, 1), aspect="equal", title=title, xlabel=f"coordinate {shown[0]}")
        axes.set_ylabel(f"coordinate {shown[1]}" if s > 1 else "")


def draw_box(path: FilePath, points: np.ndarray, box: "Box | None") -> None:
    """An elementary box with the wrong number of points."""
    if box is None:
        return _draw_points(path, points, "Every box holds its share: t = 0")
    lower, upper = np.array(box.lower, dtype=float), np.array(box.upper, dtype=float)
    inside = ((lower - 1e-13 <= points) & (points < upper - 1e-13)).all(axis=1)
    title = f"This box holds {box.count:,} points, not {box.expected:,}"
    _draw_points(path, points, title, (box.lower, box.upper), inside)


def draw_worst_box(path: FilePath, points: ExactPoints, box: StarDiscrepancy) -> None:
    """The box that attains the star discrepancy."""
    numerators, denominators = np.column_stack(points.numerators()), np.array(points.denominators, dtype=object)
    corner = np.array([int(y * d) for y, d in zip(box.corner, denominators, strict=True)], dtype=object)
    inside = (numerators <= corner if box.closed else numerators < corner).all(axis=1)
    title = (
        f"$D^*$ = {float(box.value):.4g}: this {'closed' if box.closed else 'half-open'} box holds {box.inside:,} of "
        f"{box.size:,} points,\nwhere its volume asks for {float(box.size * math.prod(box.corner)):,.2f}"
    )
    _draw_points(path, (numerators / denominators).astype(float), title, ([Fraction(0)] * points.s, box.corner), inside)
