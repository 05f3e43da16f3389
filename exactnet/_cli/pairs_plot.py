"""The picture of the t-values of a net's two-dimensional projections."""

from itertools import combinations

import numpy as np

from .._duality.t_values import ProjectionTValues
from .._support.files import FilePath
from .._support.pictures import picture_in

_MOST_LABELLED = 32  # Coordinates. Beyond that, the digits would not fit their squares.


def draw_pairs(path: FilePath, found: ProjectionTValues, s: int, title: str) -> None:
    """A square for each pair of coordinates, darker where t is larger."""
    pairs = {pair: found.values[pair] for pair in combinations(range(s), 2)}
    largest = max(pairs.values())
    squares = np.full((s, s), np.nan)
    for (i, j), t in pairs.items():
        squares[j, i] = t
    with picture_in(path, 6.6, 5.8) as figure:
        from matplotlib import colormaps
        from matplotlib.ticker import MaxNLocator

        axes = figure.subplots()
        colours = colormaps["YlOrRd"].resampled(min(largest + 1, 256))
        image = axes.imshow(squares, cmap=colours, vmin=-0.5, vmax=largest + 0.5, interpolation="nearest")
        scale = figure.colorbar(image, label="$t$", shrink=0.8)
        for axis in (axes.xaxis, axes.yaxis, scale.ax.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        if s <= _MOST_LABELLED:
            for (i, j), t in pairs.items():
                colour = "white" if 3 * t > 2 * largest else "black"
                axes.text(i, j, t, ha="center", va="center", color=colour, fontsize=min(12, 200 / s))
        axes.set(xlim=(-0.5, s - 1.5), ylim=(s - 0.5, 0.5), xlabel="first coordinate", ylabel="second coordinate")
        axes.set_title(f"t-values of pairs: {title}")
        axes.spines[["top", "right"]].set_visible(False)
