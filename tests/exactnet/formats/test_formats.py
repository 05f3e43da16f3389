import io
import json
import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, any_nets, needs_data

import exactnet as en
from exactnet._support.files import atomic_writer

SOBOL = en.sobol(s=4, m=5)
LATTICE = en.polynomial_lattice(b=2, modulus=37, vector=[1, 7, 22, 9])
FILES = {
    "# dnet\n3 # base\n2\n9\n3\n9 3\n26 1\n": en.DigitalNet([[[1, 0], [0, 1], [0, 0]], [[2, 0], [2, 0], [2, 1]]], 3),
    "# dnet\n3\n1\n2\n1\n1 2\n": en.DigitalNet([[[1, 2]]], 3),
    "# plattice\n2\n4\n5\n37\n1\n7\n22\n9\n": LATTICE,
    "# plattice\n3\n1\n2\n83\n5\n": en.polynomial_lattice(b=3, modulus=83, vector=[5], m=2),
    "4 # dimensions\n5\n37\n1\n7\n22\n9\n": LATTICE,
    "2 # dimensions\n2\n4\n5\n37\n1\n7\n22\n9\n": en.interlace(LATTICE, 2),
    "d s a m_i\n2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n": en.sobol(s=4, m=32),
    "# soboljk\n4\n2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n": en.sobol(s=4, m=32),
    "2\n2\n4\n5\n2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n": en.interlace(SOBOL, 2),
    "1\n1 3\n1 3 1\n": en.sobol(s=4, m=32),
    "4\n5\n1\n1 3\n1 3 1\n": SOBOL,
    "2\n2\n31\n1073741824 536870912\n1073741824 1610612736\n": en.sobol(s=2, m=2, n=31),
    "1\n2\n2\n2\n2\n2 1\n2 3\n": en.interlace(en.sobol(s=2, m=2), 2),
}
SAVED_AS = {
    "clean": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "title": lambda text: ("Résultats du 3 mai\n" + text).encode("cp1252"),
    "commas": lambda text: text.replace(" ", ",").encode(),
    "semicolons": lambda text: text.replace(" ", ";").replace(".", ",").replace("\n", ";;\n").encode(),
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def save(content, name="file.txt"):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return save


@pytest.mark.parametrize("how", SAVED_AS)
@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_every_format_however_it_is_saved(saved, text, how):
    assert en.read_net(saved(SAVED_AS[how](text))) == FILES[text]


@given(any_nets(max_n=170, max_m=3), st.sampled_from(["dnet", "json", "col"]))
def test_round_trips(saved, net, format):
    if format == "col":
        net = en.DigitalNet(net._entries.astype(object) % 2, 2)
    path = saved("", f"net.{format}")
    en.write_net(net, path, format)
    assert en.read_net(path) == net == en.read_net(path, format)
    assert en.read_net(path, s=1, m=1, n=1) == net.project([0]).truncate(1, 1)


WRITTEN = {
    "dnet": "# dnet\n# exactnet dnet 1\n2 # base\n1 # dimensions\n4 # supports 2^2 points\n3 # digits in a column\n"
    "# The columns of the generating matrices, one matrix to a line:\n4 6\n",
    "col": "1 3\n# exactnet col 1: 3 rows\n",
    "json": '{"format":"exactnet-net","version":1,"b":2,"s":1,"n":3,"m":2,"matrices":[[[1,1],[0,1],[0,0]]]}\n',
}


@pytest.mark.parametrize("format", WRITTEN)
def test_version_1_of_each_format_is_written_and_read(saved, format):
    net, path = en.DigitalNet([[[1, 1], [0, 1], [0, 0]]], 2), saved(WRITTEN[format])
    assert en.read_net(path) == net
    en.write_net(net, path, format)
    assert path.read_text() == WRITTEN[format]


def test_columns_longer_than_pythons_limit_on_digits(saved):
    net, path = en.random_net(b=2**61 - 1, s=1, m=2, n=300, seed=1), saved("")
    en.write_net(net, path)
    assert en.read_net(path) == net


@given(st.sampled_from([*FILES, *WRITTEN.values()]), st.data())
def test_mangled_files_give_a_net_or_a_clear_error(saved, text, data):
    content = bytearray(text.encode())
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(content)))
        junk = st.binary(max_size=3) | st.sampled_from([b"9" * 30, b"-1", b"\n", b"0", b'"', b",", b"1e9", b"[]"])
        content[at : at + data.draw(st.integers(0, 6))] = data.draw(junk)
    for read in (en.read_net, en.read_points):
        try:
            assert read(saved(bytes(content))) is not None
        except (en.InvalidInput, en.LimitExceeded) as error:
            assert "file.txt" in str(error) and "\n" not in str(error)


