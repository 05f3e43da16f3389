"""Any net as a `scipy.stats.qmc.QMCEngine`."""

from typing import Any, Self

import numpy as np
from scipy.stats.qmc import QMCEngine

from ._constructions.randomised import digital_shift
from ._net import ORDERS, PointSet, ShiftedNet, require_point_set
from ._net.digits import expand
from ._support import arguments as check
from ._support.exceptions import InvalidInput
from ._support.text import brief

__all__ = ["NetEngine"]


def _drawn_seed(rng: Any) -> int | None:
    """One integer, which seeds both the shift and the generator that SciPy spawns further engines from."""
    if rng is None:
        return None
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InvalidInput(f"rng must be a non-negative integer or a NumPy generator, not {brief(rng)}") from None
    return int(generator.integers(2**63))


class NetEngine(QMCEngine):
    """A SciPy engine that draws the correctly rounded points of a net in turn.

    With `rng`, a random digital shift fills every digit that a double holds. `scipy.integrate.qmc_quad` derives its
    independent estimates from that generator, so the same `rng` gives the same result.

    Args:
        net: A `DigitalNet` or a `ShiftedNet`.
        order: "natural" or "gray", as in `DigitalNet.points`.
        rng: Anything that `numpy.random.default_rng` takes. Without it, the points are the net's own.
        seed: SciPy's older name for `rng`.

    Examples:
        >>> from exactnet import faure
        >>> NetEngine(faure(b=2, s=2, m=4)).fast_forward(2).random(2).tolist()
        [[0.25, 0.75], [0.75, 0.25]]
        >>> from scipy.integrate import qmc_quad
        >>> engine = NetEngine(faure(b=2, s=2, m=10), rng=1)
        >>> print(round(qmc_quad(lambda x: x[0] * x[1], [0, 0], [1, 1], qrng=engine).integral, 2))
        0.25
    """

    def __init__(self, net: PointSet, order: str = "natural", *, rng: Any = None, seed: Any = None) -> None:
        if rng is not None and seed is not None:
            raise TypeError("give either rng or its older name seed, not both")
        drawn = _drawn_seed(rng if seed is None else seed)
        super().__init__(d=require_point_set(net).s, rng=drawn)
        self.order = check.choice("order", order, ORDERS)
        self._init_quad = {"net": net, "order": order}  # qmc_quad builds its further engines from these.
        if drawn is not None:
            digits = max(net.n, len(expand(2**53, net.b)))
            plain: Any = net.net if isinstance(net, ShiftedNet) else net
            net = digital_shift(plain, seed=drawn, n=digits)
        self.net = net

    def _advanced(self, n: Any) -> int:
        stop = int(self.num_generated) + check.integer("n", n, 0)
        if stop > self.net.size:
            raise InvalidInput(f"the net has {brief(self.net.size)} points, too few to reach index {brief(stop - 1)}")
        return stop

    def _random(self, n: int = 1, *, workers: int = 1) -> np.ndarray:
        return self.net.to_numpy(self.num_generated, self._advanced(n), self.order)

    def random(self, n: int = 1, *, workers: int = 1) -> np.ndarray:
        """The next n points."""
        # As a Python integer, so that the count of points drawn cannot overflow.
        return np.asarray(super().random(check.integer("n", n, 0), workers=workers))

    def fast_forward(self, n: int) -> Self:
        """Skip n points, at no cost."""
        self.num_generated = self._advanced(n)
        return self
