"""A statement's picture, drawn to a file."""

from exactnet._support.files import FilePath
from exactnet._support.pictures import picture_in

from ..toolkit import Picture


def draw(picture: Picture, path: FilePath) -> None:
    with picture_in(path, 7, 7.6) as figure:
        import numpy as np
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        cells, (colours, meanings) = np.asarray(picture.cells), zip(*picture.legend, strict=True)
        axes = figure.subplots()
        axes.imshow(cells, cmap=ListedColormap(colours), vmin=0, vmax=len(colours) - 1, interpolation="none")
        axes.set(xlabel="$l$", ylabel="$k$", title=picture.title)
        labels = [f"{meaning} ({(cells == i).sum():,})" for i, meaning in enumerate(meanings)]
        patches = [Patch(facecolor=colour, edgecolor="grey") for colour in colours]
        figure.legend(patches, labels, loc="outside lower center", frameon=False)
