from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import qmc

import exactnet as en

POINTS = [[0.0, 0.5], [0.25, 0.125], [1e-05, 0.75]]


@pytest.mark.parametrize("heading", ["", "x1 x2\n", "# points\n", "0 1\n"])
def test_points_however_they_are_saved(resaved, heading):
    assert en.read_points(resaved(f"{heading}0.0 0.5\n0.25 .125\n1.0E-05 0.75\n")).tolist() == POINTS


@pytest.mark.parametrize(
    "text",
    [
        ",0,1\n0,0.0,0.5\n1,0.25,0.125\n2,1e-05,0.75\n",
        ",Unnamed: 0,x,y\n0,0,0.0,0.5\n1,1,0.25,0.125\n2,2,1e-05,0.75\n",
        "Dimension: 2\nPoints: 3\n0.0 0.5\n0.25 0.125\n1e-05 0.75\n",
        "Out[3]: array([[0.0, 0.5],\n [0.25, 0.125],\n [1e-05, 0.75]])\n",
        "index,x,y\n0,0.0,0.5\n1,0.25,0.125\n2,1e-05,0.75\n",
        '"0,0","0,5"\n"0,25","0,125"\n"0,00001","0,75"\n',
        "0\t0,5\n0,25\t0,125\n0,00001\t0,75\n",
        "[[0.0, 0.5],\n [0.25, 0.125],\n [1e-05, 0.75]]\n",
        "# C:\\run1\\\n0.0 0.5\n0.25 0.125\n1e-05 0.75\n",
        '```json\n{"x10": [0.5, 0.125, 0.75], "x9": [0.0, 0.25, 1e-05]}\n```\n',
        "\x1b[32m0.0\x1b[0m 0.5\n0.25 0.125\n1e-05 0.75\n",
    ],
)
def test_points_from_other_tools(saved, text):
    assert en.read_points(saved(text)).tolist() == POINTS


def test_exact_points_and_one_column_of_decimal_commas(saved):
    assert en.read_points(saved("0 1/3\n0.1 2/3\n")).tolist() == [
        [0, Fraction(1, 3)],
        [Fraction(1, 10), Fraction(2, 3)],
    ]
    assert en.read_points(saved(f"0 1\n{2**70} 3\n")).tolist() == [[0, 1], [2**70, 3]]
    assert [type(x) for x in en.read_points(saved("0.0 2.048e+03\n")).flat] == [int, int]
    assert en.read_points(saved("0.1\n"), dtype="exact").tolist() == [[Fraction(1, 10)]]
    assert en.read_points(saved("0.99999999999999999999\n1.0\n")).tolist() == [[1 - 2**-53], [1.0]]
    assert en.read_points(saved("0\n0,5\n0,25\n"), s=1).tolist() == [[0], [0.5], [0.25]]
    with pytest.raises(ValueError, match="line 2: '0,25' may be one decimal or two integers"):
        en.read_points(saved("0,5\n0,25\n"))


