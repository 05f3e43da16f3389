"""Nets in the layouts of other programs, and files that hold no net."""

import io

import numpy as np
import pytest

import exactnet as en

FAURE = en.faure(b=3, s=2, m=3)
FAURE_DIGITS = "1 0 0\n0 1 0\n0 0 1\n\n1 1 1\n0 1 2\n0 0 1\n"
SOBOL = en.sobol(s=4, m=32)
JOE_KUO = "2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n"
COLUMNS = np.array([[1, 2, 4, 8], [1, 3, 5, 15], [1, 3, 6, 9]])


@pytest.mark.parametrize(
    "text, net",
    [
        ("2\n2\n3\n4\n2\n1073741824\n536870912\n1073741824\n1610612736\n", en.sobol(s=2, m=2, n=3)),
        ("3 // Base\n3\n2\n27\n2\n// dim = 1\n1 0\n0 1\n0 0\n// dim = 2\n1 0\n1 1\n1 2\n", FAURE.truncate(n=2)),
        ("536870912 268435456\n536870912 805306368\n", en.sobol(s=2, m=2, n=30)),
        ("d s a m_i\n1 0 0 1\n" + JOE_KUO, SOBOL),
        ("1 0 0\n" + JOE_KUO, SOBOL),
        ("# soboljk\n4\n1 1 0 1\n" + JOE_KUO, SOBOL),
        ("1\n1\n1 3\n1 3 1\n", SOBOL),
        ("0\n1\n1 3\n1 3 1\n", SOBOL),
        ("# plattice\n2\n1\n16\n19\n3\n", en.polynomial_lattice(b=2, modulus=19, vector=[3])),
    ],
)
def test_layouts_however_they_are_saved(resaved, text, net):
    assert en.read_net(resaved(text)) == net


def test_matbuilder_however_it_is_saved(resaved):
    assert en.read_net(resaved(FAURE_DIGITS), b=3) == FAURE


def test_matbuilders_base_and_spacing(saved):
    assert en.read_net(saved("# p=3\n# s=2\n# net 0 1\n" + FAURE_DIGITS)) == FAURE
    assert en.read_net(saved(FAURE_DIGITS.replace("\n\n", "\n")), b=3) == FAURE
    assert en.read_net(saved("1 0 0\n0 1 0\n\n1 1 1\n0 1 2\n"), b=3) == FAURE.truncate(n=2)


@pytest.mark.parametrize(
    "text, b, message",
    [
        (FAURE_DIGITS, None, "MatBuilder.*give b"),
        (FAURE_DIGITS, 2, "line 6: every value must be below the base 2"),
        (FAURE_DIGITS[:-6], 3, "line 6: this matrix must have 3 rows, not 2"),
        ("# p=3\n" + FAURE_DIGITS, 5, "in base 3, not 5"),
        ("# dnet\n2\n1\n2\n1\n1\n", 3, "in base 2, not 3"),
        ("2 // Base\n2\n2\n4\n2\n1073741824\n536870912\n1073741824\n", None, "line 8: .* 4 values, but there are 3"),
        ("d s a m_i\n1 1 0 1\n2 2 1 1 3\n", None, "line 2: this line must be for coordinate 2"),
        ("d s a m_i\n1 0 0 1 3\n" + JOE_KUO, None, "line 2"),
        ("# plattice\n2\n1\n8\n131\n1\n", None, "degree 7, which does not fit m = 8"),
        ("# plattice\n2\n1\n32\n1033\n1\n", None, "degree 10, which does not fit m = 32"),
        ("# plattice\n3\n1\n9\n83\n1\n", None, "degree 4, which does not fit m = 9"),
        ("# Parameters for a lattice rule\n2\n64\n1\n19\n", None, "lattice rule, which is no digital net"),
        ("3\n64\n1\n19\n27\n", None, "lattice rule"),
        ("1 1\n2 182667\n3 469891\n", None, "lattice rule"),
        ("1\n182667\n469891\n", None, "lattice rule"),
        ("# lmscramble\n2\n2\n2\n2 1\n3 1\n", None, "a scramble"),
        ("0.0 0.0\n0.5 0.5\n", None, "line 2: .* holds points, not a net"),
        ("0 0\n2 2\n1 3\n3 1\n", None, "looks like points"),
        ('{"points": [[0, 0]]}', None, "holds points, not a net"),
    ],
)
def test_what_is_no_net_is_refused_with_its_cause(saved, text, b, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_net(saved(text), b=b)


@pytest.mark.parametrize(
    "text, remark",
    [
        ("2\n1\n1\n2\n1\n1610612736\n", "bits below the 1 rows"),
        ("# plattice\n2\n1\n3\n19\n3\n", "higher order"),
        ("536870912 268435456\n", "SSJ's table"),
    ],
)
def test_a_reading_in_doubt_is_never_silent(saved, caplog, text, remark):
    assert en.read_net(saved(text)).s == 1 and remark in caplog.text


@pytest.mark.parametrize("format", ["dnet", "col", "json"])
def test_a_net_is_refused_in_place_of_points(saved, format):
    en.write_net(en.sobol(s=2, m=1), path := saved("", f"net.{format}"), format)
    with pytest.raises(en.InvalidInput, match=r"holds a net.* not points"):
        en.read_points(path)


def test_a_net_with_no_keyword_is_refused_in_place_of_points(saved):
    with pytest.raises(en.InvalidInput, match="format soboljk, not points"):
        en.read_points(saved(JOE_KUO))
    with pytest.raises(en.InvalidInput, match="format matbuilder, not points"):
        en.read_points(saved(FAURE_DIGITS))
    assert en.read_points(saved("# sobol\n0 0\n1 1\n")).tolist() == [[0, 0], [1, 1]]


def savetxt(array):
    np.savetxt(stream := io.StringIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        repr(COLUMNS),
        str(COLUMNS.tolist()),
        savetxt(COLUMNS),
        "[1 2 4 8;1 3 5 15;1 3 6 9]",
        ",0,1,2,3\n0,1,2,4,8\n1,1,3,5,15\n2,1,3,6,9\n",
        "   0  1  2   3\n0  1  2  4   8\n1  1  3  5  15\n2  1  3  6   9\n",
        "     [,1] [,2] [,3] [,4]\n[1,]    1    2    4    8\n[2,]    1    3    5   15\n[3,]    1    3    6    9\n",
        "a,b,c,d\n1,2,4,8\n1,3,5,15\n1,3,6,9\n",
    ],
)
def test_col_files_as_programs_write_them(saved, text):
    assert en.read_net(saved(text, "net.col")) == en.sobol(s=3, m=4)


