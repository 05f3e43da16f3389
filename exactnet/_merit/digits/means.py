"""The mean of a product of expansions over a net, by the cheaper of the two ways or by the one named."""

from collections.abc import Sequence
from fractions import Fraction

from ..._net import DigitalNet
from ..._support.limits import require_affordable
from ..._support.text import amount
from .evaluation import evaluation_cost, mean_over_points
from .expansion import Expansion, Part
from .planning import plan_digits
from .subspaces import mean_by_digits


class NetMean:
    """N^-1 Σ_z Π_j F_j(z_j), with its method and its estimate known before the work starts."""

    def __init__(self, net: DigitalNet, expansions: Sequence[Expansion], method: str = "auto") -> None:
        self._net, self._expansions = net, expansions
        costs = {}
        if method != "digits":
            costs["points"] = evaluation_cost(expansions, net.size)
        if method != "points":
            costs["digits"], self._plan = plan_digits(net, expansions)
        self.method = min(costs, key=costs.__getitem__)
        self.nanoseconds = costs[self.method]

    def require_affordable(self, hint: str = "") -> None:
        work = f'the method "{self.method}" on {amount(self._net.size)} points in {self._net.s} dimensions'
        require_affordable(work, nanoseconds=self.nanoseconds, hint=hint)

    def value(self) -> Fraction:
        net = self._net
        self.require_affordable()
        if self.method == "points":
            return mean_over_points(net._entries, self._expansions, [Part.whole(net.n)] * net.s)
        return mean_by_digits(net, self._expansions, self._plan)
