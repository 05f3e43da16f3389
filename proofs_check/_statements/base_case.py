"""The base of Lemma 6's induction: b̂_{2,per}(k, l) ≠ 0 only in six cases, each at distance at most 2."""

from collections import defaultdict

from exactnet._net.digits import combine, positions, weight
from exactnet._walsh.cyclotomic import checked_base

from .._claims import coefficient_evidence
from .._identities import OfPair, all_pairs, range_digits
from .._results import Claim, Result, Verdict, auditing, figures
from .._sparsity import Coefficients, pair_cost


def base_case(
    *, b: int, digits: int | None = None, coefficient: OfPair | None = None, time_limit: float | None = None
) -> Result:
    """The case list for all k, l < b^digits. `coefficient` replaces b̂_{2,per}(k, l) by your own."""
    b = checked_base(b)
    digits = range_digits(digits, b, lambda _: 2 * pair_cost(b, 2))
    with auditing("base-case", time_limit, {"b": b, "r": 2, "digits": digits}) as audit:
        audit.add(_case_list(b, digits, coefficient or Coefficients("periodic", 2, b)))
    return audit.result


def _cases(k: int, l: int, b: int) -> list[str]:
    def primed(index: int | None) -> int | None:
        """Without its highest non-zero digit."""
        return index % b ** (positions(index, b)[0] - 1) if index else None

    k_1, l_1 = primed(k), primed(l)
    listed = {
        "k = l": k == l,
        "k' = l'": k_1 == l_1 and k != l,
        "k' = l": k_1 == l,
        "k = l'": k == l_1,
        "k'' = l": primed(k_1) == l,
        "k = l''": k == primed(l_1),
    }
    return [name for name, applies in listed.items() if applies]


def _case_list(b: int, digits: int, coefficient: OfPair) -> Claim:
    distances: dict[str, set[int]] = defaultdict(set)
    for k, l in all_pairs(b, digits):
        cases, value, distance = _cases(k, l, b), coefficient(k, l), weight([combine(k, l, b, -1)], b, None)
        if distance > 2 if cases else value:
            evidence = coefficient_evidence("periodic", 2, [k], [l], value)
            return Claim("cases", Verdict.FAILS, f"the list fails at k = {k}, l = {l}", evidence=evidence)
        for case in cases:
            distances[case].add(distance)
    seen = {case: sorted(values) for case, values in distances.items()}
    listing = "; ".join(f"{case}: {' or '.join(map(str, values))}" for case, values in seen.items())
    text = f"b̂_2,per vanishes outside the six cases, whose distances are {listing}"
    return Claim("cases", Verdict.HOLDS, text, figures(**seen))
