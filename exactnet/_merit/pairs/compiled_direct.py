"""Runs a `Program` on every pair of a tile, for one point against a vector of others at a time."""

from typing import Any

from .lanes import add_high_52, add_low_52, makers, store, times, where_less
from .layout import ADD, CARRY, FINISH, PAIR_LANES, SELECT, WIDE_BITS

load, spread = makers(PAIR_LANES)


def tile_adder(bits: int) -> Any:
    """The function for limbs of this width."""
    wide = bits == WIDE_BITS

    def add_tile(table: Any, program: Any, result: int, tile: Any, others: Any, registers: Any, totals: Any) -> None:
        """Add the products of the pairs j < i in a tile to totals[0], or the sizes of negative ones to totals[1]."""
        first_row, end_row, first_column, end_column = tile
        zero, one, width, mask = spread(0), spread(1), spread(bits), spread((1 << bits) - 1)
        signs, length = totals.shape[0], totals.shape[1]
        for start in range(first_column, end_column, PAIR_LANES):
            for lane in range(PAIR_LANES):
                j = min(start + lane, len(table) - 1)  # The last point precedes none, so it pads the vector.
                others[0, lane] = j
                for place in range(table.shape[1]):
                    others[place + 1, lane] = table[j, place]
            for i in range(max(first_row, start + 1), end_row):
                low = high = negative = zero
                for step in range(len(program)):
                    kind, first, second = program[step, 0], program[step, 1], program[step, 2]
                    count, target = program[step, 3], program[step, 4]
                    if kind <= FINISH:
                        for t in range(count):
                            x, y = load(registers, first + t), load(registers, second - t)
                            if wide:
                                low, high = add_low_52(low, x, y), add_high_52(high, x, y)
                            else:
                                low = low + times(x, y)
                        if kind != ADD:
                            store(registers, target, low & mask)
                            low, high = zero if kind == FINISH else (low >> width) + high, zero
                    elif kind == SELECT:
                        own_rank, ranks = spread(table[i, first]), load(others, first + 1)
                        for t in range(second):
                            own, other = spread(table[i, first + 1 + t]), load(others, first + 2 + t)
                            store(registers, t, where_less(ranks, own_rank, own, other))
                        for t in range(second, second + count):
                            own, other = spread(table[i, first + 1 + t]), load(others, first + 2 + t)
                            store(registers, t, where_less(ranks, own_rank, other, own))
                    elif kind == CARRY:
                        low, high = low & mask, high + (low >> width)
                    else:
                        carry = load(registers, target + count - 1) >> (width - one)
                        negative, flip = negative ^ carry, (zero - carry) & mask
                        for t in range(target, target + count):
                            carry = carry + (load(registers, t) ^ flip)
                            store(registers, t, carry & mask)
                            carry = carry >> width
                counted = where_less(load(others, 0), spread(i), mask, zero)
                for sign in range(signs):
                    kept = where_less(negative ^ spread(sign), one, counted, zero)
                    for t in range(length - 1):
                        place = sign * length + t
                        store(totals, place, load(totals, place) + (load(registers, result + t) & kept))
            for sign in range(signs):
                carry = zero
                for place in range(sign * length, (sign + 1) * length):
                    carry = carry + load(totals, place)
                    store(totals, place, carry & mask)
                    carry = carry >> width

    return add_tile
