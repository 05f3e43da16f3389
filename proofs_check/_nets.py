"""The net of a case, from whichever of its parameters were given."""

import random
from typing import Any

from exactnet import DigitalNet, chen_skriganov, goda_suzuki_yoshiki, interlace, random_net
from exactnet._constructions.chen_skriganov import require_buildable
from exactnet._constructions.goda_suzuki_yoshiki import least_g
from exactnet._support.arguments import least_prime_from

from ._results import Json


def with_defaults(given: Json, *, beta: int | None = None) -> Json:
    """Fill in b, s, β, g and w: as Theorem 1 asks if alpha is among the parameters, and else small."""
    s, alpha = given.get("s", 1), given.get("alpha")
    beta = beta or given.get("beta", 2 * alpha if alpha else 2)
    small_g = 2 if given.get("b", 2 * beta * s) >= 2 * beta * s else 1
    g = given.get("g", least_g(alpha, s, beta) if alpha else small_g)
    b = given.get("b") or least_prime_from(beta * g * s)
    return {"b": b, "s": s, "beta": beta, "g": g, "w": given.get("w", 1)} | given | {"beta": beta}


def _nodes(p: Json) -> Any:
    count = p["beta"] * p["g"] * p["s"]
    if "seed" not in p or p["b"] < count:
        return p.get("nodes")
    require_buildable(p["b"], p["beta"] * p["s"], p["g"], p["w"])
    generator = random.Random(p["seed"])
    distinct: dict[int, None] = {}
    while len(distinct) < count:
        distinct[generator.randrange(p["b"])] = None
    return list(distinct)


def constructed(p: Json) -> DigitalNet:
    return goda_suzuki_yoshiki(b=p["b"], s=p["s"], beta=p["beta"], g=p["g"], w=p["w"], nodes=_nodes(p))


def before_interlacing(p: Json) -> DigitalNet:
    """Q in βs dimensions: seeded random matrices if m is given, and else Chen and Skriganov's."""
    if "m" in p:
        return random_net(b=p["b"], s=p["beta"] * p["s"], m=p["m"], seed=p.get("seed", 0))
    return chen_skriganov(b=p["b"], s=p["beta"] * p["s"], g=p["g"], w=p["w"], nodes=_nodes(p))


def interlaced(p: Json) -> DigitalNet:
    return interlace(before_interlacing(p), p["beta"]) if "m" in p else constructed(p)