@pytest.mark.parametrize(
    "text, message",
    [
        ("# dnet\n2\n3\n4\n2\n2 1\n2 3\n", "line 7: the file ends after 2 of the 3 lines"),
        ("# dnet\n2\n2\n4\n2\n2 1\n2", "line 7: this line must have 2 values, not 1; is the file cut short"),
        ("# dnet\n2\n1\n4\n2\n2 1\n2 3\n", "line 7: the header declares 1 lines"),
        ("# dnet\n2\n1\n4\n2\n2 4\n", r"line 6: every value must be below 2\^2"),
        ("# dnet\n4\n1\n4\n2\n2\n", "line 2: the base b must be a prime, not 4"),
        ("# dnet\n2\n1\n4\n2\n2 1.5\n", "line 6: .* not '1.5'"),
        ("# dnet\n2\n1\n", "line 3: the file ends before its header gives"),
        ("# dnet\n2\n1\n2\n99999999999999\n1\n", "line 5: .* at most 4096"),
        (f"# dnet\n2\n{10**30}\n2\n1\n1\n", "the file ends after 1 of"),
        ("2\n2\n1\n3\n1\n1\n", "can be read as dnet and as plattice"),
        ("d s a m_i\n2 1 0 1\n3 2 1 1 2\n", "line 3: m_2 must be odd"),
        ("d s a m_i\n2 1 0 1\n4 2 1 1 3\n", "line 3: this line must be for coordinate 3"),
        ("d s a m_i\n2 1 0 1\n3 2 1 1", "line 3: degree 2 needs"),
        ("7 29 117\n14 53 236\n", "format col"),
        ("", "no numbers"),
        (
            '{"format": "exactnet-net", "version": 2, "b": 2, "s": 1, "n": 1, "m": 1, "matrices": [[[1]]]}',
            "version 1, not 2",
        ),
        ('{"format": "exactnet-net",\n "vers', "line 2: the JSON is damaged"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_files_name_the_line_and_the_cause(saved, text, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_net(saved(text))


def test_a_format_settles_two_readings(saved):
    assert en.read_net(saved("2\n2\n1\n3\n1\n1\n"), "dnet").n == 3


def test_sizes_beyond_the_file_or_the_limit(saved):
    path = saved(WRITTEN["dnet"])
    with pytest.raises(ValueError, match="s must be at most 1, not 2"):
        en.read_net(path, s=2)
    with en.limits(max_megabytes=0.0001), pytest.raises(en.LimitExceeded, match="reading"):
        en.read_net(path)
    with pytest.raises(ValueError, match="cannot read"):
        en.read_net(path.parent)


def test_sobol_from_a_users_direction_numbers(saved):
    net = en.sobol(s=3, m=3, directions=saved("d s a m_i\n2 1 0 1\n3 2 1 1 1\n"))
    assert net.point(4) == (Fraction(1, 8), Fraction(5, 8), Fraction(7, 8))


def test_a_failed_write_loses_nothing(tmp_path):
    path = tmp_path / "net.txt"
    path.write_text("precious")
    with pytest.raises(ValueError, match="needs b = 2"):
        en.write_net(en.faure(b=3, s=1, m=1), path, "col")
    with pytest.raises(KeyboardInterrupt), atomic_writer(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert path.read_text() == "precious" and list(tmp_path.iterdir()) == [path]


POINTS = [[0.0, 0.5], [0.25, 0.125], [1e-05, 0.75]]


@pytest.mark.parametrize("how", SAVED_AS)
@pytest.mark.parametrize("heading", ["", "x1 x2\n", "# points\n", "0 1\n"])
def test_points_however_they_are_saved(saved, how, heading):
    assert en.read_points(saved(SAVED_AS[how](f"{heading}0.0 0.5\n0.25 .125\n1.0E-05 0.75\n"))).tolist() == POINTS


@pytest.mark.parametrize(
    "text",
    [
        ",0,1\n0,0.0,0.5\n1,0.25,0.125\n2,1e-05,0.75\n",
        "index,x,y\n0,0.0,0.5\n1,0.25,0.125\n2,1e-05,0.75\n",
        '"0,0","0,5"\n"0,25","0,125"\n"0,00001","0,75"\n',
        "0\t0,5\n0,25\t0,125\n0,00001\t0,75\n",
        "[[0.0, 0.5],\n [0.25, 0.125],\n [1e-05, 0.75]]\n",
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


def test_npy_files(saved):
    def as_npy(array):
        stream = io.BytesIO()
        np.save(stream, array)
        return stream.getvalue()

    content = as_npy(np.array(POINTS, dtype=">f4"))
    assert en.read_points(saved(content)).dtype == np.float32
    for damaged, message in ((content[:-1], "cut short"), (content[:30], "header"), (as_npy(np.array([{}])), "floats")):
        with pytest.raises(en.InvalidInput, match=message):
            en.read_points(saved(damaged))


@needs_data
def test_every_public_file_loads_and_col_files_equal_their_twins():
    nets = {path.name: en.read_net(path) for path in DATA.glob("*/*.*")}
    assert len(nets) > 50 and nets["joe_kuo.0.7600.txt"].s == 7600
    for path in DATA.glob("magic-point-shop/*.col"):
        assert nets[path.name] == nets[f"mps.{path.stem}.txt"]
    assert (nets["explicit.txt"].s, nets["explicit.txt"].n) == (2, 62)
    assert nets["l_polynomial_net.txt"].truncate(n=10) == nets["l_polynomial_lat.txt"]
    assert nets["sobol_jk.txt"] == nets["sobol_sob.txt"]
    assert nets["sobol_jk.txt"].truncate(m=16, n=31) == nets["sobol_net.txt"]


@needs_data
@pytest.mark.parametrize(
    "name, merit",
    [("sobol_jk", 5), ("sobol_sob", 5), ("sobol_net", 5), ("n_polynomial_lat", 6), ("n_polynomial_net", 6)],
)
def test_latnet_builders_merits(name, merit):
    assert en.projection_t_values(en.read_net(DATA / "latnetbuilder" / f"{name}.txt", m=16), 3).t == merit


def test_large_numbers_in_json_are_strings(saved):
    path = saved("", "big.json")
    en.write_net(en.DigitalNet([[[2**60, 1]]], 2**61 - 1), path, "json")
    assert json.loads(path.read_text())["matrices"] == [[[str(2**60), 1]]]


@pytest.mark.parametrize("failed", ["#NUM!", "#N/A", "NA", "-nan(ind)", "-1.#IND00", "None", "NaN"])
@pytest.mark.parametrize("row", [0, 2])
def test_a_failed_value_is_nan_and_never_a_comment_or_a_title(saved, failed, row):
    lines = ["0.0,0.5", "0.25,0.125"]
    lines.insert(row, f"{failed},{failed}")
    assert np.isnan(en.read_points(saved("\n".join(lines)))).all(axis=1).tolist() == [i == row for i in range(3)]


def test_titles_with_numbers_and_headings_that_look_like_points(saved):
    assert en.read_net(saved("Run 3, 2024-01-05\n" + WRITTEN["dnet"])).n == 3
    assert en.read_points(saved("Sobol 2 16\n0.0 0.5\n")).tolist() == [[0, 0.5]]
    assert en.read_points(saved("0\n0.0\n0.5\n")).tolist() == [[0], [0.5]] == en.read_points(saved("0\n0.5\n")).tolist()
    assert en.read_points(saved("0,1\n0,0\n0.5,0.5\n")).tolist() == [[0, 0], [0.5, 0.5]]
    assert en.read_points(saved("i,j\n0,0\n1,2\n")).tolist() == [[0, 0], [1, 2]]
    for text in ("0.5 x\n0.5 0.5\n", "abc 0.5\n0.5 0.5\n", "see note,0.5\n0.5,0.5\n"):
        with pytest.raises(en.InvalidInput, match="line 1"):
            en.read_points(saved(text))


def test_damage_that_would_still_parse(saved):
    path = saved("")
    en.write_net(en.random_net(b=2, s=2, m=8, n=64, seed=1), path)
    text = path.read_text()
    rounded = re.sub(r"(\d{15})(\d+)", lambda match: match[1] + "0" * len(match[2]), text)
    for damaged, message in (
        (text[:-5], "line 9: the last value.*cut short"),
        (rounded, "line 8: .*spreadsheet"),
        ("1 3\n#NUM! 1\n", "line 2: a spreadsheet's error"),
        ("# soboljk\n1", "line 2"),
    ):
        with pytest.raises(en.InvalidInput, match=message):
            en.read_net(saved(damaged))
    assert en.read_net(saved(rounded), "dnet").n == 64
