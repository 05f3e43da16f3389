"""Claims on Walsh coefficients: where they vanish, that a distance is sharp, and identities between them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache
from itertools import count, product

import numpy as np

from exactnet import Cyclotomic, WalshCoefficients, digit_subtract, hamming_weight, to_text
from exactnet._support import arguments as check
from exactnet._support.clock import checkpoint
from exactnet._support.limits import SECOND, require_affordable
from exactnet._support.text import amount

from ._kinds import NO_EVIDENCE, Kind, Support, Universal, expect
from ._minima import strings, word_of
from ._results import Claim, Json, Verdict, figures, json_value

SPARSITY_METHODS = ("auto", "enumeration", "spans")
_BY_DEFINITION_UP_TO = 5 * SECOND
OfPair = Callable[[int, int], Cyclotomic]
Word = tuple[int, ...]


@dataclass(frozen=True)
class Coefficient:
    """One Walsh coefficient as evidence: the product over the coordinates of `family(k_j, l_j)`.

    Args:
        family: The coefficients in one dimension.
        k: A word.
        l: A word of the same length.

    Examples:
        >>> found = Coefficient(WalshCoefficients("kernel", 2, 2), (12,), (3,))
        >>> found.distance, found.check()
        (4, 'integration over cells gives the coefficient')
    """

    family: WalshCoefficients
    k: Word
    l: Word

    @cached_property
    def value(self) -> Cyclotomic:
        return math.prod(map(self.family, self.k, self.l))  # type: ignore[return-value]

    @cached_property
    def distance(self) -> int:
        return hamming_weight(digit_subtract(self.k, self.l, b=self.family.b), b=self.family.b)

    def to_json(self, value: Cyclotomic | None = None) -> Json:
        head = figures(kind="coefficient", function=self.family.function, order=self.family.order)
        coefficients = (self.value if value is None else value).coefficients
        return head | {"k": strings(self.k), "l": strings(self.l), "coefficients": strings(coefficients)}

    @lru_cache(maxsize=64)  # noqa: B019
    def check(self) -> str:
        """That it is not zero, by the literal definition where that takes seconds."""
        expect(self.value, "the coefficient is zero")
        if sum(self.family.nanoseconds(max(pair)) for pair in zip(self.k, self.l, strict=True)) > _BY_DEFINITION_UP_TO:
            return "the digit recursion gives the coefficient (its cells are too many for the literal definition)"
        expect(math.prod(map(self.family.by_definition, self.k, self.l)) == self.value, "the cells give another value")
        return "integration over cells gives the coefficient"


def _named(family: WalshCoefficients, k: str = "k", l: str = "l") -> str:
    r = family.order
    forms = {"kernel": f"K̂_{r}({k}, {l})", "periodic": f"b̂_{r},per({k}, {l})", "single": f"b̂_{r}({k})·[{l} = 0]"}
    return forms.get(family.function, f"b̂_{r}({k})·conj b̂_{r}({l})")


def _short(value: Cyclotomic) -> str:
    return text if len(text := str(value)) <= 60 else "a non-zero number (exact in the JSON report)"


def range_digits(digits: int | None, b: int, nanoseconds_each: Callable[[int], int]) -> int:
    """The `digits` asked for, if their pairs in base `b` are affordable; for None, as many as take half a second.

    `nanoseconds_each` estimates the time for one pair, given the digits.

    Examples:
        >>> range_digits(None, 2, lambda digits: 10**6)  # 4^4 ms is the last below 0.5 s.
        4
    """
    if digits is None:
        digits = next(n for n in count(1) if b ** (2 * n + 2) * nanoseconds_each(n + 1) > SECOND // 2)
    require_affordable(f"pairs with {amount(digits)} digits", nanoseconds=digits**2 * 1000)
    pairs = b ** (2 * digits)
    require_affordable(f"going through {amount(pairs)} pairs", nanoseconds=pairs * nanoseconds_each(digits))
    return digits


def all_pairs(b: int, digits: int, first: int = 0) -> Iterator[tuple[int, int]]:
    """Every (k, l) with `first` <= k, l < `b`^`digits`, with progress and time limits.

    Examples:
        >>> list(all_pairs(3, 1, first=1))
        [(1, 1), (1, 2), (2, 1), (2, 2)]
    """
    for k in range(first, b**digits):
        for l in range(first, b**digits):
            checkpoint("going through pairs of indices", k, b**digits)
            yield k, l


def distances_from(b: int, digits: int) -> Iterator[np.ndarray]:
    """For each k < `b`^`digits`, the array of ϰ(k ⊖ l) over the same range of l.

    Examples:
        >>> next(distances_from(2, 2)).tolist()
        [0, 1, 1, 2]
    """
    table = np.arange(b**digits)[:, None] // b ** np.arange(digits) % b
    for k, own in enumerate(table):
        checkpoint("going through pairs of indices", k, len(table))
        yield (table != own).sum(axis=1)


def _pairs_apart(b: int, digits: int, least: int, most: int) -> Iterator[tuple[int, int]]:
    for k, distances in enumerate(distances_from(b, digits)):
        yield from ((k, l) for l in np.flatnonzero((least <= distances) & (distances <= most)).tolist())


def pairs_beyond(b: int, digits: int, distance: int) -> int:
    """The number of pairs of strings of `digits` digits in base `b` that differ in more than `distance` places.

    Examples:
        >>> pairs_beyond(3, 2, 1) == 9 * 2 * 2
        True
    """
    require_affordable(
        f"counting pairs with {amount(digits)} digits", nanoseconds=digits**2 * min(digits, distance + 1)
    )
    within = sum(math.comb(digits, d) * (b - 1) ** d for d in range(min(distance, digits) + 1))
    return int(b**digits * (b**digits - within))


def non_zero_pair(
    family: WalshCoefficients, distance: int, digits: int | None = None, *, or_more: bool = False
) -> tuple[int, int]:
    """A pair k, l < b^`digits` at this `distance`, `or_more`, where `family` is not zero, given that there is one.

    Examples:
        >>> kernel = WalshCoefficients("kernel", 2, 2)
        >>> bool(kernel(*non_zero_pair(kernel, 4)))
        True
    """
    b = family.b

    def index(*lowest_first: int) -> int:
        return sum(digit * b**i for i, digit in enumerate(lowest_first))

    def candidates() -> Iterator[tuple[int, int]]:
        # The likeliest pairs have disjoint digits 1, above at most one digit that they share.
        for shared in ((), (0,), (1,)) if digits is None or digits > distance else ((),):
            for split in product((0, 1), repeat=distance):
                checkpoint("looking for a non-zero coefficient")
                yield index(*shared, *split), index(*shared, *(1 - bit for bit in split))
        for n in count(distance) if digits is None else (digits,):
            range_digits(n, b, lambda _: family.nanoseconds())
            yield from _pairs_apart(b, n, distance, n if or_more else distance)

    return next(pair for pair in candidates() if family(*pair))


@dataclass
class _AtDistance(Kind):
    family: WalshCoefficients
    distance: int

    def _shown_by(self, verdict: Verdict, lead: str, k: int, l: int) -> Claim:
        found = Coefficient(self.family, (k,), (l,))
        text = (
            f"{lead}{_named(self.family, to_text(k), to_text(l))} = {_short(found.value)} at distance {found.distance}"
        )
        return Claim(self.name, verdict, text, {}, found.to_json() | {"distance": found.distance}, 1)

    def _stated(self, stated: Claim) -> Coefficient:
        expect(stated.evidence, "it has no coefficient to show")
        return Coefficient(self.family, *(word_of((stated.evidence or {})[index])[:1] for index in "kl"))


@dataclass
class Vanishing(_AtDistance):
    """The coefficients are zero wherever ϰ(k ⊖ l) exceeds a distance.

    Args:
        name: The claim's name.
        family: The coefficients.
        distance: The claimed largest distance of a non-zero one.
        digits: Take k, l < b^digits; or all k and l.
        method: "enumeration" computes each coefficient; "spans" covers them all by exact linear algebra.

    Examples:
        >>> Vanishing("sparse", WalshCoefficients("periodic", 2, 5), 2).decide().text
        'b̂_2,per(k, l) = 0 for all k, l in N_0 with ϰ(k ⊖ l) > 2 [spans]'
    """

    digits: int | None = None
    method: str = "spans"

    @property
    def _pairs(self) -> int | None:
        return None if self.digits is None else pairs_beyond(self.family.b, self.digits, self.distance)

    def decide(self) -> Claim:
        family, beyond, digits, method = self.family, self.distance + 1, self.digits, self.method
        cost = (self._pairs or 0) * family.nanoseconds()
        if digits is None or method == "spans" or (method == "auto" and cost > SECOND // 2):
            method, exists = "spans", beyond in family.non_zero_distances(beyond, digits)
            pair = non_zero_pair(family, beyond, digits, or_more=True) if exists else None
        else:
            work = f"computing {amount(self._pairs or 0)} coefficients"
            require_affordable(work, nanoseconds=cost, hint='use the method "spans"')
            method, far = "enumeration", _pairs_apart(family.b, digits, beyond, digits)
            pair = next((pair for pair in far if family(*pair)), None)
        return self._shown_by(Verdict.FAILS, "counterexample: ", *pair) if pair else self._holds(method)

    def _holds(self, method: str) -> Claim:
        pairs = self._pairs
        scope = "k, l in N_0" if pairs is None else f"{amount(pairs)} pairs k, l < {self.family.b}^{self.digits}"
        text = f"{_named(self.family)} = 0 for all {scope} with ϰ(k ⊖ l) > {self.distance} [{method}]"
        instances = "inf" if pairs is None else json_value(pairs)
        return Claim(self.name, Verdict.HOLDS, text, figures(pairs=pairs, method=method), None, instances)

    def confirm(self, stated: Claim) -> Support:
        if stated.verdict == Verdict.HOLDS:
            return Support(
                self._holds(check.choice("method", stated.figures["method"], SPARSITY_METHODS)), "", NO_EVIDENCE
            )
        found = self._stated(stated)
        expect(found.distance > self.distance, f"the coefficient is at distance {found.distance}, so no counterexample")
        expect(self.digits is None or max(found.k + found.l) < self.family.b**self.digits, "it is outside the range")
        return Support(self._shown_by(Verdict.FAILS, "counterexample: ", *found.k, *found.l), found.check())


@dataclass
class Sharp(_AtDistance):
    """Some coefficient at this distance is not zero. Claim it only where there is one, and none beyond.

    Args:
        name: The claim's name.
        family: The coefficients.
        distance: The largest distance of a non-zero one.

    Examples:
        >>> Sharp("sharp", WalshCoefficients("periodic", 2, 3), 2).decide().evidence["distance"]
        2
    """

    verdicts = (Verdict.HOLDS,)

    def decide(self) -> Claim:
        return self._shown_by(Verdict.HOLDS, f"{self.distance} is sharp: ", *non_zero_pair(self.family, self.distance))

    def confirm(self, stated: Claim) -> Support:
        found = self._stated(stated)
        expect(found.distance == self.distance, f"the coefficient is at distance {found.distance}")
        return Support(self._shown_by(Verdict.HOLDS, f"{self.distance} is sharp: ", *found.k, *found.l), found.check())


@dataclass
class OnPairs(Universal):
    """A `Universal` claim on coefficients, whose instances are the pairs (k, l) of a range.

    Args:
        name: The claim's name.
        family: The coefficients.
        digits: Take k, l < b^digits.
        own: A function that stands in for the family.
        first: The least k and l.

    Examples:
        >>> issubclass(Identity, OnPairs)
        True
    """

    family: WalshCoefficients
    digits: int
    _: KW_ONLY
    own: OfPair | None = None
    first: int = 0

    def range(self) -> Iterator[tuple[int, int]]:
        return all_pairs(self.family.b, self.digits, self.first)

    def value(self, k: int, l: int) -> Cyclotomic:
        """A function of the user's may also return a plain number, which must be exact."""
        value = (self.own or self.family)(k, l)
        return value if isinstance(value, Cyclotomic) else Cyclotomic([value], b=self.family.b)

    def evidence(self, k: int, l: int) -> Json:
        return Coefficient(self.family, (k,), (l,)).to_json(self.value(k, l))

    def named_by(self, evidence: Json) -> list[tuple[int, int]]:
        (k,), (l,) = word_of(evidence["k"]), word_of(evidence["l"])
        return [(k, l)] if self.first <= min(k, l) and max(k, l) < self.family.b**self.digits else []


