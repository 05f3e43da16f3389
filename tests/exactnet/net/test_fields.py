"""Nets over F_q, against galois and against tables of F_4 and F_9 written out by hand."""

import pickle
from fractions import Fraction
from itertools import product

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._net.field import checked_field
from exactnet._net.galois_classes import shared_class, uncompiled_field

ORDERS = (4, 8, 9, 16, 25, 27, 256, 3**7, 2**32)
AES = 0x11B  # x^8 + x^4 + x^3 + x + 1, which is irreducible and not Conway's.


def test_the_default_polynomial_is_galoiss():
    powers = [(p, e) for p in galois.primes(13) for e in range(2, 17) if p**e <= 2**16]
    for p, e in powers:
        shared_class(checked_field(p))  # Otherwise galois compiles for a second in each base.
        assert checked_field(p**e).polynomial == int(galois.conway_poly(p, e))


def test_multiplication_in_f4_and_f9():
    table = checked_field(4).multiply(*np.ogrid[:4, :4])
    assert table.tolist() == [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]
    for a, c, u, v in product(range(3), repeat=4):  # Conway's polynomial for F_9 gives x² = x + 1.
        expected = (a * u + c * v) % 3 + 3 * ((a * v + c * u + c * v) % 3)
        assert checked_field(9).multiply(a + 3 * c, u + 3 * v) == expected


def test_numpys_scalars_do_not_overflow():
    assert checked_field(2**61 - 1).multiply(np.int64(2**60), [np.int64(2**60)]).tolist() == [2**59]


@given(any_nets(bases=(2, 5, *ORDERS), max_s=2))
def test_arithmetic_is_galoiss(net):
    field, (x, y) = net._field, net.entries[[0, -1]]
    with uncompiled_field(field) as gf:
        a, c = gf(x), gf(y)
        reduced = a.row_reduce()
        pairs = [
            (field.add(x, y), a + c),
            (field.subtract(x, y), a - c),
            (field.negative(x), -a),
            (field.multiply(x, y), a * c),
            (field.inverse(x[x != 0]), gf(1) / a[a != 0]),
            (field.matmul(x, y.T), a @ c.T),
            (field.matmul(x, y[0]), a @ c[0]),
            (field.matmul(x[0], y.T), a[0] @ c.T),
            (field.row_reduce(x)[0], reduced[np.asarray(reduced).any(axis=1)]),
            (field.row_reduce(field.null_space(x))[0], a.null_space()),
        ]
        assert field.rank(x) == np.linalg.matrix_rank(a)
    for ours, theirs in pairs:
        assert ours.tolist() == theirs.tolist()


@given(any_nets(bases=ORDERS), st.integers(0, 9), st.data())
def test_points_are_those_of_the_definition(net, seed, data):
    start = data.draw(st.integers(0, net.size - 3))
    for points in (net, en.digital_shift(net, seed=seed, n=net.n + 1)):
        expected = [points.point(h, method="definition") for h in range(start, start + 3)]
        assert list(points.points(start, start + 3)) == expected == [points.point(h) for h in range(start, start + 3)]
        assert list(en.to_prime_field(points).points(start, start + 3)) == expected
        floats = np.minimum(np.array(expected, dtype=float), np.nextafter(1, 0))
        assert points.to_numpy(start, start + 3).tolist() == floats.tolist()


@pytest.mark.parametrize("b", [4, 9])
def test_points_are_a_group_and_a_shift_adds_in_the_field(b):
    net = en.random_net(b=b, s=2, m=2, n=3, seed=1)
    for h, k in [(3, 2), (7, 11), (15, 15)]:
        assert en.digit_add(net.point(h), net.point(k), b=b) == net.point(en.digit_add(h, k, b=b))
    shifted = en.digital_shift(net, seed=2)
    assert [en.digit_subtract(x, shifted.shift, b=b) for x in shifted.points()] == list(net.points())
    assert sorted(net.points(order="gray")) == sorted(net.points())


