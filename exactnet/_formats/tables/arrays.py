"""NumPy's .npy format."""

import io
from math import prod

import numpy as np

from ..._support.exceptions import InvalidInput
from ..._support.text import brief


def is_npy(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY")


def npy_header(stream: io.BytesIO) -> tuple[tuple[int, ...], np.dtype]:
    npy = np.lib.format
    try:
        read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
    except Exception as error:  # NumPy hands a damaged header to Python's own parser.
        raise InvalidInput(f"the .npy header is damaged ({brief(str(error))})") from None
    return shape, dtype


def points_from_npy(data: bytes) -> np.ndarray:
    """An array of shape (N, s), from that shape, from (N,), or from (1, N, s) as of one replication."""
    stream = io.BytesIO(data)
    shape, dtype = npy_header(stream)
    if dtype.kind not in "fiu" or not (len(shape) in (1, 2) or shape[:-2] == (1,)) or min(shape) < 0:
        raise InvalidInput(f"the array must hold floats or integers in the shape (N, s), not {dtype} in {brief(shape)}")
    if (needed := prod(shape) * dtype.itemsize) > len(data) - stream.tell():
        raise InvalidInput(f"the file is cut short: the shape {brief(shape)} needs {brief(needed)} bytes of data")
    if needed < len(data) - stream.tell():
        raise InvalidInput("more data follows the array, as when numpy.save is called twice on one file")
    if max(shape) >= 2**31 and not needed:
        raise InvalidInput(f"there are no numbers in an array of the shape {brief(shape)}")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    array = array[:, None] if array.ndim == 1 else array.reshape(shape[-2:])
    return np.asarray(array, dtype=dtype.newbyteorder("="))
