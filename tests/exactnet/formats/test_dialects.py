"""Points as programs print and save them.

printed/ holds Faure's nine points in base 3 as R 4.2, Octave 7.3, GCC 12 and gfortran 12 wrote them. The texts for
Julia, MATLAB, Mathematica, PyTorch and Intel's Fortran are imitations.
"""

import io
import json
import pprint
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en

PRINTED = sorted((Path(__file__).parent / "printed").iterdir())
POINTS = [[0, 0.5, 0.25], [0.75, 0.125, 2**-20], [0.375, 0.625, 0.875], [0.5, 0.25, 0]]
SMALL = "9.5367431640625"


def assert_holds(table, points):
    """Each value is the point's, to within the rounding that the reader states."""
    points = np.array(points, dtype=float)
    assert table.values.shape == points.shape
    assert (abs(table.values.astype(float) - points) <= (table.rounding.radii if table.rounding else 0)).all()


@pytest.mark.parametrize("s", [None, 3])
@pytest.mark.parametrize("path", PRINTED, ids=lambda path: path.stem)
def test_the_output_of_real_programs(path, s):
    table = en.read_point_table(path, s=s)
    assert_holds(table, en.faure(b=3, s=3, m=2).to_numpy())
    assert not table.looks_transposed and (table.rounding is None or table.rounding.largest < 6e-5)


IMITATIONS = {
    "Julia's show": f"[0.0 0.5 0.25; 0.75 0.125 {SMALL}e-7; 0.375 0.625 0.875; 0.5 0.25 0.0]",
    "Julia's Float32": "Float32[0.0 0.5 0.25; 0.75 0.125 9.536743f-7; 0.375 0.625 0.875; 0.5 0.25 0.0]",
    "Julia's Rational": "Rational{Int64}[0 1//2 1//4; 3//4 1//8 1//1048576; 3//8 5//8 7//8; 1//2 1//4 0//1]",
    "Julia's display": "4×3 Matrix{Float64}:\n 0.0    0.5    0.25\n 0.75   0.125  9.53674e-7\n 0.375  0.625  0.875\n"
    " 0.5    0.25   0.0\n",
    "Julia's vectors": "4-element Vector{Vector{Float64}}:\n [0.0, 0.5, 0.25]\n"
    f" [0.75, 0.125, {SMALL}e-7]\n [0.375, 0.625, 0.875]\n [0.5, 0.25, 0.0]\n",
    "Julia's DataFrame": "4×3 DataFrame\n Row │ x1       x2       x3\n     │ Float64  Float64  Float64\n"
    "─────┼──────────────────────\n   1 │   0.0    0.5  0.25\n   2 │   0.75   0.125  9.53674e-7\n"
    "   3 │   0.375  0.625  0.875\n   4 │   0.5  0.25  0.0\n",
    "MATLAB's blocks": "\nans =\n\n  Columns 1 through 2\n\n         0    0.5000\n    0.7500    0.1250\n"
    "    0.3750    0.6250\n    0.5000    0.2500\n\n  Column 3\n\n    0.2500\n    9.5367e-07\n    0.8750\n 0\n\n>> ",
    "MATLAB's factor": "x =\n\n   1.0e-03 *\n\n  0  500.0000  250.0000\n  750.0000  125.0000  0.0010\n"
    "  375.0000  625.0000  875.0000\n  500.0000  250.0000  0\n",
    "MATLAB's source": f"% points\nx = [0 .5 .25\n  .75 .125 {SMALL}e-7\n  .375 .625 .875\n  .5 .25 0];\n",
    "Mathematica's fractions": "Out[3]= {{0, 1/2, 1/4}, {3/4, 1/8, 1/1048576},\n {3/8, 5/8, 7/8}, {1/2, 1/4, 0}}",
    "Mathematica's reals": "{{0.`, 0.5`, 0.25`20.}, {0.75`, 0.125`, 9.53674\\\n31640625`*^-7}, {0.375`, 0.625`,\n"
    " 0.875`}, {0.5`, 0.25`, 0.`}}",
    "Mathematica's CSV": '0,"1/2","1/4"\n"3/4","1/8","1/1048576"\n"3/8","5/8","7/8"\n"1/2","1/4",0\n',
    "PyTorch": "tensor([[0.0000e+00, 5.0000e-01, 2.5000e-01],\n        [7.5000e-01, 1.2500e-01, 9.5367e-07],\n"
    "        [3.7500e-01, 6.2500e-01, 8.7500e-01],\n        [5.0000e-01, 2.5000e-01, 0.0000e+00]], device='cuda:0',\n"
    "       dtype=torch.float64, grad_fn=<AddBackward0>)",
    "C's source": f"const float x[4][3] = {{\n  {{0.0f, 0.5f, 0.25f}}, // first\n  {{0.75f, 0.125f, {SMALL}e-7f}},\n"
    "  {0.375f, 0.625f, 0.875f},\n  {0.5f, 0.25f, 0.0f},\n};\n",
    "Intel's Fortran": "".join(f"  {x:.15E}  {y:.15E}\n  {z:.15E}\n" for x, y, z in POINTS),
    "a line of sizes": "4 3\n" + "".join(f"{x} {y} {z}\n" for x, y, z in POINTS),
    "Markdown": "|    | 0 | 1 | 2 |\n|---:|---:|---:|---:|\n"
    + "".join(f"| {h} | {x} | {y} | {z} |\n" for h, (x, y, z) in enumerate(POINTS)),
}


