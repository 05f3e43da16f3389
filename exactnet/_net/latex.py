"""A net as mathematics, for notebooks. What would not fit on a screen becomes dots."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

_WIDTH = 33  # In columns, of which the name of a matrix takes three.
_MOST_ROWS = 8
_MOST_COLUMNS = 8
_LONGEST_NUMBER = 10**20


def _number(value: int | Fraction) -> str:
    if max(value.numerator, value.denominator) >= _LONGEST_NUMBER:
        return r"\ast"
    return str(value) if value.denominator == 1 else rf"\tfrac{{{value.numerator}}}{{{value.denominator}}}"


def _shown(items: Sequence[str], total: int, separator: str, dots: str) -> str:
    return separator.join([*items, dots] if total > len(items) else items)


def _matrix(matrix: np.ndarray) -> str:
    n, m = matrix.shape
    corner = matrix[:_MOST_ROWS, :_MOST_COLUMNS].tolist()
    rows = [_shown([_number(entry) for entry in row], m, " & ", r"\cdots") for row in corner]
    return r"\begin{pmatrix} " + _shown(rows, n, r" \\ ", r"\vdots") + r" \end{pmatrix}"


def net_latex(entries: np.ndarray, b: int, shift: Sequence[Fraction] = ()) -> str:
    s, n, m = entries.shape
    shown = _WIDTH // (min(m, _MOST_COLUMNS) + 3)
    matrices = [f"C_{{{j}}} = {_matrix(matrix)}" for j, matrix in enumerate(entries[:shown], 1)]
    text = _shown(matrices, s, r",\ ", rf"\dots,\ C_{{{s}}}")
    text += rf" \in \mathbb{{F}}_{{{_number(b)}}}^{{{n} \times {m}}}"
    if shift:
        text += r",\quad \sigma = (" + _shown([_number(x) for x in shift[:shown]], s, ", ", r"\dots") + ")"
    return text
