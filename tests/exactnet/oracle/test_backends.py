"""Real generators. Their faults are asserted only while they have them."""

import numpy as np
import pytest
import qmcpy
from scipy import integrate
from scipy.stats import qmc

import exactnet as en
from exactnet import oracle
from exactnet.qmc import NetEngine

pytestmark = pytest.mark.filterwarnings("ignore")


def columns(net):
    return np.array([[int(x * 2**net.n) for x in net.point(2**c)] for c in range(net.m)], dtype=np.uint64).T


def any_bases(net, **options):
    matrices = net._entries.transpose(0, 2, 1).astype(np.uint64)
    given = (np.full((1, net.s), net.b, dtype=np.uint64), matrices[None])
    return qmcpy.DigitalNetAnyBases(
        net.s // options.get("alpha", 1), randomize=None, bases_generating_matrices=given, n_lim=net.size, **options
    )


def test_scipys_sobol():
    net, points = en.sobol(s=6, m=30), qmc.Sobol(6, scramble=False).random(512)
    assert oracle.compare(points, net, order="gray").correctly_rounded == 1
    assert [finding.kind for finding in oracle.compare(points, net).findings] == ["gray-order"]
    scrambled = qmc.Sobol(6, rng=1).random(512)
    assert oracle.t_value_of_points(scrambled, b=2) == en.t_value(net.truncate(m=9))


@pytest.mark.parametrize("alpha", [1, 2])
@pytest.mark.parametrize("order, theirs", [("natural", "RADICAL INVERSE"), ("gray", "GRAY")])
def test_qmcpy_in_base_2(alpha, order, theirs):
    net = en.sobol(s=3 * alpha, m=16)
    generator = qmcpy.DigitalNetB2(
        3, randomize=None, generating_matrices=columns(net), msb=True, alpha=alpha, order=theirs
    )
    assert oracle.compare(generator(256), en.interlace(net, alpha), order=order).ok


@pytest.mark.parametrize(
    "net", [en.faure(b=5, s=4, m=5), en.goda_suzuki_yoshiki(b=17, s=1, beta=3, g=4, w=1)], ids=["faure", "optimal"]
)
def test_qmcpy_in_odd_bases(net):
    assert oracle.compare(any_bases(net)(625), net).ok


def test_qmcpys_nested_scramble_keeps_the_t_value():
    assert oracle.t_value_of_points(qmcpy.Faure(3, randomize="NUS", seed=1)(81), b=3) == 0


def test_faults_seen_in_qmcpy_2_4():
    wide = np.array([[2**59, 2**58]], dtype=np.uint64)
    sixteens = en.DigitalNet([[[16]] * 16], b=17)
    for points, net in (
        (qmcpy.DigitalNetB2(1, randomize=None, generating_matrices=wide, msb=True)(4), en.sobol(s=1, m=2)),
        (any_bases(sixteens)(17), sixteens),
    ):
        kinds = [finding.kind for finding in oracle.compare(points, net).findings]
        assert ("out-of-range" in kinds) == (points >= 1).any()
    points = qmcpy.Faure(2, alpha=2, randomize=None)(16)
    assert (points[:, 0] != points[:, 1]).any() or oracle.t_value_of_points(points, b=2) == 3


def test_the_engine_draws_the_net():
    net = en.faure(b=3, s=2, m=50)
    engine = NetEngine(net)
    assert isinstance(engine, qmc.QMCEngine) and engine.d == 2
    assert (np.vstack([engine.random(np.int8(100)), engine.random(100)]) == net.to_numpy(0, 200)).all()
    assert (engine.reset().fast_forward(2**70).random(2) == net.to_numpy(2**70, 2**70 + 2)).all()
    assert sorted(NetEngine(net).integers(9, n=9)[:, 0]) == list(range(9))
    with pytest.raises(ValueError, match="has 9 points"):
        NetEngine(net.truncate(m=2)).random(10)


def test_the_engine_serves_scipys_quadrature():
    result = integrate.qmc_quad(
        lambda x: x[0] * x[1], [0, 0], [1, 1], n_points=729, qrng=NetEngine(en.faure(b=3, s=2, m=6), seed=1)
    )
    assert abs(result.integral - 0.25) < 1e-3 and result.standard_error > 0
