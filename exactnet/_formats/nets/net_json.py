"""exactnet's own format for nets, version 1."""

import re
from typing import Any

from ..._net import DigitalNet
from ..._support.exceptions import InvalidInput
from ..._support.files import HoldsPoints, parse_json
from ..._support.text import brief, from_text
from .source import Source
from .writers import JSON_NAME, JSON_VERSION


def _with_integers(value: Any, depth: int) -> Any:
    if isinstance(value, list) and depth:
        return (
            value
            if depth == 1 and all(type(x) is int for x in value)
            else [_with_integers(x, depth - 1) for x in value]
        )
    return int(from_text(value)) if isinstance(value, str) and re.fullmatch("[0-9]+", value) else value


def read_json(text: str) -> Source:
    document = parse_json(text)
    if isinstance(document, dict) and document.get("format") == "exactnet-vectors":
        raise InvalidInput('this file holds test vectors; the "net" of one case is a file of a net')
    if isinstance(document, dict) and "format" not in document and "points" in document:
        raise HoldsPoints("this file holds points, not a net")
    if not isinstance(document, dict) or document.get("format") != JSON_NAME:
        raise InvalidInput(f'a net in JSON must be an object with "format": "{JSON_NAME}"')
    if missing := [key for key in ("version", "b", "s", "n", "m", "matrices") if document.get(key) is None]:
        raise InvalidInput(f'the key "{missing[0]}" is missing')
    if _with_integers(document["version"], 0) != JSON_VERSION:
        raise InvalidInput(f"this release reads version {JSON_VERSION}, not {brief(document['version'])}")
    net = DigitalNet(_with_integers(document["matrices"], 3), _with_integers(document["b"], 0))
    if (stated := tuple(_with_integers(document[key], 0) for key in "snm")) != (net.s, net.n, net.m):
        raise InvalidInput(f"the matrices have the shape {(net.s, net.n, net.m)}, but s, n, m are {brief(stated)}")
    return Source(net.s, net.m, net.m, net.n, lambda s, m, n: net.project(range(s)).truncate(m, n))
