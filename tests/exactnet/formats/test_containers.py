import bz2
import gzip
import io
import lzma
import pickle
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

import exactnet as en
from exactnet._support.clock import deadline

POINTS = np.array([[0.0, 0.5], [0.25, 0.125], [0.75, 0.375]])
TEXT = b"0.0 0.5\n0.25 0.125\n0.75 0.375\n"


def written(write, *arguments, **named):
    write(stream := io.BytesIO(), *arguments, **named)
    return stream.getvalue()


def zipped(*members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for number, content in enumerate(members):
            archive.writestr(f"{number}.txt", content)
    return stream.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zipped]


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_files_open_whole_or_not_at_all(saved, pack):
    for content in (TEXT, written(np.save, POINTS), written(np.savez, POINTS)):
        assert (en.read_points(saved(pack(content))) == POINTS).all()
    with pytest.raises(en.InvalidInput, match="damaged or cut short"):
        en.read_points(saved(pack(TEXT)[:-6]))


def test_a_compressed_col_file_keeps_its_suffix(saved):
    assert en.read_net(saved(gzip.compress(b"1 2\n1 3\n"), "net.col.gz")) == en.sobol(s=2, m=2)


@pytest.mark.parametrize("pack", [gzip.compress, zipped])
def test_a_small_file_cannot_unpack_past_the_memory_limit(saved, pack):
    path = saved(pack(b"0\n" * 10**7))
    for read in (en.read_points, en.read_net):
        with en.limits(max_megabytes=10), pytest.raises(en.LimitExceeded, match="unpacking"):
            read(path)


@pytest.mark.parametrize("text", ["\n" * 10**5 + "0.5", ("0 " * 100 + "\n") * 10**4, "99999*0 " * 99], ids=range(3))
def test_short_lines_and_values_are_priced(saved, text):
    for read in (en.read_points, en.read_net):
        with en.limits(max_megabytes=25), pytest.raises(en.LimitExceeded, match=r"(lines|values) would take"):
            read(saved(text))


def test_reading_stops_at_a_deadline(saved):
    with deadline(0), pytest.raises(en.Undecided, match="reading"):
        en.read_points(saved(TEXT))


def test_npy_files(saved):
    content = written(np.save, POINTS.astype(">f4"))
    assert en.read_points(saved(content)).dtype == np.float32
    assert (en.read_points(saved(written(np.save, POINTS[None]))) == POINTS).all()
    for damaged, message in (
        (content[:-1], "cut short"),
        (content[:30], "header"),
        (content * 2, "more data follows"),
        (written(np.save, np.array([{}])), "floats"),
        (written(np.save, np.zeros((2, 3, 2))), r"shape \(N, s\)"),
    ):
        with pytest.raises(en.InvalidInput, match=message):
            en.read_points(saved(damaged))


def test_the_table_in_an_npz_file_is_never_a_guess(saved):
    table = en.read_point_table(saved(written(np.savez, seed=1, x=POINTS, weights=np.ones(3))))
    assert (table.values == POINTS).all() and "'x'" in table.remarks[0]
    assert (en.read_points(saved(written(np.savez, other=POINTS.T, points=POINTS))) == POINTS).all()
    with pytest.raises(en.InvalidInput, match=r"arrays \('a', 'b'\)"):
        en.read_points(saved(written(np.savez, a=POINTS, b=POINTS)))


@pytest.mark.parametrize(
    "content, kind",
    [
        (written(savemat, {"x": POINTS}), "MATLAB"),
        (pickle.dumps(POINTS), "pickle"),
        (gzip.compress(b"X\n\0\0\0\3"), "file of R"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        (b"%PDF-1.5\n1 0 obj\n", "document"),
        (b"<!DOCTYPE html>\n404", "HTML"),
        (zipped(TEXT, TEXT), "archive of 2 files"),
        (POINTS.tobytes(), "binary data"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_refused_as_what_they_are(saved, content, kind):
    for read in (en.read_points, en.read_net):
        with pytest.raises(en.InvalidInput, match=kind):
            read(saved(content))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    "piece, message",
    [
        (b"7", "line 2: a number or word is longer than 1,300,000"),
        (b"word", "line 2: a number or word is longer"),
        (b"(", "line 2: a number or word is longer"),
        (b"0.5 ", "line 2 is too long: .* raise the limit"),
    ],
)
def test_long_numbers_and_lines_are_refused_while_the_file_is_read(saved, pack, piece, message):
    path = saved(pack(b"0\n" + piece * (3_000_000 // len(piece))))
    for read in (en.read_points, en.read_net):
        with en.limits(max_megabytes=100), pytest.raises(en.ExactnetError, match=message):
            read(path)


def test_the_limits_on_length_are_exact_and_spare_rows_in_brackets_and_arrays(saved):
    assert en.read_points(saved("0 " * 9 + "0" * 1_300_000 + " 1")).tolist() == [[0] * 10 + [1]]
    with pytest.raises(en.InvalidInput, match="longer than"):
        en.read_points(saved("0 " * 9 + "0" * 1_300_001 + " 1"))
    with pytest.raises(en.InvalidInput, match="nested more than 100 deep"):
        en.read_points(saved("( " * 101))
    with en.limits(max_megabytes=20):
        assert en.read_points(saved("[" + f"[0.5{'0' * 997}]," * 1100 + "]")).shape == (1100, 1)
        assert en.read_points(saved(written(np.save, np.zeros(200_000)))).shape == (200_000, 1)
