"""Vectors of unsigned 64-bit words as a type of numba, in LLVM IR that any processor can run.

They have + - & ^ << >> among themselves. Nothing here checks the bounds of an array.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_IFMA_LANES = 8


class Lanes(types.Type):
    def __init__(self, count: int) -> None:
        self.count = count
        super().__init__(f"exactnet.Lanes({count})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(_I64, lanes.count))


def _define(operation: Callable[..., Any], instruction: str) -> None:
    type_callable(operation)(lambda _: lambda x, y: x if isinstance(x, Lanes) and x == y else None)
    lower_builtin(operation, Lanes, Lanes)(lambda _, builder, __, values: getattr(builder, instruction)(*values))


_define(operator.add, "add")
_define(operator.sub, "sub")
_define(operator.and_, "and_")
_define(operator.xor, "xor")
_define(operator.lshift, "shl")
_define(operator.rshift, "lshr")


def _address(context: Any, builder: Any, array_type: Any, array: Any, index: Any, count: int) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    vector = ir.VectorType(data.type.pointee, count)
    return builder.bitcast(builder.gep(data, [builder.mul(index, _I64(count))]), vector.as_pointer())


def makers(count: int) -> tuple[Any, Any]:
    """`load(array, i)`, for vector i of a contiguous array of any unsigned type, and `spread(word)`."""
    vector = ir.VectorType(_I64, count)

    @intrinsic
    def load(_: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            loaded = builder.load(_address(context, builder, array, values[0], values[1], count), align=1)
            return loaded if loaded.type == vector else builder.zext(loaded, vector)

        return Lanes(count)(array, types.int64), generate

    @intrinsic
    def spread(_: Any, word: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            single = builder.insert_element(vector(None), values[0], _I32(0))
            return builder.shuffle_vector(single, single, ir.VectorType(_I32, count)(None))

        return Lanes(count)(types.uint64), generate

    return load, spread


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, array, values[0], values[1], lanes.count), align=1)

    return types.void(array, types.int64, lanes), generate


@intrinsic
def prefetch(_: Any, array: Any, offset: Any) -> Any:
    """Ask for the cache line of an element of a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = builder.bitcast(_address(context, builder, array, values[0], values[1], 1), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, _I32, _I32, _I32])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, _I32(0), _I32(3), _I32(1)])  # To read, to keep, as data.

    return types.void(array, types.int64), generate


@intrinsic
def where_less(_: Any, x: Any, y: Any, then: Any, otherwise: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.icmp_unsigned("<", *values[:2]), *values[2:])

    return then(x, y, then, otherwise), generate


@intrinsic
def times(_: Any, x: Any, y: Any) -> Any:
    """The products of the low 32 bits."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.mul(*(builder.and_(value, value.type([2**32 - 1] * x.count)) for value in values))

    return x(x, y), generate


def _multiply_add_52(half: str) -> Any:
    """total + the low ("l") or the high ("h") 52 bits of x · y. Only for a processor with AVX-512 IFMA."""
    part = ir.VectorType(_I64, _IFMA_LANES)

    def shuffled(builder: Any, x: Any, y: Any, places: range) -> Any:
        return builder.shuffle_vector(x, y, ir.VectorType(_I32, len(places))(list(places)))

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        name = f"llvm.x86.avx512.vpmadd52{half}.uq.512"
        function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(part, [part] * 3), name)
        ranges = (range(i, i + _IFMA_LANES) for i in range(0, signature.return_type.count, _IFMA_LANES))
        parts = [builder.call(function, [shuffled(builder, v, v, places) for v in values]) for places in ranges]
        while len(parts) > 1:
            parts = [
                shuffled(builder, x, y, range(2 * x.type.count)) for x, y in zip(parts[::2], parts[1::2], strict=True)
            ]
        return parts[0]

    @intrinsic
    def multiply_add(_: Any, total: Any, x: Any, y: Any) -> Any:
        return total(total, x, y), generate

    return multiply_add


add_low_52, add_high_52 = _multiply_add_52("l"), _multiply_add_52("h")
