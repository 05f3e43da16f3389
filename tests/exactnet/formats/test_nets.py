import json
import re
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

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


@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_every_format_however_it_is_saved(resaved, text):
    assert en.read_net(resaved(text)) == FILES[text]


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
            '{"format": "exactnet-net", "version": 3, "b": 2, "s": 1, "n": 1, "m": 1, "matrices": [[[1]]]}',
            "versions 1 and 2, not 3",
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


def test_large_numbers_in_json_are_strings(saved):
    path = saved("", "big.json")
    en.write_net(en.DigitalNet([[[2**60, 1]]], 2**61 - 1), path, "json")
    assert json.loads(path.read_text())["matrices"] == [[[str(2**60), 1]]]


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


def test_a_title_with_numbers(saved):
    assert en.read_net(saved("Run 3, 2024-01-05\n" + WRITTEN["dnet"])).n == 3


def test_no_reader_is_loaded_until_a_file_is_opened():
    script = "import sys, exactnet._cli; exactnet._cli.main('t-value sobol --s 2 --m 2'.split()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "exactnet._net" in loaded and "_formats.tables" not in loaded
