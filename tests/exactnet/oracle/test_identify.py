"""Points with no net given."""

import numpy as np
import pytest
import qmcpy
from generators import floats, scrambled_points
from scipy.stats import qmc

import exactnet as en
from exactnet import oracle

pytestmark = pytest.mark.filterwarnings("ignore")


def identified(points, **options):
    """What was found, once the net that comes with it has been held against the points."""
    found = oracle.identify(points, **options)
    up_to = {"none": None, None: "linear"}.get(found.scramble, found.scramble)
    assert oracle.compare(
        points, found.net, start=found.start, order=found.order, up_to=up_to, tolerance=found.tolerance
    )
    return found


@pytest.mark.parametrize(
    "family, net, count, start, order, kind",
    [
        ("sobol", en.sobol(s=5, m=12), 128, 1024, "gray", "none"),
        ("sobol", en.sobol(s=5, m=12), 100, 37, "natural", "shift"),
        ("sobol", en.sobol(s=5, m=12), 64, 0, "gray", "nested"),
        ("faure", en.faure(b=5, s=4, m=5), 125, 0, "natural", "linear"),
        ("faure", en.faure(b=3, s=3, m=6), 81, 80, "gray", "none"),
        ("niederreiter", en.niederreiter(b=3, s=5, m=5), 81, 0, "natural", "linear"),
        ("niederreiter", en.niederreiter(b=2, s=5, m=7, n=20, convention="bratley-fox"), 128, 0, "gray", "shift"),
    ],
)
def test_the_families(family, net, count, start, order, kind):
    points = floats(scrambled_points(net, kind, 3, start, start + count, order=order))
    found = identified(points)
    assert (found.family, found.b, found.order, found.start, found.scramble) == (family, net.b, order, start, kind)
    assert found.t == (None if count == 100 else oracle.t_value_of_points(points, b=net.b))


def test_other_direction_numbers_are_given_under_a_scramble(tmp_path):
    (tmp_path / "table").write_text("d s a m_i\n2 1 0 1\n3 2 1 1 3\n4 3 2 1 3 7\n5 4 1 1 1 5 9\n")
    net = en.sobol(s=5, m=8, directions=tmp_path / "table")
    found = identified(floats(scrambled_points(net, "nested", 1, 1, 129, order="gray")))
    assert (found.family, found.scramble, found.start, found.other_directions) == ("sobol", "nested", 1, (3, 4))
    assert found.directions == {1: (0, (1,)), 2: (1, (1, 3)), 3: (2, (1, 3, 7)), 4: (1, (1, 1, 5, 9))}


@pytest.mark.parametrize("kind, told", [("none", "none"), ("linear", None), ("nested", "nested")])
def test_a_net_of_no_family(kind, told):
    net = en.random_net(b=3, s=2, m=4, n=9, seed=2)
    found = identified(floats(scrambled_points(net, kind, 1)))
    assert (found.family, found.b, found.scramble, found.t) == (None, 3, told, en.t_value(net))


def test_one_wrong_value_is_enough_to_deny_the_family():
    points = en.sobol(s=2, m=9).to_numpy()
    points[401, 1] /= 2
    found = oracle.identify(points, b=2)
    assert found.family is None and found.command() is None and "1 of 1,024 values is off" in str(found)


def test_real_generators_at_their_defaults():
    for points, order in ((qmc.Sobol(4, rng=1).random(128), "gray"), (qmcpy.DigitalNetB2(4, seed=1)(128), "natural")):
        found = identified(points)
        assert (found.family, found.order, found.scramble, found.other_directions) == ("sobol", order, "linear", ())
    found = identified(qmcpy.DigitalNetB2(2, alpha=2, seed=1)(128))
    assert (found.family, found.interlacing, found.scramble) == ("sobol", 2, "linear")


@pytest.mark.parametrize(
    "points, other",
    [
        (qmc.Halton(3, rng=1).random(64), "halton"),
        (qmc.Halton(2, scramble=False).random(101)[20:].round(6), "halton"),
        (qmcpy.Lattice(3, seed=1)(32), "lattice"),
        (np.outer(np.arange(89), [1, 55]) % 89 / 89, "lattice"),
        (np.random.default_rng(1).random((64, 2)), None),
    ],
)
def test_what_is_no_digital_net(points, other):
    found = oracle.identify(points)
    assert (found.other, found.family, found.b, found.t) == (other, None, None, None) and "no digital net" in str(found)


def test_a_small_sample_is_called_so():
    assert oracle.identify([[0.0, 0.0], [0.5, 0.5]]).family is None
    assert "too small to tell the polynomial of coordinates 5 to 8" in str(
        oracle.identify(en.sobol(s=9, m=4).to_numpy())
    )