@dataclass
class Identity(OnPairs):
    """The coefficients equal another expression in k and l, on a whole range.

    Args:
        name: The claim's name.
        family: The left side.
        digits: Take k, l < b^digits.
        text: The identity.
        right: The right side, as a function of k and l.
        own: Stands in for the left side.
        first: The least k and l.

    Examples:
        >>> kernel = WalshCoefficients("kernel", 2, 2)
        >>> Identity("symmetry", kernel, 2, "K̂(k, l) = K̂(l, k)", lambda k, l: kernel(l, k)).decide().instances
        16
    """

    text: str
    right: OfPair
    _non_zero = 0

    def is_true_at(self, instance: tuple[int, int]) -> bool:
        value = self.value(*instance)
        self._non_zero += bool(value)
        return value == self.right(*instance)

    def success(self) -> tuple[str, Json]:
        text = f"{self.text} on {self.count:,} pairs, {self._non_zero:,} of them non-zero"
        return text, figures(pairs=self.count, non_zero=self._non_zero)

    def failure(self, instance: tuple[int, int]) -> tuple[str, Json]:
        (k, l), other = instance, Cyclotomic([], b=self.family.b) + self.right(*instance)
        text = f"{self.text} fails at k = {k}, l = {l}: {_short(self.value(k, l))} against {_short(other)}"
        return text, self.evidence(k, l) | {"claimed": strings(other.coefficients)}
