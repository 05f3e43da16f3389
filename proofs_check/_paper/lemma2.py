from sympy import Max, Min, floor

from exactnet import DigitalNet, interlace, t_value

from ..toolkit import DEFAULT_EFFORT, Case, Formula, Natural, Positive, TValueAtMost, WeightAtLeast, statement
from ._construction import ORDERS, before_interlacing, over_a_prime_field, sizes_at_order

T = Formula("t =", lambda alpha, m, s, tprime: alpha * Min(m, tprime + floor(s * (alpha - 1) / 2)))
DICK = Formula(
    r"\mu_\alpha(P) \ge", lambda alpha, m, s, tprime: Max(0, alpha * (m - tprime - floor(s * (alpha - 1) / 2))) + 1
)


@statement(position=20, cases=ORDERS, complete=sizes_at_order, nets=before_interlacing)
def lemma2(
    case: Case,
    q: DigitalNet,
    *,
    alpha: Positive,
    t_bound: Natural | None = None,
    dick_bound: Natural | None = None,
    method: str = "auto",
    effort: float = DEFAULT_EFFORT,
) -> None:
    """Lemma 2: interlacing gives a net of higher order.

    If Q is a (t', m, αs)-net, its interlacing P has order α with t = α min(m, t' + ⌊s(α-1)/2⌋), and so
    μ_α(P) ≥ αm - t + 1.

    Args:
        q: Any net with square matrices. Its t' is computed.
        alpha: The order of the interlacing.
        t_bound: Your own bound on t.
        dick_bound: Your own bound on μ_α(P).
        method: As in `exactnet.min_hamming_weight`.
        effort: Estimated seconds for an exact minimum, once its bound is decided.

    Examples:
        >>> import exactnet as en
        >>> result = lemma2(en.sobol(s=4, m=6), alpha=2)
        >>> result.verdict.value, result.parameters["t_prime"] == en.t_value(en.sobol(s=4, m=6))
        ('holds', True)
    """
    over_a_prime_field("q", q)
    case.label(
        b=q.b, s=None if q.s % alpha else q.s // alpha, m=q.m, alpha=alpha, t_bound=t_bound, dick_bound=dick_bound
    )
    case.require(alpha >= 2, f"alpha must be at least 2, not {alpha}")
    case.require(q.s % alpha == 0, f"the dimension of Q must be a multiple of alpha = {alpha}, not {q.s}")
    case.require(q.n == q.m, f"the matrices of Q must be square, not {q.n} × {q.m}")
    t_prime = t_value(q, method=method)
    case.label(t_prime=t_prime)
    net = case.nets["P"] = interlace(q, alpha)
    p = {"alpha": alpha, "m": net.m, "s": net.s, "tprime": t_prime}
    case.claim(
        TValueAtMost("t", net, alpha, T(**p) if t_bound is None else t_bound, method=method),
        WeightAtLeast(
            "dick", net, alpha, DICK(**p) if dick_bound is None else dick_bound, method=method, effort=effort
        ),
    )
