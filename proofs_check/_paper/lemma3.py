from sympy import ceiling

from exactnet import t_value

from ..toolkit import Case, Formula, Natural, Positive, TValueAtMost, statement
from ._construction import ORDERS, PrimeNet, interlaced, sizes_at_order

PROPAGATED = Formula("t' =", lambda t, alpha, alphaprime: ceiling(t * alphaprime / alpha))


@statement(position=30, cases=ORDERS, complete=sizes_at_order, nets=interlaced)
def lemma3(
    case: Case,
    net: PrimeNet,
    *,
    alpha: Positive,
    t: Natural | None = None,
    t_bound: Natural | None = None,
    method: str = "auto",
) -> None:
    """Lemma 3: a net of one order has every lower order.

    An order α (t, m, s)-net is an order α' net with t' = ⌈tα'/α⌉, for every α' < α.

    Args:
        net: Any net with at least αm rows.
        alpha: Its order.
        t: A t-value that it has at that order; by default the least.
        t_bound: Your own bound, at every lower order.
        method: As in `exactnet.t_value`.

    Examples:
        >>> import exactnet as en
        >>> result = lemma3(en.optimal_order_net(alpha=2, s=1, w=1), alpha=4)
        >>> result.parameters["t"], [claim.figures["bound"] for claim in result.claims]
        (3, [1, 2, 3])
    """
    case.label(b=net.b, s=net.s, m=net.m, alpha=alpha, t_bound=t_bound)
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    case.require(net.n >= alpha * net.m, f"n must be at least alpha·m = {alpha * net.m}, not {net.n}")
    least = t_value(net, alpha, method)
    t = least if t is None else t
    case.label(t=t)
    case.require(least <= t <= alpha * net.m, f"t must lie between {least} and alpha·m = {alpha * net.m}, not {t}")
    for lower in range(1, alpha):
        bound = PROPAGATED(t=t, alpha=alpha, alphaprime=lower) if t_bound is None else t_bound
        case.claim(TValueAtMost(f"order_{lower}", net, lower, bound, method=method))
