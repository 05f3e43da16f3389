"""Section 3.3 as the statements meet it: nets from options, and the hypothesis that a net is the paper's."""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import wraps
from typing import Annotated, Any

from sympy import floor

import exactnet as en
from exactnet import DigitalNet, InvalidInput
from exactnet._support import arguments as check
from exactnet._support.limits import require_affordable
from exactnet._support.text import brief

from ..toolkit import Case, Claim, Formula, Json, Kind, Misfit, Prime, Verdict

T_PRIME = Formula("t' =", lambda s, beta: floor(s * (beta - 1) / 2))
SIZES_ONLY = "it uses only the net's sizes"
ENUMERATED = ("b=2 s=1 beta=2 g=1 w=3", "b=5 s=1 beta=2 g=2 w=1,2")
SEARCHED = ("b=13 s=2 beta=3 g=2 w=2", "b=17 s=1 beta=4 g=4 w=1,2")
ORDERS = (
    "b=7 s=2 beta=3 g=1 w=4",
    "b=17 s=1 beta=4 g=4 w=1",
    "b=2 s=2 beta=2 m=10 seed=1",
    "b=3 s=1 beta=3 m=7 seed=1",
)
THEOREM = ("alpha=2 s=1 w=1,2", "alpha=3 s=1 w=1")


def over_a_prime_field(name: str, net: DigitalNet) -> DigitalNet:
    if net.polynomial is not None:
        raise InvalidInput(f"the paper's statements ask for a prime b, but {name} is over GF({brief(net.b)})")
    return net


PrimeNet = Annotated[DigitalNet, over_a_prime_field]


def sizes(
    *,
    b: int | None = None,
    s: int = 1,
    beta: int | None = None,
    g: int | None = None,
    w: int = 1,
    alpha: int | None = None,
) -> Json:
    """Fill in b, β and g: the least that Theorem 1 admits if alpha is given, and else small."""
    alpha = None if beta and g else alpha
    beta = beta or (2 * alpha if alpha else 2)
    if g is None:
        g = max(2 * alpha * s, T_PRIME(s=s, beta=beta)) if alpha else 2 if b is None or b >= 2 * beta * s else 1
    require_affordable("listing the nodes", memory=8 * beta * g * s)
    return {"b": b or check.least_prime_from(beta * g * s), "s": s, "beta": beta, "g": g, "w": w, "alpha": alpha}


@wraps(sizes)  # The options are read from the signature.
def theorem_sizes(*, alpha: int = 2, **given: int) -> Json:
    """For a statement that takes alpha itself."""
    return sizes(alpha=alpha, **given) | {"alpha": alpha}


@wraps(sizes)
def small_sizes(*, alpha: int = 2, beta: int = 2, g: int = 1, **given: int) -> Json:
    """For a statement that takes alpha, but not the large nets of Theorem 1."""
    return sizes(beta=beta, g=g, **given) | {"alpha": alpha}


def sizes_at_order(
    *,
    b: int | None = None,
    s: int = 1,
    beta: int | None = None,
    g: int | None = None,
    w: int = 1,
    m: int | None = None,
    seed: int | None = None,
    nodes: Sequence[int] | None = None,
    alpha: int = 2,
) -> Json:
    """Lemmas 2 and 3 call the interlacing order α, and the construction calls it β. With m, the net is random."""
    order = beta or alpha
    if m is not None:
        return {"b": b or 2, "s": s, "beta": order, "m": m, "seed": seed, "alpha": order}
    chosen = sizes(b=b, s=s, beta=order, g=g, w=w)
    return {name: value for name, value in chosen.items() if value} | {"seed": seed, "nodes": nodes, "alpha": order}


def _nodes(b: int, count: int, rule: str, seed: int | None, nodes: Sequence[int] | None) -> Sequence[int] | None:
    if b < count:
        least = check.least_prime_from(count)
        raise Misfit(
            f"b must be at least {rule} = {brief(count)}, not {b}; the least prime that works is {brief(least)}"
        )
    if seed is None:
        return nodes
    if nodes is not None:
        raise InvalidInput("give seed or nodes, not both")
    require_affordable("drawing the nodes", nanoseconds=2000 * count, memory=100 * count)
    generator, distinct = random.Random(seed), dict[int, None]()
    while len(distinct) < count:
        distinct[generator.randrange(b)] = None
    return list(distinct)


def constructed(
    *, b: Prime, s: int, beta: int, g: int, w: int, seed: int | None = None, nodes: Sequence[int] | None = None
) -> DigitalNet:
    """P, with random nodes if there is a seed."""
    nodes = _nodes(b, beta * g * s, "beta·g·s", seed, nodes)
    return en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w, nodes=nodes)


def chen_skriganov(
    *, b: Prime, s: int, g: int, w: int, seed: int | None = None, nodes: Sequence[int] | None = None
) -> DigitalNet:
    return en.chen_skriganov(b=b, s=s, g=g, w=w, nodes=_nodes(b, g * s, "g·s", seed, nodes))


