"""Explanations for points that differ from a net. Each is a guess that is then tested on every point."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from .._net import PointSet
from .._net.blocks import PointRange, split_digits
from .._net.digits import assemble, expand
from .._net.linalg import relations, solve
from .._net.rounding import to_floats
from .._support.text import brief
from ._recover import spanned_by
from ._sample import Sample

_ENTRIES_SHOWN = 8
_MOST_ALIASES = 64


class Explanation(NamedTuple):
    kind: str
    message: str
    details: dict[str, Any]


class Diagnosis:
    def __init__(self, sample: Sample, net: PointSet, start: int, order: str) -> None:
        self.sample, self.net, self.start = sample, net, start
        self.order, self.other_order = order, "gray" if order == "natural" else "natural"
        self.digits = sample.reliable_digits(net.b, net.n)
        # The first point that is wholly in range anchors the guesses.
        self.anchor = int(sample.in_range.all(axis=1).argmax())

    def _expected(self, order: str, start: int | None = None) -> PointRange:
        start = self.start if start is None else start
        return self.net._range(start, min(self.net.size, start + self.sample.count), order)

    def _anchor_digits(self) -> np.ndarray:
        cells = self.sample.cells(self.anchor, self.net.b**self.digits)
        return split_digits(cells, self.net.b, self.digits).astype(object)

    def _in_order(self, order: str, *explanations: Explanation) -> list[Explanation]:
        if order == self.order:
            return list(explanations)
        if order == "gray":
            return [Explanation("gray-order", "the points come in Gray-code order", {}), *explanations]
        return [
            Explanation("permuted", "the points come in natural order, not in Gray-code order", {}),
            *explanations,
        ]

    def explain(self) -> list[Explanation]:
        """The most specific explanation that fits, or none."""
        orders = (self.order, self.other_order)
        if self.sample.matches(self._expected(self.other_order)):
            return self._in_order(self.other_order)
        if self._is_permutation():
            note = self._shift(self.order)
            return [
                Explanation(
                    "permuted",
                    "the right points in another order" + (f", which is also {note.message}" if note else ""),
                    {},
                )
            ]
        for order in orders:
            for guess in (self._offset, self._truncation, self._shift):
                if explanation := guess(order):
                    return self._in_order(order, explanation)
        return self._other_net(self.digits)

    def _is_permutation(self) -> bool:
        """Sorting proposes a pairing, and exact arithmetic judges it."""
        sample, expected = self.sample, self._expected(self.order)
        if not sample.in_range.all():
            return False
        if sample.is_float or sample.tolerance:
            own = sample.values if sample.is_float else sample.values / sample.scale
            approximate = np.concatenate([to_floats(expected, np.dtype(float)), own.astype(float)])
            labels = np.empty(approximate.shape, dtype=np.int64)
            for j, column in enumerate(approximate.T):  # Values that lie close together share a label.
                order = np.argsort(column)
                labels[order, j] = np.cumsum(np.diff(column[order], prepend=0) > float(sample.tolerance) + 2.0**-52)
        else:
            labels = np.concatenate([expected.all_numerators(), sample.values * expected.denominator // sample.scale])
        first, second = (np.lexsort(half.T) for half in np.split(labels, 2))
        partner = second[np.argsort(first)]
        errors = (sample.errors(partner[rows], part, expected.denominator) for rows, part in sample.beside(expected))
        return not any(sample.beyond(error).any() for error in errors)

    def _readings(self, digits: int) -> Iterator[tuple[int, np.ndarray]]:
        """Rows, each with the cells in which its exact point may lie."""
        sample, count = self.sample, self.net.b**digits
        if digits > self.digits:
            rows = np.flatnonzero(sample.in_range.all(axis=1))[:6].tolist()
            yield from ((row, sample.cells(row, count, direction=0)) for row in rows)
        else:
            sides = zip(*(sample.cells(self.anchor, count, direction) for direction in (1, -1)), strict=True)
            choices = islice(product(*map(dict.fromkeys, sides)), _MOST_ALIASES)
            yield from ((self.anchor, np.array(cells, dtype=object)) for cells in choices)

    def _starts(self, order: str) -> Iterator[int]:
        """Likely starts, then those that solve for a point's digits. More digits fix more of the index,
        but the last ones of a float may be wrong, so several lengths and points are tried.
        """
        yield from (self.start + 1, self.start - 1, 0)
        sample, b, n = self.sample, self.net.b, self.net.n
        finest = n if self.digits == n else min(n, (sample.resolved_digits(b, 1) or 0) + 1)
        for digits in sorted({finest, max(self.digits, finest - 1), self.digits} - {0}, reverse=True):
            expected = self._expected(order).truncated(digits)
            matrix = expected.entries.reshape(-1, self.net.m)
            hidden = relations(matrix.T, b).astype(object)  # Changes of the index that these digits do not show.
            hidden = hidden if b ** len(hidden) <= _MOST_ALIASES else hidden[:0]
            for row, cells in self._readings(digits):
                target = (split_digits(cells, b, digits).astype(object) - expected.shift) % b
                if index := solve(matrix, target.ravel(), b):
                    for alias in range(b ** len(hidden)):
                        change = sum(c * vector for c, vector in zip(expand(alias, b), hidden, strict=False))
                        yield assemble((np.array(index, dtype=object) + change) % b, b) - row

    def _offset(self, order: str) -> Explanation | None:
        count, size = self.sample.count, self.net.size
        for start in dict.fromkeys(self._starts(order)):
            # A later block of the sequence may run past the end of this net.
            beyond = max(0, start + count - size)
            fits = 0 <= start < size and (not beyond or count - beyond >= max(2, beyond))
            if fits and self.sample.matches(self._expected(order, start)):
                message = f"these are the points from index {brief(start)} on"
                message += ", so the origin is skipped" if (self.start, start) == (0, 1) else ""
                message += f" ({beyond:,} of them beyond the net, and not checked)" if beyond else ""
                return Explanation("offset", message, {"start": start})
        return None

    def _truncation(self, order: str) -> Explanation | None:
        expected = self._expected(order)
        for digits in range(self.net.n - 1, 0, -1):
            if self.sample.matches(expected.truncated(digits)):
                message = f"only the first {digits} of the {self.net.n} base-{self.net.b} digits are kept"
                return Explanation("truncated", message, {"digits": digits})
        return None

    def _shift(self, order: str) -> Explanation | None:
        sample, b, r = self.sample, self.net.b, self.digits
        if sample.count < 2 or not r:
            return None
        expected = self._expected(order).truncated(r)
        sigma = (self._anchor_digits() - expected.digits_at(expected.start + self.anchor).astype(object)) % b
        shifted = replace(expected, shift=((expected.shift.astype(object) + sigma) % b).astype(expected.shift.dtype))
        shift = [Fraction(assemble(own[::-1], b), b**r) for own in sigma.tolist()]
        if r < self.net.n:
            fits, scope = sample.lies_in_cells(shifted), f", in its first {r} digits"
        else:
            # Digits of the shift beyond n add the same amount to every point.
            tails = np.frompyfunc(Fraction, 2, 1)(*sample.ratios(self.anchor))
            tails -= sample.cells(self.anchor, b**r) * Fraction(1, b**r)
            tails = [tail if abs(tail) > sample.tolerance else Fraction(0) for tail in tails]
            top, bottom = (
                np.array([getattr(t, part) for t in tails], dtype=object) for part in ("numerator", "denominator")
            )
            errors = (
                sample.errors(rows, part * bottom + top * b**r, bottom * b**r) for rows, part in sample.beside(shifted)
            )
            fits, scope = not any(sample.beyond(error, 2 if any(tails) else 1).any() for error in errors), ""
            shift = [head + tail for head, tail in zip(shift, tails, strict=True)]
        if not (fits and any(shift)):
            return None
        return Explanation(
            "digital-shift",
            f"the net digitally shifted by {brief(shift)}{scope}",
            {"shift": tuple(shift), "digits": r},
        )

    def _other_net(self, r: int) -> list[Explanation]:
        """Whether the points are, in their first r digits, those of other matrices."""
        sample, b = self.sample, self.net.b
        if sample.count < 2 or not r:
            return []
        found = spanned_by(sample, self._expected(self.order).truncated(r), snapped=self.digits == self.net.n)
        if not sample.lies_in_cells(found):
            return []
        columns = len(expand(found.stop - 1, b))
        own, read = self.net._entries[:, :r, :columns], found.entries[:, :, :columns].astype(object)
        as_read = {"natural": read, "gray": np.cumsum(read, axis=2) % b}
        # The other order is blamed only if it leaves far fewer entries to explain.
        order = min(as_read, key=lambda order: (as_read[order] != own).sum() * (1 if order == self.order else 3))
        places = np.argwhere(as_read[order] != own).tolist()
        entries = [(j, i, c, int(own[j, i, c]), int(as_read[order][j, i, c])) for j, i, c in places]
        if not entries:
            finer = min(self.net.n, sample.resolved_digits(b, 8) or 0)
            message = f"the points agree in {r} digits, and differ after them"
            return (self._other_net(finer) if r < finer else []) or self._in_order(
                order, Explanation("mismatch", message, {})
            )
        listed = ", ".join(f"matrices[{j}][{i}][{c}] is {y}, not {x}" for j, i, c, x, y in entries[:_ENTRIES_SHOWN])
        more = f", and {len(entries) - _ENTRIES_SHOWN:,} more entries differ" if len(entries) > _ENTRIES_SHOWN else ""
        scope = f" (judged on {r} digits)" if r < self.net.n else ""
        message = f"the points form another digital net{scope}, in which {listed}{more}"
        return self._in_order(order, Explanation("mismatch", message, {"entries": entries}))