@pytest.mark.parametrize(
    "text, message",
    [
        ("0 0\n0.5\n", "line 2: .* 2 coordinates, not 1"),
        ("O.5\n0.25\n", "line 1: .*'O.5'"),
        ("0,0.5\n,0.5\n", "line 2: value 1"),
        ("1/0\n", "line 1"),
    ],
)
def test_bad_points_name_the_line(saved, text, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_points(saved(text))


@pytest.mark.parametrize("failed", ["#NUM!", "#N/A", "NA", "-nan(ind)", "-1.#IND00", "None", "NaN"])
@pytest.mark.parametrize("row", [0, 2])
def test_a_failed_value_is_nan_and_never_a_comment_or_a_title(saved, failed, row):
    lines = ["0.0,0.5", "0.25,0.125"]
    lines.insert(row, f"{failed},{failed}")
    assert np.isnan(en.read_points(saved("\n".join(lines)))).all(axis=1).tolist() == [i == row for i in range(3)]


def test_titles_with_numbers_and_headings_that_look_like_points(saved):
    assert en.read_points(saved("Sobol 2 16\n0.0 0.5\n")).tolist() == [[0, 0.5]]
    assert en.read_points(saved("0\n0.0\n0.5\n")).tolist() == [[0], [0.5]] == en.read_points(saved("0\n0.5\n")).tolist()
    assert en.read_points(saved("0,1\n0,0\n0.5,0.5\n")).tolist() == [[0, 0], [0.5, 0.5]]
    assert en.read_points(saved("i,j\n0,0\n1,2\n")).tolist() == [[0, 0], [1, 2]]
    for text in ("0.5 x\n0.5 0.5\n", "abc 0.5\n0.5 0.5\n", "see note,0.5\n0.5,0.5\n"):
        with pytest.raises(en.InvalidInput, match="line 1"):
            en.read_points(saved(text))


@pytest.mark.parametrize(
    "text, message",
    [
        ("[[0.0, 0.5],\n [0.25, 0.125],\n", "line 1: .* cut short"),
        ("[[0.0, 0.5], [0.25]]", "2 coordinates, not 1"),
        ("[[0.0, 0.5], 0.25, [0.1, 0.2]]", "'0.25' stands outside"),
        ("[[0.0, 0.5], [0.5, 0.0]]\n[[0.0, 0.5], [0.5, 0.0]]", "line 2: a second table"),
        ("[[[0.0], [0.5]], [[0.1], [0.2]]]", "a second table"),
        ("[[0.0, 0.5), [0.1, 0.2]]", "closes no bracket"),
        ("[0.0; 0.5;; 0.25; 0.75]", "column by column"),
        ("0 0\n0.5 0.5\nsecond run of it\n0.1 0.2\n0.3 0.4\n", "line 3: .* interrupts the table"),
        ("x,y\n0,0\n0.5,0.5\nx,y\n0.1,0.2\n0.3,0.4\n", "line 4: .* interrupts the table"),
        ("Columns 1 and 2\n0 0\n0.5 0.5\nColumns 4 and 5\n0 0\n0.5 0.5\n", "interrupts the table"),
        ("Columns 1 and 2\n0 0\n0.5 0.5\nColumns 3 and 4\n0 0\n", "interrupts the table"),
        ("Columns 1 and 2\n0 0\n0.5 0.5\n\nColumns 3 and 4\n", "line 5: .* cut short"),
        ("Columns 3 and 4\n0 0\n0.5 0.5\n", "line 1: .* other columns"),
        ("   0    1  \\\n0  0.0  0.0\n1  0.5  0.5\n", "line 1: .* cut short"),
        ("points: 0.0 0.0\n0.5 0.5\n", "line 1: .* may be a row"),
        ("3×2 Matrix{Float64}:\n 0.0  0.0\n 0.5  0.5\n", "states the size 3 × 2, but its table is 2 × 2"),
        ("# rows: 3\n# columns: 1\n0\n0.5\n", "states the size 3 × 1"),
        ("x[0] = 0.5\nx[1] = 0.5\nx[0] = 0.25\nx[1] = 0.75\n", "line 3: two rows have the name"),
        ("0 0\n0.5 0.5\n**** ****\n", "line 3"),
        ("0,1\n5,3\n2,6\n", "line 1: .* pandas"),
        ("0;0\n1,024;2,048\n", "line 2: .* decimals or thousands"),
        ("0 0\n5.36871e+08 2.68435e+08\n", "line 2: .* rounded to 6 digits"),
        ("0.5,0.25,(3)\n0.1,0.75,(4)\n", "line 1: .* stands outside"),
        ("50 %,25 %\n75 %,10 %\n", "line 1: value 1"),
        ("0,0\nabout 0.5,0.5\n0.25,0.75\n", "line 2: value 1 .*'about 0.5'"),
        ("0 0\n0.5 1_0\n", "line 2: value 2"),
        ('{"a": [[0, 1]], "b": [[2, 3]]}', "one table"),
        ('[{"x": 0.5, "y": 0.5}, {"x": 0.25}]', "entry 2"),
        ('{"points": [[0.5, 0.5], [0.25, true]]}', "row 2: value 2"),
    ],
)
def test_a_doubtful_shape_is_refused_with_its_cause(saved, text, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_points(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        repr(np.zeros((600, 2))),
        str(np.zeros((2, 600))),
        "       0    1\n0    0.0  0.0\n..   ...  ...\n99   0.5  0.5\n\n[100 rows x 2 columns]\n",
        "99×2 Matrix{Float64}:\n 0.0  0.0\n ⋮\n 0.5  0.5\n",
        "2×99 Matrix{Float64}:\n 0.0  …  0.0\n 0.5     0.5\n",
        '     [,1]\n[1,]  0.0\n[2,]  0.5\n [ reached getOption("max.print") -- omitted 7 rows ]\n',
        "{{0, 0}, <<62>>, {1/2, 1/2}}",
    ],
    ids=["repr", "str", "pandas", "Julia's rows", "Julia's columns", "R", "Mathematica"],
)
def test_a_shortened_print_is_refused_as_such(saved, text):
    with pytest.raises(en.InvalidInput, match="left values out"):
        en.read_points(saved(text))


@pytest.mark.parametrize(
    "text, s, values, remark",
    [
        ("0 1\n0 0\n1 1\n", None, [[0, 1], [0, 0], [1, 1]], "taken as a row"),
        ("0,1\n0,0\n1,1\n", None, [[0, 0], [1, 1]], "the origin follows"),
        ("0 0\n1 2\n2 1\n3 3\n", None, [[0, 0], [1, 2], [2, 1], [3, 3]], "it was kept"),
        ("0 0\n1 2\n2 1\n3 3\n", 1, [[0], [2], [1], [3]], "counts the rows"),
        ("1 0.0\n2 0.5\n", None, [[0], [0.5]], "counts the rows"),
        ("[0.0, 0.5, 0.25, 0.75]", None, [[0], [0.5], [0.25], [0.75]], "4 points in one dimension"),
        ("0,0\n,\n0.5,0.5\n", None, [[0, 0], [0.5, 0.5]], "no values were skipped"),
        ("0\n0.5\n0.25\n---\n0.75\n", None, [[0], [0.5], [0.25], [0.75]], "no values were skipped"),
        ("x1,x2\n0.0,\n0.5,\n", None, [[0], [0.5]], "the last has no values"),
        ("x2,x1\n0.0,0.5\n", None, [[0, 0.5]], "in the file's order"),
        ("0 1\n0 0.5\n", None, [[0, 1], [0, 0.5]], "taken as a row"),
        ("0\n" + "0.123456789012345\n" * 2, None, [[0], *[[0.123456789012345]] * 2], "--header or --no-header"),
        ("0 0\n0.5 0.5\nSegmentation fault (core dumped)\n", None, [[0, 0], [0.5, 0.5]], "line 3 was skipped"),
    ],
)
def test_a_guess_is_never_silent(saved, caplog, text, s, values, remark):
    assert any(remark in said for said in en.read_point_table(saved(text), s=s).remarks)
    assert en.read_points(saved(text), s=s).tolist() == values and remark in caplog.text


def test_a_title_does_not_make_row_names_of_a_counting_coordinate(saved):
    hammersley = "Hammersley points\n0 0 0\n1 2 2\n2 1 3\n3 3 1\n"
    assert en.read_points(saved(hammersley)).shape == en.read_points(saved(hammersley), s=3).shape == (4, 3)


@pytest.mark.parametrize("scramble", [False, True])
@pytest.mark.parametrize("s, m", [(1, 4), (2, 8), (3, 3), (8, 3), (20, 4), (32, 4)])
def test_a_transposed_table_is_told_from_an_upright_one(saved, s, m, scramble):
    points = qmc.Sobol(s, scramble=scramble, seed=1).random_base2(m)
    path = saved("")
    for known in (None, s):
        np.savetxt(path, points)
        assert not en.read_point_table(path, s=known).looks_transposed
        np.savetxt(path, points.T)
        table = en.read_point_table(path, s=known)
        assert table.looks_transposed and (table.transposed().values == points).all()
    if s != 2**m:
        with pytest.raises(en.InvalidInput, match="looks transposed"):
            en.read_points(path, s=s)
