"""The paper's hypotheses and bounds, as formulas in its parameters."""

from fractions import Fraction
from typing import Any

from exactnet import DigitalNet, InvalidInput
from exactnet._net import require_net
from exactnet._support import arguments as check

from ._results import Json


def interlaced_t(alpha: int, m: int, s: int, t_prime: int = 0) -> int:
    """Lemma 2."""
    return alpha * min(m, t_prime + s * (alpha - 1) // 2)


def interlaced_weight(alpha: int, m: int, s: int, t_prime: int = 0) -> int:
    """Lemma 2 and, for t' = 0, Lemma 4."""
    return max(0, alpha * (m - t_prime - s * (alpha - 1) // 2)) + 1


def propagated_t(t: int, alpha: int, lower_order: int) -> int:
    """Lemma 3: ⌈t α'/α⌉."""
    return -(-t * lower_order // alpha)


def interpolation_weights(alpha: int, beta: int) -> tuple[Fraction, Fraction]:
    """A_αβ and B_αβ of Section 4.2."""
    return Fraction(alpha - 1, beta - 1), Fraction(beta - alpha, beta - 1)


def unmet_in_theorem1(*, b: int, s: int, beta: int, g: int, alpha: int, **_: Any) -> str:
    """The hypotheses of Theorem 1 and Propositions 2 and 3 that are not met, or the empty string."""
    least = (
        ("alpha", alpha, "2", 2),
        ("beta", beta, f"2·alpha = {2 * alpha}", 2 * alpha),
        ("g", g, f"2·alpha·s = {2 * alpha * s}", 2 * alpha * s),
        ("g", g, f"⌊s(beta-1)/2⌋ = {s * (beta - 1) // 2}", s * (beta - 1) // 2),
        ("b", b, f"beta·g·s = {beta * g * s}", beta * g * s),
    )
    return "; ".join(
        f"{name} must be at least {rule}, not {value}" for name, value, rule, bound in least if value < bound
    )


def claimed_bound(statement: str, claim: str, p: Json) -> int:
    """The bound that a claim on a minimum weight or a t-value tests, from a result's parameters alone."""
    if f"{claim}_bound" in p:
        return int(p[f"{claim}_bound"])
    match statement, claim:
        case "lemma1" | "lemma4", "hamming":
            return int(p["g"] + 1)
        case "lemma1", "nrt":
            return int(p["g"] * p["w"] + 1)
        case "lemma4", "dick":
            return interlaced_weight(p["beta"], p["g"] * p["w"], p["s"])
        case "t-values", "chen_skriganov":
            return 0
        case "t-values", "t":
            return interlaced_t(p["beta"], p["m"], p["s"])
        case "lemma2", "t":
            return interlaced_t(p["alpha"], p["m"], p["s"], p["t_prime"])
        case "lemma2", "dick":
            return interlaced_weight(p["alpha"], p["m"], p["s"], p["t_prime"])
        case "lemma3", _ if "t_bound" in p:
            return int(p["t_bound"])
        case "lemma3", _:
            return propagated_t(p["t"], p["alpha"], int(claim.removeprefix("order_")))
        case "proposition2", "hamming":
            return int(2 * p["alpha"] * p["s"] + 1)
    raise KeyError(f"{statement} has no bound called {claim}")


def optional(name: str, value: Any, least: int = 0) -> int | None:
    return None if value is None else check.integer(name, value, least)


def net_parameters(net: DigitalNet, beta: int | None, g: int | None) -> Json:
    """b, s, β, g and w of a net with βgw rows and gw columns. A constructed net knows its own g."""
    built = require_net(net)._construction
    if g is None and built is None:
        raise InvalidInput("g must be given for a net that did not come unchanged from the construction")
    g = built.g if g is None and built is not None else check.positive("g", g)
    beta = max(1, net.n // net.m) if beta is None else check.positive("beta", beta)
    if net.m % g or net.n != beta * net.m:
        raise InvalidInput(
            f"the matrices must have g·w columns and {beta}·g·w rows for g = {g}, not {net.m} and {net.n}"
        )
    parameters: Json = {"b": net.b, "s": net.s, "beta": beta, "g": g, "w": net.m // g}
    if built is not None and built.nodes != tuple(range(len(built.nodes))):
        parameters["nodes"] = built.nodes
    return parameters
