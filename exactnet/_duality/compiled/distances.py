"""The innermost loop over an information set: Hamming distances between the entries of two tables of symbols.

The heads are indexed [block, symbol, lane], and the tails [entry, symbol]. The type of `least` holds any distance.
"""

from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .intrinsics import load_vector, look_up, splat, store_vector
from .layout import HEAD_LANES, VECTOR_BYTES

_I64 = ir.IntType(64)
_PARTS = range(0, HEAD_LANES, VECTOR_BYTES)
_TAILS_AT_ONCE = 2  # They share the loading of the heads.


def _nearest_to_block(is_binary: bool) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        heads, tails, bits, least = (
            context.make_array(kind)(context, builder, own) for kind, own in zip(signature.args, arguments, strict=True)
        )
        count, length = cgutils.unpack_tuple(builder, tails.shape)
        symbols, sums = (ir.VectorType(ir.IntType(signature.args[i].dtype.bitwidth), VECTOR_BYTES) for i in (0, 3))

        def differences(lanes: Any, symbol: Any) -> Any:
            if is_binary:
                return builder.zext(look_up(builder, bits.data, builder.zext(symbol, _I64), lanes), sums)
            return builder.zext(builder.icmp_unsigned("!=", lanes, splat(builder, symbol, symbols)), sums)

        def lesser(x: Any, y: Any) -> Any:
            return builder.select(builder.icmp_unsigned("<", x, y), x, y)

        smallest = {part: cgutils.alloca_once_value(builder, builder.not_(sums(None))) for part in _PARTS}
        totals = {place: cgutils.alloca_once(builder, sums) for place in product(range(_TAILS_AT_ONCE), _PARTS)}
        with cgutils.for_range_slice(builder, _I64(0), count, _I64(_TAILS_AT_ONCE)) as (first, _):
            entries = [lesser(builder.add(first, _I64(i)), builder.sub(count, _I64(1))) for i in range(_TAILS_AT_ONCE)]
            lines = [builder.gep(tails.data, [builder.mul(entry, length)]) for entry in entries]
            for total in totals.values():
                builder.store(sums(None), total)
            with cgutils.for_range(builder, length) as loop:
                own = builder.gep(heads.data, [builder.mul(loop.index, _I64(HEAD_LANES))])
                for (i, part), total in totals.items():
                    lanes = load_vector(builder, builder.gep(own, [_I64(part)]), symbols)
                    more = differences(lanes, builder.load(builder.gep(lines[i], [loop.index])))
                    builder.store(builder.add(builder.load(total), more), total)
            for (_, part), total in totals.items():
                builder.store(lesser(builder.load(total), builder.load(smallest[part])), smallest[part])
        for part in _PARTS:
            store_vector(builder, builder.gep(least.data, [_I64(part)]), builder.load(smallest[part]))
        return context.get_dummy_value()

    return intrinsic(lambda _, heads, tails, bits, least: (types.void(heads, tails, bits, least), generate))


_in_bits, _in_digits = _nearest_to_block(True), _nearest_to_block(False)


def nearest(heads: Any, tails: Any, counts: Any, differing_bits: Any, least: Any) -> None:
    """Write the distance from each head to the nearest of its block's tails. Only base 2 has a table of bits."""
    for block in range(len(heads)):
        if len(differing_bits):
            _in_bits(heads[block], tails[: counts[block]], differing_bits, least[block])
        else:
            _in_digits(heads[block], tails[: counts[block]], differing_bits, least[block])
