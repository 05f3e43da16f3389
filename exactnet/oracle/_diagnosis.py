"""An account of some points, put into one sentence for each fault."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from .._net import PointSet
from .._support.text import brief, scientific
from ._accounts import Account
from ._arithmetic import Line
from ._families import Family
from ._findings import short
from ._fits import SCRAMBLES, Change
from ._matrices import columns_seen, direction_of
from ._scrambles import Scramble, listed, scramble_of, witness

_ENTRIES_SHOWN = 3
_VALUES_SHOWN = 3


class Explanation(NamedTuple):
    """`place` is the row and coordinate of a value that shows the fault, if not every wrong value does."""

    kind: str
    message: str
    details: dict[str, Any]
    place: tuple[int, int] | None = None


def named_coordinates(numbers: Sequence[int]) -> str:
    return f"coordinate{'s' * (len(numbers) > 1)} {listed(numbers)}"


def _vector(numbers: Sequence[Fraction]) -> str:
    if len(set(numbers)) == 1:
        return short(numbers[0])
    words = [short(number) for number in numbers[:_VALUES_SHOWN]] + ["…"] * (len(numbers) > _VALUES_SHOWN)
    inside = ", ".join(words)
    return "about " * ("about" in inside) + f"({inside.replace('about ', '')})"


def scramble_in(account: Account) -> Scramble | None:
    """The scramble of the coordinates that the account explains, if its change is one."""
    name = account.hypothesis.change.name
    fits = list(account.fits_named(name).values())
    return scramble_of(fits, account.hypothesis.reading) if fits and name in ("none", *SCRAMBLES) else None


class Diagnosis:
    """How an account differs from `net`, the start of `families`, in this order from this start.

    Scrambles that are `allowed` are no fault. Without a net, the account's own family is taken as right.
    """

    def __init__(
        self,
        account: Account,
        net: PointSet | None,
        families: Sequence[Family],
        order: str,
        start: int,
        allowed: Sequence[Change],
        interlacing: int,
    ) -> None:
        self.account, self.net, self.families, self.order, self.start = account, net, families, order, start
        self.allowed, self.interlacing = allowed, interlacing
        self.hypothesis = account.hypothesis
        self.reading, self.indices = self.hypothesis.reading, self.hypothesis.indices
        self.changed = account.fits_named(self.hypothesis.change.name)

    def explain(self) -> list[Explanation]:
        """In the order in which a generator would commit the faults."""
        steps = (
            self._another_net,
            self._order,
            self._offset,
            self._coordinates,
            self._digits,
            self._scramble,
            self._arithmetic,
            self._rounding,
            self._other_matrices,
            self._wrong_values,
        )
        return [explanation for step in steps for explanation in step()]

    def _another_net(self) -> Iterator[Explanation]:
        target, own = self.hypothesis.target, next(iter(self.families), None)
        found = target.family
        if self.net is None or target.net is self.net:
            return
        if target.b != self.net.b:
            what = f"those of {found}" if found else "those of these matrices"
            yield Explanation("base", f"the points are {what} in base {target.b}, not {self.net.b}", {"b": target.b})
        elif found and own and found.interlacing != own.interlacing:
            how = "not interlaced" if found.interlacing == 1 else f"interlaced at order {found.interlacing}"
            wanted = "is not" if own.interlacing == 1 else f"is interlaced at order {own.interlacing}"
            message = f"the points are {how}, and the net {wanted}"
            yield Explanation("interlacing", message, {"interlacing": found.interlacing})
        elif found and found.name in [family.name for family in self.families]:
            whose = "Bratley, Fox and Niederreiter" if found.convention == "bratley-fox" else "Niederreiter's paper"
            message = (
                f"the points are right in the convention of {whose}: give niederreiter --convention {found.convention}"
            )
            if (n := _digits_used(self.account)) > self.net.n:
                message += f" --n {n}"
            yield Explanation("convention", message, {"convention": found.convention})
        elif found:
            details = {"family": found.name, "convention": found.convention}
            yield Explanation("family", f"the points are those of {found}", details)

    def _order(self) -> Iterator[Explanation]:
        if self.indices.pairing is not None:
            yield Explanation("permuted", "the right points in another order", {})
        elif self.indices.order != self.order and self.order == "natural":
            yield Explanation("gray-order", "the points come in Gray-code order", {})
        elif self.indices.order != self.order:
            yield Explanation("permuted", "the points come in natural order, not in Gray-code order", {})

    def _offset(self) -> Iterator[Explanation]:
        start, beyond = self.indices.start, self.reading.sample.count - self.indices.count
        if start != self.start:
            message = f"these are the points from index {brief(start)} on"
            if self.hypothesis.change.name in SCRAMBLES:
                message += f", modulo {self.indices.b}^{self.indices.columns}"
            elif (self.start, start) == (0, 1):
                message += ", so the origin is skipped"
            message += f" ({beyond:,} of them beyond the net, and not checked)" if beyond else ""
            yield Explanation("offset", message, {"start": start})

    def _coordinates(self) -> Iterator[Explanation]:
        sources, repeats = self.account.sources, {}
        first_use: dict[int, int] = {}
        # A coordinate in its own place is the original, wherever its copy stands.
        for j in sorted(self.changed, key=lambda j: sources[j] != j):
            if first_use.setdefault(sources[j], j) != j:
                repeats[j] = first_use[sources[j]]
        moved = [j for j, source in enumerate(sources) if source != j and j not in repeats]
        if moved:
            own = [sources[j] for j in moved]
            message = f"{named_coordinates(moved)} {'are' if len(moved) > 1 else 'is'} the net's {listed(own)}"
            if len(steps := {i - j for i, j in zip(own, moved, strict=True)}) == 1:
                message += f", so the table is shifted by {abs(steps.pop())}"
            if unchecked := [j for j in moved if self.account.fits[j] is None]:
                message += f" ({named_coordinates(unchecked)} beyond the net, and not checked)"
            yield Explanation("coordinates", message, {"coordinates": tuple(sources)})
        if repeats:
            pairs = sorted(repeats.items())
            message = ", ".join(f"coordinate {j} repeats coordinate {i}" for j, i in pairs[:2])
            message += f", and {len(pairs) - 2:,} more are repeats" if len(pairs) > 2 else ""
            yield Explanation("repeated-coordinate", message, {"repeats": pairs})

    def _digits(self) -> Iterator[Explanation]:
        digits, b = self.hypothesis.digits, self.indices.b
        if digits.fault == "truncated":
            of = f" of the {self.net.n}" if self.net and self.hypothesis.target.net else ""
            yield Explanation(
                "truncated", f"only the first {digits.kept}{of} base-{b} digits are kept", {"digits": digits.kept}
            )
        elif digits.fault == "more digits" and self.net:
            message = f"the points have more base-{b} digits than the net's {self.net.n}"
            if digits.is_open:
                yield Explanation("more-digits", f"{message}, and only those are judged", {"digits": None})
            else:
                n = _digits_used(self.account)
                yield Explanation("more-digits", f"{message}, and all are right: give --n {n}", {"digits": n})

    def _scramble(self) -> Iterator[Explanation]:
        change = self.hypothesis.change
        if change.name not in SCRAMBLES or change in self.allowed or not (found := scramble_in(self.account)):
            return
        n = len(next(iter(self.changed.values())).net.entries)
        if change.name == "shift":
            scope = f", in its first {found.digits} digits" if found.digits < n else ""
            message = f"the net digitally shifted by {_vector(found.shift or ())}{scope}"
            yield Explanation("digital-shift", message, {"shift": found.shift, "digits": min(n, found.digits)})
        elif change.interlacing < self.interlacing:
            message = f"the points are {found} made after interlacing, which can lose the order: scramble before it"
            yield Explanation("scrambled-after-interlacing", message, {"scramble": change.name})
        else:
            message = f"the points are {found} of the net: give --up-to {change.name} if that is meant"
            yield Explanation(f"{change.name}-scramble", message, {"digits": found.digits})

    def _arithmetic(self) -> Iterator[Explanation]:
        lines = [fit.model for fit in self.changed.values() if isinstance(fit.model, Line)]
        bounds = self.reading.bounds and [self.reading.bounds[j] for j in self.changed]
        if self.hypothesis.change.name == "modulo":
            shift = tuple(line.lower for line in lines)
            yield Explanation("shift-modulo-1", f"{_vector(shift)} is added to each point modulo 1", {"shift": shift})
        elif lines:
            bounds = [(line.lower, line.lower + line.width) for line in lines]
        if not bounds:
            return
        lower, upper = (tuple(ends) for ends in zip(*bounds, strict=True))
        if all(end - beginning == 1 for beginning, end in bounds):
            each = "value" if len(set(lower)) == 1 else "point"
            yield Explanation("constant", f"{_vector(lower)} is added to each {each}", {"constant": lower})
            return
        sides = [f"[{short(beginning)}, {short(end)})" for beginning, end in bounds]
        box = " × ".join(sides[:_VALUES_SHOWN] + ["…"] * (len(sides) > _VALUES_SHOWN))
        box = f"{sides[0]} in each coordinate" if len(set(sides)) == 1 < len(sides) else box
        message = f"the points are scaled to {'about ' * ('about' in box)}{box.replace('about ', '')}"
        yield Explanation("scaled", message, {"lower": lower, "upper": upper})

    def _misses(self, *, rounded: bool) -> list[tuple[int, int]]:
        """Positions and coordinates, in order."""
        fits = self.changed.items()
        return sorted((p, j) for j, fit in fits if bool(fit.rounding) == rounded for p in fit.misses)

    def _place(self, position: int, j: int) -> tuple[int, int]:
        return int(self.indices.at([position]).rows[0]), j

    def _rounding(self) -> Iterator[Explanation]:
        if rounding := self.reading.rounding:
            enough = scientific(rounding.largest + self.reading.sample.tolerance, 2, "up")
            message = (
                f"the values are rounded to {rounding}, and are right to that precision: give --tolerance {enough}"
            )
            yield Explanation("rounded", message, {"rounding": str(rounding), "tolerance": Fraction(enough)})
        elif misses := self._misses(rounded=True):
            rows = sorted(
                {self._place(*miss)[0] for miss in misses[:1000]}
                if self.indices.pairing is not None
                else {p for p, _ in misses}
            )
            how = max({fit.rounding for fit in self.changed.values() if fit.rounding})
            which = f"point {rows[0]} is" if len(rows) == 1 else f"the points {listed(rows, 3)} are"
            details = {"rounding": how, "rows": rows[:1000]}
            yield Explanation("rounded", f"{which} rounded to {how}", details, self._place(*misses[0]))

    def _other_direction_numbers(self, coordinates: list[int]) -> dict[int, Any]:
        """Those of all these coordinates, if they are Sobol's and at least one polynomial is confirmed."""
        family, found = self.hypothesis.target.family, {}
        if family != Family("sobol", 2) or not coordinates or self.hypothesis.change.name not in ("none", *SCRAMBLES):
            return {}
        for j in coordinates:
            if (direction := direction_of(self.reading, j, self.indices, self.hypothesis.change)) is None:
                return {}
            found[j] = direction
        return found if any(len(own.initial) < columns_seen(self.indices) - 1 for own in found.values()) else {}

    def _other_matrices(self) -> Iterator[Explanation]:
        matrices, unexplained = self.account.fits_named("matrix"), self.account.unexplained
        entries = [(j, *entry) for j, fit in matrices.items() for entry in fit.entries()]
        suspects = sorted([*matrices, *unexplained])
        if directions := self._other_direction_numbers(suspects if len(entries) > 2 or unexplained else []):
            verb = "follow" if len(suspects) > 1 else "follows"
            message = f"{named_coordinates(suspects)} {verb} Sobol' with other direction numbers, which identify gives"
            details = {"directions": {j: (own.a, own.initial) for j, own in directions.items()}, "entries": entries}
            yield Explanation("direction-numbers", message, details)
            return
        if entries:
            shown = entries[:_ENTRIES_SHOWN]
            named = ", ".join(f"matrices[{j}][{i}][{c}] is {y}, not {x}" for j, i, c, x, y in shown)
            more = f", and {len(entries) - len(shown):,} more entries differ" * (len(entries) > len(shown))
            yield Explanation(
                "mismatch", f"the points form another digital net, in which {named}{more}", {"entries": entries}
            )
        if unexplained:
            yield self._unexplained(unexplained)

    def _unexplained(self, coordinates: list[int]) -> Explanation:
        change, j = self.hypothesis.change, coordinates[0]
        message = f"{named_coordinates(coordinates)} {'are' if len(coordinates) > 1 else 'is'} wrong"
        message += ", and the other findings hold for the rest" * bool(self.hypothesis.cost)
        details: dict[str, Any] = {"coordinates": coordinates}
        has_witness = change.name in SCRAMBLES and j < self.hypothesis.target.s
        if has_witness and (found := witness(change, self.hypothesis.net(j), self.reading, j, self.indices)):
            place = self._place(found.indices[-1] - self.indices.start, j)
            return Explanation("mismatch", f"{message}: {found}", details | {"indices": found.indices}, place)
        return Explanation("mismatch", message, details)

    def _wrong_values(self) -> Iterator[Explanation]:
        if misses := self._misses(rounded=False):
            row, j = place = self._place(*misses[0])
            verb = "are" if len(misses) > 1 else "is"
            message = f"{len(misses):,} of {self.reading.sample.values.size:,} values {verb} off"
            if self.hypothesis.cost:
                message = f"apart from that, {message}, starting at point {row}, coordinate {j}"
            yield Explanation("mismatch", message, {}, place)


def _digits_used(account: Account) -> int:
    return max(fit.net.digits_used(account.hypothesis.indices.columns) for fit in account.fits if fit)
