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


class NetEngine(QMCEngine):
    """Draws the correctly rounded points of a net in turn.

    With `seed` (an integer or a NumPy generator), a random digital shift fills every digit that a
    double holds. `scipy.integrate.qmc_quad` uses that for its independent estimates.

    >>> from exactnet import faure
    >>> NetEngine(faure(b=2, s=2, m=4)).fast_forward(2).random(2).tolist()
    [[0.25, 0.75], [0.75, 0.25]]
    """

    def __init__(self, net: PointSet, order: str = "natural", *, seed: Any = None) -> None:
        super().__init__(d=require_point_set(net).s)
        self.order = check.choice("order", order, ORDERS)
        self._init_quad = {"net": net, "order": order}
        if seed is not None:
            digits = max(net.n, len(expand(2**53, net.b)))
            plain: Any = net.net if isinstance(net, ShiftedNet) else net
            net = digital_shift(plain, seed=int(np.random.default_rng(seed).integers(2**63)), n=digits)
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
