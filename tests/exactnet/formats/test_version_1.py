"""version_1/ holds files as the first release wrote them. Each must open whole, and be written the same today."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
from exactnet._formats.vectors import vectors_document

SAMPLES = Path(__file__).parent / "version_1"
FAURE = en.faure(b=3, s=2, m=2)
MATRICES = {
    "ordinary": [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 1, 1], [0, 1, 0], [0, 0, 1]]],
    "one_value": [[[1]]],
    "one_row": [[[1, 0, 1]], [[0, 1, 1]]],
    "one_column": [[[0], [0]], [[1], [0]], [[0], [1]], [[1], [1]]],
    "like_a_heading": [[[0, 1, 0, 1], [0, 0, 1, 1]], [[0, 0, 0, 0], [0, 0, 0, 0]], [[1, 1, 0, 1], [0, 1, 1, 1]]],
    "like_an_index": [[[1, 1], [0, 1]], [[0, 1], [1, 0]], [[1, 0], [1, 1]]],
    "last_row_zero": [[[1, 1], [0, 1], [0, 0]]],
}


@pytest.mark.parametrize("format", ["dnet", "col", "json"])
@pytest.mark.parametrize("name", MATRICES)
def test_nets(tmp_path, name, format):
    net, sample = en.DigitalNet(MATRICES[name], 2), SAMPLES / f"{name}.{format}"
    assert en.read_net(sample) == net == en.read_net(sample, format)
    en.write_net(net, tmp_path / "today", format)
    assert (tmp_path / "today").read_text() == sample.read_text()


def test_vectors(saved):
    document = json.loads((SAMPLES / "vectors.json").read_text())
    (case,) = document["cases"]
    assert en.read_net(saved(json.dumps(case["net"]))) == FAURE and len(case["points"]) == 5
    for point in case["points"]:
        numerators = tuple(Fraction(int(text), int(case["denominator"])) for text in point["numerators"])
        assert numerators == FAURE.point(int(point["index"]))
    assert vectors_document({"faure": FAURE}, 2) == document


@pytest.mark.parametrize("form", ["fraction", "integer", "float64", "float32"])
def test_points_in_json(form):
    table = en.read_point_table(SAMPLES / f"points_{form}.json")
    expected = FAURE.to_numpy(dtype=form) if form.startswith("float") else np.array(list(FAURE.points()))
    assert table.values.dtype == expected.dtype and (table.values == expected).all() and table.rounding is None


@st.composite
def tables_that_count(draw):
    """Small integers, whose first row and first column may count as headings and row names do."""
    rows, columns = draw(st.integers(1, 5)), draw(st.integers(1, 4))
    table = np.array(draw(st.lists(st.integers(0, 3), min_size=rows * columns, max_size=rows * columns)))
    table = table.reshape(rows, columns)
    if draw(st.booleans()):
        table[:, 0] = np.arange(rows) + draw(st.integers(0, 1))
    if draw(st.booleans()):
        table[0] = np.arange(columns) + draw(st.integers(0, 1))
    return table


@given(tables_that_count())
def test_integers_in_our_own_layout_lose_no_row_or_column(saved, table):
    text = "".join(" ".join(map(str, row)) + "\n" for row in table)
    assert en.read_points(saved(text)).tolist() == table.tolist()
    digits = table[:, None, :] >> np.arange(max(1, int(table.max()).bit_length()))[:, None] & 1
    assert en.read_net(saved(text, "net.col")) == en.DigitalNet(digits, 2)
