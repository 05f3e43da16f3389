"""A first row such as 0 1, which is a point in some files and pandas' heading in others."""

import numpy as np
import pytest

import exactnet as en

EIGHTHS = [[0.125, 0.5], [0.25, 0.75], [0.375, 0.25], [0.5, 0.875], [0.625, 0.375], [0.75, 0.625], [0.875, 0.125]]


def text(rows, separator=" "):
    return "".join(separator.join(f"{x:.17g}" for x in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "rows, separator",
    [
        (EIGHTHS, " "),  # With it there are 2^3 points.
        ([[0.5, 0.25], [1, 0]], ","),  # Other whole values are written like it.
        ([[1, 0], [2, 3], [3, 2]], " "),
    ],
)
def test_the_evidence_keeps_a_point(saved, rows, separator):
    assert en.read_points(saved(text([[0, 1], *rows], separator))).tolist() == [[0, 1], *rows]


@pytest.mark.parametrize(
    "rows, separator", [(EIGHTHS, ","), (EIGHTHS[:5], " "), (EIGHTHS[:4], " "), (EIGHTHS[:2], ";")]
)
def test_where_it_is_open_the_user_decides(saved, rows, separator):
    path = saved(text([[0, 1], *rows], separator))
    with pytest.raises(en.InvalidInput, match=f"line 1: '0{separator}1' may be a row.*--header or --no-header"):
        en.read_points(path)
    assert en.read_points(path, header=True).tolist() == rows
    assert en.read_points(path, header=False).tolist() == [[0, 1], *rows]


@pytest.mark.parametrize("count", [4, 8, 9, 10, 100])
@pytest.mark.parametrize("s", [2, 3])
@pytest.mark.parametrize("options", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}, {"float_format": "%.6f"}])
def test_what_pandas_writes_opens(saved, count, s, options):
    pandas = pytest.importorskip("pandas")
    for points in (en.sobol(s=s, m=7).to_numpy(0, count), np.random.default_rng(count).random((count, s))):
        table = en.read_point_table(saved(pandas.DataFrame(points).to_csv(index=False, **options)))
        assert np.allclose(table.values, points, rtol=0, atol=1e-6)


def test_header_drops_one_line_at_most(saved):
    assert en.read_points(saved("x,y\n0,1\n0.5,0.5\n"), header=True).tolist() == [[0, 1], [0.5, 0.5]]
    assert en.read_points(saved("x\n0\n0.5\n"), header=True).tolist() == [[0], [0.5]]
    assert en.read_points(saved("10 20\n0.5 0.5\n"), header=True).tolist() == [[0.5, 0.5]]
    assert en.read_points(saved("0,1\n0.0,0.0\n"), header=False).tolist() == [[0, 1], [0, 0]]
    assert en.read_points(saved("left,right\n0,1\n0.0,0.0\n")).tolist() == [[0, 1], [0, 0]]
    for content, header, message in (('{"points": [[0]]}', True, "only a table of text"), ("0", "no", "True, False")):
        with pytest.raises(en.InvalidInput, match=message):
            en.read_points(saved(content), header=header)


@pytest.mark.parametrize("line", ["0,1", "0;1", "0\t1", "[,1]  [,2]", "| 0 | 1 |", '"V1","V2"', "Run  3, NA"])
def test_a_remark_quotes_the_line_as_it_stands(saved, line):
    separator = next((mark for mark in ",;\t" if line[1] == mark), " ")
    label = "[1,] " * line.startswith("[")
    path = saved(f"# points\r\n\r\n{line}\r\n{label}0.0{separator}0.5\r\n")
    assert f"line 3 was skipped: {line!r}" in en.read_point_table(path).remarks
