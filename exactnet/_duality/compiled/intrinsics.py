"""Vector and atomic instructions for the compiled searches, as portable LLVM IR.

Offsets count array elements. None of these checks bounds: their callers' arrays are padded to whole vectors.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .layout import BATCH_BYTES, HIGH_HALF, LOW_HALF, TABLE_SIZE, VECTOR_BYTES

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_TABLE = ir.VectorType(ir.IntType(8), TABLE_SIZE)


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    return builder.gep(context.make_array(array_type)(context, builder, array).data, [offset])


def _vector_of(array_type: Any, size: int = VECTOR_BYTES) -> Any:
    bits = array_type.dtype.bitwidth
    return ir.VectorType(ir.IntType(bits), size * 8 // bits)


def load_vector(builder: Any, address: Any, vector: Any) -> Any:
    return builder.load(builder.bitcast(address, vector.as_pointer()), align=1)


def store_vector(builder: Any, address: Any, value: Any) -> None:
    builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=1)


def splat(builder: Any, scalar: Any, vector: Any) -> Any:
    if scalar.type != vector.element:
        scalar = builder.trunc(scalar, vector.element)
    single = builder.insert_element(vector(None), scalar, _I32(0))
    return builder.shuffle_vector(single, single, ir.VectorType(_I32, vector.count)(None))


def _lane_mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), _I64)


def look_up(builder: Any, tables: Any, number: Any, indices: Any) -> Any:
    """Bytes of the table with this number, by the low 4 bits of each index. LLVM makes one shuffle of this."""
    table = load_vector(builder, builder.gep(tables, [builder.mul(number, _I64(TABLE_SIZE))]), _TABLE)
    indices = builder.and_(indices, indices.type([TABLE_SIZE - 1] * indices.type.count))
    found = ir.VectorType(_TABLE.element, indices.type.count)(None)
    for lane in map(_I32, range(indices.type.count)):
        byte = builder.extract_element(table, builder.extract_element(indices, lane))
        found = builder.insert_element(found, byte, lane)
    return found


def _multiply_add_by_tables(builder: Any, x: Any, factor: Any, y: Any, b: Any, tables: Any) -> Any:
    total = builder.add(look_up(builder, tables, _I64(1), x), look_up(builder, tables, factor, y))
    high = builder.lshr(total, x.type([4] * x.type.count))
    return builder.add(look_up(builder, tables, _I64(LOW_HALF), total), look_up(builder, tables, _I64(HIGH_HALF), high))


def _multiply_add_modulo(builder: Any, x: Any, factor: Any, y: Any, b: Any, reciprocal: Any) -> Any:
    """Barrett's reduction of 16-bit lanes. With reciprocal = ⌊2^16 / b⌋ the quotient is at most 1 short."""
    digits, wide = x.type, ir.VectorType(_I32, x.type.count)
    value = builder.add(x, builder.mul(y, splat(builder, factor, digits)))
    # The reciprocal comes from memory. As a constant of the loop, LLVM would widen it and lose the 16-bit multiply.
    scaled = builder.mul(builder.zext(value, wide), builder.zext(load_vector(builder, reciprocal, digits), wide))
    quotient = builder.trunc(builder.lshr(scaled, wide([16] * wide.count)), digits)
    base = splat(builder, b, digits)
    rest = builder.sub(value, builder.mul(quotient, base))
    less = builder.sub(rest, base)
    return builder.select(builder.icmp_unsigned("<", less, rest), less, rest)


@intrinsic
def reduce_words(_: Any, work: Any, source: Any, target: Any, pivot: Any) -> Any:
    """Add `pivot` to each word of a vector that has its lowest set bit. Returns a mask of zero words."""
    vector = _vector_of(work)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, source, target, pivot = arguments
        words = load_vector(builder, _address(context, builder, work, array, source), vector)
        lowest = splat(builder, builder.and_(pivot, builder.neg(pivot)), vector)
        lacks_bit = builder.icmp_unsigned("==", builder.and_(words, lowest), vector(None))
        result = builder.xor(words, builder.select(lacks_bit, vector(None), splat(builder, pivot, vector)))
        store_vector(builder, _address(context, builder, work, array, target), result)
        return _lane_mask(builder, builder.icmp_unsigned("==", result, vector(None)))

    return types.int64(work, types.int64, types.int64, types.int64), generate


def _batch_rows(context: Any, builder: Any, work: Any, array: Any, rows: Any) -> tuple[Any, list[Any]]:
    """The vector type of one row of a batch, and the addresses of these rows."""
    vector = _vector_of(work, BATCH_BYTES)
    offsets = (builder.mul(row, _I64(vector.count)) for row in rows)
    return vector, [_address(context, builder, work, array, offset) for offset in offsets]


