"""The innermost loop over an information set: Hamming distances between words kept as bit planes.

Both arrays are indexed [word, bit, entry]. Two digits differ where any of their bits do, in any base.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..._support.compile_cache import compiled
from .intrinsics import load_vector, splat, store_vector
from .layout import HEAD_LANES

_I64 = ir.IntType(64)
_WORDS = ir.VectorType(_I64, HEAD_LANES)


@intrinsic
def _nearest_to_vector(_: Any, heads: Any, tails: Any, tail_count: Any, least: Any, first: Any) -> Any:
    """Serve the heads from `first` on, one to a lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        head_array, tail_array, least_array = (
            context.make_array(signature.args[i])(context, builder, arguments[i]) for i in (0, 1, 3)
        )
        words, bits, head_stride = cgutils.unpack_tuple(builder, head_array.shape)
        tail_stride, first = cgutils.unpack_tuple(builder, tail_array.shape)[2], arguments[4]
        count_type = ir.FunctionType(_WORDS, [_WORDS])
        count_ones = cgutils.get_or_insert_function(builder.module, count_type, f"llvm.ctpop.v{HEAD_LANES}i64")

        def differing(plane: Any, tail: Any) -> Any:
            own = builder.gep(head_array.data, [builder.add(builder.mul(plane, head_stride), first)])
            other = builder.gep(tail_array.data, [builder.add(builder.mul(plane, tail_stride), tail)])
            return builder.xor(load_vector(builder, own, _WORDS), splat(builder, builder.load(other), _WORDS))

        smallest = cgutils.alloca_once_value(builder, _WORDS([2**62] * HEAD_LANES))
        distance, differences = (cgutils.alloca_once(builder, _WORDS) for _ in range(2))
        with cgutils.for_range(builder, arguments[2]) as tail:
            builder.store(_WORDS(None), distance)
            with cgutils.for_range(builder, words) as word:
                lowest = builder.mul(word.index, bits)
                builder.store(differing(lowest, tail.index), differences)
                with cgutils.for_range(builder, bits, start=_I64(1)) as bit:
                    more = differing(builder.add(lowest, bit.index), tail.index)
                    builder.store(builder.or_(builder.load(differences), more), differences)
                ones = builder.call(count_ones, [builder.load(differences)])
                builder.store(builder.add(builder.load(distance), ones), distance)
            new, old = builder.load(distance), builder.load(smallest)
            builder.store(builder.select(builder.icmp_signed("<", new, old), new, old), smallest)
        store_vector(builder, builder.gep(least_array.data, [first]), builder.load(smallest))
        return context.get_dummy_value()

    return types.void(heads, tails, types.int64, least, types.int64), generate


@compiled
def nearest(heads: Any, tails: Any, tail_count: int, least: Any) -> None:
    """Write the distance from each head to the nearest of the first tails. The heads fill whole vectors."""
    for first in range(0, len(least), HEAD_LANES):
        _nearest_to_vector(heads, tails, tail_count, least, first)
