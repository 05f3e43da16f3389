"""Weight enumerators: how many dual words there are of each weight."""

import math
from collections import Counter

from .._net import DigitalNet, require_net
from .._net.digits import weight
from .._support import arguments as check
from .._support.clock import deadline
from .dual import DualNet, literal_dual
from .macwilliams import enumerator_by_points
from .macwilliams_cost import macwilliams_cost


def _enumerator(net: DigitalNet, alpha: int | None, method: str, time_limit: float | None) -> dict[int, int]:
    dual = DualNet(require_net(net))
    check.choice("method", method, ("auto", "macwilliams", "definition"))
    with deadline(time_limit):
        if method == "auto" and macwilliams_cost(net, alpha, math.inf) < dual._listing_cost():
            method = "macwilliams"
        if method == "macwilliams":
            return enumerator_by_points(net, alpha, math.inf)
        words = (literal_dual(net) if method == "definition" else dual)._listed()
        return dict(sorted(Counter(weight(k, net.b, alpha) for k in words).items()))


def hamming_enumerator(net: DigitalNet, method: str = "auto", *, time_limit: float | None = None) -> dict[int, int]:
    r"""The number of words $k \in P^\perp$ with $\varkappa(k) = w$, for each w that occurs.

    Args:
        net: Any digital net.
        method: "definition" lists the dual; "macwilliams" sums over the points; "auto" takes the cheaper.
        time_limit: Seconds after which `Undecided` is raised.

    Returns:
        A mapping from w to the count, in ascending order. It starts with the zero word.

    Examples:
        The dual of this net is Hamming's code of length 7.

        >>> hamming_enumerator(DigitalNet([[[j >> 2, j >> 1 & 1, j & 1]] for j in range(1, 8)], b=2))
        {0: 1, 3: 7, 4: 7, 7: 1}
    """
    return _enumerator(net, None, method, time_limit)


def dick_enumerator(
    net: DigitalNet, alpha: int, method: str = "auto", *, time_limit: float | None = None
) -> dict[int, int]:
    r"""The number of words $k \in P^\perp$ with $\mu_\alpha(k) = w$, for each w that occurs.

    Args:
        net: Any digital net.
        alpha: The order; 1 gives the NRT enumerator.
        method: As in `hamming_enumerator`.
        time_limit: Seconds after which `Undecided` is raised.

    Returns:
        A mapping from w to the count, in ascending order. It starts with the zero word.

    Examples:
        A (0, m, s)-net has no word of NRT weight from 1 to m.

        >>> from exactnet import faure
        >>> counts = dick_enumerator(faure(b=3, s=3, m=4), 1)
        >>> list(counts)[:2], sum(counts.values()) == 3 ** (3 * 4 - 4)
        ([0, 5], True)
    """
    return _enumerator(net, check.positive("alpha", alpha), method, time_limit)