@pytest.mark.parametrize("s", [None, 3])
@pytest.mark.parametrize("name", IMITATIONS)
def test_imitations_of_other_programs(saved, name, s):
    assert_holds(en.read_point_table(saved(IMITATIONS[name]), s=s), POINTS)


def test_fortrans_repeat_counts(saved):
    assert en.read_points(saved(" 3*0.\n 0.25,  2*0.75\n")).tolist() == [[0, 0, 0], [0.25, 0.75, 0.75]]


def lines_of(spell, separator=" ", row="{cells}"):
    return lambda x: "".join(
        row.format(h=h, cells=separator.join(map(spell, point))) + "\n" for h, point in enumerate(x.tolist())
    )


def savetxt(x):
    np.savetxt(stream := io.StringIO(), x)
    return stream.getvalue()


WRITERS = {
    "repr": repr,
    "str": str,
    "savetxt": savetxt,
    "rows of an array": lambda x: "\n".join(map(str, x)),
    "list of arrays": lambda x: str(list(x)),
    "list of scalars": lambda x: str([list(point) for point in x]),
    "tuples": lambda x: pprint.pformat(list(map(tuple, x.tolist()))),
    "Fractions": lambda x: str([list(map(Fraction, point)) for point in x.tolist()]),
    "JSON": lambda x: json.dumps(x.tolist(), indent=1),
    "JSON object": lambda x: json.dumps({"seed": 1, "points": x.tolist()}),
    "%f": lines_of("{:f}".format),
    "%g": lines_of("{:g}".format, "\t"),
    "%.17f": lines_of("{:.17f}".format),
    "%a": lines_of(float.hex),
    "D": lines_of(lambda value: f"{value:.8E}".replace("E", "D")),
    "labels": lines_of(repr, ", ", "point {h}: ({cells})"),
}
PANDAS = {
    "to_csv": lambda frame: frame.to_csv(),
    "to_csv, no index": lambda frame: frame.to_csv(index=False),
    "to_csv, German": lambda frame: frame.to_csv(sep=";", decimal=","),
    "to_csv, tabs": lambda frame: frame.to_csv(sep="\t"),
    "to_string": lambda frame: frame.to_string(),
    "to_string in blocks": lambda frame: frame.to_string(line_width=40),
    "JSON Lines": lambda frame: frame.to_json(orient="records", lines=True),
} | {
    orient: lambda frame, orient=orient: frame.to_json(orient=orient)
    for orient in ("columns", "records", "split", "table", "values")
}


@st.composite
def point_sets(draw):
    """At least nine points, so that some value shows every digit that its writer prints."""
    b, m = draw(st.sampled_from([(2, 4), (3, 2), (3, 3), (11, 1)]))
    s, n = draw(st.sampled_from([2, 3, 5, 12])), draw(st.sampled_from([m, 9, 30]))
    net = en.random_net(b=b, s=s, m=m, n=n, seed=draw(st.integers(0, 999)))
    points = (en.digital_shift(net, seed=1) if draw(st.booleans()) else net).to_numpy()
    points[-1] = np.random.default_rng(s).random(s)
    return points


@given(point_sets())
def test_python_and_c_writers(saved, points):
    for write in WRITERS.values():
        for s in (None, points.shape[1]):
            assert_holds(en.read_point_table(saved(write(points)), s=s), points)


@given(point_sets(), st.booleans())
def test_pandas_writers(saved, points, named):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(points, columns=[f"x{j}" if named else j for j in range(points.shape[1])])
    for write in PANDAS.values():
        assert_holds(en.read_point_table(saved(write(frame))), points)


@pytest.mark.parametrize("write", [repr, str, lambda x: str(x.tolist())])
def test_a_flat_array_holds_points_in_one_dimension(saved, write):
    points = en.sobol(s=1, m=5).to_numpy()
    path = saved(write(points[:, 0]))
    assert (en.read_points(path, s=1) == points).all() and en.read_points(path, s=32).shape == (1, 32)
    with pytest.raises(en.InvalidInput, match="one flat list of 32"):
        en.read_points(path, s=2)


@given(st.sampled_from([*IMITATIONS.values(), *(path.read_text() for path in PRINTED)]), st.data())
def test_a_mangled_print_gives_points_or_a_clear_error(saved, text, data):
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(text)))
        junk = data.draw(st.sampled_from([*'[]{}(),;"\n\\*`:=#e-x0 ', "9" * 30, "1e9999", "[1] ", "nan", ""]))
        text = text[:at] + junk + text[at + data.draw(st.integers(0, 6)) :]
    try:
        assert en.read_point_table(saved(text)).values.ndim == 2
    except en.InvalidInput as error:
        assert "file.txt" in str(error) and "\n" not in str(error)
