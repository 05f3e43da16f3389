"""Proposition 1 as a picture."""

import numpy as np

from exactnet._net.blocks import split_digits
from exactnet._support.files import FilePath
from exactnet._support.pictures import figure_in

from ._identities import all_pairs, range_digits
from ._sparsity import Coefficients, pair_cost

_KINDS = (
    ("#ffffff", "zero, within distance {0}"),
    ("#c6dbef", "zero, as Proposition 1 forces beyond distance {0}"),
    ("#08306b", "non-zero, within distance {0}"),
    ("#e31a1c", "non-zero beyond distance {0}: a counterexample"),
)


def sparsity_map(b: int, alpha: int, digits: int) -> np.ndarray:
    """For each (k, l), its index in `_KINDS`."""
    range_digits(digits, b, lambda _: pair_cost(b, 2 * alpha))
    table, kernel = split_digits(np.arange(b**digits), b, digits), Coefficients("kernel", alpha, b)
    kinds = np.array([(table != own).sum(axis=1) > 2 * alpha for own in table], dtype=np.uint8)
    for k, l in all_pairs(b, digits):
        kinds[k, l] += 2 * bool(kernel(k, l))
    return kinds


def draw_sparsity(path: FilePath, b: int, alpha: int, digits: int) -> None:
    kinds = sparsity_map(b, alpha, digits)
    with figure_in(path, 7, 7.6) as figure:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        axes = figure.subplots()
        colours = ListedColormap([colour for colour, _ in _KINDS])
        axes.imshow(kinds, cmap=colours, vmin=0, vmax=3, interpolation="none")
        axes.set(
            xlabel="$l$",
            ylabel="$k$",
            title=rf"$\hat{{K}}_{{{alpha}}}(k, l)$ in base {b}, each computed exactly",
        )
        labels = [f"{text.format(2 * alpha)} ({(kinds == i).sum():,})" for i, (_, text) in enumerate(_KINDS)]
        patches = [Patch(facecolor=colour, edgecolor="grey") for colour, _ in _KINDS]
        figure.legend(patches, labels, loc="outside lower center", frameon=False)
