from ..toolkit import DEFAULT_EFFORT, Case, Formula, Json, Natural, Positive, WeightAtLeast, statement
from ._construction import PrimeNet, chen_skriganov, expect_construction, net_sizes, sizes

HAMMING = Formula(r"\varkappa(P) \ge", lambda g: g + 1)
NRT = Formula(r"\mu_1(P) \ge", lambda g, w: g * w + 1)


def _sizes(*, b: int | None = None, s: int = 2, g: int | None = None, w: int = 1) -> Json:
    return sizes(b=b, s=s, beta=1, g=g, w=w) | {"beta": None}


@statement(
    position=10,
    cases=("b=2 s=2 g=1 w=4", "b=5 s=2 g=2 w=2", "b=17 s=4 g=4 w=1,2"),
    complete=_sizes,
    nets=chen_skriganov,
)
def lemma1(
    case: Case,
    net: PrimeNet,
    *,
    g: Positive | None = None,
    hamming_bound: Natural | None = None,
    nrt_bound: Natural | None = None,
    method: str = "auto",
    effort: float = DEFAULT_EFFORT,
) -> None:
    """Lemma 1: the minimum weights of a Chen–Skriganov net.

    Such a net has ϰ(P) ≥ g + 1 and μ_1(P) ≥ gw + 1.

    Args:
        net: Any net with square matrices of size gw.
        g: The nodes for each matrix. A net that comes straight from the construction knows its own.
        hamming_bound: Your own bound, in place of g + 1.
        nrt_bound: Your own bound, in place of gw + 1.
        method: As in `exactnet.min_hamming_weight`.
        effort: Estimated seconds for an exact minimum, once its bound is decided.

    Examples:
        >>> import exactnet as en
        >>> lemma1(en.chen_skriganov(b=5, s=2, g=2, w=2)).verdict.value
        'holds'
    """
    p = net_sizes(net, 1, g) | {"beta": None}
    case.label(**p)
    hamming = HAMMING(**p) if hamming_bound is None else hamming_bound
    nrt = NRT(**p) if nrt_bound is None else nrt_bound
    case.claim(
        WeightAtLeast("hamming", net, None, hamming, method=method, effort=effort),
        WeightAtLeast("nrt", net, 1, nrt, method=method, effort=effort),
    )
    expect_construction(case, net, p["g"], hamming_bound, nrt_bound)
