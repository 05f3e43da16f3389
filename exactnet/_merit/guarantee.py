"""Proof that the dual's Hamming weight exceeds a bound: then any that many digits of the points are uniform."""

from .._duality.bounds import WeightBounds
from .._duality.certificates.method import by_certificate
from .._duality.macwilliams_cost import macwilliams_cost
from .._duality.minimum import tighten
from .._duality.search import search_cost
from .._net import DigitalNet
from .._support.limits import SECOND, limit


def hamming_exceeds(net: DigitalNet, bound: int, effort: int | float) -> tuple[bool, str]:
    """Whether ϰ(P) > bound is proven with steps of at most `effort` nanoseconds, and on what grounds."""
    bounds = WeightBounds(net, None)
    bounds.offer_obvious_words()
    if bounds.upper > bound and by_certificate(bounds, limit("max_seconds") * SECOND) and bounds.lower > bound:
        return True, f"the dual's Hamming weight exceeds {bound} by a certificate, checked against the matrices"
    if bounds.upper > bound:
        # A search that cannot finish would only delay the refusal, so it just looks for a light word.
        hopeless = min(search_cost(net, None, bound), macwilliams_cost(net, None, bound)) > effort
        tighten(bounds, up_to=bound, effort=min(effort, SECOND // 5) if hopeless else effort)
    if bounds.lower > bound:
        return True, f"the dual's Hamming weight exceeds {bound} by complete search"
    if bounds.upper <= bound:
        return False, f"the dual has a word of Hamming weight {bounds.upper}"
    return False, f"a search within the limits proves only a Hamming weight of at least {bounds.lower}"
