"""The formats that exactnet writes: dnet, col and its own JSON."""

import json
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..._net import DigitalNet
from ..._net.blocks import numerators
from ..._support.exceptions import InvalidInput
from ..._support.text import brief, json_number, to_text

JSON_NAME = "exactnet-net"
# Far above any published file, and low enough that no header can ask for endless arithmetic.
MAX_DIGITS = 4096


def version_of(net: DigitalNet) -> int:
    """Version 2 of each format adds the polynomial of the field, so a prime field does without it."""
    return 1 if net.polynomial is None else 2


def _column_lines(net: DigitalNet, entries: np.ndarray) -> Iterator[str]:
    if max(net.n, net.m) > MAX_DIGITS:
        raise InvalidInput(f"this format holds at most {MAX_DIGITS} rows and columns; use json")
    return (" ".join(map(to_text, columns)) + "\n" for columns in numerators(entries, net.b))


def dnet_lines(net: DigitalNet) -> Iterator[str]:
    body = _column_lines(net, net._entries)
    field = "" if net.polynomial is None else f": polynomial {net.polynomial}"
    yield f"# dnet\n# exactnet dnet {version_of(net)}{field}\n{net.b} # base\n{net.s} # dimensions\n"
    yield f"{to_text(net.size)} # supports {net.b}^{net.m} points\n{net.n} # digits in a column\n"
    yield "# The columns of the generating matrices, one matrix to a line:\n"
    yield from body


def col_lines(net: DigitalNet) -> Iterator[str]:
    if net.b != 2:
        raise InvalidInput(f"the format col needs b = 2, not {brief(net.b)}")
    yield from _column_lines(net, net._entries[:, ::-1])
    if not net._entries[:, -1].any():  # Only then would a reader lose rows, so other files stay bare.
        yield f"# exactnet col 1: {net.n} rows\n"


def net_to_json(net: DigitalNet) -> dict[str, Any]:
    matrices = net._entries.tolist()
    if net.b >= 2**53:
        matrices = [[list(map(json_number, row)) for row in matrix] for matrix in matrices]
    sizes = {"b": json_number(net.b), "s": net.s, "n": net.n, "m": net.m}
    field = {} if net.polynomial is None else {"polynomial": json_number(net.polynomial)}
    return {"format": JSON_NAME, "version": version_of(net), **sizes, "matrices": matrices, **field}


def json_lines(net: DigitalNet) -> Iterator[str]:
    yield json.dumps(net_to_json(net), separators=(",", ":")) + "\n"


WRITERS: dict[str, Callable[[DigitalNet], Iterator[str]]] = {
    "dnet": dnet_lines,
    "col": col_lines,
    "json": json_lines,
}