def before_interlacing(
    *,
    b: Prime,
    s: int,
    beta: int,
    g: int = 1,
    w: int = 1,
    m: int | None = None,
    seed: int | None = None,
    nodes: Sequence[int] | None = None,
) -> DigitalNet:
    """Q in βs dimensions: seeded random matrices if m is given, and else Chen and Skriganov's."""
    if m is not None:
        return en.random_net(b=b, s=beta * s, m=m, seed=seed or 0)
    return chen_skriganov(b=b, s=beta * s, g=g, w=w, seed=seed, nodes=nodes)


@wraps(before_interlacing)
def interlaced(*, m: int | None = None, **given: Any) -> DigitalNet:
    return constructed(**given) if m is None else en.interlace(before_interlacing(m=m, **given), given["beta"])


def net_sizes(net: DigitalNet, beta: int | None, g: int | None) -> Json:
    """b, s, β, g and w of a net with βgw rows and gw columns. A constructed net knows its own g."""
    built = net.construction
    if g is None and built is None:
        raise InvalidInput("g must be given for a net that did not come unchanged from the construction")
    g, beta = g or built.g, beta or max(1, net.n // net.m)  # type: ignore[union-attr]
    if net.m % g or net.n != beta * net.m:
        shape = f"the matrices must have g·w columns and {beta}·g·w rows for g = {g}, not {net.m} and {net.n}"
        raise (InvalidInput if net.m % g else Misfit)(shape)
    nodes = built.nodes if built and built.nodes != tuple(range(len(built.nodes))) else None
    return {"b": net.b, "s": net.s, "beta": beta, "g": g, "w": net.m // g, "nodes": nodes}


def dealt(net: DigitalNet, beta: int) -> DigitalNet:
    """The net whose interlacing this is: its own rows, dealt out in turn."""
    return DigitalNet([matrix[i::beta] for matrix in net.entries for i in range(beta)], net.b)


def recognised(net: DigitalNet) -> en.Construction | None:
    """The parameters from which Section 3.3 builds these very matrices, wherever they came from."""
    if net.construction or net.n % net.m:
        return net.construction
    beta = net.n // net.m
    rows = dealt(net, beta).entries.reshape(-1, net.m).tolist()
    # The first row for a node z is 1, z, z², ..., and the others start with 0.
    nodes = [row[1] if net.m > 1 else i for i, row in enumerate(rows) if row[0]]
    g = max(1, len(nodes) // (beta * net.s))
    with suppress(InvalidInput):
        built = en.goda_suzuki_yoshiki(b=net.b, s=net.s, beta=beta, g=g, w=net.m // g, nodes=nodes)
        return built.construction if built == net else None
    return None


def underlying(net: DigitalNet, beta: int, q: DigitalNet | None) -> DigitalNet | None:
    """`q` if it is given, or else the Chen–Skriganov net behind a P of Section 3.3."""
    if q is None:
        built = recognised(net)
        return en.chen_skriganov(b=net.b, s=beta * net.s, g=built.g, w=built.w, nodes=built.nodes) if built else None
    expected = (net.b, beta * net.s, net.n // beta, net.m)
    if (q.b, q.s, q.n, q.m) != expected:
        raise InvalidInput(f"q must have (b, s, n, m) = {expected}, not {(q.b, q.s, q.n, q.m)}")
    return q


@dataclass
class Inapplicable(Kind):
    """Why a claim of the paper does not apply, where the other claims go on."""

    reason: str
    verdicts = (Verdict.NOT_APPLICABLE,)

    def decide(self) -> Claim:
        return Claim(self.name, Verdict.NOT_APPLICABLE, self.reason)


def expect_construction(case: Case, net: DigitalNet, g: int | None, *own_bounds: object) -> None:
    """The paper speaks only of its own nets. On any other, its conclusions can fail, but the statement cannot hold.

    Bounds of the user's own are about whatever net the user gives.
    """
    case.since_revision(2)
    built = recognised(net)
    if (built is None or g not in (None, built.g)) and all(bound is None for bound in own_bounds):
        net_of_paper = "a net of Section 3" + (f" with g = {g}" if g else "")
        case.claim(Inapplicable("construction", f"this is not {net_of_paper}, so the paper claims nothing of it"))


def require_theorem(case: Case, sizes: Json, hint: str = "") -> None:
    """The hypotheses on the sizes that Theorem 1 and Propositions 2 and 3 share."""
    b, s, beta, g, alpha = (sizes[name] for name in ("b", "s", "beta", "g", "alpha"))
    least = (
        ("alpha", alpha, "", 2),
        ("beta", beta, "2·alpha = ", 2 * alpha),
        ("g", g, "2·alpha·s = ", 2 * alpha * s),
        ("g", g, "⌊s(beta-1)/2⌋ = ", T_PRIME(s=s, beta=beta)),
        ("b", b, "beta·g·s = ", beta * g * s),
    )
    unmet = [
        f"{name} must be at least {rule}{bound}, not {value}" for name, value, rule, bound in least if value < bound
    ]
    case.require(not unmet, "; ".join(unmet) + hint)
