from collections import defaultdict
from dataclasses import dataclass, field

from exactnet import WalshCoefficients, digit_subtract, hamming_weight, nrt_weight

from ..toolkit import Case, Json, OfPair, OnPairs, Positive, Prime, range_digits, statement

_TWO_DIGITS_UP_TO = 17


@statement(position=100, cases="b=2,3", defaults="b=3")
def base_case(case: Case, *, b: Prime, digits: Positive | None = None, coefficient: OfPair | None = None) -> None:
    """Lemma 6, its base: the six cases where b̂_2,per is not zero.

    They are k = l, k' = l', k' = l, k = l', k'' = l and k = l'', where a prime drops the highest non-zero digit. Each
    has ϰ(k ⊖ l) ≤ 2. Only a pair outside them can refute the list, and there is none with one digit.

    Args:
        b: The base.
        digits: Take all k, l < b^digits; by default as many as take half a second, but two up to b = 17.
        coefficient: Your own b̂_{2,per}(k, l).

    Examples:
        >>> base_case(b=3, digits=2).verdict.value, base_case(b=3, digits=1).verdict.value
        ('holds', 'not-applicable')
    """
    family = WalshCoefficients("periodic", 2, b)
    chosen = range_digits(digits, b, lambda _: 2 * family.nanoseconds())
    digits = max(chosen, 2) if digits is None and b <= _TWO_DIGITS_UP_TO else chosen
    case.label(b=b, r=2, digits=digits)
    case.claim(CaseList("cases", family, digits, own=coefficient, remark="" if digits > 1 else "give 2 digits or more"))


@dataclass
class CaseList(OnPairs):
    _distances: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))

    def _primed(self, index: int | None) -> int | None:
        return index % self.family.b ** (nrt_weight(index, b=self.family.b) - 1) if index else None

    def _cases(self, k: int, l: int) -> list[str]:
        k_1, l_1 = self._primed(k), self._primed(l)
        listed = {
            "k = l": k == l,
            "k' = l'": k_1 == l_1 and k != l,
            "k' = l": k_1 == l,
            "k = l'": k == l_1,
            "k'' = l": self._primed(k_1) == l,
            "k = l''": k == self._primed(l_1),
        }
        return [name for name, applies in listed.items() if applies]

    def could_refute(self, instance: tuple[int, int]) -> bool:
        return not self._cases(*instance)

    def is_true_at(self, instance: tuple[int, int]) -> bool:
        if not (listed := self._cases(*instance)):
            return not self.value(*instance)
        distance = hamming_weight(digit_subtract(*instance, b=self.family.b), b=self.family.b)
        for name in listed:
            self._distances[name].add(distance)
        return distance <= 2

    def success(self) -> tuple[str, Json]:
        seen = {name: sorted(values) for name, values in self._distances.items()}
        listing = "; ".join(f"{name}: {' or '.join(map(str, values))}" for name, values in seen.items())
        return f"b̂_2,per vanishes outside the six cases, whose distances are {listing}", seen

    def failure(self, instance: tuple[int, int]) -> tuple[str, Json]:
        return f"the list fails at k = {instance[0]}, l = {instance[1]}", self.evidence(*instance)
