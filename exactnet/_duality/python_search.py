"""The search in plain Python, for small trees and for fields too large for compiled code.

It visits the tree in the same order as the compiled search, so both find the same rows.
"""

from collections.abc import Callable

import numpy as np

from .._net import DigitalNet
from .._net.field import Field
from .._support.clock import checkpoint
from .dual import eliminate
from .tree import Node, SupportTree

Row = list[int]
Place = tuple[int, int]


def search_in_python(
    net: DigitalNet, tree: SupportTree, budget: int, floor: int, report: Callable[[list[int]], None]
) -> None:
    """Report ever lighter dependent sets of rows within the budget, until one weighs `floor`."""
    field, n = net._field, tree.shape[1]
    rows = {(j, a): net._rows[j * n + a - 1].tolist() for j, a, _ in tree.candidates(Node(), budget)}
    # Each frame holds the rows that could still be added, reduced modulo the rows chosen.
    chosen: list[int] = []
    stack = [(tree.children(Node(), budget), rows, chosen)]
    while stack and budget >= floor:
        checkpoint("searching for dependent rows")
        children, rows, chosen = stack[-1]
        child = next((child for child in children if child.weight < budget), None)
        if child is None:
            stack.pop()
            continue
        chosen = [*chosen, child.j * n + child.last - 1]
        candidates = list(tree.candidates(child, budget))
        reduced = _reduce({(j, a): rows[j, a] for j, a, _ in candidates}, rows[child.j, child.last], field)
        for j, a, weight in candidates:
            if weight <= budget and not any(reduced[j, a]):
                report([*chosen, j * n + a - 1])
                budget = weight - 1
        stack.append((tree.children(child, budget), reduced, chosen))


def _reduce(rows: dict[Place, Row], pivot: Row, field: Field) -> dict[Place, Row]:
    if field.e > 1:
        matrix = np.array([pivot, *rows.values()], dtype=field._dtype)
        return dict(zip(rows, eliminate(field, matrix[1:], matrix[0]).tolist(), strict=True))
    b = field.p
    column = next(i for i, entry in enumerate(pivot) if entry)
    inverse = pow(pivot[column], -1, b)
    for done, (place, row) in enumerate(rows.items(), 1):
        if done % 256 == 0:
            checkpoint("searching for dependent rows")
        if factor := row[column] * inverse % b:
            rows[place] = [(x - factor * p) % b for x, p in zip(row, pivot, strict=True)]
    return rows
