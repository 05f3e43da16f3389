"""From a Python function to an object file by numba, and from an object file to a call by llvmlite alone.

Machine code gets its arguments as one list of 64-bit words. A wrapper puts the tuples and arrays together again,
and overwrites the first word if the function raises an exception.
"""

import ctypes
import os
from array import array
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from typing import Any, NamedTuple

import numpy as np

OPTIONS = {"error_model": "numpy"}
_DTYPES = {np.dtype(code) for code in "?bBhHiIlLqQfd"}
_libraries: list[Any] = []  # LLVM unloads code to which Python has no reference.


class ObjectFile(NamedTuple):
    code: bytes
    symbol: str
    returns: str | None  # The name of a dtype.


def flatten(value: Any, words: array) -> Any:
    """Append the words that stand for a value, and return its form: all about it on which the code may depend."""
    kind = type(value)
    if kind is int or kind is bool:
        words.append(value)  # It refuses an integer that does not fit.
    elif isinstance(value, np.ndarray) and value.dtype in _DTYPES and (flags := value.flags).aligned:
        words.extend((value.ctypes.data, value.size, *value.shape, *value.strides))
        layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "strided"
        return value.dtype, value.ndim, layout, flags.writeable
    elif isinstance(value, tuple):
        return getattr(kind, "_fields", ()), *[flatten(item, words) for item in value]
    elif isinstance(value, float | np.float32):
        words.append(np.float64(value).view(np.int64))
    elif isinstance(value, np.integer | np.bool_):
        words.append(value.astype(np.int64))
    else:
        raise TypeError(f"compiled code takes machine numbers, aligned arrays of them and tuples, not this {kind}")
    return kind


def _unflattened(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    """The inverse of `flatten` for one of numba's types, in LLVM IR."""
    from numba import types
    from numba.core import cgutils

    if isinstance(kind, types.BaseTuple):
        return context.make_tuple(builder, kind, [_unflattened(context, builder, item, words) for item in kind])
    word = next(words)
    if isinstance(kind, types.Float):
        return context.cast(builder, builder.bitcast(word, context.get_value_type(types.float64)), types.float64, kind)
    if not isinstance(kind, types.Array):
        return context.cast(builder, word, types.int64, kind)
    slot = cgutils.alloca_once(builder, context.get_value_type(kind), zfill=True)
    made = cgutils.create_struct_proxy(kind)(context, builder, ref=slot)
    made.data, made.nitems = builder.inttoptr(word, made.data.type), next(words)
    made.itemsize = word.type(np.dtype(str(kind.dtype)).itemsize)
    made.shape = cgutils.pack_array(builder, [next(words) for _ in range(kind.ndim)], word.type)
    made.strides = cgutils.pack_array(builder, [next(words) for _ in range(kind.ndim)], word.type)
    return builder.load(slot)


def object_file(function: Any, arguments: tuple) -> ObjectFile:
    """Compile a function for arguments of this form."""
    import numba
    from numba.extending import intrinsic

    # Without numba's runtime, code counts no references and cannot allocate. Helpers inherit the option, which
    # numba documents with `register_jitable`.
    options = {"_nrt": False, **OPTIONS}
    kinds = numba.typeof(arguments)
    inner = numba.njit([tuple(kinds)], **options)(function)
    returned = inner.nopython_signatures[0].return_type
    nothing = None if returned == numba.void else np.dtype(str(returned)).type(0)

    @intrinsic
    def unflattened(_: Any, words: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            addresses = (builder.gep(values[0], [context.get_constant(numba.int64, i)]) for i in count(1))
            return _unflattened(context, builder, kinds, map(builder.load, addresses))

        return kinds(words), generate

    def wrapper(words: Any) -> Any:
        try:
            return inner(*unflattened(words))
        except Exception:  # The handler of numba would print it and go on, and needs numba loaded.
            words[0] = 1
            return nothing

    callback = numba.cfunc(returned(numba.types.CPointer(numba.int64)), **options)(wrapper)
    return ObjectFile(
        _assembled(callback.inspect_llvm()), callback.native_name, None if nothing is None else str(returned)
    )


def _assembled(llvm_ir: str) -> bytes:
    import llvmlite.binding as llvm

    if "dynamic.globals" in llvm_ir:
        raise ValueError("the code holds an address in this process, as of a large global array")
    return _target_machine().emit_object(llvm.parse_assembly(llvm_ir))


@cache
def processor() -> tuple[str, str, str]:
    """The system, the name and the features of the processor that code is compiled for, as in "+avx2,-avx512f"."""
    try:
        import llvmlite.binding as llvm

        name, features = os.environ.get("NUMBA_CPU_NAME"), os.environ.get("NUMBA_CPU_FEATURES")
        if features is None:
            features = "" if name == "generic" else llvm.get_host_cpu_features().flatten()
        if os.environ.get("NUMBA_ENABLE_AVX") == "0":
            features = features.replace("+avx", "-avx")
        return llvm.get_process_triple(), name or llvm.get_host_cpu_name(), features
    except Exception:  # No target has an empty name, so all is then compiled plainly.
        return "", "", ""


def _target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = processor()
    return llvm.Target.from_triple(triple).create_target_machine(name, features, opt=3, jit=True)


@cache
def _linker() -> Any:
    import llvmlite.binding as llvm

    return llvm.create_lljit_compiler(_target_machine(), suppress_errors=True)


def linked(file: ObjectFile) -> Callable[[array], Any]:
    """The code as a function of a zero and the words. A symbol that this process lacks is an exception, not a crash."""
    import llvmlite.binding as llvm

    builder = llvm.JITLibraryBuilder().add_object_img(file.code).add_current_process().export_symbol(file.symbol)
    library = builder.link(_linker(), os.urandom(8).hex())
    _libraries.append(library)
    c_type = np.ctypeslib.as_ctypes_type(np.dtype(file.returns)) if file.returns else None
    wrapper = ctypes.CFUNCTYPE(c_type, ctypes.c_void_p)(library[file.symbol])  # It releases the interpreter's lock.

    def call(words: array) -> Any:
        value = wrapper(words.buffer_info()[0])
        if words[0]:
            raise RuntimeError("compiled code raised an exception")
        return value

    return call


def plainly_compiled(function: Any, arguments: tuple) -> Callable[..., Any]:
    """The function as any user of numba would compile it, with nothing of the above."""
    import numba

    return numba.njit([tuple(map(numba.typeof, arguments))], nogil=True, **OPTIONS)(function)
