"""Files as they were released. Each must open whole, and be written the same today.

Releases 0.1.0 and 0.2.0 write the nets, vectors and points of version_1/ byte for byte alike; the pickle is 0.2.0's.
version_2/ is for fields that are not prime.
"""

import json
import pickle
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


def test_a_pickled_table():
    table = pickle.loads((SAMPLES / "point_table.pickle").read_bytes())
    assert type(table) is en.PointTable and type(table.rounding) is en.Rounding
    assert table.transposed().values.tolist() == [[0.333333], [0.666667]] and str(table.rounding) == "6 decimals"


OVER_F8 = en.DigitalNet([[[1, 2], [7, 0]]], 8, polynomial=0b1101)


@pytest.mark.parametrize("format", ["dnet", "json"])
def test_nets_over_other_fields(tmp_path, format):
    sample, path = SAMPLES.with_name("version_2") / f"field.{format}", tmp_path / "today"
    assert en.read_net(sample) == OVER_F8 != en.DigitalNet(OVER_F8.entries, 8)
    assert en.read_net(sample, m=1, n=1, b=8) == OVER_F8.truncate(1, 1)
    for net in (en.faure(b=4, s=3, m=3), en.faure(b=9, s=2, m=2), OVER_F8):
        en.write_net(net, path, format)
        assert en.read_net(path) == net
    assert path.read_text() == sample.read_text()


def test_vectors_over_another_field():
    document = json.loads((SAMPLES.with_name("version_2") / "vectors.json").read_text())
    assert vectors_document({"field.json": OVER_F8}, 5) == document and document["version"] == 2
    # Modulo x^3 + x^2 + 1, x times (1, x^2 + x + 1) is (x, x + 1).
    assert document["cases"][0]["points"][2]["numerators"] == [str(2 * 8 + 3)]


def test_the_field_survives_resaving(resaved):
    assert en.read_net(resaved((SAMPLES.with_name("version_2") / "field.dnet").read_text())) == OVER_F8


JSON = '{"format": "exactnet-net", "version": %d, "b": %d, "s": 1, "n": 1, "m": 1, "matrices": [[[1]]]%s}'


@pytest.mark.parametrize(
    "text, message",
    [
        ("# dnet\n4\n1\n4\n1\n2\n", "not 4, unless the file names its field by a line"),
        ("# plattice\n4\n1\n1\n5\n1\n", "must be a prime, not 4"),
        ("4 // Base\n1\n1\n4\n1\n2\n", "must be a prime, not 4"),
        ("# dnet\n# exactnet dnet 2: polynomial 5\n4\n1\n4\n1\n2\n", "irreducible"),
        ("# dnet\n# exactnet dnet 3\n2\n1\n2\n1\n1\n", "versions 1 and 2 of its dnet, not 3"),
        (JSON % (1, 4, ""), "not 4, unless the file names its field"),
        (JSON % (2, 4, ""), "not 4, unless the file names its field"),
        (JSON % (1, 4, ', "polynomial": 7'), "needs version 2"),
        (JSON % (2, 5, ', "polynomial": 7'), "higher power of a prime"),
    ],
    ids=range(9),
)
def test_a_field_is_never_guessed(saved, text, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_net(saved(text))


def test_digits_in_a_base_that_the_user_gives(saved, caplog):
    assert en.read_net(saved("1 2\n3 0\n"), b=4) == en.DigitalNet([[[1, 2], [3, 0]]], 4)
    assert "GF(4), with the polynomial 7" in caplog.text
    with pytest.raises(en.InvalidInput, match="col needs b = 2, not 4"):
        en.write_net(en.faure(b=4, s=1, m=1), saved(""), "col")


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