@pytest.mark.parametrize(
    "text, message",
    [
        ("0,1,2,4,8\n1,1,3,5,15\n2,1,3,6,9\n", "may hold values, or count the rows"),
        ("1 2\n1 3\ntotal of both\n", "line 3"),
        ("1 2\n1 1.000\n", "line 2: .*'1.000'"),
        ("1 2\n1 1.07374e+09\n", "line 2: .* all its digits"),
        ("1 2\n1 1.152921504606846976e+18\n", "line 2: .* all its digits"),
    ],
)
def test_a_doubtful_col_file_is_refused(saved, text, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.read_net(saved(text, "net.col"))


def table(net, *, highest_bit_on_top):
    digits = net.entries.astype(object)[:, ::-1] if highest_bit_on_top else net.entries.astype(object)
    return "".join(" ".join(map(str, 2 ** np.arange(net.n, dtype=object) @ matrix)) + "\n" for matrix in digits)


@pytest.mark.parametrize("net", [SOBOL, en.sobol(s=3, m=4), en.sobol(s=3, m=10, n=64)])
@pytest.mark.parametrize("right, wrong", [("col", "ssj-table"), ("ssj-table", "col")])
def test_an_implausible_order_of_bits_is_pointed_out(saved, caplog, net, right, wrong):
    path = saved(table(net, highest_bit_on_top=right == "ssj-table"))
    assert en.read_net(path, right).truncate(n=net.m) == net.truncate(n=net.m) and not caplog.messages
    en.read_net(path, wrong)
    assert f"as {wrong} the net is implausible" in caplog.text and f"the format {right}," in caplog.text


def test_direction_vectors_of_any_width_are_recognised(saved):
    assert en.read_net(saved(table(SOBOL, highest_bit_on_top=True))) == SOBOL


@pytest.mark.parametrize(
    "text, format, fitting",
    [
        (table(SOBOL, highest_bit_on_top=False), None, ["col"]),
        (table(SOBOL.project([1, 2]), highest_bit_on_top=True), None, ["ssj-table"]),
        (table(en.random_net(b=2, s=9, m=20, seed=1), highest_bit_on_top=True), "dnet", ["col", "ssj-table"]),
        (JOE_KUO, "dnet", ["soboljk"]),
        ("6\n1 2\n3\n", None, []),
    ],
    ids=range(5),
)
def test_an_error_suggests_only_formats_that_fit(saved, text, format, fitting):
    with pytest.raises(en.InvalidInput) as caught:
        en.read_net(saved(text), format)
    advice = str(caught.value).partition("fits the format")[2].split()
    assert [name for name in en._formats.nets.READ_FORMATS if name in advice] == sorted(fitting, key=len, reverse=True)