def test_digits_in_f4():
    assert en.digit_add(1, 1, b=4) == 0 and en.digit_add(Fraction(1, 2), Fraction(3, 4), b=4) == Fraction(1, 4)
    assert en.ShiftedNet(en.DigitalNet([[[1]]], b=4), [Fraction(1, 8)]).point(1) == (Fraction(3, 8),)
    assert en.interlace_point((Fraction(1, 2), Fraction(1, 8)), 2, b=4) == (Fraction(2, 4) + Fraction(2, 256),)
    assert en.digit_positions(Fraction(1, 4), b=6) == (1, 2) and en.hamming_weight(0b0110, b=4) == 2


def test_a_galois_array_brings_its_field():
    gf = galois.GF(256, irreducible_poly=AES, primitive_element=3, verify=False, compile="python-calculate")
    net = en.DigitalNet(gf([[[0x57]]]))
    assert net.point(0x83) == (Fraction(0xC1, 256),)  # The example of FIPS 197, Section 4.2.
    assert net == en.DigitalNet([[[0x57]]], b=256, polynomial=AES) == en.DigitalNet(gf([[[0x57]]]), 256)
    assert net != en.DigitalNet([[[0x57]]], b=256) and eval(repr(net), vars(en) | {"DigitalNet": en.DigitalNet}) == net
    derived = [net.truncate(), net.project([0]), en.interlace(net, 1), en.linear_scramble(net, seed=1)]
    derived += [pickle.loads(pickle.dumps(net)), en.digital_shift(net, seed=1), en.with_index_coordinate(net)]
    derived += [en.chen_skriganov(b=256, s=1, g=2, w=1, nodes=gf([3, 4])), en.net_from_dual(gf([[1, 2]]))]
    derived += [en.polynomial_lattice(b=256, modulus=galois.Poly([1, 2], gf), vector=[1])]
    assert {each.polynomial for each in derived} == {AES}
    with pytest.raises(en.InvalidInput, match="one field"):
        en.direct_product(net, en.DigitalNet([[[1]]], b=256))


def test_matrices_are_in_galoiss_default_field():
    assert type(en.faure(b=9, s=2, m=2).matrices) is galois.GF(9)


@pytest.mark.parametrize(
    "b, polynomial, message",
    [(4, 0b101, "monic irreducible"), (9, 20, "monic irreducible"), (8, 0b111, "degree 3"), (5, 7, "only where")],
)
def test_bad_polynomials(b, polynomial, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.DigitalNet([[[1]]], b=b, polynomial=polynomial)


@pytest.mark.parametrize("b", [4, 9, 16])
def test_constructions(b):
    sizes = {"b": b, "s": 2, "g": 2, "w": 3}
    assert en.chen_skriganov(**sizes, method="definition") == en.chen_skriganov(**sizes, method="recurrence")
    # Faure's net, and Niederreiter's from the linear polynomials, have one point in each box.
    for net in (en.faure(b=b, s=4, m=2), en.linear_scramble(en.niederreiter(b=b, s=4, m=2), seed=1)):
        for first, second in product(range(4), repeat=2):
            boxes = {(int(x[first] * b), int(x[second] * (b if first != second else b * b))) for x in net.points()}
            assert len(boxes) == b * b


@pytest.mark.parametrize("b", [4, 9])
def test_series_of_polynomials(b):
    """Long division in galois gives the rows of Niederreiter's matrices and the points of a polynomial lattice."""
    polynomials = [int(p) for p in en.niederreiter_polynomials(b=b, s=b + 2)]
    with uncompiled_field(b) as gf:
        x, monic = galois.Poly.Identity(gf), [*range(b, 2 * b), *range(b * b, 2 * b * b)]
        as_poly = [galois.Poly.Int(value, gf) for value in monic]
        assert polynomials == [int(p) for p in as_poly if p.degree == 1 or p(gf.elements).all()][: b + 2]

        def digits(numerator, denominator):
            return int(numerator % denominator * x**3 // denominator)

        p = galois.Poly.Int(polynomials[-1], gf)
        rows = [digits(x, p), digits(x**0, p), digits(x, p**2)]
        lattice = [digits(galois.Poly.Int(h, gf) * galois.Poly.Int(b + 2, gf), p) for h in range(b * b)]
    assert (en.niederreiter(b=b, s=b + 2, m=3).entries[-1] @ [b * b, b, 1]).tolist() == rows
    net = en.polynomial_lattice(b=b, modulus=polynomials[-1], vector=[b + 2], n=3)
    assert [value * b**3 for (value,) in net.points()] == lattice