@intrinsic
def reduce_batch(_: Any, work: Any, source: Any, target: Any, count: Any, pivot: Any) -> Any:
    """`reduce_words` on `count` rows of a batch, each lane with its own pivot. Tells if a word became zero."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, source, target, count, pivot = arguments
        vector, (address,) = _batch_rows(context, builder, work, array, [pivot])
        pivots = load_vector(builder, address, vector)
        lowest = builder.and_(pivots, builder.sub(vector(None), pivots))
        any_zero = cgutils.alloca_once_value(builder, _I64(0))
        with cgutils.for_range(builder, count) as loop:
            rows = [builder.add(source, loop.index), builder.add(target, loop.index)]
            old, new = _batch_rows(context, builder, work, array, rows)[1]
            words = load_vector(builder, old, vector)
            has_bit = builder.icmp_unsigned("==", builder.and_(words, lowest), lowest)
            result = builder.xor(words, builder.and_(builder.sext(has_bit, vector), pivots))
            store_vector(builder, new, result)
            zero = _lane_mask(builder, builder.icmp_unsigned("==", result, vector(None)))
            seen = builder.zext(builder.icmp_unsigned("!=", zero, _I64(0)), _I64)
            builder.store(builder.or_(builder.load(any_zero), seen), any_zero)
        return builder.load(any_zero)

    return types.int64(work, types.int64, types.int64, types.int64, types.int64), generate


@intrinsic
def equal_in_batch(_: Any, work: Any, first: Any, second: Any) -> Any:
    """A mask of the lanes in which two rows of a batch are equal."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector, addresses = _batch_rows(context, builder, work, arguments[0], arguments[1:])
        rows = (load_vector(builder, address, vector) for address in addresses)
        return _lane_mask(builder, builder.icmp_unsigned("==", *rows))

    return types.int64(work, types.int64, types.int64), generate


@intrinsic
def multiply_add_digits(_: Any, work: Any, offsets: Any, factor: Any, field: Any) -> Any:
    """For offsets (x, y, z), set z = x + factor·y in the field. Returns a mask of non-zero digits."""
    multiply_add = _multiply_add_by_tables if work.dtype == types.uint8 else _multiply_add_modulo
    vector = _vector_of(work)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, places, factor, field = arguments
        b, _, start = _unpack(builder, field)
        x, y, z, tables = (_address(context, builder, work, array, at) for at in (*_unpack(builder, places), start))
        x, y = load_vector(builder, x, vector), load_vector(builder, y, vector)
        store_vector(builder, z, result := multiply_add(builder, x, factor, y, b, tables))
        return _lane_mask(builder, builder.icmp_unsigned("!=", result, vector(None)))

    return types.int64(work, types.UniTuple(types.int64, 3), types.int64, field), generate


@intrinsic
def fold_scaled_digits(_: Any, work: Any, offset: Any, factor: Any, field: Any) -> Any:
    """A 64-bit hash of factor times a vector of digits."""
    vector = _vector_of(work)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, offset, factor, field = arguments
        b, _, start = _unpack(builder, field)
        row, tables = (_address(context, builder, work, array, at) for at in (offset, start))
        digits = load_vector(builder, row, vector)
        if work.dtype == types.uint8:
            scaled = look_up(builder, tables, factor, digits)
        else:
            scaled = builder.trunc(_multiply_add_modulo(builder, vector(None), factor, digits, b, tables), _TABLE)
        words, key = builder.bitcast(scaled, ir.VectorType(_I64, vector.count // 8)), _I64(0)
        for i in range(words.type.count):
            factor = _I64(pow(0x2545F4914F6CDD1D, i, 2**63))
            key = builder.add(key, builder.mul(builder.extract_element(words, _I32(i)), factor))
        return builder.xor(key, builder.lshr(key, _I64(32)))

    return types.int64(work, types.int64, types.int64, field), generate


@intrinsic
def non_zero_digits(_: Any, work: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        digits = load_vector(builder, _address(context, builder, work, *arguments), _vector_of(work))
        return _lane_mask(builder, builder.icmp_unsigned("!=", digits, digits.type(None)))

    return types.int64(work, types.int64), generate


def _unpack(builder: Any, values: Any) -> list[Any]:
    return [builder.extract_value(values, i) for i in range(values.type.count)]


@intrinsic
def item(_: Any, array: Any, offset: Any) -> Any:
    """array[offset] as an int64, without the test for a negative index."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = builder.load(_address(context, builder, array, *arguments))
        return value if value.type == _I64 else builder.zext(value, _I64)

    return types.int64(array, types.int64), generate


@intrinsic
def trailing_zeros(_: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


@intrinsic
def atomic_load(_: Any, array: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(_address(context, builder, array, *arguments), "monotonic", 8)

    return types.int64(array, types.int64), generate


def _atomic_update(operation: str) -> Any:
    @intrinsic
    def update(_: Any, array: Any, offset: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            address = _address(context, builder, array, *arguments[:2])
            return builder.atomic_rmw(operation, address, arguments[2], "monotonic")

        return types.int64(array, types.int64, types.int64), generate

    return update


atomic_add = _atomic_update("add")
atomic_min = _atomic_update("min")
