import numpy as np
import pytest
from scipy.integrate import qmc_quad

import exactnet as en
from exactnet.qmc import NetEngine

NET = en.faure(b=3, s=2, m=4)


def quadrature(**options):
    return qmc_quad(lambda x: x[0] * x[1], [0, 0], [1, 1], n_points=81, qrng=NetEngine(NET, **options))


@pytest.mark.parametrize("name", ["rng", "seed"])
@pytest.mark.parametrize("source", [int, np.random.default_rng, np.random.SeedSequence])
def test_the_same_generator_gives_the_same_quadrature(name, source):
    first, again, other = (quadrature(**{name: source(seed)}) for seed in (0, 0, 1))
    assert first == again == quadrature(rng=0) != other
    assert 0 < first.standard_error < 0.01 and abs(first.integral - 1 / 4) < 0.01


def test_engines_from_one_generator_differ_and_each_resets():
    generator = np.random.default_rng(1)
    first, second = NetEngine(NET, rng=generator), NetEngine(NET, rng=generator)
    points = first.random(9)
    assert (points != second.random(9)).all() and (points == first.reset().random(9)).all()


def test_a_seed_gives_the_shift_of_the_first_release():
    assert NetEngine(NET, seed=1).random(1).tolist() == [[0.9065390457263047, 0.27307473998047]]


def test_bad_generators():
    with pytest.raises(TypeError, match="not both"):
        NetEngine(NET, rng=1, seed=1)
    with pytest.raises(en.InvalidInput, match="rng must be"):
        NetEngine(NET, rng=-1)
