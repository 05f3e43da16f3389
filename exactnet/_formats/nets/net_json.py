"""exactnet's own format for nets. Version 2 adds the polynomial of a field that is not prime."""

import re
from typing import Any

from ..._net import DigitalNet
from ..._support.exceptions import InvalidInput
from ..._support.files import HoldsPoints, parse_json
from ..._support.text import brief, from_text
from .source import Source, stated_field
from .writers import JSON_NAME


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
    version, b, polynomial = (_with_integers(document.get(key), 0) for key in ("version", "b", "polynomial"))
    if version not in (1, 2):
        raise InvalidInput(f"this release reads versions 1 and 2, not {brief(version)}")
    if version == 1 and polynomial is not None:
        raise InvalidInput('the key "polynomial" needs version 2')
    field = stated_field(b, polynomial, 'version 2 with the key "polynomial"')
    net = DigitalNet(_with_integers(document["matrices"], 3), field.order, polynomial=field.polynomial)
    if (stated := tuple(_with_integers(document[key], 0) for key in "snm")) != (net.s, net.n, net.m):
        raise InvalidInput(f"the matrices have the shape {(net.s, net.n, net.m)}, but s, n, m are {brief(stated)}")
    return Source(net.s, net.m, net.m, net.n, lambda s, m, n: net.project(range(s)).truncate(m, n))
