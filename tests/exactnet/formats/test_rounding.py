import io
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en

SOBOL = en.sobol(s=2, m=12).to_numpy()
FAURE = en.faure(b=3, s=2, m=5).to_numpy()


def printed(points, form):
    np.savetxt(stream := io.StringIO(), points, fmt=form)
    return stream.getvalue()


@pytest.mark.parametrize(
    "form, description, half_unit",
    [
        ("%f", "6 decimals", 5e-7),
        ("%.3f", "3 decimals", 5e-4),
        ("%g", "6 significant digits", 5e-7),
        ("%.4e", "5 significant digits", 5e-6),
    ],
)
@pytest.mark.parametrize("points", [SOBOL[:256], FAURE], ids=["sobol", "faure"])
def test_the_precision_printed_is_named(saved, points, form, description, half_unit):
    rounding = en.read_point_table(saved(printed(points, form))).rounding
    assert str(rounding) == description and half_unit <= rounding.largest < 1.001 * half_unit


@given(st.sampled_from("feg"), st.integers(2, 20), st.sampled_from([2, 3, 5]), st.integers(0, 99))
def test_every_value_lies_within_its_radius(saved, letter, digits, b, seed):
    points = en.random_net(b=b, s=3, m=3, n=30, seed=seed).to_numpy() / [1, 1, b**5]
    table = en.read_point_table(saved(printed(points, f"%.{digits}{letter}")))
    assert (abs(table.values - points) <= (table.rounding.radii if table.rounding else 0)).all()


def test_values_with_all_their_digits_are_not_rounded(saved):
    for text in (printed(FAURE, "%.18e"), printed(FAURE, "%s"), printed(SOBOL[:64], "%f"), "0 1/3\n", "0 3\n"):
        assert en.read_point_table(saved(text)).rounding is None
    assert en.read_point_table(saved("0.333\n"), dtype="exact").rounding is None


@pytest.mark.parametrize("form", ["%s", "%.8e"])
@pytest.mark.parametrize("points", [SOBOL, FAURE], ids=["sobol", "faure"])
def test_float32_comes_back_or_is_bounded(saved, points, form):
    narrow = points.astype(np.float32)
    path = saved("".join(" ".join(form % value for value in point) + "\n" for point in narrow))
    table = en.read_point_table(path)
    assert table.values.dtype == np.float32 and table.rounding is None and (table.values == narrow).all()
    wide = en.read_point_table(path, dtype=np.float64)
    assert wide.values.dtype == np.float64 and (abs(wide.values - narrow) <= wide.rounding.radii).all()


def test_numpys_print_of_float32_loses_digits_that_the_shortest_form_keeps(saved):
    narrow = SOBOL[:1024].astype(np.float32)
    table = en.read_point_table(saved(np.array2string(narrow, threshold=10**6, suppress_small=True)))
    assert (abs(table.values - narrow) <= table.rounding.radii).all() and (table.values != narrow).any()


def test_rounding_to_floats_keeps_each_value_on_its_side_of_0_and_1(saved):
    text = "0.99999999999999999999 -1e-400 -0.0 1.0 0x1.fffffffffffffffp-1\n"
    assert en.read_points(saved(text)).tolist() == [[1 - 2**-53, -5e-324, 0, 1, 1 - 2**-53]]


def test_whole_numbers_written_as_floats(saved):
    assert en.read_points(saved(printed([[0, 2.0**64 - 2**11]], "%.18e"))).tolist() == [[0, 2**64 - 2**11]]
    assert en.read_points(saved("0 1e+05\n123456 7\n")).tolist() == [[0, 10**5], [123456, 7]]
    assert en.read_points(saved("0x00000000 0xc0000000\n")).tolist() == [[0, 3 * 2**30]]
    assert en.read_points(saved("0x1.8p-2\n"), dtype="exact").tolist() == [[Fraction(3, 8)]]
