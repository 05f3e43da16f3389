"""The product of a pair's kernel values, as a program in limbs whose bounds are checked as it is written.

A number is a run of registers, lowest limb first. A product is computed a column at a time in an accumulator of
two 64-bit words, low + 2^bits · high. To enclose a product, its lowest columns are left out and their bound is noted.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .layout import ABSOLUTE, ADD, CARRY, EMIT, FINISH, SELECT, WIDE_BITS

Run = tuple[int, int, int]  # Σ_{t<count} register[first + t] · register[second - t], as (first, second, count).


class Operands(NamedTuple):
    """Where one coordinate lies in a row of the table: its rank, then the limbs of each factor."""

    place: int
    larger: Sequence[int]  # The number of limbs of each factor. One that can be negative has `limbs` of them.
    smaller: Sequence[int]
    limbs: int  # The kernel's value is computed modulo 2^(limbs · bits).
    largest: int
    signed: bool


class Number(NamedTuple):
    """Registers whose value times 2^shift falls short of a true size by at most `loss`. That is at most `largest`."""

    first: int
    limbs: int
    shift: int
    largest: int
    loss: int


def limbs_for(value: int, bits: int) -> int:
    return max(1, -(-value.bit_length() // bits))


class Program:
    """Instructions that leave `result` in the registers, with a loss of about 2^-precision of its largest size."""

    def __init__(self, coordinates: Sequence[Operands], bits: int, precision: int | None) -> None:
        self._bits, self._precision = bits, precision
        self._instructions: list[tuple[int, int, int, int, int]] = []
        self._low = self._high = 0  # Bounds on the accumulator's words.
        self.registers = max(sum(c.larger) + sum(c.smaller) for c in coordinates)
        self.result = self._product(coordinates, self.registers)
        self.instructions = np.array(self._instructions, dtype=np.int64)
        self.steps = len(self.instructions) + int(self.instructions[:, 3].sum())

    def _product(self, coordinates: Sequence[Operands], first: int) -> Number:
        """The result goes to `first`, and its two factors lie above it."""
        if len(coordinates) == 1:
            return self._kernel(coordinates[0], first)
        half = len(coordinates) // 2
        room = self._room(coordinates)
        left = self._product(coordinates[:half], first + room)
        right = self._product(coordinates[half:], left.first + left.limbs)
        return self._multiply(left, right, first, room)

    def _room(self, coordinates: Sequence[Operands]) -> int:
        exact = sum(c.largest.bit_length() for c in coordinates) // self._bits + 1
        return exact if self._precision is None else min(exact, self._precision // self._bits + 3)

    def _kernel(self, operands: Operands, first: int) -> Number:
        self._instructions.append((SELECT, operands.place, sum(operands.larger), sum(operands.smaller), 0))
        starts = np.cumsum([0, *operands.larger, *operands.smaller]).tolist()
        products = list(zip(starts, operands.larger, starts[len(operands.larger) :], operands.smaller, strict=False))
        self._columns(products, range(operands.limbs), first)
        if operands.signed:
            self._instructions.append((ABSOLUTE, 0, 0, operands.limbs, first))
        return Number(first, operands.limbs, 0, operands.largest, 0)

    def _multiply(self, left: Number, right: Number, first: int, room: int) -> Number:
        bits, largest, shift = self._bits, left.largest * right.largest, left.shift + right.shift
        cut = 0 if self._precision is None else max(0, (largest.bit_length() - self._precision - shift) // bits - 1)
        limbs = limbs_for(largest >> shift + cut * bits, bits)
        if limbs > room:
            raise OverflowError("a product has more limbs than were set aside")
        self._columns([(left.first, left.limbs, right.first, right.limbs)], range(cut, cut + limbs), first)
        # Column k has at most k + 1 products, each below 2^(2 · bits).
        loss = left.loss * right.largest + right.loss * left.largest + (2 * cut << (cut + 1) * bits + shift)
        return Number(first, limbs, shift + cut * bits, largest, loss)

    def _columns(self, products: Sequence[tuple[int, int, int, int]], columns: range, first: int) -> None:
        """Write some columns of a sum of products, each given as the start and the length of two numbers."""
        for target, k in enumerate(columns, first):
            runs = []
            for left, left_limbs, right, right_limbs in products:
                begin, end = max(0, k - right_limbs + 1), min(k + 1, left_limbs)
                runs += [(left + i, right + k - i, min(128, end - i)) for i in range(begin, end, 128)]
            for run in runs[:-1]:
                self._add(ADD, run, 0)
            self._add(FINISH if k == columns[-1] else EMIT, runs[-1] if runs else (0, 0, 0), target)
            self._low, self._high = 0 if k == columns[-1] else (self._low >> self._bits) + self._high, 0
            self._require_words()
        self.registers = max(self.registers, first + len(columns))

    def _add(self, kind: int, run: Run, target: int) -> None:
        bits, count = self._bits, run[2]
        to_low, to_high = (count << bits, count << bits) if bits == WIDE_BITS else (count << 2 * bits, 0)
        if self._low + to_low >> 64:
            self._instructions.append((CARRY, 0, 0, 0, 0))
            self._low, self._high = 1 << bits, self._high + (self._low >> bits)
        self._low, self._high = self._low + to_low, self._high + to_high
        self._require_words()
        self._instructions.append((kind, *run, target))

    def _require_words(self) -> None:
        if max(self._low, self._high) >> 64:
            raise OverflowError("a column of a product does not fit the accumulator")
