"""What Lemmas 5 and 6 and Proposition 1 share: coefficients vanish beyond a distance, and that distance is sharp."""

from exactnet import WalshCoefficients

from ..toolkit import Case, Json, Sharp, Vanishing

METHODS = ("enumeration", "spans")


def require_pairs(case: Case, b: int, digits: int, distance: int, s: int = 1) -> None:
    case.require(
        digits * s > distance,
        f"0 pairs k, l < {b}^{digits} have ϰ(k ⊖ l) > {distance}; digits must be at least {distance // s + 1}",
    )


def claim_sparsity(
    case: Case, families: list[WalshCoefficients], distance: int, digits: int | None, method: str
) -> None:
    """Each family vanishes beyond the distance: in a range, and everywhere unless `digits` fixes the range."""
    require_pairs(case, families[0].b, digits or distance + 1, distance)
    for family in families:
        suffix = f"-{family.order}" if len(families) > 1 else ""
        case.claim(Vanishing(f"range{suffix}", family, distance, digits or distance + 1, method))
        if digits is None and method != "enumeration":
            case.claim(Vanishing(f"everywhere{suffix}", family, distance))
    found = families[-1].non_zero_distances(distance + 1)
    # A finite range may hold though a larger distance occurs beyond it, and then this one is not sharp.
    if distance in found and (distance + 1 not in found or any(claim.verdict != "holds" for claim in case.claims)):
        case.claim(Sharp("sharp", families[-1], distance, needs=[claim.name for claim in case.claims]))


def with_degree(default: int, *, b: int = 2, r: int | None = None, alpha: int | None = None) -> Json:
    """The kernel of smoothness α has the periodic part of degree r = 2α."""
    return {"b": b, "r": r or (2 * alpha if alpha else default), "alpha": None if r else alpha}
